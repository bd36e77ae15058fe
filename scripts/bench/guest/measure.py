# SPDX-License-Identifier: GPL-2.0
"""measure.py PART...: in the VM, run those parts and leave figures.json in $RESULTS."""

import json
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from subprocess import CalledProcessError

if "MODULE_DIR" not in os.environ:
    sys.exit("This is for the benchmark's VM only: use make bench.")

import cases
import cliffs
import compression
import costs
import native
import origins
import speeds
import traffic
import upkeep
import writeback
from system import CheckFailed, put

PARTS: dict[str, Callable[[ExitStack], object]] = {
    "requests": costs.requests,
    "policies": costs.policies,
    "miss": costs.miss,
    "size": costs.size,
    "estimates": costs.estimates,
    "sequential": speeds.sequential,
    "random": traffic.random,
    "scan": traffic.scan,
    "idle": upkeep.idle,
    "metadata": upkeep.metadata,
    "drain": traffic.drain,
    "fsync": writeback.fsync,
    "sustained": writeback.sustained,
    "compression": compression.compression,
    "clock": speeds.clock,
    "scaling": speeds.scaling,
    "sequential-clock": speeds.sequential_clock,
    "origins": origins.origins,
    "cases": cases.cases,
    "cliffs": cliffs.cliffs,
}
# These have a boot for each size and device, and names such as native-2048-bcache.
NATIVE_PARTS: dict[str, Callable[[ExitStack], object]] = {
    "native": native.requests,
    "discard": native.discard,
    "misses": native.misses,
    "ssd": native.ssd,
    "decompression": compression.decompression,
}


def main(parts: list[str]) -> None:
    # fio writes the output of exec_prerun into the current folder.
    os.chdir("/tmp")
    figures: dict[str, object] = {"linux": os.uname().release} if parts[0] in PARTS else {}
    failed = []
    for part in parts:
        print(f"==> {part}", flush=True)
        try:
            with ExitStack() as stack:
                measure = PARTS.get(part) or NATIVE_PARTS[part.partition("-")[0]]
                figures[part] = measure(stack)
        except (CheckFailed, CalledProcessError, OSError):
            # The other parts' figures are still worth having.
            traceback.print_exc()
            figures[part] = {"skipped": "it failed"}
            failed.append(part)
        put(f"{os.environ['RESULTS']}/figures.json", json.dumps(figures))
    if failed:
        sys.exit(f"error: these parts failed: {' '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])

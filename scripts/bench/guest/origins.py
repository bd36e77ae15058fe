# SPDX-License-Identifier: GPL-2.0
"""The part that times the recorded traces on each kind of origin."""

import os
from contextlib import ExitStack

from devices import Device
from disks import Disk, RamDisks
from modelled import VERSIONS, model_disk, plan, send, subject
from peers import Bcache, DmCache, PageCache
from system import KIB, check

# What the peers get on top, for the most that dm-ramcache's history can take.
HISTORY_SHARE = 0.04
PEERS = ("dm-cache", "bcache", "pagecache")


def peer(stack: ExitStack, name: str, origin: Disk, size: int) -> Device:
    """Its writes wait for the origin, as dm-ramcache's do by default."""
    size = int(size * (1 + HISTORY_SHARE)) // (64 * KIB) * 64 * KIB
    if name == "pagecache":
        return PageCache(stack, origin, size)
    ram = RamDisks(stack, size)
    return (DmCache if name == "dm-cache" else Bcache)(stack, origin, ram, True)


def replay(workload: str, facts: dict[str, int], kind: str, name: str) -> dict[str, float]:
    with ExitStack() as stack:
        origin = model_disk(stack, kind)
        device = (peer(stack, name, origin, facts["cache"]) if name in PEERS else
                  subject(stack, name, origin, facts["cache"]))
        before = origin.traffic()
        sent = send(workload, device)
        traffic = origin.traffic().since(before)
    check((sent.requests, sent.size) == (facts["requests"], facts["bytes"]),
          f"{name} did not get all of {workload}")
    check(name != "linear" or traffic.read_bytes + traffic.write_bytes == sent.size,
          f"the origin did not get all of {workload}")
    check(traffic.write_bytes >= facts["written"], f"{name} kept writes of {workload} back")
    print(f"    {workload} on {kind}, {name}: {sent.milliseconds:,.0f} ms; the origin had "
          f"{traffic.reads:,} reads of {traffic.read_bytes >> 20:,} MiB", flush=True)
    return {"ms": sent.milliseconds, "reads": traffic.reads, "read_bytes": traffic.read_bytes}


def origins(stack: ExitStack) -> object:
    names = [name for name in ("linear", *VERSIONS, *PEERS)
             if name in os.environ["DEVICES"].split()]
    if not names:
        return {"skipped": "DEVICES has none that this part compares"}
    if not plan("origins"):
        return {"skipped": "there is no trace in TRACES"}
    return {trace: {"requests": facts["requests"], "devices": {
        name: {f"{kind}, {readers}": replay(f"origins/{trace}-{readers}", facts, kind, name)
               for kind in os.environ["ORIGINS"].split()
               for readers in os.environ["READERS"].split()} for name in names}}
            for trace, facts in plan("origins").items()}

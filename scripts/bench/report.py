# SPDX-License-Identifier: GPL-2.0
"""Print what a benchmark run measured, and how it stands against the targets."""

import json
import sys
from pathlib import Path

BLOCK_BYTES = 4096
FLOOR = "zero"
SUBJECT = "ramcache"
# The most that a workload may cost, as a multiple of its cost on FLOOR.
RATIO_TARGETS = {"read-4k": 1.10, "write-4k": 1.20}
METADATA_TARGET = 96

Costs = dict[str, dict[str, float]]


def instructions(fio_output: Path) -> float:
    """Under -icount a nanosecond of the guest's time is one instruction."""
    job = json.loads(fio_output.read_text())["jobs"][0]
    requests = job["read"]["total_ios"] + job["write"]["total_ios"]
    milliseconds = max(job["read"]["runtime"], job["write"]["runtime"])
    return float(milliseconds * 1e6 / requests)


def load_costs(results: Path) -> Costs:
    costs: Costs = {}
    for line in (results / "runs").read_text().splitlines():
        device, workload = line.split()
        cost = instructions(results / f"{device}.{workload}.json")
        costs.setdefault(device, {})[workload] = cost
    return costs


def metadata_bytes(results: Path) -> float:
    memory, blocks = map(int, (results / "memory").read_text().split())
    return (memory - BLOCK_BYTES * blocks) / blocks


def print_costs(costs: Costs) -> None:
    floor = costs[FLOOR]
    print(f"{'':12}" + "".join(f"{workload:>20}" for workload in floor))
    for device, row in costs.items():
        cells = (f"{row[name]:,.0f} ({row[name] / floor[name]:.2f})" for name in floor)
        print(f"{'dm-' + device:12}" + "".join(f"{cell:>20}" for cell in cells))


def print_target(what: str, value: float, limit: float) -> None:
    verdict = "met" if value <= limit else "MISSED"
    print(f"{what}: {value:.4g}, target at most {limit:g}: {verdict}")


def main(results: Path) -> None:
    costs = load_costs(results)
    release = (results / "release").read_text().strip()
    print(f"\nInstructions for a request (times dm-{FLOOR}), fio included, Linux {release}")
    print_costs(costs)
    print()
    for workload, limit in RATIO_TARGETS.items():
        ratio = costs[SUBJECT][workload] / costs[FLOOR][workload]
        print_target(f"{workload}, times dm-{FLOOR}", ratio, limit)
    print_target("metadata, bytes a cached block", metadata_bytes(results), METADATA_TARGET)
    requests, sectors = map(int, (results / "drain").read_text().split())
    mean_kb = sectors / 2 / requests
    print(f"drain, KiB a request: {mean_kb:.0f}, target at least 128: "
          + ("met" if mean_kb >= 128 else "MISSED"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

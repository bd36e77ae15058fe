#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Print the measured table of Documentation/policies.rst, the error of the estimates, or
the speed of the simulator."""

import argparse
import csv
import json
import lzma
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parents[2]
SIMULATOR = ROOT / "build/ramcache-sim"
PAGE = ROOT / "Documentation/policies.rst"
BEGIN = ".. begin policy-table\n"
END = ".. end policy-table\n"
STORAGE_TRACES = ("arc_oltp", "arc_p2", "arc_p3", "cloudphysics")
SPEED_RUNS = 3
SMALLEST_ESTIMATED = 8192

Sizes = dict[str, list[int]]
# By policy, then by trace and size.
Misses = dict[str, dict[tuple[str, int], int]]


def storage_sizes(traces: Path) -> Sizes:
    with (traces / "misses.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return {
        trace: [int(row["cache_blocks"]) for row in rows if row["trace"] == trace]
        for trace in STORAGE_TRACES
    }


def simulate(trace: Path, policies: str, sizes: list[int], *options: str) -> str:
    blocks = ",".join(map(str, sizes))
    command = [str(SIMULATOR), "--json", "--quiet", "--policy", policies, "--blocks", blocks]
    return subprocess.check_output([*command, *options, str(trace)], text=True)


def measure(traces: Path, sizes: Sizes, *options: str) -> Misses:
    misses: Misses = {}
    for trace in sizes:
        output = simulate(traces / f"{trace}.txt.xz", "all", sizes[trace], *options)
        for row in json.loads(output)["results"]:
            misses.setdefault(row["policy"], {})[trace, row["cache_blocks"]] = row["misses"]
    return misses


def rst_table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = "  ".join("=" * width for width in widths)
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    ]
    return "\n".join([rule, lines[0], rule, *lines[1:], rule, ""])


def percent(value: float) -> str:
    return f"{round(100 * value, 1) + 0.0:.1f}"  # The sum turns -0.0 into 0.0.


def policy_table(traces: Path, sizes: Sizes) -> str:
    default = measure(traces, sizes)
    textbook = measure(traces, sizes, "--shards", "1", "--aging-interval", "0")
    lru = textbook["lru"]

    def savings(misses: Misses, policy: str, only: str = "") -> list[float]:
        return [1 - misses[policy][cell] / lru[cell] for cell in lru if only in ("", cell[0])]

    rows = [["Policy", "Mean", "Worst", *sizes, "Textbook"]]
    for policy in sorted(default, key=lambda name: -mean(savings(default, name))):
        overall = savings(default, policy)
        by_trace = [mean(savings(default, policy, trace)) for trace in sizes]
        values = [mean(overall), min(overall), *by_trace, mean(savings(textbook, policy))]
        rows.append([f"``{policy}``", *map(percent, values)])
    return rst_table(rows)


def estimate_errors(trace: Path, blocks: int) -> dict[str, float]:
    """By the estimate's name, in points of hit ratio."""
    command = [str(SIMULATOR), "--estimates", "--quiet", "--policy", "auto", "--blocks", str(blocks)]
    rows = csv.DictReader(subprocess.check_output([*command, str(trace)], text=True).splitlines())
    percents = {blocks * percent // 100: percent for percent in (25, 50, 100, 200, 400)}
    actual = {}
    for row in json.loads(simulate(trace, "all", [blocks]))["results"]:
        actual[f"by_policy/{row['policy']}"] = row["hit_ratio"]
    for row in json.loads(simulate(trace, "auto", list(percents)))["results"]:
        actual[f"by_size/{percents[row['cache_blocks']]}"] = row["hit_ratio"]
    return {row["estimate"]: abs(float(row["hit_ratio"]) - actual[row["estimate"]]) for row in rows}


def estimate_table(traces: Path, sizes: Sizes) -> str:
    cells = [
        estimate_errors(traces / f"{trace}.txt.xz", blocks)
        for trace in sizes
        for blocks in sizes[trace]
        if blocks >= SMALLEST_ESTIMATED
    ]
    rows = [["Error, points", "Mean", "Worst"]]
    for folder in "by_size", "by_policy":
        errors = [cell[name] for cell in cells for name in cell if name.startswith(folder)]
        rows.append([f"``{folder}``", f"{mean(errors):.2f}", f"{max(errors):.2f}"])
    return rst_table(rows)


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def speed(trace: Path, policy: str, blocks: int) -> float:
    """Millions of accesses for a second of CPU time, at best."""
    best = 0.0
    for _ in range(SPEED_RUNS):
        before = children_cpu_seconds()
        accesses = json.loads(simulate(trace, policy, [blocks]))["results"][0]["accesses"]
        best = max(best, accesses / (children_cpu_seconds() - before) / 1e6)
    return best


def speed_table(traces: Path, sizes: Sizes) -> str:
    rows = [["Million accesses/s", "Slowest cell", "Mean"]]
    with tempfile.TemporaryDirectory() as folder:
        for trace in sizes:
            packed = (traces / f"{trace}.txt.xz").read_bytes()
            Path(folder, f"{trace}.txt").write_bytes(lzma.decompress(packed))
        for policy in ("lru", "s3fifo"):
            for place, suffix in ((Path(folder), "txt"), (traces, "txt.xz")):
                speeds = [
                    speed(place / f"{trace}.{suffix}", policy, blocks)
                    for trace in sizes
                    for blocks in sizes[trace]
                ]
                label = f"``{policy}``, .{suffix}"
                rows.append([label, f"{min(speeds):.1f}", f"{mean(speeds):.1f}"])
    return rst_table(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--traces", type=Path,
                        default=os.environ.get("TRACES", ROOT.parent / "shared/traces"))
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--update", action="store_true", help="put the table in policies.rst")
    choice.add_argument("--speed", action="store_true", help="measure the speed instead")
    choice.add_argument("--estimates", action="store_true", help="check the estimates instead")
    arguments = parser.parse_args()
    if not (arguments.traces / "misses.tsv").exists():
        print(f"Skipped: the traces are absent from {arguments.traces}", file=sys.stderr)
        return

    subprocess.run(["make", "-s", "-C", str(ROOT), "tools"], check=True)
    sizes = storage_sizes(arguments.traces)
    make = speed_table if arguments.speed else estimate_table if arguments.estimates else policy_table
    table = make(arguments.traces, sizes)
    print(table, end="")
    if arguments.update:
        page = PAGE.read_text()
        PAGE.write_text(f"{page[:page.index(BEGIN)]}{BEGIN}\n{table}\n{page[page.index(END):]}")


if __name__ == "__main__":
    main()

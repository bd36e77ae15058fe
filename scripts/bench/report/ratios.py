# SPDX-License-Identifier: GPL-2.0
"""The ratios between rows of a table.

A run may replace only some rows, so these are worked out last, from the figures as printed.
"""

import re
from collections.abc import Iterator

from documented import NUMBER, Tables, column, number, parse, update, with_range
from figures import DEVICE_LABELS, JOB_LABELS, NATIVE_JOB_LABELS, SUBJECT, best_peer
from replays import add_means, replay_targets
from tables import COSTS, NATIVE_RATIOS, POLICIES, SUSTAINED, TARGETS, layout, target_rows
from targets import Target

# The tables that have a ratio in each cell: the row that is the unit, and the decimals.
UNITS = {COSTS: ("dm-zero", 2), POLICIES: ("dm-zero", 2), SUSTAINED: ("bare origin", 3)}
RATIO = re.compile(r" +[\d.]+x$")


def relative(what: str, cell: str, unit: str, comparison: str, limit: float,
             digits: int = 3) -> Iterator[tuple[Target, str]]:
    """A target for one cell over another's median, and its figure as it is to be printed."""
    if "n/a" in (cell, unit) or not number(unit):
        return
    middle, *ends = (number(each) / number(unit) for each in NUMBER.findall(RATIO.sub("", cell)))
    yield (Target(what, middle, comparison, limit, digits),
           with_range(*(f"{each:.{digits}f}" for each in (middle, *(ends or (middle, middle))))))


def beside_best_peer(what: str, cells: dict[str, str], digits: int) -> Iterator[tuple[Target, str]]:
    if peer := best_peer({name: number(cell) for name, cell in cells.items()}):
        yield from relative(f"{what}, relative to the best peer ({DEVICE_LABELS[peer]})",
                            cells.get(SUBJECT, "n/a"), cells[peer], "under", 1, digits)


def table_targets(tables: Tables) -> Iterator[tuple[Target, str]]:
    for job, what, limit in (("read-4k", "4K read hit", 1.05),
                             ("read-128k", "128K read hit", 1.10),
                             ("write-4k", "4K write in write-back", 1.20)):
        cells = column(tables.get(COSTS, {}), JOB_LABELS[job])
        yield from relative(f"{what}, relative to dm-zero", cells.get(SUBJECT, "n/a"),
                            cells.get("zero", "n/a"), "at most", limit)
    costs = {name: row["Instructions"] for name, row in tables.get(POLICIES, {}).items()}
    if floor := costs.pop("dm-zero", None):
        policy = max(costs, key=lambda name: number(costs[name]))
        yield from relative(f"4K read hit, slowest policy ({policy}), relative to dm-zero",
                            costs[policy], floor, "at most", 1.15)
    for title, table in tables.items():
        if title.startswith(NATIVE_RATIOS):
            size = title.removeprefix(NATIVE_RATIOS)
            # A small set fits in the CPU's caches, and says little.
            if size.endswith("GiB") or number(size) >= 1024:
                for job in map(NATIVE_JOB_LABELS.__getitem__, ("read-4k", "read-128k")):
                    yield from beside_best_peer(f"Native {job} in {size}", column(table, job), 2)
    for target in replay_targets(tables):
        yield target, f"{target.measured:.{target.digits}f}"


def add_ratios(tables: Tables) -> None:
    for title, (unit, digits) in UNITS.items():
        rows = tables.get(title, {})
        for row in rows.values():
            for heading in list(row)[1:]:
                row[heading] = RATIO.sub("", row[heading])
                floor = rows.get(unit, {}).get(heading, "n/a")
                if "n/a" not in (row[heading], floor):
                    row[heading] += f" {number(row[heading]) / number(floor):.{digits}f}x"
    add_means(tables)
    if targets := list(table_targets(tables)):
        update(tables, parse(layout(TARGETS, target_rows(targets))))

# SPDX-License-Identifier: GPL-2.0
"""The README's headline figures.

They are taken from the manual's tables, so the two agree, and a run that leaves
out a part keeps that part's rows.
"""

import re
from collections.abc import Iterator

from documented import RANGE, Tables, column, number
from figures import DEVICE_LABELS, SUBJECT, YARDSTICKS
from tables import REPLAY, REPLAY_TIME, SEQUENTIAL

BETWEEN_MARKS = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.S)
BLOCK_PEERS = [name for name in DEVICE_LABELS if name not in (SUBJECT, "pagecache", *YARDSTICKS)]

SPEED = """\
These figures are **emulated**, not native: QEMU, one request at a time, and an origin that takes
1 ms for each. They compare the caches, and do not predict the speed of real hardware."""
REPLAY_CONDITIONS = """\
Each replay starts with an empty cache that holds a tenth of the trace's data. dm-ramcache has its
default settings, so its writes wait for the origin; the others use write-back if they have it."""
RANGES = "A figure with a range after it is the median of several runs."
PRICE = """\
Read-ahead and prefetching have a cost: the origin may deliver more data than it would without a
cache. This is the data read from the origin, also emulated, with caches of 40 MiB:"""


def row(what: str, cells: dict[str, str], unit: str, higher_is_better: bool = False) -> str:
    def cell(name: str) -> str:
        middle, space, ends = cells.get(name, "").partition(" ")
        return middle + unit + space + ends if middle else "not measured"

    peer = "not measured"
    if peers := [name for name in BLOCK_PEERS if name in cells]:
        best = (max if higher_is_better else min)(peers, key=lambda name: number(cells[name]))
        peer = f"{cell(best)} ({DEVICE_LABELS[best]})"
    return f"| {what} | {cell('origin')} | {cell(SUBJECT)} | {peer} | {cell('pagecache')} |"


def speed_rows(tables: Tables) -> Iterator[str]:
    times = tables.get(REPLAY_TIME, {})
    _, *traces = next(iter(times.values()), ["Device"])
    for trace in traces:
        if "origin" in (seconds := column(times, trace)):
            yield row(f"Time to replay the disk trace `{trace}`", seconds, " s")
            writeback = times.get("dm-ramcache, writeback", {}).get(trace, "n/a")
            # It makes no difference to a trace without writes.
            if writeback != "n/a" and number(writeback) < number(seconds.get(SUBJECT, "0")):
                yield row("The same, with dm-ramcache in write-back too",
                          seconds | {SUBJECT: writeback}, " s")
    if SEQUENTIAL in tables:
        # The bare origin is the unit of that table.
        speedups = {"origin": "1.0"} | column(tables[SEQUENTIAL], "Speed-up")
        yield row("Speed of sequential 4K reads, empty cache", speedups, "x", higher_is_better=True)


def price_rows(tables: Tables) -> Iterator[str]:
    for title, table in tables.items():
        if title.startswith(REPLAY):
            yield row(f"Disk trace `{title.removeprefix(REPLAY)}`", column(table, "MiB"), " MiB")


def markdown_table(rows: list[str]) -> str:
    return "\n".join([
        "| Workload | No cache | dm-ramcache | Best other block cache | Page cache (buffered) |",
        "|---|--:|--:|--:|--:|", *rows])


def with_headline(readme: str, tables: Tables) -> str:
    paragraphs = []
    if rows := list(speed_rows(tables)):
        paragraphs += [SPEED, markdown_table(rows)]
    if REPLAY_TIME in tables:
        paragraphs.append(REPLAY_CONDITIONS)
    if rows := list(price_rows(tables)):
        paragraphs += [PRICE, markdown_table(rows)]
    if any(map(RANGE.search, paragraphs)):
        paragraphs.append(RANGES)
    # A function, or a backslash in a trace's name would be taken for an escape.
    return BETWEEN_MARKS.sub(lambda _: "\n\n".join(paragraphs) + "\n", readme)

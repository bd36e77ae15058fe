# SPDX-License-Identifier: GPL-2.0
"""The figures that the module aims for, and how the measured ones compare.

The targets that set one row of a table against another are in ratios.py.
"""

import operator
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from figures import JOB_LABELS, NATIVE_JOB_LABELS, SUBJECT, Figures, gain_shares
from native_figures import by_size, discard_ratio, native_costs, paired_ratio, size_label
from origin_tables import CASES, RUNS

COMPARISONS = {"at most": operator.le, "under": operator.lt, "at least": operator.ge}


class Target(NamedTuple):
    what: str
    measured: float
    comparison: str
    limit: float
    digits: int = 3

    @property
    def met(self) -> bool:
        return bool(COMPARISONS[self.comparison](self.measured, self.limit))


def count_ratio(count: float, floor: float) -> float:
    """Of counts as they are printed."""
    return round(count) / round(floor)


def request_targets(figures: Figures) -> Iterator[Target]:
    if part := figures.get("miss"):
        yield Target("4K read miss with eviction, prefetch 0, relative to dm-linear",
                     count_ratio(part[SUBJECT], part["linear"]), "at most", 1.40)
        if "prefetching" in part:
            yield Target("4K read miss with eviction, prefetch 1, relative to dm-linear",
                         count_ratio(part["prefetching"], part["linear"]), "at most", 1.60)
    if part := figures.get("size"):
        yield Target("Change in hit cost at ten times the size, %",
                     100 * abs(count_ratio(part["large"], part["small"]) - 1), "at most", 3, 1)
    if part := figures.get("estimates"):
        on, off = part["on"], part["off"]
        yield Target("Hit cost added by estimates, %",
                     100 * (count_ratio(on["instructions"], off["instructions"]) - 1),
                     "at most", 2, 1)
        yield Target("Memory added by estimates, % of the cache",
                     100 * (on["memory_share"] - off["memory_share"]), "at most", 1, 2)


def native_targets(figures: Figures) -> Iterator[Target]:
    for size, part in by_size(figures, "native"):
        # A small set fits in the CPU's caches, and says little.
        for job in ("read-4k", "read-128k") if size >= 1024 else ():
            if cost := native_costs(part, job).get(SUBJECT):
                yield Target(f"Native {NATIVE_JOB_LABELS[job]} in {size_label(size)}, relative to "
                             "dm-linear, paired", cost.times_ram_disk, "at most", 1.10, 2)
    for size, part in by_size(figures, "misses"):
        for job, times in part.get(SUBJECT, {}).items():
            yield Target(f"Native {JOB_LABELS[job]} that cannot hit {size_label(size)}, "
                         "relative to dm-linear on dm-zero",
                         paired_ratio(times[SUBJECT], times["linear"]), "at most", 2.5, 2)
    for size, part in by_size(figures, "discard"):
        yield Target(f"Discard of 1 TiB, relative to copying the {size_label(size)} cached",
                     discard_ratio(part), "under", 0.1)


def speed_targets(figures: Figures) -> Iterator[Target]:
    for job, what in ("read-4k", "Two CPUs"), ("read-one-block", "Two CPUs on one block"):
        if gains := figures.get("scaling", {}).get(job):
            yield Target(f"{what}, speed-up relative to dm-zero's, paired",
                         median(gain_shares(gains)), "at least", 0.9, 2)
    stream = "Sequential 4K reads, empty cache, relative to the origin"
    if speedup := figures.get("sequential", {}).get(SUBJECT):
        yield Target(f"{stream} (instruction clock)", speedup, "at least", 30, 1)
    if part := figures.get("sequential-clock"):
        yield Target(f"{stream} (wall clock)", median(part[SUBJECT]), "at least", 30, 1)


def traffic_targets(figures: Figures) -> Iterator[Target]:
    if part := figures.get("random"):
        yield Target("Traffic added by read-ahead to random reads, %",
                     100 * (part["on"] / part["off"] - 1), "under", 1, 2)
    if part := figures.get("scan"):
        yield Target("Fall of the hot set's hit ratio during a scan, points",
                     part["alone"] - part["during"], "under", 5, 2)
        if "idle_left" in part:
            yield Target("Idle hot set lost in a scan, %",
                         100 - part["idle_left"], "at most", 10, 2)
    if part := figures.get("drain"):
        yield Target("Mean size of origin writes in a flush, KiB",
                     part["bytes"] / part["requests"] / 1024, "at least", 128, 0)


def writeback_targets(figures: Figures) -> Iterator[Target]:
    if part := figures.get("fsync"):
        longest = max(row["fsync_s"] for name, copies in part.items() if name != "origin"
                      for row in copies.values())
        yield Target("Longest fsync during a copy, s", longest, "at most", 1.5, 2)
    if part := figures.get("sustained"):
        yield Target("Sustained writes in the slowest mode, % of the origin",
                     100 * min(part["shares"].values()), "at least", 97, 1)


def memory_targets(figures: Figures) -> Iterator[Target]:
    if not (part := figures.get("memory")):
        return
    for key, lru in ("backup-mglru", "MGLRU"), ("backup-classic", "the classic LRU"):
        yield Target(f"Cache left after a backup under {lru}, %",
                     100 * part[key] / 256, "at least", 90, 0)
    yield Target("Filled with RAM full of unused page cache, MiB of 256",
                 part["fill"], "at least", 256, 0)
    # The metadata stays, and MemAvailable leaves out a reserve and the per-CPU free lists.
    yield Target("Fall of MemAvailable, % of the clean cache",
                 100 * part["available"] / 512, "at most", 15, 0)
    yield Target("Huge pages pinned after a shrink, relative to the new size",
                 part["pinned"] / 64, "at most", 2, 2)
    yield Target("OOM kills with dirty data over a loop device", part["oom-kills"], "at most", 0, 0)
    yield Target("Waits of reclaim for a suspended origin", part["waits"], "at most", 0, 0)


def upkeep_targets(figures: Figures) -> Iterator[Target]:
    if part := figures.get("idle"):
        small, large = (sum(map(median, part[size]["callbacks"].values()))
                        for size in ("small", "large"))
        # Work in step with the size would show as 10; the allowance is for noise.
        yield Target("Growth factor of timer work at ten times the size",
                     large / small, "at most", 1.1, 2)
        yield Target(f"Wake-ups in {part['large']['idle_s']} s, idle and clean",
                     max(row["idle_wakeups"] for row in part.values()), "at most", 0, 0)
    if part := figures.get("metadata"):
        yield Target("Metadata with default policy, bytes per cached block",
                     part["bytes_a_block"], "at most", 96, 1)
        yield Target("Metadata of clock without estimates, bytes per cached block",
                     part["without_history"], "at most", 96, 1)


def compression_targets(figures: Figures) -> Iterator[Target]:
    if part := figures.get("compression"):
        rows: Figures = part

        def ratios(key: str) -> list[float]:
            return [rows[name][key] / rows["none"][key] for name in ("lz4", "zstd")]

        for name, ratio, limit in zip(("lz4", "zstd"), ratios("held"), (1.45, 1.85)):
            yield Target(f"Blocks of programs held with {name}, relative to none",
                         ratio, "at least", limit, 2)
        yield Target("Cost added by compression to hits on a set that fits, %",
                     100 * (max(ratios("hit")) - 1), "at most", 2, 1)
        yield Target("Blocks of random data lost to compression, %",
                     100 * (1 - min(ratios("random_held"))), "at most", 2, 1)
        yield Target("Cost added by compression to a miss on random data, %",
                     100 * (max(ratios("random_miss")) - 1), "at most", 5, 1)
    for size, part in by_size(figures, "decompression"):
        yield Target(f"Native 4K hit on an lz4 block in {size_label(size)}, relative to a plain one",
                     paired_ratio(part[SUBJECT]["compressed"], part[SUBJECT]["plain"]),
                     "at most", 4, 2)
        # Such an origin's read also takes CPU time, so this errs against the cache.
        for key, what in ("compressed", "4K"), ("compressed-128k", "128K"):
            yield Target(f"Native {what} hit on lz4 blocks, relative to an origin's 100 us",
                         median(part[SUBJECT][key]) / 100_000, "under", 1, 2)


def case_targets(figures: Figures) -> Iterator[Target]:
    own, bare = (figures.get("cases", {}).get(name, {}) for name in (SUBJECT, "linear"))
    for key in ("backup", "backup-cutoff", "holes",
                *(f"runs-{each}{suffix}" for each in RUNS for suffix in ("", "-bytes")),
                "lan", "limited"):
        if key in own:
            yield Target(f"{CASES[key].rpartition(',')[0]}, {'bytes' if 'bytes' in key else 'time'}"
                         " relative to dm-linear", own[key] / bare[key], "at most", 1.15)
    if "limited" in own:
        yield Target("Reads under io.max, time relative to prefetch 0",
                     own["limited"] / own["limited-plain"], "at most", 1.05)
    for key in "idle-read", "idle-write", "warm-read", "warm-suspend":
        if key in own:
            yield Target(CASES[key], own[key], "at most", 500, 0)
    for key in "neighbour", "neighbour-queued":
        if key in own:
            yield Target(f"{CASES[key]} relative to its own", own[key] / bare[key],
                         "at least", 0.5, 2)
    if "scan-reordered" in own:
        # Beyond the cutoff, that allows for the requests in flight and one read-ahead.
        yield Target(CASES["scan-reordered"], own["scan-reordered"], "at most", 10, 1)


def all_targets(figures: Figures) -> list[Target]:
    return [*request_targets(figures), *native_targets(figures), *speed_targets(figures),
            *traffic_targets(figures), *writeback_targets(figures), *memory_targets(figures),
            *upkeep_targets(figures), *compression_targets(figures), *case_targets(figures)]

# SPDX-License-Identifier: GPL-2.0
"""The figures as reStructuredText tables, which read well in a terminal too."""

from collections.abc import Callable, Iterator
from statistics import median

from figures import (DEVICE_LABELS, HIT_LABELS, JOB_LABELS, NATIVE_JOB_LABELS, SUBJECT, Figures,
                     gain_shares, in_order, spread)
from native_figures import by_size, native_costs, size_label
from origin_tables import origin_tables
from targets import Target, all_targets

Rows = list[list[str]]

COSTS = "Instructions for a request that hits, and their ratio to dm-zero's"
POLICIES = "Instructions for a 4K read hit under each policy, and their ratio to dm-zero's"
SUSTAINED = "Sustained random 4K writes at depth 64 to a 2 ms origin, and their ratio to its own"
NATIVE_TIMES = "Native nanoseconds, not comparable between rows, for a request in "
NATIVE_RATIOS = "Native time relative to dm-linear, paired, for a request in "
SEQUENTIAL = "Speed of sequential 4K reads with an empty cache, relative to the bare 1 ms origin"
DETAILS = "Other figures of dm-ramcache"
RUNS = "Runs when each part was last measured"
TARGETS = "Targets"


def layout(title: str, rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    rule = "  ".join("=" * width for width in widths)
    head, *body = ("  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
                   for row in rows)
    return "\n".join([f"**{title}**", "", rule, head, rule, *body, rule, ""])


def by_device_and_job(part: Figures, cell: Callable[[str, str], str]) -> Rows:
    jobs = [job for job in JOB_LABELS if any(job in row for row in part.values())]
    return [["Device", *(JOB_LABELS[job] for job in jobs)],
            *([HIT_LABELS[name], *(cell(name, job) if job in row else "n/a" for job in jobs)]
              for name, row in in_order(part).items())]


def cost_tables(figures: Figures) -> Iterator[str]:
    if costs := figures.get("requests", {}):
        yield layout(COSTS, by_device_and_job(
            costs, lambda name, job: f"{costs[name][job]:,.0f}"))
    if ratios := figures.get("clock", {}):
        yield layout("Wall-clock time for a request that hits, relative to dm-zero: median (range)",
                     by_device_and_job(ratios, lambda name, job: spread(ratios[name][job])))
    if part := figures.get("policies"):
        counts = {"dm-zero": part["zero"]} | part[SUBJECT]
        yield layout(POLICIES, [["Policy", "Instructions"],
                                *([name, f"{count:,.0f}"] for name, count in counts.items())])
    if part := figures.get("scaling"):
        yield layout("Rate of two jobs on two CPUs, relative to one job: median (range)", [
            ["Job", "dm-zero", "dm-ramcache"],
            *([job, spread(gains["zero"]), spread(gains[SUBJECT])] for job, gains in part.items())])


def native_tables(figures: Figures) -> Iterator[str]:
    labels = {"copy": "memory copy"} | DEVICE_LABELS
    for size, part in by_size(figures, "native"):
        columns = {label: costs for job, label in NATIVE_JOB_LABELS.items()
                   if (costs := native_costs(part, job))}
        if not columns:
            continue
        names = next(iter(columns.values()))
        # Each cache has a boot of its own, and the host's speed drifts between boots. So the
        # times of two rows do not give the paired ratio, which has a table of its own.
        for title, form in ((NATIVE_RATIOS, "{0.times_ram_disk:.2f}"),
                            (NATIVE_TIMES, "{0.nanoseconds:,.0f}")):
            yield layout(title + size_label(size), [
                ["Device", *columns],
                *([labels[name], *(form.format(costs[name]) if name in costs else "n/a"
                                   for costs in columns.values())] for name in names)])


def traffic_tables(figures: Figures) -> Iterator[str]:
    if part := figures.get("sequential"):
        yield layout(SEQUENTIAL, [
            ["Device", "Speed-up"],
            *([DEVICE_LABELS[name], f"{speedup:.1f}"] for name, speedup in in_order(part).items())])


def writeback_tables(figures: Figures) -> Iterator[str]:
    if part := figures.get("fsync"):
        labels = {"origin": "bare origin", "tiny": "4 MiB cache", "small": "32 MiB cache",
                  "large": "512 MiB cache"}
        yield layout("Longest wait during a 200 MiB copy to a 20 MB/s origin, in seconds", [
            ["Device and copy", "4K write and fsync", "1 MiB write of the copy"],
            *([f"{labels[name]}, {copy}", f"{row['fsync_s']:.3f}", f"{row['write_s']:.3f}"]
              for name, copies in part.items() for copy, row in copies.items())])
    if part := figures.get("sustained"):
        yield layout(SUSTAINED, [
            ["Mode", "Writes per second"],
            *([mode, f"{1e9 * share / part['origin_ns']:,.0f}"]
              for mode, share in ({"bare origin": 1} | part["shares"]).items())])


def memory_table(figures: Figures) -> Iterator[str]:
    if part := figures.get("memory"):
        yield layout("Under memory pressure", [["Event", "Measured"], *(
            [event, outcome.format_map(part)] for event, outcome in (
                ("3 GiB of buffered reads, MGLRU", "{backup-mglru} of 256 MiB stay cached"),
                ("4 GiB of buffered reads, classic LRU", "{backup-classic} of 256 MiB stay cached"),
                ("New cache, RAM full of unused page cache", "{fill} of 256 MiB are filled"),
                ("512 MiB of clean cache", "MemAvailable falls by {available} MiB"),
                ("Cache shrunk from 640 MiB to 64 MiB", "{pinned} MiB of huge pages are pinned"),
                ("115 MiB dirty over a loop device",
                 "{oom-kills} of {oom-runs} allocations of {oom-taken} MiB cause an OOM kill"),
                ("Dirty data over a suspended origin", "reclaim waits {waits} times")))])


def details(figures: Figures) -> Iterator[list[str]]:
    if part := figures.get("miss"):
        yield ["4K read on dm-linear, instructions", f"{part['linear']:,.0f}"]
        yield ["4K read miss with eviction, prefetch 0, instructions", f"{part[SUBJECT]:,.0f}"]
        yield ["4K read miss with eviction, prefetch 1, instructions",
               f"{part['prefetching']:,.0f}"]
    for job, gains in figures.get("scaling", {}).items():
        yield [f"Speed-up of {job} on two CPUs, relative to dm-zero's, paired",
               spread(gain_shares(gains))]
    for size, count in figures.get("size", {}).items():
        yield [f"4K read hit in the {size} full cache, instructions", f"{count:,.0f}"]
    for setting, row in figures.get("estimates", {}).items():
        yield [f"4K read hit with estimates {setting}, instructions", f"{row['instructions']:,.0f}"]
    if part := figures.get("compression"):
        for name in "lz4", "zstd":
            yield [f"Blocks held with {name} right after the first pass, relative to none",
                   f"{part[name]['outrun'] / part['none']['outrun']:.2f}"]
    for size, part in by_size(figures, "native"):
        yield [f"Native test memory in huge pages for {size_label(size)}, lowest %",
               f"{100 * min(row['huge_page_share'] for row in part.values()):.0f}"]
        if row := part.get(SUBJECT, {}).get("write-4k"):
            yield [f"dirty_limit_ms for the native writes in {size_label(size)}",
                   "0" if row["limit_lifted"] else "default"]
    for size, part in by_size(figures, "discard"):
        yield [f"Discard of 1 TiB with {size_label(size)} of cache, native ms",
               f"{median(part[SUBJECT]['discard_ns']) / 1e6:,.1f}"]
    for size, part in by_size(figures, "decompression"):
        for key, what in ("compressed", "4K"), ("compressed-128k", "128K"):
            yield [f"{what} hit on lz4 blocks in {size_label(size)}, native us",
                   f"{median(part[SUBJECT][key]) / 1000:.1f}"]
    if part := figures.get("sequential-clock"):
        yield ["Sequential 4K reads, empty cache, wall clock, relative to the origin",
               spread(part[SUBJECT])]
    if part := figures.get("scan"):
        for key, when in (("alone", "without a scan"), ("during", "during a scan"),
                          ("during_lru", "during a scan under lru")):
            yield [f"Hit ratio of the hot set {when}, %", f"{part[key]:.2f}"]
        for key, when in (("idle_left", "a scan"), ("idle_left_lru", "a scan under lru")):
            if key in part:
                yield [f"Idle hot set left after {when}, %", f"{part[key]:.2f}"]
    for size, row in figures.get("idle", {}).items():
        for function, runs in sorted(row["callbacks"].items()):
            yield [f"{function}() in the {size} cache, instructions", f"{median(runs):,.0f}"]


def target_rows(targets: list[tuple[Target, str]]) -> Rows:
    """Each comes with its figure as it is to be printed."""
    return [["Figure", "Measured", "Target", "Verdict"],
            *([target.what, figure, f"{target.comparison} {target.limit:g}",
               "met" if target.met else "MISSED"] for target, figure in targets)]


def all_tables(figures: Figures) -> str:
    sections = [*cost_tables(figures), *native_tables(figures), *traffic_tables(figures),
                *writeback_tables(figures), *memory_table(figures),
                *(layout(*table) for table in origin_tables(figures))]
    if rows := list(details(figures)):
        sections.append(layout(DETAILS, [["Figure", "Measured"], *rows]))
    if targets := all_targets(figures):
        sections.append(layout(TARGETS, target_rows(
            [(target, f"{target.measured:.{target.digits}f}") for target in targets])))
    return "\n".join(sections)

# SPDX-License-Identifier: GPL-2.0
"""The tables of the parts that run on modelled origins: title and rows of each."""

from collections.abc import Iterator
from statistics import geometric_mean, median

from figures import DEVICE_LABELS, JOB_LABELS, SUBJECT, VERSIONS, Figures, in_order
from native_figures import by_size, paired_ratio, size_label

Table = tuple[str, list[list[str]]]

REPLAY = "Milliseconds, by origin and number of readers, for "
REPLAY_MEAN = "Time relative to dm-linear, by origin and number of readers, mean of "
NATIVE_SSD = "Native time of 16 readers on ssd relative to dm-linear, paired"
WORST_DRAWS = "Worst "
WORST_COUNT = 10

RUNS = {"4": "Runs of 4 reads", "8": "Runs of 8 reads", "16": "Runs of 16 reads",
        "64": "Runs of 64 reads", "mixed": "Runs of 4 to 64 reads", "files": "Files of 1 MiB"}
CASES = {
    "backup": "Backup over scattered 16K pages, ms",
    "backup-requests": "Backup over scattered 16K pages, origin requests",
    "backup-cutoff": "Backup with sequential_cutoff, ms",
    "backup-cutoff-requests": "Backup with sequential_cutoff, origin requests",
    "holes": "1M reads over scattered 4K blocks, ms",
    "holes-requests": "1M reads over scattered 4K blocks, origin requests",
    **{f"runs-{key}{suffix}": f"{what}, {unit}" for key, what in RUNS.items()
       for suffix, unit in (("", "ms"), ("-bytes", "% of the bytes"))},
    "lan": "16 readers on lan, ms",
    "limited": "Reads under io.max, ms",
    "limited-plain": "Reads under io.max with prefetch 0, ms",
    "idle-read": "Read of a block that an idle reader awaits, ms",
    "idle-write": "Write of a block that an idle reader awaits, ms",
    "warm-read": "Slowest read during warming, ms",
    "warm-suspend": "Suspend during warming, ms",
    "neighbour": "Neighbour of warming caches, serial origin, IOPS",
    "neighbour-warming": "Warming of those caches, serial origin, ms",
    "neighbour-queued": "Neighbour of warming caches, deep queue, IOPS",
    "neighbour-queued-warming": "Warming of those caches, deep queue, ms",
    "scan-in-order": "Cached of a scan in order with an 8M cutoff, MiB",
    "scan-reordered": "Cached of a reordered scan with an 8M cutoff, MiB",
}


def replay_tables(figures: Figures) -> Iterator[Table]:
    for trace, part in figures.get("origins", {}).items():
        devices = in_order(part["devices"])
        yield f"{REPLAY}{part['requests']:,} requests of {trace}", [
            ["Device", *next(iter(devices.values()))],
            *([DEVICE_LABELS[name], *(f"{cell['ms']:,.0f}" for cell in row.values())]
              for name, row in devices.items())]


def native_rows(rounds: Figures, labels: dict[str, str]) -> list[list[str]]:
    return [["Device", *labels.values()],
            *([DEVICE_LABELS[name],
               *(f"{paired_ratio(rounds[name][key][name], rounds[name][key]['linear']):.2f}"
                 for key in labels)] for name in in_order(rounds))]


def native_origin_tables(figures: Figures) -> Iterator[Table]:
    for _, part in by_size(figures, "ssd"):
        rounds = {name: {trace: row["times"] for trace, row in traces.items()}
                  for name, traces in part.items()}
        yield NATIVE_SSD, native_rows(rounds, {
            trace: f"{trace}, {row['requests']:,}"
            for trace, row in next(iter(part.values())).items()})
    for size, part in by_size(figures, "misses"):
        yield (f"Native time of reads that cannot hit a cache of {size_label(size)}, relative to "
               "dm-linear on dm-zero, paired",
               native_rows(part, {job: JOB_LABELS[job] for job in ("read-4k", "read-128k")}))


def case_tables(figures: Figures) -> Iterator[Table]:
    if part := in_order(figures.get("cases", {})):
        yield "Cases in which a cache can be worse than none", [
            ["Case", *map(DEVICE_LABELS.__getitem__, part)],
            *([label, *(f"{row[key]:,.{int(key.startswith('scan'))}f}" if key in row else "n/a"
                        for row in part.values())]
              for key, label in CASES.items() if any(key in row for row in part.values()))]


def ratios(draws: Figures, name: str, key: str) -> dict[str, float]:
    return {number: draw[name][key] / draw["linear"][key] for number, draw in draws.items()}


def summary_row(draws: Figures, name: str) -> list[str]:
    times, waits = (list(ratios(draws, name, key).values()) for key in ("ms", "slowest_ms"))
    return [DEVICE_LABELS[name],
            *(f"{each:.2f}" for each in (median(times), geometric_mean(times), max(times))),
            *(str(sum(each > limit for each in times)) for limit in (1.05, 1.15, 2)),
            str(sum(each > 4 for each in waits))]


def cliff_tables(figures: Figures) -> Iterator[Table]:
    for series, draws in figures.get("cliffs", {}).get("series", {}).items():
        which = (f"{len(draws)} draws {'with' if series == 'writes' else 'without'} writes, "
                 f"seed {figures['cliffs']['seed']}")
        names = [name for name in VERSIONS if all(name in draw for draw in draws.values())]
        if names:
            yield f"Time relative to dm-linear in {which}", [
                ["Device", "Median", "Geometric mean", "Worst", "Over 1.05", "Over 1.15", "Over 2",
                 "Slowest request over 4"], *(summary_row(draws, name) for name in names)]
        for key, what in ("ms", "times"), ("slowest_ms", "slowest requests"):
            if SUBJECT in names:
                ratio = ratios(draws, SUBJECT, key)
                yield f"{WORST_DRAWS}{what} of dm-ramcache in {which}", [
                    ["Draw", "Ratio", "dm-linear, ms", "dm-ramcache, ms", "Parameters"],
                    *([number, f"{ratio[number]:.2f}",
                       *(f"{draws[number][name][key]:,.1f}" for name in ("linear", SUBJECT)),
                       draws[number]["what"]]
                      for number in sorted(ratio, key=lambda each: -ratio[each])[:WORST_COUNT])]


def origin_tables(figures: Figures) -> list[Table]:
    return [*replay_tables(figures), *native_origin_tables(figures), *case_tables(figures),
            *cliff_tables(figures)]

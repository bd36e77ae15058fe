# SPDX-License-Identifier: GPL-2.0
"""The means and targets of the replays.

The devices may come from different runs, so these are worked out from the tables as printed.
"""

from collections.abc import Iterator
from statistics import mean

from documented import Tables, column, number
from figures import DEVICE_LABELS, SUBJECT, best_peer
from origin_tables import NATIVE_SSD, REPLAY, REPLAY_MEAN
from targets import Target

# The emulated CPU limits this one, so it is judged natively.
CPU_BOUND = "ssd, 16"
GAINS = {"disk, 1": 0.70, "disk, 16": 0.85, "cloud, 16": 0.85}

# For each trace, the time of each device.
Times = list[dict[str, float]]


def replays(tables: Tables) -> Tables:
    """By trace: those that dm-ramcache has replayed, if any."""
    found = {title.rpartition(" of ")[2]: table for title, table in tables.items()
             if title.startswith(REPLAY)}
    return {trace: table for trace, table in found.items()
            if DEVICE_LABELS[SUBJECT] in table} or found


def headings(table: dict[str, dict[str, str]]) -> list[str]:
    return list(dict.fromkeys(heading for row in table.values() for heading in list(row)[1:]))


def numbers(table: dict[str, dict[str, str]], heading: str) -> dict[str, float]:
    return {name: number(cell) for name, cell in column(table, heading).items()}


def by_origin(tables: Tables) -> dict[str, Times]:
    traces = replays(tables).values()
    return {heading: [numbers(table, heading) for table in traces]
            for heading in dict.fromkeys(each for table in traces for each in headings(table))}


def over(times: Times, name: str, unit: str) -> list[float]:
    """For each trace, or for none if one lacks either device."""
    if not all(name in each and unit in each for each in times):
        return []
    return [each[name] / each[unit] for each in times]


def means(times: Times) -> dict[str, float]:
    return {name: mean(ratios) for name in DEVICE_LABELS
            if name != "linear" and (ratios := over(times, name, "linear"))}


def add_means(tables: Tables) -> None:
    for title in [title for title in tables if title.startswith(REPLAY_MEAN)]:
        del tables[title]
    columns = {heading: means(times) for heading, times in by_origin(tables).items()}
    if any(columns.values()):
        tables[REPLAY_MEAN + ", ".join(replays(tables))] = {
            label: {"Device": label} | {heading: f"{each[name]:.2f}" if name in each else "n/a"
                                        for heading, each in columns.items()}
            for name, label in DEVICE_LABELS.items()
            if any(name in each for each in columns.values())}


def limits(what: str, times: Times) -> Iterator[Target]:
    for unit, label, limit in ("linear", "dm-linear", 1.05), ("older", "the older version", 1.03):
        if ratios := over(times, SUBJECT, unit):
            yield Target(f"{what}, worst trace, relative to {label}", max(ratios), "at most", limit)


def replay_targets(tables: Tables) -> Iterator[Target]:
    for heading, times in by_origin(tables).items():
        what = f"Replay on {heading} reader{'' if heading.endswith(' 1') else 's'}"
        if heading != CPU_BOUND:
            yield from limits(what, times)
        if heading in GAINS and (ratios := over(times, SUBJECT, "older")):
            yield Target(f"{what}, mean, relative to the older version", mean(ratios), "at most",
                         GAINS[heading])
        if SUBJECT in (each := means(times)) and (peer := best_peer(each)):
            yield Target(f"{what}, mean, relative to the best peer ({DEVICE_LABELS[peer]})",
                         each[SUBJECT] / each[peer], "under", 1)
    native = tables.get(NATIVE_SSD, {})
    yield from limits("Native replay on ssd, 16 readers",
                      [paired | {"linear": 1} for heading in headings(native)
                       if SUBJECT in (paired := numbers(native, heading))])

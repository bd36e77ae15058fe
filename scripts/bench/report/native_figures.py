"""The native parts' rounds, reduced to medians."""

from statistics import median
from typing import NamedTuple

from figures import SUBJECT, Figures, in_order


class Cost(NamedTuple):
    nanoseconds: float
    times_ram_disk: float


def by_size(figures: Figures, kind: str) -> list[tuple[int, Figures]]:
    """The figures of each device, from the parts named KIND-MIB-DEVICE."""
    sizes: dict[int, Figures] = {}
    for part, value in figures.items():
        if part.startswith(f"{kind}-"):
            _, size, device = part.split("-", 2)
            sizes.setdefault(int(size), {})[device] = value
    return sorted(sizes.items())


def size_label(size: int) -> str:
    return f"{size:,} MiB" if size % 1024 else f"{size // 1024} GiB"


def paired_ratio(own: list[float], other: list[float]) -> float:
    return median(a / b for a, b in zip(own, other))


def native_costs(part: Figures, job: str) -> dict[str, Cost]:
    """A device that had no RAM disk beside it is compared through the bare copy."""
    runs = {name: row[job]["times"] for name, row in in_order(part).items() if job in row}
    # If only some runs had room for the RAM disk, its rounds do not line up with the others.
    runs = {name: {device: rounds for device, rounds in times.items()
                   if len(rounds) == len(times["copy"])} for name, times in runs.items()}
    if not any("linear" in times for times in runs.values()):
        return {}

    def pooled(name: str) -> list[float]:
        return [each for times in runs.values() if "linear" in times for each in times[name]]

    copy = Cost(median(pooled("copy")), paired_ratio(pooled("copy"), pooled("linear")))
    costs = {"copy": copy, "linear": Cost(median(pooled("linear")), 1)}
    for name, times in runs.items():
        if name != "linear":
            ratio = (paired_ratio(times[name], times["linear"]) if "linear" in times else
                     paired_ratio(times[name], times["copy"]) * copy.times_ram_disk)
            costs[name] = Cost(median(times[name]), ratio)
    return costs


def discard_ratio(part: Figures) -> float:
    return paired_ratio(part[SUBJECT]["discard_ns"], part[SUBJECT]["copy_ns"])

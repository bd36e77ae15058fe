"""Running the load generator in scripts/bench/load/."""

import os
from typing import NamedTuple

from system import BLOCK, MIB, get, load, put

PARAMETERS = "/sys/module/load_generator/parameters"
JOB = f"{PARAMETERS}/job"
REPLAY_JOB = "/sys/module/load_replay/parameters/job"
MEMORY = "memory"


def load_generator() -> None:
    """This also prepares the free memory."""
    load(f"{os.environ['LOAD_DIR']}/load-generator.ko", f"huge_pages={os.environ['HUGE_PAGES']}")


def mark_for_profile(start: str, end: str, label: str) -> None:
    with open(f"{os.environ['RESULTS']}/runs.tsv", "a") as runs:
        print(start, end, label, sep="\t", file=runs)


class Load(NamedTuple):
    operation: str
    order: str
    size: int
    start: int
    span: int
    requests: int

    def run(self, path: str, label: str = "") -> float:
        """Nanoseconds of CPU time a request. A profile covers the runs that have a label."""
        load_generator()
        put(JOB, " ".join(map(str, [path, *self])))
        cpu_time, start, end = get(JOB).split()
        if label:
            mark_for_profile(start, end, label)
        return int(cpu_time) / self.requests


def replay(path: str, workload: str, label: str) -> tuple[int, int, int]:
    """The time and the CPU time in nanoseconds, and the number of requests."""
    load(f"{os.environ['LOAD_DIR']}/load-replay.ko")
    with open(workload, "rb") as file:
        put(REPLAY_JOB, f"{path} /proc/self/fd/{file.fileno()}")
    requests, cpu_time, start, end = get(REPLAY_JOB).split()
    mark_for_profile(start, end, label)
    return int(end) - int(start), int(cpu_time), int(requests)


def huge_page_share() -> float:
    """Of the machine's memory, on the host."""
    return int(get(f"{PARAMETERS}/huge_bytes")) / (os.sysconf("SC_PHYS_PAGES") * BLOCK)


def sweep(path: str, size: int, start: int = 0, operation: str = "read") -> None:
    Load(operation, "sequential", MIB, start, size, size // MIB).run(path)

# SPDX-License-Identifier: GPL-2.0
"""The parts that compare rates.

An emulator's speed drifts, so each rate is set against one taken next to it, and
the report gets every round's ratio.
"""

from contextlib import ExitStack

from devices import Device, Ramcache
from disks import RamDisks, counting_disk
from fio import Outcome, run_job, run_sections, section
from lineup import (CACHE_SIZE, CACHES, HOT_SIZE, ORIGIN_SIZE, WANTED, WANTED_CACHES,
                    WANTED_JOBS, warm_device)

ROUNDS = 5
SCALING_ROUNDS = 9


def timed(job: str, device: Device, runtime: str = "200ms", **overrides: object) -> str:
    return section(job, device, stonewall=1, time_based=1, runtime=runtime, **overrides)


def beside_floor(job: str, floor: Device,
                 devices: dict[str, Device]) -> dict[str, list[tuple[Outcome, float]]]:
    """Each round's outcome, and its time over the mean of the floor's before and after."""
    turns = list(devices) * ROUNDS
    sections = [timed(job, floor)]
    for name in turns:
        sections += [timed(job, devices[name]), timed(job, floor)]
    outcomes = run_sections(sections)

    rounds: dict[str, list[tuple[Outcome, float]]] = {name: [] for name in devices}
    for name, before, own, after in zip(turns, outcomes[::2], outcomes[1::2], outcomes[2::2]):
        floor_time = (before.nanoseconds_each + after.nanoseconds_each) / 2
        rounds[name].append((own, own.nanoseconds_each / floor_time))
    return rounds


def clock(stack: ExitStack) -> object:
    ram = RamDisks(stack, CACHE_SIZE)
    devices = {name: warm_device(stack, name, ram) for name in WANTED}
    floor = devices.pop("zero")
    ratios: dict[str, dict[str, list[float]]] = {name: {} for name in devices}

    def measure(job: str, among: dict[str, Device]) -> dict[str, int]:
        print(f"    {job}", flush=True)
        rounds = beside_floor(job, floor, among)
        for name in among:
            ratios[name][job] = [ratio for _, ratio in rounds[name]]
        return {name: sum(outcome.requests for outcome, _ in rounds[name]) for name in among}

    with ExitStack() as checks:
        reads = {name: checks.enter_context(device.hitting()) for name, device in devices.items()}
        for job in "read-4k", "read-128k":
            if job in WANTED_JOBS:
                for name, count in measure(job, devices).items():
                    reads[name].append(count)
    # Last, because writes push the cached set out of a cache that is a log.
    if "write-4k" in WANTED_JOBS:
        writers = {name: device for name, device in devices.items() if device.absorbs_writes}
        for device in writers.values():
            device.make_dirty(HOT_SIZE)
        measure("write-4k", writers)
    return ratios


def scaling(stack: ExitStack) -> object:
    ram = RamDisks(stack, CACHE_SIZE)
    devices = {name: warm_device(stack, name, ram) for name in ("zero", "ramcache")}
    turns = [(job, name) for job in ("read-4k", "read-one-block") for name in devices]
    turns *= SCALING_ROUNDS
    with devices["ramcache"].hitting():
        outcomes = run_sections([
            timed(job, devices[name], "300ms", numjobs=jobs, group_reporting=1,
                  cpus_allowed="0,1", cpus_allowed_policy="split")
            for job, name in turns for jobs in (1, 2)])

    gains: dict[str, dict[str, list[float]]] = {}
    for (job, name), one, two in zip(turns, outcomes[::2], outcomes[1::2]):
        gain = one.nanoseconds_each / two.nanoseconds_each
        gains.setdefault(job, {}).setdefault(name, []).append(gain)
    return gains


def stream_time(device: Device) -> float:
    return run_job("read-sequential", device, runtime="300ms").nanoseconds_each


def sequential(stack: ExitStack) -> object:
    ram = RamDisks(stack, CACHE_SIZE)
    bare = stream_time(Device(counting_disk(stack, ORIGIN_SIZE, delay_ms=1)))
    speedups = {}
    for name in WANTED_CACHES:
        with ExitStack() as inner:
            origin = counting_disk(inner, ORIGIN_SIZE, delay_ms=1)
            speedups[name] = bare / stream_time(CACHES[name](inner, origin, ram))
    return speedups


def sequential_clock(stack: ExitStack) -> object:
    bare, origin = (counting_disk(stack, ORIGIN_SIZE, delay_ms=1) for _ in range(2))
    devices = Device(bare), Ramcache(stack, origin, CACHE_SIZE)
    # Each round reads a range that none has read before.
    outcomes = run_sections([
        section("read-sequential", device, stonewall=1, runtime="500ms", offset=f"{256 * turn}M")
        for turn in range(ROUNDS) for device in devices])
    return {"ramcache": [slow.nanoseconds_each / fast.nanoseconds_each
                         for slow, fast in zip(outcomes[::2], outcomes[1::2])]}

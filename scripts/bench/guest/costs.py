# SPDX-License-Identifier: GPL-2.0
"""The parts that count the instructions for a request."""

from contextlib import ExitStack

from devices import Device, Ramcache, linear, zero
from disks import RamDisks, counting_disk
from fio import Outcome, run_job, run_sections, section
from lineup import (CACHE_SIZE, HOT_SIZE, ORIGIN_SIZE, WANTED, WANTED_JOBS, full_ramcache,
                    warm_device)
from system import MIB, check, get, sweep

# A job ends by the clock, so that a dear device takes no longer than a cheap one.
WINDOW_MS = 150
WINDOW = {"runtime": f"{WINDOW_MS}ms", "stonewall": 1}
REQUESTS_BETWEEN_CLOCK_READS = 64


def instructions(outcome: Outcome) -> float:
    """fio rounds its time up to a millisecond; how it ends a job narrows that down."""
    check(outcome.milliseconds >= WINDOW_MS, f"a job ended after {outcome.milliseconds} ms")
    overrun_ms = REQUESTS_BETWEEN_CLOCK_READS * outcome.milliseconds / outcome.requests
    shortest = max(outcome.milliseconds - 1, WINDOW_MS)
    longest = max(shortest, min(outcome.milliseconds, WINDOW_MS + overrun_ms))
    return (shortest + longest) / 2 * 1e6 / outcome.requests


def hit_costs(device: Device, jobs: list[str], **overrides: object) -> dict[str, float]:
    if not jobs:
        return {}
    with device.hitting() as reads:
        outcomes = run_sections([section(job, device, **WINDOW, **overrides) for job in jobs])
        reads += [outcome.requests for outcome in outcomes]
    return dict(zip(jobs, map(instructions, outcomes)))


def hit_cost(device: Device, **overrides: object) -> float:
    return hit_costs(device, ["read-4k"], **overrides)["read-4k"]


def write_cost(device: Device) -> float:
    device.make_dirty(HOT_SIZE)
    with device.absorbing() as written:
        outcome = run_job("write-4k", device, **WINDOW)
        written.append(outcome.size)
    return instructions(outcome)


def requests(stack: ExitStack) -> object:
    ram = RamDisks(stack, CACHE_SIZE)
    costs = {}
    for name in WANTED:
        with ExitStack() as inner:
            device = warm_device(inner, name, ram)
            costs[name] = hit_costs(device, [job for job in WANTED_JOBS if job.startswith("read")])
            if "write-4k" in WANTED_JOBS and device.absorbs_writes:
                costs[name]["write-4k"] = write_cost(device)
        print(f"    {name}", flush=True)
    return costs


def policies(stack: ExitStack) -> object:
    cache = Ramcache(stack, counting_disk(stack, ORIGIN_SIZE), CACHE_SIZE)
    costs = {}
    for choice in get(f"{cache.sysfs}/policy").split():
        policy = choice.strip("[]")
        cache.set("drop", 1)
        cache.set("policy", policy)
        cache.warm(HOT_SIZE)
        costs[policy] = hit_cost(cache)
    return {"zero": hit_cost(zero(stack)), "ramcache": costs}


def miss(stack: ExitStack) -> object:
    span, size = 256 * MIB, 32 * MIB
    origin = RamDisks(stack, 2 * span).take()
    sweep(origin.path, span, write=True)
    with ExitStack() as inner:
        floor = run_job("read-once", linear(inner, origin), **WINDOW)

    def cost(prefetch: int) -> float:
        with ExitStack() as inner:
            # What "auto" runs, which would itself let these reads pass.
            cache = Ramcache(inner, origin, size, prefetch=prefetch, policy="predictive",
                             keep_estimates=1)
            sweep(cache.path, 3 * size, start=span)
            cache.set("reset_stats", 1)
            outcome = run_job("read-once", cache, **WINDOW)
            for counter in "read_misses", "evictions":
                check(cache.stat(counter) >= 0.99 * outcome.requests,
                      f"only {cache.stat(counter)} {counter} in {outcome.requests} reads")
        return instructions(outcome)

    return {"linear": instructions(floor), "ramcache": cost(0), "prefetching": cost(1)}


def size(stack: ExitStack) -> object:
    return {label: hit_cost(full_ramcache(stack, size), size=size // 2)
            for label, size in (("small", 32 * MIB), ("large", 320 * MIB))}


def estimates(stack: ExitStack) -> object:
    figures = {}
    for label, setting in ("off", 0), ("on", 1):
        with ExitStack() as inner:
            cache = full_ramcache(inner, CACHE_SIZE, keep_estimates=setting)
            # Only a sample of the blocks reaches the shadows, so the set must be wide.
            figures[label] = {"instructions": hit_cost(cache, size=CACHE_SIZE // 2),
                              "memory_share": cache.stat("memory_bytes") / CACHE_SIZE}
    return figures

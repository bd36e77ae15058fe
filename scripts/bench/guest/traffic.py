# SPDX-License-Identifier: GPL-2.0
"""The parts that count what reaches the origin."""

from contextlib import ExitStack

from devices import Ramcache
from disks import MappedDisk, counting_disk
from fio import run_job, run_sections, section
from lineup import CACHE_SIZE, ORIGIN_SIZE
from system import BLOCK, MIB, check, put, sweep


def random(stack: ExitStack) -> object:
    def fetched(**settings: object) -> int:
        cache = Ramcache(stack, counting_disk(stack, ORIGIN_SIZE), 16 * MIB, **settings)
        run_job("read-uniform", cache)
        return cache.origin.traffic().read_bytes

    return {"off": fetched(readahead_kb=0), "on": fetched()}


def hot_set_hits(reads: int | None, **settings: object) -> tuple[int, float]:
    """Make that many Zipf reads alone, or with None as many as a scan leaves time for."""
    with ExitStack() as stack:
        # With a disk to itself, the hot set's misses can be told from the scan's.
        hot, rest = (counting_disk(stack, size * MIB, delay_ms=1) for size in (24, 320))
        origin = MappedDisk(stack, f"0 {hot.sectors} linear {hot.path} 0\n"
                            f"{hot.sectors} {rest.sectors} linear {rest.path} 0")
        cache = Ramcache(stack, origin, 32 * MIB, **settings)
        run_job("read-zipf", cache)

        before = hot.traffic()
        sections = [section("read-zipf", cache, randrepeat=0, randseed=2,
                            io_size=reads * BLOCK if reads else "1T")]
        if not reads:
            sections.append(section("scan", cache, exitall=1))
        made = run_sections(sections)[0].requests
        misses = hot.traffic().since(before).read_bytes / BLOCK
    return made, 100 * (1 - misses / made)


def idle_hot_set_left(**settings: object) -> float:
    """The percentage of a hot set that outlasts a scan in which it is not read."""
    size, hot = 16 * MIB, 8 * MIB
    with ExitStack() as stack:
        cache = Ramcache(stack, counting_disk(stack, 12 * size), size, **settings)
        for _ in range(40):
            sweep(cache.path, hot)
        sweep(cache.path, 10 * size, start=size)

        # Or what is read ahead beyond the hot set would count as lost.
        cache.set("readahead_kb", 0)
        before = cache.origin.traffic()
        sweep(cache.path, hot)
        lost = cache.origin.traffic().since(before).read_bytes
    return 100 * (1 - lost / hot)


def scan(stack: ExitStack) -> object:
    reads, during = hot_set_hits(None)
    return {"reads": reads, "during": during, "alone": hot_set_hits(reads)[1],
            "during_lru": hot_set_hits(None, policy="lru")[1],
            "idle_left": idle_hot_set_left(), "idle_left_lru": idle_hot_set_left(policy="lru")}


def drain(stack: ExitStack) -> object:
    origin = counting_disk(stack, ORIGIN_SIZE)
    # The merging is to be the cache's own.
    put(f"{origin.sysfs}/queue/nomerges", 2)
    cache = Ramcache(stack, origin, CACHE_SIZE, mode="writeback")
    written = run_job("write-scattered", cache).size
    cache.set("flush", 1)
    traffic = origin.traffic()
    check(traffic.write_bytes >= written, "the flush left data behind")
    return {"requests": traffic.writes, "bytes": traffic.write_bytes}

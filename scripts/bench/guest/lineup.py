# SPDX-License-Identifier: GPL-2.0
"""The devices that a run compares, by the names that DEVICES uses."""

import os
from collections.abc import Callable
from contextlib import ExitStack

from devices import Cache, Device, Ramcache, linear, zero
from disks import Disk, RamDisks, counting_disk
from peers import Bcache, DmCache, DmWritecache, PageCache, RapidDisk, Writeboost
from system import BLOCK, MIB, check, sweep

CACHE_SIZE = 256 * MIB
# The size in the read-4k, read-128k and write-4k jobs.
HOT_SIZE = 8 * MIB
ORIGIN_SIZE = 2048 * MIB

CACHES: dict[str, Callable[[ExitStack, Disk, RamDisks], Cache]] = {
    "ramcache": lambda stack, origin, ram: Ramcache(stack, origin, ram.size),
    "dm-cache": DmCache,
    "dm-writecache": DmWritecache,
    "bcache": Bcache,
    "rapiddisk": RapidDisk,
    "writeboost": Writeboost,
    "pagecache": lambda stack, origin, ram: PageCache(stack, origin),
}

# dm-zero is the unit of most figures, so it is always there.
WANTED = [name for name in dict.fromkeys(["zero", *os.environ["DEVICES"].split()])
          if name != "older"]
WANTED_CACHES = [name for name in WANTED if name in CACHES]
WANTED_JOBS = os.environ["JOBS"].split()


def warm_device(stack: ExitStack, name: str, ram: RamDisks) -> Device:
    if name == "zero":
        device = zero(stack)
    elif name == "origin":
        device = Device(ram.take())
    elif name == "linear":
        device = linear(stack, ram.take())
    else:
        device = CACHES[name](stack, counting_disk(stack, ORIGIN_SIZE), ram)
    device.warm(HOT_SIZE)
    return device


def full_ramcache(stack: ExitStack, size: int, **settings: object) -> Ramcache:
    """A full cache, half of which holds the start of its origin."""
    cache = Ramcache(stack, counting_disk(stack, ORIGIN_SIZE), size, **settings)
    cache.read_until_cached(size // 2)
    sweep(cache.path, size, start=size)
    cache.read_until_cached(size // 2)
    check(cache.stat("cached_blocks") >= 0.99 * size / BLOCK, "the cache is not full")
    return cache

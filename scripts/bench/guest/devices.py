# SPDX-License-Identifier: GPL-2.0
"""What every device under test offers, and the proof that a cache hits."""

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from disks import Disk, MappedDisk
from system import check, get, put, run, sweep

# bcache adds up its counters only every 14 seconds.
COUNTER_DELAY_S = 40


class Device:
    """Something to point fio at."""

    absorbs_writes = True
    direct = True
    # The folder of the cgroup in which to use it, if any.
    cgroup = ""

    def __init__(self, disk: Disk) -> None:
        self.path = disk.path
        self.fio_options: dict[str, object] = {}

    def warm(self, size: int) -> None:
        """Make reads of the first size bytes as fast as they get."""
        sweep(self.path, size, write=True, direct=self.direct)

    def make_dirty(self, size: int) -> None:
        """Likewise for writes."""
        sweep(self.path, size, write=True, direct=self.direct)

    @contextmanager
    def hitting(self) -> Iterator[list[int]]:
        """Check that all reads within hit. The caller appends how many it made."""
        yield []

    @contextmanager
    def absorbing(self) -> Iterator[list[int]]:
        """Check that writes within stay in the cache. The caller appends their bytes."""
        yield []


class Cache(Device):
    def __init__(self, disk: Disk, origin: Disk) -> None:
        super().__init__(disk)
        self.origin = origin

    def hits_and_misses(self) -> tuple[int, int]:
        """Of reads, by the cache's own counters."""
        raise NotImplementedError

    def await_hits(self, expected: int) -> tuple[int, int]:
        deadline = time.monotonic() + COUNTER_DELAY_S
        while (counts := self.hits_and_misses())[0] < expected and time.monotonic() < deadline:
            time.sleep(1)
        return counts

    def warm(self, size: int) -> None:
        super().warm(size)
        self.read_until_cached(size)

    def read_until_cached(self, size: int) -> None:
        # Policies count a block's first few hits, and dm-cache promotes in the background.
        clean_passes = 0
        for _ in range(50):
            before = self.origin.traffic()
            sweep(self.path, size)
            clean_passes = 0 if self.origin.traffic().since(before).reads else clean_passes + 1
            if clean_passes == 4:
                return
            time.sleep(0.05)
        check(False, f"{type(self).__name__} does not keep a set that fits in it")

    @contextmanager
    def hitting(self) -> Iterator[list[int]]:
        old_hits, old_misses = self.hits_and_misses()
        before = self.origin.traffic()
        reads: list[int] = []
        yield reads
        hits, misses = self.await_hits(old_hits + sum(reads))
        origin_reads = self.origin.traffic().since(before).reads
        check(hits - old_hits >= sum(reads) and misses == old_misses and not origin_reads,
              f"{type(self).__name__} had {hits - old_hits} hits, {misses - old_misses} misses "
              f"and {origin_reads} origin reads for {sum(reads)} reads")

    @contextmanager
    def absorbing(self) -> Iterator[list[int]]:
        before = self.origin.traffic()
        written: list[int] = []
        yield written
        passed = self.origin.traffic().since(before).write_bytes
        # Some is allowed, since dm-cache cleans its blocks whenever it is idle.
        check(passed < sum(written) / 2,
              f"{type(self).__name__} passed on {passed} of {sum(written)} bytes written")


class Ramcache(Cache):
    loaded_from = ""

    def __init__(self, stack: ExitStack, origin: Disk, size: int, older: object = False,
                 **settings: object) -> None:
        self.folder = os.environ["OLDER_DIR" if older else "MODULE_DIR"]
        if Ramcache.loaded_from != self.folder:
            if Ramcache.loaded_from:
                run("busybox", "rmmod", "dm_ramcache")
            run("insmod", f"{self.folder}/dm-ramcache.ko")
            Ramcache.loaded_from = self.folder
        options = [str(word) for pair in settings.items() for word in pair]
        disk = MappedDisk(stack, f"0 {origin.sectors} ramcache {origin.path} 0 {size} "
                          f"{len(options)} {' '.join(options)}")
        super().__init__(disk, origin)
        self.name = disk.name
        self.sysfs = f"{disk.sysfs}/ramcache"

    def stat(self, name: str) -> int:
        return int(get(f"{self.sysfs}/stats/{name}"))

    def set(self, name: str, value: object) -> None:
        put(f"{self.sysfs}/{name}", value)

    def make_dirty(self, size: int) -> None:
        self.set("mode", "writeback")
        super().make_dirty(size)

    def hits_and_misses(self) -> tuple[int, int]:
        return self.stat("read_hits"), self.stat("read_misses") + self.stat("read_bypassed")


def zero(stack: ExitStack) -> Device:
    return Device(MappedDisk(stack, f"0 {1 << 21} zero"))


def linear(stack: ExitStack, origin: Disk) -> Device:
    return Device(MappedDisk(stack, f"0 {origin.sectors} linear {origin.path} 0"))

# SPDX-License-Identifier: GPL-2.0
"""The other caches, each with its best settings.

A peer is set for the cheapest hit. With through, it is set for a small store, and its writes
wait for the origin.
"""

import fcntl
import os
import re
import struct
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from devices import Cache
from disks import Disk, MappedDisk, RamDisks, serial_numbers
from system import BLOCK, KIB, MIB, SECTOR, check, get, load, new_cgroup, put, run, sweep

PEERS = os.environ["PEERS"]
BLKBSZSET = 0x40081271


def await_path(path: str, present: bool) -> None:
    for _ in range(1200):
        if os.path.exists(path) == present:
            return
        time.sleep(0.1)
    check(False, f"{path} did not {'appear' if present else 'go away'}")


class MappedCache(Cache):
    def __init__(self, stack: ExitStack, origin: Disk, target: str) -> None:
        self.disk = MappedDisk(stack, f"0 {origin.sectors} {target}")
        super().__init__(self.disk, origin)


class DmCache(MappedCache):
    def __init__(self, stack: ExitStack, origin: Disk, ram: RamDisks,
                 through: bool = False) -> None:
        mode = "writethrough" if through else "writeback"
        load("dm_cache_smq")
        # 64 sectors is its smallest block.
        super().__init__(stack, origin, f"cache {ram.take().path} {ram.take().path} "
                         f"{origin.path} 64 2 metadata2 {mode} smq 0")

    def hits_and_misses(self) -> tuple[int, int]:
        hits, misses = self.disk.status()[4:6]
        return int(hits), int(misses)


class DmWritecache(MappedCache):
    def __init__(self, stack: ExitStack, origin: Disk, ram: RamDisks) -> None:
        super().__init__(stack, origin, f"writecache s {origin.path} {ram.take().path} "
                         f"{BLOCK} 4 high_watermark 90 low_watermark 80")

    def hits_and_misses(self) -> tuple[int, int]:
        reads, hits = map(int, self.disk.status()[4:6])
        return hits, reads - hits


class Writeboost(MappedCache):
    def __init__(self, stack: ExitStack, origin: Disk, ram: RamDisks) -> None:
        load(f"{PEERS}/dm-writeboost.ko")
        # It caches reads only when told to, and only once all its cells are full.
        super().__init__(stack, origin, f"writeboost {origin.path} {ram.take().path} "
                         "4 read_cache_threshold 127 nr_read_cache_cells 256")

    def warm(self, size: int) -> None:
        # A hit in its last, unfinished segment reads the origin, so write past the set.
        sweep(self.path, size + MIB, write=True)
        self.read_until_cached(size)

    def hits_and_misses(self) -> tuple[int, int]:
        reads = [int(word) for word in self.disk.status()[7:15]]
        return sum(reads[4:]), sum(reads[:4])


class RapidDisk(MappedCache):
    absorbs_writes = False

    def __init__(self, stack: ExitStack, origin: Disk, ram: RamDisks) -> None:
        load(f"{PEERS}/rapiddisk.ko")
        load(f"{PEERS}/rapiddisk-cache.ko")
        # It accepts no RAM disk but its own.
        number = next(serial_numbers)
        put("/sys/kernel/rapiddisk/mgmt", f"rapiddisk attach {number} {ram.size}")
        stack.callback(put, "/sys/kernel/rapiddisk/mgmt", f"rapiddisk detach {number}")
        # A lookup searches a whole set: small ones are quick.
        super().__init__(stack, origin, f"rapiddisk-cache {origin.path} /dev/rd{number} "
                         f"{ram.size // SECTOR} 0 8")

    def hits_and_misses(self) -> tuple[int, int]:
        status = " ".join(self.disk.status())
        reads, hits = (int(re.findall(rf"{name}\((\d+)", status)[0])
                       for name in ("reads", "cache hits"))
        return hits, reads - hits


class Bcache(Cache):
    def __init__(self, stack: ExitStack, origin: Disk, ram: RamDisks,
                 through: bool = False) -> None:
        load("bcache")
        store = ram.take()
        # It refuses a store of 512 buckets or fewer.
        bucket = 128 * KIB
        while ram.size // bucket <= 512:
            bucket //= 2
        run(f"{PEERS}/make-bcache", "--bucket", str(bucket), *([] if through else ["--writeback"]),
            "-C", store.path, "-B", origin.path)
        for disk in store, origin:
            put("/sys/fs/bcache/register", disk.path)
        self.sysfs = f"{origin.sysfs}/bcache"
        await_path(f"{self.sysfs}/dev", True)
        cache_set = os.path.realpath(f"{self.sysfs}/cache")
        for folder, disk in (cache_set, store), (self.sysfs, origin):
            stack.callback(await_path, f"{disk.sysfs}/bcache", False)
            stack.callback(put, f"{folder}/stop", 1)

        # Left alone, it bypasses the cache for streams and when the emulator is slow.
        put(f"{self.sysfs}/sequential_cutoff", 0)
        put(f"{cache_set}/congested_read_threshold_us", 0)
        put(f"{cache_set}/congested_write_threshold_us", 0)
        put(f"{self.sysfs}/writeback_running", 0)
        super().__init__(Disk(os.path.basename(os.readlink(f"{self.sysfs}/dev"))), origin)

    def warm(self, size: int) -> None:
        super().warm(size)
        # The misses of the partition scan must not be counted later, as a job's.
        self.await_hits(1)

    def hits_and_misses(self) -> tuple[int, int]:
        hits, misses = (int(get(f"{self.sysfs}/stats_total/cache_{name}"))
                        for name in ("hits", "misses"))
        return hits, misses


class PageCache(Cache):
    """Buffered I/O on the origin itself."""

    direct = False

    def __init__(self, stack: ExitStack, origin: Disk, limit: int = 0) -> None:
        super().__init__(origin, origin)
        # The last close of a disk would drop its pages.
        descriptor = os.open(origin.path, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        self.fio_options = {"direct": 0, "invalidate": 0, "fadvise_hint": 0}
        if limit:
            # With larger buffers, a write to part of a page must read it first.
            fcntl.ioctl(descriptor, BLKBSZSET, struct.pack("i", SECTOR))
            self.cgroup = new_cgroup(f"bench{next(serial_numbers)}", "memory.max", limit)
            stack.callback(self.check_full, limit)

    def check_full(self, limit: int) -> None:
        held = int(re.findall(r"^file (\d+)", get(f"{self.cgroup}/memory.stat"), re.M)[0])
        check(limit - 2 * MIB < held <= limit, f"the page cache held {held} of {limit} bytes")

    def warm(self, size: int) -> None:
        sweep(self.path, size, direct=self.direct)

    @contextmanager
    def hitting(self) -> Iterator[list[int]]:
        before = self.origin.traffic()
        yield []
        check(not self.origin.traffic().since(before).reads, "the page cache missed")

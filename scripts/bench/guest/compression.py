# SPDX-License-Identifier: GPL-2.0
"""The parts that compare compression with none, on the host's programs and on random data."""

import mmap
import os
import time
from contextlib import ExitStack
from itertools import cycle

from costs import WINDOW, hit_cost, instructions
from devices import Ramcache
from disks import Disk, MappedDisk, RamDisks, counting_disk
from fio import run_job
from generator import Load, load_generator
from native import BYTES_A_TURN, empty_disk, setting, take_turns
from system import BLOCK, KIB, MIB, SECTOR, check, sweep

ALGORITHMS = ("none", "lz4", "zstd")
SIZE = 32 * MIB
PIECE = 128 * KIB
PAUSE_S = 5


def programs() -> bytes:
    with open(os.environ["PROGRAMS"], "rb") as file:
        return file.read()


def write_repeatedly(path: str, data: bytes, size: int, pause_s: float = 0) -> None:
    """Pause after each MiB."""
    buffer = mmap.mmap(-1, PIECE)
    descriptor = os.open(path, os.O_WRONLY | os.O_DIRECT)
    for offset, source in zip(range(0, size, PIECE), cycle(range(0, len(data) - PIECE + 1, PIECE))):
        buffer[:] = data[source:source + PIECE]
        os.pwritev(descriptor, [buffer], offset)
        if pause_s and offset % MIB == 0:
            time.sleep(pause_s)
    os.close(descriptor)


def blocks_a_mib(cache: Ramcache) -> float:
    return cache.stat("cached_blocks") * MIB / cache.stat("memory_bytes")


def on_programs(algorithm: str, stack: ExitStack, data: bytes) -> dict[str, float]:
    origin = counting_disk(stack, 4 * SIZE, delay_ms=1)
    write_repeatedly(origin.path, data, 3 * SIZE)
    cache = Ramcache(stack, origin, SIZE, compress=algorithm)
    sweep(cache.path, 3 * SIZE)
    outrun = blocks_a_mib(cache)
    # The reader is faster than the compressor, which needs the pauses.
    for _ in range(3):
        time.sleep(PAUSE_S)
        sweep(cache.path, 3 * SIZE)
    held = blocks_a_mib(cache)

    # The unflattering order: the set that fits comes to a cache that is mostly compressed.
    for _ in range(12):
        time.sleep(PAUSE_S)
        sweep(cache.path, SIZE * 3 // 4)
    return {"outrun": outrun, "held": held, "hit": hit_cost(cache, size=SIZE * 3 // 4)}


def on_noise(algorithm: str, stack: ExitStack, origin: Disk) -> dict[str, float]:
    cache = Ramcache(stack, origin, SIZE, compress=algorithm, policy="predictive",
                     keep_estimates=1)
    sweep(cache.path, 3 * SIZE, start=256 * MIB)
    cache.set("reset_stats", 1)
    outcome = run_job("read-once", cache, **WINDOW)
    check(cache.stat("read_misses") >= 0.99 * outcome.requests, "random reads did not miss")
    return {"random_held": blocks_a_mib(cache), "random_miss": instructions(outcome)}


def compression(stack: ExitStack) -> object:
    data = programs()
    check(len(data) >= 3 * SIZE, f"the host has only {len(data) // MIB} MiB of programs")
    noise = RamDisks(stack, 384 * MIB).take()
    write_repeatedly(noise.path, os.urandom(MIB), 384 * MIB)

    figures = {}
    for algorithm in ALGORITHMS:
        with ExitStack() as inner:
            figures[algorithm] = on_programs(algorithm, inner, data)
            figures[algorithm] |= on_noise(algorithm, inner, noise)
        print(f"    {algorithm}: {figures[algorithm]}", flush=True)
    return figures


def check_hits(cache: Ramcache, counter: str, blocks: int) -> None:
    check(cache.stat(counter) >= 0.95 * blocks,
          f"only {cache.stat(counter)} {counter} in {blocks} blocks")


def decompression(stack: ExitStack) -> object:
    """Native: random hits in a cache of programs that is mostly compressed, and in a plain one."""
    size, rounds, data = setting("SIZE_MIB") * MIB, setting("ROUNDS"), programs()
    load_generator()
    # Two caches cannot share an origin, and nothing is read back from this one.
    plain = Ramcache(stack, MappedDisk(stack, f"0 {size // SECTOR} zero"), size)
    write_repeatedly(plain.path, data, size)
    # This policy makes it known which blocks are compressed. It has no part in hits on those.
    packed = Ramcache(stack, empty_disk(), size, compress="lz4", policy="fifo")
    # The compressor shares the only CPU.
    write_repeatedly(packed.path, data, 2 * size, pause_s=0.005)

    def job(start: int, request: int = BLOCK) -> Load:
        return Load("read", "random", request, start, size, BYTES_A_TURN // request)

    times = take_turns("decompression", {"plain": (plain.path, job(0)),
                                         "compressed": (packed.path, job(size * 3 // 4))}, rounds)
    check_hits(plain, "read_hits", rounds * job(0).requests)
    check_hits(packed, "compressed_hits", rounds * job(0).requests)
    # Few requests, as blocks that are read again are kept plain.
    packed.set("reset_stats", 1)
    large = job(size * 3 // 4, PIECE)._replace(requests=64)
    times |= take_turns("decompression", {"compressed-128k": (packed.path, large)}, rounds)
    check_hits(packed, "compressed_hits", rounds * large.requests * PIECE // BLOCK)
    return times

# SPDX-License-Identifier: GPL-2.0
"""The workloads of the part "cases", by the names that guest/cases.py uses."""

from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

from excerpts import excerpt, recorded, save_excerpt
from workload import BLOCK, GIB, IDLE, KIB, MIB, READ, WRITE, Request, Stream, reads, save

Loads = Iterator[tuple[str, list[Stream]]]


def scattered(random: Random, count: int, size: int, span: int, start: int = GIB) -> list[Request]:
    return reads(random.sample(range(start, start + span, size), count), size)


def scans(random: Random) -> Loads:
    for name, span, size, piece, share in (("backup", 128 * MIB, 512 * KIB, 16 * KIB, 0.25),
                                           ("holes", 64 * MIB, MIB, BLOCK, 0.4)):
        yield f"{name}-prior", [Stream(scattered(random, int(span // piece * share), piece, span))]
        yield name, [Stream(reads(range(GIB, GIB + span, size), size))]
    in_order = range(GIB, GIB + 60 * MIB, 64 * KIB)
    late = sorted(in_order, key=lambda offset: offset + random.uniform(0, 3 * in_order.step))
    yield "scan-in-order", [Stream(reads(in_order, in_order.step), depth=16)]
    yield "scan-reordered", [Stream(reads(late, in_order.step), depth=16)]


def runs(random: Random) -> Loads:
    def of(size: int, length: Callable[[], int]) -> list[Stream]:
        requests: list[Request] = []
        starts = iter(random.sample(range(GIB, 64 * GIB, 8 * MIB), 4096))
        while len(requests) < min(4096, 128 * MIB // size):
            start = next(starts)
            requests += reads(range(start, start + length() * size, size), size)
        return [Stream(requests)]

    for length in 4, 8, 16, 64:
        yield f"runs-{length}", of(16 * KIB, lambda: length)
    yield "runs-mixed", of(16 * KIB, lambda: round(2 ** random.uniform(2, 6)))
    yield "runs-files", of(128 * KIB, lambda: 8)


def contention(random: Random) -> Loads:
    busy = Stream(scattered(random, 50_000, BLOCK, 512 * GIB, 256 * GIB), 32, background=True)
    yield "busy", [busy]
    yield "neighbour", [busy._replace(depth=1)]
    block = Request(GIB, BLOCK)
    for name, operation in ("read", READ), ("write", WRITE):
        yield f"idle-{name}", [Stream([block._replace(operation=operation)], delay_ms=400),
                               Stream([block], 1, IDLE, 200, background=True), busy]
    hot = scattered(random, 512, 16 * KIB, 4 * GIB)
    yield "hot-set", [Stream(hot)]
    yield "hot-reader", [Stream(random.sample(hot, len(hot) // 2))]
    yield "warm-set", [Stream(scattered(random, 1024, BLOCK, 4 * GIB))]


def plan_cases(folder: Path) -> object:
    for loads in scans, runs, contention:
        for name, streams in loads(Random(loads.__name__)):
            save(folder / name, *streams)
    return {name: save_excerpt(folder / name, excerpt(trace, count))
            for name, trace, count in (("lan", "arc_p3", 32_000),
                                       ("limited", "cloudphysics-reads", 12_000))
            if trace.removesuffix("-reads") in recorded()}

# SPDX-License-Identifier: GPL-2.0
"""The draws of the part "cliffs". Each depends only on the seed, its series and its number."""

import os
from collections.abc import Iterator
from hashlib import sha256
from itertools import count
from pathlib import Path
from random import Random
from typing import NamedTuple

from workload import (BLOCK, GIB, IDLE, KIB, MIB, READ, REAL_TIME, SECTOR, SYNC, WRITE, Request,
                      Stream, pieces, save)

# A workload ends at whichever of these comes first, and a prior content likewise.
MOST_REQUESTS = 2048
MOST_BYTES = 64 * MIB

ORIGINS = ("disk", "disk", "cloud", "lan", "ssd", "serial-1000", "limited-500")
SCHEDULERS = ("none", "none", "mq-deadline", "mq-deadline", "bfq", "kyber")
MODES = ("writethrough", "writeback", "writearound")
SIZES = (SECTOR, BLOCK, BLOCK, 8 * KIB, 16 * KIB, 64 * KIB, 128 * KIB, 512 * KIB, MIB)
PATTERNS = ("forward", "backward", "strided", "strided backward", "runs", "random", "skewed",
            "looping", "reordered")
PRIORITIES = {"": 0, "one idle": IDLE, "one real-time": REAL_TIME}


def label(size: int) -> str:
    return f"{size // MIB}M" if size >= MIB else f"{size // KIB}K" if size >= KIB else str(size)


class Shape(NamedTuple):
    pattern: str
    step: int  # of a stride, or the length of a run, in requests
    size: int
    mixed: bool
    shift: int
    write_share: float
    sync_every: int

    def places(self, random: Random, total: int) -> Iterator[int]:
        """In units of the size."""
        start = 0
        for number in range(total):
            if self.pattern == "runs" and number % self.step == 0:
                start = random.randrange(64 * total) - number
            yield {"forward": number, "reordered": number, "backward": total - number,
                   "strided": number * self.step, "strided backward": (total - number) * self.step,
                   "runs": start + number, "random": random.randrange(self.step * total),
                   "skewed": int(self.step * total * random.random() ** 4),
                   "looping": number % max(total // 3, 1)}[self.pattern]

    def requests(self, random: Random, start: int, total: int) -> Iterator[Request]:
        places = list(self.places(random, total))
        if self.pattern == "reordered":
            places.sort(key=lambda place: place + random.uniform(0, 4))
        for number, place in enumerate(places, 1):
            offset = start + self.shift + place * self.size
            operation = WRITE if random.random() < self.write_share else READ
            # Two unequal parts, so that a sequential stream stays one.
            unit = SECTOR if self.shift or self.size <= BLOCK else BLOCK
            first = random.randrange(0, self.size, unit) if self.mixed else 0
            if first:
                yield Request(offset, first, operation)
            yield Request(offset + first, self.size - first, operation)
            if self.sync_every and number % self.sync_every == 0:
                yield Request(0, 0, SYNC)

    def words(self) -> Iterator[str]:
        stepped = self.pattern.startswith(("strided", "runs", "random", "skewed"))
        yield f"{self.pattern}/{self.step}" if stepped else self.pattern
        yield f"{'up to ' * self.mixed}{label(self.size)}{' unaligned' * bool(self.shift)}"
        if self.write_share:
            yield f"{self.write_share:.0%} writes"
        if self.sync_every:
            yield f"sync/{self.sync_every}"


def draw_prior(random: Random, streams: list[Stream], cache: int,
               may_be_dirty: bool) -> tuple[str, list[Request]]:
    kind = random.choice(("empty", "other data", "scattered", "scattered", "alternate", "start"))
    if kind == "empty":
        return kind, []
    if kind == "other data":
        return kind, [Request(900 * GIB + offset, MIB) for offset in range(0, cache + MIB, MIB)]
    requests = [each for stream in streams for each in stream.requests]
    size = random.choice((BLOCK, 16 * KIB, 64 * KIB))
    share = random.choice((0.1, 0.25, 0.5, 0.9)) if kind == "scattered" else 0.5
    while share * len(touched := sorted(pieces(requests, size))) > 2 * MOST_REQUESTS:
        size *= 2
    chosen = {"scattered": random.sample(touched, int(share * len(touched))),
              "alternate": touched[::2], "start": touched[:len(touched) // 2]}[kind]
    dirty = may_be_dirty and random.random() < 0.5
    return (f"{kind} {share:.0%} in {label(size)}{' dirty' * dirty}",
            [Request(offset, size, WRITE if dirty else READ)
             for offset in chosen[:min(cache, MOST_BYTES) // size]])


def draw(random: Random, writes: bool, stem: Path) -> dict[str, object]:
    origin, scheduler, mode = (random.choice(each) for each in (ORIGINS, SCHEDULERS, MODES))
    cache = random.choice((4, 16, 64)) * MIB
    shape = Shape(random.choice(PATTERNS), random.choice((2, 3, 4, 8, 16, 64)),
                  random.choice(SIZES), random.random() < 0.25,
                  random.choice((0, 0, 0, SECTOR, 7 * SECTOR)),
                  random.choice((0.1, 0.5, 1)) if writes else 0,
                  random.choice((0, 0, 1, 8, 64)) if writes else 0)
    total = min(MOST_REQUESTS // (1 + shape.mixed), MOST_BYTES // shape.size)
    # Each stream has at least 16 requests, and four times its depth.
    number = random.choice([each for each in (1, 1, 1, 2, 4, 16) if 16 * each <= total])
    depth = random.choice([each for each in (1, 1, 4, 16, 32) if 4 * each * number <= total])
    shared = number > 1 and random.random() < 0.3
    priority = random.choice(("", *PRIORITIES)) if number > 1 else ""
    streams = [Stream(list(shape.requests(random, start, total // number)), depth)
               for start, _ in zip(count(GIB, 0 if shared else 48 * GIB), range(number))]
    streams[0] = streams[0]._replace(priority=PRIORITIES[priority])
    prior, prior_requests = draw_prior(random, streams, cache, writes and mode == "writeback")

    save(stem, *streams)
    if prior_requests:
        save(Path(f"{stem}-prior"), Stream(prior_requests, depth=8))
    words = [origin, scheduler, f"{label(cache)} {mode}", prior, *shape.words(),
             f"{number} x depth {depth}{' shared' * shared}", priority]
    what = ", ".join(filter(None, words))
    return {"what": what, "digest": sha256(what.encode() + stem.read_bytes()).hexdigest()[:12],
            "origin": origin, "scheduler": scheduler,
            "mode": mode, "cache": cache, "prior": bool(prior_requests),
            "idle_streams": int(priority == "one idle"),
            "requests": sum(len(stream.requests) for stream in streams)}


def plan_cliffs(folder: Path) -> object:
    numbers = os.environ["DRAW"].split() or range(1, int(os.environ["DRAWS"]) + 1)
    return {series: {number: draw(Random(f"{os.environ['SEED']} {series} {number}"),
                                  series == "writes", folder / f"{series}-{number}")
                     for number in numbers}
            for series in ("writes" if word == "1" else "reads"
                           for word in os.environ["WRITES"].split())}

# SPDX-License-Identifier: GPL-2.0
"""The starts of the recorded traces, as workloads."""

import lzma
import os
import sys
from itertools import islice
from pathlib import Path

from workload import BLOCK, GIB, READ, WRITE, Request, Stream, pieces, save

READERS = (1, 16)
READER_DISTANCE = 64 * GIB


def recorded() -> dict[str, Path]:
    folder = Path(os.environ["TRACES"])
    return {path.name.removesuffix(".io.xz"): path
            for path in (*folder.glob("*.io.xz"), *folder.glob("long/*.io.xz"))}


def excerpt(name: str, count: int) -> list[Request]:
    """NAME-reads is that trace without its writes."""
    trace = name.removesuffix("-reads")
    if trace not in recorded():
        sys.exit(f"error: no trace is named {name}; there are: {' '.join(sorted(recorded()))}")
    with lzma.open(recorded()[trace], "rt") as file:
        requests = list(islice((
            Request(int(offset), int(size), READ if kind == "R" else WRITE)
            for kind, offset, size in map(str.split, file) if kind == "R" or name == trace), count))
    if max(each.offset + each.size for each in requests) > READER_DISTANCE:
        sys.exit(f"error: {name} spans more than 64 GiB, so its readers would overlap")
    return requests


def save_excerpt(stem: Path, requests: list[Request]) -> dict[str, int]:
    """As STEM-READERS. The cache is the same for any number of them."""
    for readers in READERS:
        ends = [len(requests) * number // readers for number in range(readers + 1)]
        save(Path(f"{stem}-{readers}"), *(
            Stream([each._replace(offset=each.offset + number * READER_DISTANCE)
                    for each in requests[ends[number]:ends[number + 1]]])
            for number in range(readers)))
    return {"requests": len(requests), "bytes": sum(each.size for each in requests),
            "written": sum(each.size for each in requests if each.operation == WRITE),
            "cache": len(pieces(requests)) // 10 * BLOCK}


def plan_origins(folder: Path) -> object:
    return {name: save_excerpt(folder / name, excerpt(name, int(os.environ["EXCERPT"])))
            for name in os.environ["REPLAYS"].split() or sorted(recorded())}

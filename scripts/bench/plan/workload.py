# SPDX-License-Identifier: GPL-2.0
"""Workloads, and the file that origin/workload_file.h describes."""

import struct
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

KIB = 1 << 10
MIB = 1 << 20
GIB = 1 << 30
SECTOR = 512
BLOCK = 4 * KIB

READ, WRITE, SYNC = range(3)
REAL_TIME, IDLE = 1 << 13, 3 << 13


class Request(NamedTuple):
    offset: int
    size: int
    operation: int = READ


class Stream(NamedTuple):
    requests: list[Request]
    depth: int = 1
    priority: int = 0
    delay_ms: int = 0
    background: bool = False


def reads(offsets: Iterable[int], size: int) -> list[Request]:
    return [Request(offset, size) for offset in offsets]


def pieces(requests: Iterable[Request], size: int = BLOCK) -> set[int]:
    """The offsets of the aligned pieces that they touch."""
    return {offset for each in requests if each.size
            for offset in range(each.offset // size * size, each.offset + each.size, size)}


def save(path: Path, *streams: Stream) -> None:
    with path.open("wb") as file:
        for stream in streams:
            file.write(struct.pack("6I", len(stream.requests), stream.depth, stream.priority,
                                   stream.delay_ms, stream.background,
                                   max(each.size for each in stream.requests)))
            file.writelines(struct.pack("QII", *each) for each in stream.requests)

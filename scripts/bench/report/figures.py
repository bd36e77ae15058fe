# SPDX-License-Identifier: GPL-2.0
"""What the VMs measured, as a dictionary with an entry for each part."""

import json
from pathlib import Path
from statistics import median
from typing import Any

Figures = dict[str, Any]

SUBJECT = "ramcache"
VERSIONS = ("older", SUBJECT)
DEVICE_LABELS = {
    "zero": "dm-zero",
    "origin": "bare origin",
    "linear": "dm-linear",
    "older": "dm-ramcache, older",
    "ramcache": "dm-ramcache",
    "dm-cache": "dm-cache",
    "dm-writecache": "dm-writecache",
    "bcache": "bcache",
    "rapiddisk": "RapidDisk-Cache",
    "writeboost": "dm-writeboost",
    "pagecache": "page cache",
}
# Where hits are compared, the origin is a RAM disk, not a slow one.
HIT_LABELS = DEVICE_LABELS | {"origin": "bare origin (RAM disk)"}
JOB_LABELS = {
    "read-4k": "4K read",
    "read-128k": "128K read",
    "write-4k": "4K write",
    "read-4k-uring": "4K read, io_uring",
}
NATIVE_JOB_LABELS = {
    "read-4k": "4K read hit",
    "read-128k": "128K read hit",
    "write-4k": "4K write",
    "miss-4k": "4K miss",
}
# The devices that cache nothing.
YARDSTICKS = ("zero", "origin", "linear", "copy")


def load(paths: list[Path]) -> Figures:
    """One run, from the files of its boots."""
    figures: Figures = {"skipped": {}}
    for path in paths:
        for part, value in json.loads(path.read_text()).items():
            if isinstance(value, dict) and "skipped" in value:
                figures["skipped"][part] = value["skipped"]
            else:
                figures[part] = value
    return figures


def in_order(by_device: Figures) -> Figures:
    return {name: by_device[name] for name in DEVICE_LABELS if name in by_device}


def times_zero(figures: Figures, job: str) -> dict[str, float]:
    """Each device's instructions for the job, as a multiple of dm-zero's."""
    costs = in_order(figures.get("requests", {}))
    return {name: row[job] / costs["zero"][job] for name, row in costs.items() if job in row}


def best_peer(by_device: dict[str, float]) -> str | None:
    """The other cache with the lowest figure."""
    peers = [name for name in by_device if name not in (*VERSIONS, *YARDSTICKS)]
    return min(peers, key=lambda name: by_device[name]) if peers else None


def gain_shares(gains: Figures) -> list[float]:
    return [own / floor for own, floor in zip(gains[SUBJECT], gains["zero"])]


def spread(rounds: list[float]) -> str:
    return f"{median(rounds):.2f} ({min(rounds):.2f}-{max(rounds):.2f})"

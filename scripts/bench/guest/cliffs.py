# SPDX-License-Identifier: GPL-2.0
"""The part that runs drawn workloads through the cache and through dm-linear."""

import json
import os
from contextlib import ExitStack
from typing import Any

from devices import Ramcache
from modelled import VERSIONS, Workload, model_disk, plan, preload, subject, together
from system import check, get


def outcome(workload: str, draw: dict[str, Any], name: str) -> dict[str, float]:
    with ExitStack() as stack:
        origin = model_disk(stack, draw["origin"], draw["scheduler"])
        device = subject(stack, name, origin, draw["cache"], mode=draw["mode"])
        if isinstance(device, Ramcache) and draw["prior"]:
            preload(f"{workload}-prior", device)
            check(device.stat("cached_blocks") > 0, f"{name} kept nothing before {workload}")
        before = origin.traffic()
        streams = Workload(workload, device).finish()
        traffic = origin.traffic().since(before)
    check(together(streams).requests == draw["requests"], f"{name} did not get all of {workload}")
    # An idle stream has asked to wait.
    sent = together(streams[draw["idle_streams"]:])
    return {"ms": sent.milliseconds, "slowest_ms": sent.slowest_ms,
            "origin_requests": traffic.reads + traffic.writes,
            "origin_bytes": traffic.read_bytes + traffic.write_bytes}


def earlier(series: str) -> dict[str, Any]:
    """The draws of BASE, if it has this seed."""
    figures = json.loads(get(os.environ["BASE"]))["figures"] if os.environ["BASE"] else {}
    part = figures.get("cliffs", {})
    return dict(part["series"].get(series, {})) if part.get("seed") == os.environ["SEED"] else {}


def run_series(series: str, draws: dict[str, Any]) -> object:
    known = earlier(series)
    rows: dict[str, Any] = {
        number: {"what": draw["what"], "digest": draw["digest"]} |
        (known[number] if known.get(number, {}).get("digest") == draw["digest"] else {})
        for number, draw in draws.items()}
    # One version after the other, as each change reloads the module.
    for name in "linear", *VERSIONS:
        for number, row in rows.items():
            if name in row and name not in os.environ["DEVICES"].split():
                continue
            row[name] = own = outcome(f"cliffs/{series}-{number}", draws[number], name)
            if name != "linear" or os.environ["DRAW"]:
                print(f"    {series} {number}, {name}: {own['ms'] / row['linear']['ms']:.2f}x, "
                      f"{own['ms']:,.1f} ms, slowest {own['slowest_ms']:,.1f} ms, "
                      f"{own['origin_requests']:,} origin requests of "
                      f"{own['origin_bytes'] / 2**20:,.1f} MiB; {row['what']}", flush=True)
    return rows


def cliffs(stack: ExitStack) -> object:
    return {"seed": os.environ["SEED"],
            "series": {series: run_series(series, draws)
                       for series, draws in plan("cliffs").items()}}

# SPDX-License-Identifier: GPL-2.0
"""The part with the cases in which a cache can easily be worse than none.

Each case runs on one device, and returns figures by the keys that report/origin_tables.py has.
"""

import os
import subprocess
import time
from collections.abc import Callable
from contextlib import ExitStack, closing

from devices import Device, Ramcache
from disks import Disk, MappedDisk, serial_numbers
from modelled import VERSIONS, Workload, local_copy, model_disk, plan, preload, send, subject
from system import BLOCK, MIB, check, get, new_cgroup, run

Row = dict[str, float]

CUTOFF = "8M"
# Under emulation, ramcachectl has begun to read by then.
START_S = 0.2


def partly_cached(name: str, case: str, kind: str, cached: int, key: str,
                  **settings: object) -> Row:
    with ExitStack() as stack:
        origin = model_disk(stack, kind)
        device = subject(stack, name, origin, 256 * MIB, **settings)
        preload(f"cases/{case}-prior", device)
        if isinstance(device, Ramcache):
            check(device.stat("cached_blocks") == cached // BLOCK,
                  f"{device.stat('cached_blocks')} blocks were cached, not {cached // BLOCK}")
        before = origin.traffic()
        sent = send(f"cases/{case}", device)
        requests = origin.traffic().since(before).reads
    return {key: sent.milliseconds, f"{key}-requests": requests}


def backup(name: str) -> Row:
    return (partly_cached(name, "backup", "serial-500", 32 * MIB, "backup") |
            partly_cached(name, "backup", "serial-500", 32 * MIB, "backup-cutoff",
                          sequential_cutoff=CUTOFF))


def holes(name: str) -> Row:
    return partly_cached(name, "holes", "serial-1000", int(0.4 * 64 * MIB), "holes")


def runs(name: str) -> Row:
    row: Row = {}
    for lengths in "4", "8", "16", "64", "mixed", "files":
        with ExitStack() as stack:
            origin = model_disk(stack, "lan")
            sent = send(f"cases/runs-{lengths}", subject(stack, name, origin, 32 * MIB))
            row |= {f"runs-{lengths}": sent.milliseconds,
                    f"runs-{lengths}-bytes": 100 * origin.traffic().read_bytes / sent.size}
    return row


def lan(name: str) -> Row:
    with ExitStack() as stack:
        device = subject(stack, name, model_disk(stack, "lan"), plan("cases")["lan"]["cache"])
        sent = send("cases/lan-16", device)
    return {"lan": sent.milliseconds}


def limited(name: str) -> Row:
    def milliseconds(**settings: object) -> float:
        with ExitStack() as stack:
            origin = model_disk(stack, "ideal")
            device = subject(stack, name, origin, plan("cases")["limited"]["cache"], **settings)
            device.cgroup = new_cgroup(f"bench{next(serial_numbers)}", "io.max",
                                       f"{get(f'{origin.sysfs}/dev')} riops=500")
            sent = send("cases/limited-1", device)
        check(name != "linear" or sent.milliseconds > 1.9 * sent.requests, "io.max did not hold")
        return sent.milliseconds

    return {"limited": milliseconds()} | (
        {} if name == "linear" else {"limited-plain": milliseconds(prefetch=0)})


def idle(name: str) -> Row:
    row = {}
    for operation in "read", "write":
        with ExitStack() as stack:
            device = subject(stack, name, model_disk(stack, "serial-1000", "mq-deadline"), 64 * MIB)
            urgent, patient, _ = Workload(f"cases/idle-{operation}", device).finish()
        check(patient.slowest_ms > 200, "the idle read had ended before the other request came")
        row[f"idle-{operation}"] = urgent.slowest_ms
    return row


def ramcachectl(cache: Ramcache) -> str:
    return local_copy(f"{cache.folder}/ramcachectl")


def save_and_drop(cache: Ramcache, workload: str) -> None:
    preload(workload, cache)
    run(ramcachectl(cache), "save", cache.name, f"/tmp/{cache.name}.list")
    cache.set("drop", 1)
    check(not cache.stat("cached_blocks"), "the cache was not emptied")


def start_warming(stack: ExitStack, cache: Ramcache) -> subprocess.Popen[bytes]:
    """It is waited for, and checked, when the stack closes. A suspend may end it."""
    process = subprocess.Popen(
        [ramcachectl(cache), "warm", cache.name, "--from", f"/tmp/{cache.name}.list"],
        stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

    def finish() -> None:
        complaint = process.communicate()[1].decode()
        check(not process.returncode or "is suspended" in complaint, complaint)

    stack.callback(finish)
    return process


def while_warming(name: str, measure: Callable[[Device], float]) -> float:
    """On a disk that another reader keeps busy."""
    with ExitStack() as stack:
        origin = model_disk(stack, "serial-1000", "mq-deadline")
        device, warming = subject(stack, name, origin, 64 * MIB), None
        if isinstance(device, Ramcache):
            save_and_drop(device, "cases/hot-set")
        warmers = stack.enter_context(ExitStack())
        busy = stack.enter_context(closing(Workload("cases/busy", Device(origin))))
        if isinstance(device, Ramcache):
            warming = start_warming(warmers, device)
        time.sleep(START_S)
        check(not warming or warming.poll() is None, "the warming had ended already")
        figure = measure(device)
        busy.finish()
    return figure


def suspend_ms(device: Device) -> float:
    disk = get(f"/sys/block/{os.path.basename(device.path)}/dm/name")
    start = time.monotonic()
    run("dmsetup", "--noudevsync", "suspend", disk)
    elapsed = time.monotonic() - start
    run("dmsetup", "--noudevsync", "resume", disk)
    return 1000 * elapsed


def warm(name: str) -> Row:
    return {"warm-read": while_warming(name, lambda device:
                                       send("cases/hot-reader", device).slowest_ms),
            "warm-suspend": while_warming(name, suspend_ms)}


def volume(stack: ExitStack, disk: Disk, number: int) -> Disk:
    sectors = disk.sectors // 16
    return MappedDisk(stack, f"0 {sectors} linear {disk.path} {number * sectors}")


def beside_warming(name: str, kind: str, key: str) -> Row:
    with ExitStack() as stack:
        origin = model_disk(stack, kind)
        devices = [subject(stack, name, volume(stack, origin, number), 16 * MIB)
                   for number in range(4)]
        caches = [device for device in devices if isinstance(device, Ramcache)]
        for cache in caches:
            save_and_drop(cache, "cases/warm-set")
        start = time.monotonic()
        with ExitStack() as warmers:
            warming = [start_warming(warmers, cache) for cache in caches]
            time.sleep(START_S)
            with closing(Workload("cases/neighbour", Device(origin))) as reader:
                # Until the first of them ends.
                time.sleep(0 if warming else 2)
                while warming and all(process.poll() is None for process in warming):
                    time.sleep(0.05)
                sent, = reader.finish()
        elapsed = time.monotonic() - start
        check(sent.milliseconds > 1000, "the warming was too short to measure beside it")
        check(all(cache.stat("cached_blocks") >= 1024 for cache in caches), "a cache stayed cold")
    return {key: 1000 * sent.requests / sent.milliseconds} | (
        {f"{key}-warming": 1000 * elapsed} if caches else {})


def neighbour(name: str) -> Row:
    return (beside_warming(name, "serial-1000", "neighbour") |
            beside_warming(name, "limited-1000", "neighbour-queued"))


def cutoff(name: str) -> Row:
    row = {}
    for order in ("in-order", "reordered") if name != "linear" else ():
        with ExitStack() as stack:
            cache = subject(stack, name, model_disk(stack, "lan"), 128 * MIB,
                            sequential_cutoff=CUTOFF)
            assert isinstance(cache, Ramcache)
            send(f"cases/scan-{order}", cache)
            row[f"scan-{order}"] = cache.stat("cached_blocks") * BLOCK / MIB
    return row


CASES = {case.__name__: case
         for case in (backup, holes, runs, lan, limited, idle, warm, neighbour, cutoff)}


def cases(stack: ExitStack) -> object:
    figures: dict[str, Row] = {}
    for name in "linear", *VERSIONS:
        for case in os.environ["CASES"].split():
            if case in ("lan", "limited") and case not in plan("cases"):
                print(f"    {case}: skipped, as its trace is not in TRACES", flush=True)
                continue
            row = CASES[case](name)
            figures.setdefault(name, {}).update(row)
            for key, value in row.items():
                print(f"    {key}, {name}: {value:,.1f}", flush=True)
    return figures

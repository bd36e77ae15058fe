# SPDX-License-Identifier: GPL-2.0
"""The modelled origins of origin/model-disk.c, and the workloads that plan/ has made for them."""

import json
import os
import shutil
import subprocess
import time
from contextlib import ExitStack
from functools import cache
from typing import Any, NamedTuple

from devices import Device, Ramcache, linear
from disks import Disk, serial_numbers
from system import check, get, load, put

PARAMETERS = "/sys/module/model_disk/parameters"
# Long enough for a limit on requests to forget, and for background reads to end.
SETTLING_S = 1
# dm-ramcache, and another version of it.
VERSIONS = [name for name in ("older", "ramcache") if name in os.environ["DEVICES"].split()]


def model_disk(stack: ExitStack, kind: str, scheduler: str = "none") -> Disk:
    """Besides the model's kinds there are serial-IOPS and limited-IOPS, which has a deep queue."""
    load(f"{os.environ['ORIGIN_DIR']}/model-disk.ko")
    name = f"model{next(serial_numbers)}"
    family, _, iops = kind.partition("-")
    put(f"{PARAMETERS}/add", f"{name} ideal 0 {10**6 // int(iops)}" if family == "serial" else
        f"{name} ideal {iops} 0" if family == "limited" else f"{name} {kind} 0 0")
    stack.callback(put, f"{PARAMETERS}/remove", name)
    disk = Disk(name)
    if scheduler in ("bfq", "kyber"):
        load({"kyber": "kyber-iosched"}.get(scheduler, scheduler))
    put(f"{disk.sysfs}/queue/scheduler", scheduler)
    if scheduler != "none":
        # The default is twice the disk's depth, which may be 1.
        put(f"{disk.sysfs}/queue/nr_requests", 256)
    return disk


def subject(stack: ExitStack, name: str, origin: Disk, size: int, **settings: object) -> Device:
    if name == "linear":
        return linear(stack, origin)
    return Ramcache(stack, origin, size, older=name == "older", **settings)


def plan(part: str) -> Any:
    return json.loads(get(f"{os.environ['PLANS']}/{part}/plan.json"))


@cache
def local_copy(path: str) -> str:
    """A page fault that waits for the host would make the instruction clock leap."""
    return str(shutil.copy(path, f"/tmp/program{next(serial_numbers)}"))


class Sent(NamedTuple):
    requests: int
    size: int
    milliseconds: float
    slowest_ms: float


def together(streams: list[Sent]) -> Sent:
    requests, sizes, times, slowest = zip(*streams)
    return Sent(sum(requests), sum(sizes), max(times), max(slowest))


class Workload:
    """PART/NAME of the plans, which is running once this is made."""

    def __init__(self, name: str, device: Device) -> None:
        self.name = name
        self.process = subprocess.Popen(
            [local_copy(f"{os.environ['ORIGIN_DIR']}/run-workload"), device.path,
             f"{os.environ['PLANS']}/{name}", "direct" if device.direct else "buffered",
             *([f"{device.cgroup}/cgroup.procs"] if device.cgroup else [])],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        assert self.process.stdout
        check(self.process.stdout.readline() == b"started\n", f"{name} did not start")

    def finish(self) -> list[Sent]:
        """For each stream. This ends a workload that is all in the background."""
        lines = self.process.communicate()[0].splitlines()
        check(not self.process.returncode, f"{self.name} failed")
        return [Sent(int(requests), int(size), int(end) / 1e6, int(slowest) / 1e6)
                for requests, size, end, slowest in map(bytes.split, lines)]

    def close(self) -> None:
        if self.process.returncode is None:
            self.process.communicate()


def send(name: str, device: Device) -> Sent:
    return together(Workload(name, device).finish())


def preload(name: str, device: Device) -> None:
    """Have a cache hold what the workload asks for, and nothing beside it."""
    if isinstance(device, Ramcache):
        usual = get(f"{device.sysfs}/readahead_kb")
        device.set("readahead_kb", 0)
        send(name, device)
        device.set("readahead_kb", usual)
    time.sleep(SETTLING_S)

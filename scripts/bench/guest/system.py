# SPDX-License-Identifier: GPL-2.0
"""Commands, modules and plain I/O in the VM."""

import mmap
import os
import subprocess
from functools import cache

KIB = 1 << 10
MIB = 1 << 20
SECTOR = 512
BLOCK = 4 * KIB


class CheckFailed(Exception):
    """A figure would not mean what its name says."""


def check(condition: bool, complaint: str) -> None:
    if not condition:
        raise CheckFailed(complaint)


def run(*command: str, stdin: str | None = None) -> str:
    return subprocess.run(command, check=True, input=stdin, stdout=subprocess.PIPE,
                          text=True).stdout


def get(path: str) -> str:
    with open(path) as file:
        return file.read().strip()


def put(path: str, value: object) -> None:
    with open(path, "w") as file:
        file.write(f"{value}\n")


@cache
def load(module: str, *parameters: str) -> None:
    """Load a stock module by its name, or any other by its path."""
    run("insmod" if "/" in module else "modprobe", module, *parameters)


@cache
def mount(filesystem: str, folder: str) -> str:
    run("busybox", "mount", "-t", filesystem, filesystem, folder)
    return folder


def new_cgroup(name: str, limit: str, value: object) -> str:
    """The folder of a cgroup with that one limit, such as memory.max."""
    root = mount("cgroup2", "/sys/fs/cgroup")
    put(f"{root}/cgroup.subtree_control", f"+{limit.partition('.')[0]}")
    os.mkdir(f"{root}/{name}")
    put(f"{root}/{name}/{limit}", value)
    return f"{root}/{name}"


def sweep(path: str, size: int, start: int = 0, write: bool = False, direct: bool = True) -> None:
    """Read or write a range in order. Starting fio to do so would take far longer."""
    buffer = mmap.mmap(-1, 128 * KIB)
    transfer = os.pwritev if write else os.preadv
    descriptor = os.open(path, os.O_RDWR | (os.O_DIRECT if direct else 0))
    for offset in range(start, start + size, len(buffer)):
        transfer(descriptor, [buffer], offset)
    os.close(descriptor)

"""The parts that run at the host CPU's own speed, in User-Mode Linux.

The host's speed drifts, so the devices take short turns, and the report gets the
ratios of each round.
"""

import os
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from statistics import median

from devices import Cache, Ramcache, linear
from disks import Disk, MappedDisk, RamDisks
from generator import MEMORY, Load, huge_page_share, load_generator, replay, sweep
from lineup import CACHES, WANTED_JOBS
from modelled import model_disk, plan, subject
from peers import Bcache, DmCache
from system import BLOCK, KIB, MIB, SECTOR, CheckFailed, check, load

TIB = 1 << 40
BYTES_A_TURN = 64 * MIB
DISCARD_SIZE = 2048 * MIB

Times = dict[str, list[float]]


def setting(name: str) -> int:
    return int(os.environ[name])


def jobs(size: int) -> dict[str, Load]:
    def random(operation: str, request: int, span: int, start: int = 0) -> Load:
        return Load(operation, "random", request, start, span, BYTES_A_TURN // request)

    return {"read-4k": random("read", BLOCK, size),
            "read-128k": random("read", 128 * KIB, size),
            # This stays below the share of dirty data at which caches start to write.
            "write-4k": random("write", BLOCK, size // 4),
            "miss-4k": random("read", BLOCK, TIB, start=TIB)}


def empty_disk() -> Disk:
    load(f"{os.environ['LOAD_DIR']}/empty-disk.ko")
    return Disk("empty")


def warm_cache(stack: ExitStack, name: str, ram: RamDisks, size: int) -> Cache:
    cache = CACHES[name](stack, empty_disk(), ram)
    if isinstance(cache, DmCache):
        # It would clean its blocks in the other devices' turns.
        cache.disk.message("migration_threshold 0")
    # bcache bypasses a store that is mostly dirty.
    if not isinstance(cache, Bcache):
        sweep(cache.path, size, operation="write")
    # Policies count a block's first few hits.
    clean_passes = 0
    for _ in range(20):
        before = cache.origin.traffic()
        sweep(cache.path, size)
        clean_passes = 0 if cache.origin.traffic().since(before).reads else clean_passes + 1
        if clean_passes == 3:
            return cache
        time.sleep(0.05)
    raise CheckFailed(f"{name} does not keep a set that fits in it")


def fill(cache: Cache, size: int, capacity: int) -> None:
    """Fill what the first size bytes have left, so that each miss must evict."""
    if isinstance(cache, Ramcache):
        cache.set("flush", 1)
    sweep(cache.path, capacity - size + capacity // 8, start=size)
    if isinstance(cache, Ramcache):
        check(cache.stat("cached_blocks") >= 0.99 * capacity / BLOCK, "the cache is not full")


def make_dirty(cache: Cache, job: Load) -> bool:
    """Return whether dm-ramcache's limit by time had to be lifted to keep it all."""
    if isinstance(cache, Ramcache):
        cache.set("mode", "writeback")
        cache.set("dirty_expire_ms", 86_400_000)
    sweep(cache.path, job.span, operation="write")
    if not isinstance(cache, Ramcache) or cache.stat("dirty_blocks") >= 0.99 * job.span / BLOCK:
        return False
    cache.set("dirty_limit_ms", 0)
    sweep(cache.path, job.span, operation="write")
    return True


@contextmanager
def as_named(cache: Cache, name: str, job: Load, turns: int) -> Iterator[None]:
    """Check that the turns within do what the job's name says."""
    requests, what = turns * job.requests, f"in {name} on {type(cache).__name__}"
    with ExitStack() as stack:
        # bcache's own counters lag by many seconds.
        if name.startswith("read") and not isinstance(cache, Bcache):
            stack.enter_context(cache.hitting()).append(requests)
        before = cache.origin.traffic()
        yield
        traffic = cache.origin.traffic().since(before)
    if name.startswith("read"):
        check(not traffic.reads, f"{traffic.reads} reads reached the origin {what}")
    elif name.startswith("write"):
        check(traffic.write_bytes <= 0.01 * requests * job.size,
              f"{traffic.write_bytes} of {requests * job.size} bytes reached the origin {what}")
    else:
        check(traffic.reads >= 0.99 * requests, f"{traffic.reads} of {requests} missed {what}")


def take_turns(label: str, turns: dict[str, tuple[str, Load]], rounds: int) -> Times:
    times: Times = {name: [] for name in turns}
    for number in range(rounds):
        for name in reversed(turns) if number % 2 else turns:
            path, job = turns[name]
            times[name].append(job.run(path, f"{label} on {name}"))
    return times


def save_symbols() -> None:
    """For a profile."""
    shutil.copyfile("/proc/kallsyms", f"{os.environ['RESULTS']}/kallsyms")


def requests(stack: ExitStack) -> object:
    """For each job, the times of the one device and of its yardsticks, round by round."""
    size, capacity = setting("SIZE_MIB") * MIB, setting("CAPACITY_MIB") * MIB
    name, rounds, loads = os.environ["DEVICES"], setting("ROUNDS"), jobs(size)
    ram = RamDisks(stack, capacity)
    ram_disk = linear(stack, ram.take()) if setting("PAIRED") or name == "linear" else None
    if ram_disk:
        sweep(ram_disk.path, size, operation="write")
    cache = warm_cache(stack, name, ram, size) if name in CACHES else None

    figures: dict[str, dict[str, object]] = {job: {} for job in loads if job in WANTED_JOBS}
    for job_name, row in figures.items():
        job = loads[job_name]
        # The yardsticks have nothing to miss, and the page frames are not ours to write.
        plain = loads["read-4k"] if job_name == "miss-4k" else job
        turns = {"copy": (MEMORY, plain._replace(operation="read"))}
        if ram_disk:
            turns["linear"] = ram_disk.path, plain
        with ExitStack() as checks:
            if cache:
                turns[name] = cache.path, job
                if job_name == "write-4k":
                    row["limit_lifted"] = make_dirty(cache, job)
                elif job_name == "miss-4k":
                    fill(cache, size, capacity)
                checks.enter_context(as_named(cache, job_name, job, rounds))
            row["times"] = times = take_turns(job_name, turns, rounds)
        print(f"    {job_name}:", ", ".join(f"{device} {median(each):,.0f} ns"
                                            for device, each in times.items()), flush=True)
    save_symbols()
    print(f"    {huge_page_share():.0%} of the memory was in huge pages", flush=True)
    return figures | {"huge_page_share": huge_page_share()}


def discard(stack: ExitStack) -> object:
    size = setting("SIZE_MIB") * MIB
    cache = Ramcache(stack, empty_disk(), size)
    fill(cache, 0, size)
    cached, before = cache.stat("cached_blocks"), cache.origin.discarded()
    job = Load("discard", "sequential", DISCARD_SIZE, TIB, TIB, TIB // DISCARD_SIZE)
    copy = jobs(size)["read-4k"]
    # Few rounds, since one that goes wrong takes a minute.
    rounds = min(setting("ROUNDS"), 3)
    times = take_turns("discard", {"copy": (MEMORY, copy), "ramcache": (cache.path, job)}, rounds)
    check(cache.origin.discarded() - before == rounds * TIB, "the origin did not get the discards")
    check(cache.stat("cached_blocks") == cached, "the discard changed what is cached")
    save_symbols()
    return {"discard_ns": [each * job.requests for each in times["ramcache"]],
            "copy_ns": [each * cached for each in times["copy"]]}


def zero_disk(stack: ExitStack) -> Disk:
    return MappedDisk(stack, f"0 {8 * TIB // SECTOR} zero")


def misses(stack: ExitStack) -> object:
    """Random reads of so large a dm-zero that they cannot hit."""
    size, name = setting("SIZE_MIB") * MIB, os.environ["DEVICES"]
    load_generator()
    plain = linear(stack, zero_disk(stack))
    figures = {}
    for job_name, request in ("read-4k", BLOCK), ("read-128k", 128 * KIB):
        job = Load("read", "random", request, 0, 8 * TIB, BYTES_A_TURN // request)
        with ExitStack() as inner:
            cache = Ramcache(inner, zero_disk(inner), size, older=name == "older")
            job._replace(requests=5 * size // request).run(cache.path)
            check(cache.stat("cached_blocks") >= 0.99 * size / BLOCK, "the cache is not full")
            figures[job_name] = take_turns(
                job_name, {"linear": (plain.path, job), name: (cache.path, job)}, setting("ROUNDS"))
            hits, missed = cache.hits_and_misses()
            check(hits < 0.01 * missed, f"{hits} blocks hit and {missed} did not")
    save_symbols()
    return figures


def ssd(stack: ExitStack) -> object:
    """Milliseconds for 16 readers of each trace, with a new cache in each round."""
    def milliseconds(name: str, trace: str, facts: dict[str, int]) -> float:
        for _ in range(5):
            with ExitStack() as inner:
                device = subject(inner, name, origin, facts["cache"])
                elapsed, cpu_time, requests = replay(
                    device.path, f"{os.environ['PLANS']}/ssd/{trace}-16", f"{trace} on {name}")
            check(requests == facts["requests"], f"{name} did not get all of {trace}")
            # The origin keeps the host's time, and the CPU never sleeps.
            if cpu_time >= 0.95 * elapsed:
                return elapsed / 1e6
        raise CheckFailed("the host is too busy to leave the guest a CPU")

    load_generator()
    origin, names = model_disk(stack, "ssd"), ["linear", os.environ["DEVICES"]]
    figures: dict[str, object] = {}
    for trace, facts in plan("ssd").items():
        times: Times = {name: [] for name in names}
        for number in range(setting("ROUNDS")):
            for name in reversed(names) if number % 2 else names:
                times[name].append(milliseconds(name, trace, facts))
        figures[trace] = {"requests": facts["requests"], "times": times}
        print(f"    {trace}:", ", ".join(f"{name} {median(each):,.0f} ms"
                                         for name, each in times.items()), flush=True)
    save_symbols()
    return figures or {"skipped": "there is no trace in TRACES"}

# SPDX-License-Identifier: GPL-2.0
"""Running the files in jobs/."""

import json
import os
from typing import NamedTuple

from devices import Device
from disks import serial_numbers
from system import check, get, put, run

JOBS = os.path.join(os.path.dirname(os.path.abspath(__file__)), "..", "jobs")


class Outcome(NamedTuple):
    requests: int
    size: int
    milliseconds: int

    @property
    def nanoseconds_each(self) -> float:
        """In the counting VM, these are instructions."""
        return self.milliseconds * 1e6 / self.requests


def section(job: str, device: Device, **overrides: object) -> str:
    """The job's text, aimed at the device. In fio the last value of an option holds."""
    text = get(f"{JOBS}/{job}.fio").replace("include common.inc", get(f"{JOBS}/common.inc"))
    options = device.fio_options | overrides
    return "\n".join([text.replace("${DEV}", device.path),
                      *(f"{key}={value}" for key, value in options.items())])


def run_sections(sections: list[str]) -> list[Outcome]:
    """One fio for them all, as it is slow to start. Each group has one outcome."""
    stem = f"/tmp/fio{next(serial_numbers)}"
    put(f"{stem}.fio", "\n".join(sections))
    run("fio", "--eta=never", "--output-format=json", f"--output={stem}.json", f"{stem}.fio")
    # Notices may come before the JSON.
    output = get(f"{stem}.json")
    outcomes = []
    for job in json.loads(output[output.index("{"):])["jobs"]:
        reads, writes = job["read"], job["write"]
        outcome = Outcome(reads["total_ios"] + writes["total_ios"],
                          reads["io_bytes"] + writes["io_bytes"],
                          max(reads["runtime"], writes["runtime"]))
        check(not job["error"] and outcome.requests > 0, f"fio failed in {job['jobname']}")
        outcomes.append(outcome)
    return outcomes


def run_job(job: str, device: Device, **overrides: object) -> Outcome:
    return run_sections([section(job, device, **overrides)])[0]

# SPDX-License-Identifier: GPL-2.0
"""The README's headline figures.

They are taken from the manual's tables, so the two agree, and a run that leaves
out a device keeps that device's figures.
"""

import re

from documented import Tables
from figures import SUBJECT
from replays import by_origin, means, replays

BETWEEN_MARKS = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.S)
ORIGINS = {"disk": "Hard disk", "cloud": "Cloud volume", "lan": "iSCSI on 1 Gbit/s",
           "ssd": "NVMe SSD"}

HEADLINE = """\
Time to replay recorded disk traces, relative to no cache, with **1 reader / 16 readers**; lower is
better. These figures are **emulated**, on models of the origins, and do not predict the speed of
real hardware. Each is the mean of {count} traces. A cache starts empty and holds a tenth of the
data, and writes wait for the origin.

| Origin | dm-ramcache | dm-cache | bcache | Page cache (buffered) |
|---|--:|--:|--:|--:|
{rows}
"""


def with_headline(readme: str, tables: Tables) -> str:
    columns = {heading: means(times) for heading, times in by_origin(tables).items()}

    def cell(kind: str, name: str) -> str:
        return " / ".join(f"{each[name]:.2f}" if name in each else "n/a" for each in (
            columns.get(f"{kind}, {readers}", {}) for readers in (1, 16)))

    rows = [" | ".join([f"| {label}", *(cell(kind, name) for name in (
        SUBJECT, "dm-cache", "bcache", "pagecache"))]) + " |" for kind, label in ORIGINS.items()]
    return BETWEEN_MARKS.sub(HEADLINE.format(count=len(replays(tables)), rows="\n".join(rows)),
                             readme)

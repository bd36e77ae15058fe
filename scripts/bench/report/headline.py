# SPDX-License-Identifier: GPL-2.0
"""The README's table of headline figures."""

import re
from collections.abc import Iterator

from figures import (DEVICE_LABELS, JOB_LABELS, SUBJECT, Figures, best_peer, origin_requests,
                     times_zero)

BETWEEN_MARKS = re.compile(r"(?<=<!-- headline -->\n).*(?=<!-- /headline -->)", re.S)


def comparisons(figures: Figures) -> Iterator[tuple[str, dict[str, float], str]]:
    for job in "read-4k", "read-128k", "write-4k":
        yield (f"{JOB_LABELS[job]} that hits: instructions, times dm-zero",
               times_zero(figures, job), ".2f")
    for trace, by_device in figures.get("traces", {}).items():
        yield f"Trace `{trace}`: origin reads", origin_requests(by_device), ",.0f"


def with_headline(readme: str, figures: Figures) -> str:
    lines = ["| Less is better | dm-ramcache | Best other block cache | Page cache (buffered) |",
             "|---|--:|--:|--:|"]
    for what, values, number_format in comparisons(figures):
        page_cache = values.pop("pagecache")
        peer = best_peer(values)
        if not peer:
            continue
        lines.append(f"| {what} | {values[SUBJECT]:{number_format}} "
                     f"| {values[peer]:{number_format}} ({DEVICE_LABELS[peer]}) "
                     f"| {page_cache:{number_format}} |")
    return BETWEEN_MARKS.sub("\n".join(lines) + "\n", readme)

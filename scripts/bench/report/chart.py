# SPDX-License-Identifier: GPL-2.0
"""The main comparisons as an SVG: a panel of bars for each."""

from collections.abc import Iterator
from html import escape
from typing import NamedTuple

from figures import (DEVICE_LABELS, HIT_LABELS, JOB_LABELS, SUBJECT, YARDSTICKS, Figures, in_order,
                     times_zero)

COLUMNS = 2
PANEL_WIDTH = 440
LABEL_WIDTH = 150
LONGEST_BAR = 220
ROW_HEIGHT = 20
HEADING_HEIGHT = 54
MARGIN = 16


class Panel(NamedTuple):
    title: str
    unit: str
    values: dict[str, float]
    number_format: str
    labels: dict[str, str] = DEVICE_LABELS


def panels(figures: Figures) -> Iterator[Panel]:
    for job in "read-4k", "read-128k", "write-4k":
        yield Panel(f"{JOB_LABELS[job]} that hits",
                    "instructions, relative to dm-zero; lower is better",
                    times_zero(figures, job), ".2f", HIT_LABELS)
    yield Panel("Sequential 4K reads, empty cache",
                "speed, relative to the bare 1 ms origin; higher is better",
                in_order(figures.get("sequential", {})), ".1f")
    for heading, by_device in figures.get("origins", {}).items():
        kind, readers = heading.split(", ")
        yield Panel(f"Traces on {kind}, {readers} reader{'s' * (readers != '1')}",
                    "mean time, relative to dm-linear; lower is better", by_device, ".2f")


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(words)}</text>'


def draw(panel: Panel, left: int, top: int) -> Iterator[str]:
    yield text(left, top + 16, panel.title, 'font-size="15" font-weight="bold"')
    yield text(left, top + 33, panel.unit, 'fill="#666"')
    start, scale = left + LABEL_WIDTH, LONGEST_BAR / max(panel.values.values())
    for row, (name, value) in enumerate(panel.values.items()):
        y = top + HEADING_HEIGHT + row * ROW_HEIGHT
        colour = "#d9541e" if name == SUBJECT else "#ccc" if name in YARDSTICKS else "#6b8cae"
        weight = 'font-weight="bold"' if name == SUBJECT else ""
        yield text(start - 8, y, panel.labels[name], f'text-anchor="end" {weight}')
        yield (f'<rect x="{start}" y="{y - 11}" width="{value * scale:.1f}" height="14" '
               f'fill="{colour}"/>')
        yield text(start + value * scale + 6, y, format(value, panel.number_format), weight)


def chart(figures: Figures) -> str:
    filled = [panel for panel in panels(figures) if panel.values]
    shapes: list[str] = []
    top = MARGIN
    for first in range(0, len(filled), COLUMNS):
        row = filled[first:first + COLUMNS]
        for column, panel in enumerate(row):
            shapes += draw(panel, MARGIN + column * PANEL_WIDTH, top)
        top += HEADING_HEIGHT + ROW_HEIGHT * max(len(panel.values) for panel in row)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{COLUMNS * PANEL_WIDTH + MARGIN}" '
        f'height="{top + 2 * MARGIN}" font-family="sans-serif" font-size="12" fill="#222">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        *shapes,
        text(MARGIN, top + MARGIN, f"Linux {figures.get('linux')} in an emulated machine. "
             "Grey bars are devices without a cache.", 'fill="#666"'),
        "</svg>\n"])

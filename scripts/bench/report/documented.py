"""The tables in the documentation, of which a run replaces the cells that it measured."""

import re

from figures import DEVICE_LABELS, HIT_LABELS, JOB_LABELS, Figures
from origin_tables import REPLAY_MEAN, WORST_DRAWS
from tables import COSTS, DETAILS, RUNS, SEQUENTIAL, TARGETS, layout

# By title, row and column.
Tables = dict[str, dict[str, dict[str, str]]]

TABLE = re.compile(r"^\*\*([^\n]+)\*\*\n\n([= ]+)\n([^\n]+)\n\2\n(.*?)\n\2$", re.M | re.S)
# The hyphen in a range is no minus sign.
NUMBER = re.compile(r"(?:(?<![\w.])-)?\d+(?:,\d{3})*(?:\.\d+)?")
RANGE = re.compile(rf" \({NUMBER.pattern}(?:-| to ){NUMBER.pattern}\)")
NAMES = {label: name for name, label in (*DEVICE_LABELS.items(), *HIT_LABELS.items())}
# These rows name a winner, which may change.
WINNER = re.compile(r"(slowest policy|best peer) \(.*?\)")
# What in a title says how much was run.
AMOUNT = re.compile(r"[\d,]+ (requests|draws)|seed \d+")


def parse(text: str) -> Tables:
    tables: Tables = {}
    for title, rule, head, body in TABLE.findall(text):
        spans = [slice(*column.span()) for column in re.finditer("=+", rule)]
        tables[title] = {WINNER.sub(r"\1", line[spans[0]].strip()):
                         {head[span].strip(): line[span].strip() for span in spans}
                         for line in body.splitlines()}
    return tables


def number(cell: str) -> float:
    return float(cell.split()[0].replace(",", ""))


def with_range(middle: str, low: str, high: str) -> str:
    if number(low) == number(high):
        return middle
    return f"{middle} ({low}{' to ' if low.startswith('-') else '-'}{high})"


def column(table: dict[str, dict[str, str]], heading: str) -> dict[str, str]:
    """The cell of each device that has a figure."""
    return {NAMES[label]: row[heading] for label, row in table.items()
            if label in NAMES and row.get(heading, "n/a") != "n/a"}


def kernel_of(text: str) -> str | None:
    found = re.search(r"Measured on Linux (\S+),", text)
    return found[1] if found else None


def charted_figures(text: str) -> Figures:
    """What the chart is made from."""
    figures: Figures = {"requests": {}, "sequential": {}, "origins": {}, "linux": kernel_of(text)}
    for title, rows in parse(text).items():
        if title == COSTS:
            figures["requests"] = {
                NAMES[device]: {job: number(row[label]) for job, label in JOB_LABELS.items()
                                if row.get(label, "n/a") != "n/a"} for device, row in rows.items()}
        elif title == SEQUENTIAL:
            figures["sequential"] = {NAMES[device]: number(row["Speed-up"])
                                     for device, row in rows.items()}
        elif title.startswith(REPLAY_MEAN):
            for heading in list(next(iter(rows.values())))[1:]:
                figures["origins"][heading] = {"linear": 1} | {
                    name: number(cell) for name, cell in column(rows, heading).items()}
    return figures


def supersedes(new: str, old: str) -> bool:
    """Whether the old table's cells cannot stand beside those of the new one."""
    return (AMOUNT.sub("", new) == AMOUNT.sub("", old) and
            (new != old or new.startswith(WORST_DRAWS)))


def update(tables: Tables, new: Tables) -> None:
    """What the new tables have no figure for stays as it is."""
    for title, rows in new.items():
        for superseded in [each for each in tables if supersedes(title, each)]:
            del tables[superseded]
        for key, row in rows.items():
            old = tables.setdefault(title, {}).setdefault(key, {})
            old |= {heading: cell for heading, cell in row.items()
                    if cell != "n/a" or heading not in old}


def render(tables: Tables, kernel: str | None) -> str:
    sections = []
    if kernel:
        sections.append(f"Measured on Linux {kernel}, in an emulated machine, unless native.\n")
    for title in sorted(tables, key=lambda title: (title == TARGETS, title == RUNS,
                                                   title == DETAILS)):
        head = list(dict.fromkeys(heading for row in tables[title].values() for heading in row))
        sections.append(layout(title, [head, *([row.get(heading, "n/a") for heading in head]
                                               for row in tables[title].values())]))
    return "\n".join(sections)

# SPDX-License-Identifier: GPL-2.0
"""Several runs as one set of tables: each figure's median, and its range if it varies.

The tables are made from the medians, so that figures which derive from each other agree.
They are also made from each run alone, for the ranges. So no part has to know about runs.
"""

import re
from collections import Counter
from statistics import median
from typing import Any

from documented import NUMBER, RANGE, Tables, number, parse, with_range
from figures import Figures
from tables import RUNS, all_tables


def medians(values: list[Any]) -> Any:
    """Of one entry's values in the runs that have it. Lists are rounds, and are pooled."""
    if isinstance(values[0], dict):
        return {key: medians([value[key] for value in values if key in value])
                for key in dict.fromkeys(key for value in values for key in value)}
    if isinstance(values[0], list):
        return [each for value in values for each in value]
    if isinstance(values[0], (str, bool)):
        return max(values)
    whole = all(isinstance(value, int) for value in values)
    return round(median(values)) if whole else median(values)


def ranged(cell: str, in_runs: list[str]) -> str:
    """The cell, with a range after each number that differs between the runs."""
    # This one is of the rounds of all runs.
    if RANGE.search(cell):
        return cell
    alike = [each for each in in_runs if NUMBER.sub("", each) == NUMBER.sub("", cell)]
    columns = zip(*map(NUMBER.findall, alike))

    def extend(found: re.Match[str]) -> str:
        values = sorted(next(columns, [found[0]]), key=number)
        return with_range(found[0], values[0], values[-1])

    return NUMBER.sub(extend, cell)


def tables_of(runs: list[Figures]) -> Tables:
    tables = parse(all_tables(medians(runs)))
    alone = [parse(all_tables(run)) for run in runs]
    for title, rows in tables.items():
        for key, row in rows.items():
            for column in list(row)[1:]:
                row[column] = ranged(row[column], [
                    each.get(title, {}).get(key, {}).get(column, "n/a") for each in alone])
    # A native part has an entry for each size and device.
    counts = Counter(name for run in runs for name in dict.fromkeys(
        re.sub(r"-\d+-.*", "", part) for part in run if part not in ("linux", "skipped")))
    if counts:
        tables[RUNS] = {name: {"Part": name, "Runs": str(count)} for name, count in counts.items()}
    return tables

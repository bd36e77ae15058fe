# SPDX-License-Identifier: GPL-2.0
"""Print what the runs of a benchmark measured, and write it as JSON and as a chart."""

import argparse
import json
from pathlib import Path

from chart import chart
from documented import charted_figures, kernel_of, parse, render, update
from figures import Figures, load
from headline import with_headline
from ratios import add_ratios
from runs import medians, tables_of
from tables import TARGETS

NOTICE = ".. SPDX-License-Identifier: GPL-2.0\n.. Written by make bench UPDATE_DOCS=1.\n\n"


def updated(old: str, runs: list[Figures]) -> str:
    """The old tables, with the cells that the runs measured."""
    tables = parse(old)
    update(tables, tables_of(runs))
    add_ratios(tables)
    return render(tables, runs[0].get("linux") or kernel_of(old))


def update_docs(root: Path, runs: list[Figures]) -> None:
    path = root / "Documentation/performance-figures.inc"
    new = updated(path.read_text(), runs)
    path.write_text(NOTICE + new)
    (root / "Documentation/performance.svg").write_text(chart(charted_figures(new)))
    readme = root / "README.md"
    readme.write_text(with_headline(readme.read_text(), parse(new)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--base", type=Path, metavar="JSON", help="an earlier results.json")
    parser.add_argument("--update-docs", type=Path, metavar="CHECKOUT")
    parser.add_argument("runs", type=Path, nargs="+", metavar="RUN",
                        help="a folder with BOOT/figures.json for each of its boots")
    arguments = parser.parse_args()

    runs = [load(sorted(folder.glob("*/figures.json"))) for folder in arguments.runs]
    figures = medians(runs)
    text = updated(json.loads(arguments.base.read_text())["tables"] if arguments.base else "", runs)
    results = {"targets": list(parse(text).get(TARGETS, {}).values()), "figures": figures,
               "runs": runs, "tables": text}
    text += "".join(f"\nSkipped {part}: {reason}.\n" for part, reason in figures["skipped"].items())
    for name, content in (("results.txt", text), ("results.svg", chart(charted_figures(text))),
                          ("results.json", json.dumps(results, indent=1))):
        (arguments.output / name).write_text(content)
    print(f"\n{text}\nSaved as {arguments.output}/results.txt, .json and .svg")
    if arguments.update_docs:
        update_docs(arguments.update_docs, runs)


if __name__ == "__main__":
    main()

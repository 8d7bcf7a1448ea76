"""Make the manual's activation graphs, and its survey of the libraries up to degree 10.

Usage: python benchmarks/confluence_pages.py [CHECKPOINT]
"""

import csv
import sys
from pathlib import Path

import symreduce
from symreduce.confluence.surveys._survey import cell_text

DOCS = Path(__file__).parents[1] / "docs"
THEOREM_1 = "ABD <= BCE; C <= F; B <= E; A <= D; ABDE <= CAFD; AB <= CA"
COLUMNS = ("group", "order", "verdict", "algorithm_d", "fixpoints", "pairs", "constraints")


def draw_graphs() -> None:
    for constraint in (5, 6):
        explanation = symreduce.explain(THEOREM_1, constraint - 1, 1)
        symreduce.draw_activation_graph(explanation, DOCS / "images" / f"activation-{constraint}2.svg")


def publish_survey(checkpoint: str | None) -> None:
    groups = [group for name in ("transitive", "primitive") for group in symreduce.library_groups(name, range(2, 11))]
    survey = symreduce.survey(groups, checkpoint=checkpoint)
    symreduce.plot_survey(survey, DOCS / "images" / "library-survey.png")
    with (DOCS / "library-survey.csv").open("w", encoding="utf-8", newline="") as file:
        rows = ([cell_text(record, key) for key in COLUMNS] for record in survey)
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *rows])
    print(survey.summary())


if __name__ == "__main__":
    draw_graphs()
    publish_survey(sys.argv[1] if len(sys.argv) > 1 else None)

"""Make the manual's activation graphs, and its survey of the libraries up to degree 10.

Usage: python benchmarks/confluence_pages.py [CHECKPOINT]
"""

import sys
from pathlib import Path

import symreduce
from symreduce.confluence.surveys._survey import cell_text

DOCS = Path(__file__).parents[1] / "docs"
THEOREM_1 = "ABD <= BCE; C <= F; B <= E; A <= D; ABDE <= CAFD; AB <= CA"
TABLE_HEADING = "## Every group\n"
COLUMNS = {
    "group": "Group",
    "order": "Order",
    "verdict": "Verdict",
    "algorithm_d": "Algorithm D",
    "fixpoints": "Fixpoints",
    "pairs": "Fewest pairs",
    "constraints": "Its constraints",
}


def draw_graphs() -> None:
    for constraint in (5, 6):
        explanation = symreduce.explain(THEOREM_1, constraint - 1, 1)
        symreduce.draw_activation_graph(explanation, DOCS / "images" / f"activation-{constraint}2.svg")


def publish_survey(checkpoint: str | None) -> None:
    """Replaces the table that ends the page, and leaves its prose alone."""
    groups = [group for name in ("transitive", "primitive") for group in symreduce.library_groups(name, range(2, 11))]
    survey = symreduce.survey(groups, checkpoint=checkpoint)
    symreduce.plot_survey(survey, DOCS / "images" / "library-survey.png")
    rows = [list(COLUMNS.values()), ["---", "--:", "---", "---", "--:", "--:", "--:"]]
    rows += [[cell_text(record, key).replace(">=", "≥ ").replace("<=", "≤ ") for key in COLUMNS] for record in survey]
    page = DOCS / "library-survey.md"
    prose = page.read_text("utf-8").partition(TABLE_HEADING)[0]
    page.write_text(f"{prose}{TABLE_HEADING}\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows), "utf-8")
    print(survey.summary())


if __name__ == "__main__":
    draw_graphs()
    publish_survey(sys.argv[1] if len(sys.argv) > 1 else None)

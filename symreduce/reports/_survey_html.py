"""A survey as one self-contained HTML page."""

import base64
import math
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from symreduce import __version__
from symreduce._core import LimitError, Progress
from symreduce.breaks import load_set
from symreduce.confluence import Record, Survey, cell_text, explain, lines_of, size_text
from symreduce.reduction import State
from symreduce.reports.figures._activation import draw_activation_graph
from symreduce.reports.figures._style import figure_bytes
from symreduce.reports.figures._survey import plot_survey

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = {
    "group": "Group",
    "name": "Name",
    "degree": "Degree",
    "order": "Order",
    "verdict": "Verdict",
    "algorithm_d": "Algorithm D",
    "fixpoints": "Fixpoints",
    "pairs_before": "Pairs before",
    "pairs": "Fewest pairs",
    "constraints": "Constraints",
    "seconds": "Seconds",
}
_TEXT_COLUMNS = ("group", "name", "verdict", "algorithm_d")
_GRAPH_ROWS, _GRAPH_SECONDS, _SHARED_LINES = 8, 1.0, 200


def survey_page(survey: Survey, progress: Progress | None) -> str:
    import jinja2

    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_name("_survey.html.jinja").read_text("utf-8"))
    rows: list[dict[str, Any]] = []
    for record in survey:
        if progress is not None:
            progress("drawing", len(rows), len(survey))
        evidence = _evidence(record) if record["witnesses"] else None
        rows.append({"record": record, "cells": [_cell(record, key) for key in _COLUMNS], "evidence": evidence})
    return template.render(
        survey=survey,
        columns=[(title, key not in _TEXT_COLUMNS) for key, title in _COLUMNS.items()],
        rows=rows,
        degrees=sorted({record["degree"] for record in survey} - {None}),
        misjudged=[
            record["group"] for record in survey if record["witnesses"] and record["algorithm_d"] == "confluent"
        ],
        charts=_embedded(plot_survey(survey)),
        version=__version__,
    )


def _cell(record: Record, key: str) -> dict[str, Any]:
    """Numbers sort by their logarithm, since an order can be too large for JavaScript."""
    value, is_number = record[key], key not in _TEXT_COLUMNS
    rank = None if not is_number else -1 if value is None else round(math.log(value + 1), 12)
    return {
        "key": key,
        "text": cell_text(record, key).replace(">=", "≥ ", is_number).replace("<=", "≤ ", is_number),
        "rank": rank,
    }


def _evidence(record: Record) -> dict[str, Any]:
    witnesses = [load_set(witness) for witness in record["witnesses"]]
    lines = list(map(lines_of, witnesses))
    in_both = set(lines[0]) & set(lines[1])
    shared = [line for line in lines[0] if line in in_both]
    return {
        "witnesses": [
            {"size": size_text(witness), "own": [line for line in its_lines if line not in in_both]}
            for witness, its_lines in zip(witnesses, lines, strict=True)
        ],
        "shared": shared[:_SHARED_LINES],
        "shared_count": len(shared),
        "graph": _graph(record),
    }


def _graph(record: Record) -> dict[str, Any] | None:
    """The activation graph of a pair of the fork: a member of its first block, or else any that can go."""
    if record["fork"] is None:
        return None
    fork = load_set(record["fork"])
    members = [(member["constraint"], member["position"]) for block in record["blocks"][:1] for member in block]
    with suppress(LimitError):
        explanation = explain(fork, *(members or State(fork).applicable())[0], time_limit=_GRAPH_SECONDS)
        return {
            "image": _embedded(draw_activation_graph(explanation, max_rows=_GRAPH_ROWS)),
            "words": str(explanation).split("\n"),
            "block": ", ".join(f"({row + 1},{position + 1})" for row, position in members),
        }
    return None


def _embedded(figure: "Figure") -> str:
    """An SVG as a data address. Inside an image element nothing in it can run or clash with the page."""
    import matplotlib

    with matplotlib.rc_context({"svg.fonttype": "none"}):
        svg = figure_bytes(figure, "svg").decode()
    # The list of fallback fonts, repeated for every label, is most of the file.
    svg = re.sub(r"'DejaVu Sans',[^\";<>]*sans-serif", "'DejaVu Sans',Verdana,sans-serif", svg)
    return "data:image/svg+xml;base64," + base64.b64encode(re.sub(r"\s*\n\s*", " ", svg).encode()).decode()

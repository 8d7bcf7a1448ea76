"""Writes a formula as DIMACS, with further hard clauses after its own."""

from collections.abc import Iterator

import numpy as np

from symreduce._native._dimacs import clause_lines
from symreduce.model import HARD, FileForm, Formula

_CLAUSES_PER_CHUNK = 2**16


def dimacs_chunks(formula: Formula, extra: Formula | None = None) -> Iterator[bytes]:
    """Yield the formula's text, a clause to a line, followed by the `extra` clauses.

    The formula keeps its own comments in their places, and its WCNF format.
    """
    extra = extra or Formula.from_clauses([])
    layout = formula.layout or _default_layout(formula)
    top = _top(formula, layout, extra.clause_count > 0)
    hard = str(top) if layout.has_header else "h"
    blocks = _comment_blocks(layout)

    yield blocks.pop(-1, b"")
    if layout.has_header:
        counts = f"{max(formula.variable_count, extra.variable_count)} {formula.clause_count + extra.clause_count}"
        yield f"p {'cnf' if formula.weights is None else 'wcnf'} {counts}{'' if top is None else f' {top}'}\n".encode()
    written = 0
    for place, block in blocks.items():
        yield from _lines(formula, hard, written, place)
        yield block
        written = place
    yield from _lines(formula, hard, written, formula.clause_count)

    if formula.weights is not None:
        extra = Formula(0, extra.literals, extra.starts, np.full(extra.clause_count, HARD, np.uint64))
    yield from _lines(extra, hard, 0, extra.clause_count)


def _default_layout(formula: Formula) -> FileForm:
    if formula.projection is None:
        return FileForm()
    line = " ".join(map(str, ["c p show", *formula.projection.tolist(), "0\n"]))
    return FileForm(comments=line.encode(), comment_places=np.zeros(1, np.int64))


def _top(formula: Formula, layout: FileForm, adds_clauses: bool) -> int | None:
    """The header's weight for hard clauses. A file that had none gets one above the sum of its soft weights."""
    if formula.weights is None or layout.top is not None or not layout.has_header:
        return layout.top
    soft = formula.weights[formula.weights != HARD]
    return sum(soft.tolist()) + 1 if adds_clauses or len(soft) < formula.clause_count else None


def _comment_blocks(layout: FileForm) -> dict[int, bytes]:
    """The comment lines at each place, in order."""
    places, firsts = np.unique(layout.comment_places, return_index=True)
    line_starts = np.append(0, np.flatnonzero(np.frombuffer(layout.comments, np.uint8) == ord("\n")) + 1)
    bounds = [*line_starts[firsts].tolist(), len(layout.comments)]
    return {place: layout.comments[bounds[k] : bounds[k + 1]] for k, place in enumerate(places.tolist())}


def _lines(formula: Formula, hard: str, first: int, last: int) -> Iterator[bytes]:
    for start in range(first, last, _CLAUSES_PER_CHUNK):
        end = min(start + _CLAUSES_PER_CHUNK, last)
        yield clause_lines(formula.literals, formula.starts, formula.weights, hard, start, end)

"""Reads DIMACS CNF, and WCNF in its older format and in that of 2022."""

import os
import re
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from symreduce._core import (
    Deadline,
    InputError,
    LimitError,
    SymreduceError,
    SymreduceWarning,
    counted,
    excerpt,
    file_label,
    read_pieces,
)
from symreduce._native._dimacs import Fault, Parser
from symreduce.model import HARD, MAX_CLAUSES, FileForm, Formula, past_variable_limit
from symreduce.symmetry import MAX_SAT_VARIABLES

if TYPE_CHECKING:
    from symreduce._native._dimacs import Content

MAX_TEXT_BYTES = 4 * 2**30
MAX_COMMENT_BYTES = 256 * 2**20

_NO_HEADER = "there is no header. A CNF starts with 'p cnf VARIABLES CLAUSES'"
_MISTAKES = {
    "stray word": "{} is not a literal",
    "stray line": "{} starts neither a clause nor a comment. A comment starts with c",
    "long number": "{} is too long for a number. Are the spaces missing?",
    "bad header": "the header must be 'p cnf VARIABLES CLAUSES' or 'p wcnf VARIABLES CLAUSES TOP', not {}",
    "second header": "{} is a second header. A file holds one formula",
    "late header": "the header {} comes after the first clause",
    "no header": _NO_HEADER,
    "other format": "the format {} is not supported, only cnf and wcnf",
    "negative weight": "the weight {} is negative. Each clause of a WCNF starts with its weight",
    "after the end": "{} comes after the % that ends the formula",
    "bad projection": "{} in a projection line is not a variable",
    "literal weights": "weights on literals, as in {}, are not supported: a break would change the weighted count",
}
_LIMITS = {
    "clause limit": f"there are more clauses than the limit of {MAX_CLAUSES:,}",
    "weight limit": "the weight {} is past the limit of 2^63 - 1",
    "comment limit": f"the comments are longer than the limit of {MAX_COMMENT_BYTES >> 20} MiB",
}
# Extensions of DIMACS, by the first word of their lines.
_EXTENSIONS = {
    r"x(-?[0-9]+)?": "XOR constraints are not supported. Encode them as clauses",
    r"[aedr]": "quantifiers and assumptions are not supported, only CNF and WCNF",
    r"[kb]": "cardinality constraints are not supported. Encode them as clauses",
    r"w": "weights on literals are not supported",
    r"h": "h marks a hard clause of a WCNF, but the header says cnf",
}


class HeaderWarning(SymreduceWarning):
    """A DIMACS file does not hold what its header says. The clauses are used as they stand, but some may be missing."""


def read_dimacs(path: str | os.PathLike[str], deadline: Deadline | None = None) -> Formula:
    """The formula in a file, which may be compressed, or on standard input for ``"-"``."""
    label, started = file_label(path), False
    parser = Parser(MAX_SAT_VARIABLES, MAX_CLAUSES, MAX_COMMENT_BYTES)
    try:
        for piece in read_pieces(path, MAX_TEXT_BYTES):
            started = True
            parser.feed(piece)
            if deadline is not None:
                deadline.report("reading lines", parser.line)
        content = parser.finish()
    except Fault as fault:
        error = _explained(*fault.args)
        raise type(error)(f"{label}: line {parser.line}: {error}") from None
    except (InputError, LimitError) as error:
        raise type(error)(f"{label}: line {parser.line}: {error}" if started else f"{label}: {error}") from None
    _check_whole(content, label)
    _warn_of_counts(content, label)
    return _formula(content, label)


def projection_in(comments: Iterable[str]) -> list[int] | None:
    """The variables of the projection lines among these DIMACS comments, or None if there is no such line."""
    parser = Parser(MAX_SAT_VARIABLES, MAX_CLAUSES, MAX_COMMENT_BYTES)
    lines = [line for comment in comments for line in str(comment).splitlines() if line.lstrip().startswith("c")]
    try:
        parser.feed("\n".join(lines).encode(errors="replace"))
        projection = parser.finish()["projection"]
    except Fault as fault:
        raise _explained(*fault.args) from None
    return None if projection is None else projection.tolist()


def _explained(kind: str, raw: bytes) -> SymreduceError:
    word = raw.decode(errors="replace")
    if "\0" in word:
        return InputError("this is not a text file")
    if kind == "variable limit":
        return past_variable_limit(word.lstrip("+-"))
    if kind in _LIMITS:
        return LimitError(_LIMITS[kind].format(word))
    if kind == "stray line":
        for pattern, message in _EXTENSIONS.items():
            if re.fullmatch(pattern, word):
                return InputError(message)
    if kind.startswith("stray") and re.fullmatch(r"-?[0-9]*\.[0-9]+([eE][-+]?[0-9]+)?", word):
        return InputError(f"{excerpt(word)} is not a whole number")
    return InputError(_MISTAKES[kind].format(excerpt(word)))


def _check_whole(content: "Content", label: str) -> None:
    header, clauses = content["header"], len(content["starts"]) - 1
    if header is None and clauses == 0:
        raise InputError(f"{label}: line 1: there is no formula here, neither a header nor a clause")
    # A CNF without its header would pass for soft clauses, each with its first literal as the weight.
    if header is None and HARD not in content["weights"] and ".wcnf" not in os.path.basename(label).casefold():
        raise InputError(
            f"{label}: line {content['first_clause_line']}: {_NO_HEADER}. "
            "A WCNF with no header and no hard clause needs .wcnf in its name"
        )
    if content["last_clause_open"] and (header is None or header[2] != clauses):
        raise InputError(
            f"{label}: line {content['last_clause_line']}: the last clause does not end with 0. Is the file cut short?"
        )


def _warn_of_counts(content: "Content", label: str) -> None:
    if content["header"] is None:
        return
    _, variables, clauses, _, line = content["header"]
    starts, remarks = content["starts"], []
    if content["greatest_variable"] > variables:
        remarks.append(
            (line, f"the header says {counted(variables, 'variable')}, but {content['greatest_variable']} occurs")
        )
    if (found := len(starts) - 1) != clauses:
        hint = ". Is the file cut short?" if found < clauses else ""
        if found > clauses and starts[-2] == starts[-1]:
            hint = ". The last is a lone 0, an empty clause, which no assignment satisfies"
        remarks.append((line, f"the header says {counted(clauses, 'clause')}, but the file has {found:,}{hint}"))
    if content["last_clause_open"]:
        remarks.append((content["last_clause_line"], "the last clause does not end with 0. Is the file cut short?"))
    for place, remark in remarks:
        warnings.warn(f"{label}: line {place}: {remark}", HeaderWarning, stacklevel=3)


def _formula(content: "Content", label: str) -> Formula:
    weighted, variables, _, top, _ = content["header"] or (True, 0, 0, None, 0)
    projection = content["projection"]
    return Formula(
        max(variables, content["greatest_variable"]),
        content["literals"],
        content["starts"],
        content["weights"] if weighted else None,
        None if projection is None else np.unique(projection),
        label,
        FileForm(content["header"] is not None, top, _as_utf8(content["comments"]), content["comment_places"]),
    )


def _as_utf8(comments: bytes) -> bytes:
    """A wrong guess at a legacy code page does no harm in a comment."""
    try:
        comments.decode()
    except UnicodeDecodeError:
        return comments.decode("cp1252", errors="replace").encode()
    return comments

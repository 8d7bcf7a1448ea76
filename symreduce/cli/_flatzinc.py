"""`detect`, `break` and `classes` on FlatZinc, and on a MiniZinc model with its data."""

import os
import re
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from symreduce._core import (
    Deadline,
    InputError,
    LimitError,
    decimal_text,
    read_pieces,
    thread_count,
)
from symreduce.cli._model_options import note_standing, seconds_for_structure
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._packing import emit_chunks
from symreduce.cli._progress_display import progress_display

if TYPE_CHECKING:
    from symreduce.detection import FlatZincSymmetry
    from symreduce.formats import FlatZinc
    from symreduce.symmetry import Group


_SUFFIX = re.compile(r"\.(fzn|mzn|dzn|w?cnf)(\.(gz|bz2|xz))?\Z", re.IGNORECASE)
_OPENING = re.compile(rb"(?:\xef\xbb\xbf|\s|%[^\n]*+)*+(?:(?:predicate|var|array|set|solve)\b|(?:int|bool|float)\s*:)")
_DETECTION_SHARE = 0.7


def takes(model: str, data: list[str] | None) -> bool:
    """Whether a model is FlatZinc or MiniZinc. Its name decides, or else the way that it starts."""
    suffix = _suffix(model)
    if suffix == "dzn" or (data and suffix != "mzn"):
        raise InputError(f"{model} is no MiniZinc model. Give the .mzn file first, and then its data files")
    if suffix:
        return suffix in ("fzn", "mzn")
    with suppress(InputError, LimitError, OSError):
        if model == "-":
            return bool(_OPENING.match(getattr(sys.stdin.buffer, "peek", lambda _: b"")(1 << 16)))
        # Looking into a pipe would use it up.
        if os.path.isfile(model):
            return bool(_OPENING.match(next(read_pieces(model, sys.maxsize), b"")))
    return False


def detect(
    model: str, data: list[str] | None, time_limit: float | None, format: str | None, output: Path | None
) -> None:
    from symreduce.detection import detected_symmetry, named_json, named_text

    chosen = choose_format(format, output)
    with progress_display("reading") as progress:
        deadline = Deadline(time_limit, progress)
        found = detected_symmetry(_read(model, data, deadline, Deadline(None, progress)), deadline).found
        document = named_json(found, Deadline(seconds_for_structure(deadline.remaining()), progress))
    if found.shortfall:
        note(f"warning: the model may have more symmetry: {found.shortfall}")
    emit(document if chosen == "json" else named_text(document), output)


def add_break(
    model: str,
    data: list[str] | None,
    complete: bool,
    budget: int | None,
    group: "Group | None",
    time_limit: float | None,
    format: str | None,
    output: Path | None,
) -> None:
    from symreduce.detection import CHECKING_SHARE, checked_budget, detected_symmetry, flatzinc_break
    from symreduce.formats import flatzinc_text

    chosen = choose_format(format, output, ("flatzinc", "json"))
    if output is not None and _suffix(str(output)) in ("mzn", "dzn"):
        raise InputError(f"the result is FlatZinc, so name it .fzn and not {output.suffix}")
    budget = checked_budget(budget, complete)
    is_proved = True
    with progress_display("reading") as progress:
        deadline = Deadline(time_limit, progress)
        source = _read(model, data, deadline, Deadline(None, progress))
        if group is None:
            left = deadline.as_time_limit()
            found = detected_symmetry(source, Deadline(left and _DETECTION_SHARE * left, progress))
        else:
            found, is_proved = _given(source, group, deadline, CHECKING_SHARE * deadline.remaining())
        result = flatzinc_break(found, deadline, complete=complete, budget=budget)
    posted, text = result.posted, flatzinc_text(source, [result.items])
    note(str(posted))
    if chosen == "json":
        document = {
            "order": _order(found, group),
            "factors": list(posted.structure),
            "proved": is_proved,
            "complete": posted.complete,
            "shortfall": posted.shortfall,
            "unknown": dict(found.found.model.unknown),
            "constraints": posted.constraint_count,
            "new_variables": posted.new_variables,
            "posted": list(posted.constraints),
            "flatzinc": text,
        }
        emit(document, output)
    else:
        emit_chunks([text.encode()], output)
    if result.interrupted:
        raise KeyboardInterrupt


def classes(
    model: str,
    data: list[str] | None,
    count: bool,
    group: "Group | None",
    check_time: float,
    threads: int | None,
    time_limit: float | None,
    format: str | None,
    output: Path | None,
) -> None:
    from symreduce.detection import check_listable, detected_symmetry, unknown_text
    from symreduce.enumeration import FlatZincListing

    as_json = choose_format(format, output) == "json"
    with progress_display("reading") as progress:
        deadline = Deadline(time_limit, progress)
        source = _read(model, data, deadline, Deadline(None, progress))
        check_listable(source)
        if source.objective is not None:
            note("the solutions are those of the constraints, whatever their objective value")
        if group is None:
            found, standing = detected_symmetry(source, deadline), "detected"
        else:
            found, is_proved = _given(source, group, deadline, check_time)
            standing = "proved" if is_proved else "unknown"
        if unknown := unknown_text(found.found.model.unknown):
            note(f"note: {unknown}")
        listing = FlatZincListing(found, standing, deadline, 1 if threads is None else thread_count(threads))
        with closing(listing.pieces(is_listed=not count, as_json=as_json)) as pieces:
            emit_chunks(pieces, output)
    if output is not None or (as_json and listing.stop is not None):
        note(str(listing.tally))
    if isinstance(listing.stop, KeyboardInterrupt):
        raise listing.stop


def _suffix(path: str) -> str:
    return match[1].casefold() if (match := _SUFFIX.search(path)) else ""


def _read(model: str, data: list[str] | None, deadline: Deadline, progress: Deadline) -> "FlatZinc":
    """The time limit stops flattening. FlatZinc is always read to its end, so that there is a model to write."""
    from symreduce.formats import read_flatzinc
    from symreduce.models import flattened

    return flattened([model, *(data or ())], deadline) if _suffix(model) == "mzn" else read_flatzinc(model, progress)


def _given(source: "FlatZinc", group: "Group", deadline: Deadline, seconds: float) -> tuple["FlatZincSymmetry", bool]:
    from symreduce.detection import given_symmetry

    found, is_proved = given_symmetry(source, group, deadline, seconds)
    names = found.found.model.names
    note_standing(is_proved, f"the given symmetry, on {' to '.join(dict.fromkeys([*names[:1], *names[-1:]]))},")
    return found, is_proved


def _order(found: "FlatZincSymmetry", group: "Group | None") -> str | None:
    try:
        return decimal_text(found.found.order if group is None else group.order)
    except LimitError:
        return None

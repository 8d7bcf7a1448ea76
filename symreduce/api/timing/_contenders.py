"""The breaks that a timing compares."""

import os
import re
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

from symreduce._core import (
    Deadline,
    InputError,
    LimitError,
    OutOfTime,
    Progress,
    excerpt,
    one_or_more,
    rough,
    unknown_name,
)
from symreduce._reduce import reduced
from symreduce.breaks import AnyBreak, LexSet, Source, aligned, fitted, leaders, load_any, renamed, symmetry_leader
from symreduce.schemes import METHODS, build, method_named
from symreduce.symmetry import Group, as_renaming, matrix_group

STANDARD = ("none", "full", "generators", "reduced", "reduced-for-domain")
# A pair costs about a kilobyte once it is in a solver.
MAX_TIMED_PAIRS = 2_000_000
# A limit that is meant to keep the runs short should not cost a set that is ready in a moment.
_LEAST_SECONDS_TO_PREPARE = 2.0


@dataclass(frozen=True)
class Contender:
    name: str
    constraints: AnyBreak
    complete: bool
    prepare_seconds: float


Prepared = tuple[AnyBreak, bool]


def contenders(
    source: Group | LexSet,
    standard: Iterable[str] | None,
    further: Mapping[str, Source],
    domain: int | None,
    time_limit: float | None,
    progress: Progress | None,
) -> tuple[list[Contender], dict[str, str]]:
    """The breaks to time, and the reasons for those of the standard ones that are past a limit."""
    chosen = _standard_names(source, standard, domain)
    if clash := set(chosen) & set(further):
        raise InputError(f"a further set cannot be called {min(clash)!r}: that is the name of a standard one")
    # The user's own sets come first, so that a bad one is reported before any long reduction.
    theirs = [_timed(str(name), partial(_further, source, each, domain, progress)) for name, each in further.items()]
    ours, skipped = [], {}
    for name in chosen:
        deadline = Deadline(time_limit and max(time_limit, _LEAST_SECONDS_TO_PREPARE), progress)
        try:
            ours.append(_timed(name, partial(_standard, name, source, domain, deadline)))
        except OutOfTime:
            skipped[name] = f"the time limit passed before the {name} set was ready"
        except LimitError as error:
            skipped[name] = str(error)
    if not ours and not theirs:
        raise LimitError(next(iter(skipped.values()))) if skipped else InputError("there is no set to time")
    return ours + theirs, skipped


def _standard_names(source: Group | LexSet, asked: Iterable[str] | None, domain: int | None) -> list[str]:
    impossible = {"generators": "a group"} if isinstance(source, LexSet) else {}
    if domain is None:
        impossible["reduced-for-domain"] = "a domain size"
    if asked is None:
        # A source that maps values is reduced for those in any case.
        repeated = ["reduced-for-domain"] if source.description.sizes else []
        return [name for name in STANDARD if name not in (*impossible, *repeated)]
    names = list(dict.fromkeys(map(str, one_or_more("only", asked))))
    for name in names:
        if name in METHODS and name not in STANDARD:
            raise InputError(f"{name} is a scheme and no standard set: add it with --set {name}")
        if name not in STANDARD:
            raise unknown_name("set", name, STANDARD)
        if name in impossible:
            raise InputError(f"the set {name!r} needs {impossible[name]}")
    return names


def _timed(name: str, prepare: Callable[[], Prepared]) -> Contender:
    start = time.perf_counter()
    constraints, complete = prepare()
    return Contender(name, constraints, complete, time.perf_counter() - start)


def _standard(name: str, source: Group | LexSet, domain: int | None, deadline: Deadline) -> Prepared:
    if name == "none":
        return LexSet(source.description, [], complete=False), False
    if name == "generators":
        assert isinstance(source, Group)
        constraints = [symmetry_leader(symmetry, source.description) for symmetry in source.symmetries]
        return LexSet(source.description, constraints, source.description.domain, complete=False), False
    if name == "full":
        if isinstance(source, Group):
            _check_size(name, (source.order - 1) * source.degree)
        return leaders(source), True
    result = reduced(source, deadline, domain if name == "reduced-for-domain" else None)
    _check_size(name, result.pair_count)
    return result, result.complete or (isinstance(source, LexSet) and not source.complete)


def _check_size(name: str, pairs: int) -> None:
    if pairs > MAX_TIMED_PAIRS:
        raise LimitError(f"the {name} set has {rough(pairs)} pairs, past the limit of {MAX_TIMED_PAIRS:,} for timing")


def _further(source: Group | LexSet, given: Source, domain: int | None, progress: Progress | None) -> Prepared:
    if isinstance(given, str) and _is_scheme_name(given):
        # A scheme breaks only the symmetry of the variables, also where the values are interchangeable.
        renaming = as_renaming(source) if isinstance(source, Group) else None
        scheme = _scheme(source if renaming is None else renaming.of_variables, given, domain, progress)
        return scheme, scheme.complete and renaming is None
    loaded = load_any(given)
    if not isinstance(loaded, Group):
        return fitted(loaded, source), loaded.complete and not _is_text_notation(given)
    same_source, other = aligned(source, loaded)
    if other.degree != source.degree:
        raise InputError(f"{excerpt(given)} has {other.degree} variables, but the source has {source.degree}")
    return reduced(other, Deadline(None, progress)), other == same_source


def _is_scheme_name(text: str) -> bool:
    """A bare word that names no file can only be a scheme, perhaps a mistyped one."""
    return re.fullmatch(r"[A-Za-z][\w-]*(:[A-Za-z-]+)?", text) is not None and not os.path.exists(text)


def _scheme(source: Group | LexSet, name: str, domain: int | None, progress: Progress | None) -> AnyBreak:
    method, _, ordering = name.partition(":")
    method, shape = method_named(method), source.description.shape
    order = source.description.significance
    if not (
        shape and shape.kind == "matrix" and source == renamed(matrix_group(shape.sizes, order=order), source.variables)
    ):
        raise InputError(f"the scheme {name!r} needs a source of the form matrix:MxN")
    return build(
        shape.sizes,
        method,
        ordering=ordering or "lex",
        order=None if source.description.is_ranked else order,
        domain=domain,
        progress=progress,
    )


def _is_text_notation(given: Source) -> bool:
    """Text reads as complete unless it says otherwise, so a list that someone wrote by hand has made no claim."""
    if not isinstance(given, str | os.PathLike):
        return False
    text = os.fspath(given).strip().casefold()
    return not (text.startswith("{") or text.endswith(".json"))

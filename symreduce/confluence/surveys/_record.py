"""One row of a survey, as plain JSON data, and the work that produces it."""

import time
from contextlib import suppress
from typing import Any, NamedTuple

from symreduce._core import Deadline, LimitError, SymreduceError, of_type
from symreduce.breaks import LexSet, from_dict
from symreduce.confluence.verdict._analysis import Analysis
from symreduce.confluence.verdict._check import decide
from symreduce.confluence.verdict._fixpoints import fixpoints_of
from symreduce.confluence.verdict._minimum import minimum_of
from symreduce.confluence.verdict._verdict import build_witnesses
from symreduce.symmetry import Group

Record = dict[str, Any]

VERDICTS = ("confluent", "non-confluent", "undecided", "failed")
# Counting stops here for each independent choice, so that the count does not depend on the machine's speed.
MAX_OPTIONS_COUNTED = 100
_NOTHING = type(None)
_FIELDS: dict[str, tuple[type, ...]] = {
    "group": (str,),
    "name": (str, _NOTHING),
    "degree": (int, _NOTHING),
    "order": (int, _NOTHING),
    "verdict": (str,),
    "reason": (str,),
    "algorithm_d": (str, _NOTHING),
    "fixpoints": (int, _NOTHING),
    "all_fixpoints": (bool,),
    "pairs_before": (int, _NOTHING),
    "constraints": (int, _NOTHING),
    "pairs": (int, _NOTHING),
    "proved_minimum": (bool,),
    "seconds": (float, int),
    "time_limit": (float, int, _NOTHING),
    "budget_ran_out": (bool,),
    "witnesses": (list,),
    "fork": (dict, _NOTHING),
    "blocks": (list,),
}
SCALAR_FIELDS = tuple(_FIELDS)[:-3]


class Job(NamedTuple):
    """A source to examine, or the `error` that reading it gave. `name` is a library's name for the group."""

    label: str
    source: Group | LexSet | None
    time_limit: float | None
    name: str | None = None
    error: str | None = None


def examine(job: Job) -> Record:
    """The verdict first; then the minimum and the count, with what is left of the budget. Never raises an error."""
    started = time.monotonic()
    try:
        record = _blank(job) | _findings(job)
    except Exception as error:
        reason = str(error) if isinstance(error, SymreduceError) else f"{type(error).__name__}: {error}"
        record = failed_record(job, reason)
    return record | {"seconds": round(time.monotonic() - started, 3)}


def failed_record(job: Job, reason: str) -> Record:
    return _blank(job) | {"verdict": "failed", "reason": reason}


def overdue_record(job: Job) -> Record:
    reason = f"the budget of {job.time_limit:g} s ran out, and the worker had to be ended"
    return _blank(job) | {"verdict": "undecided", "reason": reason, "algorithm_d": "undecided", "budget_ran_out": True}


def is_record(value: Any) -> bool:
    if not isinstance(value, dict) or value.keys() != _FIELDS.keys() or value["verdict"] not in VERDICTS:
        return False
    if not all(isinstance(value[key], kinds) for key, kinds in _FIELDS.items()):
        return False
    try:
        for constraints in [*value["witnesses"], *filter(None, [value["fork"]])]:
            from_dict(of_type(dict, constraints))
    except SymreduceError:
        return False
    return len(value["witnesses"]) in ((0, 2) if value["verdict"] == "non-confluent" else (0,))


def _blank(job: Job) -> Record:
    record: Record = {key: None if _NOTHING in kinds else kinds[0]() for key, kinds in _FIELDS.items()}
    degree = None if job.source is None else job.source.degree
    return record | {"group": job.label, "name": job.name, "degree": degree, "time_limit": job.time_limit}


def _findings(job: Job) -> Record:
    source = job.source
    assert source is not None
    analysis = Analysis(source, Deadline(job.time_limit), threads=1)
    result = decide(analysis, job.time_limit)
    with analysis.deadline.within(0.5):
        build_witnesses(result, analysis.deadline)
    with suppress(LimitError), analysis.deadline.within(1.0):
        _ = analysis.reduction
    verdict = result.to_dict()
    least_count = 2 if result.verdict == "non-confluent" else None
    record = {key: verdict[key] for key in ("verdict", "reason", "algorithm_d", "witnesses", "fork", "blocks")}
    if isinstance(source, Group):
        record |= {"order": source.order, "pairs_before": (source.order - 1) * source.degree}
    else:
        record |= {"pairs_before": source.pair_count}
    if analysis.known_reduction is None:
        return record | {"fixpoints": least_count, "budget_ran_out": analysis.deadline.ran_out}
    with analysis.deadline.within(0.7):
        minimum = minimum_of(analysis)
    found = fixpoints_of(analysis, MAX_OPTIONS_COUNTED)
    return record | {
        "constraints": len(minimum.constraints),
        "pairs": minimum.constraints.pair_count,
        "proved_minimum": bool(minimum.proved_minimum),
        "fixpoints": max(found.count, least_count or 1),
        "all_fixpoints": found.complete,
        "budget_ran_out": analysis.deadline.ran_out,
    }

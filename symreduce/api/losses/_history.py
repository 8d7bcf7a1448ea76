"""The breaks that were posted before. A model that holds one is no longer symmetric, though its group is right.

A record is matched by the constraints that it added and by their place, so it also fits a copy of the model, and
nothing is stored in the model itself.
"""

import math
from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from symreduce.api._values import BreakScope
from symreduce.api.losses._claims import Claim
from symreduce.symmetry import group_of
from symreduce.systems import System

# Past this size a model is too large for the check, so nothing needs to be known of it.
_MOST_CONSTRAINTS = 100_000
_MOST_RECORDS = 1000
_MOST_COMPARED = 8


@dataclass(frozen=True)
class EarlierPost:
    """The places of a break among a model's constraints, with the variables and the group that it was for."""

    places: range
    sample: tuple[str, ...]
    keys: tuple[Hashable, ...]
    claim: Claim | None


_RECORDS: deque[EarlierPost] = deque(maxlen=_MOST_RECORDS)


def remember(system: System, model: Any, start: int, scope: BreakScope, claim: Claim | None) -> None:
    """Record that the constraints from `start` on are a break."""
    held = system.constraints(model)
    if start < len(held) <= _MOST_CONSTRAINTS:
        places = range(start, len(held))
        if claim is not None:  # without what the group has cached, which may be large
            claim = claim._replace(group=group_of(claim.group.description, claim.group.symmetries))
        _RECORDS.append(EarlierPost(places, _sample(held, places), tuple(map(system.key, scope.terms)), claim))


def earlier_posts(system: System, model: Any) -> list[EarlierPost]:
    """The latest record for each stretch of the model's constraints that is a break."""
    held, samples = system.constraints(model), dict[range, tuple[str, ...]]()
    found = {}
    for record in list(_RECORDS):
        if record.places.stop <= len(held):
            if record.places not in samples:
                samples[record.places] = _sample(held, record.places)
            if samples[record.places] == record.sample:
                found[record.places] = record
    return list(found.values())


def _sample(held: Sequence[Any], places: range) -> tuple[str, ...]:
    compared = [held[place] for place in places[:: math.ceil(len(places) / _MOST_COMPARED)]]
    # CPMpy may hold a whole break as one list.
    return tuple([str(each[:_MOST_COMPARED] if isinstance(each, list) else each) for each in compared])

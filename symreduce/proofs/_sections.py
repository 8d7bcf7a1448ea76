"""Dividing a plan's constraints into runs on separate variables, each with an order of its own."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from symreduce._core import Deadline, LimitError
from symreduce.planning import Constraint, Derivation
from symreduce.proofs._weights import Descent, weights_for

# A checker reads a whole order at each step, but defining one has its own cost. Runs are joined up to this many pairs.
_FEWEST_PAIRS = 200
# If the weights are too long, constraints are first cut to so many pairs.
_SHORT = 64


class Section(NamedTuple):
    """Consecutive constraints whose elements move no variable of any other."""

    # One for each constraint, or None if it is derived from the `premises`.
    descents: list[Descent | None]
    premises: list[Descent]
    weights: dict[int, int]


def sections_of(
    constraints: Sequence[Constraint], rank: Mapping[int, int], deadline: Deadline
) -> tuple[list[Section], list[int]]:
    """Return the sections, and the number of pairs of each constraint that they prove."""
    deadline.begin("constraints prepared for the proof", len(constraints))
    sections, lengths = [], [0] * len(constraints)
    numbers = []
    for number, constraint in enumerate(constraints):
        deadline.done = number
        deadline.tick()
        if not isinstance(constraint.reason, Derivation) or _has_reasons(constraint):
            numbers.append(number)
    places = iter(numbers)
    for run in _runs([_direct(constraints[number]) for number in numbers]):
        kept = run
        while (section := _section(kept, rank)) is None:
            is_long = any(len(each.pairs) > _SHORT for each in kept)
            kept = [each.cut(_SHORT) for each in kept] if is_long else kept[: len(kept) // 2]
        sections += [section] * bool(kept)
        for number, each in zip(list(islice(places, len(run))), kept, strict=False):
            lengths[number] = len(each.pairs)
    return sections, lengths


def _has_reasons(constraint: Constraint) -> bool:
    """Say whether the elements behind a constraint can be found."""
    try:
        return all(_with_premises([constraint], set()))
    except LimitError:
        return False


def _direct(constraint: Constraint) -> Constraint:
    """Return the constraint with the reason of its only premise, if it is a prefix of that."""
    pairs, reason = constraint
    if isinstance(reason, Derivation) and len(reason.premises) == 1 and reason.premises[0].pairs[: len(pairs)] == pairs:
        return _direct(reason.premises[0].cut(len(pairs)))
    return constraint


def _section(constraints: Sequence[Constraint], rank: Mapping[int, int]) -> Section | None:
    descents = [None if isinstance(reason, Derivation) else Descent(pairs, reason) for pairs, reason in constraints]
    derived = [each for each in constraints if isinstance(each.reason, Derivation)]
    leaves = {pairs: reason for pairs, reason in _with_premises(derived, set()) if not isinstance(reason, Derivation)}
    premises = [Descent(pairs, element) for pairs, element in leaves.items() if pairs]
    weights = weights_for([*filter(None, descents), *premises], rank)
    return None if weights is None else Section(descents, premises, weights)


def _with_premises(constraints: Sequence[Constraint], seen: set[Derivation]) -> Iterator[Constraint]:
    """Yield the constraints and all that they follow from, but for the premises of derivations that were seen."""
    for each in constraints:
        yield each
        if isinstance(each.reason, Derivation) and each.reason not in seen:
            seen.add(each.reason)
            yield from _with_premises(each.reason.premises, seen)


def _runs(constraints: Sequence[Constraint]) -> Iterator[Sequence[Constraint]]:
    # For each literal the first constraint that touches it, and for each constraint the first that it is linked to.
    firsts, reaches = dict[int, int](), list[int]()
    seen, first_users = set[Derivation](), dict[Derivation, int]()
    for number, constraint in enumerate(constraints):
        reach = number
        for pairs, reason in _with_premises([constraint], seen):
            if isinstance(reason, Derivation):
                touched = [sign * literal for literal in chain.from_iterable(pairs) for sign in (1, -1)]
                reach = min(reach, first_users.setdefault(reason, number))
            else:
                touched = list(reason)
            reach = min(reach, *map(firsts.setdefault, touched, [number] * len(touched)))
        reaches.append(reach)
    starts, earliest = [], len(constraints)
    for number in reversed(range(len(constraints))):
        if (earliest := min(earliest, reaches[number])) == number:
            starts.append(number)
    run, size = list[Constraint](), 0
    for start, end in zip(starts[::-1], [*starts[-2::-1], len(constraints)], strict=False):
        run += constraints[start:end]
        size += sum(len(each.pairs) for each in constraints[start:end])
        if size >= _FEWEST_PAIRS or end == len(constraints):
            yield run
            run, size = [], 0

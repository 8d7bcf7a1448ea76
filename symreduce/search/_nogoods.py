"""Increasing nogoods, from the user's implications to the one list that the propagator reads."""

from collections.abc import Iterable, Sequence

from symreduce._core import InputError
from symreduce.search._description import Nogoods

Pair = tuple[int, int]


def encoded(nogoods: Iterable[tuple[Sequence[Pair], Pair]]) -> Nogoods:
    """The lists I, E and N of the paper, with no pair twice, which its algorithm assumes.

    A nogood that the earlier ones imply is left out. One that refutes a pair which it also assumes says that its
    assumptions cannot all hold, so the last of them is refuted instead.
    """
    steps: dict[Pair, bool] = {}
    assumed: set[Pair] = set()
    closed = False  # the assumptions are refuted, so later nogoods say nothing
    for number, (premises, pair) in enumerate(nogoods, 1):
        if not assumed <= set(premises):
            raise InputError(f"the nogoods are not increasing: nogood {number} lacks an assumption of the one before")
        added = [premise for premise in dict.fromkeys(premises) if premise not in assumed]
        assumed.update(added)
        closed = closed or any(premise in steps for premise in added)
        if closed:
            continue
        steps |= dict.fromkeys(added, False)
        if pair in assumed:
            while steps[last := next(reversed(steps))]:
                del steps[last]
            pair, closed = last, True
        steps[pair] = True
    return Nogoods(tuple((variable, value, refuted) for (variable, value), refuted in steps.items()))

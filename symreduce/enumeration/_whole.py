"""Giving the auxiliary variables values, once a class has been found on the others."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

from symreduce._core import Deadline, interruptible
from symreduce.planning import Allowance, ClauseSolver

if TYPE_CHECKING:
    from symreduce.model import Formula

# Numbers of classes, with the values of some variables in each.
ValueBatches = Generator[tuple[int, Iterable[tuple[int, ...]]], None, None]


def made_whole(
    batches: ValueBatches, formula: "Formula", searched: Sequence[int], variables: Sequence[int], deadline: Deadline
) -> ValueBatches:
    """Turn the values of the `searched` variables into those that all the `variables` have in some solution."""
    own, literals = Deadline(deadline.as_time_limit()), [variable + 1 for variable in variables]

    def whole(rows: Iterable[tuple[int, ...]], _: object) -> list[tuple[int, ...]]:
        result = []
        for row in rows:
            true = solver.solve([x + 1 if value else -x - 1 for x, value in zip(searched, row, strict=True)], literals)
            assert true is not None
            result.append(tuple([int(literal in true) for literal in literals]))
        return result

    with (
        closing(batches),
        closing(ClauseSolver(formula.hard_clauses(), formula.variable_count, Allowance(own))) as solver,
    ):
        for count, rows in batches:
            yield count, interruptible(partial(whole, rows), own.cancel)

"""Simplify, detect, fix, and repeat. docs/theory/fixing.md shows it sound."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from symreduce._core import Deadline, OutOfTime, row_sums
from symreduce.detection import Detection, detect, find_group
from symreduce.model import Formula, Generators, NeutralModel
from symreduce.planning import _tuning as tuning
from symreduce.planning.fixing._remainder import Remainder
from symreduce.planning.fixing._steps import Steps

# Fixing takes memory for each number up to the highest variable's.
_MOST_UNUSED = 10_000_000
_LATE = "the time limit ended the fixing"


class Fixing(NamedTuple):
    """The outcome of the loop."""

    steps: Steps
    # The group that the formula had once it was simplified, and a group of what the steps have left of it.
    first: Detection
    left: Detection
    # Whether the hard clauses are satisfiable, if the steps and unit propagation decide it.
    answer: bool | None
    fixed_count: int
    rounds: int
    # Whether encodings hide symmetry that was not used, since a proof could not express it.
    skips_hidden: bool


def can_fix(formula: Formula) -> bool:
    """Say whether a formula suits the loop. Weights that are held as ranks cannot be added up as clauses shrink."""
    return formula.large_weights is None and formula.variable_count <= len(formula.literals) + _MOST_UNUSED


def fixed(
    model: NeutralModel, frozen: Collection[int], deadline: Deadline, *, is_proved: bool, has_chains: bool
) -> Fixing:
    """Find steps that keep the answer of a model's formula. After the deadline, those found until then are returned.

    If it `is_proved`, each step has its witness, which keeps the model's own clauses. Unless the break `has_chains`,
    no symmetry is saved for lex constraints.
    """
    rest, earlier = Remainder(model, frozen, is_proved=is_proved), None
    simple = rest.model()
    first = _trivial(model) if rest.answer is not None else find_group(simple, deadline, most_unused=0)
    if skips_hidden := is_proved and first.plain is not None:
        first = replace(first.plain or first, shortfall=first.shortfall)
    if rest.answer is None and not first.generators:
        # Without symmetry, the solver is left to simplify the formula.
        return Fixing(Steps.empty(), first, first, None, 0, 0, skips_hidden)
    if first.lifting is not None:
        # The generators keep the lifted formula, so from here on that stands for the user's.
        lifting = first.lifting
        rest, earlier = Remainder(replace(simple, formula=lifting.model.formula), frozen, lifting.counts), rest
        simple = rest.model()
    left, rounds = Detection(simple, rest.on_active(first.generators), shortfall=first.shortfall), 0
    if rest.answer is None:
        start = rest.mark()
        tried, rounds = _repeated(rest, left, 0, deadline, is_trial=has_chains)
        if rest.answer is None and has_chains:
            rest.undo(*start)
            left, rounds = _repeated(rest, left, tuning.PRICE, deadline, is_trial=False)
        else:
            left = replace(_trivial(model), shortfall=_ordered(rest, tried, deadline))
    if rest.answer is not None:
        left = _trivial(model)
    steps, count = rest.steps, rest.fixed_count
    if earlier is not None:
        steps, count = earlier.steps.joined(steps), count + earlier.fixed_count
    return Fixing(steps, first, left, rest.answer, count, rounds, skips_hidden)


def _repeated(
    rest: Remainder, found: Detection, price: float, deadline: Deadline, *, is_trial: bool
) -> tuple[Detection, int]:
    """Fix by a group, and then by the group of what is left, while that pays. Return the last group and the rounds."""
    allowance, rounds = tuning.REDETECTED_LITERALS, 0
    while found.generators:
        mark = rest.mark()
        try:
            leaves_symmetry = rest.fix(found.generators, price, deadline)
        except OutOfTime:
            rest.undo(*mark)
            return replace(found, shortfall=_LATE), rounds
        if rest.mark() == mark:
            break
        rounds += 1
        if rest.answer is not None:
            break
        model = rest.model()
        allowance -= tuning.LITERALS_PER_ROUND + (size := _size(model))
        # Halving bounds the cost of all rounds. Lex constraints need the group that the first has left.
        is_due = 2 * size <= _size(found.model) or (leaves_symmetry and rounds == 1 and not is_trial)
        if allowance < 0 and not is_due:
            return Detection(model, _untouched(found.generators, rest, mark[1])), rounds
        found = detect(model, deadline, most_unused=0)
        found = replace(found, generators=rest.on_active(found.generators))
    return found, rounds


def _ordered(rest: Remainder, found: Detection, deadline: Deadline) -> str | None:
    """Spend the last symmetry on clauses of two literals. Return why the work stopped early, if it did."""
    mark = rest.mark()
    try:
        if rest.answer is None:
            rest.fix(found.generators, 0, deadline, only_orders=True)
    except OutOfTime:
        rest.undo(*mark)
        return _LATE
    return found.shortfall


def _size(model: NeutralModel) -> int:
    return sum(len(block.literals) for block in model.blocks)


def _untouched(generators: Generators, rest: Remainder, first_step: int) -> Generators:
    """Return the generators that move no variable of the steps since they were found, and so are symmetries still."""
    steps, maps = rest.steps, generators.plain
    is_touched = np.isin(maps.variables, abs(steps.literals[steps.starts[first_step] :]))
    return rest.on_active(replace(generators, plain=maps.chosen(row_sums(is_touched, maps.starts) == 0)))


def _trivial(model: NeutralModel) -> Detection:
    return Detection(model, Generators.of(model.domains, []))

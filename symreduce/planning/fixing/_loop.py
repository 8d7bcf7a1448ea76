"""Simplify, detect, fix, and repeat. docs/theory/fixing.md shows it sound."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from symreduce._core import Deadline, OutOfTime, row_sums
from symreduce.detection import Detection, detect, find_group
from symreduce.model import Formula, Generators, NeutralModel, lifted
from symreduce.planning import _tuning as tuning
from symreduce.planning.fixing._remainder import Remainder
from symreduce.planning.fixing._steps import Steps

# Fixing takes memory for each number up to the highest variable's.
_MOST_UNUSED = 10_000_000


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
    first = _trivial(model) if rest.answer is not None else find_group(rest.model(), deadline, most_unused=0)
    hidden, first = first, replace(first.plain, shortfall=first.shortfall) if is_proved and first.plain else first
    left = replace(first, generators=rest.on_active(first.generators))
    if first.plain is not None:
        # The generators keep the lifted formula, so from here on that stands for the user's.
        left, simple = _trivial(model), rest.model()
        with suppress(OutOfTime):
            assert simple.formula is not None
            result = lifted(simple, simple.formula.clause_set(deadline), deadline)
            assert result is not None
            earlier = rest
            rest = Remainder(replace(simple, formula=result.model.formula), frozen, result.counts)
            left = Detection(rest.model(), rest.on_active(first.generators), shortfall=first.shortfall)
    rounds = 0
    if rest.answer is None and not first.generators:
        # Without symmetry, the solver is left to simplify the formula.
        rest, earlier = Remainder(replace(model, formula=Formula.from_clauses([])), ()), None
        return Fixing(rest.steps, first, left, None, 0, 0, hidden is not first)
    if rest.answer is None:
        start = rest.mark()
        bold, rounds = _repeated(rest, left, 0, deadline, is_trial=has_chains)
        if has_chains and rest.answer is None:
            rest.undo(*start)
            left, rounds = _repeated(rest, left, tuning.PRICE, deadline, is_trial=False)
        else:
            left = bold
    if rest.answer is None and not has_chains:
        mark = rest.mark()
        try:
            rest.fix(left.generators, 0, deadline, only_orders=True)
        except OutOfTime:
            rest.undo(*mark)
    if rest.answer is not None or not has_chains:
        left = replace(_trivial(model), shortfall=left.shortfall)
    steps, count = rest.steps, rest.fixed_count
    if earlier is not None:
        steps, count = earlier.steps.joined(steps), count + earlier.fixed_count
    return Fixing(steps, first, left, rest.answer, count, rounds, hidden is not first)


def _repeated(
    rest: Remainder, found: Detection, price: float, deadline: Deadline, is_trial: bool
) -> tuple[Detection, int]:
    """Fix by a group, and then by the group of what is left, while that is affordable. Return it and the rounds."""
    allowance, rounds = tuning.REDETECTED_LITERALS, 0
    while found.generators:
        mark = rest.mark()
        try:
            rest.fix(found.generators, price, deadline)
        except OutOfTime:
            rest.undo(*mark)
            return replace(found, shortfall="the time limit ended the fixing"), rounds
        if rest.mark() == mark:
            break
        rounds += 1
        if rest.answer is not None:
            break
        model = rest.model()
        allowance -= tuning.LITERALS_PER_ROUND + sum(len(block.literals) for block in model.blocks)
        if allowance < 0 and (is_trial or rounds > 1):
            return Detection(model, _untouched(found.generators, rest, mark[1])), rounds
        found = detect(model, deadline, most_unused=0)
        found = replace(found, generators=rest.on_active(found.generators))
    return found, rounds


def _untouched(generators: Generators, rest: Remainder, first_step: int) -> Generators:
    """Return the generators that move no variable of the steps since they were found, and so are symmetries still."""
    steps, maps = rest.steps, generators.plain
    is_touched = np.isin(maps.variables, abs(steps.literals[steps.starts[first_step] :]))
    return rest.on_active(replace(generators, plain=maps.chosen(row_sums(is_touched, maps.starts) == 0)))


def _trivial(model: NeutralModel) -> Detection:
    return Detection(model, Generators.of(model.domains, []))

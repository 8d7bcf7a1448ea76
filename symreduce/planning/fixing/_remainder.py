"""What is left of a formula while its variables are being fixed."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from symreduce._core import Deadline, starts_of
from symreduce._native._fixing import Fixer
from symreduce.model import HARD, Count, Formula, Generators, NeutralModel, Rows, Weighted, count_rows
from symreduce.planning import _tuning as tuning
from symreduce.planning.fixing._steps import Steps
from symreduce.symmetry import SignedMaps


class Remainder:
    """A model's formula and some counts, under unit propagation and without pure literals.

    No step gives a `frozen` variable a value just because the clauses have no use for the other.
    """

    def __init__(
        self,
        model: NeutralModel,
        frozen: Collection[int],
        counts: Sequence[Count | Weighted] = (),
        *,
        is_proved: bool = False,
    ) -> None:
        formula = model.formula
        assert formula is not None
        if formula.weights is not None and not formula.weights.all():
            formula = formula.chosen(formula.weights != 0)
        bounds = [count for count in counts if isinstance(count, Count) and _is_upper_bound(count)]
        # Other counts are not propagated. They stay as they are, beside units for their variables that have values.
        others = [count for count in counts if not _is_upper_bound(count)]
        self._model = replace(
            model, formula=formula, marks=(*model.marks, count_rows(others)) if others else model.marks
        )
        self._formula, self._is_plain, self._has_others = formula, not bounds, bool(others)
        self._frozen = np.zeros(formula.variable_count, bool)
        self._frozen[[*frozen, *(abs(literal) - 1 for count in others for literal in count.literals)]] = True

        literals, starts = formula.literals, formula.starts
        needs = np.ones(formula.clause_count, np.int32)
        if formula.weights is not None:
            needs *= formula.weights == HARD
        if bounds:
            literals = np.append(literals, -np.fromiter(chain.from_iterable(x.literals for x in bounds), np.int32))
            starts = np.append(starts, starts[-1] + starts_of([len(count.literals) for count in bounds])[1:])
            needs = np.append(needs, np.array([count.allowed.count(0) for count in bounds], np.int32))
        self._fixer = Fixer(literals, starts, needs, self._frozen, is_proved)
        self.mark, self.undo = self._fixer.mark, self._fixer.undo

    @property
    def answer(self) -> bool | None:
        """Whether the hard clauses are satisfiable, if nothing is left to decide."""
        if self._fixer.has_conflict:
            return False
        return None if self._fixer.open_rows or self._has_others else True

    @property
    def steps(self) -> Steps:
        literals, starts, grounds, move_starts, variables, images = self._fixer.steps()
        return Steps(literals, starts, grounds, SignedMaps(move_starts, variables, images))

    @property
    def fixed_count(self) -> int:
        return self.mark()[0]

    def fix(self, generators: Generators, price: float, deadline: Deadline, *, only_orders: bool = False) -> bool:
        """Take the steps that pay, by symmetries of what is left. Say whether a group that was used has some left."""
        maps = generators.plain
        effort = tuning.FIXING_EFFORT + tuning.FIXING_EFFORT_PER_LITERAL * len(self._formula.literals)
        return self._fixer.fix(
            maps.starts, maps.variables, maps.images, price, effort, tuning.SPARE_EFFORT, only_orders, deadline.report
        )

    def on_active(self, generators: Generators) -> Generators:
        """Return what some symmetries do to the variables that are left."""
        is_active, maps = self._fixer.values()[1].view(bool), generators.plain
        return Generators(generators.domains, maps.with_moves(is_active[maps.variables - 1]))

    def model(self) -> NeutralModel:
        """Return what is left. A count that needs two or more of its literals is a row."""
        formula = self._formula
        if self._is_plain and not self.fixed_count:
            return self._model
        literals, starts, missing, numbers = self._fixer.rest()
        weights = None
        if formula.weights is not None:
            weights = np.append(formula.weights, np.uint64(HARD))[numbers.clip(max=formula.clause_count)]
        clauses, rows = Formula(formula.variable_count, literals, starts, weights), None
        if (is_row := missing > 1).any():
            wide, clauses = clauses.chosen(is_row), clauses.chosen(~is_row)
            ones = np.ones(len(wide.literals), np.int64)
            rows = Rows(wide.starts, wide.literals, ones, missing[is_row].astype(np.int64), np.diff(wide.starts))
        signs = self._fixer.values()[0]
        if len(settled := np.flatnonzero(self._frozen & (signs != 0))):
            clauses = clauses.with_hard(((settled + 1) * signs[settled]).astype(np.int32), np.arange(len(settled) + 1))
        return replace(self._model, formula=clauses, rows=rows)


def _is_upper_bound(count: Count | Weighted) -> bool:
    return isinstance(count, Count) and re.fullmatch(b"\1+\0+", count.allowed) is not None

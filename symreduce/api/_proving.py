"""The steps of `break_symmetry` that a proof adds."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import InputError, LimitError, check_writable, counted, write_atomic
from symreduce._native._clauses import ClauseSet
from symreduce.detection import Detection, find_group
from symreduce.encoding import Chains, LexClauses
from symreduce.model import Generators
from symreduce.proofs import Proof, proof_format
from symreduce.symmetry import Signed, SignedMaps, Symmetry, Variables, group_of
from symreduce.systems import ONLY_CNF_IS_PROVED, paths_of, written_format

if TYPE_CHECKING:
    from symreduce.api._driver import Request
    from symreduce.planning import Fixing, Plan

_DETECTION_SHARE = 0.5
_HIDDEN = (
    "the proof cannot express symmetry that encodings hide or that only a solver proves, so only that of the clauses "
    "themselves is broken"
)


def checked_format(path: str | os.PathLike[str], model: Any, output: Any = None) -> type[Proof]:
    """Return a proof's format. Refuse, before any work, a file that cannot take it or a model that is no formula."""
    form, paths = proof_format(path), paths_of(model) or []
    check_writable(path)
    if os.path.realpath(path) in map(os.path.realpath, [*paths, *filter(None, [output])]):
        raise InputError(f"the proof needs a file of its own, and {path} is the model or the output")
    if paths and written_format(model) != "dimacs":
        raise InputError(ONLY_CNF_IS_PROVED)
    return form


class Proving:
    """Keeps a break to what a proof can show, and writes that proof before anything is posted."""

    def __init__(self, path: str | os.PathLike[str], model: Any, output: Any) -> None:
        self._form, self._path = checked_format(path, model, output), path
        self._is_written, self._group_notes = False, list[str]()

    def begin(self, request: Request) -> None:
        """Attach the proof to an opened model, which must be a CNF."""
        self._request, self._formula = request, request.reading.prove_with(self._write)
        self._proof = self._form(self._formula, request.deadline.without_limit())

    def group(self, found: Detection) -> Detection:
        """Return the part of a group that maps the clauses, as they are written, to themselves."""
        if found.plain is not None:
            self._group_notes.append(_HIDDEN)
            found = replace(found.plain, shortfall=found.shortfall)
        # Detection has tested its generators on the clauses, unless it lifted them.
        if not found.generators or (self._request.group is None and not found.model.auxiliary):
            return found
        maps, clauses = found.generators.plain, self._formula.clause_set(self._request.deadline.without_limit())
        if clauses.preserved_by(maps.starts, maps.variables, maps.images):
            return found
        holds = _keep_clauses(maps, clauses)
        kept = maps.chosen(holds)
        with self._request.deadline.within(_DETECTION_SHARE):
            kept = SignedMaps.joined([kept, self._detected_within(found)])
        self._group_notes.append(
            f"{counted(int((~holds).sum()), 'generator')} of the group cannot be expressed in the proof, which needs "
            "symmetries of the clauses as they are written. Only those of the group that are known to be so are broken"
        )
        return Detection(found.model, Generators(found.model.domains, kept), shortfall=found.shortfall)

    def follow(self, fixing: Fixing) -> None:
        """Take note of what fixing has left out or decided."""
        self._group_notes += [_HIDDEN] * fixing.skips_hidden
        self._proof.is_refuted = fixing.answer is False

    def planned(self, found: Detection, make_plan: Callable[..., Plan]) -> Plan:
        """Plan on only the busiest variables, as is usual, if a witness can then be completed from those."""
        plan, formula = make_plan(may_thin=True), found.model.formula
        if formula is None or plan.is_decisive or len(plan.order) == len(found.generators.moved):
            return plan
        from symreduce.proofs import WholeElements

        whole = WholeElements(formula, found.generators.plain, plan.order, self._request.deadline.without_limit())
        if not whole.are_determined:
            return make_plan(may_thin=False)
        self._proof.whole = whole
        return plan

    def provable(self, plan: Plan, budget: int | None) -> Plan:
        """Return the plan with only what the proof will show."""
        return self._proof.take(plan, budget)

    def end(self) -> list[str]:
        """Write the proof even if nothing was posted, and say what was left out because it could not be proved."""
        if not self._is_written:
            self._write(Chains.of([]).encoded(self._formula.variable_count))
        return [*self._group_notes, *self._proof.left_out]

    def _write(self, clauses: LexClauses) -> None:
        write_atomic(self._path, self._proof.chunks(clauses))
        self._is_written = True

    def _detected_within(self, given: Detection) -> SignedMaps:
        """Return detected symmetries that act on the shown variables as elements of a given group do.

        Others would merge classes that the user tells apart. These may move auxiliary variables too, which the given
        ones leave alone.
        """
        model, deadline = given.model, self._request.deadline
        found = find_group(model, deadline, most_unused=0)
        maps = (found.plain or found).generators.plain
        shown = range(len(model.domains)) if model.shown is None else model.shown
        moved = (given.generators.moved + 1).tolist()
        number = {sign * variable: sign * place for place, variable in enumerate(moved, 1) for sign in (1, -1)}

        def order_of(elements: Iterable[Signed]) -> int:
            renamed = ({number[x]: number[y] for x, y in each.items() if x in number} for each in elements)
            return group_of(Variables(len(moved), domain=2), map(Symmetry.from_signed, renamed)).order

        is_within = np.zeros(len(maps), bool)
        with suppress(LimitError):
            order = order_of(given.generators.plain)
            for place, each in enumerate(maps):
                if deadline.remaining() and all(x in number and y in number for x, y in each.items() if x - 1 in shown):
                    is_within[place] = order_of([*given.generators.plain, each]) == order
        return maps.chosen(is_within)


def _keep_clauses(maps: SignedMaps, clauses: ClauseSet) -> NDArray[np.bool_]:
    each = (maps.starts[number : number + 2] for number in range(len(maps)))
    return np.array([clauses.preserved_by(starts, maps.variables, maps.images) for starts in each], bool)

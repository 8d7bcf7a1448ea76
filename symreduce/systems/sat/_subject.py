"""A SAT model as the subject of a check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline
from symreduce.checking import Action, Finding, Solutions, Subject
from symreduce.encoding import FALSE, TRUE, Domain
from symreduce.model import Formula, NeutralModel, Term, with_terms_only
from symreduce.symmetry import SignedMaps, Symmetry
from symreduce.systems.sat._completions import CompletionProver
from symreduce.systems.sat._items import MAX_LITERAL, ValueLiterals, sat_variables
from symreduce.systems.sat._objects import pysat_formula
from symreduce.systems.sat._solutions import LiveSolutions, SatSolutions, values_in

if TYPE_CHECKING:
    from symreduce.systems.cpsat._subject import CpSatSubject


class SatSubject(Subject):
    """The model is a `Formula` or any PySAT object. What clauses alone cannot say is left to CP-SAT."""

    def __init__(self, model: Any, columns: Sequence[ValueLiterals], deadline: Deadline) -> None:
        super().__init__([Domain.of(column) for column in columns], deadline)
        self._model, self._columns = model, columns
        self._at_mosts = [*getattr(model, "atmosts", ()), *getattr(model, "atms", ())]
        self.shows_constraints = not hasattr(model, "add_clause")
        self.shows_solutions = self.shows_constraints or _can_be_asked(model)
        self._resources = ExitStack()

    def close(self) -> None:
        self._resources.close()

    def solutions(self) -> Solutions:
        if not self.shows_constraints:
            return LiveSolutions(self._model, self._columns, self._deadline)
        if self._is_plain:
            return SatSolutions(self._formula.hard_clauses(), self._soft, self._columns, self._deadline)
        return self._in_cpsat.solutions()

    def as_terms(self) -> tuple[NeutralModel, list[Term]]:
        if self._at_mosts:
            return self._in_cpsat.as_terms()
        count = max([self._formula.variable_count, *sat_variables(self._columns)])
        return with_terms_only(
            NeutralModel.of_formula(replace(self._formula, variable_count=count, projection=None)), self._deadline
        ), []

    def term_pairs(
        self, model: NeutralModel, given: Sequence[Term], action: Action, generator: Symmetry
    ) -> Iterator[tuple[Term, Term]]:
        def term(literal: int) -> Term:
            return model.terms.constant(int(literal > 0)) if abs(literal) == TRUE else model.literal(literal)

        if self._at_mosts:
            return super().term_pairs(model, given, action, generator)
        return ((term(own), term(source)) for own, source in self._literal_pairs(action, generator, everywhere=True))

    def proved_at_sight(self, action: Action, generators: Sequence[Symmetry]) -> Iterator[tuple[Symmetry, bool]]:
        if self._at_mosts:
            return
        clauses, unproved = self._formula.clause_set(self._deadline), []
        for generator in generators:
            maps = SignedMaps.of([images]) if (images := self._signed(action, generator)) is not None else None
            if maps and clauses.preserved_by(maps.starts, maps.variables, maps.images, self._deadline.report):
                yield generator, True
            else:
                unproved.append(generator)
        if self._is_plain:
            yield from ((generator, False) for generator, _ in self._by_completions(action, unproved, search=False))

    def decided_by_solver(self, action: Action, generators: Sequence[Symmetry]) -> Iterator[Finding]:
        if self._is_plain:
            return self._by_completions(action, generators, search=True)
        return self._in_cpsat.decided_by_solver(action, generators)

    def _by_completions(self, action: Action, generators: Sequence[Symmetry], search: bool) -> Iterator[Finding]:
        for generator in generators:
            found = self._prover.counterexample(self._literal_pairs(action, generator), search=search)
            if isinstance(found, set) and search:
                yield generator, values_in(self._columns, found)
            elif not found and (not self._soft or self._keeps_soft(action, generator)):
                yield generator, False

    def _keeps_soft(self, action: Action, generator: Symmetry) -> bool:
        if (images := self._signed(action, generator)) is None:
            return False
        images |= {-own: -source for own, source in images.items()}
        return all(
            self._soft.get(frozenset(images.get(x, x) for x in clause)) == weight
            for clause, weight in self._soft.items()
        )

    def _signed(self, action: Action, generator: Symmetry) -> dict[int, int] | None:
        """Return the generator as a permutation of SAT literals, if it is one."""
        pairs = set(self._literal_pairs(action, generator))
        pairs |= {(-own, -source) for own, source in pairs}
        images = dict(pairs)
        moved = {own: source for own, source in images.items() if own != source and own > 0}
        is_permutation = len(images) == len(pairs) == len(set(images.values()))
        return moved if is_permutation and max(moved, default=0) <= MAX_LITERAL else None

    def _literal_pairs(self, action: Action, generator: Symmetry, *, everywhere: bool = False) -> list[tuple[int, int]]:
        """Return pairs of literals: the image has the first just when the solution has the second."""
        pairs: list[tuple[int, int]] = []
        self._deadline.check()
        for position in range(len(self._columns)) if everywhere or self._has_repeats else action.moved(generator):
            own, other = self._columns[position], self._columns[generator.moves.get(position, position)]
            pairs += [
                (own.get(one, FALSE), other.get(two, FALSE)) for one, two in action.equivalences(generator, position)
            ]
        return pairs

    @cached_property
    def _formula(self) -> Formula:
        """The clauses, without any native cardinality constraints."""
        from copy import copy

        model = self._model
        if self._at_mosts:
            model = copy(model)
            model.atmosts = model.atms = []
        return model if isinstance(model, Formula) else pysat_formula(model)

    @cached_property
    def _soft(self) -> Counter[frozenset[int]]:
        return self._formula.soft_clauses()

    @cached_property
    def _is_plain(self) -> bool:
        """Whether it has only clauses, and the given variables decide its cost."""
        given = {sign * literal for column in self._columns for literal in column.values() for sign in (1, -1)}
        return not self._at_mosts and all(map(given.issuperset, self._soft))

    @cached_property
    def _has_repeats(self) -> bool:
        """Whether some SAT variable stands at two positions, so that a position which does not move holds it too."""
        return sum(len(sat_variables([column])) for column in self._columns) > len(sat_variables(self._columns))

    @cached_property
    def _prover(self) -> CompletionProver:
        prover = CompletionProver(self._formula.hard_clauses(), self._columns, self._deadline)
        return self._resources.enter_context(closing(prover))

    @cached_property
    def _in_cpsat(self) -> CpSatSubject:
        from symreduce.systems.cpsat._solutions import formula_in_cpsat
        from symreduce.systems.cpsat._subject import CpSatSubject

        hard = self._deadline.checking(self._formula.hard_clauses())
        return CpSatSubject(
            *formula_in_cpsat(hard, self._soft, self._at_mosts, self._columns), self.domains, self._deadline
        )


def _can_be_asked(solver: Any) -> bool:
    """Say whether a SAT solver can search under assumptions, a little at a time."""
    if not hasattr(solver, "solve_limited"):
        return False
    try:
        solver.conf_budget(-1)
    except NotImplementedError:
        return False
    return True

"""A CP-SAT model, opened."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from symreduce._core import Deadline, InputError
from symreduce.encoding import Domain, LexClauses
from symreduce.model import BOOLEAN, Generators, NeutralModel, Term
from symreduce.planning import Literals
from symreduce.symmetry import Group
from symreduce.systems._integers import plain
from symreduce.systems._reading import Hint, Reading
from symreduce.systems.cpsat._fields import refresh_variables
from symreduce.systems.cpsat._files import saved
from symreduce.systems.cpsat._posting import CpSatEditor
from symreduce.systems.cpsat._system import CpSat
from symreduce.systems.cpsat._translation import CpSatTranslation

if TYPE_CHECKING:
    from symreduce.checking import Subject
    from symreduce.planning import ListingSolver, Plan


class CpSatReading(Reading):
    """The neutral model's variables keep their indices."""

    def __init__(self, source: Any, label: str | None = None, is_text: bool = False) -> None:
        self._source, self._is_text, self._own = source, is_text, len(source.proto.variables)
        if label is not None:
            self.label, self.is_file = label, True
        if complaint := source.validate():
            raise InputError(f"CP-SAT rejects {self.label}: {complaint}")
        refresh_variables(source)

    def neutral(self, deadline: Deadline) -> NeutralModel:
        self._translation = CpSatTranslation(self._source, deadline)
        return self._translation.model

    def term_of(self, item: Any) -> Term:
        CpSat().domains(self._source, [item])
        return self._translation.term_of(*plain([item]))

    def stand_in(self, model: NeutralModel, item: Any, domain: Domain) -> int:
        return super().stand_in(model, plain([item])[0], domain)

    def subject(self, items: Sequence[Any], deadline: Deadline) -> Subject:
        from symreduce.systems.cpsat._subject import CpSatSubject

        return CpSatSubject(self._source, plain(items), CpSat().domains(self._source, items), deadline)

    def all_items(self) -> Iterable[tuple[str, Any]]:
        return ((each.name, each) for each in map(self._source.get_int_var_from_proto_index, range(self._own)))

    def listing_solver(
        self, model: NeutralModel, literals: Literals, deadline: Deadline, threads: int = 1
    ) -> ListingSolver:
        from symreduce.systems.cpsat._listing import CpSatListing
        from symreduce.systems.cpsat._solutions import private_copy

        return CpSatListing(private_copy(self._source), literals, self._own, model.handles.__getitem__, deadline)

    def listing_notes(self, group: Group | None) -> Iterable[str]:
        return [
            "the solutions are those of the constraints, whatever their objective value"
        ] * self._source.has_objective()

    def hint(self, model: NeutralModel) -> Hint | None:
        references, given = self._translation.hint
        if not len(references):
            return None
        is_set, values = np.zeros(len(model.domains), bool), np.zeros(len(model.domains), np.int64)
        variables = np.maximum(references, ~references)
        is_set[variables], values[variables] = True, np.where(references < 0, -given, given)
        return Hint(is_set, values)

    def implied(self, model: NeutralModel, hint: Hint, deadline: Deadline) -> Hint | None:
        from symreduce.systems.cpsat._solutions import presolved_domains

        copy = self._source.clone()
        editor = CpSatEditor(copy, Literals(Generators.of(model.domains, [])), self._own, model.handles.__getitem__)
        indices = np.array([editor.index(variable + 1) for variable in range(len(model.domains))])
        editor.commit()
        given = zip(indices[hint.is_set].tolist(), hint.values[hint.is_set].tolist(), strict=True)
        if (bounds := presolved_domains(copy, given, deadline)) is None:
            return None
        lowest, highest = np.array(bounds, np.int64)[indices].T
        return Hint(hint.is_set | (lowest == highest), np.where(hint.is_set, hint.values, lowest))

    def add(self, plan: Plan, hint: Hint | None) -> int:
        self._post(self._source, plan, hint)
        return len(self._source.proto.variables) - self._own

    def copy_with(self, plan: Plan, hint: Hint | None) -> Any:
        """Return a copy of the model with a plan and a hint."""
        self._post(copy := self._source.clone(), plan, hint)
        return copy

    def _post(self, target: Any, plan: Plan, hint: Hint | None) -> None:
        model, literals = plan.model, plan.literals
        editor = CpSatEditor(target, literals, self._own, model.handles.__getitem__)
        editor.indices.update(_users_booleans(model, literals))
        editor.add_cuts(plan.cuts)
        encoded = editor.add(plan.posted)
        editor.commit(None if hint is None else self._with_new_variables(plan, hint, editor, encoded))

    def chunks(self, output: str | os.PathLike[str]) -> Iterable[bytes]:
        return [saved(self._source, output, self._is_text)]

    def _with_new_variables(
        self, plan: Plan, hint: Hint, editor: CpSatEditor, encoded: LexClauses
    ) -> tuple[list[int], list[int]]:
        """List a hint. One that has every variable gets the new ones too, since CP-SAT then takes it as it is."""
        own = np.flatnonzero(hint.is_set[: self._own])
        indices, values = own.tolist(), hint.values[own].tolist()
        lowest, highest = plan.model.domains.bounds()
        if (is_known := hint.is_set | (lowest == highest)).all():
            numbers = plan.literals.numbers(is_known, np.where(hint.is_set, hint.values, lowest)).tolist()
            added = {
                index: int(numbers[literal] > 0) if plan.literals.is_value(literal) else int(hint.values[literal - 1])
                for literal, index in editor.indices.items()
                if index >= self._own
            }
            new = encoded.new_values(lambda literal: numbers[literal] if literal > 0 else -numbers[-literal])
            shift = editor.next_index - encoded.top - 1
            added |= {literal + shift: int(value) for literal, value in new.items()}
            indices += added
            values += added.values()
        return indices, values


def _users_booleans(model: NeutralModel, literals: Literals) -> Iterator[tuple[int, int]]:
    """Yield each literal for "x == value" for which the user has a Boolean already, with that Boolean."""
    terms = model.terms
    owners = {term: variable for variable, term in model.definitions.items() if model.domains[variable] == BOOLEAN}
    for variable in literals.spelled_out if owners else ():
        for literal, value in zip(literals.of_values(variable), model.domains[variable], strict=True):
            if (owner := owners.get(terms.has_value(terms.views[variable], value))) is not None:
                yield literal, owner

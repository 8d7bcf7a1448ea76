"""A CPMpy model, opened."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline
from symreduce.encoding import Domain
from symreduce.model import NeutralModel, Term
from symreduce.systems._integers import plain
from symreduce.systems._reading import Hint, Reading
from symreduce.systems.cpmpy._expressions import avoid_names, variables_of_model
from symreduce.systems.cpmpy._system import Cpmpy
from symreduce.systems.cpmpy._translation import CpmpyTranslation

if TYPE_CHECKING:
    from symreduce.checking import Subject
    from symreduce.planning import Column, ListingSolver, Literals, Plan


class CpmpyReading(Reading):
    def __init__(self, source: Any) -> None:
        self._source = source

    def neutral(self, deadline: Deadline) -> NeutralModel:
        self._translation = CpmpyTranslation(self._source, deadline)
        return self._translation.model

    def term_of(self, item: Any) -> Term:
        Cpmpy().domains(self._source, [item])
        return self._translation.term_of(*plain([item]))

    def stand_in(self, model: NeutralModel, item: Any, domain: Domain) -> int:
        return super().stand_in(model, plain([item])[0], domain)

    def subject(self, items: Sequence[Any], deadline: Deadline) -> Subject:
        from symreduce.systems.cpmpy._in_cpsat import CpmpySubject

        return CpmpySubject(self._source, plain(items), Cpmpy().domains(self._source, items), deadline)

    def all_items(self) -> Iterable[tuple[str, Any]]:
        return ((each.name, each) for each in variables_of_model(self._source))

    def listing_solver(
        self, model: NeutralModel, literals: Literals, deadline: Deadline, threads: int = 1
    ) -> ListingSolver:
        from symreduce.systems.cpmpy._in_cpsat import CpSatCopy
        from symreduce.systems.cpsat._listing import CpSatListing

        copy = CpSatCopy(self._source, list(model.handles))
        return CpSatListing(
            copy.model, literals, 0, cache(lambda variable: copy.term(model.handles[variable])), deadline
        )

    def add(self, plan: Plan, hint: Hint | None) -> int:
        import cpmpy

        literals, chains = plan.literals, plan.posted
        avoid_names(list(plan.model.handles))
        booleans: dict[int, Any] = {}

        def expression(column: Column) -> Any:
            variable, value, is_reflected = column
            item, domain = plan.model.handles[variable], literals.domains[variable]
            if value is not None:
                return item != value if is_reflected else item == value
            return domain.lowest + domain.highest - item if is_reflected else item

        def boolean(literal: int) -> Any:
            if literal not in booleans:
                if literal < 0:
                    booleans[literal] = ~boolean(-literal)
                elif literal > literals.count:
                    booleans[literal] = cpmpy.boolvar()
                else:
                    own = expression(literals.column(literal))
                    booleans[literal] = (
                        cpmpy.BoolVal(bool(own)) if isinstance(own, int) else own if own.is_bool() else own == 1
                    )
            return booleans[literal]

        encoded, posted = (
            chains.encoded(literals.count, literals.are_numbers(chains.left) | literals.are_numbers(chains.right)),
            [],
        )
        for literal, left, right in encoded.comparisons.tolist():
            holds = expression(literals.column(left)) <= expression(literals.column(right))
            holds = cpmpy.BoolVal(holds) if isinstance(holds, bool) else holds
            posted.append(boolean(literal) == holds if literal else holds)
        posted += [cpmpy.any(list(map(boolean, clause))) for clause in encoded.clauses()]
        posted += [cpmpy.sum(w * expression(x) for x, w in cut.weights.items()) <= cut.bound for cut in plan.cuts]
        self._source.constraints.extend(posted)
        return encoded.top - literals.count

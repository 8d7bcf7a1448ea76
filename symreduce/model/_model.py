"""The neutral model."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import LazyList, printable
from symreduce.encoding import Domain
from symreduce.model._domains import Domains
from symreduce.model.bulk._formula import Formula
from symreduce.model.bulk._rows import Rows
from symreduce.model.term_table import CALL, LABEL, NOT, OR, PRESERVED, TRUE, Function, Term, name_start
from symreduce.model.terms._terms import Terms


class NotUnderstood(Exception):
    """Carries the name of something in a user's model whose variables a translation is to `pin`."""


@dataclass(eq=False)
class NeutralModel:
    """A set of constraints on integer variables, which are numbered from 0, and an objective.

    Any constraint can be a term. Clauses and linear rows may instead be held in bulk, where the variable v has the
    literal ``v + 1``. `ModelGraph`, `Invariance` and `Guide` see all three forms as one model.
    """

    terms: Terms = field(default_factory=Terms)
    names: LazyList[str] = field(default_factory=LazyList)
    # For the variables whose values have names, such as those of an enum, the name of each value.
    value_names: dict[int, Mapping[int, str]] = field(default_factory=dict, kw_only=True)
    # For each variable, what stands for it in its own system, unless its number does.
    handles: LazyList[Any] = field(default_factory=LazyList)
    # An ordered set. Beside the constraints it holds a term for each thing that a symmetry must leave as it is.
    constraints: dict[Term, None] = field(default_factory=dict)
    formula: Formula | None = None
    rows: Rows | None = None
    # Each is no constraint, but a set of rows that a symmetry must keep, such as the objective.
    marks: tuple[Rows, ...] = ()
    # Makes the term that is minimised, on the variables as they were read. Only a break that uses dominance asks.
    cost: Callable[[], Term] | None = field(default=None, kw_only=True)
    # The variables that tell solutions apart, or None for all. A symmetry keeps them among themselves.
    shown: frozenset[int] | None = None
    # Variables that a pass has taken out although the others do not determine them. They are not shown.
    auxiliary: frozenset[int] = frozenset()
    # Variables that a compiler made, and not the user.
    introduced: set[int] = field(default_factory=set)
    # The variables that the user's search decides first, in its order, each with whether it tries high values first.
    search: dict[int, bool] = field(default_factory=dict)
    # Variables that must stay, even if others define them.
    kept: set[int] = field(default_factory=set)
    # Those of them that are kept only because every variable is shown. Looking through them is a second try.
    loosely_kept: set[int] = field(default_factory=set)
    # Variables that no constraint mentions any more, each with its value as a term over the others.
    definitions: dict[int, Term] = field(default_factory=dict)
    # How often each kind of constraint or field was not understood.
    unknown: Counter[str] = field(default_factory=Counter)

    @classmethod
    def declaring(cls, domains: Domains, name_of: Callable[[int], str]) -> "NeutralModel":
        """Make a model with these variables, at a cost that does not depend on their number."""
        return cls(Terms(domains), LazyList(len(domains), name_of), LazyList(len(domains), lambda _: None))

    @classmethod
    def of_formula(cls, formula: Formula) -> "NeutralModel":
        model = cls.declaring(Domains.booleans(formula.variable_count), lambda variable: f"x{variable + 1}")
        model.formula = formula
        model.shown = None if formula.projection is None else frozenset((formula.projection - 1).tolist())
        return model

    @property
    def domains(self) -> Domains:
        return self.terms.domains

    @property
    def blocks(self) -> "list[Formula | Rows]":
        """What is held in bulk."""
        return [each for each in (self.formula, self.rows, *self.marks) if each is not None]

    def new_variable(self, name: str, domain: Domain, handle: Any = None) -> int:
        self.names.append(name)
        self.handles.append(handle)
        return self.terms.new_variable(domain)

    def literal_text(self, variable: int, value: int) -> str:
        return f"{self.distinct_names[variable]}={self.value_text(variable, value)}"

    def literal(self, literal: int) -> Term:
        """Return the term of a Boolean literal of the bulk."""
        view = self.terms.views[abs(literal) - 1]
        return view if literal > 0 else self.terms.negation(view)

    def require(self, constraint: Term) -> None:
        """Add a constraint. A conjunction is split, also under a condition."""
        terms = self.terms
        for conjunct in terms.conjuncts(constraint):
            kind, _, parts = terms.entries[conjunct]
            negated = [part for part in parts if terms.entries[part][0] == NOT] if kind == OR else ()
            if len(inner := [part for part in negated if len(terms.conjuncts(part)) > 1]) == 1:
                rest = [part for part in parts if part != inner[0]]
                self.constraints.update(dict.fromkeys(terms.any_of([*rest, x]) for x in terms.conjuncts(inner[0])))
            else:
                self.constraints[conjunct] = None
        self.constraints.pop(TRUE, None)

    def preserve(self, what: str, values: Iterable[Term]) -> None:
        """Make every symmetry keep the value of each of these terms, such as the objective."""
        for value in values:
            # The term is part of the name, or two such marks could change places.
            self.mark((PRESERVED, what, value), [value])

    def without_objective(self) -> "NeutralModel":
        """Return a copy whose symmetries need not keep the objective."""

        def is_objective(kind: str, constants: Any, _: object) -> bool:
            return kind == CALL and name_start(constants) == (PRESERVED, "objective")

        constraints = {each: None for each in self.constraints if not is_objective(*self.terms.entries[each])}
        return replace(self, constraints=constraints, marks=tuple(x for x in self.marks if not x.is_objective))

    def mark(self, name: Hashable, members: Iterable[Term]) -> None:
        """Make every symmetry keep a set of terms. Sets with one name may change places."""
        self.constraints[self.terms.call(Function(name, is_ordered=False), members)] = None

    def pin(self, what: str, variables: Iterable[int]) -> None:
        """Stand in for something that is not understood: no symmetry may change the variables that it may involve."""
        self.unknown[what] += 1
        self.preserve("pinned", [self.terms.views[variable] for variable in variables])

    def keep_together(self, variables: Iterable[int]) -> None:
        """Make every symmetry map this set of variables to itself, whatever it does to their values."""
        own = sorted({variable for variable in variables if self.domains[variable].size > 1})
        self.keep(own)
        self.mark(("item", *own), [self.terms.add(LABEL, (variable,), ()) for variable in own])

    def keep(self, variables: Iterable[int]) -> None:
        """Make these variables part of the model for good, even those that were looked through."""
        for variable in variables:
            self.kept.add(variable)
            self.loosely_kept.discard(variable)
            if variable in self.definitions:
                self.require(self.terms.equal(self.terms.views[variable], self.definitions.pop(variable)))

    def is_free(self) -> NDArray[np.bool_]:
        """Return for each variable whether it is neither fixed nor defined by others."""
        is_free = self.domains.each(lambda domain: domain.lowest < domain.highest, bool)
        is_free[list(self.definitions)] = False
        return is_free

    def in_bulk(self) -> NDArray[np.bool_]:
        """Return for each variable whether a clause or a row in bulk has it."""
        is_used = np.zeros(len(self.domains) + 1, bool)
        for block in self.blocks:
            is_used[abs(block.literals)] = True
        return is_used[1:]

    def value_text(self, variable: int, value: int) -> str:
        return self.value_names.get(variable, {}).get(value) or str(value)

    @cached_property
    def distinct_names(self) -> list[str]:
        """The names, where a variable whose name is missing or shared also has its index."""
        counts = Counter(names := list(self.names))
        return [
            name if name and counts[name] == 1 and "#" not in name else f"{name}#{index}"
            for index, name in enumerate(names)
        ]


def unknown_text(unknown: Mapping[str, int]) -> str | None:
    """Say what was not understood in a model, if anything."""
    if not unknown:
        return None
    listed = ", ".join(name if count == 1 else f"{name} ({count:,} times)" for name, count in unknown.items())
    return f"variables stay fixed in what is not understood: {printable(listed)}"

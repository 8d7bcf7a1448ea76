"""The neutral model."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from symreduce.encoding import Domain
from symreduce.models.neutral._table import NOT, OR, PRESERVED, TRUE, Function, Term
from symreduce.models.neutral._terms import Terms


@dataclass(eq=False)
class NeutralModel:
    """A neutral model is a set of constraints on integer variables, which are numbered from 0, and an objective.

    A reader declares the variables, builds terms over them, and calls `require` or `pin` for every constraint.
    """

    terms: Terms = field(default_factory=Terms)
    names: list[str] = field(default_factory=list)
    # For each variable, what stands for it in its own system.
    handles: list[Any] = field(default_factory=list)
    # An ordered set. Beside the constraints it holds a term for each thing that a symmetry must leave as it is.
    constraints: dict[Term, None] = field(default_factory=dict)
    # The variables that the user's search decides first, in its order, each with whether it tries high values first.
    search: dict[int, bool] = field(default_factory=dict)
    # Variables that must stay, even if others define them.
    kept: set[int] = field(default_factory=set)
    # Variables that no constraint mentions any more, each with its value as a term over the others.
    definitions: dict[int, Term] = field(default_factory=dict)
    # How often each kind of constraint or field was not understood.
    unknown: Counter[str] = field(default_factory=Counter)

    def new_variable(self, name: str, domain: Domain, handle: Any = None) -> int:
        self.names.append(name)
        self.handles.append(handle)
        return self.terms.new_variable(domain)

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
            self.constraints[self.terms.call(Function((PRESERVED, what, value), is_ordered=True), [value])] = None

    def pin(self, what: str, variables: Iterable[int]) -> None:
        """Stand in for something that is not understood: no symmetry may change the variables that it may involve."""
        self.unknown[what] += 1
        self.preserve("pinned", [self.terms.views[variable] for variable in variables])

    def free_variables(self) -> list[int]:
        """The variables that are neither fixed nor defined by others."""
        domains = enumerate(self.terms.domains)
        return [v for v, domain in domains if domain.lowest < domain.highest and v not in self.definitions]

"""A SAT formula as a neutral model, and the literals behind the variables that a user gives with it."""

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline
from symreduce.encoding import FALSE, TRUE, Domain
from symreduce.models.neutral._model import NeutralModel
from symreduce.models.neutral._table import Term

if TYPE_CHECKING:
    from symreduce.formats import Formula


def literals_by_value(item: Any) -> dict[int, int]:
    """For a variable that `post` has accepted, the literal that stands for each value. It may be TRUE or FALSE."""
    if isinstance(item, Mapping):
        return {int(value): literals_by_value(literal)[1] for value, literal in item.items()}
    item = item.item() if hasattr(item, "item") else item
    literal = (TRUE if item else FALSE) if isinstance(item, bool) else item
    return {0: -literal, 1: literal}


def soft_clauses(formula: "Formula") -> Counter[frozenset[int]]:
    """The total weight of each soft clause."""
    from symreduce.formats import HARD

    weights = Counter[frozenset[int]]()
    if formula.weights is not None:
        for clause, weight in zip(formula.clauses(), formula.weights.tolist(), strict=True):
            if weight != HARD:
                weights[frozenset(clause)] += weight
    return weights


class FormulaReading:
    """The neutral form of a formula. Its objective is the weight of the soft clauses that hold."""

    def __init__(self, formula: "Formula", deadline: Deadline) -> None:
        self.model = NeutralModel()
        self._literals: dict[int, Term] = {TRUE: self.model.terms.constant(1), FALSE: self.model.terms.constant(0)}
        terms = self.model.terms
        for clause in deadline.checking(formula.hard_clauses()):
            self.model.require(terms.any_of(map(self.term_of, clause)))
        if soft := soft_clauses(formula):
            gains = [(weight, terms.any_of(map(self.term_of, clause))) for clause, weight in soft.items()]
            self.model.preserve("objective", [terms.linear(gains)])

    def term_of(self, item: int) -> Term:
        """The term of a literal."""
        if item not in self._literals:
            number = self.model.new_variable(f"x{abs(item)}", Domain.between(0, 1), abs(item))
            view = self._literals[abs(item)] = self.model.terms.views[number]
            self._literals[-abs(item)] = self.model.terms.negation(view)
        return self._literals[item]

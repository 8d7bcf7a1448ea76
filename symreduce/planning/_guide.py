"""What the choice of an order wants to know about a model, in terms of a plan's literals."""

import math
from collections.abc import Mapping
from typing import Any

from symreduce.model import Guide, NeutralModel
from symreduce.planning._literals import Literals


class LiteralGuide:
    """Puts a model's `Guide` in terms of `Literals`, with the variables that are to come before all others.

    The least assignment has its earliest literals false, so literals with `prices` come dearest first.
    """

    def __init__(
        self, model: NeutralModel, literals: Literals, leading: frozenset[int], prices: Mapping[int, Any] | None = None
    ) -> None:
        self.model, self.literals, self.leading, self.prices = model, literals, leading, prices
        self.of_model = Guide(model)

    def leads(self, literal: int) -> bool:
        return bool(self.leading) and self.literals.variable(literal) in self.leading

    def force(self, literal: int) -> float:
        """Return how much follows from making the literal true."""
        if literal in (self.prices or ()) and self.leads(literal):
            return math.inf
        if not self.literals.is_value(literal):
            return self.of_model.force(literal)
        return self.of_model.value_force(self.literals.variable(literal) + 1) if literal > 0 else 0.0

    def neighbours(self, literal: int) -> Mapping[int, float]:
        """Return a positive literal of each variable that shares constraints with this one's, and how tightly."""
        ties, spelled_out = self.of_model.neighbours(self.literals.variable(literal) + 1), self.literals.spelled_out
        return {spelled_out.get(other - 1, other): tie for other, tie in ties.items()} if spelled_out else ties

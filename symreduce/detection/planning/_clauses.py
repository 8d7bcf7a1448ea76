"""A plan's constraints as clauses."""

from collections.abc import Sequence

from symreduce.detection.planning._leaders import LiteralPairs, as_lexset
from symreduce.encoding import Circuit, Clause, lower_lex


class _Literals:
    """Literals of either sign, as the variables of a lex constraint."""

    def __init__(self, literals: Sequence[int], top: int) -> None:
        self.circuit = Circuit(top)
        self._literals = literals

    def at_most(self, left: int, right: int) -> Clause:
        return (-self._literals[left], self._literals[right])


def break_clauses(constraints: Sequence[LiteralPairs], top: int) -> tuple[list[Clause], int]:
    """Clauses for the constraints, and the last variable in use. New variables follow `top`; the old determine them."""
    lexset, literals = as_lexset(constraints)
    variables = _Literals(literals, top)
    lower_lex(lexset, variables)
    return variables.circuit.clauses, variables.circuit.top

"""How long a CP-SAT model takes to load."""

from collections.abc import Iterator
from typing import Any

from symreduce.systems.cpsat._fields import has_field

# What any constraint or variable costs CP-SAT, as so many numbers.
_CPSAT_OVERHEAD = 10


def cpsat_sizes(proto: Any) -> Iterator[int]:
    """Yield the cost of each part of a model, as so many numbers."""
    yield _CPSAT_OVERHEAD * (len(proto.constraints) + len(proto.variables))
    for each in proto.constraints:
        if has_field(each, "linear"):
            yield len(each.linear.vars)
        elif has_field(each, "table"):
            yield len(each.table.values)
        elif has_field(each, "all_diff"):
            yield len(each.all_diff.exprs) ** 2
        elif has_field(each, "inverse"):
            yield len(each.inverse.f_direct) ** 2
        elif has_field(each, "automaton"):
            steps = len(each.automaton.vars) + len(getattr(each.automaton, "exprs", ()))
            yield steps * len(each.automaton.transition_label)

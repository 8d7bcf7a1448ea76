"""How long a CPMpy model takes to load. A short one may grow a lot."""

from collections.abc import Iterator
from typing import Any

# The global constraints and functions of CPMpy that CP-SAT takes as they are.
_NOT_DECOMPOSED = {"abs", "alldifferent", "div", "element", "max", "min", "mod", "mul", "negative_table", "table"}


def cpmpy_sizes(item: Any) -> Iterator[float]:
    """Yield the cost of each part of some constraints, as so many expressions."""
    stack = [item]
    while stack:
        item = stack.pop()
        if getattr(item, "dtype", "object") != "object":
            yield item.size / 20
        elif isinstance(item, list | tuple) or hasattr(item, "dtype"):
            yield len(item) / 20
            stack.extend(item)
        elif hasattr(item, "args") and not hasattr(item, "lb"):
            yield 1
            stack.append(item.args)
            if hasattr(item, "decompose") and item.name not in _NOT_DECOMPOSED:
                yield _decomposed_size(item)


def _decomposed_size(expression: Any) -> int:
    """At worst, a decomposition has a few expressions for each pair of variables, or each variable and value."""
    from cpmpy.transformations.get_variables import get_variables

    variables = get_variables(expression)
    return 3 * len(variables) * max([len(variables), *(int(each.ub) - int(each.lb) for each in variables)])

"""Walking through CPMpy's expressions, and the names of its variables."""

import re
from collections.abc import Iterator
from typing import Any

from symreduce._core import InputError


def is_listing(item: Any) -> bool:
    return isinstance(item, list | tuple) or getattr(item, "ndim", 0) > 0


def is_variable(item: Any) -> bool:
    return hasattr(item, "lb") and not hasattr(item, "_bv")


def leaves(item: Any) -> Iterator[Any]:
    """Yield everything in nested lists and expressions, the expressions included. What is shared comes once."""
    stack, seen = [item], {}
    while stack:
        item = stack.pop()
        if is_listing(item):
            stack += reversed(list(item)) if getattr(item, "dtype", "object") == "object" else []
        elif id(item) not in seen and hasattr(item, "name"):
            seen[id(item)] = item
            yield item
            stack.append(getattr(item, "_bv", ()) if hasattr(item, "lb") else getattr(item, "args", ()))


def variables_of_model(model: Any) -> list[Any]:
    """Return a model's variables array by array, as the arrays are first met, and by their names' numbers."""
    if not hasattr(model, "constraints") or not hasattr(model, "objective_"):
        raise InputError(f"a CPMpy solver does not show its constraints: give a Model, not a {type(model).__name__}")
    arrays: dict[str, int] = {}

    def place(variable: Any) -> tuple[int, list[int]]:
        pieces = re.split(r"([0-9]{1,18})", str(variable.name))
        return arrays.setdefault("#".join(pieces[::2]), len(arrays)), list(map(int, pieces[1::2]))

    found = {each.name: each for each in leaves([model.constraints, model.objective_]) if is_variable(each)}
    return sorted(found.values(), key=place)


def avoid_names(expressions: Any) -> None:
    """Make CPMpy number its unnamed variables after those of some expressions.

    CPMpy takes variables with one name for one variable, and numbers them afresh in each process. So after a model has
    come through pickle, a new variable of ours or of CPMpy's own would be one of the user's.
    """
    import cpmpy

    matches = (
        re.fullmatch(r"([BI]V)([0-9]{1,18})", str(each.name)) for each in leaves(expressions) if is_variable(each)
    )
    highest = {"BV": -1, "IV": -1}
    for match in filter(None, matches):
        highest[match[1]] = max(highest[match[1]], int(match[2]))
    for prefix, example in (("BV", cpmpy.boolvar(name="b")), ("IV", cpmpy.intvar(0, 2, name="i"))):
        type(example).counter = max(type(example).counter, highest[prefix] + 1)

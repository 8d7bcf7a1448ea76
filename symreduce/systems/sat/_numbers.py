"""Which variable numbers a PySAT object uses. A new variable that reused one would silently lose solutions."""

from collections.abc import Iterator
from itertools import chain, count
from operator import index
from typing import Any

from symreduce._core import InputError

_CLAUSE_LISTS = ("clauses", "hard", "soft")
_CARDINALITY_LISTS = ("atmosts", "atms")


def is_formula(model: object) -> bool:
    return isinstance(model, list) or (hasattr(model, "nv") and hasattr(model, "append"))


def highest_variable(model: Any, pool: Any) -> int:
    """The highest variable in use. Where the object does not tell, the user's pool must know, and this is 0."""
    if is_formula(model):
        return _highest_in_formula(model)
    kind = type(model).__name__
    if getattr(model, "processor", None) is not None:
        raise InputError(
            f"this {kind} has preprocessed its formula, which may have removed variables: post to the formula first"
        )
    if hasattr(model, "vmap"):  # RC2, LBX and MCSls give their own selectors other numbers than the user's
        return int(max(model.vmap.e2i, default=0))
    solver = model if hasattr(model, "nof_vars") else getattr(model, "cadical", model)  # a Processor wraps CaDiCaL
    try:
        top = solver and solver.nof_vars()
    except (AttributeError, NotImplementedError):
        if pool is None:
            raise InputError(
                f"a {kind} does not tell which variables it uses. Give pool=IDPool(start_from=N + 1), where N is the "
                "highest, or post to the formula that it is made from"
            ) from None
        return 0
    if top is None:
        raise InputError(f"this {kind} has been deleted")
    return max(int(top), 0)


def _highest_in_formula(formula: Any) -> int:
    """A formula's own count misses what was put straight into its lists."""
    parts: list[Any] = [formula] if isinstance(formula, list) else [getattr(formula, at, ()) for at in _CLAUSE_LISTS]
    parts += [(bound[0] for bound in getattr(formula, name, ())) for name in _CARDINALITY_LISTS]
    try:
        used = max(map(abs, chain.from_iterable(chain.from_iterable(parts))), default=0)
        return max(index(used), getattr(formula, "nv", 0))
    except TypeError:
        raise InputError("a SAT formula is a list of clauses, and each of those a list of integers") from None


def unused_variables(top: int, pool: Any) -> Iterator[int]:
    """Variables above `top` that the pool has not handed out, and will not."""
    if pool is None:
        return count(top + 1)
    return (number for number in iter(pool.id, None) if number > top)

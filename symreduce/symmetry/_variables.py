"""Names of variables."""

from collections import Counter
from collections.abc import Iterable

from symreduce._core import InputError, check_degree, excerpt, in_order, whole_number


def default_names(count: int) -> tuple[str, ...]:
    return tuple(f"x{point}" for point in range(1, count + 1))


def has_default_names(names: tuple[str, ...]) -> bool:
    return names == default_names(len(names))


def checked_names(variables: int | Iterable[str]) -> tuple[str, ...]:
    """Distinct, non-empty names; a number stands for that many default names."""
    if isinstance(variables, str):
        raise InputError(f"the variables' names must be a list of strings, not the one string {excerpt(variables)}")
    if not isinstance(variables, Iterable):
        count = whole_number("the number of variables", variables)
        check_degree(count)
        return default_names(count)
    names = tuple(in_order("the variables' names", variables))
    check_degree(len(names))
    for name in names:
        if not isinstance(name, str) or not name:
            raise InputError(f"a variable's name must be a non-empty string, not {excerpt(name)}")
        if not name.isascii() and any("\ud800" <= character <= "\udfff" for character in name):
            raise InputError(f"the name {excerpt(name)} is not valid Unicode")
    if len(set(names)) < len(names):
        raise InputError(f"two variables have the name {excerpt(Counter(names).most_common(1)[0][0])}")
    return names

"""The errors that symreduce raises on purpose, and the checks that several parts share."""

import operator
import re
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any, TypeVar

Item = TypeVar("Item")


class SymreduceError(Exception):
    """Base of every error that symreduce raises on purpose. The command line exits with status 2 on these."""


class InputError(SymreduceError, ValueError):
    """The input is malformed or inconsistent."""


class LimitError(SymreduceError):
    """The input is past a stated limit. The message says what to do instead."""


class MissingDependencyError(SymreduceError):
    """An optional package or program is not installed. The message gives the install command."""


def excerpt(value: object, width: int = 60) -> str:
    """A user's value, quoted and cut short for an error message."""
    try:
        text = repr(value)
    except ValueError:  # an integer with too many digits to print
        return "a huge number"
    return text if len(text) <= width else text[: width - 3] + "..."


def unknown_name(kind: str, name: str, choices: Iterable[str]) -> InputError:
    """Return the error for a name that is not among the choices, with the nearest one."""
    import difflib

    known = list(choices)
    by_folded = {choice.casefold(): choice for choice in known}
    nearest = difflib.get_close_matches(str(name)[:100].casefold(), by_folded, n=1)
    hint = f" Did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
    listed = f" Choose from {', '.join(known)}." if 0 < len(known) <= 20 else ""
    return InputError(f"unknown {kind} {excerpt(name)}.{hint}{listed}")


def whole_number(what: str, value: Any, *, least: int = 0) -> int:
    """The value as a plain int, refusing floats, booleans and anything below `least`."""
    try:
        number = None if isinstance(value, bool) else operator.index(value)
    except TypeError:
        number = None
    if number is None or number < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {excerpt(value)}")
    return number


def iterable(what: str, items: Iterable[Item]) -> Iterable[Item]:
    if not isinstance(items, Iterable):
        raise InputError(f"{what} must be a list, not {excerpt(items)}")
    return items


def in_order(what: str, items: Iterable[Item]) -> Iterable[Item]:
    """Items whose order matters. That of a Python set can change from run to run."""
    if isinstance(items, set | frozenset):
        raise InputError(f"{what} must be a list, not a set, which has no order")
    return iterable(what, items)


def of_type(kind: type[Item], value: object) -> Item:
    if not isinstance(value, kind):
        raise InputError(f"expected a {kind.__name__}, not {excerpt(value)}")
    return value


def require(module: str, install_hint: str) -> Any:
    """Import an optional module, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingDependencyError(f"cannot import {module} ({error}). Install it with: {install_hint}") from error


def chosen(kind: str, name: str, choices: Sequence[str]) -> str:
    """The choice that a name spells, in any letter case and with or without hyphens."""
    for choice in choices:
        if isinstance(name, str) and re.sub("[-_ ]", "", name.casefold()) == choice.replace("-", ""):
            return choice
    raise unknown_name(kind, name, choices)


def one_or_more(what: str, given: object) -> list[Any]:
    """A list, where one name or number stands for a list of one."""
    if isinstance(given, str | int):
        return [given]
    if not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list, not {excerpt(given)}")
    return list(given)

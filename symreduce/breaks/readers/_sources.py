"""The one loader of a SOURCE: anything that stands for a group or a constraint set."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from symreduce._core import (
    InputError,
    LimitError,
    clean_text,
    decode_json,
    excerpt,
    in_order,
    of_type,
    parse_file,
    unknown_name,
    whole_number,
)
from symreduce.breaks._alignment import renamed
from symreduce.breaks._break import Break, as_break
from symreduce.breaks._lexset import NOT_LEX, LexSet
from symreduce.breaks._notation import display_names
from symreduce.breaks.readers._json import from_dict
from symreduce.breaks.readers._text import is_set_text, parse_text
from symreduce.symmetry import (
    Group,
    checked_names,
    detected_from_json,
    from_objects,
    has_default_names,
    is_detected_json,
    parse_group,
    parse_marked,
    parse_spec,
    read_large_cycles,
    relabelled,
    with_interchangeable,
)

# A Group, a LexSet, text, a path, a sympy group or permutation, several permutations, or decoded JSON.
Source = Any

_PUNCTUATION_OF_TEXT = re.compile(r"[()\[\]{<>≤⩽≦≥\n#]")
_JSON_OBJECT = re.compile(r'\s*\{\s*"')
_FILE_SUFFIX = re.compile(r"\.[A-Za-z]\w{0,4}\Z")


def load(
    source: Source,
    *,
    degree: int | None = None,
    names: Iterable[str] | None = None,
    significance: Iterable[str] | None = None,
    interchangeable: int | None = None,
) -> Group | LexSet:
    """The group or the constraint set that a source stands for.

    Every function that takes a source calls this, so use it to set the options or to read a source only once.

    Parameters
    ----------
    source
        A short name (``"matrix:3x4"``), generators as text or as another tool prints them,
        constraints as text or JSON, the path of
        a file with one of these, ``"-"`` for standard input, a sympy ``PermutationGroup``, sympy permutations or lists
        of 0-based images, a `Group`, a `LexSet`, or a `Reduction` for its constraints.
    degree : int, optional
        The number of variables, where there are more than the source mentions.
    names : iterable of str, optional
        The variables' names by point. Names past the source's degree add fixed points.
    significance : iterable of str, optional
        For a group: names, most significant first. Variables that are left out follow in their present order.
    interchangeable : int, optional
        For a group: add every permutation of this many values, applied to all variables at once.

    Raises
    ------
    InputError
        If the source cannot be read. The message names the cause and the line.
    LimitError
        If it is past a limit.

    Examples
    --------
    >>> load("(1,2,3), (1,2)", degree=4)
    <Group Group((1,2,3), (1,2)) on 4 variables>
    >>> load("AB <= CA", names=["red", "green", "blue"])
    <LexSet on 3 variables: red green <= blue red>
    """
    given_names = None if names is None else checked_names(names)
    loaded = _read(source, given_names, lex_only=True)
    if isinstance(loaded, Break):
        raise InputError(NOT_LEX)
    if degree is not None or given_names is not None:
        loaded = renamed(loaded, _widened(loaded, degree, given_names))
    if interchangeable is not None:
        if isinstance(loaded, LexSet):
            raise InputError("interchangeable values extend a group; a constraint set no longer has one")
        loaded = with_interchangeable(loaded, interchangeable)
    if significance is None:
        return loaded
    if isinstance(loaded, LexSet):
        raise InputError("an order of significance applies to a group; a constraint set already has one")
    return relabelled(loaded, loaded.variables, _points_in_order(loaded, significance))


def load_group(source: Source, purpose: str) -> Group:
    """The group of a source, for a `purpose` that a constraint set cannot serve."""
    loaded = load(source)
    if isinstance(loaded, LexSet):
        raise InputError(f"{purpose} needs a group, but the source is a set of constraints")
    return loaded


def load_set(source: Source) -> LexSet:
    """The constraints of a source that is known to be no group."""
    return of_type(LexSet, load(source))


def load_break(source: Source) -> Break:
    """The break that text, JSON or a file describes. A lex set, in any of its forms, is a break too.

    Parameters
    ----------
    source
        A `Break`, a `LexSet`, the ``str`` or the JSON of either, decoded JSON, the path of a file with one of these,
        or ``"-"`` for standard input.

    Raises
    ------
    InputError
        If the source cannot be read or is a group. The message names the cause and the line or constraint.

    Examples
    --------
    >>> load_break("reflex: AB < CD\\nprecedence 0 1: ABCD")
    <Break on 4 variables: reflex: AB < CD, precedence 0 1: ABCD>
    """
    loaded = load_any(source)
    if isinstance(loaded, Group):
        raise InputError("the source is a group, not a break. Make one from it with reduce or leader_break")
    return as_break(loaded)


def load_any(source: Source) -> Group | LexSet | Break:
    """Like `load`, but a source may also be a `Break`."""
    return _read(source, None, lex_only=False)


def _read(source: Source, names: Sequence[str] | None, *, lex_only: bool) -> Group | LexSet | Break:
    """With `lex_only`, text that only a `Break` can hold is refused at its line."""
    parse = partial(_parse, names=names, lex_only=lex_only)
    for held in (source, getattr(source, "constraints", None)):  # a Reduction holds its result
        if isinstance(held, Group | LexSet | Break):
            return held
    if isinstance(source, Mapping) and "format" in source:
        return detected_from_json(source) if is_detected_json(source) else from_dict(source)
    if isinstance(source, os.PathLike) or (isinstance(source, str) and (source == "-" or os.path.exists(source))):
        return parse_file(source, parse)
    if not isinstance(source, str):
        return from_objects(source)
    is_text = _PUNCTUATION_OF_TEXT.search(source) and not (_FILE_SUFFIX.search(source) and "<" not in source)
    if is_text or "\n" in source or not source.strip() or is_set_text(source):
        return parse(clean_text(source))
    group = parse_spec(source) or (None if _FILE_SUFFIX.search(source) else parse_marked(source))
    if group is None:
        raise InputError(
            f"{excerpt(source, 200)} is not an existing file, a short name such as symmetric:5, "
            'or generators such as "(1,2,3), (1,2)"'
        )
    return group


def _parse(text: str, names: Sequence[str] | None, lex_only: bool) -> Group | LexSet | Break:
    if not _JSON_OBJECT.match(text) and (group := parse_marked(text)) is not None:
        return group
    if text.lstrip().startswith(("{", "//", "/*")):
        document = decode_json(text)
        if is_detected_json(document):
            return detected_from_json(document)
        return from_dict(document, text, lex_only=lex_only)
    if is_set_text(text):
        return parse_text(text, names, lex_only=lex_only)
    return parse_spec(text) or _parse_generators(text)


def _parse_generators(text: str) -> Group:
    try:
        return parse_group(text)
    except LimitError:
        with suppress(InputError):
            if (group := read_large_cycles(text)) is not None:
                return group
        raise


def _widened(source: Group | LexSet, degree: int | None, names: tuple[str, ...] | None) -> tuple[str, ...]:
    """The names that the options ask for, with default names for the points that `degree` adds."""
    if names is not None and len(names) < source.degree:
        raise InputError(f"{len(names)} names were given for {source.degree} variables")
    if degree is None:
        return names or source.variables
    if whole_number("the degree", degree) < source.degree:
        raise InputError(f"the degree {degree} is less than the {source.degree} variables of the source")
    if names is not None and len(names) != degree:
        raise InputError(f"{len(names)} names were given for {excerpt(degree)} variables")
    return names or source.variables + checked_names(degree)[source.degree :]


def _points_in_order(group: Group, significance: Iterable[str]) -> list[int]:
    points = {name: point for point, name in enumerate(group.variables)}
    # Numbers and, with default names, the letters of the text notation also name a variable.
    aliases = {str(point + 1): point for point in range(group.degree)}
    if has_default_names(group.variables):
        aliases |= {name.casefold(): point for point, name in enumerate(display_names(group.variables).names)}
        aliases |= points
    chosen: dict[int, None] = {}
    for name in in_order("the order of significance", significance):
        if not isinstance(name, str):
            raise InputError(f"the order of significance lists the variables by name, not as {excerpt(name)}")
        point = points.get(name, aliases.get(name.casefold()))
        if point is None:
            raise unknown_name("variable", name, group.variables)
        if point in chosen:
            raise InputError(f"the order of significance names {excerpt(name)} twice")
        chosen[point] = None
    return [*chosen, *(point for point in group.significance if point not in chosen)]

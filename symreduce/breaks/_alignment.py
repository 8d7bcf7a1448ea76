"""Put two sources over the same variables, so that they can be compared."""

from collections.abc import Sequence
from typing import TypeVar, cast

from symreduce._core import InputError, excerpt
from symreduce.breaks._base import AnyBreak
from symreduce.symmetry import Group, Variables, has_default_names, implied_domain, redescribed

Loaded = TypeVar("Loaded", bound=Group | AnyBreak)
Other = TypeVar("Other", bound=Group | AnyBreak)


def aligned(first: Loaded, second: Other) -> tuple[Loaded, Other]:
    """Both over one list of variables: matched by name, or by point where one has only the default names."""
    if first.variables == second.variables:
        return first, second
    directions = (first.variables, second.variables), (second.variables, first.variables)
    for wide, narrow in directions:
        if set(narrow) <= set(wide):
            return _by_name(first, wide), _by_name(second, wide)
    for named, plain in directions:
        if has_default_names(plain):
            names = named + plain[len(named) :]
            return renamed(first, names), renamed(second, names)
    stranger = next(name for name in second.variables if name not in first.variables)
    raise InputError(f"the two sources have different variables: only the second has {excerpt(stranger)}")


def fitted(scheme: Loaded, group: Group | AnyBreak) -> Loaded:
    """The break over the group's variables, which are matched in the same way."""
    ours, theirs = group.variables, scheme.variables
    if set(theirs) <= set(ours):
        return _by_name(scheme, ours)
    if len(theirs) > len(ours):
        raise InputError(f"the break has {len(theirs)} variables, but the group has {len(ours)}")
    if has_default_names(ours) or has_default_names(theirs):
        return renamed(scheme, ours)
    raise InputError(f"the group has no variable {excerpt(next(name for name in theirs if name not in ours))}")


def renamed(source: Loaded, names: Sequence[str]) -> Loaded:
    """The source under other names. Further names add variables."""
    return renumbered(source, source.description.renamed(names), range(len(names)))


def renumbered(source: Loaded, description: Variables, numbers: Sequence[int]) -> Loaded:
    """The source under another description, in which each variable v has the number ``numbers[v]``."""
    if isinstance(source, Group):
        return cast(Loaded, redescribed(source, description, numbers))
    return cast(Loaded, source._renumbered(description, numbers))


def _by_name(source: Loaded, names: tuple[str, ...]) -> Loaded:
    if names[: source.degree] == source.variables:
        return source if len(names) == source.degree else renamed(source, names)
    points = {name: point for point, name in enumerate(names)}
    numbers = [points.pop(name) for name in source.variables] + list(points.values())
    return renumbered(source, source.description.renamed([*source.variables, *points]).renumbered(numbers), numbers)


def shared_sizes(first: Group | AnyBreak, second: Group | AnyBreak, domain: int | None) -> tuple[int, ...] | None:
    """The numbers of values on which two aligned sources are compared, if either maps values."""
    known = {source.description.sizes for source in (first, second)} - {None}
    if len(known) > 1:
        raise InputError("the two sources map different numbers of values")
    for source in (first, second):
        implied_domain(source.description, domain)
    return known.pop() if known else None


def implied_values(source: Group | AnyBreak) -> int | None:
    """The number of values that a source speaks of. The domain that a plain set records only limits its claim."""
    return source.description.domain if isinstance(source, Group) or source.description.sizes else None

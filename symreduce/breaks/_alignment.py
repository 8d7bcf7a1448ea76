"""Put two sources over the same variables, so that they can be compared."""

from symreduce._core import InputError, excerpt
from symreduce.breaks._constraint import trusted_constraint
from symreduce.breaks._lexset import LexSet
from symreduce.breaks.readers._sources import renamed
from symreduce.symmetry import Group, conjugate, default_names, has_default_names, padded


def aligned(first: Group | LexSet, second: Group | LexSet) -> tuple[Group | LexSet, Group | LexSet]:
    """Both over one list of variables: matched by name, or by point where one has only the default names."""
    if first.variables == second.variables:
        return first, second
    for wide, narrow in ((first, second), (second, first)):
        if set(narrow.variables) <= set(wide.variables):
            return _by_name(first, wide.variables), _by_name(second, wide.variables)
    for named, plain in ((first, second), (second, first)):
        if has_default_names(plain.variables):
            names = named.variables + default_names(plain.degree)[named.degree :]
            return renamed(first, names), renamed(second, names)
    stranger = next(name for name in second.variables if name not in first.variables)
    raise InputError(f"the two sources have different variables: only the second has {excerpt(stranger)}")


def _by_name(source: Group | LexSet, names: tuple[str, ...]) -> Group | LexSet:
    if names[: source.degree] == source.variables:
        return renamed(source, names)
    points = {name: point for point, name in enumerate(names)}
    moved = [points.pop(name) for name in source.variables] + list(points.values())
    if isinstance(source, LexSet):
        constraints = [trusted_constraint(tuple((moved[a], moved[b]) for a, b in pairs)) for pairs in source]
        return LexSet(names, constraints, source.domain, source.complete)
    generators = [conjugate(padded(generator, len(names)), moved) for generator in source.generators]
    significance = [moved[point] for point in padded(source.significance, len(names))]
    return Group(len(names), generators, name=source.name, variables=names, significance=significance)

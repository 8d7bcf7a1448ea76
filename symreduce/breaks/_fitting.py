"""Put a break over the variables of a group."""

from collections.abc import Sequence

from symreduce._core import InputError, excerpt
from symreduce.breaks._break import Break, Precedence, trusted_order
from symreduce.breaks._lexset import LexSet
from symreduce.symmetry import Group, compose, has_default_names


def fitted(scheme: Break, group: Group | LexSet) -> Break:
    """The break over the group's variables: matched by name, or by point where either has the default names."""
    ours, theirs = group.variables, scheme.variables
    if set(theirs) <= set(ours):
        points = {name: point for point, name in enumerate(ours)}
        return scheme if theirs == ours else renumbered(scheme, ours, [points[name] for name in theirs])
    if len(theirs) > len(ours):
        raise InputError(f"the break has {len(theirs)} variables, but the group has {len(ours)}")
    if has_default_names(ours) or has_default_names(theirs):
        return renumbered(scheme, ours, range(len(theirs)))
    raise InputError(f"the group has no variable {excerpt(next(name for name in theirs if name not in ours))}")


def renumbered(scheme: Break, variables: Sequence[str], points: Sequence[int]) -> Break:
    """The break with each variable p renumbered as ``points[p]``."""
    constraints = [
        trusted_order(each.ordering, compose(points, each.left), compose(points, each.right), each.strict)
        for each in scheme.constraints
    ]
    precedences = [Precedence(compose(points, rule.scope), rule.values) for rule in scheme.precedences]
    return Break(variables, constraints, precedences, scheme.domain, scheme.complete)

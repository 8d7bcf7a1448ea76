"""Breaks that speak of the values themselves, restated for the native engine, which has no views.

A view becomes a variable that a table ties to its own.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

from symreduce._core import InputError, counted
from symreduce.breaks import Break, Precedence, trusted_order
from symreduce.encoding import Domain, Scales, matched_values
from symreduce.search import _description as data
from symreduce.search._arguments import domain
from symreduce.symmetry import ValueMap, Variables


def value_scales(described: Variables, domains: Sequence[Sequence[int]]) -> Scales | None:
    """The values that stand for a group's or a break's 0, 1, ..., or None if only their order matters to it."""
    if described.sizes is None:
        return None
    if len(domains) != described.count:
        raise InputError(f"the group is on {counted(described.count, 'variable')}, but {len(domains):,} were given")
    return matched_values(described, [_as_domain(values) for values in domains])


def without_value_maps(description: data.Description) -> data.Description:
    """The same solutions, over further variables that the description's own determine."""
    plain = replace(description, domains=list(description.domains), constraints=[])
    for constraint in description.constraints:
        if isinstance(constraint, data.Ordered) and constraint.scales is not None:
            _add_orders(plain, constraint.rules, constraint.scope, constraint.scales)
        else:
            plain.constraints.append(constraint)
    return plain


def _add_orders(model: data.Description, rules: Break, scope: data.Scope, scales: Scales) -> None:
    terms: dict[tuple[int, ValueMap], int] = {}

    def vector(points: Sequence[int], maps: Sequence[ValueMap] = ()) -> tuple[int, ...]:
        return tuple([terms.setdefault(term, len(terms)) for term in zip(points, maps or repeat(()), strict=False)])

    orders, precedences = [], [Precedence(vector(each.scope), each.values) for each in rules.precedences]
    for each in rules.constraints:
        left, right = vector(each.left), vector(each.right, each.maps)
        if each.ordering == "renaming" and left == right and not each.strict:
            # That is value precedence, whose own propagator prunes more.
            precedences.append(Precedence(left, range(len(scales[each.left[0]]))))
        else:
            orders.append(trusted_order(each.ordering, left, right, each.strict))
    views = []
    for point, images in terms:
        numbers = dict(zip(scales[point], images or range(len(scales[point])), strict=True))
        views.append(_function_of(model, scope[point], [numbers[value] for value in model.domains[scope[point]]]))
    over_views = Break(Variables(len(terms)), orders, precedences, rules.domain)
    model.constraints.append(data.Ordered(over_views, tuple(views)))


def _function_of(model: data.Description, variable: int, images: Sequence[int]) -> int:
    """A variable that has, for each of this one's values in turn, its image."""
    values = model.domains[variable]
    if tuple(values) == tuple(images):
        return variable
    model.domains.append(domain(images))
    model.constraints.append(data.Table((variable, len(model.domains) - 1), tuple(zip(values, images, strict=True))))
    return len(model.domains) - 1


def _as_domain(values: Sequence[int]) -> Domain:
    return Domain.between(values[0], values[-1]) if isinstance(values, range) else Domain.of(values)

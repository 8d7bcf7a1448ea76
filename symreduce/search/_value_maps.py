"""Breaks that speak of the values themselves, restated for the native engine, which has no views.

A view becomes a variable that a table ties to its own. A renaming has no propagator, and becomes clauses.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

from symreduce._core import InputError, counted
from symreduce.breaks import Break, Precedence, trusted_order
from symreduce.encoding import Circuit, Domain, EncodedVariables, Scales, lower, matched_values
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
            _add_renamings(plain, constraint.rules, constraint.scope, constraint.scales)
        else:
            plain.constraints.append(constraint)
    return plain


def _add_orders(model: data.Description, rules: Break, scope: data.Scope, scales: Scales) -> None:
    terms: dict[tuple[int, ValueMap], int] = {}

    def vector(points: Sequence[int], maps: Sequence[ValueMap] = ()) -> tuple[int, ...]:
        return tuple([terms.setdefault(term, len(terms)) for term in zip(points, maps or repeat(()), strict=False)])

    orders = [
        trusted_order(each.ordering, vector(each.left), vector(each.right, each.maps), each.strict)
        for each in rules.constraints
        if each.ordering != "renaming"
    ]
    precedences = [Precedence(vector(each.scope), each.values) for each in rules.precedences]
    views = []
    for point, images in terms:
        numbers = dict(zip(scales[point], images or range(len(scales[point])), strict=True))
        views.append(_function_of(model, scope[point], [numbers[value] for value in model.domains[scope[point]]]))
    model.constraints.append(data.Ordered(Break(Variables(len(terms)), orders, precedences), tuple(views)))


def _function_of(model: data.Description, variable: int, images: Sequence[int]) -> int:
    """A variable that has, for each of this one's values in turn, its image."""
    values = model.domains[variable]
    if tuple(values) == tuple(images):
        return variable
    model.domains.append(domain(images))
    model.constraints.append(data.Table((variable, len(model.domains) - 1), tuple(zip(values, images, strict=True))))
    return len(model.domains) - 1


def _add_renamings(model: data.Description, rules: Break, scope: data.Scope, scales: Scales) -> None:
    if not (renamings := [each for each in rules.constraints if each.ordering == "renaming"]):
        return
    variables = _Thresholds(model, scope)
    lower(Break(rules.description, renamings, domain=rules.domain), variables, scales=scales)
    booleans = variables.booleans
    for literal in range(1, variables.circuit.top + 1):
        if literal not in booleans:
            booleans[literal] = len(model.domains)
            model.domains.append(range(2))
    for *others, last in variables.circuit.clauses:
        # If all the others are false, the last is not.
        steps = [(booleans[abs(literal)], int(literal < 0), False) for literal in others]
        model.constraints.append(data.Nogoods((*steps, (booleans[abs(last)], int(last < 0), True))))


class _Thresholds(EncodedVariables):
    """The model's variables for the lowering. `booleans` has the model's variable for each literal ``x > value``."""

    def __init__(self, model: data.Description, scope: data.Scope) -> None:
        super().__init__(Circuit(), [_as_domain(model.domains[variable]) for variable in scope])
        self._model, self._scope = model, scope
        self.booleans: dict[int, int] = {}
        self._literals: dict[tuple[int, int], int] = {}

    def _exceeds(self, variable: int, value: int) -> int:
        # A variable may stand at several points, and a nogood must not list a pair twice.
        own = self._scope[variable]
        if (own, value) not in self._literals:
            literal = self._literals[own, value] = self.circuit.new_literal()
            self.booleans[literal] = _function_of(self._model, own, [int(v > value) for v in self._model.domains[own]])
        return self._literals[own, value]


def _as_domain(values: Sequence[int]) -> Domain:
    return Domain.between(values[0], values[-1]) if isinstance(values, range) else Domain.of(values)

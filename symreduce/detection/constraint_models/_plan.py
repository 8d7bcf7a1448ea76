"""From a group on integer variables to the break that is worth posting."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain, groupby

from symreduce._core import Deadline
from symreduce.detection.constraint_models._guide import ModelGuide
from symreduce.detection.constraint_models._helpers import helper_variables, restricted
from symreduce.detection.constraint_models._literals import Literals, State
from symreduce.detection.planning._elements import Choice, chosen_elements
from symreduce.detection.planning._leaders import LiteralPairs, Ranking, leader_of
from symreduce.detection.planning._order import literal_order
from symreduce.detection.planning._plan import (
    _CAREFULLY_ORDERED,
    _CONSTRAINTS_PER_PAIR,
    _LONGEST,
    _LONGEST_SPARE,
    _PAIRS_ALWAYS_ALLOWED,
    _longest_allowed,
    _shares,
    plan_factors,
)
from symreduce.models import NeutralModel
from symreduce.symmetry import Axis, Factor, Signed, Symmetry, factors_of, linked

# A comparison of integers costs a solver more than one of Booleans, so fewer elements of a small group pay.
_MOST_ELEMENTS_PER_GENERATOR = 4
# Value precedence is not decided within its first few variables, so it is kept long, for as many values as fit.
_MOST_PRECEDING = 256
_MOST_PRECEDING_IN_ALL = 4000


@dataclass(frozen=True, eq=False)
class ModelPlan:
    """A plan is one order of variables and values, with lex constraints that keep each class's least assignment.

    The constraints are pairs of literals, and `literals.column` says what each stands for.
    """

    literals: Literals
    factors: tuple[Factor, ...]
    ranking: Ranking
    constraints: tuple[LiteralPairs, ...]
    complete: bool
    # If asked for, elements whose lex-leader constraints entail all of the plan's.
    elements: tuple[Signed, ...]

    @property
    def moved(self) -> Set[int]:
        return self.literals.numbers.keys()

    def constraint_of(self, element: Signed) -> LiteralPairs:
        """An element's whole lex-leader constraint."""
        return _constraint(element, self.ranking, self.literals, len(self.ranking.literals), whole=True)

    def lowered(self, values: Mapping[int, int]) -> dict[int, int]:
        """An image of an assignment of the moved variables that the elements' constraints allow."""
        state = self.literals.state(values)
        moved = [
            sorted(each.keys() & self.ranking.rank.keys(), key=self.ranking.rank.__getitem__) for each in self.elements
        ]
        while sum(_lower(state, element, order) for element, order in zip(self.elements, moved, strict=True)):
            pass
        return self.literals.values(state)


def plan_for_model(
    model: NeutralModel,
    generators: Sequence[Symmetry],
    deadline: Deadline,
    *,
    budget: int | None = None,
    with_elements: bool = False,
    with_helpers: bool = False,
) -> ModelPlan:
    """A sound break of at most `budget` constraints. After the deadline, only the cheapest steps are taken.

    Helper variables are left out of it, unless it is to be completed or its elements are to move whole assignments.
    """
    helpers = helper_variables(model, generators)
    decisions = set(range(len(model.names))) - helpers
    if is_partial := bool(helpers) and not with_helpers and not with_elements:
        generators = restricted(generators, decisions)
    literals = Literals(model.terms.domains, generators)
    guide = ModelGuide(model, literals, decisions if helpers and not is_partial else ())
    found = _joined_by_variable(factors_of(map(literals.signed, generators), deadline), literals)
    factors = [_as_declared(factor) for factor in found]

    def is_boolean(factor: Factor) -> bool:
        variables = set(map(literals.variable, factor.variables))
        is_free = (
            not with_elements and variables.isdisjoint(model.search) and variables.isdisjoint(literals.spelled_out)
        )
        return is_free and all(map(literals.is_boolean, factor.variables))

    booleans = [factor for factor in factors if is_boolean(factor)]
    order, elements, parts, complete = list[int](), list[Signed](), list[list[LiteralPairs]](), not is_partial
    for number, factor in enumerate(factor for factor in factors if not is_boolean(factor)):
        is_careful = number < _CAREFULLY_ORDERED and deadline.remaining() > 0
        ranking = Ranking(_by_variable(literal_order(factor, guide, is_careful), literals, model.search))
        factor = replace(factor, axes=tuple(_along(axis, ranking.literals) for axis in factor.axes))
        choice = _choice(factor, ranking, deadline)
        longest = max(_LONGEST, sum(axis.size for axis in factor.axes if axis.size > 2))
        own = [_constraint(element, ranking, literals, _MOST_PRECEDING) for element in choice.elements]
        complete &= all(len(pairs) < (_MOST_PRECEDING if literals.is_precedence(pairs) else longest) for pairs in own)
        own = [pairs if literals.is_precedence(pairs) else pairs[:longest] for pairs in own]
        complete &= choice.complete and not choice.spare
        complete &= not any(_reflects(each, ranking, literals) for each in factor.generators)
        own += [_constraint(element, ranking, literals, _LONGEST_SPARE) for element in choice.spare]
        order += ranking.literals
        elements += choice.elements + choice.spare
        parts.append(list(dict.fromkeys(filter(None, own))))

    plan = plan_factors(booleans, guide, None if parts else budget, deadline)
    if budget is not None and parts:
        *shares, rest = _shares([*map(len, parts), len(plan.constraints)], budget)
        complete &= shares == list(map(len, parts))
        parts = [_earliest(part, share, literals, order) for part, share in zip(parts, shares, strict=True)]
        plan = plan if rest == len(plan.constraints) else plan_factors(booleans, guide, rest, deadline)
    constraints = list(chain.from_iterable(parts))
    affordable = _affordable(constraints, literals, guide.size)
    return ModelPlan(
        literals,
        tuple(factors),
        Ranking([*order, *plan.literals]),
        tuple(dict.fromkeys([*affordable, *plan.constraints])),
        complete and plan.complete and affordable == constraints,
        tuple(elements) if with_elements else (),
    )


def _choice(factor: Factor, ranking: Ranking, deadline: Deadline) -> Choice:
    choice = chosen_elements(factor, ranking, deadline)
    is_long = len(choice.elements) + len(choice.spare) > _MOST_ELEMENTS_PER_GENERATOR * len(factor.generators)
    if choice.complete and is_long and any(axis.size > 2 for axis in factor.axes):
        return Choice(factor.generators, [], False)
    return choice


def _affordable(constraints: list[LiteralPairs], literals: Literals, size: int) -> list[LiteralPairs]:
    """As much of the constraints as is worth posting beside a model of this size."""
    others = [pairs for pairs in constraints if not literals.is_precedence(pairs)]
    longest = _longest_allowed(others, max(_PAIRS_ALWAYS_ALLOWED, size // _CONSTRAINTS_PER_PAIR))
    left, kept = max(_MOST_PRECEDING_IN_ALL, size // _CONSTRAINTS_PER_PAIR), {}
    for pairs in sorted(filter(literals.is_precedence, constraints), key=lambda x: _value_rank(x[0][0], literals)):
        kept[pairs] = pairs if left > 0 else pairs[:1]
        left -= len(pairs)
    return [kept.get(pairs) or pairs[:longest] for pairs in constraints]


def _value_rank(literal: int, literals: Literals) -> int:
    return abs(literal) - literals.numbers[literals.variable(literal)]


def _joined_by_variable(factors: list[Factor], literals: Literals) -> list[Factor]:
    """Factors that move different values of one variable must agree on that variable's place, so they become one."""
    if not literals.spelled_out:
        return factors
    joined = []
    for part in linked([dict.fromkeys(map(literals.variable, factor.variables), 0) for factor in factors]):
        own = [factors[position] for position in part]
        axes, negations, others = (
            tuple(chain.from_iterable(getattr(each, name) for each in own)) for name in ("axes", "negations", "others")
        )
        joined.append(Factor(axes, negations, others))
    return joined


def _by_variable(order: Sequence[int], literals: Literals, search: Mapping[int, bool]) -> list[int]:
    """The order with each variable's literals together, and with the variables of the user's search first."""
    firsts: dict[int, int] = {}
    for literal in order:
        firsts.setdefault(literals.variable(literal), literal)
    searched = [variable for variable in search if variable in firsts]
    result = []
    for variable in dict.fromkeys([*searched, *firsts]):
        direction = -1 if search.get(variable) else 1
        if variable in literals.spelled_out:
            # The least assignment has the earliest of these false, and so has the earliest value.
            result += [-literal for literal in literals.of_values(variable)[::direction]]
        else:
            result.append(direction * abs(firsts[variable]) if variable in search else firsts[variable])
    return result


def _as_declared(factor: Factor) -> Factor:
    """The factor with its axes and their points as the user laid them out, which is how solvers break ties."""
    axes = [_along(axis, factor.variables) for axis in factor.axes]
    # An axis that comes later varies more slowly.
    axes.sort(key=lambda axis: min(abs(abs(x) - abs(image)) for x, image in axis.swaps[0].items()))
    return replace(factor, axes=tuple(axes))


def _along(axis: Axis, literals: Sequence[int]) -> Axis:
    """The axis with its points in the order in which the literals meet them, so that swaps are of neighbours."""
    points: dict[int, None] = {}
    for literal in filter(axis.cuts.__contains__, literals):
        if axis.size == 2 or len(points) >= axis.size - 1:
            break
        points.update(dict.fromkeys(chain.from_iterable(axis.index(literal))))
    first, *others = order = list(points | dict.fromkeys(range(axis.size)))
    return axis if order == sorted(order) else Axis([axis.swap(first, other) for other in others], axis.copies)


def _constraint(
    element: Signed, ranking: Ranking, literals: Literals, longest: int, whole: bool = False
) -> LiteralPairs:
    """A prefix of an element's lex-leader constraint. Variables that keep their values are compared as numbers."""
    pairs = leader_of(element, ranking, len(ranking.literals) if literals.spelled_out else longest).pairs
    if whole and _reflects(element, ranking, literals):
        moved = [literal for literal in ranking.literals if literal in element]
        pairs = tuple([(literal, element[literal]) for literal in moved])
    if not literals.spelled_out:
        return pairs
    result: list[tuple[int, int]] = []
    for variable, run in groupby(pairs, lambda pair: literals.variable(pair[0])):
        result += _as_numbers(variable, list(run), literals)
        if len(result) >= longest:
            break
    return tuple(result[:longest])


def _as_numbers(variable: int, run: list[tuple[int, int]], literals: Literals) -> list[tuple[int, int]]:
    domain, other = literals.domains[variable], literals.variable(run[0][1])
    if variable not in literals.spelled_out or len(run) < domain.size:
        return run
    own, source = literals.numbers[variable], literals.numbers[other]
    if domain != literals.domains[other] or any(left + own != right + source for left, right in run):
        # Once all other values agree, so does the last.
        return run[:-1]
    return [(own, source) if run[0][0] > run[1][0] else (-own, -source)]


def _reflects(element: Signed, ranking: Ranking, literals: Literals) -> bool:
    """Rule 1 ends where a Boolean meets its negation. A number can equal its reflection, so more may follow."""
    return any(x in ranking.rank and y not in ranking.rank and not literals.is_boolean(x) for x, y in element.items())


def _earliest(part: list[LiteralPairs], share: int, literals: Literals, order: Sequence[int]) -> list[LiteralPairs]:
    """The constraints that start earliest, so that each axis keeps its first swaps."""
    places = {variable: place for place, variable in enumerate(dict.fromkeys(map(literals.variable, order)))}
    return sorted(part, key=lambda pairs: [places[literals.variable(x)] for x in pairs[0]])[:share]


def _lower(state: State, element: Signed, order: Sequence[int]) -> bool:
    """Replace the state by its image, if that is less."""
    first = next((literal for literal in order if state[literal] != state[element[literal]]), None)
    if first is None or state[first] < state[element[first]]:
        return False
    state.update({literal: state[image] for literal, image in element.items()})
    return True

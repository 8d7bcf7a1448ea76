"""One factor's order and constraints, from its structure."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from symreduce._core import Deadline
from symreduce.encoding import LiteralPairs
from symreduce.planning import _tuning as tuning
from symreduce.planning._elements import Choice, chosen_elements
from symreduce.planning._guide import LiteralGuide
from symreduce.planning._leaders import Leader, Ranking, is_unit, leader_of, leader_on_numbers, reflects_numbers
from symreduce.planning._literals import Literals
from symreduce.planning._order import literal_order
from symreduce.planning._plan import Constraint, Derivation, FactorPlan
from symreduce.symmetry import Axis, Factor, Signed, linked


def is_free_and_boolean(factor: Factor, guide: LiteralGuide) -> bool:
    """Say whether a factor moves only Boolean variables, whose order no search prescribes."""
    literals, search = guide.literals, guide.model.search
    return guide.model.formula is not None or all(
        literals.is_boolean(x) and not literals.is_value(x) and x - 1 not in search for x in factor.variables
    )


def plan_factor(factor: Factor, guide: LiteralGuide, is_careful: bool, deadline: Deadline) -> FactorPlan:
    """Order a factor's literals, choose its elements, and make their constraints."""
    literals, is_boolean = guide.literals, is_free_and_boolean(factor, guide)
    # The numbers of a formula's variables say nothing, but solvers of other models break ties by them.
    if guide.model.formula is None:
        factor = _as_declared(factor)
    if guide.prices:
        dearest = sorted(guide.prices, key=guide.prices.__getitem__, reverse=True)
        factor = replace(factor, axes=tuple(_along(axis, dearest) for axis in factor.axes))
    order = literal_order(factor, guide, is_careful)
    ranking = Ranking(order if is_boolean else _by_variable(order, literals, guide.model.search))
    if not is_boolean:
        factor = replace(factor, axes=tuple(_along(axis, ranking.literals) for axis in factor.axes))
    choice = chosen_elements(factor, ranking, deadline)
    is_long = len(choice.elements) + len(choice.spare) > tuning.MOST_ELEMENTS_PER_GENERATOR * len(factor.generators)
    if not is_boolean and choice.complete and is_long and any(axis.size > 2 for axis in factor.axes):
        choice = Choice(factor.generators, [], False)
    # Once the rows and columns of a matrix are in order, exchanging variables with values costs more than it prunes.
    if sum(axis.size > 2 for axis in factor.axes) > 1 and not all(map(literals.keeps_variables, factor.generators)):
        elements, spare = (list(filter(literals.keeps_variables, each)) for each in (choice.elements, choice.spare))
        choice = Choice(elements, spare, False)
    # Two lines of a matrix are compared in full, however long.
    longest = max(tuning.LONGEST, sum(axis.size for axis in factor.axes if axis.size > 2))
    short = min(tuning.LONGEST_SPARE, 1 + tuning.SPARE_PAIRS // max(len(choice.spare), 1))

    def leader(element: Signed, length: int) -> Leader:
        if is_boolean:
            return leader_of(element, ranking, length)
        pairs, whole = leader_on_numbers(element, ranking, literals, max(length, tuning.MOST_PRECEDING))
        is_kept = len(pairs) <= length or (length == longest and literals.is_precedence(pairs))
        return Leader(pairs, whole) if is_kept else Leader(pairs[:length], False)

    leaders = [*(leader(each, longest) for each in choice.elements), *(leader(each, short) for each in choice.spare)]
    constraints = map(Constraint, (each.pairs for each in leaders), choice.elements + choice.spare)
    kept = without_settled(list(constraints)) if is_boolean else without_repeats(constraints)
    fixes_all = is_boolean and sum(is_unit(each.pairs) for each in kept) == len(order)
    # The arguments for a complete choice take a reflection for a negation.
    is_exact = is_boolean or not any(reflects_numbers(each, ranking, literals) for each in factor.generators)
    return FactorPlan(
        factor, ranking, kept, fixes_all or (choice.complete and is_exact and all(x.whole for x in leaders))
    )


def without_repeats(constraints: Iterable[Constraint]) -> tuple[Constraint, ...]:
    """Return the constraints that have pairs, each once."""
    distinct: dict[LiteralPairs, Constraint] = {}
    for each in constraints:
        distinct.setdefault(each.pairs, each)
    return tuple([each for each in distinct.values() if each.pairs])


def without_settled(constraints: Sequence[Constraint]) -> tuple[Constraint, ...]:
    """Return an equivalent set on Booleans without repeats, and without the pairs whose sides units make both false."""
    units = {each.pairs[0][0]: each for each in constraints if is_unit(each.pairs)}

    def settled(constraint: Constraint) -> Constraint:
        gone = {pair for pair in constraint.pairs if pair[0] in units and pair[1] in units}
        reason = Derivation("units", lambda: [constraint, *(units[x] for x in sorted({*chain.from_iterable(gone)}))])
        return (
            Constraint(tuple([pair for pair in constraint.pairs if pair not in gone]), reason) if gone else constraint
        )

    return without_repeats(map(settled, constraints) if units else constraints)


def joined_by_variable(factors: list[Factor], literals: Literals) -> list[Factor]:
    """Merge the factors that move different values of one variable, since they must agree on that variable's place."""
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
    """Return the order with each variable's literals together, and with the variables of the user's search first."""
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
    """Return the factor with its axes and their points as the user laid them out."""
    axes = [_along(axis, factor.variables) for axis in factor.axes]
    # An axis that comes later varies more slowly.
    axes.sort(key=lambda axis: min(abs(abs(x) - abs(image)) for x, image in axis.swaps[0].items()))
    return replace(factor, axes=tuple(axes))


def _along(axis: Axis, literals: Sequence[int]) -> Axis:
    """Return the axis with its points in the order in which the literals meet them, so that swaps are of neighbours."""
    points: dict[int, None] = {}
    for literal in filter(axis.cuts.__contains__, literals):
        if axis.size == 2 or len(points) >= axis.size - 1:
            break
        points.update(dict.fromkeys(chain.from_iterable(axis.index(literal))))
    first, *others = order = list(points | dict.fromkeys(range(axis.size)))
    return axis if order == sorted(order) else Axis([axis.swap(first, other) for other in others], axis.copies)

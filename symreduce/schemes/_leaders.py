"""Leader constraints under any total ordering, for any group or subset of one, and value precedence beside them.

One argument makes all of this sound: fix a total order on assignments, and the least member of a class satisfies
``x <= g(x)`` for every symmetry g. Under lex and reflex it also satisfies value precedence along the same variables.
That holds too where symmetries map values, for the classes of the group that they and the value swaps generate.
"""

from collections.abc import Iterable, Sequence
from itertools import islice

from symreduce._core import MAX_LISTED_PAIRS, InputError, LimitError, chosen, excerpt, one_or_more, rough
from symreduce.breaks import (
    TOTAL_ORDERINGS,
    Break,
    LexSet,
    OrderConstraint,
    Ordering,
    Pair,
    Precedence,
    Source,
    as_break,
    leader,
    load_group,
    symmetry_leader,
    trusted_constraint,
    trusted_order,
)
from symreduce.symmetry import Group, Permutation, Symmetry, Variables, compose, cycle_text, from_points, padded

MAX_PRECEDENCE_VALUES = 2**16
_SLICE_ORDERINGS: tuple[Ordering, ...] = (*TOTAL_ORDERINGS, "multiset", "antimultiset")


def leader_break(
    source: Source,
    *,
    ordering: str = "reflex",
    elements: str | Iterable[Sequence[int]] | None = None,
    precedence: Iterable[int] | None = None,
) -> LexSet | Break:
    """ReflexLeader and its kin: ``x <= g(x)`` under one total ordering, for each g of a group or of a subset.

    With every element it keeps exactly one assignment of each class; with a subset, at least one. Positions that cannot
    decide a comparison are left out (Rule 1); under reflex, a symmetry that maps values loses only those that it leaves
    alone. Rules 2 and 3' are proved for lex alone and are not applied.

    Parameters
    ----------
    source
        A group in any form that `symreduce.load` takes. Its order of significance is the order of the variables.
    ordering : "reflex", "lex" or "gray"
    elements : "generators" or iterable of sequences of int, optional
        The symmetries to break, each as the 0-based images of the group's points; all by default.
    precedence : iterable of int, optional
        Interchangeable values, ascending. Adds value precedence in the same order of the variables. Where the
        group maps values, these count from 0 as its own do.

    Returns
    -------
    LexSet or Break
        A `LexSet` for lex without precedence.

    Raises
    ------
    InputError
        If an element is not in the group, or the combination can lose a class.
    LimitError
        If the break would hold more than 20 million pairs.

    Examples
    --------
    >>> leader_break("cyclic:3")
    <Break on 3 variables: reflex: AB <= BC, reflex: AB <= CA>
    >>> leader_break("board:2", elements=[(0, 2, 1, 3)], precedence=range(3))
    <Break on 4 variables: reflex: B <= C, precedence 0 1 2: ABCD>

    References
    ----------
    Lee and Zhu, "Static symmetry breaking with the reflex ordering", IJCAI 2016, Theorems 9 and 11.
    """
    group = load_group(source, "a leader break")
    kind = ordering_named(ordering)
    if kind not in TOTAL_ORDERINGS:
        raise InputError(
            f"a permutation of the variables leaves their multiset alone, so {kind} leaders would break nothing. "
            "Use lex, reflex or gray; the multiset orderings serve for the rows or columns of a matrix"
        )
    described = group.description
    rules = _fitting(precedence_rules(precedence, group.significance, [kind]), described)
    listed = _chosen_elements(group, elements)
    if described.sizes is None:
        constraints = [_leader_constraint(kind, element, group.significance) for element in listed]
    else:
        found = (_mapped_leader(kind, from_points(element, described), described) for element in listed)
        constraints = [each for each in found if each.left]
    return assemble(described, constraints, rules, complete=elements is None and not rules)


def _leader_constraint(ordering: Ordering, element: Sequence[int], significance: Sequence[int]) -> OrderConstraint:
    """``x <= element(x)`` for an element other than the identity, as short as the ordering allows.

    Reflex is lex on the one-hot encoding, value by value, so a pair that Rule 1 drops is implied there too. Under gray,
    equal pairs still count towards the parity, so only those at the end can go.
    """
    deciding = leader(element, significance)
    if ordering != "gray":
        return trusted_order(ordering, deciding.left, deciding.right)
    left = tuple(significance[: significance.index(deciding.pairs[-1][0]) + 1])
    return trusted_order(ordering, left, tuple([element[point] for point in left]))


def _mapped_leader(ordering: Ordering, symmetry: Symmetry, described: Variables) -> OrderConstraint:
    """`_leader_constraint` where the values matter. It is empty if the symmetry changes no assignment.

    Reflex meets the values one at a time, and a map relates different ones, so there Rule 1 does not carry over.
    """
    deciding = symmetry_leader(symmetry, described)
    if ordering == "lex" or not deciding.pairs:
        return trusted_order(ordering, deciding.left, deciding.right, maps=deciding.maps)
    whole = symmetry_leader(symmetry, described, rule1=False)
    left, right, maps = whole.left, whole.right, whole.maps or ((),) * len(whole)
    if ordering == "gray":
        kept: Sequence[int] = range(described.rank[deciding.left[-1]] + 1)
    else:
        kept = [position for position in range(len(whole)) if left[position] != right[position] or maps[position]]
    return trusted_order(ordering, compose(left, kept), compose(right, kept), maps=tuple([maps[each] for each in kept]))


def _fitting(rules: tuple[Precedence, ...], described: Variables) -> tuple[Precedence, ...]:
    """The rules, if swapping their values is a symmetry of variables with these exact sizes."""
    if not (sizes := described.sizes):
        return rules
    for rule in rules:
        lowest, highest = min(rule.values), max(rule.values)
        for name, size in zip(described.names, sizes, strict=True):
            if lowest < 0 or lowest < size <= highest or highest >= max(sizes):
                raise InputError(
                    f"value precedence on {excerpt(rule.values)} can lose a class: the source numbers the values of "
                    f"{excerpt(name)} from 0 to {size - 1}, whatever the model calls them, so these are not "
                    "interchangeable"
                )
    return rules


def with_precedence(source: LexSet | Break, values: Iterable[int], order: Sequence[int] | None = None) -> Break:
    """Add value precedence to lex or reflex leaders that were made for the same `order` of the variables."""
    base = as_break(source)
    scope = base.description.significance if order is None else order
    # A renaming constraint is a conjunction of lex leaders.
    orderings = dict.fromkeys("lex" if each.ordering == "renaming" else each.ordering for each in base.constraints)
    rules = _fitting(precedence_rules(values, scope, orderings), base.description)
    return Break(base.description, base.constraints, base.precedences + rules, base.domain)


def precedence_rules(
    values: Iterable[int] | None, scope: Sequence[int], orderings: Iterable[Ordering]
) -> tuple[Precedence, ...]:
    """The precedence that is safe beside constraints under these orderings, or the refusal."""
    if values is None:
        return ()
    if not isinstance(values, Iterable):
        raise InputError(f"precedence takes the interchangeable values, like range(4), not {excerpt(values)}")
    rule = Precedence(scope, islice(values, MAX_PRECEDENCE_VALUES + 1))
    if len(rule.values) > MAX_PRECEDENCE_VALUES:
        raise LimitError(f"precedence takes at most {MAX_PRECEDENCE_VALUES:,} values")
    for ordering in orderings:
        if ordering not in ("lex", "reflex"):
            raise InputError(
                f"value precedence with the {ordering} ordering can lose a class: renaming the values to satisfy "
                f"precedence can put a {ordering} constraint out of order. Use lex or reflex"
            )
        if list(rule.values) != sorted(rule.values):
            raise InputError(
                f"value precedence in the order {excerpt(rule.values)} can lose a class: {ordering} prefers small "
                "values first, so list the values ascending"
            )
    return (rule,) if len(rule.values) > 1 else ()


def ordering_named(name: str) -> Ordering:
    if isinstance(name, str) and name.casefold() == "allperm":
        raise InputError("allperm is a scheme, not an order in which slices can be sorted: give it as the method")
    return _SLICE_ORDERINGS[_SLICE_ORDERINGS.index(chosen("ordering", name, _SLICE_ORDERINGS))]


def assemble(
    variables: Variables,
    constraints: Iterable[OrderConstraint],
    precedences: Sequence[Precedence],
    *,
    complete: bool = False,
) -> LexSet | Break:
    """The constraints without repeats, as a LexSet where that can hold them, so that `reduce` can shorten them."""
    distinct = dict.fromkeys(constraints)
    if precedences or any(each.ordering != "lex" or each.strict for each in distinct):
        return Break(variables, distinct, precedences, complete=complete)
    shared: dict[Pair, Pair] = {}  # keeps a large set at one pointer a pair
    sides = ((list(zip(each.left, each.right, strict=True)), each.maps) for each in distinct)
    lex = [trusted_constraint(tuple(map(shared.setdefault, pairs, pairs)), maps) for pairs, maps in sides]
    return LexSet(variables, lex, complete=complete)


def _chosen_elements(group: Group, elements: str | Iterable[Sequence[int]] | None) -> Iterable[Permutation]:
    if elements is None:
        if (group.order - 1) * group.degree > MAX_LISTED_PAIRS:
            raise LimitError(
                f"{rough(group.order - 1)} constraints of {group.degree} pairs each are past the limit of "
                f"{MAX_LISTED_PAIRS:,} pairs. Break a subset of the group, such as its generators or a matrix scheme"
            )
        return islice(group.elements(), 1, None)
    if isinstance(elements, str):
        chosen("subset of the group", elements, ["generators"])
        return group.generators
    listed, points = [], group.description.first_points[-1]
    for element in one_or_more("elements", elements):
        if element not in group:
            raise InputError(f"{cycle_text(element)} is not in the group, so breaking it can lose a class")
        listed.append(padded([int(image) for image in element], points))
    return [element for element in listed if element != tuple(range(points))]

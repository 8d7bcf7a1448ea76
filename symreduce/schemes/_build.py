"""From the name of a scheme to its constraints, or to the reason why the combination is refused."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from symreduce._core import InputError, LimitError, Progress, chosen, one_or_more
from symreduce.breaks import TOTAL_ORDERINGS, Break, LexSet, OrderConstraint, Ordering
from symreduce.reduction import finished, reduce_for_domain, reduce_to_fixpoint
from symreduce.schemes._first_line import against_crossing_lines, against_parallel_lines
from symreduce.schemes._leaders import assemble, leader_break, ordering_named, precedence_rules, with_precedence
from symreduce.schemes._swaps import single_swaps, swap_products, turn_leader
from symreduce.symmetry import (
    AxisName,
    Blocks,
    Group,
    Layout,
    Order,
    ShapeLike,
    axis_name,
    axis_number,
    checked_names,
    make_layout,
    parse_shape,
    relabelled,
    replace_order,
)


class _Recipe(NamedTuple):
    axes: tuple[int, ...] | None = None  # those whose slices are sorted; None for all
    products: str | None = None
    first_line: Ordering | None = None
    ordering: Ordering | None = None  # where the name fixes it


_RECIPES = {
    "none": _Recipe(axes=()),
    "rows": _Recipe(axes=(0,)),
    "columns": _Recipe(axes=(1,)),
    "doublelex": _Recipe(),
    "snakelex": _Recipe(),
    "swapnext": _Recipe(products="adjacent"),
    "swapany": _Recipe(products="any"),
    "allperm": _Recipe(first_line="allperm"),
    "antimultiset": _Recipe(first_line="antimultiset"),
    "multiset": _Recipe(),
    "doublereflex": _Recipe(ordering="reflex"),
    "doublegray": _Recipe(ordering="gray"),
    "complete": _Recipe(),
}
METHODS = tuple(_RECIPES)
_ALIASES = {"doublegraycode": "doublegray", "lex2": "doublelex", "ams": "antimultiset"}


def build(
    shape: ShapeLike,
    method: str = "doublelex",
    *,
    ordering: str | Sequence[str] = "lex",
    order: Order | None = None,
    precedence: Iterable[int] | None = None,
    precedence_order: Order | None = None,
    blocks: Blocks | None = None,
    symmetry: str | None = None,
    distinct: Iterable[AxisName] = (),
    names: Iterable[str] | None = None,
    domain: int | None = None,
    progress: Progress | None = None,
) -> LexSet | Break:
    """A ready-made break for a matrix whose rows and columns are interchangeable. It keeps every class.

    The variables are numbered row by row, with the last axis running fastest.

    Parameters
    ----------
    shape : sequence of int or str
        Two or more sizes: ``(3, 4)``, ``"3x4"`` or ``"matrix:2x3x4"``.
    method : str
        ``"rows"`` and ``"columns"`` sort along one axis and ``"doublelex"`` along each. ``"snakelex"`` does so in snake
        order and also compares each row with the next but one. ``"swapnext"`` adds to DoubleLex each product of an
        adjacent row swap and an adjacent column swap, and ``"swapany"`` of any two swaps. ``"allperm"`` adds that the
        first row is below every permutation of every other; ``"antimultiset"`` is its equivalent form that propagates
        less. ``"multiset"`` sorts the rows as multisets and the columns by `ordering`. ``"doublereflex"`` and
        ``"doublegray"`` are DoubleLex under those orderings; since sorting both ways in Gray order loses classes, gray
        compares matrices line by line. ``"complete"`` keeps one assignment of each class (reduced, under lex), and
        ``"none"`` all of them.
    ordering : str or sequence of str
        ``"lex"``, ``"reflex"``, ``"gray"``, ``"multiset"`` or ``"antimultiset"``; or one for each axis.
    order : str or sequence of int, optional
        The variables' order of significance: ``"rowwise"``, ``"columnwise"``, ``"snake"``, ``"snake-columns"``, or a
        list with the most significant first. The default is row-wise, except for SnakeLex, and under gray, which goes
        column-wise when it has more columns to sort than rows.
    precedence : iterable of int, optional
        Interchangeable values, ascending. Adds value precedence.
    precedence_order : str or sequence of int, optional
        The order in which precedence reads the variables; `order` by default.
    blocks : mapping, optional
        Partial symmetry: for ``"rows"``, ``"columns"`` or an axis from 0, the lists of indices that are interchangeable
        among themselves. Indices in no list stay in place. An axis that is not named is fully interchangeable.
    symmetry : "transpose" or "rotation", optional
        A further symmetry of a square matrix. Under lex the first row is then also compared with the columns.
    distinct : iterable of str or int
        Axes whose slices the model itself keeps pairwise different, which makes their constraints strict.
    names : iterable of str, optional
        The variables' names.
    domain : int, optional
        The number of values. Only ``"complete"`` under lex uses it, to be far smaller and complete up to that many.
    progress : callable, optional
        Told how the reduction for ``"complete"`` proceeds.

    Returns
    -------
    LexSet or Break
        A `LexSet`, which `symreduce.reduce` can shorten, when every constraint is lex and not strict.

    Raises
    ------
    InputError
        If the combination can lose a class. The message says why.
    LimitError
        If the break would hold more than 20 million pairs.

    Examples
    --------
    >>> build((2, 3), "doublelex")
    <LexSet on 6 variables: ABC <= DEF, AD <= BE, BE <= CF>
    >>> build((2, 2), "swapnext", ordering="reflex", precedence=range(3))
    <Break on 4 variables: reflex: AB <= CD, reflex: AC <= BD, reflex: AB <= DC, precedence 0 1 2: ABCD>

    References
    ----------
    Huang and Lee, "DoubleLex revisited and beyond". Frisch, Jefferson and Miguel, "Constraints for breaking more row
    and column symmetries". Lee and Zhu, "Static symmetry breaking with the reflex ordering".
    """
    method = method_named(method)
    layout = make_layout(parse_shape(shape), "rowwise" if order is None else order, blocks, symmetry)
    variables = checked_names(len(layout.rank) if names is None else names)
    if len(variables) != len(layout.rank):
        raise InputError(f"{len(variables)} names were given for {len(layout.rank)} variables")
    orderings = _orderings_by_axis(layout, method, ordering)
    if order is None:
        layout = replace_order(layout, _default_order(layout, method, orderings))
    strict = {axis_number(axis, len(layout.shape)) for axis in one_or_more("distinct", distinct)}
    _refuse_conflicts(layout, method, orderings, strict)

    reading = layout if precedence_order is None else replace_order(layout, precedence_order)
    rules = precedence_rules(precedence, reading.significance, orderings.values())
    reads_differently = bool(rules) and reading.significance != layout.significance
    if method == "complete":
        if reads_differently:
            raise _other_order_refusal()
        group = relabelled(layout.group(), variables)
        whole = _complete(group, next(iter(orderings.values()), "lex"), domain, progress)
        return with_precedence(whole, rules[0].values, layout.significance) if rules else whole
    constraints = list(_constraints(layout, method, orderings, strict))
    # DoubleLex is the same set row-wise and column-wise, so the two orders may differ where it makes no difference.
    if reads_differently and set(constraints) != set(_constraints(reading, method, orderings, strict)):
        raise _other_order_refusal()
    return assemble(layout.description.renamed(variables), constraints, rules)


def method_named(name: str, *further: str) -> str:
    return chosen("scheme", _ALIASES.get(str(name).casefold(), name), METHODS + further)


def _orderings_by_axis(layout: Layout, method: str, ordering: str | Sequence[str]) -> dict[int, Ordering]:
    """The ordering of each axis on which the scheme has something to sort."""
    recipe, count = _RECIPES[method], len(layout.shape)
    listed = ordering if isinstance(ordering, Iterable) and not isinstance(ordering, str) else [ordering] * count
    asked = [ordering_named(name) for name in listed]
    if len(asked) != count:
        raise InputError(f"give one ordering, or one for each of the {count} axes, not {len(asked)}")
    if recipe.ordering is not None:
        if set(asked) - {"lex", recipe.ordering}:
            raise InputError(f"{method} is DoubleLex under the {recipe.ordering} ordering, and takes no other")
        asked = [recipe.ordering] * count
    if method == "multiset" and asked[0] in TOTAL_ORDERINGS:
        asked[0] = "multiset"
    axes = range(count) if recipe.axes is None else recipe.axes
    return {axis: asked[axis] for axis in axes if len(layout.blocks[axis]) < layout.shape[axis]}


def _default_order(layout: Layout, method: str, orderings: dict[int, Ordering]) -> str:
    if method == "snakelex":
        return "snake"
    # Only the lines along the order end up sorted under gray, and sorting the more numerous leaves the least.
    by_columns = orderings.get(1) == "gray" and (orderings.get(0) != "gray" or layout.shape[1] > layout.shape[0])
    return "columnwise" if by_columns and method != "complete" else "rowwise"


def _refuse_conflicts(layout: Layout, method: str, orderings: dict[int, Ordering], strict: set[int]) -> None:
    recipe = _RECIPES[method]
    total = {ordering: axis for axis, ordering in orderings.items() if ordering in TOTAL_ORDERINGS}
    partial = {axis: ordering for axis, ordering in orderings.items() if ordering not in TOTAL_ORDERINGS}
    if len(total) > 1:
        (one, axis), (other, other_axis), *_ = total.items()
        raise InputError(
            f"{one} on the {axis_name(axis)} with {other} on the {axis_name(other_axis)} is refused. Mixing total "
            "orderings can lose a class: each prefers another member of it. Use one of them throughout; only the "
            "multiset orderings mix with others"
        )
    if recipe.first_line and (others := [ordering for ordering in orderings.values() if ordering != "lex"]):
        raise InputError(
            f"{method} with the {others[0]} ordering can lose a class: it follows from the lex leader, and the "
            f"{others[0]} ordering may put another row first"
        )
    for axis, ordering in partial.items():
        if recipe.products or method == "complete" or layout.symmetry:
            raise InputError(
                f"{method}{f' and {layout.symmetry}' if layout.symmetry else ''} with the {ordering} ordering can lose "
                f"a class: it needs a total ordering to choose among the {axis_name(axis)}, and that may disagree "
                "with their multisets. Use lex, reflex or gray"
            )
        if axis in strict:
            raise InputError(
                f"a strict {ordering} ordering can lose a class: different {axis_name(axis)} may hold the same multiset"
            )


def _other_order_refusal() -> InputError:
    return InputError(
        "value precedence in another variable order than the scheme's can lose a class: each keeps the least member "
        "in its own order, and these need not be the same. Use one order for both"
    )


def _constraints(
    layout: Layout, method: str, orderings: dict[int, Ordering], strict: set[int]
) -> Iterator[OrderConstraint]:
    recipe = _RECIPES[method]
    for axis, ordering in orderings.items():
        reach = 2 if method == "snakelex" and axis != layout.fastest_axis else 1
        yield from single_swaps(layout, axis, ordering, reach=reach, strict=axis in strict)
    if not orderings:
        return
    # Whatever comes below is refused unless all axes share one total ordering.
    ordering = next(iter(orderings.values()))
    if recipe.products:
        yield from swap_products(layout, ordering, adjacent=recipe.products == "adjacent")
    if recipe.first_line:
        yield from against_parallel_lines(layout, recipe.first_line)
    if layout.symmetry and ordering == "lex":
        yield from against_crossing_lines(layout, recipe.first_line or "lex")
    elif layout.symmetry:
        yield turn_leader(layout, ordering)


def _complete(group: Group, ordering: Ordering, domain: int | None, progress: Progress | None) -> LexSet | Break:
    if ordering != "lex":
        return leader_break(group, ordering=ordering)
    if domain is not None:
        return finished(reduce_for_domain(group, domain, progress=progress))
    try:
        return reduce_to_fixpoint(group, progress=progress).constraints
    except LimitError as error:
        raise LimitError(f"{error} (both are options of `symreduce reduce`)") from None

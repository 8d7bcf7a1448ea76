"""Measure the schemes, and our own complete and budget breaks, side by side on one model."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from symreduce._core import InputError, LimitError, Progress, chosen, one_or_more, rough, whole_number
from symreduce.breaks import Break, LexSet, Source, fitted, load_break, load_group
from symreduce.reduction import finished, reduce_for_domain, reduce_to_budget
from symreduce.schemes._bounds import BOUNDED, residue_bounds
from symreduce.schemes._build import METHODS, build, method_named
from symreduce.schemes._comparison import ComparedBreak, Comparison
from symreduce.schemes._leaders import leader_break, ordering_named, precedence_rules, with_precedence
from symreduce.schemes._measure import Meter, too_many_survivors
from symreduce.symmetry import (
    Blocks,
    Group,
    Layout,
    Order,
    count_classes,
    implied_domain,
    is_shape,
    make_layout,
    parse_shape,
    with_interchangeable,
)

DEFAULT_LIMIT = 1_000_000
_FOR_MATRICES = (
    *("rows", "columns", "multiset", "doublegray", "doublelex", "snakelex", "antimultiset", "allperm"),
    *("swapnext", "swapany", "doublereflex", "swapnext:reflex", "swapany:reflex", "budget", "complete"),
)
_FOR_GROUPS = ("generators", "generators:reflex", "budget", "complete")
_FOR_ANY_GROUP = ("none", "generators", "budget", "complete")


def compare(
    source: Source,
    domain: int,
    *,
    schemes: Iterable[str] | None = None,
    sets: Mapping[str, Source] | None = None,
    precedence: bool = False,
    interchangeable: int | None = None,
    budget: int | None = None,
    order: Order | None = None,
    blocks: Blocks | None = None,
    symmetry: str | None = None,
    limit: int = DEFAULT_LIMIT,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """The size, the survivors and the Maximum Residue of each of several breaks; see `measure`.

    A break that is refused, or has more than `limit` survivors, stays in the table with the reason.

    Parameters
    ----------
    source
        A matrix's shape, or a group in any form that `symreduce.load` takes.
    domain : int
        The number of values. For a group that maps values it must be the group's own.
    schemes : iterable of str, optional
        Methods of `build`, each with an optional ordering as in ``"swapnext:reflex"``. For any group there are also
        ``"generators"``, and ``"budget"`` and ``"complete"``, which `symreduce.reduce` makes for this domain. All that
        apply by default.
    sets : mapping of str to break, optional
        Further breaks by name, in any form that `load_break` takes. They are measured against the same classes as
        the schemes, so one with a precedence loses classes unless `precedence` is set.
    precedence : bool
        Take the values to be interchangeable, and add value precedence to each scheme.
    interchangeable : int, optional
        The number of interchangeable values, which must equal `domain`. This is like `precedence`, but the budget and
        the complete break are made for the symmetries of variables and values together.
    budget : int, optional
        The constraints that the budget break may have; by default as many as SwapNext has, or for a group that is not a
        matrix's, as it has variables.
    order, blocks, symmetry
        For a matrix, as in `build`.
    limit, threads, progress
        As in `measure`.

    Raises
    ------
    InputError
        If a scheme's name is unknown, or one of `sets` does not fit the group.

    Examples
    --------
    >>> table = compare("matrix:3x3", 2, schemes=["doublelex", "swapnext", "complete"])
    >>> [(row.name, row.measurement.survivors) for row in table.breaks]
    [('doublelex', 45), ('swapnext', 37), ('complete', 36)]
    """
    layout = (
        make_layout(parse_shape(source), "rowwise" if order is None else order, blocks, symmetry)
        if is_shape(source)
        else None
    )
    if layout is None and (order is not None or blocks or symmetry):
        raise InputError("an order, blocks and an extra symmetry apply to a matrix such as matrix:3x4")
    group = layout.group() if layout else load_group(source, "comparing breaks")
    whole = group if interchangeable is None else with_interchangeable(group, interchangeable)
    if interchangeable is not None:
        implied_domain(whole.description, domain)
        precedence = True
    meter = Meter(group, domain, limit, threads, progress)
    values = range(meter.domain) if precedence else None
    bench = _Bench(meter, whole, layout, order, values, None if budget is None else whole_number("the budget", budget))
    if schemes is None:
        schemes = _FOR_MATRICES if layout else _FOR_GROUPS
    wanted = {name: _parsed(name, layout) for name in map(str, one_or_more("schemes", schemes))}
    if not isinstance(sets, Mapping | None):
        raise InputError("sets must map a name to each break")
    if not wanted and not sets:
        raise InputError("there is no break to compare")
    if budget is not None and all(method != "budget" for method, _ in wanted.values()):
        raise InputError("a budget applies to the scheme budget, which is not among those chosen")
    own = {str(name): fitted(load_break(given), meter.group) for name, given in (sets or {}).items()}
    for scheme in own.values():
        meter.check_fit(scheme)
    classes = count_classes(layout or meter.group, meter.domain, bench.value_blocks)
    rows = [bench.scheme_row(name, *parts, classes) for name, parts in wanted.items()]
    rows += [bench.own_row(name, scheme, classes) for name, scheme in own.items()]
    return Comparison(meter.group, layout.shape if layout else None, meter.domain, precedence, classes, tuple(rows))


def _parsed(name: str, layout: Layout | None) -> tuple[str, str]:
    method, _, ordering = name.partition(":")
    if method.casefold() in _FOR_ANY_GROUP:
        method = method.casefold()
    elif layout is not None:
        method = method_named(method, "generators", "budget")
    elif method.casefold() in METHODS:
        raise InputError(
            f"{method} needs a matrix such as matrix:3x4, given without names, a degree or a significance; "
            f"any group has {', '.join(_FOR_ANY_GROUP)}"
        )
    else:
        method = chosen("scheme", method, _FOR_ANY_GROUP)
    if method == "budget" and ordering_named(ordering or "lex") != "lex":
        raise InputError("the budget break is made of lex constraints, and takes no other ordering")
    return method, ordering_named(ordering or "lex")


@dataclass(frozen=True)
class _Bench:
    meter: Meter
    reduced: Group  # what the budget break and the complete one are made for
    layout: Layout | None
    order: Order | None
    values: range | None
    budget: int | None

    @property
    def value_blocks(self) -> list[list[int]]:
        return [list(self.values)] if self.values and len(self.values) > 1 else []

    def scheme_row(self, name: str, method: str, ordering: str, classes: int | None) -> ComparedBreak:
        # A sound break leaves at least one assignment of each class, so this much is known without listing any.
        hopeless = (classes or self._fewest_classes()) > self.meter.limit
        too_many = f"not measured: {too_many_survivors(self.meter.limit)}"
        if hopeless and method in ("budget", "complete"):
            return ComparedBreak(name, None, None, too_many)
        try:
            scheme = self._made(method, ordering)
        except (InputError, LimitError) as error:
            return ComparedBreak(name, None, None, f"refused: {error}")
        row = ComparedBreak(name, scheme, None, too_many) if hopeless else self.row(name, scheme, classes)
        if row.measurement is None:
            return replace(row, note=row.note + self._proved(method, ordering))
        if method == "complete" and self.values and (ordering != "lex" or self.reduced is self.meter.group):
            return replace(row, note="complete for the variables alone; their products with value symmetries remain")
        return row

    def own_row(self, name: str, scheme: Break, classes: int | None) -> ComparedBreak:
        """The user's break, against the classes of the table, whatever it assumes about the values itself."""
        row = self.row(name, scheme, classes)
        if scheme.precedences and not self.values and row.measurement:
            return replace(row, note="its precedence needs interchangeable values; if they are, add --precedence")
        return row

    def row(self, name: str, scheme: LexSet | Break, classes: int | None) -> ComparedBreak:
        try:
            found = self.meter.measure(scheme, self.value_blocks, classes, name)
        except LimitError as error:
            return ComparedBreak(name, scheme, None, f"not measured: {error}")
        return ComparedBreak(name, scheme, found, "")

    def _proved(self, method: str, ordering: str) -> str:
        """What the theorems say in place of a measurement, where the model is the one that they are about."""
        layout = self.layout
        if layout is None or len(layout.shape) > 2 or layout != make_layout(layout.shape):
            return ""
        if self.order is not None or self.values or ordering != "lex" or method not in BOUNDED:
            return ""
        lower, upper, _ = residue_bounds(layout.shape, method, self.meter.domain)
        return f". In theory the Maximum Residue is {f'{rough(lower)} to ' * (lower < upper)}{rough(upper)}"

    def _fewest_classes(self) -> int:
        group, renamings = self.meter.group, math.factorial(len(self.values or ()))
        # Where the group maps values itself, the renamings can generate far more than their product with it.
        return (
            1 if self.values and group.description.sizes else math.prod(self.meter.sizes) // (group.order * renamings)
        )

    def _made(self, method: str, ordering: str) -> LexSet | Break:
        meter, group = self.meter, self.meter.group
        if method == "none":
            return Break(group.description, [], precedence_rules(self.values, group.significance, []))
        if method == "generators" or (method == "complete" and ordering != "lex"):
            elements = "generators" if method == "generators" else None
            return leader_break(group, ordering=ordering, elements=elements, precedence=self.values)
        if self.layout is not None and method not in _FOR_ANY_GROUP:
            return self._built(self.layout, method, ordering, self.values)
        if method == "complete":
            result = reduce_for_domain(self.reduced, meter.domain, threads=meter.threads, progress=meter.progress)
        else:
            size = self.budget
            if size is None:
                size = len(self._built(self.layout, "swapnext", "lex", None)) if self.layout else group.degree
            result = reduce_to_budget(
                self.reduced, size, domain=meter.domain, threads=meter.threads, progress=meter.progress
            )
        lexset = finished(result)
        return (
            with_precedence(lexset, self.values, group.significance)
            if self.values and self.reduced is group
            else lexset
        )

    def _built(self, layout: Layout, method: str, ordering: str, values: range | None) -> LexSet | Break:
        return build(
            layout.shape,
            method,
            ordering=ordering,
            order=self.order,
            precedence=values,
            blocks=dict(enumerate(layout.blocks)),
            symmetry=layout.symmetry,
        )

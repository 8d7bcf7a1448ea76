"""How much symmetry a break leaves: its survivors, class by class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from symreduce._core import InputError, LimitError, Progress, check_degree, counted, excerpt, thread_count, whole_number
from symreduce._native._images import CosetTree
from symreduce._native._residue import Census
from symreduce.breaks import AnyBreak, Source, Views, fitted, load_break, load_group, renumbered, values_within
from symreduce.symmetry import (
    Group,
    Partition,
    as_renaming,
    compose,
    count_classes,
    implied_domain,
    inverse,
    is_shape,
    make_layout,
    orbits,
    parse_shape,
    relabelled,
    stabiliser_chain,
    with_interchangeable,
)

DEFAULT_LIMIT = 5_000_000
MAX_LIMIT = 1_000_000_000
MAX_VALUES = 256
_SHOWN_SURVIVORS = 1000
# Past this many variables, looking for a better base costs more than it can save.
_MAX_REBASED_DEGREE = 64


@dataclass(frozen=True)
class Measurement:
    """What a break leaves of an unconstrained model. All figures are exact.

    Attributes
    ----------
    survivors : int
        The assignments that the break allows.
    classes : int or None
        The symmetry classes of all assignments, by Burnside's lemma; None for a group too large to count.
    kept : int
        The classes with at least one survivor.
    lost : int or None
        The classes without one. A sound break loses none.
    maximum_residue : int
        The most survivors in one class. It is 1 for a complete break.
    residues : mapping of int to int
        For each number of survivors, how many classes have that many.
    worst_class : tuple of tuples of int
        The survivors of a class that has the most, each as the values by point; the first 1,000 if there are more.
    """

    survivors: int
    classes: int | None
    kept: int
    lost: int | None
    maximum_residue: int
    residues: Mapping[int, int] = field(repr=False, hash=False)
    worst_class: tuple[tuple[int, ...], ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The figures as JSON data."""
        residues = {str(size): count for size, count in self.residues.items()}
        return vars(self) | {"residues": residues, "worst_class": [list(each) for each in self.worst_class]}


def measure(
    source: Source,
    constraints: Source,
    domain: int,
    *,
    limit: int = DEFAULT_LIMIT,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Measurement:
    """The survivors, the classes and the Maximum Residue of any break under any group.

    The Maximum Residue is the largest number of assignments that survive in one symmetry class. The variables take the
    values 0 to ``domain - 1`` and have no other constraint. Values that a precedence of the break lists count as
    interchangeable, so the classes are then those of the variables' and the values' symmetries together.

    Parameters
    ----------
    source
        A group in any form that `symreduce.load` takes, or a matrix's shape. It may map values.
    constraints
        A `Break` or a `LexSet`, or anything else that `load_break` takes.
    domain : int
        The number of values, at most 256. For a group that maps values it must be the group's own.
    limit : int
        The most survivors to sort into classes.
    threads : int, optional
        All cores by default. The result does not depend on it.
    progress : callable, optional
        Called now and then with the stage, the work done and its total.

    Raises
    ------
    InputError
        If the break and the group have different variables, or the break maps another number of values.
    LimitError
        If there are more than `limit` survivors.

    Examples
    --------
    >>> from symreduce.schemes import build
    >>> measure("matrix:3x3", build("3x3", "doublelex"), 2)
    Measurement(survivors=45, classes=36, kept=36, lost=0, maximum_residue=3)
    >>> measure("cyclic:3", "A <= B\\nB <= C", 3).lost
    1
    >>> measure("(1,-2)(-1,2)", "A <= ~B", 2)
    Measurement(survivors=3, classes=3, kept=3, lost=0, maximum_residue=1)

    References
    ----------
    Huang and Lee, "DoubleLex revisited and beyond", Definition 1.
    """
    layout = make_layout(parse_shape(source)) if is_shape(source) else None
    group = layout.group() if layout else load_group(source, "measuring a break")
    meter = Meter(group, domain, limit, threads, progress)
    scheme = fitted(load_break(constraints), group)
    blocks = _value_blocks(scheme, meter.domain)
    return meter.measure(scheme, blocks, count_classes(layout or group, meter.domain, blocks))


class Meter:
    """Measures breaks of one group."""

    def __init__(self, group: Group, domain: int, limit: int, threads: int | None, progress: Progress | None) -> None:
        check_degree(group.degree)
        implied_domain(group.description, domain)
        self.domain = whole_number("the domain size", domain, least=1)
        self.limit = whole_number("the limit", limit, least=1)
        if self.domain > MAX_VALUES or self.limit > MAX_LIMIT:
            raise LimitError(f"a break is measured for at most {MAX_VALUES} values and {MAX_LIMIT:,} survivors")
        if group.degree == 0:
            raise InputError("the group has no variables")
        self.group = group
        self.progress = progress
        self.threads = thread_count(threads)
        self.sizes = group.description.sizes or (self.domain,) * group.degree
        self._rebased: dict[Group, Group] = {}

    def measure(self, scheme: AnyBreak, blocks: list[list[int]], classes: int | None, name: str = "") -> Measurement:
        """The `blocks` are the sets of interchangeable values."""
        self.check_fit(scheme)
        group, blocks = _apart_from_renaming(self.group, blocks, self.domain)
        if group not in self._rebased:
            self._rebased[group] = _in_quick_order(group)
        group = self._rebased[group]
        progress = _labelled(self.progress, name) if self.progress and name else self.progress
        rank = inverse(group.significance)
        census = self._census(scheme, rank)
        survivors = census.count(self.limit, progress)
        if survivors > self.limit:
            raise LimitError(too_many_survivors(self.limit))
        chain, on_literals = stabiliser_chain(group), group.description.sizes is not None
        tally = census.tally(chain, blocks, survivors, _SHOWN_SURVIVORS, self.threads, progress, on_literals)
        if tally is None:
            raise LimitError(f"sorting the {survivors:,} survivors into classes takes too much memory")
        residues, members = tally
        kept = sum(residues.values())
        worst = tuple(tuple(member[place] for place in rank) for member in members)
        lost = None if classes is None else classes - kept
        return Measurement(survivors, classes, kept, lost, max(residues, default=0), residues, worst)

    def check_fit(self, scheme: AnyBreak) -> None:
        """Refuse a break that speaks of other values than the variables have."""
        if (theirs := scheme.description.sizes) is None:
            return
        for each in scheme.constraints:
            for variable in (*each.left, *each.right):
                if theirs[variable] != self.sizes[variable]:
                    raise InputError(
                        f"the break gives {excerpt(scheme.variables[variable])} {counted(theirs[variable], 'value')}, "
                        f"but it has {self.sizes[variable]} here"
                    )

    def _census(self, scheme: AnyBreak, rank: Sequence[int]) -> Census:
        """The census in which each variable v has the number ``rank[v]``."""
        ranked, views = renumbered(scheme, scheme.description.renumbered(rank), rank), Views(len(rank))
        described: list[tuple[str, Sequence[int], Sequence[int], bool]] = [
            (each.ordering, each.left, views.right(each), each.strict) for each in ranked.constraints
        ]
        described += [
            ("precedence", rule.scope, values_within(rule.values, self.domain), False) for rule in ranked.precedences
        ]
        order = [rank[point] for point in self.group.significance]
        return Census(order, compose(self.sizes, inverse(rank)), described, views.listed)


def too_many_survivors(limit: int) -> str:
    return f"more than {limit:,} assignments survive (raise the limit, or take a smaller model)"


def _labelled(progress: Progress, name: str) -> Progress:
    return lambda stage, done, total: progress(f"{name}: {stage}", done, total)


def _value_blocks(scheme: AnyBreak, domain: int) -> list[list[int]]:
    """The sets of values that the break's precedences take to be interchangeable."""
    partition = Partition(domain)
    for rule in scheme.precedences:
        for value in values_within(rule.values, domain):
            partition.merge(rule.values[0], value)
    return [block for block in partition.classes() if len(block) > 1]


def _apart_from_renaming(group: Group, blocks: list[list[int]], domain: int) -> tuple[Group, list[list[int]]]:
    """The same classes from a group on variables and blocks of values if possible, or else from one on literals."""
    if group.description.sizes is None:
        return group, blocks
    whole = with_interchangeable(group, domain, blocks) if blocks else group
    return as_renaming(whole) or (whole, [])


def _in_quick_order(group: Group) -> Group:
    """The group with an order of significance that names classes quickly. Every order gives the same classes."""
    shape, order = group.description.shape, range(group.degree)
    if shape is not None and shape.kind == "matrix":
        # The search branches on the first axes and sorts along the last.
        cells = list(product(*map(range, shape.sizes)))
        axes = sorted(range(len(shape.sizes)), key=shape.sizes.__getitem__)
        return relabelled(group, group.variables, sorted(order, key=lambda point: compose(cells[point], axes)))
    if shape is not None:
        return relabelled(group, group.variables, order)
    if group.description.sizes or group.degree > _MAX_REBASED_DEGREE or CosetTree(stabiliser_chain(group)).factors:
        return group
    return _with_small_orbits_first(group)


def _with_small_orbits_first(group: Group) -> Group:
    """The group in an order in which each point comes from a smallest orbit of what fixes those before it."""
    settled = 0
    while True:
        chain = stabiliser_chain(group)
        levels = [level for level, orbit in enumerate(chain.orbits()) if orbit[0] >= settled]
        if not levels:
            return group
        found = orbits(group.degree, (element for level in levels for element in chain.transversal(level)))
        front = [orbit[0] for orbit in found if len(orbit) == 1]
        front.append(min((orbit for orbit in found if len(orbit) > 1), key=len)[0])
        settled = len(front)
        if front != list(range(settled)):
            order = front + sorted(set(range(group.degree)) - set(front))
            group = relabelled(group, group.variables, compose(group.significance, order))

"""A permutation group acting on named variables."""

import math
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import suppress
from dataclasses import FrozenInstanceError, replace
from functools import cached_property
from typing import Any, cast

from symreduce._core import (
    MAX_DEGREE,
    MAX_WALKED_ORDER,
    InputError,
    LimitError,
    check_degree,
    check_family_size,
    excerpt,
    in_order,
    iterable,
    of_type,
    rough,
    whole_number,
)
from symreduce._native._groups import Chain
from symreduce.symmetry._chains import chain_elements, chain_of, chain_order
from symreduce.symmetry._permutations import (
    Permutation,
    conjugate,
    inverse,
    padded,
    support,
)
from symreduce.symmetry._swaps import SliceSwaps, Swaps
from symreduce.symmetry._symmetry import (
    LiteralMap,
    Symmetry,
    VariableValue,
    checked_symmetry,
    from_points,
    of_variables,
    on_points,
    renumbered_symmetry,
    symmetry_text,
)
from symreduce.symmetry._variables import Variables, checked_names, checked_sizes, implied_domain

_QUICK_CHAIN_POINTS = 100


class Group:
    """A group of symmetries of variables, with the variables' names and order of significance. Immutable.

    `generators`, `elements` and `to_sympy` give permutations of the group's *points*. These are the variables, or for a
    group that maps values, the literals ``x = v``: each value of each variable in turn.

    Parameters
    ----------
    degree : int
        The number of variables.
    generators : iterable
        Each lists the images of the variables 0, 1, ...; those past its end are fixed. With `domain`, a generator may
        also be a function or a dict from (variable, value) to (variable, value). A dict fixes the pairs that it omits.
    name : str, optional
        A label for reports.
    variables : iterable of str, optional
        The names by point; x1, x2, ... by default.
    significance : iterable of int, optional
        All points, most significant first; ascending by default.
    domain : int or sequence of int, optional
        The number of values of all variables, or of each. Values count from 0.

    Raises
    ------
    InputError
        If a generator or `significance` is not a permutation, the names do not fit, or a generator joins variables of
        unequal domains.

    Examples
    --------
    >>> rotations = Group(4, [(1, 2, 3, 0)])
    >>> rotations.order, rotations.count_classes(2)
    (4, 6)
    >>> Group(3, [lambda variable, value: ((variable + 1) % 3, 1 - value)], domain=2).order
    6
    """

    description: Variables
    name: str | None
    _known_order: int | None = None
    _recorded_order: int | None = None
    _swaps: tuple[Swaps, ...] = ()

    def __init__(
        self,
        degree: int,
        generators: Iterable[Sequence[int] | LiteralMap | Mapping[VariableValue, VariableValue]],
        *,
        name: str | None = None,
        variables: Iterable[str] | None = None,
        significance: Iterable[int] | None = None,
        domain: int | Sequence[int] | None = None,
    ) -> None:
        degree = whole_number("the degree", degree)
        check_family_size(degree)
        names = checked_names(degree if variables is None else variables)
        if len(names) != degree:
            raise InputError(f"{len(names)} names were given for {degree} variables")
        order = None if significance is None else _checked_permutation("significance", significance, degree)
        description, given = Variables(degree, names, order), iterable("the generators", generators)
        name = None if name is None else of_type(str, name)
        if domain is None:
            if degree > MAX_DEGREE:
                sparse = (_sparse_generator(each, degree) for each in given)
                self.__dict__.update(vars(group_of(description, sparse, name=name)))
                return
            checked = (_checked_permutation("a generator", each, degree) for each in given)
            self.__dict__.update(
                description=description, generators=tuple(dict.fromkeys(filter(support, checked))), name=name
            )
            return
        check_degree(degree)
        sizes = checked_sizes(domain, degree)
        description = replace(description, domain=max(sizes, default=1), sizes=sizes)
        maps = enumerate((_as_literal_map(each, description) for each in given), 1)
        symmetries = [checked_symmetry(f"generator {number}", each, description) for number, each in maps]
        self.__dict__.update(vars(group_of(description, symmetries, name=name)))

    @property
    def degree(self) -> int:
        """The number of variables."""
        return self.description.count

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables' names."""
        return self.description.names

    @property
    def significance(self) -> Permutation:
        """The variables, most significant first."""
        return self.description.significance

    # A group is made with one of these two, and works out the other on first use.
    @cached_property
    def generators(self) -> tuple[Permutation, ...]:
        """The generators, each as the images of all points."""
        return tuple([on_points(symmetry, self.description) for symmetry in self.symmetries])

    @cached_property
    def symmetries(self) -> tuple[Symmetry, ...]:
        """The generators, each as what it does to variables and values."""
        return tuple([from_points(images, self.description) for images in self.generators])

    @property
    def order(self) -> int:
        """The number of elements."""
        if self._recorded_order and self.description.first_points[-1] > MAX_DEGREE:
            return self._recorded_order
        return self._proved_order or chain_order(self._chain)

    @cached_property
    def _order_by_structure(self) -> int | None:
        from symreduce.symmetry._factors import structural_order

        return structural_order(symmetry.signed() for symmetry in self.symmetries)

    @property
    def _proved_order(self) -> int | None:
        """A file may have been edited, so its order is proved again. What was detected mostly has a structure."""
        is_detected = self._recorded_order and self.description.first_points[-1] > _QUICK_CHAIN_POINTS
        is_boolean = all(size == 2 for size in self.description.sizes or ()) if is_detected else False
        return self._known_order or (self._order_by_structure if is_boolean else None)

    def elements(self) -> Iterator[Permutation]:
        """Every element, lazily: the identity first, then ascending by the images of the most significant points."""
        walk = chain_elements(self._chain)
        if self.description.is_ranked:
            return walk
        order = inverse(self.description.point_ranks)
        return (conjugate(element, order) for element in walk)

    def count_classes(self, domain: int) -> int:
        """The number of classes of assignments with `domain` values, by Burnside's lemma.

        Raises
        ------
        LimitError
            If the group has too many elements to visit.
        InputError
            If the group maps another number of values.
        """
        domain = whole_number("the domain size", domain, least=1)
        if self.description.sizes is not None:
            implied_domain(self.description, domain)
            return _classes_of_literals(self)
        if self.order > MAX_WALKED_ORDER:
            raise LimitError(
                f"counting classes visits all {rough(self.order)} elements; the limit is {MAX_WALKED_ORDER:,}"
            )
        fixed: int = sum(count * domain**cycles for cycles, count in enumerate(self._chain.cycle_counts()) if count)
        return fixed // self.order

    def to_sympy(self) -> Any:
        """The group as a sympy ``PermutationGroup`` of the same degree."""
        from sympy import combinatorics

        generators = self.generators or [range(self.description.first_points[-1])]
        return combinatorics.PermutationGroup([combinatorics.Permutation(list(images)) for images in generators])

    def __contains__(self, element: Sequence[int]) -> bool:
        images = _checked_permutation("an element", element, self.description.first_points[-1])
        return self._chain.contains(conjugate(images, self.description.point_ranks))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return self._key() == other._key() and all(generator in self for generator in other.generators)

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return (
            self.name
            or f"Group({', '.join(symmetry_text(each, self.description) for each in self.symmetries) or '()'})"
        )

    def __repr__(self) -> str:
        return f"<Group {self} on {self.degree} variables>"

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"a Group is immutable: cannot set {name!r}")

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key != "_chain"}

    def _key(self) -> tuple[object, ...]:
        return self.variables, self.significance, self.description.sizes, self.order

    @cached_property
    def _chain(self) -> Chain:
        check_degree(self.degree)
        if (points := self.description.first_points[-1]) > MAX_DEGREE:
            raise LimitError(
                f"the group permutes {points:,} (variable, value) pairs, past the limit of {MAX_DEGREE:,}. "
                "Break a subgroup, or independent parts of the group separately"
            )
        return chain_of(points, ranked(self).generators, self._proved_order)


def with_known_order(group: Group, order: int | None) -> Group:
    """Record an order that theory or GAP gives, which spares proving it. A wrong one makes the group wrong."""
    group.__dict__["_known_order"] = order
    return group


def known_order(group: Group) -> int | None:
    """The order if it is known without building a stabiliser chain."""
    return group._known_order


def known_swaps(group: Group) -> tuple[Swaps, ...]:
    """The sets of points that a family permutes freely; none for a group that is only given by generators."""
    return group._swaps


def group_of(
    description: Variables,
    symmetries: Iterable[Symmetry],
    *,
    name: str | None = None,
    order: int | None = None,
    recorded_order: int | None = None,
    swaps: Iterable[Swaps] = (),
) -> Group:
    """The group of symmetries that our own code made, on any number of variables. The `order` must be right.

    A `recorded_order` comes from a file. It is only shown, for a group that is too large for anything to rest on it.
    """
    group, distinct = object.__new__(Group), tuple(dict.fromkeys(filter(None, symmetries)))
    description = description.with_domain(description.domain, values_matter=any(each.value_maps for each in distinct))
    group.__dict__.update(description=description, symmetries=distinct, name=name, _recorded_order=recorded_order)
    group.__dict__["_swaps"] = tuple(each for each in swaps if each.size > 1)
    return with_known_order(group, order)


def redescribed(group: Group, description: Variables, numbers: Sequence[int] | None = None) -> Group:
    """The same group under another description, in which each variable v has the number ``numbers[v]``."""
    symmetries = group.symmetries
    if numbers is not None:
        symmetries = tuple(renumbered_symmetry(each, numbers) for each in symmetries)
    return group_of(
        description,
        symmetries,
        name=group.name,
        order=group._known_order,
        recorded_order=group._recorded_order,
        swaps=group._swaps if numbers is None else (),
    )


def ranked(group: Group) -> Group:
    """The same group with variable k standing for the k-th most significant one, ``group.significance[k]``."""
    old = group.description
    return group if old.is_ranked else redescribed(group, old.renumbered(old.rank), old.rank)


def relabelled(group: Group, variables: Sequence[str], significance: Sequence[int] | None = None) -> Group:
    """The same group under other names, with further names as fixed points, and optionally in another order."""
    description = group.description.renamed(variables)
    if significance is not None:
        description = replace(description, own_significance=tuple(significance))
    return redescribed(group, description)


def stabiliser_chain(group: Group) -> Chain:
    """The chain of ``ranked(group)`` for the base 0, 1, ...; built once for each group."""
    return group._chain


def without_renamings(group: Group, renamings: int) -> Group:
    """Return the factor that only permutes variables, given the order of the factor that only renames values."""
    plain, order = [each for each in group.symmetries if not each.value_maps], group._known_order
    return group_of(group.description, plain, order=order and order // renamings)


def _classes_of_literals(group: Group) -> int:
    """Count the classes under a group that maps values."""
    from symreduce.symmetry import _census, _value_blocks

    described = group.description
    domain = described.domain or 1
    blocks = _value_blocks.renamed_blocks(described, group.symmetries)
    if blocks and _census.is_printable(group.degree, domain):
        plain = without_renamings(group, _value_blocks.renaming_order(blocks))
        with suppress(_census.TooManyTermsError):
            if shape := _matrix_shape(plain):
                return _census.renamed_classes(_census.matrix_census([[size] for size in shape]), domain, blocks)
            _census.check_listed(plain.order, plain.degree)
            return _census.renamed_classes(_census.listed_census(plain._chain), domain, blocks)
    if group.order * (points := described.first_points[-1]) > _census.MAX_LISTED_POINTS:
        raise LimitError(
            f"counting classes visits all {rough(group.order)} elements; with {points:,} (variable, value) "
            f"pairs the limit is {_census.MAX_LISTED_POINTS // points:,}"
        )
    return _census.literal_classes(group._chain, ranked(group).description.sizes)


def _matrix_shape(group: Group) -> tuple[int, ...] | None:
    """Return the sizes of the group's matrix, if the group is all permutations of its slices and no more."""
    shape = group.description.shape
    if shape is None or shape.kind != "matrix" or group.order != math.prod(map(math.factorial, shape.sizes)):
        return None
    axes = [SliceSwaps(shape.sizes, axis, range(size)) for axis, size in enumerate(shape.sizes) if size > 1]
    generators = (each.cycle(points) for each in axes for points in (range(each.size), (0, 1)))
    return shape.sizes if all(on_points(each, group.description) in group for each in generators) else None


def _as_literal_map(generator: Any, description: Variables) -> LiteralMap:
    if callable(generator):
        return cast(LiteralMap, generator)
    if not isinstance(generator, Mapping):
        return of_variables(_checked_permutation("a generator", generator, description.count))
    literals = {(variable, value) for variable, size in enumerate(description.sizes or ()) for value in range(size)}
    if strangers := [key for key in generator if key not in literals]:
        raise InputError(
            f"a generator maps {excerpt(strangers[0])}, which is not a variable with a value of its domain"
        )
    return lambda *literal: generator.get(literal, literal)


def _sparse_generator(images: Any, degree: int) -> Symmetry:
    """A list costs only its own length."""
    length = min(len(images), degree) if isinstance(images, Sized) else degree
    return of_variables(_checked_permutation("a generator", images, length))


def _checked_permutation(what: str, images: Any, degree: int) -> Permutation:
    if (callable(images) and not isinstance(images, Iterable)) or (
        isinstance(images, Mapping) and tuple in map(type, images)
    ):
        raise InputError(f"{what} that maps (variable, value) pairs needs the number of values: Group(..., domain=D)")
    try:
        points = [operator.index(image) for image in in_order(what, images)]
    except TypeError:
        raise InputError(f"{what} must be a list of whole numbers, not {excerpt(images)}") from None
    if len(points) > degree:
        raise InputError(f"{what} has {len(points)} points, but the degree is {degree}")
    if sorted(points) != list(range(len(points))):
        raise InputError(f"{what} must list each of the points 0 to {len(points) - 1} once, not {excerpt(points)}")
    return padded(points, degree)

"""The description of the variables that a group acts on and a break constrains."""

import math
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from symreduce._core import (
    MAX_MAPPED_VALUES,
    InputError,
    LimitError,
    check_family_size,
    counted,
    excerpt,
    in_order,
    whole_number,
)
from symreduce.symmetry._permutations import Permutation, compose, inverse, padded

MAX_SAT_VARIABLES = 100_000_000


class Shape(NamedTuple):
    """The variables are the cells of a ``matrix``, or the edges of a ``graph``, ``tournament`` or ``digraph``."""

    kind: str
    sizes: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.kind}:{'x'.join(map(str, self.sizes))}"


@dataclass(frozen=True)
class Variables:
    """The description of some variables, which are numbered from 0. It travels with a group and with its breaks.

    Nothing is checked or limited here, and the defaults cost nothing until they are read.
    """

    count: int
    own_names: tuple[str, ...] | None = None
    own_significance: Permutation | None = None
    shape: Shape | None = None
    # For a group, the number of values that it implies. For a break, up to how many it is equivalent to its source.
    domain: int | None = None
    # Each variable's exact number of values, where the values matter and not only their order. They count from 0.
    sizes: tuple[int, ...] | None = None
    # For each variable, the user's own objects that may stand for it as a dict's key, such as a graph's edge.
    keys: tuple[tuple[Hashable, ...], ...] | None = field(default=None, compare=False, repr=False)
    # The lengths of the rows of Booleans for each of which a model may have one variable, whose value says which is
    # true. A length of 1 stands for a variable as it is.
    widths: tuple[int, ...] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return self.own_names or default_names(self.count)

    @cached_property
    def significance(self) -> Permutation:
        """The variables, most significant first."""
        return self.own_significance or tuple(range(self.count))

    @cached_property
    def rank(self) -> Permutation:
        return inverse(self.significance)

    @cached_property
    def is_ranked(self) -> bool:
        """Whether the variables are numbered in their order of significance."""
        return self.own_significance in (None, tuple(range(self.count)))

    @cached_property
    def first_points(self) -> Sequence[int]:
        """Where each variable's points start, and then their number.

        A point is a variable, or where the values matter a literal: each value of each variable in turn.
        """
        return range(self.count + 1) if self.sizes is None else (0, *accumulate(self.sizes))

    @cached_property
    def point_ranks(self) -> Permutation:
        """The number that each point has once the variables are numbered in their order of significance."""
        first = self.first_points
        return inverse([point for each in self.significance for point in range(first[each], first[each + 1])])

    @cached_property
    def owners(self) -> Sequence[int]:
        """The variable of each point."""
        sizes = self.sizes
        return range(self.count) if sizes is None else [v for v, size in enumerate(sizes) for _ in range(size)]

    @cached_property
    def rows(self) -> "Variables":
        """One variable for each of the `widths`. A row of Booleans such as ``q=1`` has the name q."""
        widths = self.widths or ()
        firsts = zip((self.names[start] for start in accumulate(widths[:-1], initial=0)), widths, strict=False)
        names = tuple([name.rpartition("=")[0] if width > 1 else name for name, width in firsts])
        return Variables(len(widths), names if all(names) else None)

    def with_domain(self, domain: int | None, *, values_matter: bool) -> "Variables":
        """The description with exact sizes where the values matter or the sizes differ, and otherwise without."""
        sizes = self.sizes
        if sizes and (values_matter or len(set(sizes)) > 1):
            return replace(self, domain=max(sizes))
        return replace(self, domain=domain, sizes=(domain,) * self.count if values_matter and domain else None)

    def renamed(self, names: Sequence[str]) -> "Variables":
        """These variables under other names. Further names add variables, which are the least significant."""
        added = len(names) - self.count
        return replace(
            self,
            count=len(names),
            own_names=tuple(names),
            own_significance=self.own_significance and padded(self.own_significance, len(names)),
            shape=None if added else self.shape,
            keys=None if added else self.keys,
            widths=None if added else self.widths,
            sizes=self.sizes and self.sizes + (max(self.sizes),) * added,
        )

    def renumbered(self, numbers: Sequence[int]) -> "Variables":
        """The same variables once each v has the number ``numbers[v]``."""
        old = inverse(numbers)
        names, sizes = tuple([self.names[v] for v in old]), self.sizes and compose(self.sizes, old)
        return Variables(self.count, names, compose(numbers, self.significance), None, self.domain, sizes)


def stored_description(names: tuple[str, ...], shape: object, significance: object = None) -> Variables:
    """The description that a file records. A shape or an order that does not fit is taken for somebody's remark."""
    numbers = {name: number for number, name in enumerate(names)}
    order = tuple(numbers.get(str(name), -1) for name in significance) if isinstance(significance, list) else ()
    is_order = sorted(order) == list(range(len(names)))
    return Variables(len(names), names, order if is_order else None, _stored_shape(str(shape), len(names)))


def _stored_shape(text: str, count: int) -> Shape | None:
    if (match := re.fullmatch(r"\s*([a-z]+):([0-9]{1,9}(?:x[0-9]{1,9}){0,11})\s*", text)) is None:
        return None
    sizes = tuple(map(int, match[2].split("x")))
    arcs = sizes[0] * (sizes[0] - 1)
    counts = (
        {"matrix": math.prod(sizes)}
        if len(sizes) > 1
        else {"graph": arcs // 2, "tournament": arcs // 2, "digraph": arcs}
    )
    return Shape(match[1], sizes) if counts.get(match[1]) == count else None


def default_names(count: int) -> tuple[str, ...]:
    return tuple(f"x{point}" for point in range(1, count + 1))


def has_default_names(names: tuple[str, ...]) -> bool:
    return names == default_names(len(names))


def checked_names(variables: int | Iterable[str]) -> tuple[str, ...]:
    """Distinct, non-empty names; a number stands for that many default names."""
    if isinstance(variables, str):
        raise InputError(f"the variables' names must be a list of strings, not the one string {excerpt(variables)}")
    if not isinstance(variables, Iterable):
        count = whole_number("the number of variables", variables)
        check_family_size(count)
        return default_names(count)
    names = tuple(in_order("the variables' names", variables))
    check_family_size(len(names))
    for name in names:
        if not isinstance(name, str) or not name:
            raise InputError(f"a variable's name must be a non-empty string, not {excerpt(name)}")
        if not name.isascii() and any("\ud800" <= character <= "\udfff" for character in name):
            raise InputError(f"the name {excerpt(name)} is not valid Unicode")
    if len(set(names)) < len(names):
        raise InputError(f"two variables have the name {excerpt(Counter(names).most_common(1)[0][0])}")
    return names


def checked_sizes(domain: int | Iterable[int], count: int) -> tuple[int, ...]:
    """The number of values of each variable, from one number for all or a list."""
    listed = list(in_order("the domain sizes", domain)) if isinstance(domain, Iterable) else [domain] * count
    if len(listed) != count:
        raise InputError(f"{counted(len(listed), 'domain size')} were given for {counted(count, 'variable')}")
    sizes = tuple(whole_number("a domain size", size, least=1) for size in listed)
    if max(sizes, default=0) > MAX_MAPPED_VALUES:
        raise LimitError(f"symmetries of values take at most {MAX_MAPPED_VALUES} values, not {excerpt(max(sizes))}")
    return sizes


def implied_domain(description: Variables, domain: int | None) -> int | None:
    """The number of values to work with. Where the values matter, no other than the source's own makes sense."""
    if description.sizes is None:
        return domain
    if domain is not None and whole_number("the domain size", domain, least=1) != description.domain:
        raise InputError(f"the source maps {description.domain} values, so the domain size cannot be {excerpt(domain)}")
    return description.domain


def refuse_value_maps(description: Variables, purpose: str) -> None:
    if description.sizes is not None:
        raise InputError(f"{purpose} takes only symmetries that permute variables, and this source also maps values")

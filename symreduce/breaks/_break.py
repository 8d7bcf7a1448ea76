"""`Break`: the one description of a symmetry break that every solver, exporter and the search consume.

A break is a conjunction of `OrderConstraint` and `Precedence` over variables numbered from 0. A variable may occur
more than once in a constraint, and on both sides. ``allows`` is the meaning of each, for any integers.
"""

import html
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import InputError, excerpt, unknown_name, whole_number
from symreduce.breaks._lexset import LexSet, by_point, json_text
from symreduce.breaks._notation import counted, display_names, set_text
from symreduce.breaks._orderings import ORDERINGS, Ordering, in_order
from symreduce.symmetry import checked_names, has_default_names

BREAK_FORMAT = "symreduce.break/1"
_SHOWN = 40


@dataclass(frozen=True, init=False)
class OrderConstraint:
    """One vector of variables comes no later than another in an ordering.

    With ``x`` the values of `left` and ``y`` those of `right`, the orderings are:

    ``lex``
        ``x == y``, or ``x[i] < y[i]`` at the first position where they differ.
    ``reflex``
        The pairs (value, position) of ``x``, sorted, are lex-below those of ``y``. Equivalently, the 0/1 vector
        ``[x[i] == v for v ascending for i]`` is lex-*above* that of ``y``.
    ``gray``
        The reflected Gray code order: ``x == y``, or at the first position ``i`` where they differ, ``x[i] < y[i]``
        if ``sum(x[:i])`` is even and ``x[i] > y[i]`` if it is odd (-1 is odd). On two bits: 00, 01, 11, 10.
    ``multiset``
        ``x`` sorted downwards is lex-below ``y`` sorted downwards: ``x`` has fewer of the largest value whose
        counts differ.
    ``antimultiset``
        ``x`` sorted upwards is lex-below ``y`` sorted upwards: ``x`` has more of the smallest value whose counts
        differ.
    ``allperm``
        ``x``, as it stands, is lex-below ``y`` sorted upwards, and so below every permutation of ``y``. Only here
        may the lengths differ; as in a dictionary, a proper prefix is then strictly below the longer vector.

    Parameters
    ----------
    ordering : str
        One of the names above.
    left, right : sequence of int
        Variables, counted from 0. Neither is empty.
    strict : bool
        Forbid a tie: equal vectors, equal multisets, or for ``allperm`` ``x == sorted(y)``.

    Examples
    --------
    >>> OrderConstraint("reflex", (0, 1, 2), (3, 4, 5)).allows([2, 0, 1, 1, 2, 0])
    True
    >>> OrderConstraint("lex", (0, 1, 2), (3, 4, 5)).allows([2, 0, 1, 1, 2, 0])
    False
    """

    ordering: Ordering
    left: tuple[int, ...]
    right: tuple[int, ...]
    strict: bool

    def __init__(self, ordering: str, left: Iterable[int], right: Iterable[int], strict: bool = False) -> None:
        if ordering not in ORDERINGS:
            raise unknown_name("ordering", ordering, ORDERINGS)
        smaller, larger = _variables(left), _variables(right)
        if len(smaller) != len(larger) and ordering != "allperm":
            raise InputError(
                f"the sides have unequal length, {len(smaller)} against {len(larger)}, which only allperm allows"
            )
        self.__dict__.update(ordering=ordering, left=smaller, right=larger, strict=bool(strict))

    def allows(self, values: Sequence[int]) -> bool:
        """Whether the constraint holds when variable ``i`` has the value ``values[i]``."""
        left, right = [values[i] for i in self.left], [values[i] for i in self.right]
        return in_order(self.ordering, left, right, strict=self.strict)


@dataclass(frozen=True, init=False)
class Precedence:
    """Value precedence: along `scope`, each of `values` occurs only after the one listed before it has occurred.

    Values that are not listed may occur anywhere. The first listed value need not occur.

    Parameters
    ----------
    scope : sequence of int
        Variables, counted from 0, in the order in which they are read.
    values : sequence of int
        Distinct interchangeable values, in the order in which they must first appear.

    Examples
    --------
    >>> rule = Precedence((0, 1, 2), (0, 1, 2))
    >>> rule.allows([0, 1, 0]), rule.allows([0, 2, 1]), rule.allows([7, 0, 1])
    (True, False, True)
    """

    scope: tuple[int, ...]
    values: tuple[int, ...]

    def __init__(self, scope: Iterable[int], values: Iterable[int]) -> None:
        listed = _integers("the interchangeable values", values)
        if len(set(listed)) < len(listed):
            raise InputError(f"the interchangeable values must differ, but they are {excerpt(listed)}")
        self.__dict__.update(scope=_variables(scope), values=listed)

    def allows(self, values: Sequence[int]) -> bool:
        """Whether the constraint holds when variable ``i`` has the value ``values[i]``."""
        listed = set(self.values)
        appearance = tuple(dict.fromkeys(values[i] for i in self.scope if values[i] in listed))
        return appearance == self.values[: len(appearance)]


@dataclass(frozen=True, init=False, repr=False)
class Break:
    """An immutable conjunction of ordering constraints and value precedences.

    ``str`` gives the text notation, and `load_break` reads that or the JSON back. Nothing checks that a break put
    together by hand keeps every class; `measure` does so for a small model.

    Parameters
    ----------
    variables : int or iterable of str
        The names by point, or their number for the names x1, x2, ...
    constraints : iterable of OrderConstraint
    precedences : iterable of Precedence
    domain : int, optional
        The number of values up to which the break is known to be equivalent to its source; None for any.
    complete : bool
        True only when the break is known to allow no more assignments than its source does.

    Raises
    ------
    InputError
        If names repeat or a constraint uses a variable that does not exist.

    Examples
    --------
    >>> rows = Break(4, [OrderConstraint("reflex", (0, 1), (2, 3))], [Precedence(range(4), (0, 1, 2))])
    >>> print(rows)
    # complete: false
    reflex: AB <= CD
    precedence 0 1 2: ABCD
    >>> rows.allows([0, 1, 2, 0]), rows.allows([0, 1, 0, 0])
    (True, False)
    """

    variables: tuple[str, ...]
    constraints: tuple[OrderConstraint, ...]
    precedences: tuple[Precedence, ...]
    domain: int | None
    complete: bool

    def __init__(
        self,
        variables: int | Iterable[str],
        constraints: Iterable[OrderConstraint] = (),
        precedences: Iterable[Precedence] = (),
        domain: int | None = None,
        complete: bool = False,
    ) -> None:
        self.__dict__.update(
            variables=checked_names(variables),
            constraints=_instances(OrderConstraint, constraints),
            precedences=_instances(Precedence, precedences),
            domain=None if domain is None else whole_number("the domain size", domain, least=1),
            complete=bool(complete),
        )
        if (highest := self._highest_variable()) >= self.degree:
            raise InputError(f"a constraint uses variable {excerpt(highest)}, but they run from 0 to {self.degree - 1}")

    @property
    def degree(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @property
    def pair_count(self) -> int:
        """The lengths of the ordering constraints together, each by its longer side."""
        return sum(max(len(each.left), len(each.right)) for each in self.constraints)

    def allows(self, values: Sequence[int] | Mapping[str, int]) -> bool:
        """Whether an assignment, by point or by name, satisfies every constraint."""
        numbers = _integers("the values", by_point(values, self.variables))
        if len(numbers) != self.degree:
            raise InputError(f"the assignment has {len(numbers)} values for {self.degree} variables")
        return all(each.allows(numbers) for each in self.constraints) and all(
            each.allows(numbers) for each in self.precedences
        )

    def to_dict(self) -> dict[str, Any]:
        """The break in the JSON format ``symreduce.break/1``, as Python data."""

        def named(points: Sequence[int]) -> list[str]:
            return [self.variables[point] for point in points]

        return {
            "format": BREAK_FORMAT,
            "variables": list(self.variables),
            "domain": self.domain,
            "complete": self.complete,
            "constraints": [
                {"ordering": each.ordering, "left": named(each.left), "right": named(each.right), "strict": each.strict}
                for each in self.constraints
            ],
            "precedences": [{"scope": named(each.scope), "values": list(each.values)} for each in self.precedences],
        }

    def to_json(self) -> str:
        """The break in the JSON format ``symreduce.break/1``, one constraint a line."""
        return json_text(self.to_dict())

    def __len__(self) -> int:
        return len(self.constraints) + len(self.precedences)

    def __str__(self) -> str:
        # The headers are those of a lex set; a last variable that a constraint mentions needs none to give the degree.
        headers = set_text(self.variables, [], self.domain, self.complete).split("\n")
        implied = has_default_names(self.variables) and self._highest_variable() == self.degree - 1 >= 0
        return "\n".join(headers[implied:] + self._lines(len(self)))

    def __repr__(self) -> str:
        more = f", ... {len(self) - _SHOWN:,} more" if len(self) > _SHOWN else ""
        return f"<Break on {counted(self.degree, 'variable')}: {', '.join(self._lines(_SHOWN)) or 'empty'}{more}>"

    def _repr_html_(self) -> str:
        facts = [counted(len(self), "constraint"), counted(self.pair_count, "pair"), counted(self.degree, "variable")]
        lines = self._lines(_SHOWN) + [f"and {len(self) - _SHOWN:,} more"] * (len(self) > _SHOWN)
        body = html.escape("\n".join(lines))
        return f"<div><b>Break</b>: {', '.join(facts)}<pre>{body}</pre></div>"

    def _highest_variable(self) -> int:
        vectors = [side for each in self.constraints for side in (each.left, each.right)]
        return max(map(max, vectors + [each.scope for each in self.precedences]), default=-1)

    def _lines(self, most: int) -> list[str]:
        names, separator = display_names(self.variables)

        def vector(points: Sequence[int]) -> str:
            return separator.join([names[point] for point in points])

        lines = []
        for each in self.constraints[:most]:
            label = "" if each.ordering == "lex" else f"{each.ordering}: "
            lines.append(f"{label}{vector(each.left)} {'<' if each.strict else '<='} {vector(each.right)}")
        for rule in self.precedences[: most - len(lines)]:
            lines.append(f"{' '.join(['precedence', *map(str, rule.values)])}: {vector(rule.scope)}")
        return lines


def as_break(source: LexSet | Break) -> Break:
    """A lex set as a `Break` with the same variables, constraints, domain and completeness; a break as it is.

    Examples
    --------
    >>> as_break(LexSet(3, [[(0, 1), (1, 2)]])).constraints
    (OrderConstraint(ordering='lex', left=(0, 1), right=(1, 2), strict=False),)
    """
    if isinstance(source, Break):
        return source
    if not isinstance(source, LexSet):
        raise InputError(f"expected a LexSet or a Break, not {excerpt(source)}")
    constraints = [trusted_order("lex", each.left, each.right) for each in source]
    return Break(source.variables, constraints, (), source.domain, source.complete)


def trusted_order(
    ordering: Ordering, left: tuple[int, ...], right: tuple[int, ...], strict: bool = False
) -> OrderConstraint:
    """A constraint that our own code made, without the cost of checking it."""
    constraint = object.__new__(OrderConstraint)
    constraint.__dict__.update(ordering=ordering, left=left, right=right, strict=strict)
    return constraint


def values_within(values: tuple[int, ...], domain: int) -> tuple[int, ...]:
    """Those of a precedence's values from 0 to ``domain - 1``. Any other before them would forbid them."""
    inside = tuple(value for value in values if 0 <= value < domain)
    if inside != values[: len(inside)]:
        raise InputError(
            f"the variables take the values 0 to {domain - 1} here, but a precedence puts another value before "
            f"one of them: {excerpt(values)}"
        )
    return inside


def _integers(what: str, items: Iterable[int]) -> tuple[int, ...]:
    try:
        return tuple(map(operator.index, items))
    except TypeError:
        raise InputError(f"{what} must be a list of integers, not {excerpt(items)}") from None


def _variables(items: Iterable[int]) -> tuple[int, ...]:
    points = _integers("a vector of variables", items)
    if not points or min(points) < 0:
        raise InputError(f"a vector needs at least one variable, numbered from 0, not {excerpt(points)}")
    return points


def _instances(kind: type, items: Iterable[object]) -> tuple[object, ...]:
    listed = tuple(items) if isinstance(items, Iterable) else (items,)
    for item in listed:
        if not isinstance(item, kind):
            raise InputError(f"expected {kind.__name__} objects, not {excerpt(item)}")
    return listed

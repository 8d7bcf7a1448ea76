"""A break with any orderings and with precedences."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from symreduce._core import InputError, excerpt
from symreduce.breaks._base import AnyBreak
from symreduce.breaks._lexset import LexSet
from symreduce.breaks._order_constraints import OrderConstraint, Precedence, checked_integers, trusted_order
from symreduce.symmetry import Variables, compose


@dataclass(frozen=True, init=False, repr=False)
class Break(AnyBreak):
    """An immutable conjunction of ordering constraints and value precedences.

    ``str`` gives the text notation, and `load_break` reads that or the JSON back. Nothing checks that a break put
    together by hand keeps every class; `measure` does so for a small model.

    Parameters
    ----------
    variables : int or iterable of str
        The names by point, or their number for the names x1, x2, ...
    constraints : iterable of OrderConstraint
    precedences : iterable of Precedence
    domain : int or list of int, optional
        The number of values up to which the break is known to be equivalent to its source; None for any. With value
        maps it is the exact number of values, and a list gives that of each variable.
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

    _FORMAT = "symreduce.break"

    variables: tuple[str, ...]
    constraints: tuple[OrderConstraint, ...]
    precedences: tuple[Precedence, ...] = field()
    domain: int | None
    complete: bool

    def __init__(
        self,
        variables: int | Iterable[str] | Variables,
        constraints: Iterable[OrderConstraint] = (),
        precedences: Iterable[Precedence] = (),
        domain: int | Sequence[int] | None = None,
        complete: bool = False,
    ) -> None:
        self.__dict__.update(
            constraints=_instances(OrderConstraint, constraints), precedences=_instances(Precedence, precedences)
        )
        self._describe(variables, domain, complete)

    def _renumbered(self, description: Variables, numbers: Sequence[int]) -> "Break":
        constraints = [
            trusted_order(
                each.ordering, compose(numbers, each.left), compose(numbers, each.right), each.strict, each.maps
            )
            for each in self.constraints
        ]
        precedences = [Precedence(compose(numbers, rule.scope), rule.values) for rule in self.precedences]
        return Break(description, constraints, precedences, self.domain, self.complete)

    def _entries(self) -> dict[str, Any]:
        return {
            "constraints": [
                {"ordering": each.ordering, **self._sides(each), "strict": each.strict} for each in self.constraints
            ],
            "precedences": [
                {"scope": self._named(each.scope), "values": list(each.values)} for each in self.precedences
            ],
        }

    def _checked_values(self, values: Sequence[Any]) -> Sequence[Any]:
        return checked_integers("the values", values)

    def _highest_variable(self) -> int:
        vectors = [side for each in self.constraints for side in (each.left, each.right)]
        return max(map(max, vectors + [each.scope for each in self.precedences]), default=-1)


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
    constraints = [trusted_order("lex", each.left, each.right, maps=each.maps) for each in source]
    return Break(source.description, constraints, (), source.domain, source.complete)


def _instances(kind: type, items: Iterable[object]) -> tuple[object, ...]:
    listed = tuple(items) if isinstance(items, Iterable) else (items,)
    for item in listed:
        if not isinstance(item, kind):
            raise InputError(f"expected {kind.__name__} objects, not {excerpt(item)}")
    return listed

"""A set of lex constraints over named variables."""

import html
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import InputError, excerpt, in_order, iterable, whole_number
from symreduce.breaks._constraint import LexConstraint, Pair
from symreduce.breaks._notation import constraint_text, counted, display_names, set_text
from symreduce.symmetry import checked_names

LEXSET_FORMAT = "symreduce.lexset/1"
NOT_LEX = "this is a break with other orderings or with precedence; the rules are proved for lex constraints alone"
_SHOWN = 40


@dataclass(frozen=True, eq=False, repr=False, init=False)
class LexSet:
    """An immutable conjunction of lex constraints.

    Constraints keep the order in which they were given, and may repeat; equality of sets ignores the order.
    ``str`` gives the text notation, and `symreduce.load` reads that or the JSON back.

    Parameters
    ----------
    variables : int or iterable of str
        The names by point, or their number for the names x1, x2, ...
    constraints : iterable of LexConstraint or of lists of pairs
        Those without any pair say nothing and are left out.
    domain : int, optional
        The number of values up to which the set is known to be equivalent to its source; None for any.
    complete : bool
        False when the set may allow more assignments than its source does.

    Raises
    ------
    InputError
        If names repeat or a constraint uses a variable that does not exist.

    Examples
    --------
    >>> rotations = LexSet(3, [[(0, 1)], [(0, 2), (1, 0)]])
    >>> print(rotations)
    A <= B
    AB <= CA
    >>> rotations.pair_count, rotations.allows([0, 1, 0])
    (3, False)
    """

    variables: tuple[str, ...]
    constraints: tuple[LexConstraint, ...]
    domain: int | None
    complete: bool

    def __init__(
        self,
        variables: int | Iterable[str],
        constraints: Iterable[LexConstraint | Iterable[Pair]],
        domain: int | None = None,
        complete: bool = True,
    ) -> None:
        names = checked_names(variables)
        items = iterable("the constraints", constraints)
        given = (item if isinstance(item, LexConstraint) else LexConstraint(item) for item in items)
        kept = tuple(constraint for constraint in given if constraint.pairs)
        highest = max(map(max, set().union(*(constraint.pairs for constraint in kept))), default=-1)
        if highest >= len(names):
            raise InputError(f"a constraint uses variable {excerpt(highest)}, but they run from 0 to {len(names) - 1}")
        self.__dict__.update(
            variables=names,
            constraints=kept,
            domain=None if domain is None else whole_number("the domain size", domain, least=1),
            complete=bool(complete),
        )

    @property
    def degree(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @property
    def pair_count(self) -> int:
        """The number of pairs in all constraints together."""
        return sum(map(len, self.constraints))

    def allows(self, values: Sequence[Any] | Mapping[str, Any]) -> bool:
        """Whether an assignment, by point or by name, satisfies every constraint."""
        values = list(in_order("an assignment", by_point(values, self.variables)))
        if len(values) != self.degree:
            raise InputError(f"the assignment has {len(values)} values for {self.degree} variables")
        return all(constraint.allows(values) for constraint in self.constraints)

    def to_dict(self) -> dict[str, Any]:
        """The set in the JSON format ``symreduce.lexset/1``, as Python data."""
        names = self.variables
        return {
            "format": LEXSET_FORMAT,
            "variables": list(names),
            "domain": self.domain,
            "complete": self.complete,
            "constraints": [
                {"left": [names[left] for left, _ in pairs], "right": [names[right] for _, right in pairs]}
                for pairs in self.constraints
            ],
        }

    def to_json(self) -> str:
        """The set in the JSON format ``symreduce.lexset/1``, one constraint a line."""
        return json_text(self.to_dict())

    def __len__(self) -> int:
        return len(self.constraints)

    def __iter__(self) -> Iterator[LexConstraint]:
        return iter(self.constraints)

    def __getitem__(self, index: int) -> LexConstraint:
        return self.constraints[index]

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, LexSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return set_text(self.variables, (each.pairs for each in self.constraints), self.domain, self.complete)

    def __repr__(self) -> str:
        more = f", ... {len(self) - _SHOWN:,} more" if len(self) > _SHOWN else ""
        return f"<LexSet on {counted(self.degree, 'variable')}: {', '.join(self._first_lines()) or 'empty'}{more}>"

    def _repr_html_(self) -> str:
        facts = [counted(len(self), "constraint"), counted(self.pair_count, "pair"), counted(self.degree, "variable")]
        facts += [f"for at most {self.domain} values"] * (self.domain is not None) + ["partial"] * (not self.complete)
        rows = "".join(
            f'<tr><td>({number})</td><td style="text-align:left"><code>{html.escape(line)}</code></td></tr>'
            for number, line in enumerate(self._first_lines(), 1)
        )
        if len(self) > _SHOWN:
            rows += f'<tr><td></td><td style="text-align:left">and {len(self) - _SHOWN:,} more</td></tr>'
        return f"<div><b>LexSet</b>: {', '.join(facts)}<table>{rows}</table></div>"

    def _first_lines(self) -> list[str]:
        display = display_names(self.variables)
        return [constraint_text(constraint.pairs, display) for constraint in self.constraints[:_SHOWN]]

    def _key(self) -> tuple[object, ...]:
        return self.variables, self.domain, self.complete, tuple(sorted(each.pairs for each in self.constraints))


def by_point(values: Sequence[Any] | Mapping[str, Any], variables: Sequence[str]) -> Sequence[Any]:
    """An assignment by name as one by point; one by point as it is."""
    if not isinstance(values, Mapping):
        return values
    if missing := [name for name in variables if name not in values]:
        raise InputError(f"the assignment has no value for {excerpt(missing[0])}")
    return [values[name] for name in variables]


def json_text(document: Mapping[str, Any]) -> str:
    """JSON with one key a line, and a list of objects with one object a line."""

    def value_text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    return "{\n" + ",\n".join(f" {json.dumps(key)}: {value_text(value)}" for key, value in document.items()) + "\n}"

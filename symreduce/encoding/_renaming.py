"""The ordering ``renaming`` as clauses: ``x <=lex r``, where r is y with its values renamed by first appearance.

While the sides are tied, x's prefix is r's, so it spells out the renaming so far. At the next position, r has the name
``x[j]`` if y repeats ``y[j]``, and otherwise the first unused name. So x is in order there exactly when

- it is at most the first unused name, which is value precedence on x, and
- it is at most the name of y's value, if that has one.

The tie then goes on exactly when x's value is new, or is the name of y's value.

The names so far are read either from the earlier positions, which costs the square of the length whatever the number of
values, or from a table of (value, name) pairs, which costs the length times the square of the number of values.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from symreduce.breaks import AnyConstraint, Precedence
from symreduce.encoding._circuit import FALSE, TRUE, Clause
from symreduce.encoding._domains import Domain
from symreduce.encoding._integers import EncodedVariables

# A row of the table takes about as many clauses as this many earlier positions.
_POSITIONS_PER_ROW = 3


class _Name(NamedTuple):
    """A value of y and a name, with literals for what they mean at the next position."""

    is_given: int
    y_has_value: int
    x_has_name: int
    x_at_most_name: Clause


@dataclass
class _Prefix:
    """What all constraints that start with the same pairs have in common."""

    tied: int
    longer: dict[tuple[int, int], "_Prefix"] = field(default_factory=dict)
    table: dict[tuple[int, int], int] | None = None


@dataclass
class _LeftPrefix:
    """A start of x. ``reached[v]`` says that it has a value of at least v."""

    reached: list[int]
    longer: dict[int, "_LeftPrefix"] = field(default_factory=dict)


class Renamings:
    """The renaming constraints of one break, over variables whose values count from 0."""

    def __init__(
        self, variables: EncodedVariables, constraints: Iterable[AnyConstraint], precedences: Iterable[Precedence]
    ) -> None:
        self._variables, self._circuit = variables, variables.circuit
        self._empty, self._empty_left = _Prefix(TRUE, table={}), _LeftPrefix([])
        # The vectors on which the break asks for value precedence anyway.
        self._ordered = {each.left for each in constraints if each.ordering == "renaming" and each.left == each.right}
        for rule in precedences:
            values = Domain.union(variables.domains[variable] for variable in rule.scope)
            if rule.values == tuple(range(len(rule.values))) and 0 <= values.lowest <= values.highest < len(
                rule.values
            ):
                self._ordered.add(rule.scope)

    def clauses(self, constraint: AnyConstraint) -> Iterator[Clause]:
        left, right = constraint.left, constraint.right
        identical = _common_length(left, right)
        # Among constraints with equal sides, none may leave its clauses to another.
        ordered = 0 if left == right else max((_common_length(left, each) for each in self._ordered), default=0)
        by_table = len(left) > 2 * _POSITIONS_PER_ROW * self._size(left + right) ** 2
        path, start = [self._empty], self._empty_left
        for position, pair in enumerate(zip(left, right, strict=True)):
            if position:
                start = self._extended(start, left[position - 1])
            prefix, is_continued = path[-1], constraint.strict or position + 1 < len(left)
            if position >= ordered:
                yield from self._precedence(prefix.tied, start, pair[0])
            if position < identical or not position:
                prefix.longer.setdefault(pair, _Prefix(TRUE))
            elif pair not in prefix.longer:
                names = self._from_table(path, left, right) if by_table else self._from_positions(position, left, right)
                for name in names:
                    yield (-prefix.tied, -name.is_given, -name.y_has_value, *name.x_at_most_name)
                if not is_continued:
                    return
                prefix.longer[pair] = _Prefix(self._still_tied(prefix.tied, names))
            path.append(prefix.longer[pair])
        if constraint.strict:
            yield (-path[-1].tied,)

    def _size(self, vector: Sequence[int]) -> int:
        return max(self._variables.domains[variable].highest for variable in vector) + 1

    def _extended(self, start: _LeftPrefix, variable: int) -> _LeftPrefix:
        if variable not in start.longer:
            # Under a tie each position brings at most one new value.
            reached = [
                self._circuit.either(earlier, self._variables.exceeds(variable, value - 1))
                for value, earlier in enumerate([*start.reached, FALSE])
            ]
            start.longer[variable] = _LeftPrefix([literal for literal in reached if literal != FALSE])
        return start.longer[variable]

    def _precedence(self, tied: int, start: _LeftPrefix, variable: int) -> Iterator[Clause]:
        for value, reached in enumerate([*start.reached, FALSE]):
            yield (-tied, reached, -self._variables.exceeds(variable, value))

    def _from_positions(self, position: int, left: Sequence[int], right: Sequence[int]) -> list[_Name]:
        x, y = left[position], right[position]
        return [
            _Name(TRUE, self._same(y, value), self._same(x, name), self._variables.at_most(x, name))
            for name, value in dict.fromkeys(zip(left[:position], right, strict=False))
        ]

    def _same(self, first: int, second: int) -> int:
        upwards, downwards = self._variables.at_most(first, second), self._variables.at_most(second, first)
        return self._circuit.both(self._circuit.any_of(upwards), self._circuit.any_of(downwards))

    def _from_table(self, path: Sequence[_Prefix], left: Sequence[int], right: Sequence[int]) -> list[_Name]:
        variables, circuit, position = self._variables, self._circuit, len(path) - 1
        known = next(length for length in range(position, -1, -1) if path[length].table is not None)
        table = path[known].table or {}
        for earlier in range(known, position):
            x, y = left[earlier], right[earlier]
            table = path[earlier + 1].table = table | {
                (value, name): circuit.either(
                    table.get((value, name), FALSE), circuit.both(variables.equals(y, value), variables.equals(x, name))
                )
                for value in variables.domains[y]
                for name in variables.domains[x]
            }
        x, y = left[position], right[position]
        return [
            _Name(is_given, variables.equals(y, value), variables.equals(x, name), (-variables.exceeds(x, name),))
            for (value, name), is_given in table.items()
        ]

    def _still_tied(self, tied: int, names: Sequence[_Name]) -> int:
        """The literal for "`tied`, and x's value is new or is the name of y's value".

        Under `tied` each name has one value, so exactly one case applies, even where the constraint does not hold.
        """
        gate, require = self._circuit.new_literal(), self._circuit.require
        require((-gate, tied))
        givers: dict[int, list[int]] = {}
        for name in names:
            require((-gate, -name.is_given, -name.x_has_name, name.y_has_value))
            require((gate, -tied, -name.is_given, -name.x_has_name, -name.y_has_value))
            givers.setdefault(name.x_has_name, []).append(name.is_given)
        require((gate, -tied, *givers))
        for x_has_name, given in givers.items():
            require((gate, -tied, -x_has_name, *given))
        return gate


def _common_length(first: Sequence[int], second: Sequence[int]) -> int:
    differences = (position for position, (one, other) in enumerate(zip(first, second, strict=False)) if one != other)
    return next(differences, min(len(first), len(second)))

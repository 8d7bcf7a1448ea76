"""A model's variables as their author declared them, with names, shapes and enums, and their values as data."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from symreduce.encoding import Domain

ABSENT = "<>"
# Gives the value that a variable or a constant of the FlatZinc has in a solution. A set's is a `Domain`.
Valuation = Callable[[Any], Any]


@dataclass(frozen=True)
class Enum:
    """An enum's name, and each of its values as data and as JSON. In FlatZinc they are numbered from 1."""

    name: str
    labels: dict[int, str]
    json: dict[int, Any]


class IndexSet(NamedTuple):
    indices: range
    enum: Enum | None = None

    def text(self) -> str:
        if self.enum is None or not self.indices:
            return f"{self.indices[0]}..{self.indices[-1]}" if self.indices else "1..0"
        if len(self.indices) == len(self.enum.labels):
            return self.enum.name
        return f"{self.enum.labels[self.indices[0]]}..{self.enum.labels[self.indices[-1]]}"


class Leaf(NamedTuple):
    """A variable or a constant of the FlatZinc. An optional one has a value only if `occurs` is true."""

    value: Any
    enum: Enum | None = None
    occurs: Any = None
    # Whether the value is 0 just when it is absent.
    is_zero_absent: bool = False

    @property
    def items(self) -> tuple[Any, ...]:
        """The variables and constants that tell this one's values apart."""
        return (self.value,) if self.occurs is None or self.is_zero_absent else (self.value, self.occurs)

    def leaves(self, name: str) -> Iterator[tuple[str, Leaf]]:
        yield name, self

    def text(self, valuation: Valuation) -> str:
        if self.occurs is not None and not valuation(self.occurs):
            return ABSENT
        if not isinstance(value := valuation(self.value), Domain):
            return str(value).lower() if isinstance(value, bool) else label(value, self.enum)
        if self.enum is None and len(value.intervals) == 1:
            return f"{value.lowest}..{value.highest}"
        return f"{{{','.join(label(member, self.enum) for member in value)}}}"

    def json(self, valuation: Valuation) -> Any:
        if self.occurs is not None and not valuation(self.occurs):
            return None
        named = {} if self.enum is None else self.enum.json
        value = valuation(self.value)
        return {"set": [named.get(x, x) for x in value]} if isinstance(value, Domain) else named.get(value, value)


@dataclass(frozen=True)
class Array:
    """An array, with its entries row by row."""

    axes: tuple[IndexSet, ...]
    entries: Sequence[Node]

    def nested(self, entries: Sequence[Any]) -> list[Any]:
        """Return something for each entry, in the shape of the array."""
        rows = list(entries)
        for axis in reversed(self.axes[1:] if rows else ()):
            rows = [rows[start : start + len(axis.indices)] for start in range(0, len(rows), len(axis.indices))]
        return rows

    def leaves(self, name: str) -> Iterator[tuple[str, Leaf]]:
        labels = ([label(index, axis.enum) for index in axis.indices] for axis in self.axes)
        for index, entry in zip(product(*labels) if self.entries else (), self.entries, strict=True):
            yield from entry.leaves(f"{name}[{','.join(index)}]")

    def text(self, valuation: Valuation) -> str:
        texts = [each.text(valuation) for each in self.entries]
        # MiniZinc 2.6 reads no plain list of only absent values.
        entries = f"{ABSENT} | _ in 1..{len(texts)}" if set(texts) == {ABSENT} else ", ".join(texts)
        return f"array{len(self.axes)}d({','.join(axis.text() for axis in self.axes)},[{entries}])"

    def json(self, valuation: Valuation) -> Any:
        return self.nested([each.json(valuation) for each in self.entries])


@dataclass(frozen=True)
class Record:
    """A record, or a tuple, whose fields are named 1, 2 and so on."""

    fields: dict[str, Node]
    is_tuple: bool

    def leaves(self, name: str) -> Iterator[tuple[str, Leaf]]:
        for field, node in self.fields.items():
            yield from node.leaves(f"{name}.{field}")

    def text(self, valuation: Valuation) -> str:
        parts = (f"{name}: " * (not self.is_tuple) + node.text(valuation) for name, node in self.fields.items())
        return f"({', '.join(parts)}{',' * (len(self.fields) == 1)})"

    def json(self, valuation: Valuation) -> Any:
        fields = {name.strip("'"): node.json(valuation) for name, node in self.fields.items()}
        return list(fields.values()) if self.is_tuple else fields


Node = Leaf | Array | Record


class Declared(NamedTuple):
    """A declaration. Its `name` is as MiniZinc writes it, in quotes if need be."""

    name: str
    node: Node
    is_printed: bool
    # Whether the model gives it its value, so that data must not.
    is_defined: bool = False

    def leaves(self) -> Iterator[tuple[str, Leaf]]:
        """Yield each single variable or constant, with its full name."""
        return self.node.leaves(self.name)

    @property
    def items(self) -> list[Any]:
        return items_of_node(self.node)


def items_of_node(node: Node) -> list[Any]:
    """Return the variables and constants of the FlatZinc that make up a node."""
    if isinstance(node, Leaf):
        return list(node.items)
    parts = node.entries if isinstance(node, Array) else node.fields.values()
    return [item for part in parts for item in items_of_node(part)]


def label(value: Any, enum: Enum | None) -> str:
    return str(value) if enum is None else enum.labels.get(value, str(value))


def data_text(printed: Sequence[Declared], valuation: Valuation) -> str:
    """Return a solution as a data file. What the model defines may not be assigned again, and so is in a comment."""
    given, defined = (
        "".join(f"{each.name} = {each.node.text(valuation)};\n" for each in printed if each.is_defined == kind)
        for kind in (False, True)
    )
    return given + (defined and f"/* defined by the model:\n{defined.replace('*/', '* /')}*/\n")


def data_json(printed: Sequence[Declared], valuation: Valuation) -> dict[str, Any]:
    """Return a solution in the form of MiniZinc's JSON."""
    return {each.name.strip("'"): each.node.json(valuation) for each in printed}

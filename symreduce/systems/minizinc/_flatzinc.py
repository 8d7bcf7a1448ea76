"""A FlatZinc model, with every name resolved, and the text that writes it again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Literal, NamedTuple

from symreduce.encoding import Domain

Kind = Literal["bool", "int", "float", "set"]
# A bool, an int, a float, a str, a Domain for a set, a FlatVariable, an Annotation, or a tuple of these for an array.
Value = Any

ADDED_PREFIX = "X_SYMREDUCE_"


@dataclass(eq=False, slots=True)
class FlatVariable:
    """A variable's `domain` holds its values, or for a set the possible members. It is None where none is declared."""

    name: str
    kind: Kind
    domain: Domain | None
    is_introduced: bool = False


class Annotation(NamedTuple):
    name: str
    arguments: tuple[Value, ...] = ()


class FlatConstraint(NamedTuple):
    name: str
    arguments: tuple[Value, ...]
    annotations: tuple[Annotation, ...]
    line: int


class Declaration(NamedTuple):
    """A name for a variable or an array. An array has `axes`, which for an output array are the user's index sets."""

    name: str
    cells: tuple[Value, ...]
    axes: tuple[range, ...] | None
    annotations: tuple[Annotation, ...]

    @property
    def is_output(self) -> bool:
        return any(each.name in ("output_var", "output_array") for each in self.annotations)

    def cell_names(self) -> Iterator[str]:
        if self.axes is None:
            return iter([self.name])
        return (f"{self.name}[{','.join(map(str, index))}]" for index in (product(*self.axes) if self.cells else ()))

    def nested(self, cells: Sequence[Any]) -> Any:
        """Something for each cell, in the shape of the declaration."""
        if self.axes is None:
            return cells[0]
        rows = list(cells)
        for axis in reversed(self.axes[1:] if rows else ()):
            rows = [rows[start : start + len(axis)] for start in range(0, len(rows), len(axis))]
        return rows


@dataclass
class Items:
    """The text of some items, in the order that FlatZinc prescribes."""

    predicates: list[str] = field(default_factory=list)
    declarations: list[str] = field(default_factory=list)
    constraints: list[str] = field(default_factory=list)
    solve: str = ""


@dataclass(eq=False)
class FlatZinc:
    """A FlatZinc model. An alias or a parameter is replaced by what it stands for, and its domain by a constraint."""

    label: str
    predicates: set[str] = field(default_factory=set)
    variables: list[FlatVariable] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    constraints: list[FlatConstraint] = field(default_factory=list)
    goal: str = "satisfy"
    objective: Value = None
    solve_annotations: tuple[Annotation, ...] = ()
    # Each item with the comments before it.
    source: Items = field(default_factory=Items)
    # No name in the model starts like this.
    free_prefix: str = ADDED_PREFIX

    @property
    def outputs(self) -> list[Declaration]:
        return [each for each in self.declarations if each.is_output]


def variables_in(value: Value) -> Iterator[FlatVariable]:
    if isinstance(value, FlatVariable):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from variables_in(part)


def value_text(value: Value) -> str:
    match value:
        case FlatVariable():
            return value.name
        case bool():
            return "true" if value else "false"
        case Domain(intervals=((lowest, highest),)):
            return f"{lowest}..{highest}"
        case Domain():
            return f"{{{','.join(str(x) for low, high in value.intervals for x in range(low, high + 1))}}}"
        case Annotation(name=name, arguments=arguments):
            return f"{name}({','.join(map(value_text, arguments))})" if arguments else name
        case tuple():
            return f"[{','.join(map(value_text, value))}]"
    return str(value)


def flatzinc_text(model: FlatZinc, added: Iterable[Items] = ()) -> str:
    """The model with some more items, each given without its line end. With none, a clean file comes back as it was."""
    own, added = model.source, list(added)
    solve = next((f"\n{each.solve}\n" for each in added if each.solve), own.solve)
    predicates = dict.fromkeys(item for each in added for item in each.predicates)
    pieces = [
        *(f"{item}\n" for item in predicates),
        *own.predicates,
        *own.declarations,
        *(f"\n{item}" for each in added for item in each.declarations),
        *own.constraints,
        *(f"\n{item}" for each in added for item in each.constraints),
        solve,
    ]
    text = "".join(pieces)
    return text if text.endswith("\n") else f"{text}\n"

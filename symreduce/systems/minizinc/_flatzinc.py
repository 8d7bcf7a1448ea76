"""A FlatZinc model, with every name resolved, and the text that writes it again."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from symreduce.encoding import Domain
from symreduce.systems.minizinc._face import Array, Declared, IndexSet, Leaf

Kind = Literal["bool", "int", "float", "set"]
# A bool, an int, a float, a str, a Domain for a set, a FlatVariable, an Annotation, or a tuple of these for an array.
Value = Any

ADDED_PREFIX = "X_SYMREDUCE_"
OUTPUT_ANNOTATIONS = ("output_var", "output_array")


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
    # Its place among the constraints of the source. One that stands for an alias's domain has none.
    place: int = -1


class Declaration(NamedTuple):
    """A name for a variable or an array. An array has `axes`, which for an output array are the user's index sets."""

    name: str
    cells: tuple[Value, ...]
    axes: tuple[range, ...] | None
    annotations: tuple[Annotation, ...]
    # Its place among the declarations of the source.
    place: int

    @property
    def is_output(self) -> bool:
        return any(each.name in OUTPUT_ANNOTATIONS for each in self.annotations)

    def declared(self) -> Declared:
        leaves = list(map(Leaf, self.cells))
        node = leaves[0] if self.axes is None else Array(tuple(map(IndexSet, self.axes)), leaves)
        return Declared(self.name, node, self.is_output)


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
    # Every name that is declared.
    names: set[str] = field(default_factory=set)
    # The user's own declarations, and the cells that tell solutions apart. These determine all that is printed.
    face: list[Declared] = field(default_factory=list)
    shown: tuple[Value, ...] = ()

    @property
    def printed(self) -> list[Declared]:
        return [each for each in self.face if each.is_printed]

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
        case Domain(intervals=()):
            return "1..0"
        case Domain():
            return f"{{{','.join(str(x) for low, high in value.intervals for x in range(low, high + 1))}}}"
        case Annotation(name=name, arguments=arguments):
            return f"{name}({','.join(map(value_text, arguments))})" if arguments else name
        case tuple():
            return f"[{','.join(map(value_text, value))}]"
    return str(value)


def annotations_text(annotations: Iterable[Annotation]) -> str:
    return "".join(f" :: {value_text(each)}" for each in annotations)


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

"""Making FlatZinc print the variables of its MiniZinc model, under their own names and in their own shapes."""

import re
from collections.abc import Iterator, Sequence, Set

from symreduce.encoding import Domain
from symreduce.systems.minizinc._face import Array, Declared, Leaf, Node
from symreduce.systems.minizinc._flatzinc import (
    OUTPUT_ANNOTATIONS,
    Annotation,
    Declaration,
    FlatZinc,
    Value,
    annotations_text,
    value_text,
    variables_in,
)
from symreduce.systems.minizinc._flatzinc_reader import kind_of
from symreduce.systems.minizinc._flatzinc_syntax import NAME

_OUTPUT = re.compile(r" ?:: output_(?:var\b|array\(\[[^\]]*\]\))")
_Axes = tuple[range, ...] | None


def give_face(model: FlatZinc, face: Sequence[Declared], replaced: Set[Value]) -> None:
    """Give a compiled model its declarations, and print those that its output needs in place of what it printed.

    Solutions are still told apart by what the compiler chose to print, except for the `replaced` variables.
    """
    shown = dict.fromkeys(x for x in variables_in(model.shown) if x not in replaced)
    free = [leaf for each in face if not each.is_defined for _, leaf in each.leaves()]
    for declared in face:
        flags = (leaf for _, leaf in declared.leaves() if leaf.occurs is not None and kind_of(leaf.value) == "bool")
        shown.update(dict.fromkeys(variables_in(tuple([x.items for x in flags if declared.is_printed]))))
    # What the model defines is looked through like the compiler's own variables.
    own = {*shown, *(item for leaf in free for item in leaf.items)}
    for variable in variables_in(tuple([tuple(each.items) for each in face if each.is_defined])):
        variable.is_introduced |= variable not in own
    model.shown = tuple(shown)
    model.face = sorted(face, key=lambda each: (each.is_defined, isinstance(each.node, Array)))
    for number, each in enumerate(model.declarations):
        if each.is_output:
            model.source.declarations[each.place] = _OUTPUT.sub("", model.source.declarations[each.place])
            kept = tuple([x for x in each.annotations if x.name not in OUTPUT_ANNOTATIONS])
            model.declarations[number] = each._replace(annotations=kept)
    numbers = {each.name: number for number, each in enumerate(model.declarations)}
    for declared in model.face:
        for name, cells, axes in _plain_parts(declared.name, declared.node) if declared.is_printed else ():
            _print(model, numbers, name, cells, axes)


def _plain_parts(name: str, node: Node) -> Iterator[tuple[str, tuple[Value, ...], _Axes]]:
    """Yield a node as variables and arrays that FlatZinc can print. It has neither records nor absent values."""
    entries = node.entries if isinstance(node, Array) else [node]
    leaves = [each for each in entries if isinstance(each, Leaf)]
    if len(leaves) < len(entries):
        for own, leaf in node.leaves(name):
            yield from _plain_parts(own, leaf)
        return
    axes = tuple([axis.indices for axis in node.axes]) if isinstance(node, Array) else None
    yield name, tuple([each.value for each in leaves]), axes
    if leaves and leaves[0].occurs is not None:
        yield f"{name}_occurs", tuple([each.occurs for each in leaves]), axes


def _print(model: FlatZinc, numbers: dict[str, int], name: str, cells: tuple[Value, ...], axes: _Axes) -> None:
    """Mark the declaration with this name if it has these cells, and else add one under a name that is free."""
    declarations, texts = model.declarations, model.source.declarations
    ranges = tuple([Domain.between(x[0], x[-1]) if x else Domain(()) for x in axes or ()])
    mark = Annotation("output_var") if axes is None else Annotation("output_array", (ranges,))
    if not NAME.fullmatch(name):
        # The last underscore keeps it from being a keyword.
        name = re.sub(r"^(?!_*[A-Za-z])", "x", re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")) + "_" * ("'" in name)
    if name in numbers:
        own = declarations[numbers[name]]
        if not own.is_output and own.cells == cells and (own.axes is None) == (axes is None):
            marked = f": {name}{annotations_text([mark])}"
            texts[own.place] = re.sub(rf": {name}\b", marked, texts[own.place], count=1)
            declarations[numbers[name]] = own._replace(axes=axes, annotations=(*own.annotations, mark))
            return
    while name in model.names:
        name += "_"
    kind = kind_of(cells[0]) if cells else "int"
    type = f"array [1..{len(cells)}] of " * (axes is not None) + ("var set of int" if kind == "set" else f"var {kind}")
    model.names.add(name)
    declarations.append(Declaration(name, cells, axes, (mark,), len(texts)))
    texts.append(f"\n{type}: {name}{annotations_text([mark])} = {value_text(cells[0] if axes is None else cells)};")

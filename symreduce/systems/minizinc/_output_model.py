"""The .ozn file that MiniZinc writes beside FlatZinc, which says how the model's output is made from the solver's."""

import re
from math import prod
from pathlib import Path

from symreduce._core import read_text
from symreduce.systems.minizinc._face import Array, Declared, IndexSet
from symreduce.systems.minizinc._flatzinc import FlatZinc

_DECLARATION = re.compile(
    r"^(?!(?:output|function|predicate|test|annotation)\b)(?:[^='\n]|'[^'\n]*')*?: (\w+|'[^'\n]*')"
    r"(?: *::[^=\n]*?)?(?: = (.*))?;?$",
    re.MULTILINE,
)
_RENAMING = re.compile(r"(?:array\dd\(((?:-?\d+\.\.-?\d+,)+))?(X_INTRODUCED_\d+_)(?(1)\));")


def needed_names(output_model: str) -> set[str]:
    """Return the names, without quotes, of the variables and parameters that the output needs."""
    return {name.strip("'") for name, _ in _DECLARATION.findall(output_model)}


def name_outputs(model: FlatZinc, path: str) -> None:
    """Give the outputs that the compiler has renamed their names and shapes, if the file's .ozn lies beside it."""
    renamed = {each.name: place for place, each in enumerate(model.face) if each.name.startswith("X_INTRODUCED_")}
    if not renamed or not (beside := Path(path).with_suffix(".ozn")).is_file():
        return
    for name, value in _DECLARATION.findall(read_text(beside)):
        if name.startswith("X_INTRODUCED_") or not (match := _RENAMING.fullmatch(value)) or match[2] not in renamed:
            continue
        node = model.face[renamed[match[2]]].node
        if match[1]:
            bounds = re.findall(r"(-?\d+)\.\.(-?\d+)", match[1])
            axes = tuple([IndexSet(range(int(lowest), int(highest) + 1)) for lowest, highest in bounds])
            if not isinstance(node, Array) or prod(len(axis.indices) for axis in axes) != len(node.entries):
                continue
            node = Array(axes, node.entries)
        model.face[renamed.pop(match[2])] = Declared(name, node, True)

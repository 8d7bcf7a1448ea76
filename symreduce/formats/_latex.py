"""LaTeX: an ``align*`` environment, for a document that loads amsmath."""

from collections.abc import Sequence
from itertools import repeat
from string import ascii_uppercase

from symreduce.breaks import AnyBreak
from symreduce.formats._comments import strength
from symreduce.symmetry import NEGATION, ValueMap, has_default_names

_ESCAPES = str.maketrans(
    {special: "\\" + special for special in "{}$&#_% "}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "`": r"\textasciigrave{}",
        "-": "{-}",
    }
)
_SUBSCRIPTS = {
    "lex": r"\mathrm{lex}",
    "reflex": r"\mathrm{rlex}",
    "gray": r"\mathrm{Gray}",
    "multiset": "m",
    "antimultiset": r"\overline{m}",
    "allperm": r"\mathrm{ap}",
    "renaming": r"\mathrm{ren}",
}


def latex(constraints: AnyBreak) -> str:
    symbols, separator = _symbols(constraints.variables)

    # Each value map other than negation gets a letter, which the last rows explain.
    letters: dict[ValueMap, str] = {}

    def term(point: int, images: ValueMap) -> str:
        if images in ((), NEGATION):
            # The thin space keeps the bars of two neighbours apart.
            return rf"\,\overline{{{symbols[point]}}}" if images else symbols[point]
        letter = letters.setdefault(images, rf"\pi_{{{len(letters) + 1}}}")
        return rf"\,{letter}({symbols[point]})"

    def vector(points: Sequence[int], maps: Sequence[ValueMap] = ()) -> str:
        return separator.join(map(term, points, maps or repeat(()))).removeprefix(r"\,")

    rows = []
    for order in constraints.constraints:
        relation = "<" if order.strict else r"\leq"
        left, right = vector(order.left), vector(order.right, order.maps)
        rows.append(f"{left} &{relation}_{{{_SUBSCRIPTS[order.ordering]}}} {right}")
    for rule in constraints.precedences:
        values = r" \prec ".join(map(str, rule.values))
        rows.append(rf"{values} &\text{{ in }} {vector(rule.scope)}")
    for images, letter in letters.items():
        steps = r",\; ".join(rf"{value} \mapsto {image}" for value, image in enumerate(images))
        rows.append(rf"{letter} &= \{{{steps}\}}")
    body = " \\\\\n".join("  " + row for row in rows or [r"\text{no constraints}"])
    return f"% {strength(constraints)}\n\\begin{{align*}}\n{body}\n\\end{{align*}}\n"


def _symbols(variables: tuple[str, ...]) -> tuple[Sequence[str], str]:
    """Each variable in math mode, and what stands between two of them."""
    if has_default_names(variables):
        if len(variables) <= len(ascii_uppercase):
            return ascii_uppercase, ""
        return [f"x_{{{point + 1}}}" for point in range(len(variables))], " "
    if all(len(name) == 1 and name.isascii() and name.isalpha() for name in variables):
        return variables, ""
    return [rf"\text{{{_as_text(name)}}}" for name in variables], r",\, "


def _as_text(name: str) -> str:
    visible = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in name)
    return visible.translate(_ESCAPES)

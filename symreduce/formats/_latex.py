"""LaTeX: an ``align*`` environment, for a document that loads amsmath."""

from collections.abc import Sequence
from string import ascii_uppercase

from symreduce.breaks import AnyBreak
from symreduce.formats._comments import strength
from symreduce.symmetry import has_default_names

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
}


def latex(constraints: AnyBreak) -> str:
    symbols, separator = _symbols(constraints.variables)

    def vector(points: Sequence[int]) -> str:
        return separator.join(symbols[point] for point in points)

    rows = []
    for order in constraints.constraints:
        relation = "<" if order.strict else r"\leq"
        rows.append(f"{vector(order.left)} &{relation}_{{{_SUBSCRIPTS[order.ordering]}}} {vector(order.right)}")
    for rule in constraints.precedences:
        values = r" \prec ".join(map(str, rule.values))
        rows.append(rf"{values} &\text{{ in }} {vector(rule.scope)}")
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

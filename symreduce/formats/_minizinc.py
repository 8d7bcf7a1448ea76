"""MiniZinc: a file that defines one predicate. The variables' names appear only in comments.

This follows `_lowering`, but the values are not known when the file is written, so its bits appear here as
comprehensions over whatever domains the caller's array has.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from symreduce._core import InputError, excerpt
from symreduce.breaks import AnyBreak, AnyConstraint, DisplayNames, constraint_text, display_names, trusted_order
from symreduce.formats._comments import comment_name, strength
from symreduce.formats._minizinc_arrays import overloads
from symreduce.formats._minizinc_values import checks, numbered_values
from symreduce.symmetry import NEGATION, ValueMap, has_default_names

DEFAULT_PREDICATE = "symreduce_break"

_KEYWORDS = """ann annotation any array bool case constraint default diff div else elseif endif enum false float
    function if in include infinity int intersect let list maximize minimize mod not of op opt output par predicate
    record satisfy set solve string subset superset symdiff test then true tuple type union var where xor"""
# A predicate on an array with one of these names would replace a function that the file, or every model, relies on.
_LIBRARY = """abs array1d assert bool2int card dom dom_array exists forall has_bounds index_set join lb_array length
    lex_less lex_lesseq max min product reverse show sum trace ub_array value_precede_chain"""

_VALUES = "set of int: values = dom_array(a ++ b)"
# For each ordering, what to declare and two arrays that are in lex order exactly when a and b are in that ordering.
_AS_LEX = {
    "reflex": (
        _VALUES,
        "[bool2int(a[i] > v) | v in values, i in index_set(a)]",
        "[bool2int(b[i] > v) | v in values, i in index_set(b)]",
    ),
    "multiset": (
        _VALUES,
        "reverse([sum(e in a)(e > v) | v in values])",
        "reverse([sum(e in b)(e > v) | v in values])",
    ),
    "antimultiset": (
        _VALUES,
        "[sum(e in a)(e > v) | v in values]",
        "[sum(e in b)(e > v) | v in values]",
    ),
    "allperm": (
        _VALUES,
        "[bool2int(a[i] > v) | i in index_set(a), v in values]",
        "[bool2int(sum(e in b)(e <= v) < i) | i in index_set(a), v in values]",
    ),
    "gray": (
        "",
        "[a[i] * (1 - 2 * abs(sum(j in 1..i - 1)(a[j]) mod 2)) | i in index_set(a)]",
        "[b[i] * (1 - 2 * abs(sum(j in 1..i - 1)(a[j]) mod 2)) | i in index_set(a)]",
    ),
    "renaming": (
        "int: n = length(b);\n"
        "    array[int] of var int: first = [min(i in 1..n)(i + n * (b[i] != v)) | v in 0..ub_array(b)];\n"
        "    array[int] of var int: renamed = [sum(other in first)(other < own) | own in first]",
        "a",
        "[renamed[e + 1] | e in b]",
    ),
}


def minizinc(constraints: AnyBreak, predicate: str = DEFAULT_PREDICATE) -> str:
    """The file's text. Its helpers are named after the predicate, with two underscores, which no predicate has."""
    name, described = checked_predicate(predicate), constraints.description
    lex = [order for order in constraints.constraints if _is_plain_lex(order)]
    others = [_without_surplus(order) for order in constraints.constraints if not _is_plain_lex(order)]
    orders = [order for order in others if not _is_precedence(order)]
    chains = [(rule.values, rule.scope) for rule in constraints.precedences]
    chains += [
        (tuple(range(described.sizes[each.left[0]])), each.left)
        for each in others
        if described.sizes and _is_precedence(each)
    ]
    calls = [f"{_helper(name, order)}({_array(order.left)}, {_array(order.right, order.maps)})" for order in orders]
    calls += [f"value_precede_chain({list(values)}, {_array(scope)})" for values, scope in chains]
    includes = {_lex_predicate(order) for order in orders} | {"value_precede_chain" for _ in chains}
    helpers = {_helper(name, order): order for order in orders if order.ordering != "lex"}
    checking = checks(name, constraints)

    lines = [f"% Written by symreduce. {strength(constraints)}"]
    if constraints.precedences:
        lines.append("% Value precedence needs bounded variables: declare them with a domain, not as var int.")
    if not has_default_names(constraints.variables):
        lines += [f"% y[{point}] is {comment_name(each)}" for point, each in enumerate(constraints.variables, 1)]
    lines += [f'include "{each}.mzn";' for each in sorted(includes)]
    lines += [_definition(*helper) for helper in helpers.items()]
    lines += [
        "",
        f"predicate {name}(array[int] of var int: x) =",
        f'  assert(length(x) = {described.count}, "{name} needs {described.count} variables, not \\(length(x))",',
        "  let {",
        *([f"    constraint {name}__check(array1d(x));"] if checking else []),
        f"    array[int] of var int: y = {f'{name}__numbered(array1d(x))' if described.sizes else 'array1d(x)'};",
        *(f"    constraint {call};" for call in calls),
        *(f"    {line}" for line in _with_shared_prefixes(lex, display_names(constraints.variables))),
        "  } in true);",
        *checking,
        *numbered_values(name, described),
        "",
        *overloads(name, described.shape),
    ]
    return "\n".join(lines) + "\n"


def checked_predicate(name: str) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or "__" in name:
        raise InputError(
            f"a MiniZinc predicate's name is a letter and then letters, digits or single underscores, "
            f"not {excerpt(name)}"
        )
    if name in _KEYWORDS.split() or name in _LIBRARY.split():
        raise InputError(f"{excerpt(name)} has a meaning in MiniZinc already: give the predicate another name")
    return name


def _is_plain_lex(order: AnyConstraint) -> bool:
    return order.ordering == "lex" and not order.strict


def _is_precedence(order: AnyConstraint) -> bool:
    return order.ordering == "renaming" and order.left == order.right and not order.maps and not order.strict


def _with_shared_prefixes(orders: Iterable[AnyConstraint], display: DisplayNames) -> Iterator[str]:
    """Lex constraints with one Boolean for each distinct prefix; ``lex_lesseq`` is many times slower on large sets."""
    stated: set[tuple[str, str, str]] = set()
    names: dict[tuple[str, str, str], str] = {}
    for order in orders:
        yield f"% {constraint_text(list(zip(order.left, order.right, strict=True)), display, order.maps)}"
        pairs = zip(_terms(order.left), _terms(order.right, order.maps), strict=True)
        steps = [(left, right) for left, right in pairs if left != right]
        tied = ""
        for length, (left, right) in enumerate(steps, 1):
            prefix = (tied, left, right)
            if prefix not in stated:
                stated.add(prefix)
                yield f"constraint {tied and tied + ' -> '}{left} <= {right};"
            if length < len(steps) and prefix not in names:
                names[prefix] = f"tied{len(names) + 1}"
                earlier = tied and tied + " /\\ "
                yield f"var bool: {names[prefix]} = ({earlier}{left} >= {right});"
            tied = names.get(prefix, "")


def _without_surplus(order: AnyConstraint) -> AnyConstraint:
    """AllPerm with a left side no longer than the right, and with the strictness that unequal lengths imply."""
    left, right = order.left, order.right
    if len(left) == len(right):
        return order
    return trusted_order("allperm", left[: len(right)], right, len(left) > len(right), order.maps)


def _term(point: int, images: ValueMap) -> str:
    variable = f"y[{point + 1}]"
    if images == NEGATION:
        return f"1 - {variable}"
    return f"{list(images)}[{variable} + 1]" if images else variable


def _terms(points: Sequence[int], maps: Sequence[ValueMap] = ()) -> Iterator[str]:
    return map(_term, points, maps or repeat(()))


def _array(points: Sequence[int], maps: Sequence[ValueMap] = ()) -> str:
    return f"[{', '.join(_terms(points, maps))}]"


def _lex_predicate(order: AnyConstraint) -> str:
    return "lex_less" if order.strict else "lex_lesseq"


def _helper(name: str, order: AnyConstraint) -> str:
    lex = _lex_predicate(order)
    return lex if order.ordering == "lex" else lex.replace("lex", f"{name}__{order.ordering}", 1)


def _definition(helper: str, order: AnyConstraint) -> str:
    declared, left, right = _AS_LEX[order.ordering]
    return (
        f"\npredicate {helper}(array[int] of var int: a, array[int] of var int: b) =\n"
        + f"  let {{ {declared} }} in\n" * bool(declared)
        + f"  {_lex_predicate(order)}(\n    {left},\n    {right});"
    )

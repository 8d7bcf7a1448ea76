"""MiniZinc: a file that defines ``symreduce_break``. The variables' names appear only in comments.

This follows `_lowering`, but the values are not known when the file is written, so its bits appear here as
comprehensions over whatever domains the caller's array has.
"""

from collections.abc import Iterable, Iterator, Sequence

from symreduce.breaks import AnyBreak, AnyConstraint, DisplayNames, OrderConstraint, constraint_text, display_names
from symreduce.formats._comments import comment_name, strength
from symreduce.symmetry import Shape, has_default_names

# For each ordering, two arrays that are in lex order exactly when a and b are in that ordering.
_AS_LEX = {
    "reflex": (
        "[bool2int(a[i] > v) | v in values, i in index_set(a)]",
        "[bool2int(b[i] > v) | v in values, i in index_set(b)]",
    ),
    "multiset": (
        "reverse([sum(e in a)(e > v) | v in values])",
        "reverse([sum(e in b)(e > v) | v in values])",
    ),
    "antimultiset": (
        "[sum(e in a)(e > v) | v in values]",
        "[sum(e in b)(e > v) | v in values]",
    ),
    "allperm": (
        "[bool2int(a[i] > v) | i in index_set(a), v in values]",
        "[bool2int(sum(e in b)(e <= v) < i) | i in index_set(a), v in values]",
    ),
    "gray": (
        "[a[i] * (1 - 2 * abs(sum(j in 1..i - 1)(a[j]) mod 2)) | i in index_set(a)]",
        "[b[i] * (1 - 2 * abs(sum(j in 1..i - 1)(a[j]) mod 2)) | i in index_set(a)]",
    ),
}


def minizinc(constraints: AnyBreak) -> str:
    count = len(constraints.variables)
    lex = [order for order in constraints.constraints if _is_plain_lex(order)]
    orders = [_without_surplus(order) for order in constraints.constraints if not _is_plain_lex(order)]
    calls = [f"{_predicate(order)}({_array(order.left)}, {_array(order.right)})" for order in orders]
    calls += [f"value_precede_chain({list(rule.values)}, {_array(rule.scope)})" for rule in constraints.precedences]
    includes = {_lex_predicate(order) for order in orders} | {"value_precede_chain" for _ in constraints.precedences}
    helpers = {_predicate(order): order for order in orders if order.ordering != "lex"}

    lines = [f"% Written by symreduce. {strength(constraints)}"]
    if not has_default_names(constraints.variables):
        lines += [f"% y[{point}] is {comment_name(name)}" for point, name in enumerate(constraints.variables, 1)]
    lines += [f'include "{name}.mzn";' for name in sorted(includes)]
    lines += map(_definition, helpers.values())
    lines += [
        "",
        "predicate symreduce_break(array[int] of var int: x) =",
        f'  assert(length(x) = {count}, "symreduce_break needs {count} variables, not \\(length(x))",',
        "  let {",
        "    array[int] of var int: y = array1d(x);",
        *(f"    constraint {call};" for call in [*_domain_warning(constraints.domain), *calls]),
        *(f"    {line}" for line in _with_shared_prefixes(lex, display_names(constraints.variables))),
        "  } in true);",
        "",
        "predicate symreduce_break(array[int, int] of var int: x) =" + _by_rows(constraints.description.shape),
    ]
    return "\n".join(lines) + "\n"


def _by_rows(described: Shape | None) -> str:
    """A transposed array has the right length, and the break would lose its solutions."""
    shape = described.sizes if described and described.kind == "matrix" else ()
    if len(shape) != 2 or 1 in shape:
        return " symreduce_break(array1d(x));"
    return (
        f"\n  assert(card(index_set_2of2(x)) in {{1, {shape[1]}, length(x)}}, "
        f'"symreduce_break needs {shape[0]} rows of {shape[1]}",\n  symreduce_break(array1d(x)));'
    )


def _is_plain_lex(order: AnyConstraint) -> bool:
    return order.ordering == "lex" and not order.strict


def _with_shared_prefixes(orders: Iterable[AnyConstraint], display: DisplayNames) -> Iterator[str]:
    """Lex constraints with one Boolean for each distinct prefix; ``lex_lesseq`` is many times slower on large sets."""
    stated: set[tuple[str, int, int]] = set()
    names: dict[tuple[str, int, int], str] = {}
    for order in orders:
        pairs = list(zip(order.left, order.right, strict=True))
        yield f"% {constraint_text(pairs, display)}"
        steps = [(left + 1, right + 1) for left, right in pairs if left != right]
        tied = ""
        for length, (left, right) in enumerate(steps, 1):
            prefix = (tied, left, right)
            if prefix not in stated:
                stated.add(prefix)
                yield f"constraint {tied and tied + ' -> '}y[{left}] <= y[{right}];"
            if length < len(steps) and prefix not in names:
                names[prefix] = f"tied{len(names) + 1}"
                earlier = tied and tied + " /\\ "
                yield f"var bool: {names[prefix]} = ({earlier}y[{left}] >= y[{right}]);"
            tied = names.get(prefix, "")


def _without_surplus(order: AnyConstraint) -> AnyConstraint:
    """AllPerm with a left side no longer than the right, and with the strictness that unequal lengths imply."""
    if len(order.left) == len(order.right):
        return order
    return OrderConstraint("allperm", order.left[: len(order.right)], order.right, len(order.left) > len(order.right))


def _array(points: Sequence[int]) -> str:
    return "[" + ", ".join(f"y[{point + 1}]" for point in points) + "]"


def _lex_predicate(order: AnyConstraint) -> str:
    return "lex_less" if order.strict else "lex_lesseq"


def _predicate(order: AnyConstraint) -> str:
    name = _lex_predicate(order)
    return name if order.ordering == "lex" else name.replace("lex", f"symreduce_{order.ordering}", 1)


def _definition(order: AnyConstraint) -> str:
    left, right = _AS_LEX[order.ordering]
    return (
        f"\npredicate {_predicate(order)}(array[int] of var int: a, array[int] of var int: b) =\n"
        + "  let { set of int: values = dom_array(a ++ b) } in\n" * ("values" in left)
        + f"  {_lex_predicate(order)}(\n    {left},\n    {right});"
    )


def _domain_warning(domain: int | None) -> list[str]:
    if domain is None:
        return []
    message = f"Warning: symreduce_break was made for at most {domain} values: here it is sound but not complete\\n"
    fits = f"if forall(e in y)(has_bounds(e)) then card(dom_array(y)) <= {domain} else false endif"
    return [f'if {fits} then true\n      else trace("{message}") endif']

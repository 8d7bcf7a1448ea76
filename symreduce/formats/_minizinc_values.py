"""What the MiniZinc predicate checks of its variables' values, which are known only when the model is flattened."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from symreduce._core import counted
from symreduce.breaks import AnyBreak, Pair, Precedence
from symreduce.symmetry import Partition, Variables


def checks(name: str, constraints: AnyBreak) -> list[str]:
    """The lines of a test that warns or fails an assertion, and is otherwise true; none if nothing is to check."""
    sizes = constraints.description.sizes
    steps = [*_wider_domain(name, None if sizes else constraints.domain), *_unlike_domains(name, constraints)]
    # With exact sizes, a precedence speaks of the values by their numbers, and `numbered_values` checks those.
    steps += [] if sizes else [_precedence(name, rule) for rule in constraints.precedences]
    if not steps:
        return []
    return [
        "",
        f"test {name}__check(array[int] of var int: x) =\n" + " /\\\n".join(f"  ({each})" for each in steps) + ";",
    ]


def numbered_values(name: str, described: Variables) -> list[str]:
    """The lines of a function that numbers each variable's values from 0, for a break with exact sizes.

    The variables of one size share their values, since MiniZinc may have narrowed the domain of any one of them.
    """
    if not described.sizes:
        return []
    kinds = {size: kind for kind, size in enumerate(sorted(set(described.sizes)), 1)}
    if len(kinds) == 1:
        body = (
            f"set of int: values = {name}__values(x, {described.sizes[0]}) }} in [{name}__number(e, values) | e in x]"
        )
    else:
        body = (
            f"array[int] of int: sizes = {list(kinds)};\n"
            f"    array[int] of int: kind = {[kinds[size] for size in described.sizes]};\n"
            "    array[int] of set of int: values =\n"
            f"      [{name}__values([x[i] | i in index_set(x) where kind[i] = k], sizes[k]) | k in index_set(sizes)]\n"
            f"  }} in [{name}__number(x[i], values[kind[i]]) | i in index_set(x)]"
        )
    return [
        "",
        f"function array[int] of var int: {name}__numbered(array[int] of var int: x) =\n  let {{ {body};",
        f"function set of int: {name}__values(array[int] of var int: x, int: size) =",
        f'  assert(forall(e in x)(has_bounds(e)), "{name} maps values, so it needs bounded variables",',
        "  if lb_array(x) = 0 /\\ ub_array(x) < size then 0..size - 1 else assert(card(dom_array(x)) = size,",
        f'    "{name} is for variables with exactly \\(size) values, but they take \\(dom_array(x))",',
        "    dom_array(x)) endif);",
        f"function var int: {name}__number(var int: e, set of int: values) =",
        "  if values = min(values)..max(values) then e - min(values) else sum(v in values)(e > v) endif;",
    ]


def _wider_domain(name: str, domain: int | None) -> Iterator[str]:
    if domain is not None:
        message = f"{name} was made for at most {counted(domain, 'value')}: here it is sound but not complete"
        fits = f"if forall(e in x)(has_bounds(e)) then card(dom_array(x)) <= {domain} else false endif"
        yield f"if {fits} then true\n    else {_warning(message)} endif"


def _unlike_domains(name: str, constraints: AnyBreak) -> Iterator[str]:
    """No symmetry takes a variable to one with other values, or through a map to one with more or fewer."""
    compared: dict[str, dict[Pair, None]] = {"dom({})": {}, "dom_size({})": {}}
    plain, mapped = compared.values()
    for each in constraints.constraints:
        for left, right, images in zip(each.left, each.right, each.maps or repeat(()), strict=False):
            (mapped if images or each.ordering == "renaming" else plain)[left, right] = None
    for measure, pairs in compared.items():
        if joining := _spanning(pairs, constraints.degree):
            first, second = measure.format("x[a[k]]"), measure.format("x[b[k]]")
            message = (
                f'{name} compares variable \\(a[k]), over \\(dom(x[a[k]])), " ++\n'
                '      "with variable \\(b[k]), over \\(dom(x[b[k]])), so it may lose solutions'
            )
            yield (
                f"let {{ array[int] of int: a = {_from_one(left for left, _ in joining)}; "
                f"array[int] of int: b = {_from_one(right for _, right in joining)};\n"
                f"    array[int] of int: unlike = [k | k in index_set(a) where {first} != {second}] }} in\n"
                f"    forall(k in unlike where k = unlike[1])(\n      {_warning(message)})"
            )


def _spanning(pairs: Iterable[Pair], count: int) -> Sequence[Pair]:
    joined = Partition(count)
    return [pair for pair in pairs if joined.merge(*pair)]


def _precedence(name: str, rule: Precedence) -> str:
    """A value that cannot occur would forbid every later one."""
    return (
        f"let {{ array[int] of int: chain = {list(rule.values)};\n"
        f"    array[int] of int: scope = {_from_one(rule.scope)} }} in\n"
        f'    assert(forall(i in scope)(has_bounds(x[i])), "{name} has a precedence, so it needs bounded variables",\n'
        "    let { set of int: values = dom_array([x[i] | i in scope]) } in\n"
        "    forall(k in 2..length(chain) where chain[k] in values)(assert(chain[k - 1] in values,\n"
        f'      "{name} has a precedence that puts \\(chain[k - 1]) before \\(chain[k]), but " ++\n'
        '      "the value \\(chain[k - 1]) is in no domain: the variables take \\(values)")))'
    )


def _from_one(variables: Iterable[int]) -> list[int]:
    return [variable + 1 for variable in variables]


def _warning(message: str) -> str:
    return f'trace("Warning: {message}\\n")'

"""What the constraints of FlatZinc and of Gecode mean, as terms of the neutral model.

A signature has a letter for each argument: ``i``, ``b`` and ``s`` for an integer, a Boolean and a set, ``n`` for a
fixed integer and ``d`` for a fixed set. A capital stands for an array of them.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from math import prod
from typing import Any, NamedTuple

from symreduce.encoding import Domain
from symreduce.model import FALSE, TRUE, Function, NeutralModel, Term, Terms, global_terms

# For each possible member of a set, whether it is one.
Members = dict[int, Term]

_MOST_AXES = 3
_MOST_INDEX_CASES = 512
_HIGHEST_POWER = 4


class Misfit(Exception):
    """The arguments do not fit together."""


class Partial(NamedTuple):
    """The value of a function that has one only if a condition holds."""

    value: Term | Members
    condition: Term


class Meaning(NamedTuple):
    """A relation builds its truth from its arguments. A function builds the argument at `result` from the others."""

    signature: str
    build: Callable[..., Any]
    result: int | None = None
    needs_model: bool = False


def meanings_of(name: str) -> list[Meaning]:
    """The meanings that a name has, under any of the prefixes that solvers' libraries give it."""
    name = name.removeprefix("gecode_").removeprefix("fzn_")
    base, _, suffix = name.rpartition("_")
    if name in _MEANINGS or suffix not in ("reif", "imp"):
        return _MEANINGS.get(name, [])
    return [_conditional(each, is_half=suffix == "imp") for each in _MEANINGS.get(base, []) if not each.needs_model]


def truth(model: NeutralModel | Terms, meaning: Meaning, arguments: Sequence[Any]) -> Term:
    """Whether a constraint holds."""
    terms = model if isinstance(model, Terms) else model.terms
    if meaning.result is None:
        return int(meaning.build(model if meaning.needs_model else terms, *arguments))
    others = [each for place, each in enumerate(arguments) if place != meaning.result]
    value, condition = evaluated(terms, meaning, others)
    result = arguments[meaning.result]
    is_equal = _same_set(terms, result, value) if isinstance(value, dict) else terms.equal(result, value)
    return terms.all_of([condition, is_equal])


def evaluated(terms: Terms, function: Meaning, arguments: Sequence[Any]) -> Partial:
    value = function.build(terms, *arguments)
    return value if isinstance(value, Partial) else Partial(value, TRUE)


def _conditional(meaning: Meaning, is_half: bool) -> Meaning:
    # In Gecode, these Boolean functions have no result beside the condition: "r implies a and b".
    if is_half and meaning.result is not None and meaning.signature in ("bbb", "Bb"):
        return Meaning(meaning.signature, lambda t, *given: t.implies(given[-1], meaning.build(t, *given[:-1])))
    if is_half:
        return Meaning(f"{meaning.signature}b", lambda t, *given: t.implies(given[-1], truth(t, meaning, given[:-1])))
    return Meaning(f"{meaning.signature}b", lambda t, *given: truth(t, meaning, given), len(meaning.signature))


def _zipped(*arrays: Sequence[Any]) -> list[tuple[Any, ...]]:
    if len(set(map(len, arrays))) > 1:
        raise Misfit
    return list(zip(*arrays, strict=True))


def _filled(array: Sequence[Any]) -> Sequence[Any]:
    if not array:
        raise Misfit
    return array


def _linear(compare: Callable[..., Term], t: Terms, weights: Sequence[int], xs: Sequence[Term], total: Term) -> Term:
    return compare(t, t.linear(_zipped(weights, xs)), total)


def _clause(t: Terms, positive: Sequence[Term], negative: Sequence[Term]) -> Term:
    return t.any_of([*positive, *map(t.negation, negative)])


def _index_guards(t: Terms, index: Term, count: int) -> list[Term] | None:
    """For each place, whether the index points at it, or None if the index is too involved to be written out.

    An index into a matrix is taken apart into its row and its column.
    """
    weights, offset = t.expanded([(1, index)])
    spans = [range(t.bounds[term][0], t.bounds[term][1] + 1) for term in weights]
    if len(spans) > _MOST_AXES or prod(span.stop - span.start for span in spans) > _MOST_INDEX_CASES:
        return None
    options = [
        [(weight * value, guard) for value in span if (guard := t.has_value(term, value)) != FALSE]
        for (term, weight), span in zip(weights.items(), spans, strict=True)
    ]
    cases: list[list[Term]] = [[] for _ in range(count)]
    for chosen in product(*options):
        if 1 <= (place := offset + sum(step for step, _ in chosen)) <= count:
            cases[place - 1].append(t.all_of(guard for _, guard in chosen))
    return list(map(t.any_of, cases))


def _element(t: Terms, index: Term, cells: Sequence[Any]) -> Partial:
    guards, exists = _index_guards(t, index, len(_filled(cells))), t.within(index, Domain.between(1, len(cells)))

    def chosen(options: Sequence[Term]) -> Term:
        if guards is not None:
            return t.select([*zip(guards, options, strict=True), (t.negation(exists), FALSE)])
        if len(set(options)) == 1:
            return options[0]
        lowest, highest = min(t.bounds[x][0] for x in options), max(t.bounds[x][1] for x in options)
        return t.call(Function("element", True, lowest, highest), [index, t.listed(options)])

    if isinstance(cells[0], dict):
        return Partial({x: chosen([each.get(x, FALSE) for each in cells]) for x in _universe(cells)}, exists)
    return Partial(chosen(cells), exists)


def _shifted_element(t: Terms, index: Term, first: int, cells: Sequence[Term]) -> Partial:
    return _element(t, t.linear([(1, index)], 1 - first), cells)


def _matrix_element(t: Terms, row: Term, column: Term, cells: Sequence[Term], rows: Domain, columns: Domain) -> Partial:
    if len(rows.intervals) != 1 or len(columns.intervals) != 1 or rows.size * columns.size != len(cells):
        raise Misfit
    place = t.linear([(columns.size, row), (1, column)], 1 - columns.size * rows.lowest - columns.lowest)
    # The two ranges imply that the place exists, and say so without setting the last cell apart.
    return Partial(_element(t, place, cells).value, t.all_of([t.within(row, rows), t.within(column, columns)]))


def _power(t: Terms, base: Term, exponent: Term, result: Term) -> Term:
    lowest, highest = t.bounds[exponent]
    if 1 <= lowest == highest <= _HIGHEST_POWER:
        return t.equal(result, t.product([base] * lowest))
    return global_terms.in_order(t, "power", [base, exponent, result])


def _table(t: Terms, xs: Sequence[Term], cells: Sequence[Term]) -> Term:
    if len(cells) % len(_filled(xs)) or any(t.bounds[cell][0] != t.bounds[cell][1] for cell in cells):
        raise Misfit
    values = [t.bounds[cell][0] for cell in cells]
    return global_terms.table(t, xs, (values[start : start + len(xs)] for start in range(0, len(values), len(xs))))


def _counted(t: Terms, xs: Sequence[Term], cover: Sequence[int], counts: Sequence[Term]) -> Term:
    return t.all_of(
        t.equal(global_terms.occurrences(t, xs, t.constant(x)), count) for x, count in _zipped(cover, counts)
    )


def _counted_within(
    t: Terms, xs: Sequence[Term], cover: Sequence[int], lows: Sequence[int], ups: Sequence[int]
) -> Term:
    return t.all_of(
        t.within(global_terms.occurrences(t, xs, t.constant(x)), Domain.between(low, up)) if low <= up else FALSE
        for x, low, up in _zipped(cover, lows, ups)
    )


def _closed(counted: Callable[..., Term], t: Terms, xs: Sequence[Term], cover: Sequence[int], *rest: Any) -> Term:
    return t.all_of([counted(t, xs, cover, *rest), *(t.within(x, Domain.of(cover)) for x in xs)])


def _bin_loads(t: Terms, loads: Sequence[Term], bins: Sequence[Term], weights: Sequence[int], first: int) -> Term:
    items, numbers = _zipped(weights, bins), Domain.between(first, first + len(_filled(loads)) - 1)
    sums = (t.linear((weight, t.has_value(x, first + place)) for weight, x in items) for place in range(len(loads)))
    return t.all_of([*map(t.equal, loads, sums), *(t.within(x, numbers) for x in bins)])


def _inverse(t: Terms, forward: Sequence[Term], first: int, backward: Sequence[Term], other_first: int) -> Term:
    pairs = _zipped(forward, backward)
    return global_terms.inverse(
        t, [t.linear([(1, x)], -first) for x, _ in pairs], [t.linear([(1, y)], -other_first) for _, y in pairs]
    )


def _rectangles(
    t: Terms, xs: Sequence[Term], widths: Sequence[Term], ys: Sequence[Term], heights: Sequence[Term]
) -> Term:
    forms = (_zipped(xs, widths, ys, heights), _zipped(ys, heights, xs, widths))
    return t.either(global_terms.over_items(t, "rectangles", form) for form in forms)


def _precedes(t: Terms, xs: Sequence[Term], earlier: int, later: int) -> Term:
    return global_terms.in_order(t, "precedes", [t.has_value(x, value) for x in xs for value in (earlier, later)])


def _lex(name: str, t: Terms, left: Sequence[Term], right: Sequence[Term]) -> Term:
    return global_terms.in_order(t, (name, len(left)), [*left, *right])


def _universe(sets: Iterable[Members]) -> list[int]:
    return sorted(set[int]().union(*sets))


def _memberwise(t: Terms, combine: Callable[[list[Term]], Term], *sets: Members) -> Members:
    return {x: combine([each.get(x, FALSE) for each in sets]) for x in _universe(sets)}


def _for_all_members(t: Terms, relation: Callable[..., Term], *sets: Members) -> Term:
    return t.all_of(_memberwise(t, lambda row: relation(*row), *sets).values())


def _same_set(t: Terms, one: Members, other: Members) -> Term:
    return _for_all_members(t, t.equal, one, other)


def _is_member(t: Terms, x: Term, members: Members) -> Term:
    return t.any_of(t.all_of([t.has_value(x, value), holds]) for value, holds in members.items())


def _partition(t: Terms, parts: Sequence[Members], universe: Members) -> Term:
    return _for_all_members(t, lambda needed, *row: t.equal(t.total(row), needed), universe, *parts)


def _set_order(name: str, t: Terms, one: Members, other: Members) -> Term:
    universe = tuple(_universe([one, other]))
    return global_terms.in_order(t, (name, universe), [each.get(x, FALSE) for x in universe for each in (one, other)])


_COMPARISONS: dict[str, Callable[[Terms, Term, Term], Term]] = {
    "eq": lambda t, a, b: t.equal(a, b),
    "ne": lambda t, a, b: t.negation(t.equal(a, b)),
    "le": lambda t, a, b: t.at_most(a, b),
    "lt": lambda t, a, b: t.at_most(a, b, 1),
    "ge": lambda t, a, b: t.at_most(b, a),
    "gt": lambda t, a, b: t.at_most(b, a, 1),
}


def _arithmetic() -> Iterator[tuple[str, Meaning]]:
    for name, compare in _COMPARISONS.items():
        yield f"int_{name}", Meaning("ii", compare)
        yield f"bool_{name}", Meaning("bb", compare)
        yield f"int_lin_{name}", Meaning("NIi", partial(_linear, compare))
        yield f"bool_lin_{name}", Meaning("NBi", partial(_linear, compare))
    yield "int_plus", Meaning("iii", lambda t, a, b: t.total([a, b]), 2)
    yield "int_minus", Meaning("iii", lambda t, a, b: t.linear([(1, a), (-1, b)]), 2)
    yield "int_times", Meaning("iii", lambda t, a, b: t.product([a, b]), 2)
    yield "int_div", Meaning("iii", lambda t, a, b: Partial(*global_terms.division(t, "quotient", a, b)), 2)
    yield "int_mod", Meaning("iii", lambda t, a, b: Partial(*global_terms.division(t, "remainder", a, b)), 2)
    yield "int_max", Meaning("iii", lambda t, a, b: t.maximum([a, b]), 2)
    yield "int_min", Meaning("iii", lambda t, a, b: global_terms.minimum(t, [a, b]), 2)
    yield "int_abs", Meaning("ii", Terms.absolute, 1)
    yield "int_negate", Meaning("ii", Terms.minus, 1)
    yield "int_pow", Meaning("iii", _power)
    yield "array_int_maximum", Meaning("iI", lambda t, xs: t.maximum(_filled(xs)), 0)
    yield "array_int_minimum", Meaning("iI", lambda t, xs: global_terms.minimum(t, _filled(xs)), 0)
    for kind, name in product(("int", "bool", "set"), ("array_{}_element", "array_var_{}_element")):
        yield name.format(kind), Meaning(f"i{kind[0].upper()}{kind[0]}", _element, 2)
    for kind, one, many in (("int", "i", "I"), ("bool", "b", "B")):
        for name in (f"{kind}_element", f"var_{kind}_element"):
            yield name, Meaning(f"in{many}{one}", _shifted_element, 3)
        yield f"{kind}_element2d", Meaning(f"ii{many}dd{one}", _matrix_element, 5)


def _logic() -> Iterator[tuple[str, Meaning]]:
    yield "bool2int", Meaning("bi", lambda t, a: a, 1)
    yield "bool_not", Meaning("bb", Terms.negation, 1)
    yield "bool_and", Meaning("bbb", lambda t, a, b: t.all_of([a, b]), 2)
    yield "bool_or", Meaning("bbb", lambda t, a, b: t.any_of([a, b]), 2)
    yield "bool_xor", Meaning("bbb", _COMPARISONS["ne"], 2)
    yield "bool_xor", Meaning("bb", _COMPARISONS["ne"])
    yield "bool_clause", Meaning("BB", _clause)
    # Gecode 6.2 takes this for a full reification, so only what commutes under both readings counts.
    yield (
        "bool_clause_imp",
        Meaning("BBb", lambda t, *given: global_terms.in_order(t, "half clause", [_clause(t, *given[:2]), given[2]])),
    )
    yield "array_bool_and", Meaning("Bb", Terms.all_of, 1)
    yield "array_bool_or", Meaning("Bb", Terms.any_of, 1)
    yield "array_bool_xor", Meaning("B", global_terms.parity)
    yield "array_bool_xor", Meaning("Bb", global_terms.parity, 1)


def _sets() -> Iterator[tuple[str, Meaning]]:
    for name in ("set_in", "int_in"):
        yield name, Meaning("id", Terms.within)
    yield "set_in", Meaning("is", _is_member)
    yield "set_card", Meaning("si", lambda t, a: t.total(a.values()), 1)
    yield "set_eq", Meaning("ss", _same_set)
    yield "set_ne", Meaning("ss", lambda t, a, b: t.negation(_same_set(t, a, b)))
    yield "set_subset", Meaning("ss", lambda t, a, b: _for_all_members(t, t.implies, a, b))
    yield "set_superset", Meaning("ss", lambda t, a, b: _for_all_members(t, t.implies, b, a))
    yield "set_union", Meaning("sss", lambda t, a, b: _memberwise(t, t.any_of, a, b), 2)
    yield "set_intersect", Meaning("sss", lambda t, a, b: _memberwise(t, t.all_of, a, b), 2)
    yield "set_diff", Meaning("sss", lambda t, a, b: _memberwise(t, lambda x: t.negation(t.implies(*x)), a, b), 2)
    yield "set_symdiff", Meaning("sss", lambda t, a, b: _memberwise(t, lambda x: t.negation(t.equal(*x)), a, b), 2)
    yield "disjoint", Meaning("ss", lambda t, a, b: t.negation(t.any_of(_memberwise(t, t.all_of, a, b).values())))
    yield "array_set_partition", Meaning("Ss", _partition)
    for name in ("set_le", "set_lt"):
        yield name, Meaning("ss", partial(_set_order, name))


def _counting() -> Iterator[tuple[str, Meaning]]:
    yield "all_different_int", Meaning("I", Terms.distinct)
    yield "alldifferent_except_0", Meaning("I", lambda t, xs: global_terms.distinct_except(t, xs, [0]))
    yield "all_equal_int", Meaning("I", lambda t, xs: t.at_most(global_terms.value_count(t, _filled(xs)), TRUE))
    yield "nvalue", Meaning("iI", lambda t, xs: global_terms.value_count(t, xs) if xs else FALSE, 0)
    yield "among", Meaning("iId", lambda t, xs, values: t.total(t.within(x, values) for x in xs), 0)
    for name in ("count", "count_eq"):
        yield name, Meaning("Iii", global_terms.occurrences, 2)
    yield "at_least_int", Meaning("iIi", lambda t, n, xs, value: t.at_most(n, global_terms.occurrences(t, xs, value)))
    yield "at_most_int", Meaning("iIi", lambda t, n, xs, value: t.at_most(global_terms.occurrences(t, xs, value), n))
    for name, signature, counted in (("", "INI", _counted), ("_low_up", "INNN", _counted_within)):
        yield f"global_cardinality{name}", Meaning(signature, counted)
        yield f"global_cardinality{name}_closed", Meaning(signature, partial(_closed, counted))
    yield "bin_packing_load", Meaning("IINn", _bin_loads)
    yield "inverse_offsets", Meaning("InIn", _inverse)


def _sequences() -> Iterator[tuple[str, Meaning]]:
    for kind, one, many in (("int", "i", "I"), ("bool", "b", "B")):
        yield f"member_{kind}", Meaning(many + one, lambda t, xs, y: t.any_of(t.equal(x, y) for x in xs))
        yield f"increasing_{kind}", Meaning(many, lambda t, xs: t.all_of(t.at_most(a, b) for a, b in pairwise(xs)))
        yield f"decreasing_{kind}", Meaning(many, lambda t, xs: t.all_of(t.at_most(b, a) for a, b in pairwise(xs)))
        yield f"table_{kind}", Meaning(f"{many}I", _table)
        for own, standard in (("lq", "lesseq"), ("lt", "less")):
            for name in (f"array_{kind}_{own}", f"lex_{standard}_{kind}"):
                yield name, Meaning(many * 2, partial(_lex, standard))
    yield "precede", Meaning("Inn", _precedes)
    yield "value_precede_int", Meaning("nnI", lambda t, earlier, later, xs: _precedes(t, xs, earlier, later))
    yield "regular", Meaning("InnNnd", lambda t, xs, *automaton: global_terms.in_order(t, ("regular", automaton), xs))
    yield "sort", Meaning("II", lambda t, xs, ys: global_terms.over_items(t, "sort", zip(xs), ys))
    yield (
        "circuit",
        Meaning("nI", lambda model, first, xs: global_terms.successor_circuit(model, xs, first), needs_model=True),
    )


def _scheduling() -> Iterator[tuple[str, Meaning]]:
    def tasks(name: str, shared: int, t: Terms, *given: Any) -> Term:
        return global_terms.over_items(t, name, _zipped(*given[: len(given) - shared]), given[len(given) - shared :])

    for name, signature in (
        ("cumulatives", "IIIi"),
        ("cumulative", "IIIi"),
        ("disjunctive", "II"),
        ("disjunctive_strict", "II"),
        ("schedule_unary", "II"),
        ("schedule_unary_optional", "IIB"),
        ("schedule_cumulative_optional", "IIIBi"),
    ):
        yield name, Meaning(signature, partial(tasks, name, signature.count("i")))
    yield "nooverlap", Meaning("IIII", _rectangles)
    yield "diffn", Meaning("IIII", lambda t, xs, ys, widths, heights: _rectangles(t, xs, widths, ys, heights))


def _gathered() -> dict[str, list[Meaning]]:
    meanings: dict[str, list[Meaning]] = {}
    for family in (_arithmetic, _logic, _sets, _counting, _sequences, _scheduling):
        for name, meaning in family():
            meanings.setdefault(name, []).append(meaning)
    return meanings


_MEANINGS = _gathered()

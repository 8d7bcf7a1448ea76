"""The MiniZinc library that models are flattened with.

Standard decompositions bring in helper variables that put an order on things which have none, and so hide symmetry.
This library keeps such global constraints whole, under the names that Gecode runs. Gecode 6.2's own library cannot
serve: under MiniZinc 2.6 it fails on ``include "globals.mzn"``, and many of its files are no longer looked at.

Each predicate has MiniZinc's meaning. Where Gecode's differs, the arguments are first brought into the range in which
the two agree, or the constraint is written out in a way that treats all its items alike.
"""

from collections.abc import Iterator
from typing import NamedTuple

INTS, BOOLS, NUMBERS = "array[int] of var int", "array[int] of var bool", "array[int] of int"


class _Native(NamedTuple):
    """One of Gecode's constraints, with the call of a standard global that says the same."""

    parameters: str
    standard: str


def _from(first: str, array: str) -> str:
    return f"array1d({first}..{first} + length({array}) - 1, {array})"


_TABLE = "table(x, array2d(1..length(t) div length(x), 1..length(x), t))"
_NATIVE = {
    "all_different_int": _Native(f"{INTS}: x", "all_different(x)"),
    "among": _Native(f"var int: n, {INTS}: x, set of int: v", "among(n, x, v)"),
    "array_bool_lq": _Native(f"{BOOLS}: x, {BOOLS}: y", "lex_lesseq(x, y)"),
    "array_bool_lt": _Native(f"{BOOLS}: x, {BOOLS}: y", "lex_less(x, y)"),
    "array_int_lq": _Native(f"{INTS}: x, {INTS}: y", "lex_lesseq(x, y)"),
    "array_int_lt": _Native(f"{INTS}: x, {INTS}: y", "lex_less(x, y)"),
    "bin_packing_load": _Native(
        f"{INTS}: l, {INTS}: bin, {NUMBERS}: w, int: minIndex", f"bin_packing_load({_from('minIndex', 'l')}, bin, w)"
    ),
    "circuit": _Native(f"int: offset, {INTS}: x", f"circuit({_from('offset', 'x')})"),
    "count": _Native(f"{INTS}: x, var int: y, var int: c", "count(x, y, c)"),
    "cumulatives": _Native(f"{INTS}: s, {INTS}: d, {INTS}: r, var int: b", "cumulative(s, d, r, b)"),
    "global_cardinality": _Native(
        f"{INTS}: x, {NUMBERS}: cover, {INTS}: counts", "global_cardinality(x, cover, counts)"
    ),
    "global_cardinality_low_up": _Native(
        f"{INTS}: x, {NUMBERS}: cover, {NUMBERS}: low, {NUMBERS}: up", "global_cardinality(x, cover, low, up)"
    ),
    "inverse_offsets": _Native(
        f"{INTS}: f, int: foff, {INTS}: g, int: goff", f"inverse({_from('goff', 'f')}, {_from('foff', 'g')})"
    ),
    "nooverlap": _Native(f"{INTS}: x, {INTS}: w, {INTS}: y, {INTS}: h", "diffn(x, y, w, h)"),
    "nvalue": _Native(f"var int: n, {INTS}: x", "nvalue(n, x)"),
    "precede": _Native(f"{INTS}: x, int: s, int: t", "value_precede(s, t, x)"),
    "regular": _Native(
        f"{INTS}: x, int: Q, int: S, {NUMBERS}: d, int: q0, set of int: F",
        "regular(x, Q, S, array2d(1..Q, 1..S, d), q0, F)",
    ),
    "schedule_unary": _Native(f"{INTS}: x, {NUMBERS}: p", "disjunctive_strict(x, p)"),
    "sort": _Native(f"{INTS}: x, {INTS}: y", "sort(x, y)"),
    "table_bool": _Native(f"{BOOLS}: x, array[int] of bool: t", _TABLE),
    "table_int": _Native(f"{INTS}: x, {NUMBERS}: t", _TABLE),
}


def _lex(name: str, comparison: str) -> tuple[str, str]:
    return (
        _NATIVE[name].parameters,
        rf"if length(x) = 0 \/ length(y) = 0 then length(x) {comparison} length(y) else gecode_{name}(x, y) endif",
    )


_NO_ROWS = "if length(t) = 0 then length(x) = 0 else"
_LOADS = "gecode_bin_packing_load"
# For a standard predicate: its parameters, and what it becomes.
_REDEFINED = {
    "all_different_int": (f"{INTS}: x", "if length(x) < 2 then true else gecode_all_different_int(x) endif"),
    "among": (_NATIVE["among"].parameters, "gecode_among(n, x, v)"),
    "bin_packing": (
        f"int: c, {INTS}: bin, {NUMBERS}: w",
        "if length(bin) = 0 then true else let { array[lb_array(bin)..ub_array(bin)] of var 0..c: l } in "
        f"{_LOADS}(l, bin, w, lb_array(bin)) endif",
    ),
    "bin_packing_capa": (
        f"{NUMBERS}: c, {INTS}: bin, {NUMBERS}: w",
        "if length(c) = 0 then length(bin) = 0 else let { array[index_set(c)] of var 0..max(c): l } in "
        rf"forall(i in index_set(c))(l[i] <= c[i]) /\ {_LOADS}(l, bin, w, min(index_set(c))) endif",
    ),
    "bin_packing_load": (
        f"{INTS}: l, {INTS}: bin, {NUMBERS}: w",
        f"if length(l) = 0 then length(bin) = 0 else {_LOADS}(l, bin, w, min(index_set(l))) endif",
    ),
    "circuit": (
        f"{INTS}: x",
        "if length(x) < 2 then length(x) = 0 else let { int: first = min(index_set(x)) } in "
        "gecode_circuit(max(first, 0), [each - min(first, 0) | each in x]) endif",
    ),
    "count_eq": (_NATIVE["count"].parameters, "gecode_count(x, y, c)"),
    # Gecode has a task without duration use the resource at its start.
    "cumulative": (
        _NATIVE["cumulatives"].parameters,
        r"let { set of int: T = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0} } in b >= 0 /\ "
        "if card(T) = 0 then true else gecode_cumulatives([s[i] | i in T], [d[i] | i in T], "
        "[if lb(d[i]) > 0 then r[i] else r[i] * (d[i] > 0) endif | i in T], b) endif",
    ),
    "diffn": (
        f"{INTS}: x, {INTS}: y, {INTS}: w, {INTS}: h",
        r"if length(x) > 1 /\ forall(each in array1d(w) ++ array1d(h))(lb(each) > 0) "
        "then gecode_nooverlap(x, w, y, h) else forall(i, j in index_set(x) where i < j)"
        r"(x[i] + w[i] <= x[j] \/ y[i] + h[i] <= y[j] \/ x[j] + w[j] <= x[i] \/ y[j] + h[j] <= y[i]) endif",
    ),
    "disjunctive_strict": (
        f"{INTS}: s, {INTS}: d",
        r"if length(d) > 1 /\ is_fixed(d) /\ forall(each in d)(lb(each) > 0) "
        r"then gecode_schedule_unary(s, fix(d)) else forall(each in d)(each >= 0) /\ "
        r"forall(i, j in index_set(s) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]) endif",
    ),
    "global_cardinality": (
        _NATIVE["global_cardinality"].parameters,
        "if length(cover) = 0 then true "
        "elseif card(array2set(cover)) = length(cover) then gecode_global_cardinality(x, cover, counts) "
        r"else forall(i in index_set(cover))(gecode_count(x, cover[i], counts[i])) /\ sum(counts) <= length(x) endif",
    ),
    "global_cardinality_low_up": (
        _NATIVE["global_cardinality_low_up"].parameters,
        "let { set of int: I = index_set(cover); "
        f"{NUMBERS}: values = [cover[i] | i in I where forall(j in I where j < i)(cover[j] != cover[i])]; "
        f"{NUMBERS}: least = [max([0] ++ [low[i] | i in I where cover[i] = v]) | v in values]; "
        f"{NUMBERS}: most = [min([length(x)] ++ [up[i] | i in I where cover[i] = v]) | v in values] }} in "
        "if exists(i in index_set(values))(least[i] > most[i]) then false elseif length(values) = 0 then true "
        "else gecode_global_cardinality_low_up(x, values, least, most) endif",
    ),
    "inverse": (
        f"{INTS}: f, {INTS}: g",
        r"if length(f) = 0 \/ length(f) != length(g) then length(f) = length(g) else "
        "let { int: a = min(index_set(g)); int: b = min(index_set(f)) } in "
        "gecode_inverse_offsets([x - min(a, 0) | x in f], max(a, 0), [x - min(b, 0) | x in g], max(b, 0)) endif",
    ),
    "lex_less_bool": _lex("array_bool_lt", "<"),
    "lex_less_int": _lex("array_int_lt", "<"),
    "lex_lesseq_bool": _lex("array_bool_lq", "<="),
    "lex_lesseq_int": _lex("array_int_lq", "<="),
    "nvalue": (_NATIVE["nvalue"].parameters, "if length(x) = 0 then n = 0 else gecode_nvalue(n, x) endif"),
    "regular": (
        f"{INTS}: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F",
        r"if length(x) = 0 \/ card(F) = 0 then q0 in F else gecode_regular(x, Q, S, array1d(d), q0, F) endif",
    ),
    "sort": (_NATIVE["sort"].parameters, "if length(x) = 0 then true else gecode_sort(x, y) endif"),
    "table_bool": (
        f"{BOOLS}: x, array[int, int] of bool: t",
        f"{_NO_ROWS} gecode_table_bool(x, array1d(t)) endif",
    ),
    "table_int": (f"{INTS}: x, array[int, int] of int: t", f"{_NO_ROWS} gecode_table_int(x, array1d(t)) endif"),
    "value_precede_int": (
        f"int: s, int: t, {INTS}: x",
        r"if length(x) = 0 \/ s = t then forall(each in x)(each != t) else gecode_precede(x, s, t) endif",
    ),
}


def native_declaration(name: str) -> str:
    return f"predicate gecode_{name}({_NATIVE[name].parameters});"


def standard_definition(predicate: str) -> str | None:
    """Return items that define a predicate of this library by a standard global, or None for any other predicate."""
    if not predicate.startswith("gecode_") or (native := _NATIVE.get(predicate.removeprefix("gecode_"))) is None:
        return None
    file = native.standard.partition("(")[0]
    return f'include "{file}.mzn";\npredicate {predicate}({native.parameters}) = {native.standard};'


def library_files() -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each file."""
    yield "symreduce_native.mzn", "".join(f"{native_declaration(name)}\n" for name in _NATIVE)
    for name, (parameters, body) in _REDEFINED.items():
        yield f"fzn_{name}.mzn", f'include "symreduce_native.mzn";\npredicate fzn_{name}({parameters}) = {body};\n'

"""The MiniZinc library that models are flattened with.

Standard decompositions bring in helper variables that put an order on things which have none, and so hide symmetry.
This library keeps such global constraints whole, under the names that Gecode runs. Gecode 6.2's own library cannot
serve: under MiniZinc 2.6 it fails on ``include "globals.mzn"``, and many of its files are no longer looked at.
"""

from collections.abc import Iterator

INTS, BOOLS, NUMBERS = "array[int] of var int", "array[int] of var bool", "array[int] of int"

# The parameters of each of Gecode's constraints that we write.
_NATIVE = {
    "all_different_int": f"{INTS}: x",
    "among": f"var int: n, {INTS}: x, set of int: v",
    "array_bool_lq": f"{BOOLS}: x, {BOOLS}: y",
    "array_bool_lt": f"{BOOLS}: x, {BOOLS}: y",
    "array_int_lq": f"{INTS}: x, {INTS}: y",
    "array_int_lt": f"{INTS}: x, {INTS}: y",
    "bin_packing_load": f"{INTS}: l, {INTS}: bin, {NUMBERS}: w, int: minIndex",
    "circuit": f"int: offset, {INTS}: x",
    "count": f"{INTS}: x, var int: y, var int: c",
    "cumulatives": f"{INTS}: s, {INTS}: d, {INTS}: r, var int: b",
    "global_cardinality": f"{INTS}: x, {NUMBERS}: cover, {INTS}: counts",
    "global_cardinality_low_up": f"{INTS}: x, {NUMBERS}: cover, {NUMBERS}: low, {NUMBERS}: up",
    "inverse_offsets": f"{INTS}: f, int: foff, {INTS}: g, int: goff",
    "nooverlap": f"{INTS}: x, {INTS}: w, {INTS}: y, {INTS}: h",
    "nvalue": f"var int: n, {INTS}: x",
    "precede": f"{INTS}: x, int: s, int: t",
    "regular": f"{INTS}: x, int: Q, int: S, {NUMBERS}: d, int: q0, set of int: F",
    "schedule_unary": f"{INTS}: x, {NUMBERS}: p",
    "sort": f"{INTS}: x, {INTS}: y",
    "table_bool": f"{BOOLS}: x, array[int] of bool: t",
    "table_int": f"{INTS}: x, {NUMBERS}: t",
}

_NO_ROWS = "if length(t) = 0 then card(index_set_1of2(t)) > 0 else"
_LOADS = "gecode_bin_packing_load"
# For a standard predicate: its parameters, and what it becomes.
_REDEFINED = {
    "all_different_int": (
        _NATIVE["all_different_int"],
        "if length(x) < 2 then true else gecode_all_different_int(x) endif",
    ),
    "among": (_NATIVE["among"], "gecode_among(n, x, v)"),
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
    "count_eq": (_NATIVE["count"], "gecode_count(x, y, c)"),
    "cumulative": (_NATIVE["cumulatives"], "gecode_cumulatives(s, d, r, b)"),
    "diffn": (f"{INTS}: x, {INTS}: y, {INTS}: w, {INTS}: h", "gecode_nooverlap(x, w, y, h)"),
    "disjunctive_strict": (
        f"{INTS}: s, {INTS}: d",
        r"if length(d) > 1 /\ is_fixed(d) /\ lb_array(d) > 0 then gecode_schedule_unary(s, fix(d)) else "
        r"forall(each in d)(each >= 0) /\ "
        r"forall(i, j in index_set(s) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]) endif",
    ),
    "global_cardinality": (_NATIVE["global_cardinality"], "gecode_global_cardinality(x, cover, counts)"),
    "global_cardinality_low_up": (
        _NATIVE["global_cardinality_low_up"],
        "gecode_global_cardinality_low_up(x, cover, low, up)",
    ),
    "inverse": (
        f"{INTS}: f, {INTS}: g",
        r"if length(f) = 0 \/ length(f) != length(g) then length(f) = length(g) else "
        "let { int: a = min(index_set(g)); int: b = min(index_set(f)) } in "
        "gecode_inverse_offsets([x - min(a, 0) | x in f], max(a, 0), [x - min(b, 0) | x in g], max(b, 0)) endif",
    ),
    "lex_less_bool": (_NATIVE["array_bool_lt"], "gecode_array_bool_lt(x, y)"),
    "lex_less_int": (_NATIVE["array_int_lt"], "gecode_array_int_lt(x, y)"),
    "lex_lesseq_bool": (_NATIVE["array_bool_lq"], "gecode_array_bool_lq(x, y)"),
    "lex_lesseq_int": (_NATIVE["array_int_lq"], "gecode_array_int_lq(x, y)"),
    "nvalue": (_NATIVE["nvalue"], "gecode_nvalue(n, x)"),
    "regular": (
        f"{INTS}: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F",
        "gecode_regular(x, Q, S, array1d(d), q0, F)",
    ),
    "sort": (_NATIVE["sort"], "gecode_sort(x, y)"),
    "table_bool": (
        f"{BOOLS}: x, array[int, int] of bool: t",
        f"{_NO_ROWS} gecode_table_bool(x, array1d(t)) endif",
    ),
    "table_int": (f"{INTS}: x, array[int, int] of int: t", f"{_NO_ROWS} gecode_table_int(x, array1d(t)) endif"),
    "value_precede_int": (f"int: s, int: t, {INTS}: x", "gecode_precede(x, s, t)"),
}


def native_declaration(name: str) -> str:
    return f"predicate gecode_{name}({_NATIVE[name]});"


def library_files() -> Iterator[tuple[str, str]]:
    """The name and the text of each file."""
    yield "symreduce_native.mzn", "".join(f"{native_declaration(name)}\n" for name in _NATIVE)
    for name, (parameters, body) in _REDEFINED.items():
        yield f"fzn_{name}.mzn", f'include "symreduce_native.mzn";\npredicate fzn_{name}({parameters}) = {body};\n'

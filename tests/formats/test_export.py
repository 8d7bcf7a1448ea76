import itertools
import random
import re
import shutil
import subprocess
from itertools import product

import pytest
from brute import burnside, class_leaders
from mapped_breaks import allowed as allowed_values
from mapped_breaks import random_mapped_break
from solver_solutions import KINDS, allowed, in_dimacs, random_break

from symreduce import IncompleteBreakWarning, InputError, LexSet, LimitError, export, leaders, load
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks.readers._sources import load_break
from symreduce.encoding._circuit import FALSE, TRUE, Circuit
from symreduce.formats._export import FORMATS
from symreduce.schemes._build import METHODS, build

NAMES = ["a_1 & 50%", "two\nlines 0", r"\input{x}", "$#^~<|>", '"`--', "*/ solve satisfy;", "é\u2028p cnf"]
AWKWARD = LexSet(NAMES, [[(0, 1), (2, 3), (4, 5)], [(6, 0)]])


@pytest.mark.parametrize("format", ["text", "JSON"])
def test_text_and_json_read_back(format):
    assert load(export(AWKWARD, format)) == AWKWARD


@pytest.mark.parametrize(
    ("source", "domain"),
    [("cyclic:6", 2), ("cyclic:4", 5), ("transitive:6,6", 3), ("matrix:3x3", 2), ("graph:4", 3), ("(1,3)", 1)],
)
def test_dimacs_has_burnsides_count(source, domain):
    found = in_dimacs(leaders(source), domain)
    assert len(found) == burnside(load(source), domain)
    assert set(found) == class_leaders(load(source), domain)


@pytest.mark.parametrize("kind", KINDS)
def test_dimacs_of_every_ordering(kind):
    rng = random.Random(kind)
    for _ in range(30):
        constraints, domain = random_break(rng, 4, kind), rng.randint(1, 4)
        outside = [value not in range(domain) for rule in constraints.precedences for value in rule.values]
        if outside != sorted(outside):
            with pytest.raises(InputError, match="another value before"):
                in_dimacs(constraints, domain)
            continue
        assert in_dimacs(constraints, domain) == allowed(constraints, [range(domain)] * 4, range(4)), constraints


@pytest.mark.parametrize("method", METHODS)
def test_every_scheme_exports_to_every_format(method):
    scheme = build((2, 3), method)
    assert all(export(scheme, format) for format in FORMATS)
    assert in_dimacs(scheme, 3) == allowed(scheme, [range(3)] * 6, range(6))


def test_dimacs_takes_the_recorded_domain_and_warns_past_it():
    recorded = LexSet(2, [[(0, 1)]], domain=3)
    assert len(in_dimacs(recorded, None)) == 6
    assert len(in_dimacs(LexSet(2, [[(0, 1)]]), None)) == 3
    with pytest.warns(IncompleteBreakWarning):
        assert len(in_dimacs(recorded, 4)) == 10


def test_dimacs_names_stay_in_their_comments():
    assert export(AWKWARD, "dimacs").isascii()
    assert in_dimacs(AWKWARD, 2) == allowed(AWKWARD, [range(2)] * 7, range(7))


@pytest.mark.parametrize("length", range(12))
def test_the_sorting_network_sorts(length):
    for bits in product([FALSE, TRUE], repeat=length):
        assert Circuit().ascending(bits) == sorted(bits)


def test_latex_notation():
    assert export(load("AB <= CA\nA <= B"), "latex").splitlines()[1:] == [
        r"\begin{align*}",
        r"  AB &\leq_{\mathrm{lex}} CA \\",
        r"  A &\leq_{\mathrm{lex}} B",
        r"\end{align*}",
    ]
    assert r"x_{1} x_{2} &\leq_{\mathrm{lex}} x_{30} x_{1}" in export(LexSet(30, [[(0, 29), (1, 0)]]), "latex")
    mixed = Break(tuple("abc"), (OrderConstraint("reflex", (0, 1), (1, 2), True),), (Precedence((0, 1, 2), (0, 1)),))
    assert r"ab &<_{\mathrm{rlex}} bc" in export(mixed, "latex")
    assert r"0 \prec 1 &\text{ in } abc" in export(mixed, "latex")


def test_latex_names_stay_text():
    rows = export(AWKWARD, "latex").splitlines()[2:-1]
    assert len(rows) == 2
    assert r"\text{a\_1\ \&\ 50\%},\, \text{\textbackslash{}input\{x\}}" in rows[0]
    assert not re.search(r"(?<!\\)[$#%^~]", "".join(rows))


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")
def test_latex_compiles(tmp_path):
    breaks = [AWKWARD, LexSet(2, []), *(random_break(random.Random(0), 4, kind) for kind in KINDS)]
    breaks += map(random_mapped_break, range(20))
    body = "".join(export(each, "latex") for each in breaks)
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "break.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "break.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=60)
    assert done.returncode == 0, done.stdout


def test_bad_arguments():
    with pytest.raises(InputError, match="Did you mean 'dimacs'"):
        export(AWKWARD, "dimac")
    with pytest.raises(InputError, match="not a str"):
        export("cyclic:3", "text")
    with pytest.raises(InputError, match="domain size"):
        export(AWKWARD, "dimacs", domain=0)
    with pytest.raises(LimitError, match="1,000"):
        export(AWKWARD, "dimacs", domain=10**30)


def test_dimacs_holds_the_values_of_a_precedence():
    assert "values 0 to 3" in export(load_break("precedence 0 1 2 3: ABCD"), "dimacs")
    with pytest.raises(InputError, match="another value before"):
        export(load_break("precedence -1 0 1: ABCD"), "dimacs", domain=3)


def test_a_formula_far_too_large_is_refused_before_it_is_built():
    with pytest.raises(LimitError, match="30,000,000 clauses"):
        export(build((64, 64), "allperm"), "dimacs", domain=1000)


def test_latex_shows_value_maps():
    assert r"AB &\leq_{\mathrm{lex}} \overline{B}A" in export(load("A B <= ~B A"), "latex")
    assert export(load("A B <= B{1,2,0} A{1,2,0}"), "latex").splitlines()[2:4] == [
        r"  AB &\leq_{\mathrm{lex}} \pi_{1}(B)\,\pi_{1}(A) \\",
        r"  \pi_{1} &= \{0 \mapsto 1,\; 1 \mapsto 2,\; 2 \mapsto 0\}",
    ]


def test_the_first_dimacs_variables_are_a_mapped_breaks_own_and_determine_the_rest():
    solvers, formula = pytest.importorskip("pysat.solvers"), pytest.importorskip("pysat.formula")
    for seed in range(60):
        constraints = random_mapped_break(seed)
        text = export(constraints, "dimacs")
        declared = [[number, -number] for number in range(1, int(re.search(r"p cnf (\d+)", text)[1]) + 1)]
        starts = [0, *itertools.accumulate(size - 1 for size in constraints.description.sizes)]
        with solvers.Solver(bootstrap_with=formula.CNF(from_string=text).clauses + declared) as solver:
            found = [
                tuple(sum(literal > 0 for literal in model[start:end]) for start, end in itertools.pairwise(starts))
                for model in solver.enum_models()
            ]
        assert sorted(found) == allowed_values(constraints), constraints


@pytest.mark.parametrize("format", ["dimacs", "minizinc", "latex"])
def test_a_break_with_value_maps_is_for_its_own_values_only(format):
    constraints = load("A <= B{1,2,0}")
    assert "for exactly 3 values, and not valid for any other" in export(constraints, format, domain=3)
    for domain in (2, 4):
        with pytest.raises(InputError, match=f"maps 3 values, so the domain size cannot be {domain}"):
            export(constraints, format, domain=domain)

"""Every global that our library keeps whole, against MiniZinc's own definition of it, on seeded edge cases."""

import os
import random
import re
import subprocess

import pytest

from symreduce import find_symmetry
from symreduce._core import Deadline
from symreduce.systems.minizinc._flattening import write_configuration
from symreduce.systems.minizinc._flatzinc import flatzinc_text
from symreduce.systems.minizinc._flatzinc_reader import read_flatzinc
from symreduce.systems.minizinc._library import library_files
from symreduce.systems.minizinc._mending import mended

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))
# A letter stands for an argument. Capitals are arrays with one index set, except that J and K have their own.
# i and b are variables or constants, and u is one that is not negative. n is a number, and z one that is not negative.
CALLS = {
    "all_different_int": "all_different(I)",
    "among": "among(i, I, d)",
    "bin_packing": "bin_packing(z, I, Z)",
    "bin_packing_capa": "bin_packing_capa(Y, I, Z)",
    "bin_packing_load": "bin_packing_load(J, I, Z)",
    "circuit": "circuit(P)",
    "count_eq": "count(I, i, i)",
    "cumulative": "cumulative(I, U, U, i)",
    "diffn": "diffn(I, I, W, W)",
    "disjunctive_strict": "disjunctive_strict(I, W)",
    "global_cardinality": "global_cardinality(J, N, I)",
    "global_cardinality_low_up": "global_cardinality(J, N, L, H)",
    "inverse": "inverse(Q, R)",
    "lex_less_bool": "lex_less(B, K)",
    "lex_less_int": "lex_less(I, J)",
    "lex_lesseq_bool": "lex_lesseq(B, K)",
    "lex_lesseq_int": "lex_lesseq(I, J)",
    "nvalue": "nvalue(i, I)",
    "regular": "regular(I, A)",
    "sort": "sort(I, I)",
    "table_bool": "table(B, F)",
    "table_int": "table(I, T)",
    "value_precede_int": "value_precede(n, n, I)",
}


def random_model(name, seed):
    """A call with few variables, so that they repeat. Some of them become one only after the call is flattened."""
    rng = random.Random(f"{name} {seed}")
    length, other = (rng.choice((0, 1, 2, 2, 3, 3, 3, 4)) for _ in "ab")
    first, other_first = (rng.choice((-1, 0, 1, 1, 2)) for _ in "ab")
    declared, fixed_share = {}, {letter: rng.choice((0, 0.2, 0.2, 1)) for letter in "uw"}

    def variable(lowest, highest):
        alike = [each for each, own in declared.items() if own == f"{lowest}..{highest}"]
        if alike and (len(declared) > 5 or rng.random() < 0.25):
            return rng.choice(alike)
        declared[own := f"v{len(declared)}"] = f"{lowest}..{highest}"
        return own

    def array(start, cells):
        return f"array1d({start}..{start + len(cells) - 1}, [{', '.join(cells)}])"

    def argument(letter):
        match letter:
            case "i" | "u" | "w":
                lowest = {"i": -1, "u": rng.choice((0, 0, 1)), "w": rng.choice((-1, 0, 1, 1, 1, 1, 1, 1))}[letter]
                is_fixed = rng.random() < fixed_share.get(letter, 0.15)
                return str(rng.randint(lowest, 2)) if is_fixed else variable(lowest, 2 + (letter == "i"))
            case "b":
                return rng.choice(("true", "false")) if rng.random() < 0.15 else f"{variable(0, 1)} = 1"
            case "n" | "z" | "l" | "h":
                return str(rng.randint(*{"n": (-1, 2), "z": (0, 3), "l": (-2, 1), "h": (0, 5)}[letter]))
            case "d":
                return str(set(rng.sample(range(-1, 3), rng.randint(0, 3))) or {})
            case "J" | "K" | "Y":
                return array(other_first, [argument({"J": "i", "K": "b", "Y": "z"}[letter]) for _ in range(other)])
            case "P" | "Q" | "R":
                start = other_first if letter == "R" else first
                return array(start, [variable(-1, 4) for _ in range(min(length, 3))])
            case "T" | "F":
                rows, values = rng.choice((0, 1, 3, 6, 9)), ("-1", "0", "1") if letter == "T" else ("true", "false")
                cells = ", ".join(rng.choice(values) for _ in range(rows * length))
                return f"array2d(1..{rows}, {first}..{first + length - 1}, [{cells}])"
            case "A":
                final = set(rng.sample((1, 2, 3), rng.randint(0, 3))) or {}
                return f"3, 2, array2d(1..3, 1..2, {[rng.randint(0, 3) for _ in range(6)]}), 2, {final}"
        return array(first, [argument(letter.lower()) for _ in range(length)])

    call = re.sub(r"\b[A-Za-z]\b", lambda match: argument(match[0]), CALLS[name])
    merged = " = ".join(rng.sample(sorted(declared), 2)) if len(declared) > 2 and rng.random() < 0.3 else "true"
    variables = "".join(f"var {values}: {each}; " for each, values in declared.items())
    return model_text(variables or "var 0..0: v;", call, merged)


def model_text(variables, *constraints):
    included = constraints[0].partition("(")[0]
    return f'include "{included}.mzn"; {variables}' + "".join(f"constraint {each};" for each in constraints)


@pytest.fixture
def compare(external_tool, tmp_path):
    """Checks a model's solutions under our library, and says whether MiniZinc's own library takes the model."""
    minizinc, gecode = external_tool("minizinc"), external_tool("fzn-gecode")
    configuration, model = write_configuration(tmp_path, Deadline()), tmp_path / "m.mzn"
    flat, printer = tmp_path / "m.fzn", tmp_path / "m.ozn"

    def run(*command, **options):
        return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)

    def solutions(printed):
        *blocks, ending = printed.split("----------\n")
        assert ending.strip() in ("==========", "=====UNSATISFIABLE=====")
        return set(blocks)

    def compared(text):
        model.write_text(text)
        standard = run(minizinc, "--solver", "gecode", "-G", "std", "-a", model)
        if standard.returncode != 0 or "undefined" in standard.stderr:
            return False
        run(minizinc, "--solver", configuration, "-c", "--no-half-reifications", model, check=True)
        ours = run(gecode, "-a", "-", input=flatzinc_text(mended(read_flatzinc(flat))))
        assert ours.returncode == 0, (text, ours.stderr)
        printed = run(minizinc, "--ozn-file", printer, input=ours.stdout, check=True).stdout
        assert solutions(printed) == solutions(standard.stdout), text
        return True

    return compared


def test_every_global_of_the_library_has_cases():
    assert {f"fzn_{name}.mzn" for name in CALLS} == {name for name, _ in library_files() if name.startswith("fzn_")}


@pytest.mark.parametrize("name", CALLS)
def test_a_global_has_the_solutions_that_minizinc_defines(compare, name):
    left = 2 * ROUNDS
    for seed in range(20 * ROUNDS):
        if not (left := left - compare(random_model(name, seed))):
            break
    assert not left


@pytest.mark.parametrize(
    "constraints",
    [
        ["cumulative([a, b, 0], [1, 1, c], [1, 1, 4], 3)"],
        ["cumulative([0, 0, a], [2, 2, 0], [1, 1, 1], 2)"],
        ["diffn([a, b], [c, 0], [-1, 2], [1, 1])"],
        ["global_cardinality([a, b, c], [1, 2], [-1, 0], [2, 2])"],
        ["global_cardinality([a, b, c], [1, 1], [1, 0], [3, 2])"],
        ["global_cardinality([a, b, 0], [1, 1], [c, c])"],
        ["table([a, a], [|0, 1|1, 2|2, 0|])"],
        ["table([a, b], [|0, 1|1, 2|2, 0|])", "a = b"],
        ["value_precede(1, 1, [a, b])"],
    ],
    ids=" and ".join,
)
def test_where_gecode_differs_minizinc_decides(compare, constraints):
    assert compare(model_text("var 0..2: a; var 0..2: b; var 0..2: c;", *constraints))


@pytest.mark.parametrize(
    ("constraint", "order"),
    [
        ("cumulative(x, [2, 2, 2], [1, 1, 1], 2)", 6),
        ("cumulative(x, y, [1, 1, 1], 2)", 6),
        ("diffn(x, y, [1, 1, 1], [2, 2, 2])", 6),
        ("diffn(x, y, [0, 0, 0], [2, 2, 2])", 6),
        ("global_cardinality(x ++ y, [0, 1, 2], [-1, 0, 0], [2, 2, 2])", 720 * 6),
        ("global_cardinality(x ++ y, [0, 0, 1], [1, 1, 2])", 720),
    ],
)
def test_the_symmetry_of_a_global_stays_visible(external_tool, tmp_path, constraint, order):
    external_tool("minizinc")
    (model := tmp_path / "m.mzn").write_text(
        model_text("array[1..3] of var 0..2: x; array[1..3] of var 0..2: y;", constraint)
    )
    assert find_symmetry(model).order % order == 0

"""Seeded random FlatZinc over every constraint that has a meaning, and its solutions by Gecode."""

import json
import random
import re
import subprocess
from itertools import product

from symreduce._core import Deadline
from symreduce.model.term_table import FALSE, TRUE
from symreduce.model.terms._substitution import Substitution

INTS, BOOLS, SETS = (
    [f"{letter}{number}" for number in range(count)] for letter, count in (("x", 4), ("b", 3), ("s", 2))
)
COMPARISONS = ("eq", "ne", "le", "lt", "ge", "gt")

# A letter stands for an argument: a variable or constant integer, Boolean or set, a number, or a fixed set. Capitals
# are arrays, all of one length, and P has small positive numbers.
SHAPES = {
    **{
        f"int_{name}{form}": f"ii{extra}"
        for name in COMPARISONS
        for form, extra in (("", ""), ("_reif", "b"), ("_imp", "b"))
    },
    **{
        f"bool_{name}{form}": f"bb{extra}"
        for name in COMPARISONS
        for form, extra in (("", ""), ("_reif", "b"), ("_imp", "b"))
    },
    **{
        f"int_lin_{name}{form}": f"NIn{extra}"
        for name in COMPARISONS
        for form, extra in (("", ""), ("_reif", "b"), ("_imp", "b"))
    },
    **{
        f"bool_lin_{name}{form}": f"NBi{extra}"
        for name in COMPARISONS
        for form, extra in (("", ""), ("_reif", "b"), ("_imp", "b"))
    },
    **dict.fromkeys(["int_plus", "int_minus", "int_times", "int_div", "int_mod", "int_max", "int_min"], "iii"),
    **dict.fromkeys(["int_abs", "int_negate"], "ii"),
    **dict.fromkeys(["array_int_maximum", "array_int_minimum", "nvalue"], "iI"),
    **dict.fromkeys(["bool_and", "bool_or", "bool_xor", "bool_and_imp", "bool_or_imp", "bool_xor_imp"], "bbb"),
    **dict.fromkeys(
        ["array_bool_and", "array_bool_or", "array_bool_and_imp", "array_bool_or_imp", "array_bool_xor_imp"], "Bb"
    ),
    **dict.fromkeys(["bool_clause", "array_bool_lq", "array_bool_lt"], "BB"),
    **dict.fromkeys(["bool_clause_reif", "bool_clause_imp"], "BBb"),
    **dict.fromkeys(["all_different_int", "all_equal_int", "increasing_int", "decreasing_int"], "I"),
    **dict.fromkeys(["array_bool_xor", "increasing_bool", "decreasing_bool"], "B"),
    **dict.fromkeys(["array_int_lq", "array_int_lt", "sort"], "II"),
    **dict.fromkeys(["set_eq", "set_ne", "set_subset", "set_superset", "set_le", "set_lt", "disjoint"], "ss"),
    **dict.fromkeys(["set_eq_reif", "set_ne_reif", "set_subset_reif", "set_superset_reif"], "ssb"),
    **dict.fromkeys(["set_union", "set_intersect", "set_diff", "set_symdiff"], "sss"),
    **dict.fromkeys(["at_least_int", "at_most_int"], "nIn"),
    **dict.fromkeys(["count_reif", "count_imp"], "Iiib"),
    **dict.fromkeys(["gecode_global_cardinality", "gecode_global_cardinality_closed"], "ICI"),
    **dict.fromkeys(["global_cardinality_low_up", "global_cardinality_low_up_closed"], "ICZP"),
    **dict.fromkeys(["gecode_table_int_reif", "gecode_table_int_imp"], "ITb"),
    **{"bool2int": "bi", "bool_not": "bb", "gecode_int_pow": "ipi", "count": "Iii", "among": "iId"},
    **{"array_int_element": "iNi", "array_var_int_element": "iIi", "array_var_bool_element": "iBb"},
    **{"array_var_set_element": "iSs", "array_set_partition": "Sd", "set_card": "si"},
    **{"set_in": "is", "set_in_reif": "isb", "set_in_imp": "idb", "int_in": "id"},
    **{"member_int": "Ii", "member_bool": "Bb", "gecode_member_int_reif": "Iib", "gecode_member_bool_reif": "Bbb"},
    **{"gecode_table_int": "IT", "gecode_table_bool": "BU", "gecode_precede": "Inn", "gecode_circuit": "zI"},
    **{"inverse_offsets": "IzIz", "gecode_bin_packing_load": "IIPz", "gecode_regular": "IA"},
    **{"cumulatives": "IPPp", "gecode_schedule_unary": "IP", "gecode_schedule_unary_optional": "IPB"},
    **{"gecode_schedule_cumulative_optional": "IPPBp", "gecode_nooverlap": "IPIP"},
}
# These have no meaning, and so must keep their variables fixed.
STRANGERS = {"gecode_among_seq_int": "Idpzp", "gecode_maximum_arg_int_offset": "Vzz", "set_convex": "v"}


def random_constraint(rng, name):
    length = rng.choice((2, 3))

    def argument(letter):
        match letter:
            case "i":
                return rng.choice([*INTS * 3, rng.randint(0, 2)])
            case "b":
                return rng.choice([*BOOLS * 4, "true", "false"])
            case "s":
                return rng.choice([*SETS * 3, argument("d")])
            case "v":
                return rng.choice(SETS)
            case "n" | "p" | "z":
                return rng.randint(*{"n": (-1, 2), "p": (1, 2), "z": (0, 1)}[letter])
            case "d":
                return f"{{{','.join(map(str, sorted(rng.sample(range(3), rng.randint(1, 2)))))}}}"
            case "V":
                return rng.sample(INTS, length)
            case "N":
                # Gecode 6.2 gets a reified disequality wrong if its weights have a common factor.
                return [rng.choice((-1, 1)), *(argument("n") for _ in range(length - 1))]
            case "C":
                return rng.sample(range(3), length)
            case "T" | "U":
                return [
                    rng.choice(range(3) if letter == "T" else ("true", "false"))
                    for _ in range(length * rng.randint(2, 6))
                ]
            case "A":
                return f"2,2,{[rng.randint(1, 2) for _ in range(4)]},1,{{1}}"
            case "I" | "B" if rng.random() < 0.7:
                return rng.sample(INTS if letter == "I" else BOOLS, length)
        return [argument(letter.lower()) for _ in range(length)]

    arguments = [str(argument(letter)).replace("'", "") for letter in (SHAPES | STRANGERS)[name]]
    return f"constraint {name}({','.join(arguments)});"


def model_text(constraints, lowest=0, solve="solve satisfy;", hidden=()):
    """Only the variables that occur are declared. The `hidden` ones are not printed."""
    used = set(re.findall(r"\b[xbs][0-9]\b", " ".join([*constraints, solve])))
    types = {"x": f"{lowest}..{lowest + 2}", "b": "bool", "s": "set of 0..1"}
    declarations = [
        f"var {types[name[0]]}: {name} :: {'var_is_introduced' if name in hidden else 'output_var'};"
        for name in sorted(used)
    ]
    return "\n".join([*declarations, *constraints, solve, ""])


def random_model(seed, name):
    """A constraint with its images under a random permutation. In a third of the models, one of them is a near miss."""
    rng = random.Random(f"{name} {seed}")
    images = {}
    for names in (INTS, BOOLS, SETS):
        images.update(zip(names, rng.sample(names, len(names)), strict=True))
    constraints = []
    for kind in [name, *rng.sample(sorted(SHAPES), rng.random() < 0.3)]:
        text = random_constraint(rng, kind)
        while text not in constraints:
            constraints.append(text)
            text = re.sub(r"\b[xbs][0-9]\b", lambda match: images[match[0]], text)
    if seed % 3 == 2:
        near = re.sub(r"(?<=[\[,(] )1\b|(?<=[\[,(])1\b", "2", constraints[-1], count=1)
        constraints[-1] = (
            near
            if near != constraints[-1] and not re.search("bool|card|low_up", near)
            else random_constraint(rng, name)
        )
    search = f"int_search([{','.join(rng.sample(INTS, 3))}],input_order,indomain_{rng.choice(('min', 'max'))},complete)"
    search = search.replace("input_order", rng.choice(("input_order", "input_order", "dom_w_deg")))
    goal = rng.choice(["satisfy"] * 3 + ["minimize x0", "maximize x1"])
    solve = f"solve {f':: {search}' * rng.randint(0, 1)} {goal};"
    return model_text(constraints, rng.choice((0, 0, 0, 1, -1)), solve, rng.sample(BOOLS, rng.random() < 0.2))


def gecode_solutions(text):
    """Each solution, whatever the objective, as a set of literals in the names of `symreduce detect`."""
    text = re.sub(r"solve [^;]*;", "solve satisfy;", text)
    done = subprocess.run(["fzn-gecode", "-a", "-"], input=text, capture_output=True, text=True, check=True, timeout=60)
    *blocks, ending = done.stdout.split("----------\n")
    assert ending.strip() in ("==========", "=====UNSATISFIABLE====="), done
    return {frozenset(_literals(block)) for block in blocks}


def _literals(block):
    for name, value in re.findall(r"(\w+) = (.*);", block):
        if name.startswith("s"):
            numbers = list(map(int, re.findall("[0-9]+", value)))
            yield from ((f"{member} in {name}", int(member in numbers)) for member in (0, 1))
        else:
            yield name, int(json.loads(value))


def literal_map(cycles):
    """A generator of `symreduce detect --format json`, as a function on literals."""
    images = {}
    for cycle in cycles:
        points = [(name, int(value)) if value else name for name, _, value in (each.partition("=") for each in cycle)]
        images.update(zip(points, points[1:] + points[:1], strict=True))
    return lambda literal: images.get(literal) or (images.get(literal[0], literal[0]), literal[1])


def classes_of(solutions, generators):
    """The orbits. Every image must be a solution."""
    left, orbits = set(solutions), []
    while left:
        orbit = [left.pop()]
        for solution, generator in ((solution, generator) for solution in orbit for generator in generators):
            image = frozenset(map(generator, solution))
            assert image in solutions, (sorted(solution), sorted(image))
            if image in left:
                left.remove(image)
                orbit.append(image)
        orbits.append(frozenset(orbit))
    return orbits


def neutral_solutions(model):
    for values in product(*model.terms.domains):
        substitution = Substitution(model.terms, Deadline())
        for variable, value in enumerate(values):
            substitution.define(variable, model.terms.constant(value))
        truths = set(map(substitution, model.constraints))
        assert truths <= {FALSE, TRUE}
        agree = (substitution(term) == model.terms.constant(values[x]) for x, term in model.definitions.items())
        if FALSE not in truths and all(agree):
            yield frozenset(zip(model.names, values, strict=True))

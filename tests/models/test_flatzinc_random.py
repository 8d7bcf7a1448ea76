import os
import random
import re

import pytest
from flatzinc_models import (
    SHAPES,
    STRANGERS,
    assignments,
    classes_of,
    gecode_solutions,
    literal_map,
    model_text,
    random_constraint,
    random_model,
)

from symreduce._core import Deadline
from symreduce.detection.flatzinc._break import GecodeLeaders, flatzinc_break
from symreduce.detection.flatzinc._report import named_json
from symreduce.detection.flatzinc._symmetry import detected_symmetry
from symreduce.formats._flatzinc import flatzinc_text
from symreduce.formats._flatzinc_reader import parse_flatzinc
from symreduce.models.flatzinc._library import native_declaration
from symreduce.models.flatzinc._reading import FlatZincReading
from symreduce.models.neutral._substitution import Substitution
from symreduce.models.neutral._table import FALSE, TRUE

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))
# The neutral model knows only what commutes in these, and not when they hold.
OPAQUE = re.compile("_l[qt]$|sort|set_l|div|mod|precede|circuit|regular|cumul|schedule|nooverlap|clause_imp")


@pytest.fixture(autouse=True)
def gecode(external_tool):
    external_tool("fzn-gecode")


def neutral_solutions(model):
    for values in assignments(model):
        substitution = Substitution(model.terms, Deadline())
        for variable, value in enumerate(values):
            substitution.define(variable, model.terms.constant(value))
        truths = set(map(substitution, model.constraints))
        assert truths <= {FALSE, TRUE}
        agree = (substitution(term) == model.terms.constant(values[x]) for x, term in model.definitions.items())
        if FALSE not in truths and all(agree):
            yield frozenset(zip(model.names, values, strict=True))


@pytest.mark.parametrize("name", [name for name in SHAPES if not OPAQUE.search(name)])
def test_a_constraint_has_the_solutions_that_gecode_gives_it(name):
    for seed in range(2 * ROUNDS):
        rng = random.Random(f"{name} {seed}")
        text = model_text([random_constraint(rng, name), "constraint int_le(x0,3);"], lowest=-(seed % 2))
        model = FlatZincReading(parse_flatzinc(text), Deadline()).model
        assert not model.unknown
        assert set(neutral_solutions(model)) == gecode_solutions(text), text


def checked_classes(text):
    """The symmetry that is found, and the classes of Gecode's solutions under it."""
    symmetry = detected_symmetry(parse_flatzinc(text), Deadline())
    generators = list(map(literal_map, named_json(symmetry.found, Deadline())["generators"]))
    shown = {symmetry.found.model.names[variable] for variable in symmetry.shown}
    printed = set(re.findall(r"(\w+) :: output_var", text))

    def solutions(of):
        """By the values of the shown variables, which must tell apart just the solutions that are printed apart."""
        pairs = {
            (frozenset(x for x in each if x[0] in shown), frozenset(x for x in each if x[0].split()[-1] in printed))
            for each in gecode_solutions(of.replace(":: var_is_introduced;", ":: output_var;"))
        }
        assert len(pairs) == len(dict(pairs)) == len({values for _, values in pairs})
        return dict(pairs)

    every = solutions(text)
    classes = classes_of(every.keys(), generators)
    if goal := re.search(r"m..imize (\w+)", text):
        assert all(len({dict(every[each])[goal[1]] for each in orbit}) == 1 for orbit in classes)
    return symmetry, classes, solutions


@pytest.mark.parametrize("name", SHAPES | STRANGERS)
def test_the_break_of_a_random_model_keeps_every_class(name):
    for seed in range(len(name), len(name) + ROUNDS):
        text = random_model(seed, name)
        symmetry, classes, solutions = checked_classes(text)
        assert (name in symmetry.found.model.unknown) == (name in STRANGERS)
        result = flatzinc_break(symmetry, Deadline())
        kept = solutions(flatzinc_text(symmetry.source, [result.items])).keys()
        assert all(kept & orbit for orbit in classes), text
        assert len(kept) == len(classes) or not result.posted.complete, text


@pytest.mark.parametrize("seed", range(4 * ROUNDS))
def test_a_complete_break_and_the_listing_have_one_solution_of_each_class(seed, external_tool):
    external_tool("minizinc")
    rng = random.Random(seed)
    lines = [f"constraint int_ne(x{a},x{b});" for a, b in ((0, 1), (1, 2), (2, 3), (3, 0))[: rng.choice((0, 4))]]
    lines += [rng.choice(["constraint array_bool_xor([b0,b1,b2]);", "constraint set_ne(s0,s1);"])]
    lines += ["constraint gecode_nvalue(2,[x0,x1,x2,x3]);"]
    search = f"int_search([x2,x0,x1],input_order,indomain_{rng.choice(('min', 'max'))},complete)"
    text = (
        native_declaration("nvalue") + "\n" + model_text(lines, solve=f"solve {f':: {search}' * (seed % 2)} satisfy;")
    )
    symmetry, classes, solutions = checked_classes(text)
    result = flatzinc_break(symmetry, Deadline(), complete=True)
    kept = solutions(flatzinc_text(symmetry.source, [result.items])).keys()
    assert result.posted.complete
    assert [len(kept & orbit) for orbit in classes] == [1] * len(classes)
    assert len(list(GecodeLeaders(symmetry, symmetry.plan_for_classes(Deadline()), Deadline()).leaders())) == len(
        classes
    )

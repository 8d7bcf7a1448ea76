import os
import random
import re

import pytest
from flatzinc_models import (
    SHAPES,
    STRANGERS,
    classes_of,
    gecode_solutions,
    literal_map,
    model_text,
    neutral_solutions,
    random_constraint,
    random_model,
)

from symreduce import break_symmetry
from symreduce import classes as listed_classes
from symreduce._core import Deadline
from symreduce.api._driver import Request
from symreduce.api._named_report import named_json
from symreduce.systems.minizinc._flatzinc_reader import parse_flatzinc
from symreduce.systems.minizinc._library import native_declaration
from symreduce.systems.minizinc._translation import FlatZincTranslation

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))
# The neutral model knows only what commutes in these, and not when they hold.
OPAQUE = re.compile("_l[qt]$|sort|set_l|div|mod|precede|circuit|regular|cumul|schedule|nooverlap|clause_imp")


@pytest.fixture(autouse=True)
def gecode(external_tool):
    external_tool("fzn-gecode")


@pytest.mark.parametrize("name", [name for name in SHAPES if not OPAQUE.search(name)])
def test_a_constraint_has_the_solutions_that_gecode_gives_it(name):
    for seed in range(2 * ROUNDS):
        rng = random.Random(f"{name} {seed}")
        text = model_text([random_constraint(rng, name), "constraint int_le(x0,3);"], lowest=-(seed % 2))
        model = FlatZincTranslation(parse_flatzinc(text), Deadline()).model
        assert not model.unknown
        assert set(neutral_solutions(model)) == gecode_solutions(text), text


def checked_classes(text, path):
    """The symmetry that is found, and the classes of Gecode's solutions under it."""
    path.write_text(text)
    found = Request(path, Deadline()).detected()
    generators = list(map(literal_map, named_json(found, Deadline())["generators"]))
    shown = {found.model.names[variable] for variable in found.model.shown}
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
    return found, classes, solutions


@pytest.mark.parametrize("name", SHAPES | STRANGERS)
def test_the_break_of_a_random_model_keeps_every_class(name, tmp_path):
    for seed in range(len(name), len(name) + ROUNDS):
        text = random_model(seed, name)
        found, classes, solutions = checked_classes(text, path := tmp_path / "m.fzn")
        assert (name in found.model.unknown) == (name in STRANGERS)
        result = break_symmetry(path)
        kept = solutions(result.to_dict()["flatzinc"]).keys()
        assert all(kept & orbit for orbit in classes), text
        assert len(kept) == len(classes) or not result.complete, text


@pytest.mark.parametrize("seed", range(4 * ROUNDS))
def test_a_complete_break_and_the_listing_have_one_solution_of_each_class(seed, external_tool, tmp_path):
    external_tool("minizinc")
    rng = random.Random(seed)
    lines = [f"constraint int_ne(x{a},x{b});" for a, b in ((0, 1), (1, 2), (2, 3), (3, 0))[: rng.choice((0, 4))]]
    lines += [rng.choice(["constraint array_bool_xor([b0,b1,b2]);", "constraint set_ne(s0,s1);"])]
    lines += ["constraint gecode_nvalue(2,[x0,x1,x2,x3]);"]
    search = f"int_search([x2,x0,x1],input_order,indomain_{rng.choice(('min', 'max'))},complete)"
    text = (
        native_declaration("nvalue") + "\n" + model_text(lines, solve=f"solve {f':: {search}' * (seed % 2)} satisfy;")
    )
    _, classes, solutions = checked_classes(text, path := tmp_path / "m.fzn")
    result = break_symmetry(path, complete=True)
    kept = solutions(result.to_dict()["flatzinc"]).keys()
    assert result.complete
    assert [len(kept & orbit) for orbit in classes] == [1] * len(classes)
    assert len(set(listed_classes(path))) == len(classes)

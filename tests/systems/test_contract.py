"""What every system promises, on the same seeded models, against brute force. A new system or pass joins here."""

import os
import random
from collections import Counter, defaultdict

import pytest
from contract_models import SYSTEMS, classes_of, image, permuting, random_spec, reported_generators

from symreduce import Group, InputError, break_symmetry, check_symmetry, classes, find_symmetry

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))


def cases(count, offset):
    """Each model of MiniZinc costs several runs of its compiler, so it gets a few."""
    listed = [(each, offset + seed) for each in SYSTEMS for seed in range(ROUNDS * (2 if each.needs else count))]
    return pytest.mark.parametrize("written", listed, indirect=True, ids=lambda case: f"{case[0].__name__}-{case[1]}")


@pytest.fixture
def written(request, tmp_path, monkeypatch, external_tool):
    system, seed = request.param
    for tool in system.needs:
        external_tool(tool)
    for name, value in getattr(system, "patches", {}).items():
        monkeypatch.setattr(name, value)
    written = system(random_spec(seed, is_boolean=not system.takes_integers or seed % 4 < 2), tmp_path)
    written.rng = random.Random(seed)
    return written


def classes_under(spec, group):
    """Each solution's class, after checking that the group keeps the solutions and their costs."""
    generators, cells = reported_generators(spec, group)
    # The group leaves out the variables that the others define, and those that it calls auxiliary.
    wholes = defaultdict(set)
    for each in spec.solutions():
        wholes[tuple(value if cell in cells else None for cell, value in enumerate(each))].add(each)
    assert len(wholes) == len(spec.solutions()) or "auxiliary" in group.report()
    homes = {
        each: frozenset().union(*map(wholes.get, members))
        for part, members in classes_of(set(wholes), generators).items()
        for each in wholes[part]
    }
    assert all(len(set(map(spec.cost, members))) == 1 for members in homes.values())
    return homes


def assert_break_is_right(written, posted, homes):
    left = written.solutions()
    survivors = Counter(homes[each] for each in left)
    assert survivors.keys() == set(homes.values())
    assert len(left) == len(set(left)), "the model's own variables must determine the new ones"
    _, cells = reported_generators(written.spec, posted.group) if hasattr(posted.group, "report") else ((), None)
    told_apart = {
        (homes[each], *(each[cell] for cell in (range(len(each)) if cells is None else cells))) for each in left
    }
    assert not posted.complete or len(told_apart) == len(survivors)
    assert min(map(written.spec.cost, left), default=None) == min(map(written.spec.cost, homes), default=None)
    assert len(posted.constraints) == posted.constraint_count and isinstance(posted.notes, tuple)


@cases(12, 0)
def test_each_generator_is_a_symmetry_and_the_planted_ones_are_found(written):
    spec, before = written.spec, written.snapshot()
    homes = classes_under(spec, find_symmetry(written.model))
    for images in () if spec.is_near_miss else spec.planted:
        assert all(image(each, permuting(spec, images)) in members for each, members in homes.items())
    assert written.snapshot() == before


@cases(16, 100)
def test_each_class_survives_and_exactly_one_is_true(written):
    options = written.rng.choice([{}, {}, {"complete": True}, {"complete": True}, {"budget": 2}])
    posted = break_symmetry(written.model, **written.output, **options)
    assert_break_is_right(written, posted, classes_under(written.spec, posted.group))
    assert posted.complete or "complete" not in options
    assert posted.constraint_count <= options.get("budget", posted.constraint_count)


@cases(8, 200)
def test_classes_are_listed_once_each(written):
    before, homes = written.snapshot(), classes_under(written.spec, find_symmetry(written.model))
    listed = list(classes(written.model, written.items))
    assert len({homes[each] for each in listed}) == len(listed) == len(set(homes.values()))
    assert written.snapshot() == before


@cases(8, 300)
def test_a_given_group_is_used_or_refused(written):
    spec, before, solutions = written.spec, written.snapshot(), written.spec.solutions()
    group, generators = Group(spec.count, spec.planted), [permuting(spec, images) for images in spec.planted]
    images = [(each, image(each, generator)) for each in solutions for generator in generators]
    is_symmetry = all(other in solutions and spec.cost(each) == spec.cost(other) for each, other in images)
    assert check_symmetry(written.model, written.items, group).verdict == ("proved" if is_symmetry else "refuted")
    options = {"symmetry": group, "variables": written.items, "complete": written.rng.random() < 0.5, **written.output}
    if not is_symmetry:
        with pytest.raises(InputError, match="not a symmetry"):
            break_symmetry(written.model, **options)
        assert written.snapshot() == before and not any(path.exists() for path in written.output.values())
        return
    homes = classes_of(solutions, generators)
    assert Counter(homes[each] for each in classes(written.model, written.items, group)) == Counter(set(homes.values()))
    posted = break_symmetry(written.model, **options)
    assert_break_is_right(written, posted, homes)
    assert posted.group is group and (posted.complete or not options["complete"])


@cases(6, 400)
def test_pinned_variables_keep_their_values(written):
    cells = written.rng.sample(range(written.spec.count), written.rng.randint(1, 2))
    pin, solutions = [written.items[cell] for cell in cells], written.spec.solutions()
    homes = classes_under(written.spec, find_symmetry(written.model, pin=pin))
    assert all(len({tuple(each[cell] for cell in cells) for each in members}) == 1 for members in homes.values())
    assert len(list(classes(written.model, written.items, pin=pin))) == len(set(homes.values()))
    break_symmetry(written.model, pin=pin, **written.output)
    # So any later constraint or objective on them finds what it would have found.
    outcomes = [
        {(written.spec.cost(x), *(x[cell] for cell in cells)) for x in each}
        for each in (solutions, written.solutions())
    ]
    assert outcomes[0] == outcomes[1]


@cases(6, 500)
def test_distinct_items_are_mapped_to_themselves(written):
    spec, rows = written.spec, written.spec.rows(written.items)
    group = find_symmetry(written.model, distinct=rows)
    moves = [move for generator in reported_generators(spec, group)[0] for move in generator.items()]
    assert all(own // spec.width == other // spec.width for (own, _), (other, _) in moves)
    homes = classes_under(spec, group)
    for images in () if spec.is_near_miss else spec.planted:
        if all(cell // spec.width == other // spec.width for cell, other in enumerate(images)):
            assert all(image(each, permuting(spec, images)) in members for each, members in homes.items())
    assert len(list(classes(written.model, dict(enumerate(rows)), distinct=rows))) == len(set(homes.values()))
    assert_break_is_right(written, break_symmetry(written.model, distinct=rows, **written.output), homes)


@cases(1, 600)
def test_an_error_at_any_moment_leaves_the_model_unchanged(written):
    before, calls = written.snapshot(), []
    with pytest.raises(InputError, match="budget"):
        break_symmetry(written.model, budget=-1, **written.output)

    def fail(*report):
        calls.append(report)
        if len(calls) > allowed:
            raise RuntimeError

    for allowed in range(100):  # noqa: B007
        calls.clear()
        try:
            break_symmetry(written.model, complete=True, progress=fail, **written.output)
            break
        except RuntimeError:
            assert written.snapshot() == before and not any(path.exists() for path in written.output.values())
    assert allowed > 0


@cases(1, 700)
def test_no_time_is_no_error_and_is_said(written):
    if written.needs:
        pytest.skip("without time to flatten there is no model to write")
    posted = break_symmetry(written.model, time_limit=1e-9, **written.output)
    assert "time limit" in posted.shortfall and not posted.complete
    assert set(written.solutions()) == written.spec.solutions()

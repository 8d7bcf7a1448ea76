"""The contract for what the passes see through: each spelling and its near misses, against all its solutions."""

import json
import os
import random
import re
import subprocess
from collections import Counter

import numpy as np
import pytest
from contract_models import cpsat_rows, orbit
from idiom_models import (
    CpmpyJobs,
    CpmpyPermutations,
    CpSatJobs,
    CpSatPermutations,
    MiniZincJobs,
    MiniZincPermutations,
    Slip,
    spelled,
    spellings,
)
from ortools.sat.python import cp_model

from symreduce import break_symmetry, classes, find_symmetry

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))
JOBS = spellings(CpSatJobs, CpmpyJobs, MiniZincJobs)
PERMUTATIONS = spellings(CpSatPermutations, CpmpyPermutations, MiniZincPermutations)


def each_of(cases):
    return pytest.mark.parametrize(("kind", "name"), cases, ids=lambda each: getattr(each, "__name__", each))


@pytest.fixture
def build(kind, name, tmp_path, external_tool):
    if issubclass(kind, MiniZincJobs):
        external_tool("minizinc")
        external_tool("fzn-gecode")
    elif issubclass(kind, CpmpyJobs):
        pytest.importorskip("cpmpy")
    small = ((1, 2, 3, 5, 8), 9) if (kind, name) in PERMUTATIONS else ((1, 2, 3), 3)
    return lambda slip, size=small: spelled(kind, name, *size, slip, tmp_path)


def solutions_of(model, names=None):
    """Each solution as a set of texts ``name=value`` on the named variables, with its best objective value."""
    if isinstance(model, os.PathLike):
        listed = _from_gecode(model)
    else:
        listed = _from_cpsat(model) if hasattr(model, "proto") else _from_cpmpy(model)
    best = {}
    for values, cost in listed:
        key = frozenset(f"{name}={value}" for name, value in values.items() if names is None or name in names)
        best[key] = min(cost, best.get(key, cost))
    return best


def _from_cpsat(model):
    objective = model.proto.objective if model.has_objective() else None
    names = [each.name for each in model.proto.variables]
    summands = list(zip(objective.vars, objective.coeffs, strict=True)) if objective else []
    return [
        ({x: v for x, v in zip(names, row, strict=True) if x}, sum(w * row[x] for x, w in summands))
        for row in cpsat_rows(model)
    ]


def _from_cpmpy(model):
    import cpmpy
    from cpmpy.transformations.get_variables import get_variables_model

    found, own = [], [x for x in get_variables_model(model) if not x.name.startswith("BV")]

    def take():
        found.append(({x.name: int(x.value()) for x in own}, model.objective_.value() if model.has_objective() else 0))

    cpmpy.Model(model.constraints, [x >= x.lb for x in own]).solveAll(display=take)
    return found


def _from_gecode(path):
    text = re.sub(r"solve minimize (.*);", r"var int: cost :: output = \1; solve satisfy;", path.read_text())
    text = re.sub(r"(of var [^:]*: \w+)", r"\1 :: output", text)
    command = ["minizinc", "--solver", "gecode", "-G", "std", "-a", "--output-mode", "json", "--input-from-stdin"]
    printed = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    for arrays in map(json.loads, re.findall(r"\{.*?\}", printed, re.S)):
        cost = arrays.pop("cost")
        cells = ((name, place, x) for name, rows in arrays.items() for place, x in np.ndenumerate(rows))
        yield {f"{name}[{','.join(str(i + 1) for i in place)}]": int(x) for name, place, x in cells}, cost


def reported_classes(model, group):
    """Return each solution's class, after checking that the generators keep the solutions and their costs."""
    names = {name.partition("=")[0] for name in group.variables}
    solutions, generators = solutions_of(model, names), []
    for cycles in json.loads(group.report("json"))["generators"]:
        generators.append({x: y for cycle in cycles for x, y in zip(cycle, cycle[1:] + cycle[:1], strict=True)})

    def image(solution, moves):
        pairs = (each.split("=") for each in solution)
        return frozenset(moves.get(f"{x}={value}") or f"{moves.get(x, x)}={value}" for x, value in pairs)

    homes = {}
    for start, cost in solutions.items():
        if start not in homes:
            members = frozenset(orbit(start, generators, image))
            assert {solutions.get(each) for each in members} == {cost}
            homes.update(dict.fromkeys(members, members))
    return names, homes


def slips(build, name, count):
    build(counter := Slip())
    rng = random.Random(name)
    choices = [(place, step) for place in range(counter.count) for step in (1, -1)]
    return [Slip(*each) for each in rng.sample(choices, min(count, len(choices)))]


@each_of(JOBS)
def test_seven_jobs_show_their_three_identical_machines(build):
    assert find_symmetry(build(Slip(), ((3, 5, 6, 8, 11, 13, 17), 63))).order % 6 == 0


@each_of(PERMUTATIONS)
def test_variables_and_values_change_places(build):
    model = build(Slip())
    group = find_symmetry(model)
    reported_classes(model, group)
    cycles = [cycle for each in json.loads(group.report("json"))["generators"] for cycle in each]
    links = {(x.partition("=")[0], y.partition("=")[0]) for x, y, *_ in cycles}
    assert len(links) > len(dict(links)) and "=" in group.variables[0]


@each_of(JOBS + PERMUTATIONS)
def test_a_near_miss_has_only_true_symmetries(build, kind, name):
    for slip in slips(build, name, ROUNDS * (1 if issubclass(kind, MiniZincJobs) else 3)):
        model = build(slip)
        if not (hasattr(model, "validate") and model.validate()):
            reported_classes(model, find_symmetry(model))


@each_of([each for each in JOBS + PERMUTATIONS if not issubclass(each[0], MiniZincJobs)])
def test_each_class_survives_a_break(build, name):
    for number, slip in enumerate([Slip(), *slips(build, name, ROUNDS - 1)], len(name)):
        model, broken = build(Slip(slip.place, slip.step)), build(slip)
        if hasattr(model, "validate") and model.validate():
            continue
        posted = break_symmetry(broken, complete=bool(number % 2))
        names, homes = reported_classes(model, posted.group)
        survivors = Counter(map(homes.__getitem__, solutions_of(broken, names)))
        assert survivors.keys() == set(homes.values())
        assert posted.complete or not number % 2
        assert not posted.complete or set(survivors.values()) <= {1}


@each_of([each for each in JOBS + PERMUTATIONS if each[1] in ("one_timeline", "reported_index", "a_tour_of_a_graph")])
def test_classes_are_those_of_the_reported_group(build):
    _, homes = reported_classes(model := build(Slip()), find_symmetry(model))
    assert classes(model, count_only=True).finish().count == len(set(homes.values())) < len(homes)


@each_of(spellings(CpSatJobs, CpSatPermutations))
def test_hints_and_pins_keep_their_meaning(build, name):
    for number in range(ROUNDS):
        rng, model = random.Random(f"{name}{number}"), build(Slip())
        own = {each.name: model.get_int_var_from_proto_index(x) for x, each in enumerate(model.proto.variables)}
        solutions, pinned = solutions_of(model), rng.choice(sorted(filter(None, own)))
        hint = sorted(rng.choice(sorted(solutions, key=sorted)))
        hint = rng.sample(hint, rng.choice([len(hint), len(hint), 2]))

        with_pin = model.clone()
        break_symmetry(with_pin, pin=[own[pinned]])
        assert solutions_of(with_pin, {pinned}) == solutions_of(model, {pinned})

        for variable, _, value in (each.partition("=") for each in hint):
            model.add_hint(own[variable], int(value))
        break_symmetry(model)
        pairs = zip(model.proto.solution_hint.vars, model.proto.solution_hint.values, strict=True)
        moved = {f"{model.proto.variables[x].name}={value}" for x, value in pairs if model.proto.variables[x].name}
        best = min(cost for each, cost in solutions.items() if each.issuperset(hint))
        assert min(cost for each, cost in solutions_of(model).items() if each >= moved) == best


def shifts(odd, step):
    """Four like workers with a bound on the hours of each, and one constraint that is implied if the step is 0."""
    model = cp_model.CpModel()
    works = [[model.new_bool_var(f"works{w}_{d}") for d in range(3)] for w in range(4)]
    for day in zip(*works, strict=True):
        model.add(sum(day) >= 2)
    for number, (a, b, c) in enumerate(works):
        if odd == "respelled" and number == 1:
            model.add(4 * a + (7 + 3 * step) * b + 9 * c <= 13)
        else:
            model.add(2 * a + 3 * b + 4 * c <= 6)
    if odd == "redundant":
        model.add(works[0][0] + works[1][0] + works[2][0] >= 1 + step)
    if odd == "table":
        model.add_forbidden_assignments([works[0][1], works[0][2], works[3][0]], [(1, 1 - step, 0), (1, 1, 1)])
    return model


@pytest.mark.parametrize("step", [0, 1])
@pytest.mark.parametrize("odd", ["redundant", "respelled", "table"])
def test_an_odd_constraint_hides_the_workers_only_if_it_tells_them_apart(odd, step, unhurried):
    posted = break_symmetry(broken := shifts(odd, step), complete=True)
    assert (find_symmetry(shifts(odd, step)).order % 24 == 0) == (step == 0) == (posted.group.order % 24 == 0)
    names, homes = reported_classes(shifts(odd, step), posted.group)
    assert {homes[each] for each in solutions_of(broken, names)} == set(homes.values())
    assert len(solutions_of(broken, names)) == len(set(homes.values())) == len(list(classes(shifts(odd, step))))


def test_a_guess_keeps_pins_and_the_objective(unhurried):
    model = shifts("redundant", 0)
    first = model.get_bool_var_from_proto_index(0)
    assert find_symmetry(model, pin=[first]).order == 6
    model.minimize(first)
    assert len(reported_classes(model, group := find_symmetry(model))[1]) > 1 and group.order == 6

"""Detecting, breaking and listing on random CP-SAT and CPMpy models, against brute force."""

import os
import random

import numpy as np
import pytest
from random_models import (
    CPMPY_KINDS,
    CPSAT_KINDS,
    cp_model,
    cpmpy_case,
    cpmpy_solutions,
    cpsat_case,
    cpsat_copy,
    cpsat_solutions,
)

from symreduce import break_symmetry, classes
from symreduce._core import Deadline
from symreduce.api._driver import Request

ROUNDS = int(os.environ.get("SYMREDUCE_TEST_ROUNDS", "1"))


@pytest.fixture
def either_form(seed, monkeypatch):
    """Every other model is read as a large one is, with its linear constraints in bulk beside the terms."""
    if seed % 2:
        monkeypatch.setattr("symreduce.systems.cpsat._translation.BULK_VARIABLES", 0)


def action(found, numbers):
    """Each generator as a function on the values of some variables, which it must keep among themselves."""
    values = [list(found.model.terms.domains[number]) for number in numbers]

    def function(generator):
        def image(solution):
            result = list(solution)
            for place, number in enumerate(numbers):
                other, rank = generator(number, values[place].index(solution[place]))
                result[numbers.index(other)] = values[numbers.index(other)][rank]
            return tuple(result)

        return image

    return list(map(function, found.generators))


def classes_of(solutions, generators):
    """Each solution's class, after checking that the generators keep the solutions and their objective values."""
    homes = {}
    for start in solutions:
        orbit = [start] * (start not in homes)
        homes.setdefault(start, start)
        for solution in orbit:
            for image in (generator(solution) for generator in generators):
                assert solutions.get(image) == solutions[solution]
                if image not in homes:
                    homes[image] = start
                    orbit.append(image)
    return homes


def solved(model, variables):
    """By CP-SAT, which a model with a break needs."""
    return cpsat_solutions(*cpsat_copy(model, variables))


def each_case(offset):
    cases = [(cpsat_case, cpsat_solutions, CPSAT_KINDS), (cpmpy_case, cpmpy_solutions, list(CPMPY_KINDS))]
    return [
        pytest.param(make, solve, seed, id=f"{make.__name__}-{kinds[seed % len(kinds)]}-{seed}")
        for make, solve, kinds in cases
        for seed in range(offset * len(kinds), (offset + ROUNDS) * len(kinds))
    ]


@pytest.mark.usefixtures("either_form")
@pytest.mark.parametrize(("make", "solve", "seed"), each_case(0))
def test_classes_are_listed_once_each(make, solve, seed):
    case = make(seed)
    solutions, before = solve(case.model, case.variables), str(getattr(case.model, "proto", case.model))
    request = Request(case.model, Deadline(), variables=case.variables)
    found = request.detected()
    shown = request.shown.variables
    assert case.is_near_miss or not found.model.unknown
    # The group leaves out the variables that the others define.
    places = [place for place, variable in enumerate(shown) if variable not in found.model.definitions]
    parts = {each: tuple(each[place] for place in places) for each in solutions}
    assert len(set(parts.values())) == len(parts)
    homes = classes_of({parts[x]: cost for x, cost in solutions.items()}, action(found, [shown[x] for x in places]))
    homes = {each: homes[part] for each, part in parts.items()}
    if not case.is_near_miss:
        assert all(homes[each] == homes[tuple(each[source] for source in case.planted)] for each in solutions)
    listed = [homes[each] for each in classes(case.model, case.variables)]
    assert sorted(listed) == sorted(set(homes.values()))
    assert str(getattr(case.model, "proto", case.model)) == before


@pytest.mark.usefixtures("either_form")
@pytest.mark.parametrize(("make", "solve", "seed"), each_case(100)[:: 3 if ROUNDS == 1 else 1])
def test_a_break_keeps_every_class(make, solve, seed):
    case, options = make(seed), [{}, {}, {"complete": True}, {"budget": 2}][seed // 3 % 4]
    request = Request(case.model, Deadline())
    found = request.detected(most_unused=99 * ("complete" in options))
    free, items = np.flatnonzero(found.model.is_free()).tolist(), [item for _, item in request.reading.all_items()]
    variables = [items[number] for number in free]
    solutions = solved(case.model, variables) if variables else {}
    homes = classes_of(solutions, action(found, free))
    originals = solve(case.model, case.variables)

    result = break_symmetry(case.model, **options)
    left = solved(case.model, variables) if variables else {}
    assert {homes[each] for each in left} == set(homes.values())
    assert result.complete or "complete" not in options
    assert not result.complete or len(left) == len(set(homes.values()))
    assert result.constraint_count <= options.get("budget", result.constraint_count)
    assert {originals[each] for each in solved(case.model, case.variables)} == set(originals.values())
    assert len(result.constraints) == result.constraint_count
    assert "<table" in result._repr_html_()


@pytest.mark.parametrize("seed", range(5000, 5000 + 14 * ROUNDS**2))
def test_a_hinted_solution_and_the_first_of_a_strategy_survive(seed):
    case, rng = cpsat_case(3 * seed), random.Random(seed)
    model, order, is_high = case.model, rng.sample(case.variables, rng.randint(0, 8)), rng.random() < 0.5
    model.add_decision_strategy(
        order, cp_model.CHOOSE_FIRST, (cp_model.SELECT_MIN_VALUE, cp_model.SELECT_MAX_VALUE)[is_high]
    )
    if not (solutions := cpsat_solutions(model, case.variables)):
        return
    hint, places = rng.choice(sorted(solutions)), rng.sample(range(8), rng.choice([3, 8]))
    for place in places:
        model.add_hint(case.variables[place], hint[place])
    first = (min, max)[is_high](cpsat_solutions(model, order))

    break_symmetry(model, complete=seed % 3 == 0)
    assert first in cpsat_solutions(model, order)
    moved = dict(zip(model.proto.solution_hint.vars, model.proto.solution_hint.values, strict=True))
    # A partial hint may move to other variables.
    hinted = moved.keys() & range(8)
    assert len(hinted) >= len(places)
    left = cpsat_solutions(model, case.variables)
    costs = {cost for each, cost in left.items() if all(each[place] == moved[place] for place in hinted)}
    assert costs == {solutions[hint]} if len(places) == 8 else costs

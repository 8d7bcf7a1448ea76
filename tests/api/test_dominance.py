"""`keep="answer"` on models with an objective, against the optimum that brute force finds."""

import itertools
import random
import shutil
import subprocess

import cpmpy
import pytest
from ortools.sat.python import cp_model

from symreduce import InputError, break_symmetry
from symreduce.systems.cpsat import _translation

ITEMS, BINS = 5, 4


class Packing:
    """Items with sizes and conflicts go into identical bins. Only the objective tells the bins apart."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.sizes = [rng.randint(1, 6) for _ in range(ITEMS)]
        self.capacity = rng.randint(7, 12)
        self.apart = [pair for pair in itertools.combinations(range(ITEMS), 2) if rng.random() < 0.3]
        graded = [rng.randint(0, 3) + step for step in range(BINS)]
        self.prices = rng.choice(
            [list(range(BINS)), list(range(BINS, 0, -1)), graded, [1, 1, 5, 5], [rng.randint(-4, 9) for _ in graded]]
        )
        self.sign = rng.choice([1, 1, 1, -1])

    def solutions(self):
        for places in itertools.product(range(BINS), repeat=ITEMS):
            loads = [sum(size for size, at in zip(self.sizes, places, strict=True) if at == b) for b in range(BINS)]
            if max(loads) <= self.capacity and all(places[a] != places[b] for a, b in self.apart):
                yield places, loads

    def one_hot(self):
        model = cp_model.CpModel()
        x = [[model.new_bool_var(f"x[{i},{b}]") for b in range(BINS)] for i in range(ITEMS)]
        for row in x:
            model.add_exactly_one(row)
        self.constrain(model, x)
        return model, x

    def indexed(self):
        model = cp_model.CpModel()
        at = [model.new_int_var(0, BINS - 1, f"at[{i}]") for i in range(ITEMS)]
        x = [[model.new_bool_var(f"x[{i},{b}]") for b in range(BINS)] for i in range(ITEMS)]
        for i, b in itertools.product(range(ITEMS), range(BINS)):
            model.add(at[i] == b).only_enforce_if(x[i][b])
            model.add(at[i] != b).only_enforce_if(~x[i][b])
        self.constrain(model, x)
        return model, x, at

    def load(self, x, b):
        return sum(size * row[b] for size, row in zip(self.sizes, x, strict=True))

    def constrain(self, model, x):
        for b in range(BINS):
            model.add(self.load(x, b) <= self.capacity)
            for one, other in self.apart:
                model.add_bool_or([~x[one][b], ~x[other][b]])


def used_flags(case):
    model, x = case.one_hot()
    used = [model.new_bool_var(f"used[{b}]") for b in range(BINS)]
    for row, b in itertools.product(x, range(BINS)):
        model.add_implication(row[b], used[b])

    def cost(_, loads):
        return sum(case.sign * p * bool(load or case.sign * p < 0) for p, load in zip(case.prices, loads, strict=True))

    return model, sum(price * each for price, each in zip(case.prices, used, strict=True)), cost


def used_in_capacity(case):
    model, x = case.one_hot()
    used, least = [model.new_bool_var(f"used[{b}]") for b in range(BINS)], case.rng.choice([0, 0, 0, 3])
    for b in range(BINS):
        model.add(case.load(x, b) <= (case.capacity - 1) * used[b])
        model.add(case.load(x, b) >= least * used[b])

    def cost(_, loads):
        if any(load == case.capacity or 0 < load < least for load in loads):
            return None
        prices = (case.sign * each for each in case.prices)
        return sum(p * bool(load or (p < 0 and not least)) for p, load in zip(prices, loads, strict=True))

    return model, sum(price * each for price, each in zip(case.prices, used, strict=True)), cost


def used_exactly(case):
    model, x = case.one_hot()
    used = [model.new_bool_var(f"used[{b}]") for b in range(BINS)]
    for b in range(BINS):
        model.add_max_equality(used[b], [row[b] for row in x])
    objective = sum(price * each for price, each in zip(case.prices, used, strict=True))
    return model, objective, lambda places, _: case.sign * sum(case.prices[b] for b in set(places))


def priced_loads(case):
    model, x = case.one_hot()
    objective = sum(price * case.load(x, b) for b, price in enumerate(case.prices))
    return model, objective, lambda _, loads: case.sign * sum(map(int.__mul__, case.prices, loads))


def fractional_prices(case):
    model, objective, cost = priced_loads(case)
    return model, 0.25 * objective, lambda *solution: 0.25 * cost(*solution)


def sum_of_indices(case):
    model, _, at = case.indexed()
    return model, sum(at), lambda places, _: case.sign * sum(places)


def highest_index(case):
    model, _, at = case.indexed()
    model.add_max_equality(top := model.new_int_var(0, 9, "top"), at)
    return model, top, lambda places, _: case.sign * max(places)


def highest_of_some(case):
    model, _, at = case.indexed()
    model.add_max_equality(top := model.new_int_var(0, 9, "top"), at[2:])
    return model, 3 * top + at[0], lambda places, _: case.sign * (3 * max(places[2:]) + places[0])


def _bounded(case, model, price_of):
    lowest, highest = case.rng.choice([(-9, 20), (2, 20), (-9, 2)])

    def cost(places, _):
        top = max(lowest, *map(price_of, places))
        return None if top > highest else top if case.sign > 0 else -highest

    return model.new_int_var(lowest, highest, "top"), cost


def bound_on_indices(case):
    model, _, at = case.indexed()
    top, cost = _bounded(case, model, lambda b: b + 1)
    for each in at:
        model.add(top > each)
    return model, top, cost


def bound_by_condition(case):
    model, x = case.one_hot()
    top, cost = _bounded(case, model, case.prices.__getitem__)
    for row, b in itertools.product(x, range(BINS)):
        model.add(top >= case.prices[b]).only_enforce_if(row[b])
    return model, top, cost


def bound_by_rows(case):
    model, x = case.one_hot()
    top, cost = _bounded(case, model, case.prices.__getitem__)
    for row in x:
        model.add(top >= sum(price * each for price, each in zip(case.prices, row, strict=True)))
    return model, top, cost


def bound_on_loads(case):
    """A sum that is no one-hot set must not pass for a maximum."""
    model, x = case.one_hot()
    top = model.new_int_var(-999, 999, "top")
    for b, price in enumerate(case.prices):
        model.add(top >= price * case.load(x, b))
    return model, top, lambda _, loads: max(map(int.__mul__, case.prices, loads)) if case.sign > 0 else -999


def optimum(model):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return round(solver.objective_value, 6) if solver.solve(model) == cp_model.OPTIMAL else None


GAINING = [used_flags, used_in_capacity, used_exactly, priced_loads, fractional_prices, sum_of_indices, highest_index]
GAINING += [bound_on_indices, bound_by_condition, bound_by_rows]


@pytest.mark.parametrize("is_in_bulk", [False, True], ids=["terms", "bulk"])
@pytest.mark.parametrize("spelling", [*GAINING, highest_of_some, bound_on_loads], ids=lambda each: each.__name__)
def test_the_optimum_stays(spelling, is_in_bulk, monkeypatch):
    if is_in_bulk:
        monkeypatch.setattr(_translation, "BULK_VARIABLES", 0)
    gains = 0
    for seed in range(12 * is_in_bulk, 12 * is_in_bulk + 14):
        case = Packing(seed)
        model, objective, cost = spelling(case)
        model.minimize(objective) if case.sign > 0 else model.maximize(objective)
        costs = [each for each in itertools.starmap(cost, case.solutions()) if each is not None]
        posted = break_symmetry(model, keep="answer")
        assert optimum(model) == (case.sign * min(costs) if costs else None), seed
        gains += "keep the optimum" in str(posted)
    assert gains >= (spelling in GAINING)


def colouring(count=12):
    rng = random.Random(1)
    return [pair for pair in itertools.combinations(range(count), 2) if rng.random() < 0.5]


def highest_colour():
    model = cp_model.CpModel()
    colours = [model.new_int_var(0, 7, f"colour[{v}]") for v in range(12)]
    for a, b in colouring():
        model.add(colours[a] != colours[b])
    model.add_max_equality(top := model.new_int_var(0, 7, "top"), colours)
    model.minimize(top)
    return model, colours, top


def test_the_default_keeps_every_class_and_so_leaves_the_colours_alone():
    assert break_symmetry(highest_colour()[0]).constraint_count == 0
    posted = break_symmetry(highest_colour()[0], keep="answer")
    assert posted.constraint_count == 7 and not posted.complete


def test_a_pinned_variable_keeps_its_values():
    model, colours, _ = highest_colour()
    break_symmetry(model, keep="answer", pin=[colours[0]])
    model.add(colours[0] == 7)
    assert optimum(model) == 7


def test_a_budget_counts_cuts_too():
    case = Packing(0)
    case.prices = [1, 2, 3, 4]
    model, objective, _ = priced_loads(case)
    model.minimize(objective)
    posted = break_symmetry(model, keep="answer", budget=2)
    assert posted.constraint_count == len(posted.constraints) == 2
    assert " + " in posted.constraints[0]


@pytest.mark.parametrize("spelling", [used_exactly, priced_loads], ids=lambda each: each.__name__)
def test_a_hint_is_moved_to_a_solution_that_costs_no_more(spelling):
    case = Packing(1)
    case.prices = [1, 2, 3, 4]
    model, objective, _ = spelling(case)
    model.maximize(objective)
    solver = cp_model.CpSolver()
    solver.solve(model)
    worst = solver.objective_value
    for index, value in enumerate(solver.response_proto.solution):
        model.add_hint(model.get_int_var_from_proto_index(index), value)
    model.minimize(objective)
    assert "keep the optimum" in str(break_symmetry(model, keep="answer"))
    solver.parameters.fix_variables_to_their_hinted_value = True
    assert solver.solve(model) == cp_model.OPTIMAL and solver.objective_value <= worst


@pytest.mark.parametrize(
    "objective",
    [cpmpy.max, cpmpy.sum, lambda x: cpmpy.sum((c + 1) * cpmpy.any(x == c) for c in range(6))],
    ids=["highest", "sum", "used"],
)
@pytest.mark.parametrize("is_negated", [False, True])
def test_cpmpy(objective, is_negated):
    def build():
        x = cpmpy.intvar(0, 5, shape=9, name="x")
        model = cpmpy.Model([x[a] != x[b] for a, b in colouring(9)])
        model.maximize(-objective(x)) if is_negated else model.minimize(objective(x))
        return model

    plain, broken = build(), build()
    assert "keep the optimum" in str(break_symmetry(broken, keep="answer"))
    assert plain.solve("ortools", num_workers=1) and broken.solve("ortools", num_workers=1)
    assert plain.objective_value() == broken.objective_value()


@pytest.mark.skipif(shutil.which("minizinc") is None, reason="needs MiniZinc")
@pytest.mark.parametrize("goal", ["minimize max(x)", "minimize sum(x)", "maximize sum(x)"])
def test_minizinc(goal, tmp_path):
    source, broken = tmp_path / "colours.mzn", tmp_path / "broken.fzn"
    edges = "".join(f"constraint x[{a + 1}] != x[{b + 1}];\n" for a, b in colouring(9))
    source.write_text(f"array[1..9] of var 1..6: x;\n{edges}solve {goal};\n")
    assert "keep the optimum" in str(break_symmetry(source, output=broken, keep="answer"))
    values = []
    for path in (source, broken):
        printed = subprocess.run(["minizinc", "--solver", "gecode", path], capture_output=True, text=True).stdout
        values.append((max if "max(" in goal else sum)(map(int, printed.split("[")[-1].split("]")[0].split(","))))
    assert values[0] == values[1]


@pytest.mark.parametrize(("options", "cause"), [({"keep": "all"}, "keep must be"), ({"complete": True}, "each class")])
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        break_symmetry(highest_colour()[0], **{"keep": "answer", **options})

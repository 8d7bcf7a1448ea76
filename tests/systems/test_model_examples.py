"""find_symmetry, break_symmetry and classes on CP-SAT and CPMpy models as people write them."""

import itertools
import math

import pytest
from random_models import cp_model, cpsat_solutions

from symreduce import InputError, break_symmetry, check_symmetry, classes, find_symmetry, load
from symreduce._core import Deadline
from symreduce.api._driver import Request
from symreduce.detection._detect import detect
from symreduce.model.terms._graph import TermGraph


def integers(model, count, low, high, name="x"):
    return [model.new_int_var(low, high, f"{name}[{i}]") for i in range(count)]


def is_value(model, variable, value):
    flag = model.new_bool_var("")
    model.add(variable == value).only_enforce_if(flag)
    model.add(variable != value).only_enforce_if(~flag)
    return flag


def cycle_colouring(size=5, colours=3):
    model = cp_model.CpModel()
    x = integers(model, size, 1, colours)
    for i in range(size):
        model.add(x[i] != x[i - 1])
    return model, x


def packing(weights=(5, 4, 3, 2), bins=3):
    model = cp_model.CpModel()
    x, loads = integers(model, len(weights), 0, bins - 1), integers(model, bins, 0, 9, "load")
    for place, load_ in enumerate(loads):
        model.add(load_ == sum(weight * is_value(model, item, place) for weight, item in zip(weights, x, strict=True)))
    model.add_max_equality(top := model.new_int_var(0, 9, "top"), loads)
    model.minimize(top)
    return model, x


def solved(model, **parameters):
    solver = cp_model.CpSolver()
    for name, value in {"num_workers": 1, **parameters}.items():
        setattr(solver.parameters, name, value)
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver


def hints(model):
    return dict(zip(model.proto.solution_hint.vars, model.proto.solution_hint.values, strict=True))


def test_values_and_variables_form_one_group():
    model, x = cycle_colouring()
    group = find_symmetry(model)
    assert (group.order, group.variables[0]) == (10 * 6, "x[0]")
    assert check_symmetry(model, x, group)
    assert len(list(classes(model, x))) == 1


def test_the_colourings_of_a_cycle_match_burnside():
    model = cp_model.CpModel()
    x = integers(model, 6, 0, 2)
    group = load("dihedral:6", interchangeable=3)
    assert len(set(classes(model, x, group))) == group.count_classes(3)
    assert len(set(classes(model, x, "cyclic:6"))) == 130


def test_queens_have_their_turns_and_mirrors():
    model = cp_model.CpModel()
    x = integers(model, 8, 0, 7)
    for slope in (0, 1, -1):
        model.add_all_different([queen + slope * row for row, queen in enumerate(x)])
    assert find_symmetry(model).order == 8
    assert break_symmetry(model, complete=True).complete
    assert len(cpsat_solutions(model, x)) == 12


def test_latin_squares_are_listed_up_to_isotopy_and_conjugation():
    cp = pytest.importorskip("cpmpy")
    x = cp.intvar(1, 5, shape=(5, 5), name="x")
    model = cp.Model([cp.AllDifferent(line) for line in (*x, *x.T)])
    assert find_symmetry(model).order == 6 * math.factorial(5) ** 3
    assert len(list(classes(model, x))) == 2
    assert break_symmetry(model, complete=True).complete
    assert model.solveAll() == 2


def test_a_symmetric_tour_can_be_turned_and_reversed():
    model = cp_model.CpModel()
    arcs = [(i, j, model.new_bool_var(f"arc[{i},{j}]")) for i, j in itertools.permutations(range(5), 2)]
    model.add_circuit(arcs)
    assert find_symmetry(model).order == 2 * 120
    model.minimize(sum(min((i - j) % 5, (j - i) % 5) * arc for i, j, arc in arcs))
    assert find_symmetry(model).order == 2 * 10


def test_partial_sums_are_looked_through():
    model = cp_model.CpModel()
    x, total = integers(model, 6, 0, 3), 0
    for item, partial in zip(x, integers(model, 6, 0, 100, "sum"), strict=True):
        model.add(partial == total + item)
        total = partial
    model.add(total == 7)
    group = find_symmetry(model)
    assert (group.order, group.degree) == (720, 6)
    break_symmetry(model)
    assert len(cpsat_solutions(model, x)) == sum(
        sum(x) == 7 for x in itertools.combinations_with_replacement(range(4), 6)
    )


def test_excluded_values_are_no_symmetry():
    model, x = cycle_colouring(4, 6)
    for variable in x:
        model.add(variable <= 3)
    assert find_symmetry(model).order == 8 * 6
    fixed = cp_model.CpModel()
    for variable in integers(fixed, 2, 0, 5):
        fixed.add(variable == 3)
    assert not break_symmetry(fixed).structure


def test_a_swap_within_a_long_sum_must_keep_the_coefficients():
    model = cp_model.CpModel()
    x = integers(model, 80, 0, 1)
    model.add(sum(x[:40]) + 2 * sum(x[40:]) <= 7)
    assert find_symmetry(model).order == math.factorial(40) ** 2
    assert check_symmetry(model, x, load("(1,40)", degree=80))
    assert check_symmetry(model, x, load("(1,41)", degree=80), time_limit=300).verdict == "refuted"


def test_wide_domains_cost_nothing():
    model = cp_model.CpModel()
    x = integers(model, 4, 0, 10**12)
    model.add_all_different(x)
    model.minimize(sum(x))
    assert len(TermGraph(Request(model, Deadline()).neutral(Deadline()), Deadline()).graph.colours) < 50
    assert find_symmetry(model).order == 24
    assert break_symmetry(model).constraints == ("x[0] <= x[1]", "x[1] <= x[2]", "x[2] <= x[3]")
    assert solved(model).objective_value == 6


@pytest.mark.parametrize("change", ["weight", "bound", "objective", "float objective", "assumption"])
def test_one_differing_number_hides_the_swap(change):
    def order(is_changed):
        model, step = cp_model.CpModel(), {change: int(is_changed)}
        x = [model.new_int_var(0, 300 + step.get("bound", 0), "a"), model.new_int_var(0, 300, "b")]
        flags = [model.new_bool_var("p"), model.new_bool_var("q")]
        model.add((2 + step.get("weight", 0)) * x[0] + 2 * x[1] <= 100)
        for variable, flag in zip(x, flags, strict=True):
            model.add(variable >= 40).only_enforce_if(flag)
        model.add_assumptions(flags * step.get("assumption", 0))
        if change == "float objective":
            model.maximize((0.1 + 1e-9 * is_changed) * x[0] + 0.1 * x[1])
        else:
            model.maximize((1 + step.get("objective", 0)) * x[0] + x[1])
        return find_symmetry(model).order

    assert (order(False), order(True)) == (2, 1)


def test_an_unknown_field_pins_its_variables_and_is_named():
    model = cp_model.CpModel()
    arcs = [(i, j, model.new_bool_var("")) for i, j in itertools.permutations(range(3), 2)]
    model.add_multiple_circuit(arcs)
    assert find_symmetry(model).order == 4
    model.proto.constraints[0].routes.capacity = 1000
    with pytest.warns(UserWarning, match=r"routes\.capacity"):
        assert find_symmetry(model).order == 1
    assert "routes.capacity" in str(break_symmetry(model))


def test_an_unknown_constraint_leaves_the_rest():
    cp = pytest.importorskip("cpmpy")
    x = cp.intvar(0, 9, shape=5, name="x")
    model = cp.Model(cp.sum(x) == 7, cp.DirectConstraint("AddAllowedAssignments", (x[:2], [(1, 2)]), novar=[1]))
    result = break_symmetry(model)
    assert (result.group.order, result.constraints) == (6, ("x[2] <= x[3]", "x[3] <= x[4]"))
    assert "DirectConstraint" in result.notes[0]


@pytest.mark.parametrize("hinted", ["all", "decisions", "one"])
def test_hints_stay_valid(hinted):
    model, x = packing()
    fixed = model.clone()
    for item, place in zip(x, (2, 1, 0, 1), strict=True):
        fixed.add(item == place)
    solver = solved(fixed)
    values = list(solver.response_proto.solution)
    for index in {"all": range(len(values)), "decisions": range(4), "one": [0]}[hinted]:
        model.add_hint(model.get_int_var_from_proto_index(index), values[index])
    count = len(hints(model))
    assert "hints were moved" in str(break_symmetry(model))
    assert len(hints(model)) == (len(model.proto.variables) if hinted == "all" else count)
    best = solved(model, fix_variables_to_their_hinted_value=True).objective_value
    assert best == (5 if hinted == "one" else 6)


def test_a_partial_hint_with_no_solution_stays():
    model, x = cycle_colouring()
    model.add_hint(x[0], 3)
    model.add_hint(x[1], 3)
    break_symmetry(model)
    assert hints(model) == {0: 3, 1: 3}


@pytest.mark.parametrize("high_first", [False, True])
def test_the_first_solution_of_a_strategy_survives(high_first):
    def first(model):
        solver = solved(model, search_branching=cp_model.FIXED_SEARCH, cp_model_presolve=False, symmetry_level=0)
        return [solver.value(each) for each in x]

    model, x = cycle_colouring(7, 4)
    order = [x[i] for i in (3, 6, 0, 2, 5, 1, 4)]
    model.add_decision_strategy(
        order, cp_model.CHOOSE_FIRST, (cp_model.SELECT_MIN_VALUE, cp_model.SELECT_MAX_VALUE)[high_first]
    )
    best = (min, max)[high_first](cpsat_solutions(model, order))
    assert break_symmetry(model).constraint_count
    assert best in cpsat_solutions(model, order)
    assert [first(model)[i] for i in (3, 6, 0, 2, 5, 1, 4)] == list(best)


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_a_failure_while_posting_leaves_the_model_unchanged(monkeypatch, error):
    model, x = cycle_colouring()
    for variable, value in zip(x, (3, 2, 3, 2, 1), strict=True):
        model.add_hint(variable, value)
    before = str(model.proto)

    def fail(*_):
        raise error

    monkeypatch.setattr("symreduce.systems.cpsat._posting.merge_text", fail)
    with pytest.raises(error):
        break_symmetry(model)
    assert str(model.proto) == before
    assert len(cpsat_solutions(model, x)) == 30


def test_the_result_is_in_the_users_names_and_stays_text():
    model = cp_model.CpModel()
    x = integers(model, 3, 0, 2, "<b>")
    model.add(x[0] != x[1])
    model.add(is_value(model, x[1], 0) + is_value(model, x[2], 0) <= 1)
    model.add(x[2] != x[0] + 1)
    x = integers(model, 2, 0, 2, "<i>")
    model.add(x[0] != x[1])
    result = break_symmetry(model)
    assert "3 interchangeable values" in result.structure[0]
    assert "0 comes before 1 in [<i>[0], <i>[1]]" in result.constraints
    assert "<i>" not in result._repr_html_()
    assert "&lt;i&gt;[0]" in result._repr_html_()


def test_a_budget_is_kept_and_the_optimum_too():
    model, _ = packing((3, 3, 3, 2, 2, 2), 4)
    assert break_symmetry(model, budget=3).constraint_count == 3
    assert solved(model).objective_value == 5
    with pytest.raises(InputError, match="budget"):
        break_symmetry(model, budget=3, complete=True)


def test_classes_take_negations_constants_and_expressions():
    cp = pytest.importorskip("cpmpy")
    b, x = cp.boolvar(shape=2, name="b"), cp.intvar(0, 2, shape=2, name="x")
    model = cp.Model(b[0] | b[1], x[0] < x[1], x[0] + b[0] + b[1] < 9)
    assert sorted(map(sorted, classes(model, [~b[0], ~b[1], 7]))) == [[0, 0, 7], [0, 1, 7]]
    model += x[0] == 0
    assert sorted(classes(model, [x[0] + x[1] * 3], pin=[x[1]])) == [(3,), (6,)]


def test_no_placement_of_optional_boxes_is_missed():
    model = cp_model.CpModel()
    x, present = integers(model, 4, 0, 2), [model.new_bool_var("") for _ in range(4)]
    sides = [model.new_optional_fixed_size_interval_var(x[i], 1 + i // 3, present[i], "") for i in range(4)]
    pairs = [((0, 2), (1, 3)), ((1, 3), (2, 0)), ((2, 0), (3, 1)), ((3, 2), (0, 1))]
    for boxes in pairs:
        model.add_no_overlap_2d(*([sides[box[axis]] for box in boxes] for axis in (0, 1)))

    def overlap(values, boxes):
        meet = (
            values[a] < values[b] + 1 + b // 3 and values[b] < values[a] + 1 + a // 3
            for a, b in zip(*boxes, strict=True)
        )
        return all(values[4:]) and all(meet)

    everything = itertools.product(*[range(3)] * 4, *[range(2)] * 4)
    expected = {values for values in everything if not any(overlap(values, boxes) for boxes in pairs)}
    assert set(classes(model, x + present, load("()", degree=8))) == expected


def test_classes_are_yielded_before_all_are_known():
    model = cp_model.CpModel()
    x = integers(model, 30, 0, 1000)
    model.add(sum(x) <= 20_000)
    assert len({tuple(sorted(each)) for each in itertools.islice(classes(model, x), 100)}) == 100


def test_time_running_out_posts_what_is_known():
    model, x = cycle_colouring()
    assert break_symmetry(model, time_limit=1e-9).shortfall
    assert len(cpsat_solutions(model, x)) == 30
    assert detect(Request(model, Deadline()).neutral(Deadline()), Deadline(1e-9)).order == 1


def test_models_that_cannot_be_read_are_refused():
    cp = pytest.importorskip("cpmpy")
    with pytest.raises(InputError, match="give a Model"):
        break_symmetry(cp.SolverLookup.get("ortools", cp.Model(cp.boolvar())))
    model = cp_model.CpModel()
    model.new_int_var(3, 2, "empty")
    with pytest.raises(InputError, match="CP-SAT rejects"):
        break_symmetry(model)

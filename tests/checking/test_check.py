"""check_symmetry against brute force."""

import copy
import itertools
import random

import pytest
from pysat.card import CardEnc, EncType
from pysat.formula import CNF, WCNF, CNFPlus, IDPool
from pysat.solvers import Solver
from random_models import cp_model, cpmpy_case, cpmpy_solutions, cpsat_case, cpsat_solutions

from symreduce import Group, InputError, check_symmetry, leaders, load
from symreduce._core import Deadline
from symreduce.api.losses._search import quick_solutions


def image_of(values, symmetry, sizes, lowest=None):
    lowest = lowest or [0] * len(values)
    return tuple(
        lowest[i] + next(v for v in range(size) if (j := symmetry(i, v))[1] == values[j[0]] - lowest[j[0]])
        for i, size in enumerate(sizes)
    )


def assert_agrees(check, solutions, images):
    """`solutions` gives each one's objective, and `images` lists a solution's images under the generators."""
    is_symmetry = all(solutions.get(image) == cost for each, cost in solutions.items() for image in images(each))
    assert check.verdict == ("proved" if is_symmetry else "refuted")
    if not is_symmetry:
        assert check.image in images(check.solution)
        assert solutions[check.solution] != solutions.get(check.image)
        assert (check.objectives is None) == (check.image not in solutions)


def random_formula(rng):
    """Clauses on 4 given and 3 hidden variables, often closed under the symmetry or implied by ones that are."""
    order = rng.sample(range(1, 5), 4)
    images = {v: order[v - 1] * rng.choice([1, 1, 1, -1]) for v in range(1, 5)}
    hidden = dict(zip((5, 6, 7), rng.choice([(5, 6, 7), (6, 5, 7), (6, -7, 5)]), strict=True))
    both = {s * v: s * image for v, image in (images | hidden).items() for s in (1, -1)}

    def orbit():
        clause = [v * rng.choice([1, -1]) for v in rng.sample(range(1, rng.choice([5, 8])), rng.randint(2, 4))]
        found = [clause]
        while set(clause := [both[x] for x in clause]) != set(found[0]):
            found.append(clause)
        return found[: rng.choice([1, 99, 99, 99])]

    hard = orbit() + orbit()
    hard += [[*hard[0], rng.choice([1, -2, 5])]] * rng.randrange(2)
    soft = [(clause, 2 + (rng.random() < 0.1)) for clause in orbit()] if rng.random() < 0.3 else []
    group = Group(4, [lambda i, v: (abs(images[i + 1]) - 1, v ^ (images[i + 1] < 0))], domain=2)
    return hard, soft, group


@pytest.mark.parametrize("seed", range(2))
def test_random_formulas(seed):
    rng = random.Random(seed)
    for _ in range(40):
        hard, soft, group = random_formula(rng)
        items = [1, 2, 3, 4]
        if rng.random() < 0.3:
            items[rng.randrange(4)] = rng.choice([True, False, -1, 2, -3, 9])
        solutions = {}
        for bits in itertools.product((0, 1), repeat=8):
            true = {v if bit else -v for v, bit in zip((1, 2, 3, 4, 5, 6, 7, 9), bits, strict=True)}
            if not any(map(true.isdisjoint, hard)):
                values = tuple(int(item if isinstance(item, bool) else item in true) for item in items)
                cost = sum(weight for clause, weight in soft if true.isdisjoint(clause))
                solutions[values] = min(cost, solutions.get(values, cost))
        model = WCNF() if soft else CNF()
        model.extend(hard)
        for clause, weight in soft:
            model.append(clause, weight=weight)
        check = check_symmetry(model, items, group, time_limit=300)
        assert_agrees(check, solutions, lambda each: [image_of(each, g, [2] * 4) for g in group.symmetries])  # noqa: B023


def systems(count):
    pairs = [(cpsat_case, cpsat_solutions), (cpmpy_case, cpmpy_solutions)]
    return [pytest.param(*pair, seed, id=f"{pair[0].__name__}-{seed}") for pair in pairs for seed in range(count)]


@pytest.mark.parametrize(("make", "solve", "seed"), systems(44)[::3])
def test_random_constraint_models(make, solve, seed):
    case = make(seed + 1000)
    solutions, before = solve(case.model, case.variables), str(getattr(case.model, "proto", case.model))
    check = check_symmetry(case.model, case.variables, Group(8, [case.planted]), time_limit=300)
    assert_agrees(check, solutions, lambda each: [tuple(each[source] for source in case.planted)])
    assert case.is_near_miss or "maps the constraints" in check.reason
    assert str(getattr(case.model, "proto", case.model)) == before


def block_design(points, blocks, per_point, per_block, per_pair, encoding):
    pool, clauses = IDPool(), []
    cells = [[pool.id((i, j)) for j in range(blocks)] for i in range(points)]
    lines = [(row, per_point) for row in cells] + [(list(column), per_block) for column in zip(*cells, strict=True)]
    for one, other in itertools.combinations(cells, 2):
        lines.append(([pool.id(pair) for pair in zip(one, other, strict=True)], per_pair))
        for both, a, b in zip(lines[-1][0], one, other, strict=True):
            clauses += [[-both, a], [-both, b], [both, -a, -b]]
    for literals, total in lines:
        clauses += CardEnc.equals(literals, total, vpool=pool, encoding=encoding).clauses
    return clauses, cells


@pytest.mark.parametrize("encoding", [EncType.totalizer, EncType.cardnetwrk])
def test_a_design_with_counters_is_proved(encoding):
    clauses, cells = block_design(7, 7, 3, 3, 1, encoding)
    assert check_symmetry(clauses, cells, "matrix:7x7", time_limit=300).verdict == "proved"


def test_a_rare_witness_behind_counters_is_found():
    clauses = [*CardEnc.atmost(list(range(1, 41)), 20, encoding=EncType.seqcounter).clauses, list(range(-20, 0))]
    check = check_symmetry(clauses, range(1, 41), "cyclic:40")
    assert (check.verdict, check.image) == ("refuted", (1,) * 20 + (0,) * 20)


def test_a_large_design_is_proved_by_its_few_kinds_of_counter():
    clauses, cells = block_design(9, 18, 8, 4, 3, EncType.seqcounter)
    assert "say the same" in check_symmetry(clauses, cells, "matrix:9x18", time_limit=300).reason


def test_a_solver_settles_what_is_too_large_to_list():
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 1000, f"x{i}") for i in range(6)]
    model.add(sum(x) <= 4000)
    model.add(x[0] + x[1] - x[2] + x[3] + x[4] + x[5] <= 4000)
    assert "a solver showed" in check_symmetry(model, x, "symmetric:6").reason
    model.add(x[0] + 1001 * x[1] != 321 + 1001 * 123)
    assert check_symmetry(model, x, "symmetric:6").image[:2] == (321, 123)


def test_other_variables_may_move_along():
    pigeons = [[5 * pigeon + hole for hole in range(1, 6)] for pigeon in range(5)]
    clauses = pigeons + [[-a, -b] for hole in zip(*pigeons, strict=True) for a, b in itertools.combinations(hole, 2)]
    assert "maps the constraints" in check_symmetry(clauses, pigeons[0], "symmetric:5").reason


def test_one_hot_variables_and_interchangeable_values():
    colours = [{value: 3 * vertex + value for value in (1, 2, 3)} for vertex in range(3)]
    clauses = [list(each.values()) for each in colours] + [[-colours[0][v], -colours[1][v]] for v in (1, 2, 3)]
    group = load("(1,2)", degree=3, interchangeable=3)
    assert check_symmetry(clauses, colours, group)
    check = check_symmetry([*clauses, [-colours[2][3]]], colours, group)
    assert (check.verdict, check.image[2]) == ("refuted", 3)


def test_values_are_matched_by_rank():
    model = cp_model.CpModel()
    x = [model.new_int_var(5, 7, f"x{i}") for i in range(3)]
    model.add_all_different(x)
    assert "maps the constraints" in check_symmetry(model, x, load("cyclic:3", interchangeable=3)).reason
    model.add(sum(x) != 17)
    assert check_symmetry(model, x, load("cyclic:3", interchangeable=3))
    model.add(x[0] + x[1] != 11)
    assert check_symmetry(model, x, load("(1,2)", degree=3, interchangeable=3)).verdict == "refuted"


def test_unequal_domains_are_refuted():
    model = cp_model.CpModel()
    check = check_symmetry(model, [model.new_int_var(2, 3, "a"), model.new_int_var(0, 1, "b")], "symmetric:2")
    assert check.verdict == "refuted"
    assert check.image == check.solution[::-1]


def test_an_objective_on_other_variables_counts_at_its_best():
    model = cp_model.CpModel()
    x, span = [model.new_int_var(0, 2, f"x{i}") for i in range(2)], model.new_int_var(0, 9, "span")
    model.add(span >= x[0])
    model.add(span >= x[1])
    model.add(span + 1 >= x[1])
    model.minimize(span)
    assert check_symmetry(model, x, "symmetric:2")
    model.add(span >= x[1] + 1)
    check = check_symmetry(model, x, "symmetric:2")
    assert check.objectives == tuple(max(a, b + 1) for a, b in (check.solution, check.image))


def test_native_cardinality_constraints_count():
    formula = CNFPlus()
    formula.append([[1, 2, 3], 1], is_atmost=True)
    assert check_symmetry(formula, [1, 2, 3], "symmetric:3")
    assert check_symmetry(formula, [1, 2, 3, 4], "symmetric:4").verdict == "refuted"
    assert len(formula.atmosts) == 1


def test_a_live_solver_gains_no_clause():
    with Solver(name="glucose4", bootstrap_with=[[1, 2], [2, 3], [1, 3], [-4, 1]]) as solver:
        assert solver.solve([4])
        last = solver.get_model()
        assert quick_solutions(solver, [1, 4], Deadline()) is None
        assert solver.get_model() == last
        assert check_symmetry(solver, [1, 2, 3], "symmetric:3")
        assert check_symmetry(solver, [1, 4], "symmetric:2").image == (0, 1)
        assert sum(1 for _ in solver.enum_models()) == 7


def test_only_a_small_model_is_copied_unasked():
    clauses = [[1], [-2], *([n, n + 1, -n - 2] for n in range(3, 100_000))]
    assert quick_solutions(clauses, [1, 2], Deadline()) is None
    small = clauses[:100]
    before, solutions = copy.deepcopy(small), quick_solutions(small, [1, 2], Deadline())
    assert (solutions.another(), solutions.another(), solutions.objective((0, 1))) == ((1, 0), None, None)
    assert small == before


def test_the_time_limit_gives_unknown():
    holes = [[12 * pigeon + hole for hole in range(1, 13)] for pigeon in range(13)]
    clauses = holes + [[-a, -b] for hole in zip(*holes, strict=True) for a, b in itertools.combinations(hole, 2)]
    check = check_symmetry([*clauses, [200], [-201]], [200, 201], "symmetric:2", time_limit=0.3)
    assert (check.verdict, bool(check)) == ("unknown", False)


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="group"):
        check_symmetry([[1, 2]], [1, 2], leaders("symmetric:2"))
    with pytest.raises(InputError, match="3 were given"):
        check_symmetry([[1, 2]], [1, 2, 3], "symmetric:2")

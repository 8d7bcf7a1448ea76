"""Seeded random models with planted symmetry, over every kind of constraint, and their solutions by brute force.

A random constraint is posted together with its images under a random permutation of the variables. In a near miss,
one image gets a constant that differs by one.
"""

import itertools
import random
from dataclasses import dataclass

import pytest

from symreduce._core._deadline import Deadline
from symreduce.systems._registry import open_model

cp_model = pytest.importorskip("ortools.sat.python.cp_model")
SIZE = 4


def cpsat_constraints(m, x, b, k):
    """For each kind, a function that posts it on four integers and four Booleans, with a constant k from 0 to 3."""

    def helper(low, high):
        return m.new_int_var(low, high, "")

    def reified(holds, fails):
        flag = m.new_bool_var("")
        m.add(holds).only_enforce_if(flag)
        m.add(fails).only_enforce_if(~flag)
        return flag

    def task(i, size):
        return m.new_optional_fixed_size_interval_var(x[i], size, b[i], "")

    def side(i, size):
        return m.new_fixed_size_interval_var(x[i], size, "")

    def result(add, *arguments, low=-9, high=9):
        add(target := helper(low, high), *arguments)
        return target

    def circuit(add):
        arcs = [(0, 1, b[0]), (1, 2, b[1]), (2, 0, b[2]), (1, 0, b[3]), (2, 2, ~b[k]), (0, 2, b[k]), (2, 1, True)]
        add(arcs)

    def chain():
        first, second = helper(0, 9), helper(0, 4 + k)
        m.add(first == x[0] + x[1])
        m.add(second == first + x[2])
        m.add(second != 3)

    def gate():
        both = m.new_bool_var("")
        m.add_bool_and([b[0], ~b[1]]).only_enforce_if(both)
        m.add_bool_or([~b[0], b[1], both])
        m.add(both + x[0] != k)

    def report():
        flag = m.new_bool_var("")
        m.add_bool_or([~b[0], ~b[1], flag])
        m.add(flag + x[0] <= k + 1)

    def loads():
        m.add_multiple_circuit([(0, 1, b[0]), (1, 0, b[1]), (0, 2, b[2]), (2, 0, True), (1, 2, ~b[1])])
        m.proto.constraints[len(m.proto.constraints) - 1].routes.capacity = 9

    def tour():
        arcs = [(i, j, m.new_bool_var("")) for i, j in itertools.permutations(range(3), 2)]
        m.add_circuit(arcs)
        m.add(arcs[k][2] == b[0])

    return {
        "or": lambda: m.add_bool_or([b[0], ~b[1], b[k]]),
        "and": lambda: m.add_bool_and([b[0], ~b[k]]).only_enforce_if([b[1], b[2]]),
        "at most one": lambda: m.add_at_most_one([b[0], b[1], ~b[k]]),
        "exactly one": lambda: m.add_exactly_one([b[0], ~b[1], b[k]]),
        "xor": lambda: m.add_bool_xor([b[0], b[1], b[k]]),
        "at most": lambda: m.add(x[0] + (k + 1) * x[1] - b[0] <= 4),
        "equation": lambda: m.add(x[0] + x[1] - x[2] == k).only_enforce_if(~b[0]),
        "range": lambda: m.add_linear_constraint(x[0] - x[1], -1, k),
        "holes": lambda: m.add_linear_expression_in_domain(x[0] + x[1], cp_model.Domain.from_values([0, k, 4, 5])),
        "differ": lambda: m.add(x[0] != x[1] + k // 3),
        "same": lambda: m.add(x[0] == x[1]).only_enforce_if(b[k]),
        "alias": lambda: m.add(x[0] == x[1] + k // 3),
        "value": lambda: m.add(x[0] != k).only_enforce_if(b[0]),
        "reified value": lambda: m.add(sum(reified(x[i] == k, x[i] != k) for i in range(3)) <= 1),
        "reified equality": lambda: m.add(sum(reified(x[0] == x[i], x[0] != x[i]) for i in (1, 2)) != k),
        "reified order": lambda: m.add_bool_or([reified(x[0] + k <= x[1] + 1, x[0] + k > x[1] + 1), b[0]]),
        "all different": lambda: m.add_all_different([x[0], x[1], x[2] if k else 1]),
        "diagonal": lambda: m.add_all_different([x[0], x[1] + 1, x[2] + k]),
        "max": lambda: m.add(result(m.add_max_equality, [x[0], x[1], 2 * b[0]]) != k),
        "min": lambda: result(m.add_min_equality, [x[0], x[1] + 1], high=k),
        "abs": lambda: m.add(result(m.add_abs_equality, x[0] - x[1]) != k),
        "product": lambda: m.add(result(m.add_multiplication_equality, [x[0], x[1] - 1]) != k),
        "square": lambda: m.add(result(m.add_multiplication_equality, [x[0] - 1, x[0] - 1]) + x[1] != k),
        "conjunction": lambda: m.add(result(m.add_multiplication_equality, [b[0], b[1]], low=0, high=1) + b[2] != k),
        "division": lambda: m.add(result(m.add_division_equality, x[0] + 1, x[1] + 1) != k),
        "modulo": lambda: m.add(result(m.add_modulo_equality, x[0] + k, x[1] + 1, low=0) != 1),
        "element": lambda: m.add_element(x[0], [x[1], x[2], x[k]], x[3]),
        "lookup": lambda: m.add(result(lambda y: m.add_element(x[0], [1, k, 1, 2], y)) != x[1]),
        "table": lambda: m.add_allowed_assignments(x[:2], [(0, 1), (1, 0), (2, k), (2, 2), (1, 1), (3, 3)]),
        "forbidden": lambda: m.add_forbidden_assignments([x[0], x[1], b[0]], [(1, 1, 0), (2, k, 1), (k, 2, 1)]),
        "automaton": lambda: m.add_automaton(x[:3], 0, [0, k], [(s, v, (s + v) % 2) for s in (0, 1) for v in range(4)]),
        "inverse": lambda: m.add_inverse([x[0], x[1], helper(0, 2)], [helper(0, 2), helper(k % 2, 2), helper(0, 2)]),
        "circuit": lambda: circuit(m.add_circuit),
        "routes": lambda: circuit(m.add_multiple_circuit),
        "tour": tour,
        "no overlap": lambda: m.add_no_overlap([task(0, 1), task(1, 1), task(2, k)]),
        "boxes": lambda: m.add_no_overlap_2d([side(0, 1), side(1, 1)], [side(2, 1), side(3, k + 1)]),
        "cumulative": lambda: m.add_cumulative([task(0, 2), task(1, 2), task(2, 1)], [1, 1, k], 2),
        "reservoir": lambda: m.add_reservoir_constraint_with_active(x[:3], [1, 1, -k], b[:3], 0, 1),
        "chain": chain,
        "gate": gate,
        "assumption": lambda: m.add_assumption(b[k]),
        "not understood": loads,
        "report": report,
    }


CPSAT_KINDS = list(cpsat_constraints(None, [], [], 0))


def own_constraint(cp, *arguments):
    class AllDifferent(cp.expressions.globalconstraints.GlobalConstraint):
        """A user's own constraint, which only has the name of one that is known."""

        def decompose(self):
            return [self.args[0] < self.args[1]], []

        def value(self):
            return self.args[0].value() < self.args[1].value()

    return AllDifferent("ascending", arguments)


# Each gives a constraint from the module, the integers, the Booleans and a constant from 0 to 3.
CPMPY_KINDS = {
    "or": lambda cp, x, b, k: b[0] | ~b[1] | (x[0] == k),
    "implies": lambda cp, x, b, k: (b[0] & (x[0] > k)).implies(x[1] != x[2]),
    "iff": lambda cp, x, b, k: b[0] == (x[0] + k >= x[1] + 2),
    "xor": lambda cp, x, b, k: cp.Xor([b[0], b[1], x[0] == k]),
    "ite": lambda cp, x, b, k: cp.IfThenElse(b[0], x[0] < k, x[1] == x[0]),
    "sum": lambda cp, x, b, k: x[0] + (k + 1) * x[1] - x[2] <= 3,
    "equation": lambda cp, x, b, k: x[0] == b[0] + b[1] + k // 2,
    "differ": lambda cp, x, b, k: x[0] != x[1] + k // 3,
    "product": lambda cp, x, b, k: x[0] * x[1] != k,
    "power": lambda cp, x, b, k: (x[0] - x[1]) ** 2 != k,
    "division": lambda cp, x, b, k: ~(x[0] // x[1] == k),
    "modulo": lambda cp, x, b, k: b[0] | (x[0] % x[1] == k % 2),
    "abs": lambda cp, x, b, k: abs(x[0] - x[1]) != k,
    "max": lambda cp, x, b, k: cp.max(x[:2]) != k,
    "min": lambda cp, x, b, k: cp.min(x[:2]) + k // 3 == x[2],
    "element": lambda cp, x, b, k: cp.Element([x[1], x[2], x[k]], x[0]) != x[3],
    "two elements": lambda cp, x, b, k: cp.Element(x[:3], x[3]) == cp.Element(x[:3], x[k]),
    "lookup": lambda cp, x, b, k: cp.cpm_array([[1, 0, k], [0, 1, 2], [2, 2, 1]])[x[0], x[1]] != 1,
    "count": lambda cp, x, b, k: cp.Count(x[:3], k) <= 1,
    "count a variable": lambda cp, x, b, k: cp.Count(x[:3], x[3]) != k,
    "among": lambda cp, x, b, k: cp.Among(x[:3], sorted({1, k})) <= 2,
    "nvalue": lambda cp, x, b, k: cp.NValue(x[:3]) != k,
    "nvalue of all": lambda cp, x, b, k: cp.NValue(x) != k + b[0],
    "nvalue except": lambda cp, x, b, k: cp.NValueExcept(x[:3], k) != 1,
    "all different": lambda cp, x, b, k: b[k] | cp.AllDifferent(x[:3]),
    "all different except": lambda cp, x, b, k: cp.AllDifferentExceptN(x[:3], [k]),
    "all different except 0": lambda cp, x, b, k: cp.AllDifferentExcept0(x[0], x[1], x[2] + k // 3),
    "all equal": lambda cp, x, b, k: b[k] == cp.AllEqual(x[:3]),
    "all equal except": lambda cp, x, b, k: cp.AllEqualExceptN(x[:3], k),
    "in domain": lambda cp, x, b, k: cp.InDomain(x[0], [1, 2, k]) | b[0],
    "table": lambda cp, x, b, k: cp.Table(x[:2], [[0, 1], [1, 0], [2, k], [2, 2], [1, 1], [3, 3]]),
    "short table": lambda cp, x, b, k: cp.ShortTable(x[:3], [[1, "*", k], ["*", 1, 2], [2, 2, "*"]]),
    "negative table": lambda cp, x, b, k: cp.NegativeTable(x[:2], [[1, 1], [2, k], [k, 2]]),
    "gcc": lambda cp, x, b, k: cp.GlobalCardinalityCount(x[:3], [1, 2], [x[3], 1], closed=k % 2 == 1) | b[1],
    "circuit": lambda cp, x, b, k: cp.Circuit(x[:3]) | b[k],
    "inverse": lambda cp, x, b, k: cp.Inverse(x[:2], x[2:]) | b[k],
    "increasing": lambda cp, x, b, k: (
        (cp.Increasing, cp.Decreasing, cp.IncreasingStrict, cp.DecreasingStrict)[k](x[:3]) | b[0]
    ),
    "lex": lambda cp, x, b, k: (cp.LexLess if k == 3 else cp.LexLessEq)(x[:2], x[2:]) | b[0],
    "lex chain": lambda cp, x, b, k: cp.LexChainLessEq([x[:2], x[2:], [x[k], x[0]]]) | b[0],
    "precedence": lambda cp, x, b, k: cp.Precedence(x[:3], [1, k]) | b[0],
    "regular": lambda cp, x, b, k: cp.Regular(
        x[:3], [(s, v, (s + v) % 2) for s in (0, 1) for v in range(4)], 0, [k % 2]
    ),
    "no overlap": lambda cp, x, b, k: cp.NoOverlap(x[:3], [1, 1, k + 1]) | b[0],
    "optional tasks": lambda cp, x, b, k: cp.NoOverlapOptional(x[:3], [1, 1, k + 1], is_present=b[:3]),
    "cumulative": lambda cp, x, b, k: cp.Cumulative(x[:3], [2, 2, 1], demand=[1, 1, k], capacity=x[3] + 1),
    "not understood": lambda cp, x, b, k: own_constraint(cp, x[0], x[1] + k) | b[0],
    "reservoir": lambda cp, x, b, k: cp.Reservoir(x[:3], [1, 1, -k], -1, 2),
}


@dataclass
class Case:
    model: object
    # The integers and then the Booleans.
    variables: list
    # The planted permutation of those, and whether the model misses or hides it.
    planted: list[int]
    is_near_miss: bool


def _plan(rng, kinds, first):
    """The planted permutation, and each constraint as its kind, its variables' numbers and its constant."""
    images = rng.choice([[1, 0, 2, 3], [1, 2, 0, 3], [1, 0, 3, 2], [1, 2, 3, 0]])
    posts = []
    for kind in [first, *rng.sample(kinds, rng.randrange(2))] + ["objective"] * (rng.random() < 0.3):
        start, k = rng.sample(range(SIZE), SIZE), rng.randrange(4)
        posts.append((kind, order := start, k))
        while (order := [images[each] for each in order]) != start:
            posts.append((kind, order, k))
    if is_near_miss := rng.random() < 0.3:
        kind, order, k = posts[place := rng.randrange(len(posts))]
        posts[place] = (kind, order, (k + 1) % 4)
    is_hidden = any(kind in ("assumption", "not understood") for kind, _, _ in posts)
    return posts, images + [SIZE + each for each in images], is_near_miss or is_hidden


def _domains(rng, planted, choices):
    """Mostly one list of values for all the integers, and otherwise one for each cycle of the planted permutation."""
    domains = [rng.choice(choices[:2])] * SIZE
    for start in range(SIZE * (rng.random() < 0.4)):
        place, values = start, rng.choice(choices)
        for _ in range(SIZE):
            domains[place := planted[place]] = values
    return domains


def cpsat_case(seed):
    rng, model = random.Random(seed), cp_model.CpModel()
    posts, planted, is_near_miss = _plan(rng, CPSAT_KINDS, CPSAT_KINDS[seed % len(CPSAT_KINDS)])
    domains = _domains(rng, planted, [[0, 1, 2], [1, 2, 3], [0, 1, 3], [0, 2, 3], [0, 1], [1, 3]])
    x = [model.new_int_var_from_domain(cp_model.Domain.from_values(domains[i]), f"x[{i}]") for i in range(SIZE)]
    b = [model.new_bool_var(f"b[{i}]") for i in range(SIZE)]
    costs = []
    for kind, order, k in posts:
        own = [[each[i] for i in order] for each in (x, b)]
        if kind == "objective":
            costs.append((k - 1) * own[0][0] + 2 * own[1][1])
        else:
            cpsat_constraints(model, *own, k)[kind]()
    if costs:
        model.minimize(sum(costs))
    return Case(model, x + b, planted, is_near_miss)


def cpmpy_case(seed):
    cp = pytest.importorskip("cpmpy")
    rng, model, kinds = random.Random(seed), cp.Model(), list(CPMPY_KINDS)
    posts, planted, is_near_miss = _plan(rng, kinds, kinds[seed % len(kinds)])
    domains = _domains(rng, planted, [(0, 2), (1, 3), (0, 1), (1, 2), (0, 3)])
    x, b = [cp.intvar(*domains[i], name=f"x[{i}]") for i in range(SIZE)], list(cp.boolvar(shape=SIZE, name="b"))
    costs = []
    for kind, order, k in posts:
        own = [[each[i] for i in order] for each in (x, b)]
        if kind == "objective":
            costs.append((k - 1) * own[0][0] + 2 * own[1][1])
            continue
        if kind in ("inverse", "modulo", "precedence") and cp.__version__.startswith("0."):
            pytest.skip(f"this CPMpy itself fails on: {kind}")
        try:
            model += CPMPY_KINDS[kind](cp, *own, k)
        except (AttributeError, TypeError):
            if cp.__version__.startswith("0."):
                pytest.skip(f"this CPMpy has another form of: {kind}")
            raise
    # A CPMpy model knows only the variables that it mentions.
    model += [variable >= 0 for variable in x + b]
    if costs:
        model.maximize(cp.sum(costs))
    return Case(model, x + b, planted, is_near_miss)


def cpsat_copy(model, variables):
    """A CP-SAT model with the solutions of a CP-SAT or CPMpy model, and its terms for the variables."""
    return open_model(model, Deadline()).subject(variables, Deadline()).copied()


def cpsat_solutions(model, variables):
    """The objective value of each solution, as CP-SAT lists them. The variables decide that value."""
    from symreduce.systems.cpsat._solutions import without_objective

    objective = model.proto.objective if model.has_objective() else None
    weights = list(zip(objective.vars, objective.coeffs, strict=True)) if objective else []
    costs = [(model.get_int_var_from_proto_index(index), weight) for index, weight in weights]
    found = {}

    class Collect(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found[tuple(map(self.value, variables))] = sum(weight * self.value(each) for each, weight in costs)

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    solver.parameters.symmetry_level = solver.parameters.linearization_level = 0
    assert solver.solve(without_objective(model), Collect()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return found


def cpmpy_solutions(model, variables):
    """The objective value of each solution, by evaluating the constraints on every assignment."""
    from cpmpy.expressions.utils import argval, flatlist

    found, constraints = {}, flatlist(model.constraints)
    for values in itertools.product(*(range(each.lb, each.ub + 1) for each in variables)):
        for variable, value in zip(variables, values, strict=True):
            variable._value = bool(value) if variable.is_bool() else value
        if all(map(argval, constraints)):
            found[values] = 0 if model.objective_ is None else int(argval(model.objective_))
    return found

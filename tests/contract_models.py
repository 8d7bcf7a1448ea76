"""Seeded small models, symmetric or almost so, that can be written in every system and solved by brute force."""

import itertools
import json
import random
import re
import subprocess
from dataclasses import dataclass, field
from typing import NamedTuple

import pytest


class Linear(NamedTuple):
    """``lowest <= sum <= highest``, unless some Boolean of `conditions` lacks its value."""

    summands: frozenset
    lowest: int
    highest: int
    conditions: frozenset = frozenset()

    def holds(self, values):
        total = sum(weight * values[cell] for cell, weight in self.summands)
        return self.lowest <= total <= self.highest or any(values[cell] != value for cell, value in self.conditions)

    def moved(self, images):
        summands, conditions = (frozenset((images[x], y) for x, y in each) for each in (self.summands, self.conditions))
        return self._replace(summands=summands, conditions=conditions)

    @property
    def cells(self):
        return sorted({cell for cell, _ in self.summands | self.conditions})


class Different(NamedTuple):
    pair: frozenset

    def holds(self, values):
        return len({values[cell] for cell in self.pair}) == 2

    def moved(self, images):
        return Different(frozenset(images[cell] for cell in self.pair))

    @property
    def cells(self):
        return sorted(self.pair)


@dataclass
class Spec:
    """A matrix of variables, read row by row, with the permutations that were planted in it."""

    height: int
    width: int
    values: list
    planted: list
    constraints: list = field(default_factory=list)
    costs: list | None = None
    is_near_miss: bool = False

    @property
    def count(self):
        return self.height * self.width

    @property
    def names(self):
        return [f"x[{row + 1},{column + 1}]" for row in range(self.height) for column in range(self.width)]

    def cost(self, values):
        return sum(map(int.__mul__, self.costs, values)) if self.costs else 0

    def solutions(self):
        every = itertools.product(self.values, repeat=self.count)
        return {values for values in every if all(each.holds(values) for each in self.constraints)}

    def rows(self, items):
        return [items[start : start + self.width] for start in range(0, self.count, self.width)]


def random_spec(seed, is_boolean):
    """Every other one is a near miss: one bound, coefficient or cost is changed, or one constraint is left out."""
    rng = random.Random(seed)
    height, width = rng.choice([(3, 3), (4, 2), (2, 4)] if is_boolean else [(3, 2), (2, 3), (5, 1)])
    cells = list(itertools.product(range(height), range(width)))
    moves = [lambda r, c: ((r + 1) % height, c), lambda r, c: ({0: 1, 1: 0}.get(r, r), c)]
    moves = (
        moves[: rng.choice([1, 2, 2])]
        + [lambda r, c: (r, (c + 1) % width), lambda r, c: (r, width - 1 - c)][rng.randint(0, 2) :]
    )
    planted = [[cells.index(move(*cell)) for cell in cells] for move in moves]
    spec = Spec(height, width, [0, 1] if is_boolean else rng.choice([[0, 1, 2], [-1, 0, 1]]), planted)
    only_labels = not is_boolean and rng.random() < 0.4
    for _ in range(20):
        more = orbit(_random_constraint(rng, spec, only_labels), planted, lambda each, images: each.moved(images))
        if len(Spec(height, width, spec.values, [], spec.constraints + more).solutions()) >= 6:
            spec.constraints += more
        if spec.constraints and rng.random() < 0.4:
            break
    if not only_labels and rng.random() < 0.5:
        prices = [rng.randint(1, 3) for _ in cells]
        spec.costs = [prices[min(orbit(cell, planted, lambda x, images: images[x]))] for cell in range(spec.count)]
    if seed % 2 and spec.constraints:
        _spoil(rng, spec)
    # Some systems know only the variables that a constraint mentions.
    spec.constraints += [
        Linear(frozenset((cell, 1) for cell in range(spec.count)), min(spec.values) * spec.count + 1, 99)
    ] * any(all(cell not in each.cells for each in spec.constraints) for cell in range(spec.count))
    return spec


def _random_constraint(rng, spec, only_labels):
    some = rng.sample(range(spec.count), 4)
    if only_labels or rng.random() < 0.1:
        return Different(frozenset(some[:2]))
    summands = frozenset((cell, rng.choice([1, 1, 1, 2, -1])) for cell in some[: rng.randint(2, 3)])
    conditions = frozenset([(some[3], rng.randint(0, 1))] * (len(spec.values) == 2 and rng.random() < 0.3))
    bound = rng.randint(0, 2)
    return Linear(summands, *rng.choice([(-9, bound), (bound, 9), (bound, bound), (bound, bound + 1)]), conditions)


def _spoil(rng, spec):
    spec.is_near_miss, changed = True, spec.constraints.pop(rng.randrange(len(spec.constraints)))
    if spec.costs and rng.random() < 0.3:
        spec.costs[rng.randrange(spec.count)] += 1
        spec.constraints.append(changed)
    elif isinstance(changed, Linear) and rng.random() < 0.8:
        (cell, weight), *others = sorted(changed.summands)
        other_weight = changed._replace(summands=frozenset([(cell, weight + 2), *others]))
        spec.constraints.append(
            rng.choice([other_weight, changed._replace(lowest=changed.lowest - 1, highest=changed.highest + 1)])
        )


def orbit(start, generators, act):
    found = [start]
    for each in found:
        found += {act(each, generator): None for generator in generators}.keys() - set(found)
    return found


def classes_of(solutions, generators):
    """Each solution's class as a set. A generator maps (cell, value) to (cell, value), and must keep the solutions."""
    homes = {}
    for start in sorted(solutions):
        if start not in homes:
            members = frozenset(orbit(start, generators, image))
            assert members <= solutions
            homes.update(dict.fromkeys(members, members))
    return homes


def image(solution, generator):
    result = list(solution)
    for literal in enumerate(solution):
        cell, value = generator.get(literal, literal)
        result[cell] = value
    return tuple(result)


def permuting(spec, images):
    return {(cell, value): (images[cell], value) for cell in range(spec.count) for value in spec.values}


def reported_generators(spec, group):
    """The generators of a detected group, read from its report, and the cells that it speaks of."""
    report = json.loads(group.report("json"))
    cells = {name: cell for cell, name in enumerate(spec.names)}
    generators = []
    for cycles in report["generators"]:
        generator = {}
        for cycle in cycles:
            for one, other in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                if isinstance(one, int):
                    generator[abs(one) - 1, int(one > 0)] = abs(other) - 1, int(other > 0)
                elif (own := one.partition("="))[0] in cells:
                    name, _, value = other.partition("=")
                    pairs = [(int(own[2]), int(value))] if value else [(each, each) for each in spec.values]
                    generator.update({(cells[own[0]], x): (cells[name], y) for x, y in pairs})
        generators.append(generator)
    if "variables" in report:
        return generators, [cell for cell in range(spec.count) if cell + 1 not in report.get("auxiliary", ())]
    return generators, [cells[x] for x in group.variables if x in cells]


def cpsat_rows(model):
    """All variables' values in each solution of a CP-SAT model, whatever its objective."""
    from ortools.sat.python import cp_model

    found, copy = [], model.clone()

    class Collect(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.append(tuple(self.response_proto.solution))

    copy.clear_objective()
    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
    solver.parameters.cp_model_presolve = False
    assert solver.solve(copy, Collect()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return found


class Written:
    """A spec in one system. `model` and `items` go to symreduce, and `solutions` asks an outside solver."""

    takes_integers, is_file, needs = True, False, ()

    def __init__(self, spec, folder):
        self.spec, self.output = spec, {}
        self.model, self.items = self.build(spec)
        if self.is_file:
            self.model = folder / f"model.{self.suffix}"
            self.save(self.model)
            self.output = {"output": folder / f"broken.{self.suffix.replace('mzn', 'fzn')}"}

    def snapshot(self):
        return self.model.read_bytes() if self.is_file else str(getattr(self.model, "proto", self.model))


class ClauseList(Written):
    takes_integers = False

    def build(self, spec):
        spec.costs = None
        return self.clauses(spec), list(range(1, spec.count + 1))

    def clauses(self, spec):
        clauses = [[spec.count, -spec.count]]
        for each in spec.constraints:
            for values in itertools.product((0, 1), repeat=len(each.cells)):
                if not each.holds(dict(zip(each.cells, values, strict=True))):
                    clauses.append(
                        [(cell + 1) * (1 - 2 * value) for cell, value in zip(each.cells, values, strict=True)]
                    )
        return clauses

    def hard(self):
        return self.model

    def solutions(self):
        from pysat.solvers import Glucose42

        with Glucose42(bootstrap_with=self.hard()) as solver:
            return [tuple(int(x > 0) for x in model[: self.spec.count]) for model in solver.enum_models()]


class PySatWeighted(ClauseList):
    def build(self, spec):
        from pysat.formula import WCNF

        self.formula = WCNF()
        self.formula.extend(self.clauses(spec))
        for cell, cost in enumerate(spec.costs or ()):
            self.formula.append([-cell - 1], weight=cost)
        return self.formula, list(range(1, spec.count + 1))

    def hard(self):
        return self.model.hard

    def snapshot(self):
        return super().snapshot() if self.is_file else (self.model.nv, self.model.to_dimacs())


class DimacsFile(PySatWeighted):
    is_file, suffix = True, "wcnf"

    def save(self, path):
        self.formula.to_file(str(path))

    def hard(self):
        from pysat.formula import WCNF

        return WCNF(from_file=str(self.output["output"])).hard


class CpSat(Written):
    def build(self, spec):
        from ortools.sat.python import cp_model

        self.built = model = cp_model.CpModel()
        x = [model.new_int_var(min(spec.values), max(spec.values), name) for name in spec.names]
        for each in spec.constraints:
            if isinstance(each, Different):
                model.add(x[each.cells[0]] != x[each.cells[1]])
                continue
            conditions = [x[cell] if value else ~x[cell] for cell, value in each.conditions]
            total = sum(weight * x[cell] for cell, weight in each.summands)
            model.add_linear_constraint(total, each.lowest, each.highest).only_enforce_if(conditions)
        if spec.costs:
            model.minimize(sum(cost * variable for cost, variable in zip(spec.costs, x, strict=True)))
        return model, spec.names if self.is_file else x

    def broken(self):
        return self.model.clone()

    def solutions(self):
        return [row[: self.spec.count] for row in cpsat_rows(self.broken())]


class CpSatInBulk(CpSat):
    """Read and planned in arrays, as a large model is."""

    patches = {"symreduce.systems.cpsat._translation.BULK_VARIABLES": 0, "symreduce.planning._tuning.FEW_MOVES": 0}  # noqa: RUF012


class CpSatFile(CpSat):
    is_file, suffix = True, "pb.txt"

    def save(self, path):
        self.built.export_to_file(str(path))

    def broken(self):
        from google.protobuf import text_format
        from ortools.sat.python import cp_model

        model, text = cp_model.CpModel(), self.output["output"].read_text()
        model.proto.parse_text_format(text) if hasattr(model.proto, "parse_text_format") else text_format.Parse(
            text, model.proto
        )
        return model


class Cpmpy(Written):
    def build(self, spec):
        cp = pytest.importorskip("cpmpy")
        is_boolean = len(spec.values) == 2
        x = [
            cp.boolvar(name=name) if is_boolean else cp.intvar(spec.values[0], spec.values[-1], name=name)
            for name in spec.names
        ]
        model = cp.Model()
        for each in spec.constraints:
            if isinstance(each, Different):
                model += x[each.cells[0]] != x[each.cells[1]]
                continue
            total = sum(weight * x[cell] for cell, weight in each.summands)
            holds = (total >= each.lowest) & (total <= each.highest)
            model += cp.any([holds, *(~x[cell] if value else x[cell] for cell, value in each.conditions)])
        if spec.costs:
            model.minimize(sum(cost * variable for cost, variable in zip(spec.costs, x, strict=True)))
        return model, x

    def solutions(self):
        import cpmpy as cp

        found = []
        cp.Model(self.model.constraints).solveAll(
            display=lambda: found.append(tuple(int(x.value()) for x in self.items))
        )
        # CPMpy's own auxiliary variables may repeat a solution.
        return list(set(found))


class MiniZincFile(Written):
    is_file, suffix, needs = True, "mzn", ("minizinc", "fzn-gecode")

    def build(self, spec):
        return None, spec.names

    def save(self, path):
        spec, x = self.spec, self.spec.names
        lines = [f"array[1..{spec.height}, 1..{spec.width}] of var {spec.values[0]}..{spec.values[-1]}: x;"]
        for each in spec.constraints:
            if isinstance(each, Different):
                lines.append(f"constraint {x[each.cells[0]]} != {x[each.cells[1]]};")
                continue
            total = " + ".join(f"({weight}) * {x[cell]}" for cell, weight in each.summands)
            unless = "".join(f" \\/ {x[cell]} != {value}" for cell, value in each.conditions)
            lines.append(f"constraint ({total} >= {each.lowest} /\\ {total} <= {each.highest}){unless};")
        costs = " + ".join(f"{cost} * {name}" for cost, name in zip(spec.costs or (), x, strict=False))
        path.write_text("\n".join([*lines, f"solve minimize {costs};" if costs else "solve satisfy;"]))

    def solutions(self):
        text = re.sub(r"solve[^;]*;", "solve satisfy;", self.output["output"].read_text())
        printed = subprocess.run(
            ["fzn-gecode", "-a", "-"], input=text, capture_output=True, text=True, check=True
        ).stdout
        return list({tuple(json.loads(row)) for row in re.findall(r"^x = .*(\[.*\])", printed, re.M)})


SYSTEMS = [ClauseList, PySatWeighted, DimacsFile, CpSat, CpSatInBulk, CpSatFile, Cpmpy, MiniZincFile]

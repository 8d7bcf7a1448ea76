"""Every solution of a posted or exported break, once for each way of setting the auxiliary variables.

`terms` says which free variable stands at each point, and `domains` gives each free variable's values.
"""

import json
import re
import subprocess
from itertools import combinations, product

from symreduce import export, post
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ORDERINGS


def allowed(constraints, domains, terms):
    return sorted(values for values in product(*domains) if constraints.allows([values[term] for term in terms]))


def cpsat_solutions(model, variables):
    from ortools.sat.python import cp_model

    found = []

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.append(tuple(self.value(variable) for variable in variables))

    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    assert solver.solve(model, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return sorted(found)


def sat_models(clauses, top=0):
    """Each model as its set of literals, over every variable up to the highest."""
    from pysat.solvers import Solver

    top = max([top, *(abs(literal) for clause in clauses for literal in clause)])
    declared = [[number, -number] for number in range(1, top + 1)]
    with Solver(name="glucose4", bootstrap_with=[*clauses, *declared]) as solver:
        return [set(model) for model in solver.enum_models()] if top else [set()]


def in_cpsat(constraints, domains, terms):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    free = [model.new_int_var_from_domain(cp_model.Domain.from_values(list(values)), "") for values in domains]
    given = [values[0] if len(values) == 1 else variable for values, variable in zip(domains, free, strict=True)]
    post(model, [given[term] for term in terms], constraints, check=False)
    return cpsat_solutions(model, free)


def in_cpmpy(constraints, domains, terms):
    import cpmpy as cp

    free = [cp.boolvar() if list(values) == [0, 1] else cp.intvar(values[0], values[-1]) for values in domains]
    model = cp.Model([cp.Table([x], [[v] for v in values]) for x, values in zip(free, domains, strict=True)])
    given = [values[0] if len(values) == 1 else variable for values, variable in zip(domains, free, strict=True)]
    post(model, [given[term] for term in terms], constraints, check=False)
    found = []
    solver = cp.SolverLookup.get("ortools", model)
    solver.solveAll(display=lambda: found.append(tuple(int(x.value()) for x in free)), num_workers=1)
    return sorted(found)


def in_pysat(constraints, domains, terms):
    from pysat.formula import CNF, IDPool

    pool, formula = IDPool(), CNF()
    free = [{value: pool.id() for value in values} for values in domains]
    for literals in free:
        formula.append(list(literals.values()))
        formula.extend([-a, -b] for a, b in combinations(literals.values(), 2))
    post(formula, [free[term] for term in terms], constraints, pool=pool, check=False)
    return sorted(
        tuple(value for literals in free for value, literal in literals.items() if literal in model)
        for model in sat_models(formula.clauses)
    )


def in_dimacs(constraints, domain):
    """Decoded through the comments alone."""
    from pysat.formula import CNF

    text = export(constraints, "dimacs", domain=domain)
    clauses = CNF(from_string=text).clauses
    top, count = map(int, re.search(r"^p cnf (\d+) (\d+)$", text, re.MULTILINE).groups())
    assert count == len(clauses)
    assert all(abs(literal) <= top for clause in clauses for literal in clause)
    meanings = re.findall(r"^c variable (\d+) means (.*) > \d+$", text, re.MULTILINE)
    named = [(int(number), json.loads(name) if name.startswith('"') else name) for number, name in meanings]
    return sorted(
        tuple(sum(number in model for number, owner in named if owner == name) for name in constraints.variables)
        for model in sat_models(clauses, top)
    )


def run_minizinc(folder, constraints, model):
    (folder / "break.mzn").write_text(export(constraints, "minizinc"), encoding="utf-8")
    (folder / "model.mzn").write_text(f'include "break.mzn";\n{model}\n', encoding="utf-8")
    command = ["minizinc", "--solver", "gecode", "--all-solutions", "--non-unique", str(folder / "model.mzn")]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def in_minizinc(folder, constraints, domains, terms):
    free = "".join(f"var {set(values)}: v{index};\n" for index, values in enumerate(domains))
    array = ", ".join(f"v{term}" for term in terms)
    shown = ", ".join(f"v{index}" for index in range(len(domains)))
    done = run_minizinc(folder, constraints, f"{free}constraint symreduce_break([{array}]); output [show([{shown}])];")
    assert done.returncode == 0, done.stderr
    return sorted(tuple(json.loads(line)) for line in done.stdout.splitlines() if line.startswith("["))


def random_break(rng, degree, kind):
    """One or two constraints of one ordering, or precedences, with shared and repeated variables."""

    def vector(length):
        return tuple(rng.choices(range(degree), k=length))

    names = tuple(f"x{point + 1}" for point in range(degree))
    if kind == "precedence":
        return Break(names, (), (Precedence(vector(4), tuple(rng.sample(range(-1, 3), rng.randint(2, 3)))),))
    constraints = []
    for _ in range(rng.randint(1, 2)):
        length = rng.randint(1, 4)
        other = rng.randint(1, 4) if kind == "allperm" else length
        constraints.append(OrderConstraint(kind, vector(length), vector(other), rng.random() < 0.3))
    return Break(names, tuple(constraints))


def random_variables(rng, degree):
    """Domains with negative values, holes and constants, and sometimes one variable at two points."""
    choices = [(0, 1), (0, 1), (-1, 0, 1, 2), (-3, 0, 2), (1, 2), (-1, 2), (0, 1, 2), (1,)]
    domains = [rng.choice(choices) for _ in range(degree - rng.randint(0, 1))]
    terms = [*range(len(domains)), rng.randrange(len(domains))][:degree]
    rng.shuffle(terms)
    return domains, terms


KINDS = (*ORDERINGS, "precedence")

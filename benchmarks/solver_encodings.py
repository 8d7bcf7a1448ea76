"""The encoding that each solver gets, against the others that were tried.

Usage: python benchmarks/solver_encodings.py [cpsat] [sat] [cpmpy] [minizinc]

Each counts all solutions of a reduced set on unconstrained variables; the counts must agree with Burnside's.
CP-SAT also gets a case with few solutions, where search outweighs listing them: rows and columns that average 1.
"""

import math
import sys
from collections.abc import Callable, Sequence
from functools import partial
from statistics import median
from typing import Any

from _harness import print_table, timed

import symreduce
from symreduce import LexSet
from symreduce._core._deadline import Deadline
from symreduce.breaks.readers._sources import load_group
from symreduce.encoding._circuit import TRUE, Circuit, Clause
from symreduce.encoding._integers import OrderEncoded
from symreduce.encoding._lowering import lower
from symreduce.systems._registry import system_named
from symreduce.systems._system import RunOptions, SolverRun

CASES = (("matrix:4x4", 2), ("graph:7", 2), ("graph:5", 4), ("matrix:3x3", 4))
ROUNDS = 3
TIME_LIMIT = 15.0

Post = Callable[[Any, Sequence[Any], LexSet], None]


def cpsat_enforced_chain(model: Any, x: Sequence[Any], constraints: LexSet) -> None:
    """A literal for each distinct prefix, and linear constraints enforced by it, with no literal for a comparison."""
    tied = {(): model.new_constant(1)}
    for pairs in (constraint.pairs for constraint in constraints):
        for length, (left, right) in enumerate(pairs):
            before = tied[pairs[:length]]
            if pairs[: length + 1] not in tied:
                after = tied[pairs[: length + 1]] = model.new_bool_var("")
                model.add_implication(after, before)
                model.add(x[left] == x[right]).only_enforce_if(after)
                model.add(x[left] < x[right]).only_enforce_if([before, ~after])


def cpsat_weighted_sum(model: Any, x: Sequence[Any], constraints: LexSet) -> None:
    """Each side as one number. It overflows on long constraints or wide domains."""
    base = max(model.proto.variables[0].domain) + 1
    for constraint in constraints:
        model.add(sum(base**power * (x[a] - x[b]) for power, (a, b) in enumerate(reversed(constraint.pairs))) <= 0)


class ComparisonLiterals(OrderEncoded):
    def at_most(self, left: int, right: int) -> Clause:
        return (self.circuit.any_of(super().at_most(left, right)),)


class Unshared(Circuit):
    def guarded(self, guard: int, alternatives: Clause) -> int:
        self._guards.clear()
        return super().guarded(guard, alternatives)


def sat_variant(kind: type[OrderEncoded], circuit_kind: type[Circuit] = Circuit, *, bit_by_bit: bool = False) -> Post:
    def post(clauses: Any, terms: Sequence[Any], constraints: LexSet) -> None:
        steps = len(terms[0].literals)
        circuit = circuit_kind(len(terms) * steps)
        variables = kind(circuit, [term.domain for term in terms], [term.literals for term in terms])
        if not bit_by_bit:
            lower(constraints, variables)
        for constraint in constraints if bit_by_bit else ():
            tied = TRUE
            for a, b in (
                (variables.exceeds(x, v), variables.exceeds(y, v)) for x, y in constraint for v in range(steps)
            ):
                circuit.require((-tied, -a, b))
                tied = circuit.guarded(tied, (a, -b))
        clauses.extend(circuit.clauses)

    return post


def cpmpy_global(model: Any, x: Sequence[Any], constraints: LexSet) -> None:
    import cpmpy

    model += [cpmpy.LexLessEq([x[a] for a in each.left], [x[b] for b in each.right]) for each in constraints]


def minizinc_global(model: Any, _: Sequence[Any], constraints: LexSet) -> None:
    def array(points: Sequence[int]) -> str:
        return "[" + ", ".join(f"x[{point + 1}]" for point in points) + "]"

    calls = [f"constraint lex_lesseq({array(each.left)}, {array(each.right)});" for each in constraints]
    model.text += 'include "lex_lesseq.mzn";\n' + "\n".join(calls)


OTHERS: dict[str, dict[str, Post]] = {
    "cpsat": {"enforced linear constraints": cpsat_enforced_chain, "weighted sum": cpsat_weighted_sum},
    "sat": {
        "literals for Boolean comparisons": sat_variant(ComparisonLiterals),
        "bit by bit": sat_variant(OrderEncoded, bit_by_bit=True),
        "prefixes not shared": sat_variant(OrderEncoded, Unshared),
    },
    "cpmpy": {"LexLessEq": cpmpy_global},
    "minizinc": {"lex_lesseq": minizinc_global},
}


def with_line_sums(post: Post) -> Post:
    def constrained(model: Any, x: Sequence[Any], constraints: LexSet) -> None:
        for line in [*(x[start : start + 5] for start in range(0, 20, 5)), *(x[start::5] for start in range(5))]:
            model.add(sum(line) == len(line))
        post(model, x, constraints)

    return constrained


def build_and_solve(solver: str, post: Post, constraints: LexSet, domain: int, seed: int) -> SolverRun:
    system = system_named(solver)
    model, variables = system.blank(constraints.degree, domain)
    post(model, variables, constraints)
    return system.solve(model, variables, RunOptions(Deadline(TIME_LIMIT), seed=seed))


def column(solver: str, posts: Sequence[Post], source: str, domain: int, counts: set[int]) -> list[str]:
    """The median time of each encoding, in interleaved rounds. Every count must be the one in `counts`, if any."""
    constraints = symreduce.reduce(source).constraints
    times: list[list[float]] = [[] for _ in posts]
    for seed in range(ROUNDS):
        for post, seconds in zip(posts, times, strict=True):
            if math.inf in seconds:
                continue
            run = timed(partial(build_and_solve, solver, post, constraints, domain, seed))
            # MiniZinc works in other processes, whose time only the wall clock sees.
            taken = run.seconds if solver == "minizinc" else run.cpu_seconds
            seconds.append(taken if run.value.finished else math.inf)
            if run.value.finished:
                counts.add(run.value.solutions)
    if len(counts) > 1:
        raise SystemExit(f"the counts for {source} in {solver} disagree: {counts}")
    return ["timed out" if math.inf in seconds else f"{median(seconds):.2f}" for seconds in times]


def main(solvers: Sequence[str]) -> None:
    for solver in solvers or OTHERS:
        system_named(solver)
        encodings = {"chosen": partial(system_named(solver).post, deadline=Deadline()), **OTHERS[solver]}
        posts, columns = list(encodings.values()), {solver: list(encodings)}
        for source, domain in CASES:
            classes = load_group(source, "the benchmark").count_classes(domain)
            columns[f"{source}, {domain} values"] = column(solver, posts, source, domain, {classes})
        if solver == "cpsat":
            constrained = [with_line_sums(post) for post in posts]
            columns["matrix:4x5, 3 values, sums"] = column(solver, constrained, "matrix:4x5", 3, set())
        print_table(list(columns), zip(*columns.values(), strict=True))


if __name__ == "__main__":
    main(sys.argv[1:])

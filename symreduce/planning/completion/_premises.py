"""Finding the group elements whose constraints entail one that the reduction gave."""

from contextlib import closing

from symreduce._core import Deadline, SymreduceError
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning._leaders import Ranking, leader_of
from symreduce.planning._plan import Constraint
from symreduce.planning.completion._clause_solver import Allowance, ClauseSolver
from symreduce.planning.completion._leader_test import LeaderTest


def premises_of(pairs: LiteralPairs, ranking: Ranking, test: LeaderTest) -> list[Constraint]:
    """Return elements' constraints that together reject every assignment of Booleans that violates these pairs."""
    premises: list[Constraint] = []
    with closing(ClauseSolver([], max(map(abs, ranking.literals)), Allowance(Deadline()))) as solver:
        for demand in solver.violations(pairs)[:1]:
            while (true := solver.solve([demand], ranking.literals)) is not None:
                if (element := test.smaller(true)) is None:
                    raise SymreduceError("a constraint rejects a leader. This is a bug in symreduce: please report it")
                premises.append(Constraint(leader_of(element, ranking, len(ranking.literals)).pairs, element))
                solver.post(Chains.of([premises[-1].pairs]))
    return premises

"""New variables must avoid those that a PySAT object already uses."""

import pytest
from pysat.card import CardEnc
from pysat.examples.lbx import LBX
from pysat.examples.lsu import LSU
from pysat.examples.mcsls import MCSls
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, CNFPlus, IDPool, WCNFPlus
from pysat.process import Processor
from pysat.solvers import Solver

from symreduce import InputError, post

BEADS = [1, 2, 3, 4, 5, 6]


def three_beads():
    """The soft clause is long, so that MaxSAT solvers give it a selector of their own."""
    formula = WCNF()
    formula.extend(CardEnc.equals(BEADS, 3).clauses)
    formula.append(list(BEADS), weight=1)
    return formula


def projected(solver, onto=BEADS):
    found = 0
    while solver.solve():
        found += 1
        solver.add_clause([-literal for literal in solver.get_model() if abs(literal) in onto])
    return found


@pytest.mark.parametrize("kind", [RC2, RC2Stratified, LBX, MCSls])
def test_maxsat_solvers_keep_the_4_necklaces(kind):
    with kind(three_beads()) as solver:
        post(solver, BEADS, "cyclic:6")
        assert projected(solver.oracle) == 4


def test_variables_that_were_added_later_count_too():
    with RC2(three_beads()) as solver:
        for number in range(solver.pool.top, solver.pool.top + 20):
            solver.add_clause([number])
        post(solver, BEADS, "cyclic:6")
        assert projected(solver.oracle) == 4


def test_a_preprocessor():
    with Processor(bootstrap_with=three_beads().hard) as processor:
        post(processor, BEADS, "cyclic:6")
        # Without a round it eliminates no variable.
        with Solver(bootstrap_with=processor.process(rounds=0).clauses) as solver:
            assert projected(solver) == 4


@pytest.mark.parametrize("kind", [CNFPlus, WCNFPlus])
def test_cardinality_constraints_put_straight_into_a_formula(kind):
    formula = kind()
    clauses, bounds = (formula.clauses, formula.atmosts) if kind is CNFPlus else (formula.hard, formula.atms)
    bounds.append([list(range(7, 30)), 0])
    post(formula, BEADS, "cyclic:6")
    with Solver(name="minicard", bootstrap_with=clauses) as solver:
        solver.add_atmost(*bounds[0])
        assert projected(solver) == 14


def test_cardinality_constraints_in_a_solver():
    with Solver(name="minicard") as solver:
        solver.add_atmost(list(range(7, 30)), 0)
        post(solver, BEADS, "cyclic:6")
        assert projected(solver) == 14


def test_an_object_that_hides_its_variables_needs_a_pool():
    class Counter:
        """Like the model counters of pysat.allies, whose engines are not installed with it."""

        __module__ = "pysat.allies.approxmc"

        def add_clause(self, clause):
            solver.add_clause(clause)

    formula = three_beads()
    with Solver(bootstrap_with=formula.hard) as solver:
        with pytest.raises(InputError, match="Give pool=IDPool"):
            post(Counter(), BEADS, "cyclic:6")
        post(Counter(), BEADS, "cyclic:6", pool=IDPool(start_from=formula.nv + 1))
        assert projected(solver) == 4


def test_objects_that_cannot_take_a_break():
    with pytest.raises(InputError, match="LSU takes no clauses"):
        post(LSU(three_beads()), BEADS, "cyclic:6")
    solver = Solver()
    solver.delete()
    with pytest.raises(InputError, match="has been deleted"):
        post(solver, BEADS, "cyclic:6")

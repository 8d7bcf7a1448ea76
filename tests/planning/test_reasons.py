"""Every planned constraint follows from its reason, and every reason rests on elements of the group."""

import itertools
import random
from pathlib import Path

import pytest
from contract_models import CpSat, random_spec
from pysat.solvers import Glucose42
from signed_groups import array, disguised, mirrored, negation, planned, subsets, tournament, wreath
from sympy.combinatorics import Permutation, PermutationGroup

from symreduce._core import Deadline
from symreduce.api._driver import Request
from symreduce.planning._plan import Derivation
from symreduce.planning._planner import plan_break
from symreduce.planning.completion._completion import completed

RAMSEY = Path(__file__).parents[2] / "examples" / "ramsey.cnf"


class Judge:
    """Checks reasons on Booleans with sympy and a solver, and with its own encoding of lex."""

    def __init__(self, plan, generators):
        self.order, self.top = plan.order.tolist(), int(abs(plan.order).max())
        self.group, self.rules, self._seen = PermutationGroup(list(map(self.permutation, generators))), set(), set()

    def permutation(self, element):
        return Permutation([element.get(x, x) + self.top for x in range(-self.top, self.top + 1)])

    def check(self, constraint):
        pairs, reason = constraint
        if (pairs, id(reason)) in self._seen:
            return
        self._seen.add((pairs, id(reason)))
        if isinstance(reason, Derivation):
            for premise in reason.premises:
                self.check(premise)
            premises = [each.pairs for each in reason.premises]
        else:
            assert self.group.contains(self.permutation(reason))
            premises = [[(x, reason.get(x, x)) for x in self.order]]
        self.rules.add(getattr(reason, "rule", "element"))
        assert self.entails(premises, pairs), constraint

    def entails(self, premises, pairs):
        fresh = itertools.count(self.top + 1)
        with Glucose42() as solver:
            for premise in premises:
                solver.add_clause([tied := next(fresh)])
                for left, right in premise:
                    after = next(fresh)
                    solver.append_formula([[-tied, -left, right], [-tied, -left, after], [-tied, right, after]])
                    tied = after
            for left, right in pairs:
                if solver.solve([left, -right]):
                    return False
                solver.append_formula([[-left, right], [left, -right]])
        return True


def checked_rules(plan, generators):
    judge = Judge(plan, generators)
    for constraint in plan.constraints():
        judge.check(constraint)
    assert [each.pairs for each in plan.constraints()] == list(plan.chains)
    return judge.rules


@pytest.mark.parametrize("is_completed", [False, True])
def test_every_constraint_for_the_ramsey_example_has_a_reason(is_completed):
    found = Request(RAMSEY, Deadline()).detected()
    plan = plan_break(found.model, found.generators, Deadline(), budget=3 if is_completed else None)
    plan = completed(plan, None, Deadline()).plan if is_completed else plan
    assert len(plan.chains) > 10 and checked_rules(plan, found.generators.plain)


@pytest.mark.parametrize(
    ("generators", "budget", "rule"),
    [
        (array(5, 6), None, "element"),
        (subsets(11, 2), None, "element"),
        ([mirrored({x: x % 30 + 1 for x in range(1, 31)})], None, "element"),
        ([*array(4, 6), negation(range(1, 7)), negation(range(1, 25, 6))], None, "units"),
        ([mirrored({x: (x + 4) % 25 + 1 for x in range(1, 26)})], None, "rules"),
        (tournament(5), None, "two values"),
        (wreath(2, 2, 2), 2, "two values"),
    ],
)
def test_each_kind_of_reason_holds(generators, budget, rule):
    generators = disguised(generators, random.Random(1))
    assert rule in checked_rules(planned(generators, budget), generators)


@pytest.mark.parametrize("generators", [array(5, 6), array(9), wreath(3, 4), [*array(4, 3), negation(range(1, 13))]])
def test_the_reasons_of_a_plan_in_bulk_hold(generators, monkeypatch):
    monkeypatch.setattr("symreduce.planning._tuning.FEW_MOVES", 0)
    monkeypatch.setattr("symreduce.planning._tuning.MOST_COMPONENTS", 0)
    generators = disguised(generators, random.Random(2))
    plan = planned(generators)
    assert not plan.parts and checked_rules(plan, generators) == {"element"}


def test_a_wrong_reason_is_noticed():
    generators = array(3, 3)
    plan = planned(generators, deadline=Deadline(1e-9))
    first, second, *_ = plan.constraints()
    with pytest.raises(AssertionError):
        Judge(plan, generators).check(first._replace(reason=second.reason))


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_a_constraint_on_integers_holds_wherever_its_element_does_not_lower(seed):
    written = CpSat(random_spec(seed, is_boolean=False), None)
    found = Request(written.model, Deadline()).detected()
    plan = plan_break(found.model, found.generators, Deadline())
    for values in itertools.product(written.spec.values, repeat=written.spec.count):
        state = plan.literals.state(dict(enumerate(values)))
        for pairs, element in plan.constraints():
            if [state[x] for x in plan.order] <= [state[element.get(x, x)] for x in plan.order]:
                assert [state[x] for x, _ in pairs] <= [state[y] for _, y in pairs]

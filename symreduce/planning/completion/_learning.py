"""The one loop that lists the least solution of each class, and learns a constraint from each other one it meets."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing

from symreduce._core import Deadline
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning._literals import State
from symreduce.planning._plan import Constraint, Plan
from symreduce.planning.completion._plan_test import PlanTest
from symreduce.planning.completion._solver import ListingSolver, Solution


class LeaderSearch:
    """Searches the solutions that a plan leaves. The solver must have the plan's constraints already.

    Attributes
    ----------
    learned : list
        For each part of the plan, the constraints that were needed beside its own. They keep every leader.
    """

    def __init__(self, plan: Plan, solver: ListingSolver, deadline: Deadline) -> None:
        self._plan, self._solver, self._deadline = plan, solver, deadline
        self.learned: list[list[Constraint]] = [[] for _ in plan.parts]

    def leaders(self, variables: Sequence[int], parts: Iterable[int] | None = None) -> Generator[Solution, None, None]:
        """Yield the solutions that no element of these parts lowers, told apart by `variables`. By default all count.

        The variables must come before all others in each part's order.
        """
        plan, solver, listed = self._plan, self._solver, set[tuple[int, ...]]()
        numbers = [x for x in (range(len(plan.parts)) if parts is None else parts) if not plan.parts[x].complete]
        test = PlanTest([plan.parts[x] for x in numbers], frozenset(variables), plan.literals, self._deadline)
        moved = [(place, variable) for place, variable in enumerate(variables) if variable in test.variables]
        while True:
            fresh, waste = list[LiteralPairs](), 0
            with closing(solver.solutions(variables)) as found:
                for solution in found:
                    self._deadline.tick()
                    if solution.values in listed:
                        continue
                    state = plan.literals.state({variable: solution.values[place] for place, variable in moved})
                    if all(_allows(pairs, state) for pairs in fresh):
                        if (lowering := test.lowering(state)) is None:
                            listed.update([solution.values] if solver.restart_cost else ())
                            yield solution
                            continue
                        number, constraint = lowering
                        self.learned[numbers[number]].append(constraint)
                        fresh.append(constraint.pairs)
                    if (waste := waste + 1) > solver.restart_cost + len(listed):
                        break
                else:
                    return
            solver.post(Chains.of(fresh))


def _allows(pairs: LiteralPairs, state: State) -> bool:
    return next((state[left] < state[right] for left, right in pairs if state[left] != state[right]), True)

"""A set of constraints partway through a reduction."""

from symreduce._core import InputError, excerpt, whole_number
from symreduce._native._reduction import Store
from symreduce.breaks import LexSet, apply_rule1, constraint_text, display_names, trusted_constraint
from symreduce.reduction.rules._steps import Removal, Rule, Step
from symreduce.reduction.rules._support import support


class State:
    """What is left of each constraint of a starting set. Only a step that a rule allows changes it."""

    def __init__(self, start: LexSet) -> None:
        self.start = start
        self.forms = [constraint.pairs for constraint in start]
        self._store = Store(start.degree, self.forms)

    def constraints(self) -> LexSet:
        start = self.start
        return LexSet(start.description, map(trusted_constraint, self.forms), start.domain, start.complete)

    def removable(self, index: int) -> list[int]:
        return self._store.removable(index)

    def applicable(self) -> list[Step]:
        return [Step(index, position) for index in range(len(self.forms)) for position in self.removable(index)]

    def checked(self, step: tuple[int, int]) -> Step:
        """The step, if a rule allows it now."""
        index, position = as_step(step)
        if index >= len(self.forms) or position >= len(self.forms[index]):
            raise InputError(f"{Step(index, position)} names a pair that does not exist, or no longer does")
        form = self.forms[index]
        (left, right), assumed = form[position], form[:position]
        goals = [(left, right)] if position == len(form) - 1 else [(left, right), (right, left)]
        if not all(self._store.proves(assumed, goal, index) for goal in goals):
            display = display_names(self.start.variables)
            raise InputError(
                f"no rule removes {constraint_text([(left, right)], display)} from {constraint_text(form, display)}: "
                f"the other constraints do not entail {'it' if len(goals) == 1 else 'its equality'}"
            )
        return Step(index, position)

    def explain(self, step: Step) -> Removal:
        """The reason for a checked step."""
        form, degree = self.forms[step.constraint], self.start.degree
        rule: Rule = "2" if step.position == len(form) - 1 else "3'"
        if apply_rule1(form[: step.position + 1], degree) == apply_rule1(form[: step.position], degree):
            rule = "1"
        grounds = () if rule == "1" else support(degree, self.forms, step, equality=rule != "2")
        return Removal(step, rule, trusted_constraint(form), grounds, self.start.variables)

    def remove(self, step: Step) -> None:
        """Take a checked step."""
        form = self.forms[step.constraint]
        self.forms[step.constraint] = form[: step.position] + form[step.position + 1 :]
        self._store.replace(step.constraint, self.forms[step.constraint])


def as_step(step: tuple[int, int]) -> Step:
    try:
        index, position = step
    except (TypeError, ValueError):
        raise InputError(f"a step is a constraint's index and a position, not {excerpt(step)}") from None
    return Step(whole_number("a step's constraint", index), whole_number("a step's position", position))

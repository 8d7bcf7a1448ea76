"""A set of constraints partway through a reduction."""

from symreduce._core import InputError, check_degree, excerpt, whole_number
from symreduce._native._reduction import Store
from symreduce.breaks import LexSet, Pair, display_names, order_text
from symreduce.reduction._terms import terms_of
from symreduce.reduction.rules._steps import Removal, Rule, Step, goals_at
from symreduce.reduction.rules._support import support
from symreduce.reduction.rules._value_store import ValueStore


class State:
    """What is left of each constraint of a starting set. Only a step that a rule allows changes it."""

    def __init__(self, start: LexSet) -> None:
        check_degree(start.degree)
        self.start = start
        self._terms = terms_of(start)
        self.forms = list(map(self._terms.pairs, start))
        self._store = ValueStore(self._terms, self.forms) if self._terms.sizes else Store(start.degree, self.forms)

    def constraints(self) -> LexSet:
        start = self.start
        return LexSet(start.description, map(self._terms.constraint, self.forms), start.domain, start.complete)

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
        goals = goals_at(form, position)
        if not all(self._store.proves(form[:position], goal, index) for goal in goals):
            display = display_names(self.start.variables)
            pair, whole = (order_text(self._terms.constraint(each), display) for each in ((form[position],), form))
            raise InputError(
                f"no rule removes {pair} from {whole}: "
                f"the other constraints do not entail {'it' if len(goals) == 1 else 'its equality'}"
            )
        return Step(index, position)

    def explain(self, step: Step) -> Removal:
        """The reason for a checked step."""
        form, terms = self.forms[step.constraint], self._terms
        rule: Rule = "2" if step.position == len(form) - 1 else "3'"
        grounds: tuple[tuple[int, Pair], ...] = ()
        if terms.shortened(form[: step.position + 1]) == terms.shortened(form[: step.position]):
            rule = "1"
        elif isinstance(self._store, ValueStore):
            grounds = self._store.support(*step)
        else:
            grounds = support(self.start.degree, self.forms, step, equality=rule != "2")
        drawn = terms.constraint(tuple(pair for _, pair in grounds))
        plain = tuple(zip((row for row, _ in grounds), drawn.pairs, strict=True))
        return Removal(step, rule, terms.constraint(form), plain, self.start.description, drawn.maps)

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

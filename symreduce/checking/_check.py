"""Checking a group that the user gives against their model."""

from contextlib import closing, suppress

from symreduce._core import Deadline, OutOfTime
from symreduce.checking._action import Action
from symreduce.checking._result import SymmetryCheck
from symreduce.checking._subject import Subject
from symreduce.checking._witness import WitnessSearch
from symreduce.symmetry import Group

_FIRST_TRIES = 4
_BY_SHAPE = "every generator maps the constraints to the constraints"
_BY_COUNTERS = "every generator maps the constraints to constraints that say the same"
_BY_SOLVER = "a solver showed that the image of every solution is a solution"


def check_group(subject: Subject, group: Group, deadline: Deadline) -> SymmetryCheck:
    """Prove or refute that a group is a symmetry of the subject, or say that the deadline came first."""
    checker = _Checker(subject, Action(group, subject.domains), deadline)
    with suppress(OutOfTime), closing(subject):
        return checker.verdict()
    return SymmetryCheck("unknown", "the time limit ended the search for a proof or a witness")


class _Checker:
    """Each method that succeeds for a generator takes it off the list. The cheapest come first."""

    def __init__(self, subject: Subject, action: Action, deadline: Deadline) -> None:
        self._subject, self._action, self._deadline = subject, action, deadline
        self._open = list(action.generators)

    def verdict(self) -> SymmetryCheck:
        subject, deadline, reason = self._subject, self._deadline, _BY_SHAPE
        if not subject.shows_solutions:
            return SymmetryCheck(
                "unknown", "this solver shows neither its constraints nor its solutions: give the model"
            )
        if self._open and subject.shows_constraints:
            with deadline.within(0.5):
                for generator, is_literal in subject.proved_at_sight(self._action, self._open.copy()):
                    self._open.remove(generator)
                    reason = reason if is_literal else _BY_COUNTERS
        if self._open and subject.shows_constraints:
            with deadline.within(0.4):
                self._by_extension()
        if not self._open:
            return SymmetryCheck("proved", reason)
        with closing(subject.solutions()) as solutions:
            return self._by_search(WitnessSearch(solutions, self._action, deadline))

    def _by_extension(self) -> None:
        from symreduce.detection import Extensions
        from symreduce.model import without_defined

        model, given = self._subject.as_terms()
        pairs = {each: list(self._subject.term_pairs(model, given, self._action, each)) for each in self._open}
        watched = sorted({term for each in pairs.values() for pair in each for term in pair})
        extensions = Extensions(
            without_defined(model, self._deadline, model.terms.variables_in(watched)), watched, self._deadline
        )
        for search in (False, True):
            for generator in self._open.copy():
                if extensions.exists(pairs[generator], search=search):
                    self._open.remove(generator)

    def _by_search(self, search: WitnessSearch) -> SymmetryCheck:
        with self._deadline.within(0.1):
            if (found := search.run(self._open, _FIRST_TRIES)) is not None:
                return found
        if self._subject.shows_constraints:
            with self._deadline.within(0.7):
                for generator, solution in self._subject.decided_by_solver(self._action, self._open.copy()):
                    if solution is False:
                        self._open.remove(generator)
                    elif (found := search.refutation(solution, [generator])) is not None:
                        return found
        found = search.run(self._open) if self._open else None
        return SymmetryCheck("proved", _BY_SOLVER) if found is None else found

"""Check a group that the user gives against their model."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, suppress
from functools import cached_property
from typing import Any

from symreduce._core import Deadline, OutOfTime, Progress
from symreduce.breaks import Source, flat_variables, load_group
from symreduce.models import (
    Action,
    CompletionProver,
    Reading,
    Subject,
    SymmetryCheck,
    Term,
    WitnessSearch,
    read_model,
    soft_clauses,
    values_in,
    without_defined,
)
from symreduce.symmetry import Group, Symmetry

_FIRST_TRIES = 4
_BY_SHAPE = "every generator maps the constraints to the constraints"
_BY_COUNTERS = "every generator maps the constraints to constraints that say the same"
_BY_SOLVER = "a solver showed that the image of every solution is a solution"


def check_symmetry(
    model: Any,
    variables: Iterable[Any],
    source: Source,
    *,
    time_limit: float | None = 10,
    progress: Progress | None = None,
) -> SymmetryCheck:
    """A group is a symmetry of a model if it maps each solution to a solution, with the same objective value.

    The group acts on the given variables only. The model's other variables, such as counters, may take any values
    in the image. The model is left as it is.

    Parameters
    ----------
    model, variables
        As `post` takes them.
    source
        A group, in any form that `load` takes.
    time_limit : float, optional
        Seconds, after which the verdict is "unknown".
    progress : callable, optional
        Is called with a stage's name, the work done, and the total or None.

    Returns
    -------
    SymmetryCheck
        "proved", "refuted" with a solution and its image, or "unknown".

    Raises
    ------
    InputError
        If the source is a constraint set, or the variables do not fit it or the model.

    Examples
    --------
    >>> check_symmetry([[1, 2, 3]], [1, 2, 3], "symmetric:3").verdict
    'proved'
    >>> print(check_symmetry([[1], [-2]], [1, 2], "symmetric:2"))
    refuted: the group maps the solution [1, 0] to [0, 1], which is no solution
    """
    deadline = Deadline(time_limit, progress)
    group = load_group(source, "checking a symmetry")
    return check_group(model, flat_variables(variables, group.description), group, deadline)


def check_group(model: Any, flat: Sequence[Any], group: Group, deadline: Deadline) -> SymmetryCheck:
    """The model may also be a `Formula`. This never raises `OutOfTime`."""
    subject = Subject(model, flat, deadline)
    checker = _Checker(subject, Action(group, subject.domains), deadline)
    with suppress(OutOfTime), checker.resources:
        return checker.verdict()
    return SymmetryCheck("unknown", "the time limit ended the search for a proof or a witness")


class _Checker:
    """Each method that succeeds for a generator takes it off the list. The cheapest come first."""

    def __init__(self, subject: Subject, action: Action, deadline: Deadline) -> None:
        self._subject, self._action, self._deadline = subject, action, deadline
        self._open = list(action.generators)
        self.resources = ExitStack()

    def verdict(self) -> SymmetryCheck:
        subject, deadline = self._subject, self._deadline
        if subject.is_solver and not subject.can_be_asked:
            reason = "this solver shows neither its constraints nor its solutions: give the model"
            return SymmetryCheck("unknown", reason)
        if self._open and subject.is_sat and not subject.is_solver and not subject.at_mosts:
            self._by_clauses()
        count = len(self._open)
        if self._open and subject.is_plain_formula:
            with deadline.within(0.5):
                self._by_completions(None)
        reason = _BY_SHAPE if len(self._open) == count else _BY_COUNTERS
        if self._open and not subject.is_solver:
            with deadline.within(0.4):
                self._by_extension()
        if not self._open:
            return SymmetryCheck("proved", reason)
        search = WitnessSearch(self.resources.enter_context(closing(subject.solutions())), self._action, deadline)
        with deadline.within(0.1):
            if (found := search.run(self._open, _FIRST_TRIES)) is not None:
                return found
        if not subject.is_solver:
            with deadline.within(0.7):
                if (
                    found := (self._by_completions if subject.is_plain_formula else self._by_violations)(search)
                ) is not None:
                    return found
        found = search.run(self._open) if self._open else None
        return SymmetryCheck("proved", _BY_SOLVER) if found is None else found

    def _signed(self, generator: Symmetry) -> dict[int, int] | None:
        """The generator as a permutation of SAT literals, if it is one."""
        pairs = set(self._subject.literal_pairs(self._action, generator))
        pairs |= {(-own, -source) for own, source in pairs}
        images = dict(pairs)
        moved = {own: source for own, source in images.items() if own != source and own > 0}
        is_permutation = len(images) == len(pairs) == len(set(images.values()))
        return moved if is_permutation and max(moved, default=0) < 2**31 else None

    def _by_clauses(self) -> None:
        from symreduce.detection.formulas._clause_set import clause_set

        clauses = clause_set(self._subject.formula, self._deadline)
        for generator in self._open.copy():
            if (images := self._signed(generator)) is not None and clauses.preserved_by(images, self._deadline.report):
                self._open.remove(generator)

    def _by_extension(self) -> None:
        from symreduce.detection.constraint_models._extension import Extensions

        subject = self._subject
        model, items = subject.model, subject.items
        if subject.is_sat:
            model, items = subject.in_cpsat() if subject.at_mosts else (subject.formula, [])
        reading = read_model(model, self._deadline)
        pairs = {generator: list(self._term_pairs(reading, items, generator)) for generator in self._open}
        watched = sorted({term for each in pairs.values() for pair in each for term in pair})
        reduced = without_defined(reading.model, self._deadline, reading.model.terms.variables_in(watched))
        extensions = Extensions(reduced, watched, self._deadline)
        for search in (False, True):
            for generator in self._open.copy():
                if extensions.exists(pairs[generator], search=search):
                    self._open.remove(generator)

    def _term_pairs(self, reading: Reading, items: Sequence[Any], generator: Symmetry) -> Iterator[tuple[Term, Term]]:
        if not items:
            pairs = self._subject.literal_pairs(self._action, generator, everywhere=True)
            yield from ((reading.term_of(own), reading.term_of(source)) for own, source in pairs)
            return
        terms, given = reading.model.terms, list(map(reading.term_of, items))
        for position, own in enumerate(given):
            source = given[generator.moves.get(position, position)]
            if self._action.values is None:
                yield own, source
            else:
                values = self._action.equivalences(generator, position)
                yield from ((terms.has_value(own, one), terms.has_value(source, other)) for one, other in values)

    @cached_property
    def _prover(self) -> CompletionProver:
        prover = CompletionProver(self._subject.formula.hard_clauses(), self._subject.columns, self._deadline)
        return self.resources.enter_context(closing(prover))

    def _by_completions(self, search: WitnessSearch | None) -> SymmetryCheck | None:
        subject, soft = self._subject, soft_clauses(self._subject.formula)
        for generator in self._open.copy():
            found = self._prover.counterexample(subject.literal_pairs(self._action, generator), search=bool(search))
            if isinstance(found, set) and search:
                if (witness := search.refutation(values_in(subject.columns, found), [generator])) is not None:
                    return witness
            elif not found and (not soft or self._keeps(soft, generator)):
                self._open.remove(generator)
        return None

    def _by_violations(self, search: WitnessSearch) -> SymmetryCheck | None:
        """Ask CP-SAT for a solution whose image breaks a constraint if the other variables keep their values."""
        from symreduce.detection.constraint_models._extension import direct_symmetry
        from symreduce.models import violating_solution

        copy, items = self._subject.in_cpsat()
        reading = read_model(copy, self._deadline)
        given = list(map(reading.term_of, items))
        model = without_defined(reading.model, self._deadline, reading.model.terms.variables_in(given))
        for generator in self._open.copy():
            pairs = set(self._term_pairs(reading, items, generator))
            if (symmetry := direct_symmetry(model.terms, pairs)) is None:
                continue
            found = violating_solution(copy, items, model, symmetry, self._deadline)
            if found is False:
                self._open.remove(generator)
            elif found is not True and (witness := search.refutation(found, [generator])) is not None:
                return witness
        return None

    def _keeps(self, soft: dict[frozenset[int], int], generator: Symmetry) -> bool:
        if (images := self._signed(generator)) is None:
            return False
        images |= {-own: -source for own, source in images.items()}
        return all(soft.get(frozenset(images.get(x, x) for x in clause)) == weight for clause, weight in soft.items())

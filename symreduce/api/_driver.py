"""The first half of the road that every public function walks: from a user's model to a group on its neutral form."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, OutOfTime, SymreduceWarning, stop_text
from symreduce.detection import Detection, find_group
from symreduce.model import Generators, Invariance, NeutralModel
from symreduce.systems import Shown, open_model, paths_of

if TYPE_CHECKING:
    from symreduce.breaks import Source
    from symreduce.checking import Subject
    from symreduce.symmetry import Group

UNPROVED = "the given symmetry is neither proved nor refuted. If it is wrong, solutions are lost"


class UnprovedSymmetryWarning(SymreduceWarning):
    """A given group was neither proved nor refuted, and is used. If it is no symmetry, classes are lost."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended some work that has a `result` all the same, which a command shows."""

    def __init__(self, result: Any) -> None:
        self.result = result


class Request:
    """An opened model, with what the user has said about its symmetry.

    Attributes
    ----------
    group : Group or None
        The group that the user gave, which acts on `items`.
    items : list or None
        The variables that tell solutions apart, unless the model says which do.
    shown : Shown or None
        The items in the neutral model, once it is read.
    model : NeutralModel or None
        The neutral model before any pass, once it is read.
    narrowing : list
        There, the variables of each distinct item and then the pinned ones. It is empty if the user gave neither.
    """

    def __init__(
        self,
        model: Any,
        deadline: Deadline,
        source: Source = None,
        variables: Any = None,
        distinct: Any = None,
        pin: Any = None,
    ) -> None:
        self.group: Group | None = None
        if source is not None:
            from symreduce.breaks import load_group

            if isinstance(source, str) and source == "-" and paths_of(model) == ["-"]:
                raise InputError("only one of the model and the symmetry can come from standard input")
            self.group = load_group(source, "a model's symmetry")
        self.reading, self.deadline = open_model(model, deadline), deadline
        self.items: list[Any] | None = None
        self.shown: Shown | None = None
        self.model: NeutralModel | None = None
        self.is_proved = True
        self.narrowing: list[list[int]] = []
        self._distinct, self._pinned = list[list[Any]](), list[Any]()
        self._widths: tuple[int, ...] | None = None
        if any(each is not None for each in (source, variables, distinct, pin)):
            from symreduce.api._items import distinct_items_of, fitted, flat_items

            if self.group is not None:
                self.group, self.items, self._widths = fitted(self.reading, variables, self.group)
            elif variables is not None:
                self.items = flat_items(self.reading, variables, None)
            self._distinct = [] if distinct is None else distinct_items_of(self.reading, distinct)
            self._pinned = [] if pin is None else flat_items(self.reading, pin, None, is_ordered=False)
        self._names_variables = variables is not None

    def subject(self, deadline: Deadline) -> Subject:
        """Return the model as the check of the user's group needs it."""
        from symreduce.checking import SubjectByRows

        subject = self.reading.subject(self.items or [], deadline)
        return subject if self._widths is None else SubjectByRows(subject, self._widths)

    def neutral(self, deadline: Deadline) -> NeutralModel:
        """Read the model, and add what the user wants shown, pinned and told apart."""
        model = self.reading.neutral(deadline)
        if self.items is not None:
            self.shown = self.reading.show(model, self.items)
            model = self.shown.model
        self.model = self._narrowed(model)
        return self.model

    def detected(self, *, is_hurried: bool = True, **options: Any) -> Detection:
        """Read the model and find its group. If time runs out, that is the subgroup which was found until then."""
        try:
            model = self.neutral(self.deadline)
        except OutOfTime as stop:
            return nothing_found(stop)
        return self.with_guesses(partial(find_group, model, self.deadline, **options), is_hurried)

    def with_guesses(self, detection: Callable[[], Detection], is_hurried: bool = False) -> Detection:
        """Detect the group of the model that was read, and add what can be guessed and proved."""
        from symreduce.api._guessing import with_proved_guesses

        began = time.monotonic()
        found = detection()
        return with_proved_guesses(self, found, time.monotonic() - began, is_hurried)

    def given(self, check_seconds: float) -> Detection:
        """Check the user's group for so long, refuse it if it is refuted, and put it on the neutral model."""
        from symreduce.checking import SubjectByRows, check_group

        assert self.group is not None and self.items is not None
        self.deadline.report("checking the group", 0)
        seconds = max(min(check_seconds, self.deadline.remaining() / 2), 1e-6)
        own = Deadline(seconds if math.isfinite(seconds) else None)
        subject, model = self.subject(own), self.reading.neutral(self.deadline)
        if isinstance(subject, SubjectByRows):
            self.shown, generators = self.reading.act_by_rows(model, self.items, self.group, subject)
        else:
            self.shown, generators = self.reading.act(model, self.items, self.group, subject.domains)
        self._check_narrowing(self.shown, generators)
        check = check_group(subject, self.group, own) if check_seconds else None
        if not check and (found := self.as_lifted(model)):
            return found
        if check is not None and check.verdict == "refuted":
            raise InputError(f"the given group is not a symmetry of {self.reading.label}: {check.reason}")
        self.is_proved = bool(check)
        if check_seconds and not check:
            warnings.warn(UNPROVED, UnprovedSymmetryWarning, stacklevel=4)
        return Detection(self.shown.model, generators)

    def as_lifted(self, model: NeutralModel) -> Detection | None:
        """Take back a group that was detected for a formula: it is on all variables, and fixes the auxiliary ones."""
        group, items = self.group, self.items or []
        if group is None or model.formula is None or self._names_variables or len(items) != len(model.domains):
            return None
        from symreduce.detection import under_lifting

        return under_lifting(model, self.reading.act(model, items, group, list(model.domains))[1], self.deadline)

    def _narrowed(self, model: NeutralModel) -> NeutralModel:
        own = [
            [x for item in items for x in self.reading.variables_of(model, item)]
            for items in (*self._distinct, self._pinned)
        ]
        self.narrowing = own if any(own) else []
        for variables in own[:-1]:
            model.keep_together(variables)
        model.preserve("pinned", [model.definitions.get(x, model.terms.views[x]) for x in own[-1]])
        return model

    def _check_narrowing(self, shown: Shown, generators: Generators) -> None:
        """Refuse a given group that does what `distinct` or `pin` forbid, or of which that cannot be seen."""
        model = shown.model
        marks = self._narrowed(
            replace(model, constraints={}, formula=None, rows=None, marks=(), shown=None, definitions={})
        )
        if not set(shown.variables).issuperset(chain.from_iterable(self.narrowing)):
            raise InputError(
                "with a given symmetry, what is distinct or pinned must be among the variables that it acts on"
            )
        if not self.narrowing:
            return
        links = [link for each in generators.exchanges for link in each.links]
        *items, pinned = map(set, self.narrowing)
        leaves = any(x in pinned or any((x in item) != (y in item) for item in items) for x, y in links)
        if leaves or not Invariance(marks, []).holds(generators):
            raise InputError("the given symmetry changes a pinned variable, or exchanges items that are distinct")


def nothing_found(stop: BaseException) -> Detection:
    model = NeutralModel()
    return Detection(model, Generators.of(model.domains, []), shortfall=stop_text(stop))

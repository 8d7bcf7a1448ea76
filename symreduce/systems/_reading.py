"""A user's model once it is opened: the way to its neutral form, and the way back."""

from __future__ import annotations

import operator
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, InputError, counted, printable
from symreduce.encoding import Domain, matched_values
from symreduce.model import CONSTANT, VIEW, Generators, ValueExchange
from symreduce.symmetry import Partition, renumbered_symmetry
from symreduce.systems._names import slices_named

if TYPE_CHECKING:
    from symreduce.checking import Subject, SubjectByRows
    from symreduce.encoding import LexClauses
    from symreduce.model import Formula, NeutralModel, Term
    from symreduce.planning import ListingSolver, Literals, Plan, Solution
    from symreduce.symmetry import Group

ONLY_CNF_IS_PROVED = "a proof can be written only for a CNF: a DIMACS file, a PySAT CNF or a list of clauses"


class Hint(NamedTuple):
    """The values that a user suggests for some of the variables. Both arrays have an entry for each variable."""

    is_set: NDArray[np.bool_]
    values: NDArray[np.int64]


class Shown(NamedTuple):
    """A model whose solutions are told apart by some `variables`, and the way from those to the user's own."""

    model: NeutralModel
    variables: Sequence[int]
    read: Callable[[Solution], tuple[int, ...]] = operator.attrgetter("values")


class SolutionFormat(NamedTuple):
    """How a solution is written as lines and as JSON, and how a comment starts."""

    text: Callable[[Solution], str]
    json: Callable[[Solution], str]
    comment: str


class Reading(ABC):
    """A model of some system. An *item* is a variable in that system's own terms, as `post` takes it."""

    label = "the model"
    is_file = False
    # Whether a variable exists merely because a higher number does.
    has_numbered_variables = False

    @abstractmethod
    def neutral(self, deadline: Deadline) -> NeutralModel:
        """Translate the model. The methods that take a neutral model want the latest one, after any passes."""

    @abstractmethod
    def term_of(self, item: Any) -> Term:
        """Return the term of an item in the latest neutral model."""

    @abstractmethod
    def subject(self, items: Sequence[Any], deadline: Deadline) -> Subject:
        """Return the model as a check of a group on these items needs it. Items that are no variables are refused."""

    @abstractmethod
    def all_items(self) -> Iterable[tuple[str, Any]]:
        """Return the name and the item of each of the user's own variables."""

    @abstractmethod
    def add(self, plan: Plan, hint: Hint | None) -> int:
        """Post a plan and any new hint, all or nothing, and return the number of new variables."""

    def listing_solver(
        self, model: NeutralModel, literals: Literals, deadline: Deadline, threads: int = 1
    ) -> ListingSolver:
        """Return a solver for a private copy. A formula needs none, since its neutral form can be solved."""
        raise NotImplementedError

    def chunks(self, output: str | os.PathLike[str]) -> Iterable[bytes]:
        """Return the file, with what was added."""
        raise NotImplementedError

    def check_changeable(self, output: str | os.PathLike[str] | None) -> None:  # noqa: B027
        """Refuse, before the work is done, a model or an output that cannot take a break."""

    def take_numbers_from(self, pool: Any) -> None:
        """Make the break's new variables come from a PySAT user's pool."""
        raise InputError("pool must be a PySAT IDPool, and goes only with a PySAT formula")

    def check_uncounted(self) -> None:  # noqa: B027
        """Refuse a model that says that its solutions are to be counted or projected."""

    def prove_with(self, prove: Callable[[LexClauses], None]) -> Formula:
        """Make `add` show its clauses to a proof before it posts them, and return the formula that they join."""
        raise InputError(ONLY_CNF_IS_PROVED)

    def check_listable(self) -> None:  # noqa: B027
        """Refuse a model whose solutions cannot be told apart."""

    def listing_notes(self, group: Group | None) -> Iterable[str]:
        """Return what the user should know about the solutions that are listed."""
        return ()

    def break_fields(self, plan: Plan | None) -> dict[str, Any]:
        """Return what the JSON of a break has for this system alone."""
        return {}

    def hint(self, model: NeutralModel) -> Hint | None:
        return None

    def implied(self, model: NeutralModel, hint: Hint, deadline: Deadline) -> Hint | None:
        """Return the hint with the values that follow from it at a glance, or None if it has no solution."""
        return hint

    def is_item(self, given: Any) -> bool:
        """Say whether a dict is one item, and not a collection of them."""
        return False

    def array_named(self, name: str) -> list[list[Any]]:
        """Return the items of an array, in slices along its first index. A variable is an array of one."""
        return slices_named(name, self.all_items(), self.label)

    def default_items(self, group: Group | None) -> list[Any] | None:
        """Return the items that are acted on or listed if the user names none. None lets the model say."""
        items = [item for _, item in self.all_items()]
        if group is None:
            return items
        if not self.is_file:
            raise InputError("a group needs the model's variables on which it acts: give them as variables")
        return first_items(items, group, self.label)

    def variables_of(self, model: NeutralModel, item: Any) -> list[int]:
        """Return the variables of the neutral model that make up an item."""
        return list(model.terms.variables_in([self.term_of(item)]))

    def stand_in(self, model: NeutralModel, item: Any, domain: Domain) -> int:
        """Add a variable to the neutral model that stands for an item."""
        return model.new_variable(str(item), domain, item)

    def show(self, model: NeutralModel, items: Sequence[Any]) -> Shown:
        """Make the items tell solutions apart. An expression gets a variable of its own."""
        terms, views = model.terms, []
        for item in items:
            if terms.entries[term := self.term_of(item)][0] not in (VIEW, CONSTANT):
                view = terms.views[self.stand_in(model, item, Domain.between(*terms.bounds[term]))]
                model.require(terms.equal(view, term))
                term = view
            views.append(term)
        variables = list(dict.fromkeys(terms.entries[x][1][0] for x in views if terms.entries[x][0] == VIEW))
        loose = set(variables) - model.kept if len(variables) == model.is_free().sum() and not model.definitions else ()
        model.keep(variables)
        model.loosely_kept = set(loose)
        model.shown, places = frozenset(variables), {variable: place for place, variable in enumerate(variables)}

        def value(view: Term, values: Sequence[int]) -> int:
            kind, constants, _ = terms.entries[view]
            if kind == CONSTANT:
                return int(constants)
            return (
                sum(terms.bounds[view]) - values[places[constants[0]]] if constants[1] else values[places[constants[0]]]
            )

        return Shown(model, variables, lambda solution: tuple([value(view, solution.values) for view in views]))

    def act(
        self, model: NeutralModel, items: Sequence[Any], group: Group, domains: Sequence[Domain]
    ) -> tuple[Shown, Generators]:
        """Put a group on the items, which have these domains, onto variables of the neutral model.

        A position needs a variable of its own, with all the values that the group may bring there. Where the item is
        no such variable, one is made to stand for it.
        """
        numbers = self._standing_for(model, items, self._wanted(group, domains))
        generators = (renumbered_symmetry(each, numbers) for each in group.symmetries)
        return Shown(model, numbers), Generators.of(model.domains, generators)

    def act_by_rows(
        self, model: NeutralModel, items: Sequence[Any], group: Group, subject: SubjectByRows
    ) -> tuple[Shown, Generators]:
        """Do as `act` does, where an item may stand for a row of the group's variables."""
        parts: list[list[Domain]] = [[] for _ in items]
        for (place, value), domain in zip(subject.points, self._wanted(group, subject.domains), strict=True):
            parts[place].append(domain if value is None else Domain.between(value, value))
        numbers = self._standing_for(model, items, list(map(Domain.union, parts)))
        points = [(numbers[place], value) for place, value in subject.points]
        exchanges = tuple(ValueExchange.of(each, points) for each in group.symmetries)
        return Shown(model, numbers), Generators.exchanging(model.domains, exchanges)

    def _wanted(self, group: Group, domains: Sequence[Domain]) -> list[Domain]:
        if not all(domain.intervals for domain in domains):
            raise InputError(f"{self.label} has a variable with no values, and so no solution")
        scales = matched_values(group.description, domains) if group.description.sizes else None
        return _by_orbit(group, domains) if scales is None else list(map(Domain.of, scales))

    def _standing_for(self, model: NeutralModel, items: Sequence[Any], domains: Sequence[Domain]) -> list[int]:
        """Return a different variable for each item, with just the given domain, and make those the shown ones."""
        variables: dict[int, None] = {}
        for item, domain in zip(items, domains, strict=True):
            kind, constants, _ = model.terms.entries[self.term_of(item)]
            fits = kind == VIEW and not constants[1] and model.domains[constants[0]] == domain
            is_own = fits and constants[0] not in variables
            variables[constants[0] if is_own else self.stand_in(model, item, domain)] = None
        model.shown = frozenset(variables)
        return list(variables)

    def default_values(self, solution: Solution) -> tuple[int, ...]:
        """Return a solution's values for a user who has named no items."""
        return solution.values

    def solution_format(self, shown: Shown) -> SolutionFormat:
        import json

        names = [shown.model.distinct_names[variable] for variable in shown.variables]

        def text(solution: Solution) -> str:
            return (
                " ".join(f"{printable(name)}={value}" for name, value in zip(names, solution.values, strict=True))
                + "\n"
            )

        return SolutionFormat(text, lambda solution: json.dumps(dict(zip(names, solution.values, strict=True))), "#")


def first_items(items: Sequence[Any], group: Group, label: str) -> list[Any]:
    if group.degree > len(items):
        raise InputError(
            f"the group acts on {group.degree:,} variables, but {label} has only {counted(len(items), 'variable')}"
        )
    return list(items[: group.degree])


def _by_orbit(group: Group, domains: Sequence[Domain]) -> list[Domain]:
    """Return for each position all the values of its orbit."""
    joined, wanted = Partition(group.degree), list(domains)
    for move in chain.from_iterable(each.moves.items() for each in group.symmetries):
        joined.merge(*move)
    for orbit in joined.classes():
        shared = Domain.union(domains[position] for position in orbit)
        for position in orbit:
            wanted[position] = shared
    return wanted

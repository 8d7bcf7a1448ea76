"""The group of a FlatZinc model: the one that is detected, or one that the user gives."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, chain

from symreduce._core import Deadline, InputError, OutOfTime, counted
from symreduce.breaks import flat_variables
from symreduce.detection.constraint_models._extension import Extensions
from symreduce.detection.constraint_models._helpers import restricted
from symreduce.detection.constraint_models._plan import ModelPlan, plan_for_model
from symreduce.detection.constraint_models._symmetry import TIME_RAN_OUT, ModelDetection, detect_in_model
from symreduce.encoding import Domain
from symreduce.formats import FlatZinc, Value, kind_of
from symreduce.models import (
    VIEW,
    Action,
    Cell,
    FlatZincReading,
    GecodeSolutions,
    NeutralModel,
    Term,
    WitnessSearch,
    domain_of,
    restore,
    search_order,
    without_defined,
)
from symreduce.symmetry import Group, Symmetry

_MOST_SOLUTIONS_TRIED = 2


@dataclass(frozen=True, eq=False)
class FlatZincSymmetry:
    """A group on a neutral model whose handles are cells of `source`. It keeps the set of `shown` variables.

    Those tell solutions apart: they determine what is printed, or they are what a given group acts on.
    """

    source: FlatZinc
    found: ModelDetection
    shown: frozenset[int] = frozenset()

    def plan_for_break(self, deadline: Deadline, budget: int | None) -> ModelPlan:
        """A break on the variables that the user declared, searches or prints."""
        model, generators = self.found.model, self.found.generators
        own = (x for x, cell in enumerate(model.handles) if not getattr(cell.value, "is_introduced", False))
        decisions = _closure({*own, *model.search, *self.shown}, generators)
        return plan_for_model(model, restricted(generators, decisions), deadline, budget=budget)

    def plan_for_classes(self, deadline: Deadline) -> ModelPlan:
        generators = restricted(self.found.generators, set(self.shown))
        return plan_for_model(self.found.model, generators, deadline, with_helpers=True)


def detected_symmetry(source: FlatZinc, deadline: Deadline) -> FlatZincSymmetry:
    """Past the deadline, the result is the subgroup that was found until then."""
    try:
        reading = FlatZincReading(source, deadline)
        model = without_defined(reading.model, deadline)
        shown = _shown(model, [x for each in source.outputs for x in reading.numbers_in(each.cells)], deadline)
    except OutOfTime:
        return FlatZincSymmetry(source, ModelDetection(NeutralModel(), (), (), TIME_RAN_OUT))
    return FlatZincSymmetry(source, detect_in_model(model, deadline, shown=shown), shown)


def _shown(model: NeutralModel, printed: Sequence[int], deadline: Deadline) -> frozenset[int]:
    """A printed variable stays looked through only if the other printed ones determine it."""
    terms = model.terms
    entries = (terms.entries[model.definitions.get(x, terms.views[x])] for x in printed)
    shown = {constants[0] for kind, constants, _ in entries if kind == VIEW}
    defined = [x for x in dict.fromkeys(printed) if x in model.definitions]
    if not shown.issuperset(terms.variables_in(model.definitions[x] for x in defined)):
        hidden = [
            x for x in deadline.checking(defined) if not shown.issuperset(terms.variables_in([model.definitions[x]]))
        ]
        for variable in hidden:
            restore(model, variable)
        shown.update(hidden)
    return frozenset(shown)


def _closure(variables: set[int], generators: Sequence[Symmetry]) -> set[int]:
    links: dict[int, list[int]] = {}
    for variable, image in chain.from_iterable(each.moves.items() for each in generators):
        links.setdefault(variable, []).append(image)
    waiting = list(variables)
    for variable in waiting:
        waiting += (fresh := set(links.get(variable, ())) - variables)
        variables |= fresh
    return variables


def given_symmetry(source: FlatZinc, group: Group, deadline: Deadline, seconds: float) -> tuple[FlatZincSymmetry, bool]:
    """The group on the output variables that it fits, and whether it is proved in time. A refuted one is an error."""
    names, cells = zip(*_acted_on(source, group), strict=True) if group.degree else ((), ())
    if not all(domain_of(cell).intervals for cell in cells):
        raise InputError(f"{source.label} has a variable with no values, and so no solution")
    action, model = Action(group, list(map(domain_of, cells))), NeutralModel()
    # Each position gets a variable of its own, with all the values that the group may bring there.
    domains = [Domain.union(action.domains)] * len(cells) if action.values is None else map(Domain.of, action.values)
    positions: dict[Value, int] = {}
    for name, cell, domain in zip(names, cells, domains, strict=True):
        positions.setdefault(cell, model.new_variable(name, domain, Cell(cell)))
    for variable, is_high in search_order(source.solve_annotations):
        if variable in positions:
            model.search.setdefault(positions[variable], is_high)
    is_proved = _is_proved(source, cells, action, Deadline(max(min(seconds, deadline.remaining()), 1e-6)))
    found = ModelDetection(model, tuple(group.symmetries), (), None)
    return FlatZincSymmetry(source, found, frozenset(range(len(cells)))), is_proved


def _acted_on(source: FlatZinc, group: Group) -> list[tuple[str, Value]]:
    """The names and cells of the first output array that fits the group, or else of the first output variables."""
    outputs = [each for each in source.outputs if all(kind_of(cell) in ("int", "bool") for cell in each.cells)]
    named = [list(zip(each.cell_names(), each.cells, strict=True)) for each in outputs]
    misfits = []
    for declaration, cells in zip(outputs, named, strict=True):
        names = {cell: name for name, cell in reversed(cells)}
        try:
            flat = flat_variables(declaration.nested(declaration.cells), group.description)
        except InputError as error:
            misfits += [f"{declaration.name} in {source.label}: {error}"] * (len(declaration.axes or ()) > 1)
        else:
            return cells if tuple(flat) == declaration.cells else [(names[cell], cell) for cell in flat]
    # The first rows of a larger matrix are hardly what a group with a shape is meant for.
    if misfits and group.description.shape and group.degree not in accumulate(map(len, named)):
        raise InputError(f"the symmetry does not fit {misfits[0]}")
    if len(everything := list(chain.from_iterable(named))) < group.degree:
        raise InputError(
            f"the symmetry acts on {group.degree:,} variables, "
            f"but {source.label} prints only {counted(len(everything), 'integer or Boolean variable')}"
        )
    return everything[: group.degree]


def _is_proved(source: FlatZinc, cells: Sequence[Value], action: Action, deadline: Deadline) -> bool:
    unproved = list(action.generators)
    with deadline.within(0.5):
        reading = FlatZincReading(source, deadline)
        terms, given = reading.model.terms, list(map(reading.term_of, cells))
        pairs = {each: list(_term_pairs(reading.model, given, action, each)) for each in unproved}
        watched = sorted({term for each in pairs.values() for pair in each for term in pair})
        extensions = Extensions(
            without_defined(reading.model, deadline, terms.variables_in(watched)), watched, deadline
        )
        for search in (False, True):
            unproved = [each for each in unproved if not extensions.exists(pairs[each], search=search)]
    if not unproved:
        return True
    with suppress(OutOfTime):
        known = GecodeSolutions(source, cells, deadline)
        most = float("inf") if known.are_all_known else _MOST_SOLUTIONS_TRIED
        check = WitnessSearch(known, action, deadline).run(unproved, most)
        if check is not None and check.verdict == "refuted":
            raise InputError(f"the given group is not a symmetry of {source.label}: {check.reason}")
        return bool(check)
    return False


def _term_pairs(
    model: NeutralModel, given: Sequence[Term], action: Action, generator: Symmetry
) -> Iterator[tuple[Term, Term]]:
    for position, own in enumerate(given):
        source = given[generator.moves.get(position, position)]
        if action.values is None:
            yield own, source
            continue
        for one, other in action.equivalences(generator, position):
            yield model.terms.has_value(own, one), model.terms.has_value(source, other)

"""A group that the user gives for a FlatZinc model: the variables that it acts on, and its check."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, chain

from symreduce._core import Deadline, InputError, OutOfTime, counted
from symreduce.breaks import flat_variables
from symreduce.detection._given_group import refuse_refuted
from symreduce.detection.constraint_models._extension import Extensions
from symreduce.detection.constraint_models._symmetry import ModelDetection
from symreduce.detection.flatzinc._symmetry import FlatZincSymmetry
from symreduce.encoding import Domain
from symreduce.formats import FlatZinc, Value, kind_of
from symreduce.models import (
    Action,
    Cell,
    FlatZincReading,
    GecodeSolutions,
    NeutralModel,
    Term,
    WitnessSearch,
    domain_of,
    search_order,
    without_defined,
)
from symreduce.symmetry import Group, Symmetry

_MOST_SOLUTIONS_TRIED = 2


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
        if check is not None:
            refuse_refuted(check, source.label)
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

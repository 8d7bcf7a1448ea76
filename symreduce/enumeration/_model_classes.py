"""One solution of each class of a CP-SAT or CPMpy model."""

from collections.abc import Iterator, Sequence
from typing import Any

from symreduce._core import Deadline, OutOfTime
from symreduce.detection import LeaderSearch, detect_in_model, plan_for_model, restricted
from symreduce.encoding import Domain
from symreduce.models import (
    CONSTANT,
    VIEW,
    Action,
    NeutralModel,
    Subject,
    cpsat_copy,
    equal_variable,
    read_constraint_model,
    without_defined,
)
from symreduce.symmetry import Group

Solution = tuple[int, ...]


def model_classes(
    source: Any, flat: Sequence[Any] | None, group: Group | None, deadline: Deadline
) -> Iterator[Solution]:
    """The values of the variables, by default all, in one solution of each class. A given group is taken on trust.

    The model is copied before this returns. This call, or the iterator, raises `OutOfTime` at the deadline.
    """
    if group is None:
        return _under_detected_group(source, flat, deadline)
    assert flat is not None
    return _under_given_group(Subject(source, flat, deadline), group, deadline)


def _under_detected_group(source: Any, flat: Sequence[Any] | None, deadline: Deadline) -> Iterator[Solution]:
    reading = read_constraint_model(source, deadline)
    model, terms = reading.model, reading.model.terms
    items = Subject(
        source, list(map(reading.variable, range(len(model.names)))) if flat is None else flat, deadline
    ).items
    # A position shows a variable, perhaps reflected, or a constant. An expression gets a variable of its own.
    views, handles = [], {}
    for item in items:
        kind, constants, _ = terms.entries[term := reading.term_of(item)]
        if kind not in (VIEW, CONSTANT):
            variable = model.new_variable("", Domain.between(*terms.bounds[term]))
            model.require(terms.equal(terms.views[variable], term))
            term, handles[variable] = terms.views[variable], item
        elif kind == VIEW:
            handles[constants[0]] = reading.variable(constants[0])
        views.append(term)
    found = detect_in_model(without_defined(model, deadline, handles), deadline, shown=handles)
    if found.shortfall:
        raise OutOfTime
    plan = plan_for_model(found.model, restricted(found.generators, set(handles)), deadline, with_helpers=True)
    copy, own = cpsat_copy(source, list(handles.values()))
    search = LeaderSearch(copy, dict(zip(handles, own, strict=True)), plan, deadline)

    def value(view: int, values: dict[int, int]) -> int:
        kind, constants, _ = terms.entries[view]
        if kind == CONSTANT:
            return int(constants)
        return sum(terms.bounds[view]) - values[constants[0]] if constants[1] else values[constants[0]]

    return (tuple([value(view, values) for view in views]) for values in search.leaders())


def _under_given_group(subject: Subject, group: Group, deadline: Deadline) -> Iterator[Solution]:
    """Each position gets a variable of its own, with all the values that the group may bring there."""
    scales = Action(group, subject.domains).values
    domains = [Domain.union(subject.domains)] * group.degree if scales is None else list(map(Domain.of, scales))
    model, (copy, terms) = NeutralModel(), subject.in_cpsat()
    for domain in domains:
        model.new_variable("", domain)
    variables = {place: equal_variable(copy, *each) for place, each in enumerate(zip(terms, domains, strict=True))}
    search = LeaderSearch(copy, variables, plan_for_model(model, group.symmetries, deadline), deadline)
    return (tuple(values.values()) for values in search.leaders())

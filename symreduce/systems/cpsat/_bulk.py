"""The variables, the linear and Boolean constraints and the objective of a serialised CP-SAT model, read in arrays."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import (
    MAX_MAPPED_VALUES,
    Starts,
    distinct_items,
    owners_of,
    ranks_of_keys,
    row_sums,
    spans,
    starts_of,
)
from symreduce.model import Domains, Rows, from_bounds, given_values
from symreduce.symmetry import Literals32
from symreduce.systems.cpsat._wire import Messages

# The numbers of the fields in OR-Tools' cp_model.proto.
NAME, VARIABLES, CONSTRAINTS, OBJECTIVE, HINT, FLOAT_OBJECTIVE = 1, 2, 3, 4, 6, 9
_DOMAIN = ENFORCEMENT = 2
_BOOL_OR, _BOOL_AND, _LINEAR, _AT_MOST_ONE, _EXACTLY_ONE = 3, 4, 12, 26, 29
# For each objective, the field of its coefficients, and all that are known. The variables are in field 1.
_OBJECTIVES = {OBJECTIVE: (4, range(1, 10)), FLOAT_OBJECTIVE: (2, range(1, 5))}
# Sums below this cannot overflow, however they are shifted.
_LARGEST = 2**61


def domains_of(variables: Messages) -> Domains:
    bounds, starts = variables.integers(_DOMAIN)
    lowest, highest = bounds[starts[:-1]], bounds[starts[1:] - 1]
    # A domain with holes is told apart from the others one by one.
    holes, shapes = np.zeros(len(variables), np.int64), dict[bytes, int]()
    for variable in np.flatnonzero(np.diff(starts) > 2).tolist():
        holes[variable] = shapes.setdefault(bounds[starts[variable] : starts[variable + 1]].tobytes(), len(shapes) + 1)
    numbers = ranks_of_keys(lowest, highest, holes).astype(np.int32)
    examples = np.zeros(numbers.max(initial=-1) + 1, np.int64)
    examples[numbers] = np.arange(len(numbers))
    return Domains([from_bounds(bounds[starts[x] : starts[x + 1]].tolist()) for x in examples.tolist()], numbers)


def objective_mark(whole: Messages, field: int, is_free: NDArray[np.bool_]) -> Rows | None:
    """Return an objective as a row that symmetries must keep, or None if it is absent or unusual."""
    objective, (coefficient_field, known) = whole.children(field)[0], _OBJECTIVES[field]
    if len(objective) != 1 or not objective.have_only(known).all():
        return None
    references = objective.integers(1)[0]
    if field == OBJECTIVE:
        coefficients: NDArray[Any] = objective.integers(coefficient_field)[0]
    else:
        coefficients = np.frombuffer(objective.child(coefficient_field)[0], "<f8")
    variables = np.maximum(references, ~references)
    if len(distinct_items(variables)) < len(coefficients):
        return None
    kept = (coefficients != 0) & is_free[variables]
    literals = np.where((references < 0) == (coefficients < 0), variables + 1, -variables - 1)[kept]
    mark = Rows.marking(starts_of([len(literals)]), literals, abs(coefficients[kept]).view(np.int64), np.zeros(1))
    return replace(mark, is_objective=True)


def linear_rows(
    constraints: Messages, domains: Domains, in_objective: NDArray[np.bool_]
) -> tuple[Rows, NDArray[np.bool_]]:
    """Return the linear constraints in which terms would see no more, and for each constraint whether it is one."""
    lowest, highest = domains.bounds()
    is_fixed, fixed_at = lowest == highest, lowest
    # A fixed Boolean counts from 0 to 1 until it is taken out.
    is_boolean = (lowest >= 0) & (highest <= 1)
    lowest, highest = np.where(is_boolean, 0, lowest), np.where(is_boolean, 1, highest)
    rows, owners, is_read = _raw_rows(constraints, lowest, highest)
    is_small = domains.each(lambda domain: domain.size <= MAX_MAPPED_VALUES, bool)
    is_read[owners[repeats_a_variable(rows) | _needs_terms(rows, ~is_boolean & ~is_fixed, is_small, in_objective)]] = (
        False
    )
    return given_values(rows.chosen(is_read[owners]), lowest, highest, is_fixed, fixed_at).normalised(
        highest - lowest
    ), is_read


def _raw_rows(
    constraints: Messages, lowest: NDArray[np.int64], highest: NDArray[np.int64]
) -> tuple[Rows, NDArray[np.int32], NDArray[np.bool_]]:
    """Return rows with the constraint of each, and for each constraint whether its rows say all of it."""
    is_read = constraints.have_only([NAME, ENFORCEMENT, _BOOL_OR, _BOOL_AND, _LINEAR, _AT_MOST_ONE, _EXACTLY_ONE])
    rows, owners = Rows(starts_of([]), np.zeros(0, np.int32), *np.zeros((3, 0), np.int64)), np.zeros(0, np.int32)
    for kind in (_BOOL_OR, _BOOL_AND, _AT_MOST_ONE, _EXACTLY_ONE, _LINEAR):
        bodies, own = constraints.children(kind)
        references, starts = bodies.integers(1)
        if kind == _LINEAR:
            more, is_plain = _sums(bodies, references, starts, lowest, highest)
        else:
            is_plain = bodies.have_only([1])
        is_read[own[~is_plain]] = False
        if kind == _BOOL_AND:
            own, starts = np.repeat(own, np.diff(starts)), np.arange(len(references) + 1)
        if kind != _LINEAR:
            least, most = (
                np.full(len(own), int(kind != _AT_MOST_ONE)),
                np.diff(starts) if kind == _BOOL_OR else np.ones(len(own)),
            )
            more = Rows(
                starts,
                literals_of_references(references),
                np.ones(len(references), np.int64),
                least,
                most.astype(np.int64),
            )
        rows, owners = rows.joined(more), np.append(owners, own)
    return _with_conditions(rows, owners, *constraints.integers(ENFORCEMENT)), owners, is_read


def _sums(
    bodies: Messages,
    references: NDArray[np.int64],
    starts: Starts,
    lowest: NDArray[np.int64],
    highest: NDArray[np.int64],
) -> tuple[Rows, NDArray[np.bool_]]:
    """Return linear constraints as rows, and for each whether its row is right."""
    coefficients, (bounds, bound_starts) = bodies.integers(2)[0], bodies.integers(3)
    variables = np.maximum(references, ~references)
    coefficients = np.where(references < 0, -coefficients, coefficients)
    sizes = abs(coefficients) * np.maximum(abs(lowest), abs(highest)).astype(float)[variables]
    is_plain = bodies.have_only([1, 2, 3]) & (np.diff(bound_starts) == 2) & (row_sums(coefficients == 0, starts) == 0)
    is_plain &= np.bincount(owners_of(starts), sizes, len(bodies)) < _LARGEST
    least = row_sums(coefficients * np.where(coefficients > 0, lowest[variables], highest[variables]), starts)
    bounds = np.append(bounds, [0, 0]).clip(-2 * _LARGEST, 2 * _LARGEST)
    literals = np.where(coefficients > 0, variables + 1, -variables - 1).astype(np.int32)
    return Rows(
        starts, literals, abs(coefficients), bounds[bound_starts[:-1]] - least, bounds[bound_starts[:-1] + 1] - least
    ), is_plain


def _with_conditions(rows: Rows, owners: NDArray[np.int32], references: NDArray[np.int64], starts: Starts) -> Rows:
    if not len(references):
        return rows
    lengths, counts = np.diff(rows.starts), np.diff(starts)[owners]
    joined = starts_of(lengths + counts)
    literals, weights = np.zeros(joined[-1], np.int32), np.zeros(joined[-1], np.int64)
    own = spans(joined[:-1], lengths)
    literals[own], weights[own] = rows.literals, rows.weights
    literals[spans(joined[:-1] + lengths, counts)] = literals_of_references(references[spans(starts[owners], counts)])
    return Rows(joined, literals, weights, rows.lowest, rows.highest)


def literals_of_references(references: NDArray[np.int64]) -> Literals32:
    return (references + (references >= 0)).astype(np.int32)


def repeats_a_variable(rows: Rows) -> NDArray[np.bool_]:
    keys = owners_of(rows.starts).astype(np.int64) << 32 | abs(rows.literals)
    keys.sort()
    return np.bincount(keys[1:][keys[1:] == keys[:-1]] >> 32, minlength=len(rows)) > 0


def _needs_terms(
    rows: Rows, is_integer: NDArray[np.bool_], is_small: NDArray[np.bool_], in_objective: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Return for each row whether it tests values that may be interchangeable, or is a link in a chain of sums."""
    variables, lengths = abs(rows.literals) - 1, np.diff(rows.starts)
    if not (are_integers := is_integer[variables]).any():
        return np.zeros(len(rows), bool)

    def any_in_row(entries: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return row_sums(entries, rows.starts) > 0

    def uses(own: NDArray[np.bool_]) -> NDArray[np.int64]:
        return np.bincount(variables[np.repeat(own, lengths)], minlength=len(is_integer))

    summands, integers = row_sums(rows.weights > 0, rows.starts), row_sums(are_integers, rows.starts)
    is_equation = rows.lowest == rows.highest
    is_test = (summands == integers) & ((summands == 1) | ((summands == 2) & is_equation))
    is_label = is_integer & is_small & (uses(~is_test) == 0) & ~in_objective
    is_sum = is_equation & (summands == lengths) & (integers > 1)
    is_partial_sum = is_integer & ~in_objective & (uses(is_sum) > 0) & (uses(np.ones(len(rows), bool)) == 2)
    return any_in_row((is_label | is_partial_sum)[variables])

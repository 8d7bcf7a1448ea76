"""The intervals of a serialised CP-SAT model and the constraints on them, read in arrays.

An interval is a row of its variables. In a `no_overlap` or a `cumulative` it is known by a literal that no other
interval has in that role: its presence, or if it is always present, its start.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce._core import ranks_of_keys, row_sums, starts_of
from symreduce.model import Rows
from symreduce.systems.cpsat._bulk import ENFORCEMENT, NAME, literals_of_references, repeats_a_variable
from symreduce.systems.cpsat._wire import Messages

# The numbers of the fields in OR-Tools' cp_model.proto.
_INTERVAL, _NO_OVERLAP, _CUMULATIVE = 19, 20, 22
_START, _END, _SIZE = 4, 5, 6


class _Affine(NamedTuple):
    """Expressions that are each a constant, or a free variable plus a constant, where they are `is_plain`."""

    literals: NDArray[np.int64]  # 0 for a constant
    offsets: NDArray[np.int64]
    is_plain: NDArray[np.bool_]


def scheduling_marks(constraints: Messages, is_free: NDArray[np.bool_]) -> tuple[list[Rows], NDArray[np.bool_]]:
    """Return rows that symmetries must keep, and for each constraint whether they say all of it."""
    is_read, (bodies, owners) = np.zeros(len(constraints), bool), constraints.children(_INTERVAL)
    if not len(bodies):
        return [], is_read
    conditions, starts = constraints.integers(ENFORCEMENT)
    counts, is_free = np.diff(starts), np.append(True, is_free)
    presence = np.append(literals_of_references(conditions), 0)[starts[owners]] * (counts[owners] == 1)
    start, size, end = (_affine(bodies.child(field), is_free) for field in (_START, _SIZE, _END))
    ends_with_start = end.literals == start.literals
    cells = np.stack([start.literals, size.literals, end.literals * ~ends_with_start, presence], axis=1)
    roles = np.broadcast_to(np.arange(4), cells.shape)[cells != 0]
    kinds = ranks_of_keys(start.offsets, size.offsets, end.offsets, ends_with_start)
    intervals = Rows.marking(starts_of((cells != 0).sum(axis=1)), cells[cells != 0], roles, kinds)
    is_plain = start.is_plain & size.is_plain & end.is_plain & bodies.have_only([_START, _SIZE, _END])
    is_plain &= (counts[owners] < 2) & is_free[abs(presence)] & ~repeats_a_variable(intervals)
    is_plain &= constraints.have_only([NAME, ENFORCEMENT, _INTERVAL])[owners]
    is_read[owners] = is_plain
    # For each constraint that is such an interval, the literal by which it is known, and whether that is its presence.
    keys, is_optional = np.zeros((2, len(constraints)), np.int64)
    keys[owners], is_optional[owners] = np.where(presence != 0, presence, start.literals) * is_plain, presence != 0
    numbers = ranks_of_keys(keys, is_optional)
    keys *= np.bincount(numbers)[numbers] == 1
    marks, is_unconditional = [intervals.chosen(is_plain)], constraints.have_only([NAME, _NO_OVERLAP, _CUMULATIVE])
    for kind in (_NO_OVERLAP, _CUMULATIVE):
        bodies, owners = constraints.children(kind)
        rows, is_plain = _resources(bodies, kind, keys, is_optional, is_free)
        is_read[owners] = is_plain = is_plain & is_unconditional[owners]
        marks.append(rows.chosen(is_plain))
    return list(filter(None, marks)), is_read


def _affine(expressions: Messages, is_free: NDArray[np.bool_]) -> _Affine:
    (variables, starts), coefficients = expressions.integers(1), expressions.integers(2)[0]
    offsets, offset_starts = expressions.integers(3)
    counts, firsts = np.diff(starts), starts[:-1]
    literals = (np.append(variables, 0)[firsts] + 1) * (counts > 0)
    is_plain = (counts == 0) | ((counts == 1) & (literals > 0) & (np.append(coefficients, 0)[firsts] == 1))
    literals *= is_plain
    return _Affine(
        literals, row_sums(offsets, offset_starts), is_plain & is_free[literals] & expressions.have_only([1, 2, 3])
    )


def _resources(
    bodies: Messages, kind: int, keys: NDArray[np.int64], is_optional: NDArray[np.int64], is_free: NDArray[np.bool_]
) -> tuple[Rows, NDArray[np.bool_]]:
    """Return a row for each resource, and whether that says all of it. Capacities and demands must be constants."""
    tasks, starts = bodies.integers(1 if kind == _NO_OVERLAP else 2)
    is_plain, is_odd = bodies.have_only([1] if kind == _NO_OVERLAP else [1, 2, 3]), keys[tasks] == 0
    capacities, demands = np.zeros(len(bodies), np.int64), np.zeros(len(tasks), np.int64)
    if kind == _CUMULATIVE:
        capacity, demand = _affine(bodies.child(1), is_free), _affine(bodies.children(3)[0], is_free)
        capacities, demands = capacity.offsets, demand.offsets
        is_plain &= capacity.is_plain & (capacity.literals == 0)
        is_odd |= ~demand.is_plain | (demand.literals != 0)
    rows = Rows.marking(starts, keys[tasks], ranks_of_keys(demands, is_optional[tasks]), capacities)
    return rows, is_plain & (row_sums(is_odd, starts) == 0) & ~repeats_a_variable(rows)

"""Moving an assignment to an image that a plan allows."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, OutOfTime, distinct_items
from symreduce.encoding import Chains
from symreduce.planning._leaders import bulk_leaders
from symreduce.planning._plan import Cut, Plan
from symreduce.symmetry import Literals32, Tables


def lowering(plan: Plan, numbers: NDArray[np.int64], deadline: Deadline) -> tuple[Literals32, Plan]:
    """Find a group element under which an assignment, given as `Literals.numbers`, satisfies the plan.

    The result has the element's image of each positive literal. If time runs out, the plan comes back without the
    constraints that still fail.
    """
    elements, order = plan.elements(), plan.order
    images = np.arange(len(numbers), dtype=np.int32)
    places = np.zeros(len(numbers), np.int32)
    places[abs(order)] = np.arange(len(order))
    leaders, tables = bulk_leaders(elements, order), Tables.among(elements, places)
    signs = np.ones(len(numbers), np.int32)
    signs[abs(order)] = np.sign(order)
    swap_tables = np.append(tables.heights, 0)[tables.homes] > 2

    def now(literals: Literals32) -> Literals32:
        result: Literals32 = images[abs(literals)] * np.sign(literals)
        return result

    def value(literals: Literals32) -> NDArray[np.int64]:
        own = now(literals)
        result: NDArray[np.int64] = numbers[abs(own)] * np.sign(own)
        return result

    def lower(targets: Literals32, sources: Literals32) -> bool:
        """Give the targets the values of the sources, if that makes the assignment less."""
        differing = np.flatnonzero((old := value(targets)) != (new := value(sources)))
        if not len(differing):
            return False
        first = differing[places[abs(targets[differing])].argmin()]
        if (new[first] < old[first]) != (targets[first] * signs[abs(targets[first])] > 0):
            return False
        images[abs(targets)] = now(sources) * np.sign(targets)
        return True

    def failing_cuts() -> list[Cut]:
        values = plan.literals.values(value(np.arange(len(numbers), dtype=np.int32))).tolist() if plan.cuts else []
        return [each for each in deadline.checking(plan.cuts) if not each.holds(values)]

    with suppress(OutOfTime):
        # Each such step lowers the cost.
        while cuts := failing_cuts():
            targets, sources = np.array([each for each in cuts[0].element.items() if each[0] > 0], np.int32).T
            images[targets] = now(sources)
        while len(failing := np.flatnonzero(_fails(leaders, value))):
            # Sorting a table takes one step, where its swaps would take the square of its height.
            sorted_any = False
            for number in deadline.checking(distinct_items(tables.homes[failing[swap_tables[failing]]]).tolist()):
                table = tables.table(number)
                rows = np.lexsort(value(table * (np.sign(table[0]) * signs[abs(table[0])])).T[::-1])
                sorted_any |= lower(table.ravel(), table[rows].ravel())
            for number in deadline.checking(failing.tolist()) if not sorted_any else ():
                own = slice(elements.starts[number], elements.starts[number + 1])
                lower(elements.variables[own], elements.images[own])
        cuts = failing_cuts()
        return images, replace(plan, cuts=tuple(each for each in plan.cuts if each not in cuts)) if cuts else plan
    parts = (replace(part, constraints=(), complete=False) for part in plan.parts)
    kept = ~_fails(bulk_leaders(plan.bulk.elements, order), value)
    return images, replace(plan, parts=tuple(parts), bulk=plan.bulk.chosen(kept), cuts=(), excluded=plan.excluded[:0])


def _fails(chains: Chains, value: Callable[[Literals32], NDArray[np.int64]]) -> NDArray[np.bool_]:
    left, right = value(chains.left), value(chains.right)
    differing = np.append(np.flatnonzero(left != right), len(left))
    first = differing[np.searchsorted(differing, chains.starts[:-1])]
    fails: NDArray[np.bool_] = (first < chains.starts[1:]) & np.append(left > right, False)[first]
    return fails

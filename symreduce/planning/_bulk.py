"""Planning in arrays, for a group that moves too many variables to take its elements one by one."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from symreduce._core import Deadline, distinct_items, row_sums, spans
from symreduce.planning import _tuning as tuning
from symreduce.planning._guide import LiteralGuide
from symreduce.planning._leaders import bulk_leaders
from symreduce.planning._order import tightest_first
from symreduce.planning._plan import BulkPlan
from symreduce.symmetry import Literals32, SignedMaps, Tables


def split_off_bulk(maps: SignedMaps, is_exact: bool, deadline: Deadline) -> tuple[SignedMaps, SignedMaps]:
    """Return the generators whose structure is worth recovering in full, and those to plan in bulk.

    Generators that move common variables stay together. If the plan `is_exact`, only lone tables go into the bulk.
    """
    if len(maps.variables) <= tuning.FEW_MOVES:
        return maps, SignedMaps.of([])
    tables = Tables.among(maps, np.arange(maps.top + 1, dtype=np.int32))
    components = maps.components(maps.top)
    homes = components[maps.variables[maps.starts[:-1]]]
    counts, moves = np.bincount(homes), np.bincount(homes, maps.lengths)
    # Overlapping tables of two or three rows may belong to an axis that is no table, such as a graph's vertices.
    is_low = np.repeat(tables.heights <= 3, np.diff(tables.starts))
    overlaps = is_low & (np.bincount(abs(tables.cells), is_low)[abs(tables.cells)] > 1)
    strays = np.bincount(homes, np.append(row_sums(overlaps, tables.starts) > 0, True)[tables.homes])
    table_counts = np.bincount(components[abs(tables.cells[tables.starts[:-1]])], minlength=len(counts))
    is_bulk = (table_counts == 1) & (np.bincount(homes, tables.homes < 0) == 0)
    if not is_exact:
        is_bulk |= (10 * strays <= counts) | (
            (strays <= tuning.FEW_STRAYS) & (moves > tuning.FEW_MOVES) & (counts > strays)
        )
        allowance = max(min(tuning.MOVES_PER_SECOND * deadline.remaining(), tuning.MOST_MOVES), tuning.FEW_MOVES)
        is_bulk |= moves > allowance
        others = np.flatnonzero(~is_bulk)
        others = others[np.argsort(-moves[others], kind="stable")]
        is_bulk[others[np.cumsum(moves[others]) > allowance]] = is_bulk[others[tuning.MOST_COMPONENTS :]] = True
    return maps.chosen(~is_bulk[homes]), maps.chosen(is_bulk[homes])


def plan_in_bulk(maps: SignedMaps, guide: LiteralGuide, is_exact: bool, deadline: Deadline) -> BulkPlan:
    """Sort the rows of each table, and post the constraint of each other generator."""
    top, search = maps.top, {} if is_exact else guide.model.search
    searched = np.array([variable + 1 for variable in search if variable < top], np.int32)
    places = np.arange(top + 1, dtype=np.int32)
    places[searched] = np.arange(-len(searched), 0)
    tables = Tables.among(maps, places)
    strays = maps.chosen(tables.homes < 0)
    elements, components = SignedMaps.joined([tables.swaps(), strays]), maps.components(top)
    order = _order(elements, tables, components, guide, deadline)
    if len(searched := searched[np.isin(searched, abs(order))]):
        signs = np.array([-1 if search[variable - 1] else 1 for variable in searched.tolist()], np.int32)
        order = np.append(searched * signs, order[~np.isin(abs(order), searched)])
    whole = bulk_leaders(elements, order)
    table_homes = components[abs(tables.cells[tables.starts[:-1]])]
    # Two lines of a matrix are compared in full, however long.
    lines = np.bincount(table_homes, tables.heights * (tables.heights > 2), top + 1).astype(np.int64)
    chains = (
        whole if is_exact else whole.cut(lines[components[abs(whole.left[whole.starts[:-1]])]].clip(tuning.LONGEST))
    )
    is_sorted = not len(strays) and not len(searched) and len(distinct_items(table_homes)) == len(table_homes)
    return BulkPlan(order, elements, chains, is_sorted and len(chains.left) == len(whole.left), maps)


def _order(
    elements: SignedMaps, tables: Tables, components: Literals32, guide: LiteralGuide, deadline: Deadline
) -> Literals32:
    """Order the moved literals as `literal_order` does: orbit by orbit, and within each along all the tables."""
    top, cells = len(components) - 1, abs(tables.cells)
    variables, roots = distinct_items(elements.variables), elements.orbits(top)
    firsts = variables[roots[variables] == variables]
    sizes = np.bincount(abs(roots[variables]))[firsts]
    forces = guide.of_model.forces(firsts), guide.of_model.forces(-firsts)
    in_tall = np.bincount(cells, np.repeat(tables.heights > 2, np.diff(tables.starts)), top + 1)
    leads = np.isin(firsts - 1, list(guide.leading)) if guide.leading else np.zeros(len(firsts), bool)
    is_apart = ~np.isin(firsts, abs(roots[_partitions(tables, guide)]))
    standing = np.lexsort((-sizes, -np.maximum(*forces), -np.minimum(*forces), in_tall[firsts] < 2, is_apart, ~leads))
    signs, ranks = np.zeros((2, top + 1), np.int32)
    signs[firsts], ranks[firsts[standing]] = np.where(forces[0] >= forces[1], 1, -1), np.arange(len(firsts))
    largest = components[firsts[standing]] == np.bincount(components[variables]).argmax()
    largest &= is_apart[standing] == is_apart[standing[largest.argmax()]]
    if largest.sum() > 2 and deadline.remaining():
        own = firsts[standing[largest]]
        numbers = np.full(top + 1, -1)
        numbers[own] = np.arange(len(own))
        homes = numbers[abs(roots)]

        def home(variable: int) -> int | None:
            return int(homes[variable]) if variable <= top and homes[variable] >= 0 else None

        height = int(tables.heights.max(initial=0))
        placed = tightest_first(own.tolist(), sizes[standing[largest]].tolist(), home, guide, height)
        ranks[own[placed]] = np.arange(-len(placed), 0)
    # Any order that rises along every table makes the swaps of neighbouring rows compare like with like.
    steps = np.bincount(cells, tables.points(), top + 1)
    is_late = np.ones(top + 1, bool)
    is_late[firsts[leads]] = False
    orbits = abs(roots[variables])
    variables = variables[np.lexsort((steps[variables], ranks[orbits], is_late[orbits]))]
    order: Literals32 = variables * np.sign(roots[variables]) * signs[abs(roots[variables])]
    return order


def _partitions(tables: Tables, guide: LiteralGuide) -> Literals32:
    """Return a variable of each column of a table in which the model lets at most one be true."""
    widths = np.diff(tables.starts) // tables.heights
    places = spans(tables.starts[:-1], widths)
    upper, lower = tables.cells[places], tables.cells[places + np.repeat(widths, widths)]
    is_exclusive = guide.of_model.are_exclusive(upper, lower) | guide.of_model.are_exclusive(-upper, -lower)
    variables: Literals32 = abs(upper[is_exclusive])
    return variables


def bulk_components(maps: SignedMaps) -> Iterator[tuple[list[Literals32], int, list[int]]]:
    """Yield each component's tables, the number of its other generators, and the variables that it moves."""
    tables, components = Tables.among(maps, np.arange(maps.top + 1, dtype=np.int32)), maps.components(maps.top)
    strays, own = maps.chosen(tables.homes < 0), defaultdict[int, list[Literals32]](list)
    for number, home in enumerate(components[abs(tables.cells[tables.starts[:-1]])].tolist()):
        own[home].append(tables.table(number))
    others = Counter(components[strays.variables[strays.starts[:-1]]].tolist())
    moved = distinct_items(np.append(abs(tables.cells), strays.variables))
    moved = moved[np.argsort(components[moved], kind="stable")]
    for home, variables in groupby(moved.tolist(), components.item):
        yield own[home], others[home], list(variables)

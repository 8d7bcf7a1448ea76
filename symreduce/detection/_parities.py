"""The symmetry of a formula that is a system of parity constraints, by elimination over GF(2).

Colour refinement cannot tell a literal of such a formula from its negation, so a search for the signs takes
exponential time. Here the search only permutes the variables, and linear equations give the signs.
"""

from contextlib import closing

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline
from symreduce._native._clauses import ClauseSet
from symreduce.detection._automorphisms import Growth, automorphisms
from symreduce.model import ColouredGraph

# Elimination takes a bit for each two variables.
_MOST_VARIABLES = 20_000

# The positions of its variables, and whether each of its clauses has an odd number of negations.
Parity = tuple[list[int], int]


def parity_symmetry(
    clauses: ClauseSet, projection: NDArray[np.int32] | None, deadline: Deadline
) -> tuple[list[dict[int, int]], Growth] | None:
    """Return the whole group, or None if the formula is of another kind or a permutation has no signs."""
    count = len(clauses.variables)
    if not 0 < count <= _MOST_VARIABLES or (parities := _parities(clauses)) is None:
        return None
    shown = np.isin(clauses.variables, [] if projection is None else projection)
    with closing(automorphisms(_incidence_graph(parities, shown), deadline)) as search:
        steps = list(search)
    permutations = [each for generators, _ in steps for each in generators]
    if (solutions := _negated_variables(parities, count, permutations, deadline)) is None:
        return None

    names = clauses.variables.tolist()
    signs = iter(solutions)
    lifted = [_signed(each, next(signs), names) for each in permutations]
    negations = [{names[variable]: -names[variable] for variable in negated} for negated in signs]
    growth = Growth({2: len(negations)})
    for _, each in steps:
        growth.update(each)
    return negations + lifted, growth


def _parities(clauses: ClauseSet) -> list[Parity] | None:
    """The constraints, if the clauses on each set of k variables are the 2^(k-1) hard ones of one parity."""
    sizes = np.diff(clauses.starts)
    occurrences = np.bincount(clauses.codes, minlength=2 * len(clauses.variables))
    if clauses.weight_classes.any() or sizes.min() < 2 or (occurrences[::2] != occurrences[1::2]).any():
        return None
    parities: list[Parity] = []
    for size in np.unique(sizes).tolist():
        starts, each = clauses.starts[:-1][sizes == size], 1 << (size - 1)
        if len(starts) % each:
            return None
        codes = clauses.codes[starts[:, None] + np.arange(size)]
        codes = codes[np.lexsort((codes >> 1).T)].reshape(-1, each, size)
        variables, odd = codes >> 1, codes.sum(axis=2) % 2
        repeated = (variables[1:, 0] == variables[:-1, 0]).all(axis=1)
        if (variables != variables[:, :1]).any() or (odd != odd[:, :1]).any() or repeated.any():
            return None
        parities += zip(variables[:, 0].tolist(), odd[:, 0].tolist(), strict=True)
    return parities


def _incidence_graph(parities: list[Parity], shown: NDArray[np.bool_]) -> ColouredGraph:
    """The variables, and after them the constraints."""
    colours = [*shown.tolist(), *[2] * len(parities)]
    edges = [(variable, vertex) for vertex, (row, _) in enumerate(parities, len(shown)) for variable in row]
    return ColouredGraph(np.array(colours, np.uint32), *np.array(edges, np.uint32).T.copy())


def _negated_variables(
    parities: list[Parity], count: int, permutations: list[dict[int, int]], deadline: Deadline
) -> list[list[int]] | None:
    """What each permutation must negate to keep the parities, and then a basis of the negations that keep them all."""
    # An equation has a bit for each variable, and below those its right side for each permutation.
    sides = len(permutations)
    equations = [sum(1 << variable for variable in row) << sides for row, _ in parities]
    for number, permutation in enumerate(deadline.checking(permutations)):
        for vertex, image in permutation.items():
            if vertex >= count and parities[vertex - count][1] != parities[image - count][1]:
                equations[vertex - count] |= 1 << number
    pivots: dict[int, int] = {}
    for equation in deadline.checking(equations):
        while (top := equation.bit_length() - 1) in pivots:
            equation ^= pivots[top]
        if top >= sides:
            pivots[top] = equation
        elif equation:
            return None

    # Each bit that is no pivot starts a solution. A bit's value lists the solutions in which it is set.
    solutions: list[list[int]] = []
    values: list[int] = []
    for bit in deadline.checking(range(sides + count)):
        value = 0
        if bit in pivots:
            for lower in _set_bits(pivots[bit] ^ 1 << bit):
                value ^= values[lower]
        else:
            value = 1 << len(solutions)
            solutions.append([])
        values.append(value)
        for number in _set_bits(value if bit >= sides else 0):
            solutions[number].append(bit - sides)
    return solutions


def _set_bits(number: int) -> list[int]:
    packed = np.frombuffer(number.to_bytes(number.bit_length() // 8 + 1, "little"), np.uint8)
    bits: list[int] = np.unpackbits(packed, bitorder="little").view(bool).nonzero()[0].tolist()
    return bits


def _signed(permutation: dict[int, int], negated: list[int], names: list[int]) -> dict[int, int]:
    images = {names[vertex]: names[image] for vertex, image in permutation.items() if vertex < len(names)}
    for variable in negated:
        images[names[variable]] = -images.get(names[variable], names[variable])
    return dict(sorted(images.items()))

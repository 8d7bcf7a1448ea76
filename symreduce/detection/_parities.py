"""The symmetry of a formula with parity constraints, by elimination over GF(2).

Colour refinement cannot tell a literal of a parity from its negation, so a search for the signs takes exponential
time. Here the search only permutes the variables, and linear equations give the signs: the negations that keep the
clauses on one set of variables form a vector space, whether or not those clauses are a parity.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, ranks_of_keys
from symreduce._native._clauses import ClauseSet
from symreduce.detection._automorphisms import Growth, automorphisms
from symreduce.model import ColouredGraph

# Elimination takes a bit for each two variables.
_MOST_VARIABLES = 20_000
_COLOURING_ROUNDS = 3

# Clauses on the same variables, each with a bit for every negated one.
Patterns = frozenset[int]


class _Scope(NamedTuple):
    """The ascending positions of some variables, and a class of weights."""

    variables: tuple[int, ...]
    weight: int


def is_parity_system(clauses: ClauseSet) -> bool:
    """Guess from their numbers whether the clauses are all those of parities."""
    sizes = np.bincount(np.diff(clauses.starts)).tolist()
    if any(count % (1 << size >> 1 or 2) for size, count in enumerate(sizes) if count) or sum(sizes[:2]):
        return False
    occurrences = np.bincount(clauses.codes, minlength=2 * len(clauses.variables))
    if not len(occurrences) or (occurrences[::2] != occurrences[1::2]).any():
        return False
    sums = np.add.reduceat((clauses.codes >> 1).astype(np.uint64) ** 3, clauses.starts[:-1])
    scopes = ranks_of_keys(sums, np.diff(clauses.starts))
    return bool((np.log2(np.bincount(scopes)[scopes]) + 1 >= np.diff(clauses.starts)).all())


def parity_symmetry(
    clauses: ClauseSet, projection: NDArray[np.int32] | None, deadline: Deadline
) -> tuple[list[dict[int, int]], Growth] | None:
    """Return the whole group, or None if the formula is too large or a permutation has no signs."""
    count = len(clauses.variables)
    if not 0 < count <= _MOST_VARIABLES:
        return None
    scopes = _scopes(clauses, deadline)
    with closing(automorphisms(_incidence_graph(scopes, clauses, projection, deadline), deadline, count)) as search:
        steps = list(search)
    permutations = [each for generators, _ in steps for each in generators]
    equations = _equations(scopes, permutations, deadline)
    if equations is None or (solutions := _negated_variables(equations, count, len(permutations), deadline)) is None:
        return None

    names = clauses.variables.tolist()
    signs = iter(solutions)
    lifted = [_signed(each, next(signs), names) for each in permutations]
    negations = [{names[variable]: -names[variable] for variable in negated} for negated in signs]
    growth = Growth({2: len(negations)})
    for _, each in steps:
        growth.update(each)
    return negations + lifted, growth


def _scopes(clauses: ClauseSet, deadline: Deadline) -> dict[_Scope, Patterns]:
    variables, signs = (clauses.codes >> 1).tolist(), ((clauses.codes & 1) + ord("0")).astype(np.uint8).tobytes()
    weights, scopes = clauses.weight_classes.tolist(), defaultdict[_Scope, set[int]](set)
    for number, (start, end) in enumerate(deadline.checking(pairwise(clauses.starts.tolist()))):
        scope = _Scope(tuple(variables[start:end]), weights[number] if weights else 0)
        scopes[scope].add(int(signs[start:end][::-1] or b"0", 2))
    return {scope: frozenset(patterns) for scope, patterns in scopes.items()}


def _incidence_graph(
    scopes: dict[_Scope, Patterns], clauses: ClauseSet, projection: NDArray[np.int32] | None, deadline: Deadline
) -> ColouredGraph:
    """Return the variables and after them the scopes, in colours that no negation changes."""
    hashes = np.repeat(np.isin(clauses.variables, [] if projection is None else projection), 2).astype(np.uint64)
    is_shown = hashes[::2]
    for _ in range(_COLOURING_ROUNDS):
        hashes = clauses.refined(hashes, deadline.report)
    colours = ranks_of_keys(is_shown, hashes[::2] + hashes[1::2])
    kinds = ranks_of_keys(*np.array([(scope.weight, len(patterns)) for scope, patterns in scopes.items()]).T)
    edges = [(variable, vertex) for vertex, scope in enumerate(scopes, len(colours)) for variable in scope.variables]
    return ColouredGraph(
        np.append(colours, kinds + len(colours)).astype(np.uint32), *np.array(edges, np.uint32).T.copy()
    )


def _equations(
    scopes: dict[_Scope, Patterns], permutations: list[dict[int, int]], deadline: Deadline
) -> list[int] | None:
    """Return what negations must obey: a bit for each variable, and below those a right side for each permutation."""
    homes, sides = defaultdict[int, list[_Scope]](list), defaultdict[_Scope, list[tuple[int, int]]](list)
    for scope in scopes:
        for variable in scope.variables:
            homes[variable].append(scope)

    @cache
    def shift(patterns: Patterns, target: Patterns, places: tuple[int, ...]) -> int | None:
        pulled = frozenset(sum((each >> place & 1) << at for at, place in enumerate(places)) for each in target)
        return next(_shifts(patterns, pulled, deadline), None)

    for number, permutation in enumerate(permutations):
        for scope in deadline.checking({scope for variable in permutation for scope in homes[variable]}):
            images = [permutation.get(variable, variable) for variable in scope.variables]
            places = {image: place for place, image in enumerate(sorted(images))}
            target = scopes[_Scope(tuple(places), scope.weight)]
            if (negated := shift(scopes[scope], target, tuple(map(places.__getitem__, images)))) is None:
                return None
            sides[scope] += [(number, negated)] * bool(negated)
    checks = cache(lambda patterns, size: _checks(patterns, size, deadline))
    return list(
        {
            sum(1 << scope.variables[place] for place in check) << len(permutations)
            | sum(sum(negated >> place for place in check) % 2 << number for number, negated in sides[scope])
            for scope, patterns in deadline.checking(scopes.items())
            for check in checks(patterns, len(scope.variables))
        }
    )


def _shifts(patterns: Patterns, target: Patterns, deadline: Deadline) -> Iterator[int]:
    """Yield negations that turn some clauses into as many others. If those are the same ones, they span all such."""
    first, span = min(patterns), set[int]()
    for shift in deadline.checking(sorted(first ^ each for each in target)):
        if shift not in span and all(each ^ shift in target for each in patterns):
            yield shift
            span |= {shift, *(each ^ shift for each in span)}


def _checks(patterns: Patterns, size: int, deadline: Deadline) -> list[list[int]]:
    """Return sets of places, such that a negation keeps the clauses just when it has an even number of each set."""
    return _negated_variables(list(_shifts(patterns, patterns, deadline)), size, 0, deadline) or []


def _negated_variables(equations: list[int], count: int, sides: int, deadline: Deadline) -> list[list[int]] | None:
    """Return a solution for each of the right sides, and then a basis of the solutions for zero."""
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
    images = {names[vertex]: names[image] for vertex, image in permutation.items()}
    for variable in negated:
        images[names[variable]] = -images.get(names[variable], names[variable])
    return dict(sorted(images.items()))

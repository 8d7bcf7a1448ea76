"""An element's lex-leader constraint."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from symreduce._core import owners_of, row_sums, starts_of
from symreduce.encoding import Chains, LiteralPairs
from symreduce.planning._literals import Literals
from symreduce.symmetry import Literals32, Signed, SignedMaps


class Ranking:
    """One variable order and polarity. All constraints that are posted together must come from the same one."""

    def __init__(self, literals: Sequence[int]) -> None:
        self.literals = literals
        self.rank: Mapping[int, int] = {literal: position for position, literal in enumerate(literals)}

    def position(self, variable: int) -> int:
        return self.rank[variable if variable in self.rank else -variable]


class Leader(NamedTuple):
    """A prefix of an element's lex-leader constraint. It is `whole` if the rest says nothing."""

    pairs: LiteralPairs
    whole: bool


def leader_of(element: Mapping[int, int], ranking: Ranking, longest: int) -> Leader:
    """Return the constraint on Booleans after Rule 1.

    That leaves out a pair whose sides are equal once the earlier pairs are, and ends at one whose sides then differ.
    """
    is_dense = 16 * len(element) > len(ranking.literals)
    moved = ranking.literals if is_dense else sorted(element.keys() & ranking.rank.keys(), key=ranking.rank.__getitem__)
    pairs: list[tuple[int, int]] = []
    # The pairs so far link the literals of each cycle into paths. This takes one end of a path to the other.
    start_of: dict[int, int] = {}
    end_of: dict[int, int] = {}
    for literal in filter(element.__contains__, moved):
        image = element[literal]
        start, end = start_of.get(literal, literal), end_of.get(image, image)
        if start == image:
            continue
        if len(pairs) == longest:
            return Leader(tuple(pairs), False)
        pairs.append((literal, image))
        if start == -image:
            break
        start_of[end], end_of[start] = start, end
        start_of[-end], end_of[-start] = -start, -end
    return Leader(tuple(pairs), True)


def leader_on_numbers(element: Signed, ranking: Ranking, literals: Literals, longest: int | None = None) -> Leader:
    """Return the constraint, by default whole, in which variables that keep their values are compared as numbers."""
    reflects = reflects_numbers(element, ranking, literals)
    if longest is None and reflects:
        pairs, whole = tuple([(x, element[x]) for x in ranking.literals if x in element]), True
    else:
        pairs, whole = leader_of(
            element, ranking, len(ranking.literals) if literals.spelled_out or not longest else longest
        )
        whole &= not reflects
    if not literals.spelled_out:
        return Leader(pairs, whole)
    result: list[tuple[int, int]] = []
    for variable, run in groupby(pairs, lambda pair: literals.variable(pair[0])):
        result += _as_numbers(variable, list(run), literals)
        if longest and len(result) > longest:
            return Leader(tuple(result[:longest]), False)
    return Leader(tuple(result), whole)


def reflects_numbers(element: Signed, ranking: Ranking, literals: Literals) -> bool:
    """Say whether Rule 1 may end too early. Unlike a Boolean, a number can equal its reflection."""
    return any(x in ranking.rank and y not in ranking.rank and not literals.is_boolean(x) for x, y in element.items())


def _as_numbers(variable: int, run: list[tuple[int, int]], literals: Literals) -> list[tuple[int, int]]:
    domain, other = literals.domains[variable], literals.variable(run[0][1])
    if variable not in literals.spelled_out or len(run) < domain.size:
        return run
    own, source = literals.spelled_out[variable], literals.spelled_out[other]
    if domain != literals.domains[other] or any(left + own != right + source for left, right in run):
        # Once all other values agree, so does the last.
        return run[:-1]
    return [(variable + 1, other + 1) if run[0][0] > run[1][0] else (-variable - 1, -other - 1)]


def is_unit(pairs: LiteralPairs) -> bool:
    """Say whether a constraint only makes its first literal false."""
    return pairs[0][0] == -pairs[0][1]


def bulk_leaders(elements: SignedMaps, order: Literals32) -> Chains:
    """Return many elements' constraints, whole. Of Rule 1, only the second half of each swap is left out."""
    positions, signs = np.zeros((2, int(abs(order).max(initial=0)) + 1), np.int32)
    positions[abs(order)], signs[abs(order)] = np.arange(len(order)), np.sign(order)
    owners = owners_of(elements.starts).astype(np.int64) << 32
    keys = owners | positions[elements.variables]
    ascending = np.argsort(keys)
    keys, variables = keys[ascending], elements.variables[ascending]
    left, right = variables * signs[variables], elements.images[ascending] * signs[variables]
    # A pair says nothing if an earlier one of its element has the same sides.
    partners = np.searchsorted(keys, owners | positions[abs(right)])
    is_repeat = (partners < np.arange(len(keys))) & (right[partners] * np.sign(right) * signs[abs(right)] == left)
    return Chains(starts_of(row_sums(~is_repeat, elements.starts)), left[~is_repeat], right[~is_repeat])

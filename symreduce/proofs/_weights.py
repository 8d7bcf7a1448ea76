"""A weighted sum of literals that each element lowers where its constraint fails. docs/theory/proofs.md explains it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from symreduce.encoding import LiteralPairs
from symreduce.symmetry import Signed

# Plain powers of two would need a bit for each literal. These weights need about two for each pair of one constraint.
MOST_BITS = 4096


@dataclass(eq=False)
class Descent:
    """A prefix of an element's lex constraint, and what the element does to the sum.

    It adds ``gain * (right - left)`` for each of the `terms`, which are those up to the last pair, the first one last.
    Its other moves change the sum by at most `rest`. Each gain is more than the later ones and the rest together.
    """

    pairs: LiteralPairs
    element: Signed
    terms: list[tuple[int, int, int]] = field(default_factory=list)
    rest: int = 0
    total: int = 0


def weights_for(descents: Sequence[Descent], rank: Mapping[int, int]) -> dict[int, int] | None:
    """Weigh the pairs' left literals and fill in the descents. Return None if a weight has too many bits."""
    weights = {left: 0 for each in descents for left, _ in each.pairs}
    # For each literal, the descents that move it, whether within their pairs, and the literal that it is swapped with.
    uses = defaultdict[int, list[tuple[Descent, bool, int]]](list)
    for descent in descents:
        element, last = descent.element, rank[descent.pairs[-1][0]]
        descent.terms, descent.rest, descent.total = [], 0, 0
        for left in element.keys() & weights.keys():
            right, place = element[left], rank[left]
            mate = right if right in weights else -right
            if mate not in weights or mate == left or element[right] != left:
                uses[left].append((descent, place <= last, 0))
            elif place < rank[mate]:
                uses[left].append((descent, place <= last, right))

    for left in sorted(weights, key=rank.__getitem__, reverse=True):
        # The two halves of a swap make one term, in which their weights partly cancel.
        own = [(each, leads, weights.get(mate) or -weights.get(-mate, 0)) for each, leads, mate in uses.pop(left)]
        weight = weights[left] = max([1, *(each.total + 1 + returned for each, leads, returned in own if leads)])
        if weight.bit_length() > MOST_BITS:
            return None
        for descent, leads, returned in own:
            descent.total += abs(weight - returned)
            if leads:
                descent.terms.append((weight - returned, left, descent.element[left]))
            else:
                descent.rest = descent.total
    return weights

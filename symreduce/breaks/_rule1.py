"""Rule 1: a pair can go if the equality of the pairs before it makes it equal."""

from collections.abc import Iterable, Sequence

from symreduce.breaks._constraint import LexConstraint, Pair, Pairs, trusted_constraint
from symreduce.symmetry import Partition, ValueMap, Variables


def apply_rule1(pairs: Iterable[Pair], degree: int) -> Pairs:
    """Drop each pair whose variables the earlier pairs make equal."""
    equal = Partition(degree)
    return tuple([pair for pair in pairs if pair[0] != pair[1] and equal.merge(*pair)])


def shortened(constraint: LexConstraint, description: Variables) -> LexConstraint:
    """The constraint after Rule 1. It also ends at a pair that cannot be equal, since no later one is ever read."""
    if description.sizes is None:
        return trusted_constraint(apply_rule1(constraint.pairs, description.count))
    kept = deciding_positions(constraint, description.sizes)
    maps = tuple([constraint.maps[position] for position in kept]) if constraint.maps else ()
    return trusted_constraint(tuple([constraint.pairs[position] for position in kept]), maps)


def deciding_positions(constraint: LexConstraint, sizes: Sequence[int]) -> list[int]:
    """The positions at which the two sides can first differ."""
    ties, kept = _Ties(sizes), []
    for position, (left, right) in enumerate(constraint.pairs):
        can_differ, can_tie = ties.tie(left, right, constraint.maps[position] if constraint.maps else ())
        kept += [position] * can_differ
        if not can_tie:
            break
    return kept


class _Ties:
    """Variables in classes, where the value of a class's root fixes those of its members."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self._sizes = sizes
        # For a member: its parent, and its value for each value of that parent.
        self._links: dict[int, tuple[int, dict[int, int]]] = {}
        # For a root: the values that are left to it, and the size of its class.
        self._left: dict[int, Iterable[int]] = {}
        self._members: dict[int, int] = {}

    def tie(self, left: int, right: int, images: ValueMap) -> tuple[bool, bool]:
        """Assume the pair equal. Returns whether it could differ, and whether it could be equal."""
        (root, ours), (other, theirs) = self._cases(left), self._cases(right)
        if images:
            theirs = {case: images[value] for case, value in theirs.items()}
        if root == other:
            tied = self._left[root] = [case for case in ours if ours[case] == theirs[case]]
            return len(tied) < len(ours), bool(tied)
        if self._members.get(root, 1) < self._members.get(other, 1):
            root, ours, other, theirs = other, theirs, root, ours
        their_case = {value: case for case, value in theirs.items()}
        link = {case: their_case[value] for case, value in ours.items() if value in their_case}
        self._links[other], self._left[root] = (root, link), list(link)
        self._members[root] = self._members.get(root, 1) + self._members.get(other, 1)
        return not len(link) == len(ours) == len(theirs) == 1, bool(link)

    def _cases(self, variable: int) -> tuple[int, dict[int, int]]:
        """The variable's root, and its own value for each value that is left to the root."""
        if variable not in self._links:
            return variable, {value: value for value in self._left.get(variable, range(self._sizes[variable]))}
        parent, link = self._links[variable]
        root, cases = self._cases(parent)
        return root, {case: link[value] for case, value in cases.items()}

"""Blocks: sets of pairs that can remove each other, but cannot all go."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, LimitError, OutOfTime, check_degree
from symreduce._native._reduction import Store
from symreduce.breaks import LexSet, Pairs, Source
from symreduce.confluence.activation._activation import Activation
from symreduce.confluence.activation._inputs import pair_text, start_set
from symreduce.reduction import Place


@dataclass(frozen=True, repr=False)
class Block:
    """A block of a set of constraints; see `find_blocks`.

    Attributes
    ----------
    constraints : LexSet
        The set that holds the block.
    pairs : tuple of (int, int)
        Its members as (constraint, position), from 0. ``str`` counts from 1, as the paper does.
    """

    constraints: LexSet
    pairs: tuple[Place, ...]

    def to_list(self) -> list[dict[str, Any]]:
        """The members as JSON data."""
        members = []
        for row, position in self.pairs:
            left, right = (self.constraints.variables[point] for point in self.constraints[row].pairs[position])
            members.append({"constraint": row, "position": position, "left": left, "right": right})
        return members

    def __len__(self) -> int:
        return len(self.pairs)

    def __str__(self) -> str:
        return ", ".join(f"{pair_text(self.constraints, at)} at {at[0] + 1},{at[1] + 1}" for at in self.pairs)

    def __repr__(self) -> str:
        return f"<Block: {self}>"


def find_blocks(source: Source, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> list[Block]:
    """The maximal blocks of a set.

    A block is a set of at least two pairs such that each is in some activation chain of each other one, every chain
    of a member holds another member, and their constraints do not all reduce to the same form under the other
    constraints. A block neither proves non-confluence nor is needed for it: use `check_confluence` to decide that.

    Parameters
    ----------
    source
        A constraint set, or a group, which stands for its lex-leader set after Rule 1.
    time_limit : float or None
        Seconds to search.

    Raises
    ------
    LimitError
        If the time runs out.

    Examples
    --------
    >>> find_blocks("ABD <= BCE\\nC <= F\\nB <= E\\nA <= D\\nABDE <= CAFD\\nAB <= CA")
    [<Block: B <= A at 5,2, B <= A at 6,2>]

    References
    ----------
    Grayland, Miguel and Roney-Dougal, "Confluence of reduction rules for lexicographic ordering constraints",
    Definition 6.
    """
    try:
        return blocks_of(start_set(source), Deadline(time_limit))
    except OutOfTime:
        raise LimitError(
            f"the search for blocks did not finish in {time_limit:g} s. Raise the time limit, or remove some "
            "redundant constraints first: check_confluence reports the blocks of a nearly reduced set"
        ) from None


def blocks_of(
    constraints: LexSet, deadline: Deadline, effort: int | None = None, rows: Sequence[int] | None = None
) -> list[Block]:
    """With `effort`, a pair that is hard to find in a chain counts as absent, and with `rows` so does one outside them.

    All results are then blocks, but there may be more.
    """
    import networkx as nx

    check_degree(constraints.degree)
    store = Store(constraints.degree, [each.pairs for each in constraints])
    # Pairs that are active in each other's graphs have the same level.
    by_level = defaultdict(list)
    deadline.begin("finding blocks", len(constraints))
    for row in range(len(constraints)) if rows is None else rows:
        deadline.done = row
        deadline.tick()
        for position in store.removable(row):
            level = tuple(store.preorder(constraints[row].pairs[:position]))
            by_level[level].append(_Member(constraints, (row, position), deadline, store))

    found = set()
    for members in by_level.values():
        # Most removable pairs follow from lower levels. Dropping them first spares listing their chains.
        links = combinations(_dependent(members, deadline), 2)
        mutual = nx.Graph()  # its constructor would swallow an OutOfTime from the links
        mutual.add_edges_from(
            (one, other) for one, other in links if one.uses(other, effort) and other.uses(one, effort)
        )
        for clique in nx.find_cliques(mutual):
            core = _dependent(clique, deadline)
            if len(core) > 1:
                found.add(frozenset(member.place for member in core))
    maximal = sorted(tuple(sorted(places)) for places in found if not any(places < other for other in found))
    return [Block(constraints, places) for places in maximal if _forms_differ(constraints, store, places)]


class _Member:
    """A removable pair, and the pairs seen so far in its chains."""

    def __init__(self, constraints: LexSet, place: Place, deadline: Deadline, store: Store) -> None:
        self.place = place
        self.activation = Activation(constraints, place, deadline, store)
        self._used: set[Place] = set()

    def uses(self, other: "_Member", effort: int | None) -> bool:
        """Whether the other pair is in some chain of this one."""
        if other.place[0] == self.place[0]:
            return False
        if other.place not in self._used and (chain := self.activation.chain_through(other.place, effort)) is not None:
            self._used.update(self.activation.nodes_of(chain))
        return other.place in self._used


def _dependent(members: list[_Member], deadline: Deadline) -> list[_Member]:
    """The largest subset in which no member has a chain that avoids all the others."""
    while True:
        deadline.tick()
        places = [member.place for member in members]
        remaining = [member for member in members if not member.activation.is_removable(without=places)]
        if len(remaining) == len(members):
            return members
        members = remaining


def _forms_differ(constraints: LexSet, store: Store, places: tuple[Place, ...]) -> bool:
    rows = [row for row, _ in places]
    forms = set()
    for row in rows:
        store.replace(row, ())
    for row in rows:
        forms.add(reduced_alone(store, row, constraints[row].pairs))
        store.replace(row, ())
    for row in rows:
        store.replace(row, constraints[row].pairs)
    return len(forms) > 1


def reduced_alone(store: Store, row: int, pairs: Pairs) -> Pairs:
    """What is left of a constraint when the rules apply to it alone. Their order does not matter here."""
    store.replace(row, pairs)
    while pairs and (removable := store.removable(row)):
        pairs = pairs[: removable[-1]] + pairs[removable[-1] + 1 :]
        store.replace(row, pairs)
    return pairs

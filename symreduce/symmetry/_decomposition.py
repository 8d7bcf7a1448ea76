"""Split a group into direct factors, or into the base and the top of a wreath product."""

from symreduce.symmetry._chains import chain_factors, strong_generators
from symreduce.symmetry._group import Group, stabiliser_chain, with_known_order
from symreduce.symmetry._permutations import Partition, Permutation, orbits, support

# Each try costs a pass over the generators. The base group shows in the elements that move fewest points.
_BLOCK_SYSTEMS_TRIED = 32
_POINTS_READ = 2_000_000

Blocks = list[list[int]]


def direct_factors(group: Group) -> list[Group]:
    """Return the finest factors on disjoint points. The group must have its points in their natural order."""
    return [with_known_order(Group(group.degree, own), order) for own, order in chain_factors(stabiliser_chain(group))]


def wreath_split(group: Group) -> tuple[Group, Group] | None:
    """Subgroups N and K with G = NK, where N acts on each of some blocks independently and K moves whole blocks,
    keeping the order of the points in each. Neither is trivial. None if no such blocks are found.
    """
    seen: list[Blocks] = []
    tries = min(_BLOCK_SYSTEMS_TRIED, 2 + _POINTS_READ // (group.degree * len(group.generators) + 1))
    movers: list[list[int]] = [[] for _ in range(group.degree)]
    for number, generator in enumerate(group.generators):
        for point in support(generator):
            movers[point].append(number)
    for moved in sorted(map(support, strong_generators(stabiliser_chain(group))), key=len)[:tries]:
        blocks = _finest_blocks(group, moved, movers)
        if blocks not in seen:
            seen.append(blocks)
            if len(blocks) > 1 and (split := _split_along(group, blocks)):
                return split
    return None


def _finest_blocks(group: Group, together: list[int], movers: list[list[int]]) -> Blocks:
    """The finest partition that the group preserves with these points in one class.

    For each point, `movers` has the numbers of the generators that move it.
    """
    partition = Partition(group.degree)
    pending = [(together[0], point) for point in together[1:]]
    while pending:
        first, second = pending.pop()
        if partition.merge(first, second):
            moving = map(group.generators.__getitem__, {*movers[first], *movers[second]})
            pending += [(generator[first], generator[second]) for generator in moving]
    return partition.classes()


def _split_along(group: Group, blocks: Blocks) -> tuple[Group, Group] | None:
    place = {point: (index, rank) for index, block in enumerate(blocks) for rank, point in enumerate(block)}
    block_moves = [[place[generator[block[0]]][0] for block in blocks] for generator in group.generators]
    carried = [[blocks[move[place[p][0]]][place[p][1]] for p in range(group.degree)] for move in block_moves]
    if not (top := Group(group.degree, carried)).generators:
        return None
    inner: dict[Permutation, None] = {}
    for orbit in orbits(len(blocks), block_moves):
        # What the generators do inside a block, beyond carrying it to another in order.
        shuffles = {
            tuple(place[generator[point]][1] for point in blocks[index])
            for generator in group.generators
            for index in orbit
        }
        for shuffle in sorted(shuffles):
            # Carrying a block in order conjugates a shuffle of it to the same shuffle of the other, so test them all.
            for index in orbit if support(shuffle) else ():
                element = _within(group.degree, blocks[index], shuffle)
                if element not in group:
                    return None
                inner[element] = None
    if not inner:
        return None
    return with_known_order(Group(group.degree, inner), group.order // top.order), top


def _within(degree: int, block: list[int], shuffle: Permutation) -> Permutation:
    images = list(range(degree))
    for point, rank in zip(block, shuffle, strict=True):
        images[point] = block[rank]
    return tuple(images)

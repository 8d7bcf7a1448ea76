"""The native least-image search against trying every element."""

import math
import os
import random
from itertools import combinations, permutations, product

import pytest

from symreduce._native._groups import build_chain
from symreduce._native._images import Assignments, CosetTree, Cover

ROUNDS = int(os.environ.get("SYMREDUCE_IMAGE_ROUNDS", "1"))


def swaps(size):
    return [lambda a, k=k: k + 1 if a == k else k if a == k + 1 else a for k in range(size - 1)]


def along_axes(shape):
    return [
        lambda cell, axis=axis, swap=swap: (*cell[:axis], swap(cell[axis]), *cell[axis + 1 :])
        for axis, size in enumerate(shape)
        for swap in swaps(size)
    ]


def keeping_values(moves):
    return [lambda variable, value, move=move: (move(variable), value) for move in moves]


def renaming(values, scope=lambda variable: True):
    return [
        lambda variable, value, swap=swap: (variable, swap(value) if scope(variable) else value)
        for swap in swaps(values)
    ]


def tensor(*shape):
    return list(product(*map(range, shape))), keeping_values(along_axes(shape))


def graph(size):
    moves = [lambda edge, swap=swap: tuple(sorted(map(swap, edge))) for swap in swaps(size)]
    return list(combinations(range(size), 2)), keeping_values(moves)


def digraph(size):
    moves = [lambda arc, swap=swap: tuple(map(swap, arc)) for swap in swaps(size)]
    return list(permutations(range(size), 2)), keeping_values(moves)


def triples(size):
    return list(combinations(range(size), 3)), graph(size)[1]


def tournament(size):
    def move(swap):
        return lambda edge, value: (tuple(sorted(map(swap, edge))), value ^ (swap(edge[0]) > swap(edge[1])))

    return graph(size)[0], [move(swap) for swap in swaps(size)]


def magma(size):
    moves = [lambda cell, value, swap=swap: (tuple(map(swap, cell)), swap(value)) for swap in swaps(size)]
    return tensor(size, size)[0], moves


def cycle(size):
    return list(range(size)), keeping_values([lambda a: (a + 1) % size])


def wreath(blocks, size):
    cells, _ = tensor(blocks, size)
    inner = [lambda cell, swap=swap: (0, swap(cell[1])) if cell[0] == 0 else cell for swap in swaps(size)]
    return cells, keeping_values(inner + along_axes([blocks]))


def plus(family, moves, variables=()):
    return [*family[0], *variables], [*family[1], *moves]


def coloured_graph(size):
    return [*combinations(range(size), 1), *graph(size)[0], ()], graph(size)[1]


TRANSPOSE = keeping_values([lambda cell: cell[::-1]])
# The variables with the moves of their literals, the number of values, and the factors that must be recognised.
FAMILIES = {
    "symmetric": (tensor(6), 3, [6]),
    "matrix": (tensor(3, 4), 2, [3, 4]),
    "matrix of 3 values": (tensor(4, 3), 3, [3, 4]),
    "two rows": (tensor(2, 5), 3, [5]),
    "tensor": (tensor(3, 3, 3), 2, [3, 3, 3]),
    "transposed": (plus(tensor(3, 3), TRANSPOSE), 3, [3, 3]),
    "graph": (graph(6), 2, [6]),
    "small graph": (graph(4), 3, [4]),
    "coloured graph": (coloured_graph(5), 2, [5]),
    "digraph": (digraph(5), 2, [5]),
    "triples": (triples(6), 2, [6]),
    "wreath": (wreath(3, 3), 2, [3, 3, 3]),
    "cycle": (cycle(9), 2, []),
    "tournament": (tournament(6), 2, [6]),
    "magma": (magma(5), 5, [5]),
    "small magma": (magma(3), 3, None),
    "colour swap": (plus(graph(5), renaming(2)), 2, [5]),
    "colours": (plus(graph(5), renaming(3)), 3, [3, 5]),
    "matrix and values": (plus(tensor(3, 3), renaming(4)), 4, [3, 3, 4]),
    "some values": (plus(tensor(3, 4), renaming(3)), 4, [3, 3, 4]),
    "necklace": (plus(cycle(7), renaming(4)), 4, []),
    "two scopes": (plus(coloured_graph(4), renaming(3, lambda variable: len(variable) == 1)), 3, [3, 4]),
}


class Case:
    """A group on literals, listed without the chain. Shuffling renumbers the variables, and perhaps their values."""

    def __init__(self, sizes, generators):
        self.sizes = sizes
        self.first = [sum(sizes[:index]) for index in range(len(sizes))]
        self.literals = [(variable, value) for variable, size in enumerate(sizes) for value in range(size)]
        self.maps_values = len(set(sizes)) > 1 or any(
            self.literals[image][1] != value
            for each in generators
            for image, (_, value) in zip(each, self.literals, strict=True)
        )
        if not self.maps_values:
            generators = [[self.literals[each[first]][0] for first in self.first] for each in generators]
        degree = len(generators[0])
        self.elements = [tuple(range(degree))]
        seen = set(self.elements)
        for element in self.elements:
            for each in {tuple(element[point] for point in generator) for generator in generators} - seen:
                seen.add(each)
                self.elements.append(each)
        self.members = seen
        self.tree = CosetTree(build_chain(degree, generators, math.inf, 10**8), sizes if self.maps_values else None)

    def image(self, row, element):
        if not self.maps_values:
            return [row[point] for point in element]
        image = list(self.sizes)
        for (variable, value), point in zip(self.literals, element, strict=True):
            source, held = self.literals[point]
            if row[source] == held:
                image[variable] = value
        return image

    def rows(self, rng, count, holes=False):
        """Random rows, lopsided ones, and ones that an element fixes, since automorphisms steer the search."""
        for _ in range(count):
            bias = rng.choice([0, 0, 0.5, 0.85])
            usual = rng.randrange(2)
            row = [min(usual, size - 1) if rng.random() < bias else rng.randrange(size) for size in self.sizes]
            if rng.random() < 0.5:
                element = rng.choice(self.elements)
                for _ in range(6):
                    row = list(map(min, row, self.image(row, element)))
            if holes and self.maps_values and rng.random() < 0.3:
                row = [size if rng.random() < 0.3 else value for value, size in zip(row, self.sizes, strict=True)]
            yield row


def family_case(name, rng, shuffle):
    (variables, moves), values, _ = FAMILIES[name]
    variables = rng.sample(variables, len(variables)) if shuffle else variables
    orders = {variable: rng.sample(range(values), values) if shuffle == 2 else range(values) for variable in variables}
    number = {literal: k for k, literal in enumerate((each, value) for each in variables for value in orders[each])}
    return Case([values] * len(variables), [[number[move(*literal)] for literal in number] for move in moves])


def random_case(rng):
    sizes = rng.choice([[2] * 5, [2] * 4, [3] * 3, [2, 3, 2, 3], [1, 4, 2, 2], [3, 2, 2, 2, 1]])
    first = [sum(sizes[:index]) for index in range(len(sizes))]
    generators = []
    for _ in range(rng.randint(1, 3)):
        pools = {size: [index for index, each in enumerate(sizes) if each == size] for size in sizes}
        mapped = rng.random()
        targets = [pools[size].pop(rng.randrange(len(pools[size]))) for size in sizes]
        maps = [rng.sample(range(size), size) if rng.random() < mapped else range(size) for size in sizes]
        generators.append(
            [first[target] + value for target, values in zip(targets, maps, strict=True) for value in values]
        )
    return Case(sizes, generators)


def check_complete_rows(case, rng):
    for row in case.rows(rng, 4 * ROUNDS, holes=True):
        images = [case.image(row, element) for element in case.elements]
        least, element = case.tree.least(row)
        assert least == min(images) == case.image(row, element) and tuple(element) in case.members
        for tested in (row, least, sorted(set(map(tuple, images)))[:2][-1]):
            tested = list(tested)
            table = Assignments(len(row), max(case.sizes) + 1)
            table.append(tested)
            assert len(case.tree.split(table, 10**9, 1, None)[0]) == (tested == least)
            found = case.tree.improving(tested, 5, 10**9)
            assert bool(found) == (tested != least)
            assert all(tuple(each) in case.members and case.image(tested, each) < tested for each in found)
        if improving := {element for element, image in zip(case.elements, images, strict=True) if image < row}:
            cover = Cover()
            assert not cover.add_improving(case.tree, row, len(improving) - 1)
            assert cover.add_improving(case.tree, row, len(case.elements)) and cover.entries == len(improving)
            assert tuple(case.tree.element(cover.kernel([], 0).forced[0])) in improving


def check_refutations(case, rng):
    for row in case.rows(rng, 8 * ROUNDS):
        least = case.tree.least(row)[0]
        near = case.image(least, rng.choice(case.elements[:20]))
        for full, share in product((row, least, near), (0, 0.1, 0.4)):
            partial = [-1 if rng.random() < share else value for value in full]
            found = case.tree.refute(partial, case.sizes[0], 10**6)
            if share == 0:
                assert (found is None) == (full == least)
            if found is None:
                continue
            element, variables = found
            assert tuple(element) in case.members and all(partial[variable] >= 0 for variable in variables)
            for _ in range(12):
                bias = rng.random()
                other = [
                    rng.randrange(size) if rng.random() < bias else rng.choice([0, size - 1]) for size in case.sizes
                ]
                for variable in variables:
                    other[variable] = partial[variable]
                assert case.image(other, element) < other


@pytest.mark.parametrize("shuffle", range(3))
@pytest.mark.parametrize("name", FAMILIES)
def test_families_agree_with_trying_every_element(name, shuffle):
    rng = random.Random(f"{name} {shuffle}")
    case = family_case(name, rng, shuffle)
    check_complete_rows(case, rng)
    check_refutations(case, rng)
    if shuffle < 2 and FAMILIES[name][2] is not None:
        assert sorted(case.tree.factors) == FAMILIES[name][2]


@pytest.mark.parametrize("seed", range(30 * ROUNDS))
def test_random_groups_on_literals_agree_with_trying_every_element(seed):
    rng = random.Random(seed)
    case = random_case(rng)
    check_complete_rows(case, rng)
    check_refutations(case, rng)


@pytest.mark.parametrize("name", ["matrix", "graph", "digraph", "cycle"])
@pytest.mark.parametrize("seed", range(3))
def test_a_partial_row_is_refuted_if_its_prefix_shows_a_smaller_image(name, seed):
    """The assigned variables are a prefix, and some element makes it smaller while it reads only that prefix."""
    rng = random.Random(seed)
    case = family_case(name, rng, 0)
    for row in case.rows(rng, 10):
        known = rng.randrange(2, len(row))
        for element in case.elements:
            first = next((position for position in range(known) if row[element[position]] != row[position]), None)
            if first is not None and max(element[: first + 1]) < known and row[element[first]] < row[first]:
                assert case.tree.refute(row[:known] + [-1] * (len(row) - known), 2, 10**6) is not None
                break


def test_a_reason_has_one_literal_for_each_position_that_needs_one():
    # Swapping the two rows ties on the first column, whatever stands below its 1, and wins on the second.
    tree = Case([2] * 4, [[4, 5, 6, 7, 0, 1, 2, 3]]).tree
    assert tree.refute([1, 1, -1, 0], 2, 100) == ([2, 3, 0, 1], [0, 1, 3])
    assert tree.refute([-1, 1, 0, 0], 2, 100) == ([2, 3, 0, 1], [1, 2, 3])
    assert tree.refute([-1, 1, -1, 0], 2, 100) is None


def test_an_unassigned_variable_that_stays_in_place_is_passed():
    case = family_case("graph", random.Random(0), 0)
    row = [-1] * 15
    row[2:4] = [1, 0]
    element, variables = case.tree.refute(row, 2, 100)
    assert variables == [2, 3] and element[:4] == [0, 1, 3, 2]


@pytest.mark.parametrize(
    "call",
    [
        lambda chain: CosetTree(chain, [2, 3]),
        lambda chain: CosetTree(chain, [4, 0]),
        lambda chain: CosetTree(chain, [1, 3]),
        lambda chain: CosetTree(chain, [2, 2]).least([0]),
        lambda chain: CosetTree(chain, [2, 2]).refute([0, 2], 2, 1),
        lambda chain: CosetTree(chain).refute([0, 0, 0], 2, 1),
        lambda chain: CosetTree(chain).refute([0, 0, 0, 0], 0, 1),
    ],
)
def test_the_native_module_checks_its_arguments(call):
    with pytest.raises(ValueError):
        call(build_chain(4, [[2, 3, 0, 1]], math.inf, 100))

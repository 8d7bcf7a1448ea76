"""Formulas with symmetry, and their classes by brute force."""

import random
from itertools import combinations, permutations, product

from pysat.card import CardEnc

from symreduce import Group
from symreduce.symmetry import Symmetry


def ramsey(clique, independent, vertices):
    edge = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), 1)}
    return [
        [sign * edge[pair] for pair in combinations(chosen, 2)]
        for sign, size in ((-1, clique), (1, independent))
        for chosen in combinations(range(vertices), size)
    ]


def design_sums(points, blocks, degree, size, shared):
    """The clauses for the blocks that two points share, the sums that make a design, and the last variable."""
    rows = [list(range(point * blocks + 1, (point + 1) * blocks + 1)) for point in range(points)]
    clauses, top = [], points * blocks
    sums = [(row, degree) for row in rows] + [(list(column), size) for column in zip(*rows, strict=True)]
    for one, other in combinations(rows, 2):
        both = list(range(top + 1, (top := top + blocks) + 1))
        for a, b, c in zip(one, other, both, strict=True):
            clauses += [[-c, a], [-c, b], [c, -a, -b]]
        sums.append((both, shared))
    return clauses, sums, top


def design(*sizes):
    """The incidence matrix comes first. Its sums are sequential counters, which hide the symmetry."""
    clauses, sums, top = design_sums(*sizes)
    for literals, total in sums:
        counter = CardEnc.equals(literals, total, top_id=top)
        clauses, top = clauses + counter.clauses, max(top, counter.nv)
    return clauses


def latin_square(order):
    number = {cell: index for index, cell in enumerate(product(range(order), repeat=3), 1)}
    lines = [
        [number[(*rest[:axis], k, *rest[axis:])] for k in range(order)]
        for axis, rest in product(range(3), product(range(order), repeat=2))
    ]
    return lines + [[-a, -b] for line in lines for a, b in combinations(line, 2)]


def shuffled(clauses, seed=0):
    rng, count = random.Random(seed), max(abs(literal) for clause in clauses for literal in clause)
    names = [rng.choice((name, -name)) for name in rng.sample(range(1, count + 1), count)]
    return rng.sample([[image(names, literal) for literal in clause] for clause in clauses], len(clauses))


def dimacs(clauses, count=0, comments=""):
    count = max([count, *(abs(literal) for clause in clauses for literal in clause)])
    return f"p cnf {count} {len(clauses)}\n{comments}" + "".join(f"{' '.join(map(str, [*c, 0]))}\n" for c in clauses)


def image(element, literal):
    """An element lists the images of the literals 1, 2, ..., and fixes later ones."""
    if abs(literal) > len(element):
        return literal
    return element[literal - 1] if literal > 0 else -element[-literal - 1]


def as_group(elements, degree):
    return Group(degree, [Symmetry.from_signed(dict(enumerate(each, 1))) for each in elements], domain=2)


def orbit(start, elements):
    """The orbit of a set of literals."""
    found = [frozenset(start)]
    seen = set(found)
    for member in found:
        images = {frozenset(image(element, literal) for literal in member) for element in elements}
        found += images - seen
        seen |= images
    return frozenset(seen)


def random_case(seed, count):
    """A few signed permutations of the variables, and clauses that they keep."""
    rng, elements = random.Random(seed), []
    for _ in range(rng.randint(1, 3)):
        element, moved = list(range(1, count + 1)), rng.sample(range(count), rng.randint(2, count))
        signs = rng.choice([(1,), (1,), (1, -1)])
        for place, target in zip(moved, rng.sample(moved, len(moved)), strict=True):
            element[place] = (target + 1) * rng.choice(signs)
        elements.append(element)
    clauses = set()
    for _ in range(rng.randint(0, 3)):
        variables = rng.sample(range(1, count + 1), rng.randint(2, min(count, 5)))
        clauses |= orbit([rng.choice((v, v, -v)) for v in variables], elements)
    return sorted(map(sorted, clauses)), elements


def solutions(clauses, count, shown):
    """Each as the set of its true literals of the shown variables."""
    everything = map(set, product(*((-v, v) for v in range(1, count + 1))))
    return {
        frozenset(literal for literal in true if abs(literal) in shown)
        for true in everything
        if not any(map(true.isdisjoint, clauses))
    }


def true_classes(clauses, count, shown, elements):
    left, classes = solutions(clauses, count, shown), set()
    while left:
        classes.add(found := orbit(next(iter(left)), elements))
        assert found <= left
        left -= found
    return classes


def all_symmetries(clauses, count, shown):
    """Every signed permutation that keeps the clauses and the shown variables."""
    kept = set(map(frozenset, clauses))
    elements = (
        [sign * target for sign, target in zip(signs, targets, strict=True)]
        for targets in permutations(range(1, count + 1))
        if all(targets[variable - 1] in shown for variable in shown)
        for signs in product((1, -1), repeat=count)
    )
    return [each for each in elements if all(frozenset(image(each, x) for x in clause) in kept for clause in kept)]


def is_transversal(found, classes):
    """Whether these sets of literals are one of each class."""
    return len(found) == len(classes) and all(len(each.intersection(found)) == 1 for each in classes)


def literals_of(values, variables):
    return frozenset(variable if value else -variable for variable, value in zip(variables, values, strict=True))

"""The symmetries of small formulas by brute force, and formulas whose groups are known."""

import random
from collections import Counter
from itertools import combinations, permutations, product


def image(signed, literal):
    return signed.get(literal, literal) if literal > 0 else -signed.get(-literal, -literal)


def meaning(clauses, weights=None):
    """The hard clauses as a set, and the total weight of each soft one. Tautologies say nothing."""
    hard, soft = set(), Counter()
    for clause, weight in zip(clauses, weights or [None] * len(clauses), strict=True):
        if set(clause).isdisjoint(-literal for literal in clause):
            if weight is None:
                hard.add(frozenset(clause))
            else:
                soft[frozenset(clause)] += weight
    return hard, +soft


def is_symmetry(signed, clauses, weights=None, projection=None):
    mapped = [[image(signed, literal) for literal in clause] for clause in clauses]
    shown = set(projection or ())
    return {abs(image(signed, each)) for each in shown} == shown and meaning(mapped, weights) == meaning(
        clauses, weights
    )


def all_symmetries(count, clauses, weights=None, projection=None):
    """Each as the images of the variables 1 to `count`."""
    everything = (
        tuple(variable * sign for variable, sign in zip(order, signs, strict=True))
        for order in permutations(range(1, count + 1))
        for signs in product((1, -1), repeat=count)
    )
    return {each for each in everything if is_symmetry(dict(enumerate(each, 1)), clauses, weights, projection)}


def closure(count, generators):
    elements = [tuple(range(1, count + 1))]
    seen = set(elements)
    for element in elements:
        for generator in generators:
            if (after := tuple(image(generator, literal) for literal in element)) not in seen:
                seen.add(after)
                elements.append(after)
    return seen


def random_signed(rng, count):
    moved = rng.sample(range(1, count + 1), rng.randint(1, count))
    return {
        one: other * rng.choice((1, 1, -1)) for one, other in zip(moved, rng.sample(moved, len(moved)), strict=True)
    }


def planted(rng, count, *, weighted=False):
    """Whole orbits of random clauses under random signed permutations, with some repeats and noise, and the weights."""
    generators = [random_signed(rng, count) for _ in range(rng.randint(1, 2))]
    rows = []
    for _ in range(rng.randint(0, 4)):
        size = rng.choice((0, 1, 2, 2, 2, 3, 3, 4))
        orbit = [frozenset(rng.randint(1, count) * rng.choice((1, -1)) for _ in range(size))]
        for clause in orbit:
            images = {frozenset(image(each, literal) for literal in clause) for each in generators}
            orbit += images.difference(orbit)
        weight = rng.choice((None, 1, 2)) if weighted else None
        rows += [(sorted(clause), weight) for clause in orbit]
    for clause, weight in rng.sample(rows, min(len(rows), rng.randint(0, 2))):
        rows.append((clause + clause[:1], weight))
    if rng.random() < 0.3:
        rows.append(([1, rng.randint(1, count), -1], None))
    rng.shuffle(rows)
    return [rng.sample(clause, len(clause)) for clause, _ in rows], [weight for _, weight in rows] if weighted else None


def shuffled(rng, clauses):
    count = max(abs(literal) for clause in clauses for literal in clause)
    renaming = {one: other * rng.choice((1, -1)) for one, other in enumerate(rng.sample(range(1, count + 1), count), 1)}
    return [[image(renaming, literal) for literal in clause] for clause in rng.sample(clauses, len(clauses))]


def pigeonhole(holes):
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return rows + [[-one, -other] for column in zip(*rows, strict=True) for one, other in combinations(column, 2)]


def ramsey(red, blue, vertices):
    edges = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), 1)}
    return [
        [sign * edges[pair] for pair in combinations(clique, 2)]
        for size, sign in ((red, 1), (blue, -1))
        for clique in combinations(range(vertices), size)
    ]


def parity(rows):
    """Each row of variables has an even number of true ones."""
    return [
        [variable * sign for variable, sign in zip(row, signs, strict=True)]
        for row in rows
        for signs in product((1, -1), repeat=len(row))
        if signs.count(-1) % 2
    ]


def rigid_parity(rng, count):
    """Random parities with each variable in three. Colour refinement tells nothing apart, so any search is long."""
    while True:
        places = rng.sample(list(range(1, count + 1)) * 3, 3 * count)
        rows = [places[start : start + 3] for start in range(0, len(places), 3)]
        if all(len(set(row)) == 3 for row in rows):
            return parity(rows)


def dimacs(clauses, count=None):
    count = count or max(abs(literal) for clause in clauses for literal in clause)
    return f"p cnf {count} {len(clauses)}\n" + "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)


def endless(count=600):
    """A swap of the next two variables that is found at once, beside a part on which any search spends hours.

    Refinement tells nothing apart in the graph of a parity's clauses. With a variable for each of its literals and
    no negation anywhere, no elimination finds the signs.
    """
    hard = [[x if x > 0 else count + 2 - x for x in clause] for clause in rigid_parity(random.Random(0), count)]
    return [*hard, *([x, count + 2 + x] for x in range(1, count + 1)), [-count - 1, -count - 2]]

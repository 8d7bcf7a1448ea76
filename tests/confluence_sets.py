"""Seeded small sets for testing confluence, in shapes that exercise different parts of the theory."""

import random

from brute import random_lexset

from symreduce import LexSet

THEOREM_1 = "ABD <= BCE\nC <= F\nB <= E\nA <= D\nABDE <= CAFD\nAB <= CA"


def _pairs(rng, degree, count):
    return [tuple(rng.sample(range(degree), 2)) for _ in range(count)]


def _arbitrary(rng):
    return random_lexset(rng, rng.randint(2, 5), 5, 3)


def _mostly_ties(rng):
    """Few variables and no trivial pair, so that most pairs are equal once reached."""
    degree = rng.randint(3, 4)
    return LexSet(degree, [_pairs(rng, degree, rng.randint(1, 3)) for _ in range(rng.randint(3, 5))])


def _shared_prefixes(rng):
    """Constraints that start alike, as those of a group do, so that choices at different levels interact."""
    degree, constraints = rng.randint(4, 5), [[]]
    for _ in range(rng.randint(3, 5)):
        earlier = rng.choice(constraints)
        constraints.append((earlier[: rng.randint(0, len(earlier))] + _pairs(rng, degree, rng.randint(0, 2)))[:4])
    return LexSet(degree, constraints)


def _like_a_group(rng):
    """The first variable is the least, and the constraints go on from its equality with others."""
    degree = rng.randint(4, 5)
    starts = [(0, point) for point in rng.sample(range(1, degree), 2)]
    longer = [[rng.choice(starts), *_pairs(rng, degree, rng.randint(1, 2))] for _ in range(rng.randint(2, 4))]
    return LexSet(degree, [[(0, rng.randrange(1, degree))], *longer])


def random_sets(seeds):
    shapes = (_arbitrary, _mostly_ties, _shared_prefixes, _like_a_group)
    return (shapes[seed % len(shapes)](random.Random(seed)) for seed in seeds)


def ties_with_tails(seed):
    """Ties among three variables, and then pairs that leave them, so that a low level sees only part of the set."""
    rng = random.Random(seed)
    tails = [[(rng.randrange(4), 3 + rng.randrange(2)), *_pairs(rng, 5, 1)] for _ in range(2)]
    starts = [_pairs(rng, 3, rng.randint(1, 2)) for _ in range(rng.randint(3, 4))]
    return LexSet(5, [*(start + tail for start, tail in zip(starts, tails, strict=False)), *starts[2:]])

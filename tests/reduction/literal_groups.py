"""Random groups on literals, and their classes by brute force. A generator is a dict on (variable, value) pairs."""

from itertools import product

from symreduce import Group


def random_generators(rng, sizes):
    """Each permutes some variables of equal size, and maps the values of a few, or of all alike."""
    generators = []
    for _ in range(rng.randint(1, 3)):
        images = {}
        for size in set(sizes):
            alike = [variable for variable, its in enumerate(sizes) if its == size]
            moved = rng.sample(alike, rng.randint(0, min(len(alike), 4)))
            targets = dict(zip(moved, moved[1:] + moved[:1], strict=True))
            shared, share = rng.sample(range(size), size), rng.choice([0, 0.3, 1])
            for variable in alike:
                values = shared if rng.random() < share else range(size)
                images |= {(variable, value): (targets.get(variable, variable), values[value]) for value in range(size)}
        generators.append(images)
    return generators


def random_case(rng):
    """A group with its sizes and generators, in a random order of significance."""
    sizes = rng.choice([[2] * 5, [2] * 7, [3] * 3, [3] * 4, [4] * 3, [2, 3, 2, 3, 2], [1, 3, 1, 3, 2]])
    while True:
        generators = random_generators(rng, sizes)
        group = Group(len(sizes), generators, domain=sizes, significance=rng.sample(range(len(sizes)), len(sizes)))
        if group.description.sizes is not None:
            return group, sizes, generators


def assignments(sizes):
    return product(*map(range, sizes))


def least_of_each_class(sizes, generators, significance=None):
    order, unseen, least = significance or range(len(sizes)), set(assignments(sizes)), set()
    while unseen:
        members = [unseen.pop()]
        for row in members:
            for generator in generators:
                image = tuple(value for _, value in sorted(generator[literal] for literal in enumerate(row)))
                if image in unseen:
                    unseen.remove(image)
                    members.append(image)
        least.add(min(members, key=lambda row: [row[variable] for variable in order]))
    return least


def allowed(constraints, sizes):
    return {row for row in assignments(sizes) if constraints.allows(row)}


def with_renamings(permutations, degree, values):
    """Generators for permutations of the variables together with all permutations of the values."""
    literals = list(product(range(degree), range(values)))
    moves = [{(variable, value): (images[variable], value) for variable, value in literals} for images in permutations]
    swaps = [{value: value + 1, value + 1: value} for value in range(values - 1)]
    return moves + [{(x, value): (x, swap.get(value, value)) for x, value in literals} for swap in swaps]

"""Signed groups with a known structure, disguises for them, and their classes by brute force."""

from itertools import combinations, product

from symreduce._core._deadline import Deadline
from symreduce.model._generators import Generators
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._formula import Formula
from symreduce.planning._planner import plan_break
from symreduce.symmetry._maps import SignedMaps


def mirrored(moves):
    return {sign * x: sign * y for x, y in moves.items() if x != y for sign in (1, -1)}


def then(first, second):
    return mirrored({x: second.get(first.get(x, x), first.get(x, x)) for x in {*first, *second}})


def acting(things, maps):
    number = {thing: position for position, thing in enumerate(things, 1)}
    return [mirrored({number[thing]: number[each(thing)] for thing in things}) for each in maps]


def symmetric(n):
    return [[1, 0, *range(2, n)], [*range(1, n), 0]]


def array(*sizes):
    maps = [
        lambda cell, axis=axis, p=p: (*cell[:axis], p[cell[axis]], *cell[axis + 1 :])
        for axis, size in enumerate(sizes)
        for p in symmetric(size)
    ]
    return acting(list(product(*map(range, sizes))), maps)


def subsets(n, k):
    return acting(
        list(combinations(range(n), k)), [lambda s, p=p: tuple(sorted(p[x] for x in s)) for p in symmetric(n)]
    )


def tuples(n, k):
    return acting(list(product(range(n), repeat=k)), [lambda t, p=p: tuple(p[x] for x in t) for p in symmetric(n)])


def tournament(n):
    arcs = {}
    for number, (a, b) in enumerate(combinations(range(n), 2), 1):
        arcs[a, b], arcs[b, a] = number, -number
    return [mirrored({arcs[a, b]: arcs[p[a], p[b]] for a, b in arcs}) for p in symmetric(n)]


def wreath(rows, blocks, width=1):
    outer = [lambda cell, p=p: (p[cell[0]], *cell[1:]) for p in symmetric(blocks)]
    inner = [lambda cell, p=p: cell if cell[0] else (0, p[cell[1]], cell[2]) for p in symmetric(rows)]
    return acting(list(product(range(blocks), range(rows), range(width))), outer + inner)


def negation(variables):
    return mirrored({variable: -variable for variable in variables})


def shifted(generators, by):
    return [mirrored({x + by: y + (by if y > 0 else -by) for x, y in g.items() if x > 0}) for g in generators]


def variable_count(generators):
    return max(max(generator, default=0) for generator in generators)


def random_element(count, rng, signs=(1, -1)):
    return mirrored({x: y * rng.choice(signs) for x, y in enumerate(rng.sample(range(1, count + 1), count), 1)})


def disguised(generators, rng):
    """Random generators of the same group, on renamed and flipped variables."""
    names = random_element(variable_count(generators), rng)
    generators = [{names.get(x, x): names.get(y, y) for x, y in each.items()} for each in generators]
    for _ in range(40 if len(generators) > 1 else 0):
        one, other = rng.sample(range(len(generators)), 2)
        generators[one] = then(generators[one], generators[other])
    return generators


def assignments(count):
    """Each as the set of its true literals."""
    return map(frozenset, product(*((-variable, variable) for variable in range(1, count + 1))))


def orbit(literals, generators):
    found = [frozenset(literals)]
    seen = set(found)
    for each in found:
        for generator in generators:
            if (image := frozenset(generator.get(x, x) for x in each)) not in seen:
                seen.add(image)
                found.append(image)
    return seen


def classes(models, generators):
    left, found = set(models), []
    while left:
        found.append(orbit(next(iter(left)), generators))
        left -= found[-1]
    return found


def planned(generators, budget=None, deadline=None, formula=None):
    """The plan for these generators, beside a formula or with no constraints to guide it."""
    model = NeutralModel.of_formula(formula or Formula.from_clauses([], variable_count=variable_count(generators)))
    return plan_break(
        model, Generators(model.domains, SignedMaps.of(generators)), deadline or Deadline(), budget=budget
    )

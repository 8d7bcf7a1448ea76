"""Seeded random breaks and groups that speak of the values themselves, with solutions and classes by brute force."""

import itertools
import random

from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.breaks._orderings import ALL_ORDERINGS
from symreduce.symmetry import Group, Symmetry, Variables
from symreduce.symmetry._group import group_of


def random_mapped_break(seed: int, ordering: str | None = None, *, uniform: bool = False) -> Break:
    """A few constraints with maps on up to five variables. Some have two sizes, and some have a precedence."""
    rng = random.Random(seed)
    size = rng.choice([2, 3, 3, 4])
    sizes = [size] * rng.randint(2, 4) + [rng.choice([size, size, size if uniform else rng.randint(1, 4)])]
    rng.shuffle(sizes)
    alike = [variable for variable, its_size in enumerate(sizes) if its_size == size]
    constraints = []
    for _ in range(rng.randint(1, 2)):
        chosen = ordering or rng.choice(ALL_ORDERINGS)
        pool = alike if chosen == "renaming" else range(len(sizes))
        length = rng.randint(1, 5)
        left = rng.choices(pool, k=length) if rng.random() < 0.5 else alike[:length]
        right = rng.choices(pool, k=rng.randint(1, 4) if chosen == "allperm" else len(left))
        maps = [
            rng.sample(range(size), size)
            if {y, *left[position : position + 1]} <= {*alike} and rng.random() < 0.6
            else ()
            for position, y in enumerate(right)
        ]
        constraints.append(OrderConstraint(chosen, left, right, rng.random() < 0.2, maps))
    if rng.random() < 0.3:
        constraints.insert(rng.randint(0, 1), OrderConstraint("renaming", alike, alike))
    precedences = [Precedence(alike, rng.choice([range(size), rng.sample(range(size), 2)]))] * (rng.random() < 0.25)
    if not any(each.maps or each.ordering == "renaming" for each in constraints):
        constraints.append(OrderConstraint("lex", alike[:1], alike[-1:], maps=[range(size - 1, -1, -1)]))
    return Break(len(sizes), constraints, precedences, domain=sizes)


def allowed(constraints) -> list[tuple[int, ...]]:
    return [
        values for values in itertools.product(*map(range, constraints.description.sizes)) if constraints.allows(values)
    ]


def random_mapped_group(seed: int) -> Group:
    """A group of at most 2,000 elements on the literals of up to five variables, which may have two sizes."""
    rng = random.Random(seed)
    while True:
        sizes = rng.choices([rng.randint(1, 4), rng.randint(2, 3)], k=rng.randint(2, 5))
        symmetries = []
        for _ in range(rng.randint(1, 2)):
            moves = {}
            for size in set(sizes):
                alike = [variable for variable, its_size in enumerate(sizes) if its_size == size]
                moves.update(zip(alike, rng.sample(alike, len(alike)), strict=True))
            maps = {v: tuple(rng.sample(range(size), size)) for v, size in enumerate(sizes) if rng.random() < 0.5}
            maps = {variable: images for variable, images in maps.items() if list(images) != sorted(images)}
            symmetries.append(
                Symmetry({variable: image for variable, image in moves.items() if variable != image}, maps)
            )
        significance = tuple(rng.sample(range(len(sizes)), len(sizes)))
        group = group_of(Variables(len(sizes), None, significance, None, max(sizes), tuple(sizes)), symmetries)
        if any(each.value_maps for each in symmetries) and group.order <= 2000:
            return group


def classes_of(group: Group, further=()) -> dict[tuple[int, ...], tuple[int, ...]]:
    """For each assignment, one member of its class under the generators and any `further` symmetries."""
    classes = {}
    for start in itertools.product(*map(range, group.description.sizes)):
        pending = [start]
        while pending:
            if (values := pending.pop()) not in classes:
                classes[values] = start
                for symmetry in (*group.symmetries, *further):
                    pending.append(tuple(value for _, value in sorted(itertools.starmap(symmetry, enumerate(values)))))
    return classes

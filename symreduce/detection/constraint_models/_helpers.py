"""Telling a model's helper variables from its decisions, where the model does not quite define them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from symreduce.models import LEAVES, OR, VIEW, NeutralModel, Term
from symreduce.symmetry import Symmetry


def array_name(name: str) -> str:
    """What the names of one array's variables have in common."""
    return re.sub(r"[0-9]+", "0", name)


def helper_variables(model: NeutralModel, generators: Sequence[Symmetry]) -> set[int]:
    """Whole orbits of Booleans that only report on earlier variables, as in ``t => a and b``. This is a guess.

    A break on the decisions prunes far more than one on these. No choice here can make a break unsound.
    """
    terms = model.terms
    moved = {variable for each in generators for variable in (*each.moves, *each.value_maps)}
    # For each literal that is found only in clauses, the clauses' other parts.
    beside, elsewhere = defaultdict[Term, set[Term]](set), set[Term]()
    candidates = {
        terms.views[x] + side
        for x in moved - model.search.keys()
        if terms.is_boolean(terms.views[x])
        for side in (0, 1)
    }
    latest: dict[Term, int] = {}
    for term in terms.reachable(model.constraints) if candidates else ():
        kind, constants, parts = terms.entries[term]
        latest[term] = constants[0] if kind in LEAVES else max(map(latest.__getitem__, parts), default=-1)
        if kind != OR or term not in model.constraints:
            elsewhere.update(parts)
            continue
        last = max(parts, key=latest.__getitem__)
        elsewhere.update(part for part in parts if part != last)
        if last in candidates:
            beside[last].update(parts)
    reporting = {
        terms.entries[literal][1][0]
        for literal, parts in beside.items()
        if literal not in elsewhere and (len(parts) > 2 or any(terms.entries[part][0] != VIEW for part in parts))
    }
    if not reporting:
        return set()
    decisions = {array_name(model.names[variable]) for variable in moved - reporting} - {""}
    helpers = {variable for variable in reporting if array_name(model.names[variable]) not in decisions}
    helpers -= whole_orbits(moved - helpers, generators)
    return helpers if helpers != moved else set()


def whole_orbits(variables: set[int], generators: Iterable[Symmetry]) -> set[int]:
    """The variables, and all to which the generators can take them."""
    images = defaultdict[int, set[int]](set)
    for each in generators if variables else ():
        for variable, image in each.moves.items():
            images[variable].add(image)
    found, fresh = set[int](), variables
    while fresh:
        found |= fresh
        fresh = set[int]().union(*map(images.__getitem__, fresh)) - found
    return found


def restricted(generators: Sequence[Symmetry], variables: set[int]) -> list[Symmetry]:
    """What the generators do to a set of variables that they keep among themselves."""
    parts = (
        Symmetry(
            {variable: image for variable, image in each.moves.items() if variable in variables},
            {variable: ranks for variable, ranks in each.value_maps.items() if variable in variables},
        )
        for each in generators
    )
    return list(filter(None, parts))

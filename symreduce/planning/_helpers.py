"""Telling a model's helper variables from its decisions, where the model does not quite define them."""

import re
from collections import defaultdict

import numpy as np

from symreduce.model import LEAVES, OR, VIEW, Generators, Guide, NeutralModel, Term
from symreduce.planning import _tuning as tuning
from symreduce.symmetry import SignedMaps


def array_name(name: str) -> str:
    """Return what the names of one array's variables have in common."""
    return re.sub(r"[0-9]+", "0", name)


def helper_variables(model: NeutralModel, generators: Generators) -> set[int]:
    """Return whole orbits of variables that are no decisions of the user's.

    A break on the decisions prunes far more than one on these. No choice here can make a break unsound.
    """
    if not model.constraints or model.blocks:
        return set()
    moved = set(generators.moved.tolist())
    decisions = generators.whole_orbits({*(moved - model.introduced), *model.search, *(model.shown or ())}) & moved
    return (moved - decisions) | _reporting(model, decisions, generators)


def on_busiest_orbits(maps: SignedMaps, guide: Guide) -> SignedMaps:
    """Return the maps without the orbits that are far less constrained than some orbit of each map that moves them.

    In a formula those are mostly gates, which outnumber their inputs and add nothing to the group's structure.
    """
    orbits = abs(maps.orbits(maps.top))[maps.variables]
    forces = guide.forces(orbits) + guide.forces(-orbits)
    busiest = np.repeat(np.maximum.reduceat(forces, maps.starts[:-1]), maps.lengths)
    return maps.with_moves(np.isin(orbits, orbits[forces * tuning.BUSIER >= busiest]))


def _reporting(model: NeutralModel, moved: set[int], generators: Generators) -> set[int]:
    """Guess which Booleans only report on earlier variables, as in ``t => a and b``."""
    terms = model.terms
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
    helpers -= generators.whole_orbits(moved - helpers)
    return helpers if helpers != moved else set()

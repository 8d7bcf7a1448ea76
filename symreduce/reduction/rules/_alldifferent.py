"""Break symmetry among variables that all take different values."""

from itertools import pairwise
from math import factorial, prod

from symreduce.breaks import LexSet, leaders, unranked_set
from symreduce.reduction._result import Reduction
from symreduce.reduction.rules._fixpoint import reduce_to_fixpoint
from symreduce.symmetry import Group, moved_orbits, ranked, refuse_value_maps, stabiliser_chain


def reduce_for_alldifferent(source: Group | LexSet) -> Reduction:
    """Binary inequalities that are equivalent to the source on assignments without ties; for a group, at most n - 1.

    Without ties a lex constraint is its first pair of different variables. In a group those pairs put each base point
    below its basic orbit, and of the base points below one variable the last implies the others (Puget 2005).
    """
    refuse_value_maps(source.description, "a break for variables that all differ")
    if isinstance(source, LexSet):
        shortened = leaders(source, rule1=True)
        complete = source.complete and all(len(constraint) == 1 for constraint in shortened)
        first_pairs = LexSet(source.description, [each.pairs[:1] for each in shortened], source.domain, complete)
        return Reduction(
            source, reduce_to_fixpoint(first_pairs).constraints, alldifferent=source.complete and source.domain is None
        )
    orbits = moved_orbits(source.degree, ranked(source).generators)
    # A product of symmetric groups needs no chain, and sorting each orbit is complete with ties too.
    complete = source.order == prod(factorial(len(orbit)) for orbit in orbits)
    if complete:
        below = {upper: lower for orbit in orbits for lower, upper in pairwise(orbit)}
    else:
        below = {point: base for base, *others in stabiliser_chain(source).orbits() for point in others}
    constraints = sorted([(lower, upper)] for upper, lower in below.items())
    return Reduction(source, unranked_set(source, constraints, complete=complete), alldifferent=True)

"""Guessing at hidden symmetry from the part of a model that is left once a few odd constraints are set aside."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from symreduce._core import Deadline, counted, row_sums
from symreduce.detection._detect import Detection, detect
from symreduce.model import CALL, LEAVES, PRESERVED, NeutralModel, Term

_MOST_ODD_CONSTRAINTS = 6
# A literal stands out if it is in up to so many more clauses than this share of all literals are.
_MOST_EXCESS = 4
_COMMON_SHARE = 0.15
# The odd clauses have at most this share of a formula's literals.
_ODD_SHARE = 0.1
_FEWEST_CLAUSES = 20
# A mere swap is too often a chance of what is left, and too small a gain for a solver's time.
_LEAST_GAIN = 3


class Guess(NamedTuple):
    """A larger group of a part of the model, on the same variables. Nothing says that it is one of the whole."""

    group: Detection
    # What was set aside, in words.
    rest: str


def guesses(found: Detection, deadline: Deadline) -> Iterator[Guess]:
    """Yield guesses for a model whose group was found. Most models have no odd constraints, which is seen quickly."""
    model = found.model if found.lifting is None else found.lifting.model
    for part, rest in _without_odd_terms(model, deadline) if model.formula is None else _without_odd_clauses(model):
        larger = detect(part, deadline, most_unused=0)
        deadline.check()
        if larger.order >= _LEAST_GAIN * found.order:
            yield Guess(larger, rest)


def _without_odd_clauses(model: NeutralModel) -> Iterator[tuple[NeutralModel, str]]:
    """Yield the formula without a few clauses, if then no literal is in a few more clauses than its like."""
    formula = model.formula
    assert formula is not None
    if formula.weights is not None or formula.variable_count > len(formula.literals):
        return
    codes = formula.literals + formula.variable_count
    degrees = np.bincount(codes)
    tally = np.bincount(degrees[degrees > 0])
    if not len(common := np.flatnonzero(tally >= max(_COMMON_SHARE * tally.sum(), 3))):
        return
    excess = degrees - common[(np.searchsorted(common, degrees, "right") - 1).clip(0)]
    excess[degrees == 0] = 0
    if excess.min() < 0 or not 0 < excess.max() <= _MOST_EXCESS:
        return
    lengths, is_odd = np.diff(formula.starts), np.zeros(formula.clause_count, bool)
    if excess.sum() > _ODD_SHARE * len(codes) or formula.clause_count < _FEWEST_CLAUSES:
        return
    candidates = np.flatnonzero(row_sums(excess[codes] == 0, formula.starts) == 0)
    # Clauses of a length that few have are likeliest to be the odd ones.
    for clause in candidates[np.argsort(np.bincount(lengths)[lengths[candidates]], kind="stable")].tolist():
        if excess[own := codes[formula.starts[clause] : formula.starts[clause + 1]]].all():
            excess[own] -= 1
            is_odd[clause] = True
    if not excess.any():
        yield replace(model, formula=formula.chosen(~is_odd)), counted(int(is_odd.sum()), "clause")


def _without_odd_terms(model: NeutralModel, deadline: Deadline) -> Iterator[tuple[NeutralModel, str]]:
    """Yield the model without the constraints of a rare shape that tell apart variables which otherwise look alike.

    Then yield it without all constraints on as many variables, since an odd one may be their like in another spelling.
    """
    terms, alike = model.terms, defaultdict[int, list[Term]](list)
    if model.blocks or model.unknown:
        return
    shapes = _shapes(model, deadline)
    for constraint in model.constraints:
        alike[shapes[constraint]].append(constraint)
    single = [each for own in alike.values() if len(own) <= 2 for each in own if not _is_mark(model, each)]
    if not 0 < len(single) <= _MOST_ODD_CONSTRAINTS:
        return
    # A solver would prove a guess only under the model's assumptions, which the user may change.
    if any(_is_mark(model, x) and terms.entries[x][1].name[1:2] == ("assumption",) for x in model.constraints):
        return
    scopes = {each: set(terms.variables_in([each])) for each in deadline.checking(model.constraints)}
    colours, widths = defaultdict[int, int](int), {len(scopes[each]) for each in single}
    for constraint, scope in scopes.items():
        for variable in scope:
            colours[variable] += 0 if len(scope) in widths and not _is_mark(model, constraint) else shapes[constraint]
    keys = {x: (colour, model.domains[x]) for x, colour in colours.items()}
    sizes = Counter(keys.values())

    def tells_apart(constraint: Term) -> bool:
        kind, function, _ = terms.form(constraint)
        shares = Counter(map(keys.__getitem__, scopes[constraint])).items()
        return any(share < sizes[key] or (share > 1 and kind == CALL and function.is_ordered) for key, share in shares)

    odd = set(filter(tells_apart, single))
    widths = {len(scopes[each]) for each in odd}
    kin = {each for each, scope in scopes.items() if len(scope) in widths and not _is_mark(model, each)}
    for gone in filter(None, [odd, kin] if kin != odd else [odd]):
        constraints = {each: None for each in model.constraints if each not in gone}
        # The sets of variables that they were on keep the guess from being far too large.
        part = replace(model, constraints=constraints)
        for each in gone if gone is kin else ():
            part.mark("scope", [terms.views[variable] for variable in scopes[each]])
        yield part, counted(len(gone), "constraint")


def _shapes(model: NeutralModel, deadline: Deadline) -> dict[Term, int]:
    """Return for each term a hash that does not depend on which variables and values it has."""
    entries, shapes = model.terms.entries, dict[Term, int]()
    deadline.check()
    for term in model.terms.reachable(model.constraints):
        kind, constants, parts = entries[term]
        shapes[term] = hash((kind, None if kind in LEAVES else constants, sum(map(shapes.__getitem__, parts))))
    return shapes


def _is_mark(model: NeutralModel, constraint: Term) -> bool:
    kind, function, _ = model.terms.entries[constraint]
    return kind == CALL and isinstance(function.name, tuple) and function.name[0] in (PRESERVED, "item")

"""The default reduction: Rules 1, 2 and 3' to a fixpoint, in the native engine."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from symreduce._core import MAX_WALKED_ORDER, LimitError, Progress, rough, thread_count
from symreduce._native import _reduction
from symreduce.breaks import LexSet, Pairs, apply_rule1, leader, trusted_constraint, unranked_set
from symreduce.reduction._result import Reduction
from symreduce.reduction.rules._circles import circle_of
from symreduce.reduction.rules._structure import SufficientSet, plan_for
from symreduce.symmetry import Group, ranked, stabiliser_chain

# What takes single steps is imported where it is used, since most reductions need none.
if TYPE_CHECKING:
    from symreduce.reduction.rules._trace import Trace

MAX_KEPT_CONSTRAINTS = 3_000_000
# The engine passes over most elements of a large group, but only where a set of variables fits in a word.
MAX_SIFTED_ORDER = 500_000_000
_WORD_BITS = 64
_INSTEAD = "Give the number of values with --domain D, or ask for a partial break with --budget K"

# The fixpoint; the first pass's (origin, form) records; the second pass's (record's index, form) rewrites.
_Outcome = tuple[list[Pairs], list[tuple[Pairs, Pairs]], list[tuple[int, Pairs]]]


def reduce_to_fixpoint(
    source: Group | LexSet, *, threads: int | None = None, progress: Progress | None = None, structure: bool = True
) -> Reduction:
    """Return a reachable fixpoint, the same for any number of threads. Without `structure`, visit every element."""
    if source.description.sizes is not None:
        from symreduce.reduction.rules._strategies import reduce_in_order

        return reduce_in_order(source, "backward", progress=progress)
    fixpoint = _run(source, structure, threads, progress, record=False)[0]
    if isinstance(source, Group):
        constraints = unranked_set(source, sorted(fixpoint))
    else:
        constraints = LexSet(source.description, map(trusted_constraint, fixpoint), source.domain, source.complete)
    return Reduction(source, constraints, _make_trace=partial(_trace, source, structure))


def fixpoint_of_pairs(degree: int, constraints: list[Pairs]) -> list[Pairs]:
    """Return a fixpoint of a few constraints on the variables 0, 1, ..., each given as its pairs."""
    return _reduction.reduce(degree, constraints, [], MAX_KEPT_CONSTRAINTS, 1, False, None)[0]


def _run(
    source: Group | LexSet, structure: bool, threads: int | None, progress: Progress | None, *, record: bool
) -> _Outcome:
    if isinstance(source, LexSet):
        listed, chains = [constraint.pairs for constraint in source], []
    elif structure and (circle := circle_of(ranked(source))):
        fixpoint = circle.fixpoint()
        return fixpoint, list(zip(circle.origins(), fixpoint, strict=True)) if record else [], []
    else:
        plan = plan_for(ranked(source)) if structure else SufficientSet([], [ranked(source)])
        work = sum(group.order for group in plan.subgroups)
        limit = MAX_SIFTED_ORDER if source.degree <= _WORD_BITS else MAX_WALKED_ORDER
        if work > limit:
            raise LimitError(
                f"a complete break of this group for unbounded domains is out of reach: it would visit {rough(work)} "
                f"elements, past the limit of {limit:,}. {_INSTEAD}"
            )
        listed = [leader(element).pairs for element in plan.elements]
        chains = [stabiliser_chain(group) for group in plan.subgroups]
        # Only a product of symmetric groups gives nothing but single pairs, and its sorted orbits need every one.
        if not chains and not record and all(len(pairs) == 1 for pairs in listed):
            return listed, [], []
    try:
        return _reduction.reduce(
            source.degree, listed, chains, MAX_KEPT_CONSTRAINTS, thread_count(threads), record, progress
        )
    except OverflowError:
        raise LimitError(
            "a complete break of this group for unbounded domains is out of reach: it is on course to hold more than "
            f"{MAX_KEPT_CONSTRAINTS:,} constraints. {_INSTEAD}"
        ) from None


def _trace(source: Group | LexSet, structure: bool) -> "Trace":
    """Run the engine again, recording, and spell its rewrites out as single steps."""
    from symreduce.reduction.rules._steps import Step
    from symreduce.reduction.rules._trace import Trace, starting_set

    start = starting_set(source)
    _, sifted, rewrites = _run(source, structure, None, None, record=True)
    forms = [constraint.pairs for constraint in start]
    if isinstance(source, Group):
        # The engine numbers the points by significance; the start set has the group's own numbers.
        def unranked(pairs: Pairs) -> Pairs:
            return tuple([(source.significance[a], source.significance[b]) for a, b in pairs])

        sifted = [(unranked(apply_rule1(origin, source.degree)), unranked(form)) for origin, form in sifted]
        rewrites = [(record, unranked(form)) for record, form in rewrites]
    first_index = {form: index for index, form in reversed(list(enumerate(forms)))}
    kept = [first_index[origin] for origin, _ in sifted]
    # What the first pass kept entails the rest, so the rest can go at any time after it.
    changes = [(index, form) for index, (_, form) in zip(kept, sifted, strict=True)]
    changes += [(index, ()) for index in sorted(set(range(len(forms))) - set(kept), reverse=True)]
    changes += [(kept[record], form) for record, form in rewrites]
    steps = []
    for index, form in changes:
        steps += [Step(index, position) for position in reversed(list(_dropped(forms[index], form)))]
        forms[index] = form
    return Trace(start, steps)


def _dropped(before: Pairs, after: Pairs) -> Iterator[int]:
    """The positions that went. Of a repeated pair only the first copy can stay, so a greedy match is right."""
    matched = 0
    for position, pair in enumerate(before):
        if after[matched : matched + 1] == (pair,):
            matched += 1
        else:
            yield position

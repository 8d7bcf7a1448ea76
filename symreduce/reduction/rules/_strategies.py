"""Reduce in an order of rule applications that the user chooses."""

import random
from collections.abc import Callable, Iterator
from functools import partial

from symreduce._core import Progress, unknown_name
from symreduce.breaks import LexSet
from symreduce.reduction._result import Reduction
from symreduce.reduction.rules._state import State
from symreduce.reduction.rules._steps import Step
from symreduce.reduction.rules._trace import Trace, starting_set
from symreduce.symmetry import Group

STRATEGIES = ("random", "forward", "backward", "longest")
# One of those names, or a function that picks one of the applicable steps.
Strategy = str | Callable[[list[Step]], Step]


def reduce_in_order(
    source: Group | LexSet, strategy: Strategy, *, seed: int = 0, progress: Progress | None = None
) -> Reduction:
    """The fixpoint that a strategy reaches from the source's full set."""
    if not callable(strategy) and strategy not in STRATEGIES:
        raise unknown_name("strategy", strategy, STRATEGIES)
    state = State(starting_set(source))
    if callable(strategy):
        steps = _chosen(state, strategy)
    else:
        steps = _random(state, random.Random(seed)) if strategy == "random" else _sweeps(state, strategy)
    taken = []
    for step in steps:
        state.remove(step)
        taken.append(step)
        if progress is not None and len(taken) % 64 == 0:
            progress("removing pairs", len(taken), None)
    return Reduction(source, state.constraints(), _make_trace=partial(Trace, state.start, taken))


def _chosen(state: State, choose: Callable[[list[Step]], Step]) -> Iterator[Step]:
    while steps := state.applicable():
        yield state.checked(choose(steps))


def _random(state: State, generator: random.Random) -> Iterator[Step]:
    """Any applicable step can come next, so every reachable fixpoint has some chance."""
    untried = list(range(len(state.forms)))
    stuck: list[int] = []
    while untried:
        slot = generator.randrange(len(untried))
        index = untried[slot]
        if positions := state.removable(index):
            position = generator.choice(positions)
            # Only Rule 3' can open a step for a constraint that had none.
            by_rule3 = position < len(state.forms[index]) - 1
            yield Step(index, position)
            if by_rule3:
                untried += stuck
                stuck = []
        else:
            untried[slot] = untried[-1]
            untried.pop()
            stuck += [index] * bool(state.forms[index])


def _sweeps(state: State, strategy: str) -> Iterator[Step]:
    """Each constraint in turn loses all that it can, last pair first, until a whole sweep changes nothing."""
    changed = True
    while changed:
        changed = False
        indices = [index for index, form in enumerate(state.forms) if form]
        if strategy == "backward":
            indices.reverse()
        elif strategy == "longest":
            indices.sort(key=lambda index: -len(state.forms[index]))
        for index in indices:
            while positions := state.removable(index):
                changed = True
                yield Step(index, positions[-1])

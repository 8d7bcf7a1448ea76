"""Forward chaining that remembers the order of its steps, for the reasons of a trace and for activation chains.

The native closure only answers whether something follows.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from symreduce.breaks import Pairs
from symreduce.reduction.rules._preorders import Orders

# A pair by its place: the index of its constraint and its position there, both from 0.
Place = tuple[int, int]


class Activated(NamedTuple):
    place: Place
    round: int
    is_news: bool  # whether its inequality did not yet follow
    settles: bool  # whether the goal now holds


def activations(degree: int, forms: Sequence[Pairs], goal: Place, *, equality: bool) -> Iterator[Activated]:
    """The pairs of the other constraints as they become active, once those before the goal are assumed equal.

    A first pair is active in round 0, and a later one in the round after the pair before it became equal.
    """
    orders, wanted = Orders(degree), forms[goal[0]][goal[1]]
    order, settles = (
        orders.equate(orders.identity, forms[goal[0]][: goal[1]]),
        orders.equal if equality else orders.holds,
    )
    fresh = [(row, 0) for row, form in enumerate(forms) if form and row != goal[0]]
    waiting: list[Place] = []
    for number in count():
        if not fresh or settles(order, *wanted):
            return
        for row, column in fresh:
            if is_news := not orders.holds(order, *forms[row][column]):
                order = orders.add(order, *forms[row][column])
            yield Activated((row, column), number, is_news, settles(order, *wanted))
        waiting += [(row, column) for row, column in fresh if column + 1 < len(forms[row])]
        fresh = [(row, column + 1) for row, column in waiting if orders.equal(order, *forms[row][column])]
        waiting = [(row, column) for row, column in waiting if not orders.equal(order, *forms[row][column])]

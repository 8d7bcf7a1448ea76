"""The one depth-first walk that all searches here use."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

State = TypeVar("State")


def depth_first(start: State, successors: Callable[[State], Iterable[State]]) -> Iterator[State]:
    """Every state of a tree in preorder. Successors are drawn lazily, and depth costs no Python stack."""
    stack = [iter([start])]
    while stack:
        for state in stack[-1]:
            yield state
            stack.append(iter(successors(state)))
            break
        else:
            stack.pop()

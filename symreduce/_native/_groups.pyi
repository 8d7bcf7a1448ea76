from collections.abc import Sequence

class Chain:
    """A stabiliser chain for the base 0, 1, ...; see `src/common/chain.hpp`."""

    @property
    def degree(self) -> int: ...
    def orbits(self) -> list[list[int]]:
        """The basic orbits of more than one point. Each is ascending, so it starts with its base point."""

    def transversal(self, level: int) -> list[list[int]]:
        """For each point of `orbits()[level]`, the least element of that level which takes the base point there."""

    def representative(self, level: int, position: int) -> list[int]:
        """One element of that transversal."""

    def contains(self, element: Sequence[int]) -> bool: ...
    def cycle_counts(self) -> list[int]:
        """Entry k is the number of elements with k cycles. Visits every element."""

def build_chain(
    degree: int, generators: Sequence[Sequence[int]], log_order_bound: float, max_entries: int
) -> Chain | None: ...

from collections.abc import Callable, Sequence

from symreduce._native._groups import Chain

class Census:
    """The survivors of a break, found by assigning the variables in `order`. `values` is one size or each variable's.

    A constraint is (ordering, left, right, strict), or ("precedence", scope, values, False). A right side may hold
    `views`, which are numbered after the variables: each is a variable and a map of its values.
    """

    def __init__(
        self,
        order: Sequence[int],
        values: int | Sequence[int],
        constraints: Sequence[tuple[str, Sequence[int], Sequence[int], bool]],
        views: Sequence[tuple[int, Sequence[int]]] = (),
    ) -> None: ...
    def count(self, limit: int, progress: Callable[[str, int, int | None], None] | None) -> int:
        """The number of survivors, or `limit` + 1 if there are more than `limit`."""

    def tally(
        self,
        chain: Chain,
        blocks: Sequence[Sequence[int]],
        survivors: int,
        shown: int,
        threads: int,
        progress: Callable[[str, int, int | None], None] | None,
        on_literals: bool = False,
    ) -> tuple[dict[int, int], list[list[int]]] | None:
        """How many classes keep each number of survivors, and up to `shown` survivors of a worst class.

        Classes are those of the chain's group together with all permutations within each block of values. A chain
        `on_literals` takes no blocks. None means that telling the classes apart takes too much memory.
        """

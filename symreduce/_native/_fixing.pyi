from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Progress: TypeAlias = Callable[[str, int, int | None], object] | None
_Literals: TypeAlias = NDArray[np.int32]
_Starts: TypeAlias = NDArray[np.int64]

class Fixer:
    """A formula under unit propagation and without pure literals; see `src/fixing/fixer.hpp`.

    Each row needs so many true literals, and 0 marks a soft clause. A row that needs more than one repeats no variable.
    """

    def __init__(
        self,
        literals: _Literals,
        starts: _Starts,
        needs: NDArray[np.int32],
        frozen: NDArray[np.bool_],
        with_moves: bool,
    ) -> None: ...
    def fix(
        self,
        starts: _Starts,
        variables: _Literals,
        images: _Literals,
        price: float,
        effort: int,
        spare_effort: int,
        only_orders: bool,
        progress: _Progress,
    ) -> bool:
        """Take steps by these `SignedMaps`, which keep the `rest`. Say whether a group that was used has some left.

        After an error, `undo` before anything else.
        """
    def mark(self) -> tuple[int, int]:
        """Return the numbers of assigned variables and of steps."""
    def undo(self, assigned: int, steps: int) -> None:
        """Go back to a `mark` at which there was no conflict."""
    def rest(self) -> tuple[_Literals, _Starts, NDArray[np.int32], NDArray[np.uint32]]:
        """Return the open rows: their free literals, their starts, how many each still needs, and their numbers."""
    def values(self) -> tuple[NDArray[np.int8], NDArray[np.uint8]]:
        """Return for each variable 1, -1 or 0 for none, and whether it is free and either frozen or in an open row."""
    def steps(self) -> tuple[_Literals, _Starts, NDArray[np.uint8], _Starts, _Literals, _Literals]:
        """Return the clauses' literals and starts, their grounds, and their witnesses' moves as `SignedMaps`."""

    @property
    def has_conflict(self) -> bool: ...
    @property
    def open_rows(self) -> int: ...

from typing import TypedDict, type_check_only

import numpy as np
from numpy.typing import NDArray

@type_check_only
class Content(TypedDict):
    """See `DimacsContent` in `src/dimacs/parser.hpp`. The header is (weighted, variables, clauses, top, line)."""

    header: tuple[bool, int, int, int | None, int] | None
    literals: NDArray[np.int32]
    starts: NDArray[np.int64]
    weights: NDArray[np.uint64]
    greatest_variable: int
    projection: NDArray[np.int32] | None
    comments: bytes
    comment_places: NDArray[np.int64]
    last_clause_open: bool
    first_clause_line: int
    last_clause_line: int

class Fault(Exception):
    """Its arguments are the kind of fault, and the bytes of the word at fault."""

class Parser:
    def __init__(self, max_variables: int, max_clauses: int, max_comment_bytes: int) -> None: ...
    def feed(self, piece: bytes) -> None:
        """Read on. A piece may end anywhere."""

    def finish(self) -> Content: ...
    @property
    def line(self) -> int: ...

def clause_lines(
    literals: NDArray[np.int32],
    starts: NDArray[np.int64],
    weights: NDArray[np.uint64] | None,
    hard: str,
    first: int,
    last: int,
) -> bytes:
    """A line for each clause from `first` up to `last`. `hard` stands for the weight of a hard clause."""

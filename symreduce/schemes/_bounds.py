"""What is proved about the Maximum Residue of the schemes, at any size, and the advice that follows from it."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from symreduce._core import InputError, whole_number
from symreduce.schemes._build import method_named
from symreduce.schemes._constructions import (
    Matrix,
    boolean_staircases,
    counter_diagonals,
    doubled_counter_diagonals,
    framed_permutations,
    padded,
    single_columns,
    single_rows,
    twice_framed_permutations,
)
from symreduce.symmetry import ShapeLike, parse_shape


class ResidueBounds(NamedTuple):
    """Proved bounds on a Maximum Residue, and the construction that gives the lower one."""

    lower: int
    upper: int
    construction: str


class Advice(NamedTuple):
    """A scheme to start with, as a method for `build`, and why."""

    method: str
    reason: str


class _Construction(NamedTuple):
    name: str
    matrices: Callable[[int], Iterator[Matrix]]
    needs: Callable[[int], tuple[int, int, int]]  # rows, columns and values for a core of size k
    survives: tuple[str, ...]


_UP_TO_DOUBLELEX = ("rows", "columns", "doublelex", "doublereflex")
_UP_TO_SWAPANY = (*_UP_TO_DOUBLELEX, "swapnext", "swapany")
BOUNDED = (*_UP_TO_SWAPANY, "doublegray", "allperm", "antimultiset")
_ZERO_MATRIX = _Construction("the zero matrix", single_rows, lambda k: (1, 1, 1), BOUNDED)
_CONSTRUCTIONS = (
    _Construction("Theorem 3", counter_diagonals, lambda k: (k, k, k + 1), _UP_TO_DOUBLELEX),
    _Construction("Katsirelos et al.", framed_permutations, lambda k: (2 * k, 2 * k, 2), _UP_TO_DOUBLELEX),
    _Construction("Theorems 4 and 5", doubled_counter_diagonals, lambda k: (k, 2 * k, k + 1), _UP_TO_SWAPANY),
    _Construction("Theorems 6, 7 and 9", boolean_staircases, lambda k: (k, k * (k + 3) // 2, 2), _UP_TO_SWAPANY),
    _Construction("Theorem 8", twice_framed_permutations, lambda k: (4 * k, 4 * k, 2), _UP_TO_SWAPANY),
    _Construction("a row of distinct values", single_rows, lambda k: (1, k, k), ("rows",)),
    _Construction("a column of distinct values", single_columns, lambda k: (k, 1, k), ("columns",)),
)

# Where the fastest scheme changes in Tables 2 to 7 of Huang and Lee.
_SMALL_SIDE = 5
_LONG_SIDE = 30
_LONG_SIDE_FOR_ONE_SOLUTION = 50


def residue_bounds(shape: ShapeLike, method: str, domain: int) -> ResidueBounds:
    """Proved bounds on the Maximum Residue of a scheme in its default order, for a matrix of any size.

    Sorting both the m rows and the n columns in a total order leaves at most min(m!, n!) of a class (Theorems 1 and 2).
    The lower bound is the best of the constructions of Theorems 3 to 9 that fits; `residue_witness` lists it.

    Parameters
    ----------
    shape : (int, int) or str
    method : str
        rows, columns, doublelex, doublereflex, doublegray, swapnext, swapany, allperm or antimultiset.
    domain : int
        The number of values.

    Raises
    ------
    InputError
        If the shape does not have two axes, or no bound is known for the scheme.

    Examples
    --------
    >>> residue_bounds((4, 14), "swapany", 2)
    ResidueBounds(lower=24, upper=24, construction='Theorems 6, 7 and 9')
    >>> residue_bounds((8, 8), "doublelex", 2)
    ResidueBounds(lower=24, upper=40320, construction='Katsirelos et al.')

    References
    ----------
    Huang and Lee, "DoubleLex revisited and beyond".
    """
    rows, columns = _two_sizes(shape)
    construction, core = _best_construction(rows, columns, method, domain)
    free = {"rows": columns, "columns": rows}.get(method_named(method), min(rows, columns))
    return ResidueBounds(math.factorial(core), 1 if domain == 1 else math.factorial(free), construction.name)


def residue_witness(shape: ShapeLike, method: str, domain: int) -> Iterator[list[list[int]]]:
    """Matrices of one class that all survive a scheme: as many as the lower bound of `residue_bounds`, lazily.

    Examples
    --------
    >>> list(residue_witness((2, 4), "swapany", 3))
    [[[0, 0, 2, 2], [1, 1, 0, 0]], [[0, 0, 1, 1], [2, 2, 0, 0]]]
    """
    rows, columns = _two_sizes(shape)
    construction, core = _best_construction(rows, columns, method, domain)
    return (padded(matrix, rows, columns) for matrix in construction.matrices(core))


def advise(shape: ShapeLike, *, first_solution: bool = False) -> Advice:
    """Which of DoubleLex, SwapNext and SwapAny to try first, by the principles of Huang and Lee.

    The paper gives no cut-off points, as they depend on the problem. Those used here fit its experiments.

    Parameters
    ----------
    shape : (int, int) or str
    first_solution : bool
        Whether one solution is enough, so that there is less search over which a strong break can pay.

    Examples
    --------
    >>> [advise(shape).method for shape in ("5x40", "7x7", "7x42")]
    ['doublelex', 'swapany', 'swapnext']
    """
    short, long = sorted(_two_sizes(shape))
    products = math.comb(short, 2) * math.comb(long, 2)
    if short <= 2 or (short <= _SMALL_SIDE and long > _LONG_SIDE):
        return Advice(
            "doublelex", f"with a short side of {short}, it leaves at most {math.factorial(short)} of a class"
        )
    if first_solution and long > _LONG_SIDE_FOR_ONE_SOLUTION:
        return Advice("doublelex", f"with a long side of {long}, more constraints seldom pay before the first solution")
    if long > _LONG_SIDE:
        return Advice("swapnext", f"DoubleLex can leave much, and SwapAny would add {products:,} constraints")
    return Advice("swapany", f"it is the strongest of the three, and adds only {products:,} constraints")


def _two_sizes(shape: ShapeLike) -> tuple[int, int]:
    sizes = parse_shape(shape)
    if len(sizes) != 2:
        raise InputError(f"the bounds and the advice are for matrices with two axes, not {len(sizes)}")
    return sizes[0], sizes[1]


def _best_construction(rows: int, columns: int, method: str, domain: int) -> tuple[_Construction, int]:
    method, room = method_named(method), (rows, columns, whole_number("the domain size", domain, least=1))
    if method not in BOUNDED:
        raise InputError(f"no bounds are known for {method}; there are for {', '.join(BOUNDED)}")
    fitting = [
        (construction, core)
        for construction in _CONSTRUCTIONS
        if method in construction.survives
        for core in range(2, max(rows, columns) + 1)
        if all(need <= have for need, have in zip(construction.needs(core), room, strict=True))
    ]
    return max(fitting, key=lambda fit: fit[1], default=(_ZERO_MATRIX, 1))

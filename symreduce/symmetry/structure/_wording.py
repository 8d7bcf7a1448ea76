"""A factor's structure in words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from symreduce._core import counted
from symreduce.symmetry.structure._axis import Axis
from symreduce.symmetry.structure._cells import Cells
from symreduce.symmetry.structure._signed import Signed

_SUBSETS = {(2,): "pairs", (1, 1): "ordered pairs", (3,): "triples", (1, 1, 1): "ordered triples"}
_MOST_ARRAYS = 3


def structure_text(
    variables: Sequence[int], axes: Sequence[Axis], negations: Sequence[Signed], others: Sequence[Signed]
) -> str:
    if len(axes) == 1 and axes[0].size == 2 and not negations and not others:
        return _one_swap(axes[0].swaps[0])
    if all(axis.size == 2 for axis in axes) and (axes or others):
        parts = [f"a group on {counted(len(variables), 'variable')}"]
        return parts[0] + (f", with {_negations(negations, len(variables))}" if negations else "")
    parts = list(_axes_text(variables, axes)) if axes else []
    if negations:
        parts.append(_negations(negations, len(variables), alone=not axes))
    if others:
        parts.append(counted(len(others), "more generator"))
    return ", ".join(parts[:-1]) + ", and " + parts[-1] if len(parts) > 1 else parts[0]


def _one_swap(swap: Signed) -> str:
    if len(swap) == 4 and all(literal != -image for literal, image in swap.items()):
        return "2 interchangeable variables"
    return f"one swap of {counted(len(swap) // 2, 'variable')}"


def _negations(negations: Sequence[Signed], variable_count: int, alone: bool = False) -> str:
    if len(negations) == 1:
        count = len(negations[0]) // 2
        return f"a negation of {'all' if count == variable_count and not alone else counted(count, 'variable')}"
    if len(negations) == variable_count:
        return "a negation of each"
    return f"{len(negations):,} independent negations" + (f" among {variable_count:,} variables" if alone else "")


def _axes_text(variables: Sequence[int], axes: Sequence[Axis]) -> Iterator[str]:
    """Name the arrays that show the most axes, the smallest first, and count the axes that they leave."""
    if len(axes) == 1 and len(axes[0].swaps[0]) * axes[0].size == 2 * len(axes[0].cuts):
        # All are plain rows, so one cell shows as much as thousands.
        variables = [abs(next(iter(axes[0].cuts)))]
    cells = Cells(axes)
    swap_count = sum(axis.size == 2 for axis in axes)
    shown: dict[tuple[Axis, ...], list[int]] = {}
    for cell in sorted(cells.all(variables), key=len):
        moving = tuple(axes[number] for number in cells.moving(cell[0]) if axes[number].size > 2 or swap_count == 1)
        # A lone axis is better told by its pairs than by its points.
        if len(shown.setdefault(moving, cell)) == axes[0].size < len(cell) and len(axes) == 1:
            shown[moving] = cell
    left = list(axes)
    for _ in range(_MOST_ARRAYS):
        unnamed = set(left)
        moving = max(shown, key=lambda moving: sum(axis.size - 1 for axis in unnamed.intersection(moving)))
        if not unnamed.intersection(moving):
            break
        kinds = Counter(map(_kind, moving))
        inner = [axis for axis in moving if kinds[_kind(axis)] < axis.copies]
        if len(moving) == len(inner) + 1 and inner:
            text = f"{inner[0].copies:,} interchangeable copies of {_array_text(inner, shown[moving][0])}"
        elif inner:
            text = f"{inner[0].copies:,} copies of {_array_text(list(moving), shown[moving][0])}"
        else:
            text = _array_text(list(moving), shown[moving][0])
        yield text + ("" if unnamed.issuperset(moving) else " that shares an axis")
        named = set(map(_kind, inner))
        left = [axis for axis in left if axis not in moving and _kind(axis) not in named]
    for size, count in sorted(Counter(axis.size for axis in left).items(), reverse=True):
        yield counted(count, "more swap") if size == 2 else f"{counted(count, 'more set')} of {size:,} rows"


def _kind(axis: Axis) -> tuple[int, int, int]:
    return axis.size, axis.copies, len(axis.swaps[0])


def _tuples_text(shape: tuple[int, ...]) -> str:
    return _SUBSETS.get(shape, f"{'sets' if len(shape) == 1 else 'tuples'} of {sum(shape)}")


def _array_text(axes: list[Axis], first: int) -> str:
    axes.sort(key=lambda axis: -axis.size)
    shapes = [tuple(map(len, axis.index(first))) for axis in axes]
    if len(axes) == 1 and shapes[0] == (1,):
        width = len(axes[0].cuts) // 2 // axes[0].size
        return f"{axes[0].size:,} interchangeable " + ("variables" if width <= 1 else f"rows of {width:,} variables")
    if all(shape == (1,) for shape in shapes):
        sizes = "x".join(str(axis.size) for axis in axes)
        sized = f"{'an' if sizes.startswith(('8', '11x', '18x')) else 'a'} {sizes}"
        return f"rows and columns of {sized} matrix" if len(axes) == 2 else f"the {len(axes)} axes of {sized} array"
    return " by ".join(
        f"{axis.size:,} interchangeable rows"
        if shape == (1,)
        else f"{axis.size:,} vertices acting on their {_tuples_text(shape)}"
        for axis, shape in zip(axes, shapes, strict=True)
    )

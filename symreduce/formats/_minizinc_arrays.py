"""The MiniZinc predicate on arrays of several axes. A transposed one has the right length, but loses solutions."""

from collections.abc import Iterator
from itertools import accumulate
from operator import mul

from symreduce.symmetry import Shape

# MiniZinc tells the index sets of no array with more axes.
_MOST_AXES = 6


def overloads(name: str, shape: Shape | None) -> Iterator[str]:
    flat = f"{name}(array1d(x))"
    if shape is not None and shape.kind != "matrix":
        yield _adjacency(name, shape)
    elif shape is None or sum(size > 1 for size in shape.sizes) < 2:
        yield from (f"{_head(name, axes)} {flat};" for axes in range(2, _MOST_AXES + 1))
    else:
        yield _shape_test(name, shape.sizes)
        for axes in range(2, min(max(len(shape.sizes), 3), _MOST_AXES) + 1):
            sizes = ", ".join(f"card(index_set_{axis}of{axes}(x))" for axis in range(1, axes + 1))
            yield f"{_head(name, axes)}\n  {name}__shape([{sizes}]) /\\\n  {flat};"


def _head(name: str, axes: int) -> str:
    return f"predicate {name}(array[{', '.join(['int'] * axes)}] of var int: x) ="


def _shape_test(name: str, sizes: tuple[int, ...]) -> str:
    """An array fits if it only joins or only splits the matrix's axes, as in `flat_variables`."""
    *inner, count = accumulate(reversed(sizes), mul)
    blocks = ", ".join(map(str, sorted(set(inner) - {1, count})))
    needed = f"{sizes[0]} rows of {sizes[1]}" if len(sizes) == 2 else f"an array of {'x'.join(map(str, sizes))}"
    return (
        f"test {name}__shape(array[int] of int: sizes) =\n"
        "  let { set of int: blocks =\n"
        "    {product(i in k..length(sizes))(sizes[i]) | k in index_set(sizes)} diff {1, product(sizes)} } in\n"
        f"  assert(blocks subset {{{blocks}}} \\/ blocks superset {{{blocks}}},\n"
        f'    "{name} needs {needed}, not " ++ join("x", [show(size) | size in sizes]));'
    )


def _adjacency(name: str, shape: Shape) -> str:
    """A square matrix gives the cells above its diagonal, or for a digraph all those off it."""
    (vertices,) = shape.sizes
    is_listed = "i != j" if shape.kind == "digraph" else "i < j"
    # Only a digraph's arcs come in rows of equal length.
    widths = f"1, {vertices - 1}, length(x)" if shape.kind == "digraph" else "1, length(x)"
    return (
        f"{_head(name, 2)}\n"
        f"  if card(index_set_1of2(x)) = {vertices} /\\ card(index_set_2of2(x)) = {vertices} then\n"
        f"    {name}([array1d(x)[(i - 1) * {vertices} + j] | i, j in 1..{vertices} where {is_listed}])\n"
        f"  else assert(card(index_set_2of2(x)) in {{{widths}}},\n"
        f'    "{name} is for {shape}, and needs its adjacency matrix of {vertices} rows of {vertices}",\n'
        f"    {name}(array1d(x))) endif;"
    )

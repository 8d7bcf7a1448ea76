"""The graphs whose automorphisms are a model's symmetries."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Vertices = NDArray[np.uint32]


@dataclass(frozen=True, eq=False)
class ColouredGraph:
    """A coloured graph is undirected, with no loop and no double edge. Edge k joins ``tails[k]`` and ``heads[k]``.

    The vertices count from 0, and each has a colour that is less than their number.
    """

    colours: NDArray[np.uint32]
    tails: Vertices
    heads: Vertices


@dataclass(frozen=True, eq=False)
class Automorphism:
    """An automorphism permutes a graph's vertices, and keeps its edges and colours. Only the moves are listed."""

    vertices: Vertices
    images: Vertices

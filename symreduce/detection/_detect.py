"""From a neutral model to its checked group."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, OutOfTime, SymreduceError, stop_text
from symreduce._native._clauses import ClauseSet
from symreduce.detection._automorphisms import BlissError, Growth, automorphisms, order_after
from symreduce.detection._parities import is_parity_system, parity_symmetry
from symreduce.model import Generators, Invariance, ModelGraph, NeutralModel
from symreduce.symmetry import SignedMaps

if TYPE_CHECKING:
    from symreduce.model import Lifted

# The order of their group has half a million digits.
MAX_UNUSED_VARIABLES = 100_000


@dataclass(frozen=True, eq=False)
class Detection:
    """The group that was found for a neutral model. Each generator has been checked against the constraints."""

    model: NeutralModel
    generators: Generators
    growths: tuple[Growth, ...] = ()
    # Why the search stopped early, if it did.
    shortfall: str | None = None
    interrupted: bool = False
    # The variables that tell solutions apart and are in no constraint, and whether they stay fixed for that reason.
    unused: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))
    skips_unused: bool = False
    # The smaller group of a formula's clauses as they are written, if lifting has shown this one.
    plain: "Detection | None" = None
    # What the generators keep in that case.
    lifting: "Lifted | None" = None
    # A guess at more symmetry that stayed undecided, in words.
    doubt: str | None = None

    @cached_property
    def order(self) -> int:
        """The exact order of the group that the generators generate, whether or not that is the whole group."""
        return order_after(self.growths)


def detect(
    model: NeutralModel,
    deadline: Deadline,
    *,
    most_unused: int = MAX_UNUSED_VARIABLES,
    maps_values: bool = True,
    stops: tuple[type[BaseException], ...] = (OutOfTime,),
    blocks: Sequence[ClauseSet] | None = None,
) -> Detection:
    """Find the symmetries that keep a model's constraints, its marks and its set of shown variables.

    Variables in no constraint stay fixed if there are more than `most_unused`, unless a model of terms shows them.
    On one of the `stops`, the result is the subgroup that was found until then. `blocks` are the model's, if at hand.
    """
    lots: list[Generators] = []
    growths: list[Growth] = []
    shortfall, interrupted, skips_unused, unused = None, False, False, np.zeros(0, np.int64)
    try:
        deadline.check()
        blocks = blocks or [block.clause_set(deadline) for block in model.blocks]
        unused = _unused_variables(model, blocks)
        skips_unused = len(unused) > most_unused and (model.shown is None or model.formula is not None)
        if skips_unused and most_unused >= MAX_UNUSED_VARIABLES:
            shortfall = f"the {len(unused):,} variables in no constraint stay fixed, as there are over {most_unused:,}"
        invariance = Invariance(model, blocks)
        with closing(
            _candidates(model, blocks, unused[:0] if skips_unused else unused, maps_values, deadline)
        ) as candidates:
            for generators, growth in candidates:
                if not invariance.holds(generators):
                    raise SymreduceError(
                        "detection found a map that is no symmetry. This is a bug in symreduce: please report it"
                    )
                lots.append(generators)
                growths.append(growth)
                deadline.report("finding symmetries", sum(map(len, lots)))
    except stops as stop:
        shortfall, interrupted = stop_text(stop), isinstance(stop, KeyboardInterrupt)
    except BlissError as error:
        shortfall = str(error)
    found = Generators.joined(model.domains, lots)
    return Detection(model, found, tuple(growths[: len(lots)]), shortfall, interrupted, unused, skips_unused)


def _unused_variables(model: NeutralModel, blocks: Sequence[ClauseSet]) -> NDArray[np.int64]:
    is_unused = model.is_free()
    for block in blocks:
        is_unused[block.variables - 1] = False
    is_unused[[*model.auxiliary, *model.terms.variables_in(model.constraints)]] = False
    unused = np.flatnonzero(is_unused)
    return unused if model.shown is None or model.formula is not None else unused[np.isin(unused, list(model.shown))]


def _candidates(
    model: NeutralModel, blocks: Sequence[ClauseSet], unused: NDArray[np.int64], maps_values: bool, deadline: Deadline
) -> Generator[tuple[Generators, Growth], None, None]:
    @cache
    def eliminated() -> tuple[list[dict[int, int]], Growth] | None:
        if model.formula is None or model.constraints or len(blocks) > 1:
            return None
        return parity_symmetry(blocks[0], model.formula.projection, deadline)

    if model.formula is not None:
        yield from _of_unused_booleans(model, unused)
        unused = unused[:0]
    known, linear = Growth(), eliminated() if model.formula is not None and is_parity_system(blocks[0]) else None

    def is_open() -> bool:
        nonlocal linear
        return (linear := eliminated()) is None

    if linear is None:
        graph = ModelGraph(model, blocks, deadline, unused.tolist(), maps_values)
        with closing(automorphisms(graph.graph, deadline, graph.telling, is_open)) as found:
            for lot, growth in found:
                known.update(growth)
                yield graph.generators(lot), growth
    if linear is not None:
        linear[1].subtract(known)
        yield Generators(model.domains, SignedMaps.of(linear[0])), linear[1]


def _of_unused_booleans(model: NeutralModel, unused: NDArray[np.int64]) -> Iterator[tuple[Generators, Growth]]:
    """Yield a negation, a swap and a cycle, which generate every signed permutation of them."""
    is_shown = np.isin(unused, list(model.shown)) if model.shown else np.zeros(len(unused), bool)
    for alike in filter(None, ((unused[is_shown] + 1).tolist(), (unused[~is_shown] + 1).tolist())):
        maps = [{alike[0]: -alike[0]}]
        if len(alike) > 1:
            maps.append({alike[0]: alike[1], alike[1]: alike[0]})
        if len(alike) > 2:
            maps.append(dict(zip(alike, alike[1:] + alike[:1], strict=True)))
        yield Generators(model.domains, SignedMaps.of(maps)), Growth(range(2, 2 * len(alike) + 1, 2))

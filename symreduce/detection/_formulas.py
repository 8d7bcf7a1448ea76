"""The group of a formula: that of its clauses, or a larger one that shows once its encodings are lifted."""

from dataclasses import replace
from typing import Any

import numpy as np

from symreduce._core import Deadline, OutOfTime, row_sums, stop_text
from symreduce._native._clauses import ClauseSet
from symreduce.detection._detect import Detection, detect
from symreduce.model import Generators, Invariance, NeutralModel, Rows, lifted


def detect_in_formula(model: NeutralModel, deadline: Deadline, **options: Any) -> Detection:
    """Find the group of a model that has a formula. The options are those of `detect`.

    If lifting shows more symmetry, the result's model has the same formula, and names the variables that were taken
    out as `auxiliary`. The generators then keep the solutions on the other variables.
    """
    plain = Detection(model, Generators.of(model.domains, []))
    try:
        deadline.check()
        blocks = [block.clause_set(deadline) for block in model.blocks]
        plain = detect(model, deadline, blocks=blocks, **options)
        if plain.shortfall is not None or (result := lifted(model, blocks[0], deadline)) is None:
            return plain
        simpler = result.model
        blocks = [block.clause_set(deadline) for block in simpler.blocks]
        if not _keeps_the_rest(_keeping(plain.generators, simpler.auxiliary), simpler, blocks):
            return plain
    except options.get("stops", OutOfTime) as stop:
        return replace(plain, shortfall=stop_text(stop), interrupted=isinstance(stop, KeyboardInterrupt))
    found = detect(simpler, deadline, blocks=blocks, **options)
    order = found.order
    if found.generators and found.shortfall is None and not (result.has_counters and order >= 2 * plain.order):
        rest = _on_auxiliary_alone(plain, simpler.auxiliary, deadline, options)
        order, found = order * rest.order, replace(found, shortfall=rest.shortfall, interrupted=rest.interrupted)
        # Among a counter's wires these are accidents of its make, which would only clutter the group.
        if not result.has_counters:
            generators = Generators.joined(model.domains, [found.generators, rest.generators])
            found = replace(found, generators=generators, growths=found.growths + rest.growths)
    # A group that truly extends another is at least twice as large.
    if order < 2 * plain.order:
        return replace(plain, shortfall=found.shortfall, interrupted=found.interrupted)
    if model.shown is None and simpler.auxiliary:
        model = replace(model, shown=frozenset(range(len(model.domains))) - simpler.auxiliary)
    return replace(found, model=replace(model, auxiliary=simpler.auxiliary), plain=plain, lifting=result)


def under_lifting(model: NeutralModel, generators: Generators, deadline: Deadline) -> Detection | None:
    """Return a given group as detection would have found it, if it keeps the lifted formula and not the clauses."""
    blocks = [block.clause_set(deadline) for block in model.blocks]
    invariance = Invariance(model, blocks)
    if invariance.holds(generators) or (result := lifted(model, blocks[0], deadline)) is None:
        return None
    simpler, maps = result.model, generators.plain
    moves_auxiliary = row_sums(np.isin(maps.variables - 1, list(simpler.auxiliary)), maps.starts) > 0
    blocks = [block.clause_set(deadline) for block in simpler.blocks]
    if len(_keeping(generators, simpler.auxiliary)) < len(generators) or not (
        invariance.holds(replace(generators, plain=maps.chosen(moves_auxiliary)))
        and _keeps_the_rest(generators, simpler, blocks)
    ):
        return None
    shown = frozenset(range(len(model.domains))) - simpler.auxiliary
    return Detection(replace(model, shown=shown, auxiliary=simpler.auxiliary), generators.restricted(shown))


def _keeping(generators: Generators, auxiliary: frozenset[int]) -> Generators:
    """Return the generators that keep the auxiliary variables among themselves."""
    maps, own = generators.plain, np.fromiter(auxiliary, np.int32) + 1
    leaves = np.isin(maps.variables, own) != np.isin(abs(maps.images), own)
    return replace(generators, plain=maps.chosen(row_sums(leaves, maps.starts) == 0))


def _keeps_the_rest(generators: Generators, simpler: NeutralModel, blocks: list[ClauseSet]) -> bool:
    """Say whether the generators' moves of the other variables are symmetries of a lifted model."""
    maps = generators.plain
    rest = maps.with_moves(~np.isin(maps.variables - 1, np.fromiter(simpler.auxiliary, np.int32)))
    return Invariance(simpler, blocks).holds(replace(generators, plain=rest))


def _on_auxiliary_alone(
    plain: Detection, auxiliary: frozenset[int], deadline: Deadline, options: dict[str, Any]
) -> Detection:
    """Return the subgroup that fixes all other variables. It swells the order, but merges no solutions on those."""
    model, moved = plain.model, plain.generators.moved
    others = moved[~np.isin(moved, list(auxiliary))]
    if len(others) == len(moved):
        return Detection(model, Generators.of(model.domains, []))
    places = np.arange(len(others) + 1)
    pins = Rows.marking(places, others + 1, np.ones(len(others)), places[:-1])
    options = options | {"most_unused": 0}
    return detect(replace(model, marks=(*model.marks, pins)), deadline, **options)

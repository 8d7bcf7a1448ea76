"""Symmetries that no search meets, because they only rename values of variables that others determine."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from symreduce.model import MEMBER, OR, VIEW, Generators, NeutralModel, Term
from symreduce.symmetry import Symmetry


def without_unmet(model: NeutralModel, generators: Generators) -> Generators:
    """Leave out the generators that change only what the other variables determine, and so keep every solution."""
    if not (renaming := [each for each in generators.others if not each.moves]):
        return generators
    renamed, inputs = {x for each in renaming for x in each.value_maps}, defaultdict[int, list[set[int]]](list)
    for constraint in model.constraints:
        for variable in renamed.intersection(_determined(model, constraint)):
            inputs[variable].append(set(model.terms.variables_in([constraint])) - {variable})

    @cache
    def is_determined(changed: frozenset[int]) -> bool:
        while fresh := {x for x in changed if any(map(changed.isdisjoint, inputs.get(x, ())))}:
            changed -= fresh
        return not changed

    def is_met(each: Symmetry) -> bool:
        return bool(each.moves) or not is_determined(frozenset(each.value_maps))

    return replace(generators, others=tuple(filter(is_met, generators.others)))


def _determined(model: NeutralModel, constraint: Term) -> Iterator[int]:
    """Yield each variable whose value a constraint gives for any values of its others: an equation's, or a table's."""
    terms = model.terms
    kind, _, cases = terms.entries[constraint]
    if (linear := terms.as_linear_constraint(constraint)) is not None and linear[1].size == 1:
        yield from (terms.entries[x][1][0] for x in linear[0] if terms.entries[x][0] == VIEW)
    elif kind == OR and len(terms.conjuncts(cases[0])) > 1:
        rows, values = [frozenset(terms.conjuncts(case)) for case in cases], defaultdict[int, list[Term]](list)
        for row in rows:
            for test in row:
                if terms.entries[test][0] == MEMBER and len(terms.entries[test][1][1]) == 1:
                    values[terms.entries[test][1][0]].append(test)
        for variable, tests in values.items():
            if len(tests) == len(rows) == len({row - {test} for row, test in zip(rows, tests, strict=False)}):
                yield variable

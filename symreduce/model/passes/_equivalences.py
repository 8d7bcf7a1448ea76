"""Making one variable of those that a circle of implications or inequalities makes equal.

Before: ``a => b``, ``b => c``, ``c => a`` and ``b + d <= 1``. After: ``a + d <= 1``, with b and c defined as a.
"""

from collections.abc import Iterator

from symreduce.model._model import NeutralModel
from symreduce.model.passes._definitions import Definition, with_definitions
from symreduce.model.term_table import VIEW, Term
from symreduce.model.terms._facts import Facts

_TRIMS = 50


def without_equivalents(facts: Facts) -> NeutralModel:
    """Return the model with one variable for each circle, beside any that must stay."""
    model, terms, arcs, found = facts.model, facts.terms, list(_arcs(facts)), dict[int, Definition]()
    # Most models have no circle, and dropping the ends of paths shows that more quickly than an import.
    for _ in facts.deadline.checking(range(_TRIMS)):
        inner = {lower for lower, _ in arcs} & {higher for _, higher in arcs}
        if not (arcs := [arc for arc in arcs if arc[0] in inner and arc[1] in inner]):
            return model
    import networkx

    for circle in facts.deadline.checking(networkx.strongly_connected_components(networkx.DiGraph(arcs))):
        first, *others = sorted(circle, key=lambda view: (terms.entries[view][1][0] not in model.kept, view))
        for variable, is_negated in (terms.entries[view][1] for view in others):
            if variable not in model.kept and variable != terms.entries[first][1][0]:
                found[variable] = Definition(variable, terms.negation(first) if is_negated else first, ())
    return with_definitions(model, list(found.values()), facts.deadline)


def _arcs(facts: Facts) -> Iterator[tuple[Term, Term]]:
    """Yield pairs of literals, or of integers, of which the first is at most the second."""
    terms, views = facts.terms, set(facts.by_kind[VIEW])
    for parts in facts.clauses.values():
        if len(parts) == 2 and views.issuperset(parts):
            yield terms.negation(parts[0]), parts[1]
            yield terms.negation(parts[1]), parts[0]
    for weights, domain, *_ in facts.rows.values():
        if (
            len(weights) == 2
            and sorted(weights.values()) == [-1, 1]
            and all(terms.entries[x][0] == VIEW and not terms.is_boolean(x) for x in weights)
        ):
            lower, higher = sorted(weights, key=weights.__getitem__)[:: 1 if domain.lowest == 0 else -1]
            yield from [(lower, higher)] * (0 in (domain.lowest, domain.highest))

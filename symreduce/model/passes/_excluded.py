"""Making the tests of a variable silent about the values that it may not take.

Before: ``x != 3``, and ``x in {0, 3}`` within a sum. After: ``x != 3``, and ``x in {0}``.
"""

from symreduce.model._model import NeutralModel
from symreduce.model.passes._rewriting import rewritten
from symreduce.model.term_table import FALSE, MEMBER, TRUE, Term
from symreduce.model.terms._facts import Facts


def without_excluded(facts: Facts) -> NeutralModel:
    """Return the model in which a test has all the excluded values if it has most of the others, and else none."""
    terms, allowed, images = facts.terms, dict[int, frozenset[int]](), dict[Term, Term]()
    tests = {test: terms.entries[test][1] for test in facts.by_kind[MEMBER]}
    for variable, ranks in map(tests.pop, tests.keys() & facts.model.constraints.keys()):
        allowed[variable] = allowed.get(variable, ranks) & ranks
    for test, (variable, ranks) in facts.deadline.checking(tests.items() if allowed else ()):
        if (own := allowed.get(variable)) is None:
            continue
        if not (inside := ranks & own) or inside == own:
            images[test] = TRUE if inside else FALSE
        elif 2 * len(inside) > len(own):
            images[test] = terms.negation(terms.add(MEMBER, (variable, own - inside), ()))
        else:
            images[test] = terms.add(MEMBER, (variable, inside), ())
    return rewritten(facts, images)

"""The neutral model, which is one form for the models of every system, and the passes over it."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.model._coloured_graph import Automorphisms, ColouredGraph
    from symreduce.model._cost import Cost, Highest
    from symreduce.model._domains import BOOLEAN, Domains
    from symreduce.model._generators import Generators, Point, ValueExchange, changed_by, renames
    from symreduce.model._graph import ModelGraph
    from symreduce.model._guide import Guide
    from symreduce.model._intervals import complement, from_bounds, has, reflected_domain, value_at
    from symreduce.model._invariance import Invariance
    from symreduce.model._model import NeutralModel, NotUnderstood, unknown_text
    from symreduce.model.bulk._formula import HARD, MAX_CLAUSES, MAX_WEIGHT, FileForm, Formula, past_variable_limit
    from symreduce.model.bulk._rows import Rows
    from symreduce.model.passes._costs import without_cost
    from symreduce.model.passes._definitions import without_defined
    from symreduce.model.passes._expansion import with_terms_only
    from symreduce.model.passes._indicators import with_indicators
    from symreduce.model.passes._marking import with_values_marked
    from symreduce.model.passes._propagation import forced_values, given_values
    from symreduce.model.passes._respelling import respelled
    from symreduce.model.passes._revealing import revealed
    from symreduce.model.passes.formulas._clauses import Count, Weighted
    from symreduce.model.passes.formulas._lifting import Lifted, lifted
    from symreduce.model.passes.formulas._spelling import count_rows
    from symreduce.model.term_table import (
        CALL,
        CONSTANT,
        FALSE,
        LEAVES,
        MEMBER,
        OR,
        PRESERVED,
        TRUE,
        VIEW,
        Function,
        Term,
    )
    from symreduce.model.terms._facts import Facts
    from symreduce.model.terms._graph import TermGraph
    from symreduce.model.terms._invariance import TermInvariance, leaf_image
    from symreduce.model.terms._substitution import Substitution
    from symreduce.model.terms._terms import Terms
else:
    offered_lazily(__name__)

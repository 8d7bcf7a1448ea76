"""Entailment, the reduction rules, traces and equivalence; reduction for a domain size or a budget."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.reduction._domain_equivalence import verify_for_domain
    from symreduce.reduction._renaming import has_many_values, reduce_renaming, renaming_leaders
    from symreduce.reduction._result import FIXPOINTS, Reduction, finished
    from symreduce.reduction._verification import Side, Verification, refuted
    from symreduce.reduction.budget._reduce import reduce_to_budget
    from symreduce.reduction.complete._reduce import reduce_for_domain
    from symreduce.reduction.rules._alldifferent import reduce_for_alldifferent
    from symreduce.reduction.rules._chaining import Place, activations
    from symreduce.reduction.rules._equivalence import verify_by_closure
    from symreduce.reduction.rules._fixpoint import fixpoint_of_pairs, reduce_to_fixpoint
    from symreduce.reduction.rules._preorders import Order, Orders, includes, positions
    from symreduce.reduction.rules._rewriter import Rewriter
    from symreduce.reduction.rules._state import State
    from symreduce.reduction.rules._steps import Removal, Step
    from symreduce.reduction.rules._strategies import STRATEGIES, Strategy, reduce_in_order
    from symreduce.reduction.rules._trace import Trace, starting_set
else:
    offered_lazily(__name__)

"""Breaks, their orderings and notation, lex-leader constraints, and the one loader of a source."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.breaks._alignment import aligned, fitted, implied_values, renamed, renumbered, shared_sizes
    from symreduce.breaks._base import AnyBreak, order_text
    from symreduce.breaks._break import Break, as_break
    from symreduce.breaks._constraint import LexConstraint, Maps, Pair, Pairs, trusted_constraint
    from symreduce.breaks._leaders import (
        check_listable,
        full_set,
        iter_leaders,
        leader,
        leaders,
        symmetry_leader,
        unranked_set,
    )
    from symreduce.breaks._least_image import LeastImage, least_image
    from symreduce.breaks._lexset import LexSet
    from symreduce.breaks._notation import DisplayNames, constraint_text, display_names, quoted, term_text
    from symreduce.breaks._order_constraints import (
        AnyConstraint,
        OrderConstraint,
        Precedence,
        trusted_order,
        values_within,
    )
    from symreduce.breaks._orderings import ORDERINGS, TOTAL_ORDERINGS, Ordering
    from symreduce.breaks._rule1 import apply_rule1, deciding_positions
    from symreduce.breaks._views import Views
    from symreduce.breaks.arrays._flat import flat_variables
    from symreduce.breaks.arrays._nesting import flattened, is_nested, nested_lists
    from symreduce.breaks.readers._json import from_dict
    from symreduce.breaks.readers._sources import Source, load, load_any, load_break, load_group, load_set
else:
    offered_lazily(__name__)

"""Breaks, their orderings and notation, lex-leader constraints, and the one loader of a source."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.breaks._alignment import aligned
    from symreduce.breaks._arrays import flat_variables, made_for, shape_of, shape_text
    from symreduce.breaks._break import Break, OrderConstraint, Precedence, as_break, trusted_order, values_within
    from symreduce.breaks._constraint import LexConstraint, Pair, Pairs, trusted_constraint
    from symreduce.breaks._fitting import fitted, renumbered
    from symreduce.breaks._leaders import apply_rule1, check_listable, iter_leaders, leader, leaders, unranked_set
    from symreduce.breaks._lexset import LexSet, json_text
    from symreduce.breaks._notation import DisplayNames, constraint_text, counted, display_names, quoted
    from symreduce.breaks._orderings import TOTAL_ORDERINGS, Ordering
    from symreduce.breaks.readers._json import from_dict
    from symreduce.breaks.readers._reader import load_any, load_break
    from symreduce.breaks.readers._sources import Source, load, load_group
else:
    offered_lazily(__name__)

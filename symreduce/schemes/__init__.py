"""Orderings and ready-made breaks for matrix models, and measures of how much symmetry a break leaves."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.breaks import Break as Break
    from symreduce.breaks import OrderConstraint as OrderConstraint
    from symreduce.breaks import Precedence as Precedence
    from symreduce.breaks import as_break as as_break
    from symreduce.breaks import load_break as load_break
    from symreduce.schemes._bounds import Advice as Advice
    from symreduce.schemes._bounds import ResidueBounds as ResidueBounds
    from symreduce.schemes._bounds import advise as advise
    from symreduce.schemes._bounds import residue_bounds as residue_bounds
    from symreduce.schemes._bounds import residue_witness as residue_witness
    from symreduce.schemes._build import METHODS, method_named
    from symreduce.schemes._build import build as build
    from symreduce.schemes._compare import DEFAULT_LIMIT
    from symreduce.schemes._compare import compare as compare
    from symreduce.schemes._comparison import HEADINGS, assignment_text, cells, notes, title
    from symreduce.schemes._comparison import ComparedBreak as ComparedBreak
    from symreduce.schemes._comparison import Comparison as Comparison
    from symreduce.schemes._leaders import leader_break as leader_break
    from symreduce.schemes._leaders import with_precedence
    from symreduce.schemes._measure import Measurement as Measurement
    from symreduce.schemes._measure import measure as measure
    from symreduce.symmetry import matrix_group as matrix_group
else:
    offered_lazily(__name__)

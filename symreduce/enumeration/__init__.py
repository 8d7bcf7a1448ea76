"""One solution of each class of a model."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.enumeration._classes import LowerBoundWarning, UnprovedSymmetryWarning, classes
    from symreduce.enumeration._flatzinc_classes import FlatZincListing
    from symreduce.enumeration._listing import Listing
    from symreduce.enumeration._problem import Problem
    from symreduce.enumeration._report import Report, Tally, class_count
else:
    offered_lazily(__name__)

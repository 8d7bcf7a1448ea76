"""One solution of each class of a model."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.enumeration._checkpoint import CHECKPOINT_FORMAT
    from symreduce.enumeration._listing import CubeListing
    from symreduce.enumeration._problem import ClassProblem, class_problem, problem_name
    from symreduce.enumeration._whole import ValueBatches, made_whole
else:
    offered_lazily(__name__)

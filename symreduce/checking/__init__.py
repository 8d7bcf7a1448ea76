"""Proving or refuting a group that the user gives."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.checking._action import Action, Values
    from symreduce.checking._by_rows import SubjectByRows, row_points
    from symreduce.checking._check import check_group
    from symreduce.checking._result import SymmetryCheck
    from symreduce.checking._subject import Finding, Subject
    from symreduce.checking._witness import Solutions
else:
    offered_lazily(__name__)

"""Find the symmetry of a model, break it with a few constraints, and list each solution once.

`break_symmetry`, `find_symmetry`, `check_symmetry` and `classes` take a model. `reduce` takes a group.

The public API is `__all__` here, in `symreduce.schemes` and in `symreduce.search`: the names that those three import
``as`` themselves. Everything else is private.
"""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce import schemes as schemes
    from symreduce import search as search
    from symreduce._core import IncompleteBreakWarning as IncompleteBreakWarning
    from symreduce._core import InputError as InputError
    from symreduce._core import LimitError as LimitError
    from symreduce._core import MissingDependencyError as MissingDependencyError
    from symreduce._core import NotASymmetryWarning as NotASymmetryWarning
    from symreduce._core import SymreduceError as SymreduceError
    from symreduce._core import SymreduceWarning as SymreduceWarning
    from symreduce._reduce import reduce as reduce
    from symreduce.api import Classes as Classes
    from symreduce.api import CountMismatchError as CountMismatchError
    from symreduce.api import CpmpySolver as CpmpySolver
    from symreduce.api import CpSolver as CpSolver
    from symreduce.api import LowerBoundWarning as LowerBoundWarning
    from symreduce.api import PartialSymmetryWarning as PartialSymmetryWarning
    from symreduce.api import PostedBreak as PostedBreak
    from symreduce.api import Refutation as Refutation
    from symreduce.api import TimedBreak as TimedBreak
    from symreduce.api import TimedRun as TimedRun
    from symreduce.api import Timing as Timing
    from symreduce.api import UnprovedSymmetryWarning as UnprovedSymmetryWarning
    from symreduce.api import break_symmetry as break_symmetry
    from symreduce.api import check_symmetry as check_symmetry
    from symreduce.api import classes as classes
    from symreduce.api import find_symmetry as find_symmetry
    from symreduce.api import post as post
    from symreduce.api import refute as refute
    from symreduce.api import register_minizinc as register_minizinc
    from symreduce.api import time_breaks as time_breaks
    from symreduce.api import verify as verify
    from symreduce.breaks import LeastImage as LeastImage
    from symreduce.breaks import LexConstraint as LexConstraint
    from symreduce.breaks import LexSet as LexSet
    from symreduce.breaks import iter_leaders as iter_leaders
    from symreduce.breaks import leaders as leaders
    from symreduce.breaks import least_image as least_image
    from symreduce.breaks import load as load
    from symreduce.checking import SymmetryCheck as SymmetryCheck
    from symreduce.confluence import Block as Block
    from symreduce.confluence import Confluence as Confluence
    from symreduce.confluence import Explanation as Explanation
    from symreduce.confluence import Fixpoints as Fixpoints
    from symreduce.confluence import Survey as Survey
    from symreduce.confluence import activation_chains as activation_chains
    from symreduce.confluence import activation_graph as activation_graph
    from symreduce.confluence import algorithm_d as algorithm_d
    from symreduce.confluence import check_confluence as check_confluence
    from symreduce.confluence import explain as explain
    from symreduce.confluence import find_blocks as find_blocks
    from symreduce.confluence import fixpoints as fixpoints
    from symreduce.confluence import justification_sets as justification_sets
    from symreduce.confluence import survey as survey
    from symreduce.formats import export as export
    from symreduce.reduction import Reduction as Reduction
    from symreduce.reduction import Removal as Removal
    from symreduce.reduction import Rewriter as Rewriter
    from symreduce.reduction import Step as Step
    from symreduce.reduction import Trace as Trace
    from symreduce.reduction import Verification as Verification
    from symreduce.reports import comparison_report as comparison_report
    from symreduce.reports import draw_activation_graph as draw_activation_graph
    from symreduce.reports import plot_comparison as plot_comparison
    from symreduce.reports import plot_survey as plot_survey
    from symreduce.reports import plot_survivors as plot_survivors
    from symreduce.reports import plot_timing as plot_timing
    from symreduce.reports import survey_report as survey_report
    from symreduce.symmetry import CycleNotationWarning as CycleNotationWarning
    from symreduce.symmetry import Group as Group
    from symreduce.symmetry import Symmetry as Symmetry
    from symreduce.symmetry import automorphism_group as automorphism_group
    from symreduce.symmetry import library_groups as library_groups
    from symreduce.systems import HeaderWarning as HeaderWarning
    from symreduce.systems import ModelCountWarning as ModelCountWarning
    from symreduce.systems import RaceWarning as RaceWarning
else:
    offered_lazily(__name__)

__version__ = "0.1.0"

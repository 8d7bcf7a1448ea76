"""The driver, and the public functions that take a model."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.api._break import break_symmetry
    from symreduce.api._check import check_symmetry
    from symreduce.api._classes import CHECK_SECONDS, Classes, LowerBoundWarning, classes
    from symreduce.api._cpmpy_solver import CpmpySolver
    from symreduce.api._driver import Interrupted, UnprovedSymmetryWarning
    from symreduce.api._find import PartialSymmetryWarning, find_symmetry
    from symreduce.api._minizinc_solver import register_minizinc, solve_flatzinc
    from symreduce.api._post import post
    from symreduce.api._posted import PostedBreak
    from symreduce.api._refute import Refutation, refute
    from symreduce.api._solver import CpSolver
    from symreduce.api._verify import comparable, verify
    from symreduce.api.timing._contenders import STANDARD
    from symreduce.api.timing._result import CountMismatchError, TimedBreak, TimedRun, Timing, timing_title
    from symreduce.api.timing._timing import time_breaks
else:
    offered_lazily(__name__)

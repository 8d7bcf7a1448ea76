"""Users' models: an adapter for each modelling system, posting a break, and timing it."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.models._equivalence import verify_with_solver
    from symreduce.models._post import post
    from symreduce.models._pysat_formula import pysat_formula
    from symreduce.models.adapters._cpsat import CpSat, run
    from symreduce.models.adapters._pysat import CONFLICTS_PER_SLICE
    from symreduce.models.timing._contenders import STANDARD
    from symreduce.models.timing._result import CountMismatchError, TimedBreak, TimedRun, Timing, timing_title
    from symreduce.models.timing._timing import time_breaks
else:
    offered_lazily(__name__)

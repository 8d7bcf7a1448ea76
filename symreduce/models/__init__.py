"""Users' models: an adapter for each modelling system, posting a break, and timing it."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.models._equivalence import verify_with_solver
    from symreduce.models._post import post
    from symreduce.models._pysat_formula import pysat_formula
    from symreduce.models.adapters._cpsat import CpSat, run
    from symreduce.models.adapters._cpsat_editing import CpSatEditor
    from symreduce.models.adapters._pysat import CONFLICTS_PER_SLICE
    from symreduce.models.adapters._pysat_reading import soft_clauses
    from symreduce.models.adapters._reading import (
        ModelReading,
        Reading,
        is_constraint_model,
        read_constraint_model,
        read_model,
    )
    from symreduce.models.checking._action import Action
    from symreduce.models.checking._cpsat_solutions import (
        Exclusions,
        cpsat_copy,
        each_solution,
        equal_variable,
        without_objective,
    )
    from symreduce.models.checking._result import SymmetryCheck
    from symreduce.models.checking._sat_proof import CompletionProver
    from symreduce.models.checking._sat_solutions import values_in
    from symreduce.models.checking._subject import Subject
    from symreduce.models.checking._violations import violating_solution
    from symreduce.models.checking._witness import WitnessSearch
    from symreduce.models.flatzinc._annotations import is_led_by_failures, search_order
    from symreduce.models.flatzinc._editing import FlatZincEditor
    from symreduce.models.flatzinc._flattening import flattened
    from symreduce.models.flatzinc._reading import Cell, FlatZincReading, domain_of, is_read, restore
    from symreduce.models.flatzinc._solving import (
        GecodeSolutions,
        Solution,
        any_solution_item,
        printed_values,
        solutions,
    )
    from symreduce.models.neutral._column import Column
    from symreduce.models.neutral._definitions import without_defined
    from symreduce.models.neutral._intervals import mirrored
    from symreduce.models.neutral._invariance import Invariance, leaf_image
    from symreduce.models.neutral._model import NeutralModel
    from symreduce.models.neutral._table import CONSTANT, DISTINCT, LABEL, LEAVES, MEMBER, OR, VIEW, Term, is_ordered
    from symreduce.models.neutral._terms import Terms
    from symreduce.models.timing._contenders import STANDARD
    from symreduce.models.timing._result import CountMismatchError, TimedBreak, TimedRun, Timing, timing_title
    from symreduce.models.timing._timing import time_breaks
else:
    offered_lazily(__name__)

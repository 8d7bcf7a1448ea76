"""From a group to the break that is worth posting, with a reason for each constraint."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.planning._dominance import plan_dominance
    from symreduce.planning._helpers import array_name
    from symreduce.planning._indices import Alike, things_text
    from symreduce.planning._leaders import Ranking, leader_of
    from symreduce.planning._literals import Column, Literals
    from symreduce.planning._lowering import lowering
    from symreduce.planning._plan import Constraint, Cut, Derivation, FixingStep, Plan
    from symreduce.planning._planner import plan_break
    from symreduce.planning._sparing import sparing
    from symreduce.planning._wording import (
        alike_in,
        arrays_text,
        auxiliary_notes,
        cut_text,
        group_lines,
        number_ranges,
        pairs_text,
        structure_lines,
    )
    from symreduce.planning.completion._clause_solver import CONFLICTS_PER_SLICE, Allowance, ClauseSolver
    from symreduce.planning.completion._completion import completed
    from symreduce.planning.completion._leader_test import FactorMaps, LeaderTest
    from symreduce.planning.completion._learning import LeaderSearch
    from symreduce.planning.completion._solver import ListingSolver, Solution
    from symreduce.planning.fixing._loop import Fixing, can_fix, fixed
    from symreduce.planning.fixing._steps import IMPLIED, SYMMETRIC, Steps, clauses_of
else:
    offered_lazily(__name__)

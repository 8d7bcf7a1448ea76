"""From a model to its checked group, and from that group to the break that is worth posting."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.detection._break import break_symmetry
    from symreduce.detection._break_result import ModelCountWarning, PostedBreak, checked_budget
    from symreduce.detection._check import check_symmetry
    from symreduce.detection._find import PartialSymmetryWarning, find_symmetry
    from symreduce.detection._given_group import CHECK_SECONDS, CHECKING_SHARE, UNPROVED, is_proved
    from symreduce.detection.completion._leader_test import Generators, LeaderTest
    from symreduce.detection.constraint_models._helpers import restricted
    from symreduce.detection.constraint_models._leaders import LeaderSearch
    from symreduce.detection.constraint_models._plan import plan_for_model
    from symreduce.detection.constraint_models._symmetry import detect_in_model
    from symreduce.detection.constraint_models._wording import unknown_text
    from symreduce.detection.flatzinc._break import GecodeLeaders, check_listable, flatzinc_break
    from symreduce.detection.flatzinc._given_group import given_symmetry
    from symreduce.detection.flatzinc._report import named_json, named_text
    from symreduce.detection.flatzinc._symmetry import FlatZincSymmetry, detected_symmetry
    from symreduce.detection.formulas._break import FormulaBreak, formula_break
    from symreduce.detection.formulas._given_group import check_keeps_projection, first_variables
    from symreduce.detection.formulas._report import detection_json, detection_text, factor_lines
    from symreduce.detection.formulas._symmetry import detect_symmetry
    from symreduce.detection.planning._clauses import break_clauses
    from symreduce.detection.planning._guide import clause_guide
    from symreduce.detection.planning._leaders import LiteralPairs, Ranking, leader_of
    from symreduce.detection.planning._plan import plan_factors
else:
    offered_lazily(__name__)

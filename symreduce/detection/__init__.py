"""From a model to its checked group, and from that group to the break that is worth posting."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.detection._break import break_symmetry
    from symreduce.detection._break_result import ModelCountWarning, PostedBreak
    from symreduce.detection._check import check_group, check_symmetry
    from symreduce.detection._clauses import break_clauses
    from symreduce.detection._detection_report import detection_json, detection_text, factor_lines
    from symreduce.detection._find import PartialSymmetryWarning, find_symmetry
    from symreduce.detection._formula_break import FormulaBreak, formula_break
    from symreduce.detection._formula_symmetry import detect_symmetry
    from symreduce.detection._given_symmetry import is_proved
    from symreduce.detection._guide import clause_guide
    from symreduce.detection._leader_test import Generators, LeaderTest
    from symreduce.detection._leaders import LiteralPairs, Ranking, leader_of
    from symreduce.detection._model_helpers import restricted
    from symreduce.detection._model_leaders import LeaderSearch
    from symreduce.detection._model_plan import plan_for_model
    from symreduce.detection._model_symmetry import detect_in_model
    from symreduce.detection._plan import plan_factors
else:
    offered_lazily(__name__)

"""A folder for each modelling system, behind one interface."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.systems._integers import as_constant
    from symreduce.systems._reading import ONLY_CNF_IS_PROVED, Hint, Reading, Shown, SolutionFormat
    from symreduce.systems._registry import open_model, paths_of, system_named, system_of, written_format
    from symreduce.systems._system import ClauseSystem, RunOptions, SolverRun, System
    from symreduce.systems.cpsat._reading import CpSatReading
    from symreduce.systems.cpsat._system import CpSat, run
    from symreduce.systems.cpsat.racing._stand_in import RaceWarning, RacingSolver, Rival
    from symreduce.systems.minizinc._backend import SearchFlags, backend_named, is_satisfaction, solver_lines
    from symreduce.systems.minizinc._registration import write_registration
    from symreduce.systems.minizinc._system import MiniZinc, MiniZincModel
    from symreduce.systems.sat._dimacs_reader import HeaderWarning
    from symreduce.systems.sat._reading import ModelCountWarning
    from symreduce.systems.sat._system import Sat
else:
    offered_lazily(__name__)

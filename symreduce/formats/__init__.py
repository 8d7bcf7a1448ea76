"""Breaks as files for other tools."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.formats._dimacs_reader import HeaderWarning, projection_in, read_dimacs
    from symreduce.formats._dimacs_writer import dimacs_chunks
    from symreduce.formats._export import FORMATS, check_predicate, export
    from symreduce.formats._formula import HARD, Formula, past_variable_limit
    from symreduce.formats._minizinc import minizinc
else:
    offered_lazily(__name__)

"""Breaks as files for other tools."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.formats._dimacs_reader import HeaderWarning, projection_in, read_dimacs
    from symreduce.formats._dimacs_writer import dimacs_chunks
    from symreduce.formats._export import FORMATS, check_predicate, export
    from symreduce.formats._flatzinc import (
        Annotation,
        Constraint,
        FlatZinc,
        Items,
        Value,
        Variable,
        flatzinc_text,
        value_text,
        variables_in,
    )
    from symreduce.formats._flatzinc_reader import MAX_FLATZINC_BYTES, kind_of, read_flatzinc
    from symreduce.formats._flatzinc_syntax import MAX_INTEGER
    from symreduce.formats._formula import HARD, MAX_SAT_VARIABLES, Formula, past_variable_limit
    from symreduce.formats._minizinc import minizinc
else:
    offered_lazily(__name__)

"""A user's variables that each stand for a row of a source's Booleans."""

from collections.abc import Sized
from contextlib import suppress
from typing import Any

from symreduce._core import InputError
from symreduce.breaks import flat_variables
from symreduce.symmetry import Variables
from symreduce.systems import System


def as_rows(variables: Any, description: Variables) -> list[Any] | None:
    """Return the variables as a flat list, if there is one for each row."""
    if description.widths is not None and isinstance(variables, Sized):
        with suppress(InputError):
            return flat_variables(variables, description.rows)
    return None


def row_booleans(system: System, model: Any, rows: list[Any], description: Variables) -> list[Any]:
    """Return the source's variables, for which the model may get a Boolean for each value of each row."""
    from symreduce.checking import row_points

    points = row_points(description.widths or (), system.domains(model, rows))
    return [rows[x] if value is None else system.indicator(model, rows[x], value) for x, value in points]

"""Read a model of any system into the neutral form."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

from symreduce._core import Deadline
from symreduce.models.adapters._cpmpy import Cpmpy
from symreduce.models.adapters._cpsat import CpSat

if TYPE_CHECKING:
    from symreduce.breaks import LexSet
    from symreduce.models.neutral._column import Column, Lowering
    from symreduce.models.neutral._model import NeutralModel
    from symreduce.models.neutral._table import Term


class Reading(Protocol):
    """A reading is a user's model in the neutral form, with the way from their variables to its terms."""

    model: "NeutralModel"

    def term_of(self, item: Any) -> "Term": ...


class ModelReading(Reading, Protocol):
    """The reading of a model to which a break can be added in its own terms."""

    has_hints: bool

    def variable(self, number: int) -> Any:
        """The user's object for a variable of the neutral model."""

    def add_break(
        self, model: "NeutralModel", constraints: "LexSet", columns: Sequence["Column"], plan: "Lowering"
    ) -> tuple[int, tuple[str, ...]]:
        """Post all the constraints or none. The result is the number of new variables, and any notes for the user."""


def is_constraint_model(model: object) -> bool:
    """Whether this is a model of CP-SAT or CPMpy."""
    return CpSat().owns(model) or Cpmpy().owns(model)


def read_constraint_model(model: Any, deadline: Deadline) -> ModelReading:
    """Read a CP-SAT or CPMpy model, and leave it as it is."""
    from symreduce.models.adapters._cpmpy_reading import CpmpyReading
    from symreduce.models.adapters._cpsat_reading import CpSatReading

    return CpSatReading(model, deadline) if CpSat().owns(model) else CpmpyReading(model, deadline)


def read_model(model: Any, deadline: Deadline) -> Reading:
    """Read a constraint model or a `Formula`."""
    from symreduce.models.adapters._pysat_reading import FormulaReading

    return read_constraint_model(model, deadline) if is_constraint_model(model) else FormulaReading(model, deadline)

"""Read a model of any system into the neutral form."""

from typing import TYPE_CHECKING, Any, Protocol

from symreduce._core import Deadline
from symreduce.models.adapters._cpmpy import Cpmpy
from symreduce.models.adapters._cpsat import CpSat

if TYPE_CHECKING:
    from symreduce.models.neutral._model import NeutralModel
    from symreduce.models.neutral._table import Term


class Reading(Protocol):
    """A reading is a user's model in the neutral form, with the way from their variables to its terms."""

    model: "NeutralModel"

    def term_of(self, item: Any) -> "Term": ...


def is_constraint_model(model: object) -> bool:
    """Whether this is a model of CP-SAT or CPMpy."""
    return CpSat().owns(model) or Cpmpy().owns(model)


def read_model(model: Any, deadline: Deadline) -> Reading:
    """Read a CP-SAT model, a CPMpy model or a `Formula`, and leave it as it is."""
    from symreduce.models.adapters._cpmpy_reading import CpmpyReading
    from symreduce.models.adapters._cpsat_reading import CpSatReading
    from symreduce.models.adapters._pysat_reading import FormulaReading

    if CpSat().owns(model):
        return CpSatReading(model, deadline)
    return CpmpyReading(model, deadline) if Cpmpy().owns(model) else FormulaReading(model, deadline)

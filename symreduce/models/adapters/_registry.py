"""Find a solver by its name, or by a model of its kind."""

from symreduce._core import InputError, unknown_name
from symreduce.models.adapters._backend import Backend, comes_from
from symreduce.models.adapters._cpmpy import Cpmpy
from symreduce.models.adapters._cpsat import CpSat
from symreduce.models.adapters._minizinc import MiniZinc
from symreduce.models.adapters._pysat import PySat

SOLVERS: dict[str, Backend] = {backend.name: backend for backend in (CpSat(), PySat(), Cpmpy(), MiniZinc())}
_OTHER_NAMES = {"cp-sat": "cpsat", "ortools": "cpsat", "pysat": "sat", "gecode": "minizinc"}


def backend_named(name: str, choices: tuple[str, ...] = tuple(SOLVERS)) -> Backend:
    """The installed solver of that name."""
    folded = str(name).casefold()
    folded = _OTHER_NAMES.get(folded, folded)
    if folded not in choices:
        raise unknown_name("solver", name, choices)
    SOLVERS[folded].require()
    return SOLVERS[folded]


def backend_of(model: object) -> Backend:
    for backend in SOLVERS.values():
        if backend.owns(model):
            return backend
    if comes_from(model, "symreduce") and hasattr(model, "post"):
        raise InputError("a model of symreduce.search takes its break with model.post(constraints, variables)")
    if comes_from(model, "pysat"):
        raise InputError(f"PySAT's {type(model).__name__} takes no clauses: post to the formula that it is made from")
    raise InputError(
        f"cannot post to a {type(model).__name__}: the model must be a CP-SAT CpModel, a CPMpy Model or a PySAT "
        "formula or solver. For MiniZinc, include the output of export(constraints, 'minizinc')"
    )

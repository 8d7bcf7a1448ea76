"""Putting a response from another process into OR-Tools' own solver and callbacks.

No version lets a response be set. So they solve a model whose variables are fixed to the solution, after which they
can evaluate any expression, and what they would say of that run is replaced.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from symreduce.systems.cpsat._fields import cp_model_module, merge_text
from symreduce.systems.cpsat.racing._standing import FEASIBLE, OPTIMAL, Fields

_STATUSES = ("UNKNOWN", "MODEL_INVALID", "FEASIBLE", "INFEASIBLE", "OPTIMAL")
_ACCESSORS = (
    "best_objective_bound wall_time user_time deterministic_time num_booleans num_conflicts num_branches "
    "num_binary_propagations num_integer_propagations"
)


def response_of(kind: type, fields: Fields) -> Any:
    """Return a response of this class."""
    response = kind()
    for name, value in fields.items():
        if name == "solution":
            response.solution.extend(value)
        else:
            setattr(response, name, getattr(cp_model_module(), _STATUSES[value]) if name == "status" else value)
    return response


def replay(solver: Any, fields: Fields, callback: Any = None) -> None:
    """Have a solver with no settings that matter find just this response's solution, if it has one."""
    cp_model = cp_model_module()
    model, text = cp_model.CpModel(), "constraints{bool_or{}}"
    if fields["status"] in (FEASIBLE, OPTIMAL):
        text = "".join([f"variables{{domain:[{value},{value}]}}" for value in fields["solution"]])
        text += f"objective{{offset:{fields['objective_value']!r}}}"
    merge_text(model.proto, text)
    solver.parameters.num_workers, solver.parameters.catch_sigint_signal = 1, False
    cp_model.CpSolver.solve(solver, model, callback)


def tell(callback: Any, response: Any, fields: Fields) -> None:
    """Call a user's callback as if a search had found this response."""
    methods = {name.title().replace("_", ""): getattr(response, name) for name in _ACCESSORS.split()}
    methods["Response"] = response
    with overriding(callback, {name: lambda value=value: value for name, value in methods.items()}):
        replay(cp_model_module().CpSolver(), fields, callback)


@contextmanager
def overriding(target: Any, attributes: Mapping[str, Any]) -> Iterator[None]:
    """Give a solver or a callback, if there is one, other attributes for a while."""
    own = {} if target is None else vars(target)
    before = {name: own[name] for name in attributes if name in own}
    own.update(attributes)
    try:
        yield
    finally:
        for name in attributes:
            del own[name]
        own.update(before)

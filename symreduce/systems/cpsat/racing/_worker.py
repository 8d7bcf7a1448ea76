"""Runs CP-SAT once, for the process that started it. It imports only the solver's core, which takes under 0.1 s.

The job comes pickled on standard input, and the search stops when that closes. Events go pickled to standard output.
"""

import os
import pickle
import sys
import threading
from importlib import import_module
from importlib.util import find_spec
from typing import Any

_FIELDS = (
    "objective_value best_objective_bound solution_info num_booleans num_conflicts num_branches "
    "num_binary_propagations num_integer_propagations num_restarts num_lp_iterations deterministic_time"
)


def fields_of(response: Any) -> dict[str, Any]:
    """Return a response as plain data."""
    fields = {name: getattr(response, name) for name in _FIELDS.split()}
    return fields | {"status": int(response.status), "solution": list(response.solution)}


def _messages(core: Any, model: bytes, parameters: str, changes: dict[str, Any]) -> tuple[Any, Any]:
    if hasattr(core, "SatParameters"):
        proto, settings = core.CpModelProto(), core.SatParameters()
        if not proto.parse_text_format(model.decode()) or not settings.parse_text_format(parameters):
            raise ValueError("CP-SAT cannot read the model or the parameters that it wrote")
    else:
        proto = import_module("ortools.sat.cp_model_pb2").CpModelProto.FromString(model)
        settings = import_module("ortools.sat.sat_parameters_pb2").SatParameters()
        import_module("google.protobuf.text_format").Parse(parameters, settings)
    for name, value in changes.items():
        setattr(settings, name, value)
    return proto, settings


def main() -> None:
    events, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)
    sys.path[:], *job = pickle.load(sys.stdin.buffer)
    name = "ortools.sat.python.swig_helper"
    core = import_module(name if find_spec(name) else "ortools.sat.python.cp_model_helper")
    proto, parameters = _messages(core, *job)

    def send(kind: str, content: Any) -> None:
        with lock:
            try:
                pickle.dump((kind, content), events)
                events.flush()
            except OSError:
                os._exit(0)

    class Callback(core.SolutionCallback):  # type: ignore[misc, name-defined]
        def OnSolutionCallback(self) -> None:
            send("solution", fields_of(self.Response()))

    def stop_when_asked() -> None:
        sys.stdin.buffer.read()
        solver.stop_search()
        # Nobody else ends this process if its parent was killed.
        threading.Event().wait(1)
        os._exit(0)

    solver, callback = core.SolveWrapper(), Callback()
    solver.set_parameters(parameters)
    solver.add_solution_callback(callback)
    solver.add_best_bound_callback(lambda bound: send("bound", bound))
    solver.add_log_callback(lambda line: send("log", line))
    threading.Thread(target=stop_when_asked, daemon=True).start()
    send("end", fields_of(solver.solve(proto)))
    os._exit(0)


if __name__ == "__main__":
    main()

"""The fields of CP-SAT's messages, which are protocol buffers up to OR-Tools 9.14 and its own classes after that."""

from typing import Any

from symreduce._core import require
from symreduce.encoding import Domain
from symreduce.model import from_bounds


def has_field(message: Any, name: str) -> bool:
    """Say whether a field is set. Ask this first: in OR-Tools 9.15, reading a field that is not set would set it."""
    return bool(message.HasField(name) if hasattr(message, "HasField") else getattr(message, f"has_{name}")())


def clear_field(message: Any, name: str) -> None:
    if hasattr(message, "ClearField"):
        message.ClearField(name)
    else:
        getattr(message, f"clear_{name}")()


def cp_model_module() -> Any:
    return require("ortools.sat.python.cp_model", "pip install ortools")


def declared_domain(model: Any, index: int) -> Domain:
    return from_bounds(list(model.proto.variables[index].domain))


def refresh_variables(model: Any) -> None:
    """Update the list of variables that OR-Tools 9.12 to 9.14 keep beside a model that was loaded or edited."""
    if not hasattr(model, "rebuild_var_and_constant_map") or not (count := len(model.proto.variables)):
        return
    try:
        model.get_int_var_from_proto_index(count - 1)
    except ValueError:
        model.rebuild_var_and_constant_map()

"""The fields of CP-SAT's messages, which are protocol buffers up to OR-Tools 9.14 and its own classes after that."""

from bisect import bisect_left
from importlib import import_module
from typing import Any

from symreduce._core import SymreduceError, require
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
    variables = model.proto.variables

    def is_unlisted(index: int) -> bool:
        try:
            model.get_int_var_from_proto_index(index)
        except ValueError:
            return True
        return False

    if not hasattr(model, "rebuild_var_and_constant_map") or not variables or not is_unlisted(len(variables) - 1):
        return
    if not (known := bisect_left(range(len(variables)), True, key=is_unlisted)):
        model.rebuild_var_and_constant_map()
        return
    # That method takes only an empty list, so the others are declared again.
    unlisted = [(list(each.domain), each.name) for each in variables[known:]]
    del variables[known:]
    for bounds, name in unlisted:
        model.new_int_var_from_domain(cp_model_module().Domain.from_flat_intervals(bounds), name)


def merge_text(proto: Any, text: str) -> None:
    """Parse text into a message. That is the quickest way to make many constraints, since one call parses them all."""
    if not hasattr(proto, "merge_text_format"):
        import_module("google.protobuf.text_format").Merge(text, proto)
    elif not proto.merge_text_format(text):
        raise SymreduceError("CP-SAT does not take the break. This is a bug in symreduce: please report it")

"""The fields of CP-SAT's messages, which are protocol buffers up to OR-Tools 9.14 and its own classes after that."""

from typing import Any


def has_field(message: Any, name: str) -> bool:
    """Ask this first: in OR-Tools 9.15, reading a field that is not set would set it."""
    return bool(message.HasField(name) if hasattr(message, "HasField") else getattr(message, f"has_{name}")())


def clear_field(message: Any, name: str) -> None:
    if hasattr(message, "ClearField"):
        message.ClearField(name)
    else:
        getattr(message, f"clear_{name}")()

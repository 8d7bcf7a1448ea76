"""Saved CP-SAT models, in binary and as text."""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

from symreduce._core import InputError, LimitError, clean_text, file_label, printable, read_pieces
from symreduce.systems._registry import has_suffix
from symreduce.systems.cpsat import TEXT_OPENING, TEXT_SUFFIXES
from symreduce.systems.cpsat._fields import cp_model_module

MAX_SAVED_BYTES = 2**31 - 1


def serialised(model: Any, *, as_text: bool = False) -> bytes:
    """Return a model's bytes. Since OR-Tools 9.15 they can be had only through a file."""
    if hasattr(model.proto, "SerializeToString") and not as_text:
        return bytes(model.proto.SerializeToString())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.pb.txt" if as_text else "model.pb")
        if not model.export_to_file(str(path)):
            raise InputError(f"CP-SAT could not write a copy of the model to the temporary folder {folder}")
        return path.read_bytes()


def loaded(path: str) -> tuple[Any, bool]:
    """Return the model in a file, which may be compressed, and whether it is saved as text."""
    from google.protobuf import message, text_format
    from ortools.sat import cp_model_pb2

    label, proto = file_label(path), cp_model_pb2.CpModelProto()
    is_binary = has_suffix(path, ["pb"])
    try:
        data = b"".join(read_pieces(path, MAX_SAVED_BYTES, is_text=not is_binary))
    except (InputError, LimitError) as error:
        raise type(error)(f"{label}: {error}") from None
    is_text = not is_binary or bool(re.match(TEXT_OPENING, data))
    text = clean_text(data.decode(errors="replace")) if is_text else ""
    try:
        text_format.Parse(text, proto) if is_text else proto.ParseFromString(data)
    except text_format.ParseError as error:
        line, cause = error.GetLine(), str(error).partition(" : ")[2] or str(error)
        raise InputError(f"{label}: line {line}: not a CP-SAT model: {printable(cause[-200:])}") from None
    except message.DecodeError:
        raise InputError(f"{label} is not a saved CP-SAT model, or it is cut short") from None
    size = proto.ByteSize()
    proto.DiscardUnknownFields()
    if proto.ByteSize() < size:
        raise InputError(f"{label} has fields that this OR-Tools does not know. It is no CP-SAT model, or a later one")
    if not size:
        raise InputError(f"{label}: there is no model here")
    model = cp_model_module().CpModel()
    if hasattr(model.proto, "CopyFrom"):
        model.proto.CopyFrom(proto)
    else:
        model.proto.parse_text_format(text_format.MessageToString(proto))
    return model, is_text


def saved(model: Any, output: str | os.PathLike[str], was_text: bool) -> bytes:
    """Return a model in the form that the output's name asks for, since OR-Tools goes by that, or else as it was."""
    return serialised(model, as_text=has_suffix(output, TEXT_SUFFIXES) or (was_text and not has_suffix(output, ["pb"])))

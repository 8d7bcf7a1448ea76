"""Choosing a proof's format."""

import os
from pathlib import Path

from symreduce._core import InputError, excerpt
from symreduce.proofs._dsr import DsrProof
from symreduce.proofs._proof import Proof
from symreduce.proofs._veripb import VeriPbProof

_FORMATS: dict[str, type[Proof]] = {".sr": DsrProof, ".pbp": VeriPbProof}


def proof_format(path: str | os.PathLike[str]) -> type[Proof]:
    """Return the format that a file's suffix names."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"proof must be a file's path, not {excerpt(path)}")
    if (suffix := Path(path).suffix.casefold()) not in _FORMATS:
        raise InputError(f"cannot tell the format of the proof {path}. End its name in .sr for DSR, or .pbp for VeriPB")
    return _FORMATS[suffix]

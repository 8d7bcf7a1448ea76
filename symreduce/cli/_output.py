"""Results to stdout or a file; messages to stderr."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from symreduce._core import InputError, unknown_name, write_atomic, write_to_stdout

_FORMAT_OF_SUFFIX = {"txt": "text", "mzn": "minizinc", "cnf": "dimacs", "tex": "latex", "htm": "html"}
_PICTURE_SUFFIXES = ("png", "svg", "pdf", "jpg", "jpeg", "gif", "eps", "bmp", "tif", "tiff", "webp")


def choose_format(requested: str | None, output: Path | None, formats: Sequence[str] = ("text", "json")) -> str:
    """The format that was asked for, or else the one of the output file's suffix, or else the first."""
    if requested is not None:
        if requested.casefold() not in formats:
            raise unknown_name("format", requested, formats)
        return requested.casefold()
    suffix = output.suffix[1:].casefold() if output else ""
    implied = _FORMAT_OF_SUFFIX.get(suffix, suffix)
    if implied in _PICTURE_SUFFIXES and implied not in formats:
        raise unknown_name("format", implied, formats)
    return implied if implied in formats else formats[0]


def check_apart(proof: Path | None, output: Path | None) -> None:
    """Refuse an output that would replace the proof."""
    if proof is not None and output is not None and proof.resolve() == output.resolve():
        raise InputError(f"the proof needs a file of its own, and {proof} is the output")


def emit(result: str | bytes | Mapping[str, Any], output: Path | None) -> None:
    """Write text, a picture, or a mapping as JSON."""
    if isinstance(result, str | bytes):
        content = result
    else:
        from symreduce._core import json_text

        content = json_text(result)
    if isinstance(content, str) and content and not content.endswith("\n"):
        content += "\n"
    if output is not None:
        write_atomic(output, content)
    else:
        write_to_stdout(content)


def note(message: str) -> None:
    print(message, file=sys.stderr)

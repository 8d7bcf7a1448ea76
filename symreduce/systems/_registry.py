"""Finding the system of a model, of a file or of a name. Each folder beside this file is one system."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from symreduce._core import Deadline, InputError, LimitError, file_label, read_pieces, unknown_name
from symreduce.systems._signpost import Signpost, comes_from

if TYPE_CHECKING:
    from symreduce.systems._reading import Reading
    from symreduce.systems._system import System

_MODELS = "a CP-SAT or CPMpy model, a PySAT CNF or WCNF, a list of clauses, or a file's path"
_FILES = "DIMACS CNF and WCNF, saved CP-SAT models, FlatZinc and MiniZinc"
# Formats that no system reads, with their suffixes and the way that their files start.
_OTHER_FORMATS = {
    "MPS": (("mps",), rb"(?:\s|\*[^\n]*+)*+(?:(?:NAME|OBJSENSE|M[AI][XN])\b[^\n]*+\s++)*+ROWS\s"),
    "OPB": (("opb", "wbo"), rb"\s*\*\s*#variable=|(?:\s|\*[^\n]*+)*+(?:min:\s*)?[-+]?\d+[ *]+~?x\d"),
    "LP": (("lp",), rb"(?i)(?:\s|\\[^\n]*+)*+(?:m(?:in|ax)(?:imi[sz]e|imum)?|subject to)\b"),
    "XCSP3": (("xml", "xcsp"), rb"(?:\s|<\?xml[^>]*>)*+<instance\b"),
    "SMT-LIB": (("smt2", "smt"), rb"(?:\s|;[^\n]*+)*+\((?:set-|declare-)"),
    "AIGER": (("aig", "aag"), rb"a[ai]g \d+ \d"),
    "AMPL": (("nl", "mod"), None),
    "Essence": (("essence", "eprime"), rb"(?i)\s*language\s+essence"),
    "Python": (("py", "ipynb"), None),
}
_PACKED = re.compile(r"\.(gz|bz2|xz)\Z")


@cache
def _signposts() -> list[Signpost]:
    folders = sorted(
        entry.name for entry in os.scandir(os.path.dirname(__file__)) if entry.is_dir() and entry.name[0] != "_"
    )
    return [import_module(f"symreduce.systems.{name}").SIGNPOST for name in folders]


def open_model(model: Any, deadline: Deadline) -> "Reading":
    """Open an object of any system, a file, or a MiniZinc model's file followed by its data files."""
    if (paths := paths_of(model)) is not None:
        return _signpost_of_file(paths[0], has_data=len(paths) > 1).system().open_files(paths, deadline)
    if (signpost := _owner(model)) is None:
        raise InputError(f"cannot find the symmetry of a {type(model).__name__}. Give {_MODELS}")
    return signpost.system().open(model)


def written_format(files: Any) -> str:
    """Return the name of the format in which a file's model is written again."""
    paths = paths_of(files) or [""]
    return _signpost_of_file(paths[0], has_data=len(paths) > 1).written


def paths_of(model: Any) -> list[str] | None:
    """Return the paths that a model stands for, or None if it is an object."""
    if isinstance(model, str | os.PathLike):
        return [os.fspath(model)]
    if not isinstance(model, list | tuple) or not model or not all(isinstance(x, str | os.PathLike) for x in model):
        return None
    return list(map(os.fspath, model)) if not isinstance(model[0], str) or "." in model[0] else None


def has_suffix(path: str | os.PathLike[str], suffixes: Iterable[str]) -> bool:
    """Say whether a file's name ends in one of the suffixes, perhaps followed by that of a compression."""
    return _PACKED.sub("", os.fspath(path).casefold()).endswith(tuple(f".{suffix}" for suffix in suffixes))


def system_named(name: str, choices: tuple[str, ...] | None = None) -> "System":
    """Return the installed system of that name."""
    known = [each for each in _signposts() if choices is None or each.names[0] in choices]
    for signpost in known:
        if str(name).casefold() in signpost.names:
            (system := signpost.system()).require()
            return system
    raise unknown_name("solver", name, [each.names[0] for each in known])


def system_of(model: object) -> "System":
    """Return the system of an object to which constraints are to be posted."""
    if (signpost := _owner(model)) is not None and not isinstance(model, tuple):
        (system := signpost.system()).check_postable(model)
        return system
    if comes_from(model, "symreduce") and hasattr(model, "post"):
        raise InputError("a model of symreduce.search takes its break with model.post(constraints, variables)")
    raise InputError(
        f"cannot post to a {type(model).__name__}: the model must be a CP-SAT CpModel, a CPMpy Model or a PySAT "
        "formula or solver. For MiniZinc, include the output of export(constraints, 'minizinc')"
    )


def _owner(model: object) -> Signpost | None:
    return next((each for each in _signposts() if each.owns(model)), None)


def _signpost_of_file(path: str, has_data: bool) -> Signpost:
    """Go by the way that a file starts, where that is certain, and else by its name. DIMACS needs neither."""
    if has_suffix(path, ["dzn"]) or (has_data and not has_suffix(path, ["mzn"])):
        raise InputError(f"{path} is no MiniZinc model. Give the .mzn file first, and then its data files")
    named = [each for each in _signposts() if has_suffix(path, each.suffixes)]
    start = b"" if has_suffix(path, ["mzn"]) else _start_of(path).removeprefix(b"\xef\xbb\xbf")
    for signpost in sorted(_signposts(), key=lambda each: each not in named):
        if signpost.opening is not None and re.match(signpost.opening, start):
            return signpost
    for name, (suffixes, opening) in _OTHER_FORMATS.items():
        if has_suffix(path, suffixes) or (opening is not None and re.match(opening, start)):
            raise InputError(
                f"{file_label(path)} is in the {name} format, which symreduce does not read. It reads {_FILES}"
            )
    return named[0] if named else next(each for each in _signposts() if "cnf" in each.suffixes)


def _start_of(path: str) -> bytes:
    with suppress(InputError, LimitError, OSError):
        if path == "-":
            return bytes(getattr(sys.stdin.buffer, "peek", lambda _: b"")(1 << 16))
        # Looking into a pipe would use it up.
        if os.path.isfile(path):
            return next(read_pieces(path, sys.maxsize), b"")
    return b""

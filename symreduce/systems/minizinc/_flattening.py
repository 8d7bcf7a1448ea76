"""From a MiniZinc model and its data to FlatZinc, through the `minizinc` program."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from symreduce._core import (
    Deadline,
    InputError,
    LimitError,
    MissingDependencyError,
    OutOfTime,
    clean_text,
    read_pieces,
)
from symreduce.systems.minizinc._flatzinc import FlatZinc
from symreduce.systems.minizinc._flatzinc_reader import MAX_FLATZINC_BYTES, read_flatzinc
from symreduce.systems.minizinc._library import library_files
from symreduce.systems.minizinc._program import INSTALL, Rejection, printed_lines

_SUFFIXES = (".mzn", ".dzn", ".json")


def flattened(paths: Sequence[str], deadline: Deadline) -> FlatZinc:
    """The FlatZinc of some model and data files, which Gecode can run."""
    deadline.begin("flattening")
    with tempfile.TemporaryDirectory(prefix="symreduce-") as name:
        folder = Path(name)
        files = {_readable(path, folder / str(number)): path for number, path in enumerate(paths)}
        includes = dict.fromkeys(Path(path).absolute().parent for path in paths if path.casefold().endswith(".mzn"))
        result = folder / "flat.fzn"
        try:
            # A half-reified Boolean is not determined by its constraint, so it could not be looked through.
            options = ["--compile", "--no-half-reifications", "--no-output-ozn", "--fzn", result]
            options += ["--solver", _solver(folder, deadline), *(x for each in includes for x in ("-I", each))]
            for _ in printed_lines(list(map(str, [*options, *files])), deadline):
                pass
        except OutOfTime:
            raise LimitError(f"the time limit ended the flattening of {paths[0]}. Raise --time-limit") from None
        except Rejection as rejection:
            message = str(rejection)
            for used, given in files.items():
                message = message.replace(str(used), given)
            raise InputError(f"MiniZinc rejects {paths[0]}:\n{message}") from None
        return replace(read_flatzinc(result, label=f"the FlatZinc of {paths[0]}"), label=paths[0])


def _readable(path: str, spare: Path) -> Path:
    """The file itself, or a copy in the `spare` folder without what MiniZinc cannot read, such as a byte-order mark."""
    own = Path(path).absolute()
    if own.suffix.casefold() not in _SUFFIXES:
        raise InputError(f"{path}: a MiniZinc model is followed only by .dzn, .json and .mzn files")
    try:
        text = clean_text(b"".join(read_pieces(path, MAX_FLATZINC_BYTES)).decode(errors="replace"))
    except (InputError, LimitError) as error:
        raise type(error)(f"{path}: {error}") from None
    if own.suffix in _SUFFIXES and own.is_file() and own.read_bytes() == text.encode():
        return own
    spare.mkdir()
    copy = spare / (own.stem + own.suffix.casefold())
    copy.write_bytes(text.encode())
    return copy


def _solver(folder: Path, deadline: Deadline) -> Path:
    """A solver configuration with our library, and with Gecode's own account of the builtins that it has and lacks."""
    library = folder / "library"
    library.mkdir()
    theirs = _gecode_library(deadline)
    for path in (*theirs.glob("redefinitions*.mzn"), *theirs.glob("gecode.mzn")):
        shutil.copyfile(path, library / path.name)
    for name, text in library_files():
        (library / name).write_text(text, encoding="utf-8")
    configuration = folder / "flattening.msc"
    fields = {"id": "org.symreduce.flattening", "name": "symreduce", "version": "1", "executable": "fzn-gecode"}
    configuration.write_text(json.dumps(fields | {"mznlib": str(library)}, ensure_ascii=False), encoding="utf-8")
    return configuration


def _gecode_library(deadline: Deadline) -> Path:
    try:
        solvers = json.loads("\n".join(printed_lines(["--solvers-json"], deadline)))
    except ValueError as error:
        raise MissingDependencyError(
            f"minizinc does not list its solvers ({error}). Install it with: {INSTALL}"
        ) from None
    for solver in solvers:
        if solver.get("id") == "org.gecode.gecode":
            library, configuration = (solver["extraInfo"].get(key, "") for key in ("mznlib", "configFile"))
            return Path(configuration).parent.parent / library[2:] if library.startswith("-G") else Path(library)
    raise MissingDependencyError(f"MiniZinc has no Gecode. Install it with: {INSTALL}")

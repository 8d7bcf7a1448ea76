"""From a MiniZinc model and its data to FlatZinc, through the `minizinc` program."""

import json
import os
import re
import shutil
import tempfile
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from symreduce._core import (
    Deadline,
    InputError,
    LimitError,
    OutOfTime,
    SymreduceWarning,
    clean_text,
    read_pieces,
    read_text,
)
from symreduce.systems.minizinc._flatzinc import FlatZinc
from symreduce.systems.minizinc._flatzinc_reader import MAX_FLATZINC_BYTES, read_flatzinc
from symreduce.systems.minizinc._installed import GECODE, installed_solver
from symreduce.systems.minizinc._library import library_files
from symreduce.systems.minizinc._mending import mended
from symreduce.systems.minizinc._outputs import give_face
from symreduce.systems.minizinc._probe import Probe
from symreduce.systems.minizinc._program import Rejection, printed_lines

_SUFFIXES = (".mzn", ".dzn", ".json")
_INCLUDE = re.compile(r'(\binclude\s*)"([^"\\\n]*)"')
_OPENING = re.compile(r"\A(?:%[^\n]*\n)+\s*")


def flattened(paths: Sequence[str], deadline: Deadline) -> FlatZinc:
    """Return the FlatZinc of some model and data files, which Gecode can run and which prints the model's variables."""
    deadline.begin("flattening")
    with tempfile.TemporaryDirectory(prefix="symreduce-") as name:
        folder = Path(name)
        files = {_readable(path, folder / str(number)): path for number, path in enumerate(paths)}
        try:
            options = ["--solver", str(write_configuration(folder, deadline))]
            model = _compiled(options, list(map(str, files)), folder, paths[0], deadline)
        except OutOfTime:
            raise LimitError(f"the time limit ended the flattening of {paths[0]}. Raise --time-limit") from None
        except Rejection as rejection:
            message = str(rejection)
            for used, given in files.items():
                message = message.replace(str(used), given)
            raise InputError(f"MiniZinc rejects {paths[0]}:\n{message}") from None
        return mended(model)


def _compiled(options: list[str], files: list[str], folder: Path, label: str, deadline: Deadline) -> FlatZinc:
    """Compile a model with its probe, or alone if MiniZinc takes it only so."""
    flat, output_model, questions = (folder / each for each in ("flat.fzn", "flat.ozn", "symreduce-probe.mzn"))

    def run(*arguments: str) -> list[str]:
        return list(printed_lines([*options, *arguments, *files], deadline))

    def read() -> FlatZinc:
        model = read_flatzinc(flat, label=f"the FlatZinc of {label}")
        # The compiler's opening comment names temporary files.
        first = model.source.predicates or model.source.declarations or model.source.constraints or [""]
        first[0] = _OPENING.sub("", first[0])
        return replace(model, label=label)

    # A half-reified Boolean is not determined by its constraint, so it could not be looked through.
    compiling = ["--compile", "--no-half-reifications", "--fzn", str(flat), "--ozn", str(output_model)]
    try:
        types, interface = (json.loads("\n".join(run(f"--model-{each}-only"))) for each in ("types", "interface"))
        texts = (read_text(each) for each in (*files, *interface.get("included_files", ())) if each.endswith(".mzn"))
        probe = Probe(types["var_types"]["vars"], interface["output"], ";".join(texts))
        questions.write_text(probe.text(), encoding="utf-8")
        printed = run(*compiling, str(questions))
        model = read()
        give_face(model, *probe.face(model, printed, output_model.read_text(encoding="utf-8", errors="replace")))
    except (Rejection, json.JSONDecodeError) as error:
        if isinstance(error, Rejection) and questions.name not in str(error):
            raise
        run(*compiling)
        message = f"MiniZinc does not say what became of the variables of {label}, so some names and enums are lost"
        warnings.warn(message, SymreduceWarning, stacklevel=2)
        return read()
    return model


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

    def beside_the_original(include: re.Match[str]) -> str:
        found = own.parent / include[2]
        return include[1] + json.dumps(str(found), ensure_ascii=False) if os.path.isfile(found) else include[0]

    # A search path would do too, but MiniZinc does not list the declarations of the files that it finds there.
    text = _INCLUDE.sub(beside_the_original, text)
    spare.mkdir()
    copy = spare / (own.stem + own.suffix.casefold())
    copy.write_bytes(text.encode())
    return copy


def write_configuration(folder: Path, deadline: Deadline) -> Path:
    """A solver configuration with our library, and with Gecode's own account of the builtins that it has and lacks."""
    library = folder / "library"
    library.mkdir()
    theirs = installed_solver(GECODE, deadline).library
    for path in (*theirs.glob("redefinitions*.mzn"), *theirs.glob("gecode.mzn")) if theirs else ():
        shutil.copyfile(path, library / path.name)
    for name, text in library_files():
        (library / name).write_text(text, encoding="utf-8")
    configuration = folder / "flattening.msc"
    fields = {"id": "org.symreduce.flattening", "name": "symreduce", "version": "1", "executable": "fzn-gecode"}
    configuration.write_text(json.dumps(fields | {"mznlib": str(library)}, ensure_ascii=False), encoding="utf-8")
    return configuration

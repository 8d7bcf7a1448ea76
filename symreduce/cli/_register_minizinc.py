"""`symreduce register-minizinc`"""

from pathlib import Path
from typing import Annotated

from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._output import choose_format, emit, note


def command(
    folder: Annotated[
        Path | None, Argument(metavar="[FOLDER]", help="Where the files go. By default your own MiniZinc folder.")
    ] = None,
    backend: Annotated[
        str | None, Option(metavar="SOLVER", help="The solver that runs after the break. By default Gecode.")
    ] = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce register-minizinc`.

    The solver breaks a model's symmetry and then runs a back end. It prints the model's own output, and takes the flags
    -a, -n, -t, -p, -r, -s and -f. With -a it lists at least one solution of each class, but not all.

    Example:
      symreduce register-minizinc && minizinc --solver symreduce examples/latin.mzn examples/latin.dzn
    """
    from symreduce.api import register_minizinc

    chosen = choose_format(format, output)
    configuration = register_minizinc(folder, backend=backend)
    emit({"configuration": str(configuration)} if chosen == "json" else str(configuration), output)
    condition = "" if folder is None else ", wherever MZN_SOLVER_PATH lists that folder"
    note(f"minizinc --solver symreduce now works{condition}")

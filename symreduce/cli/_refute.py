"""`symreduce refute`"""

from pathlib import Path
from typing import Annotated, Any, cast

from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._output import check_apart, choose_format, emit, note
from symreduce.cli._progress_display import progress_display


def command(
    model: Annotated[str, Argument(metavar="CNF", help="A DIMACS file, plain or packed, or - for standard input.")],
    proof: Annotated[
        str, Argument(metavar="PROOF", help="The file to write: DSR if it ends in .sr, VeriPB if in .pbp.")
    ],
    solver: Annotated[
        str | None, Option(metavar="PROGRAM", help="CaDiCaL, Kissat or the like. By default PySAT's CaDiCaL.")
    ] = None,
    checker: Annotated[str | None, Option(metavar="PROGRAM", help="dsr-trim or veripb, to check the proof.")] = None,
    keep: Annotated[str, Option(metavar="WHAT", help="The break that the solver gets: answer or classes.")] = "answer",
    time_limit: option.TimeLimit = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce refute`.

    It breaks the symmetry, runs a solver, and joins the two proofs. Exits with 0 if the formula is refuted, and with 1
    if it is satisfiable or the checker rejects the proof.

    Example:
      symreduce refute examples/pigeons.cnf pigeons.sr
    """
    from symreduce.api import refute

    chosen = choose_format(format, output)
    check_apart(Path(proof), output)
    with progress_display("reading") as progress:
        result = refute(
            model, proof, solver=solver, checker=checker, keep=cast(Any, keep), time_limit=time_limit, progress=progress
        )
    note(str(result.posted))
    emit(result.to_dict() if chosen == "json" else str(result), output)
    raise SystemExit(0 if result else 1)

"""The `symreduce` program: finds the command, runs it, and turns errors into exit statuses."""

import io
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated

import typer

from symreduce import __version__
from symreduce._core import SymreduceError, unknown_name

# Each is the function `command` of the module `_NAME`.
COMMANDS = (
    "detect",
    "break",
    "classes",
    "reduce",
    "verify",
    "leaders",
    "groups",
    "confluence",
    "explain",
    "survey",
    "time",
    "scheme",
    "compare",
    "solve",
)
_BAD_INPUT = 2
_BROKEN_PIPE = 141


def build_app(commands: tuple[str, ...] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_program)
    for name in commands:
        app.command(name)(import_module(f"symreduce.cli._{name}").command)
    return app


def run(arguments: list[str]) -> int:
    """Run one command line and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            build_app(_commands_needed(arguments))(arguments, prog_name="symreduce")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except SymreduceError as error:
        print(f"error: {error}", file=sys.stderr)
        return _BAD_INPUT
    except MemoryError:
        print("error: out of memory. Try a smaller group, --domain or --budget", file=sys.stderr)
        return _BAD_INPUT
    return 0


def main() -> None:
    # A stream that the shell closed is None.
    sys.stdin, sys.stdout, sys.stderr = (
        stream or io.TextIOWrapper(io.BytesIO()) for stream in (sys.stdin, sys.stdout, sys.stderr)
    )
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    status = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more at exit, and would report the closed pipe or the full disk again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = _BROKEN_PIPE if isinstance(error, BrokenPipeError) else _BAD_INPUT
    sys.exit(status)


def _commands_needed(arguments: list[str]) -> tuple[str, ...]:
    """Only the command that runs is imported, which keeps the start quick."""
    if not arguments or arguments[0].startswith("-"):
        return COMMANDS
    if arguments[0] not in COMMANDS:
        raise unknown_name("command", arguments[0], COMMANDS)
    return (arguments[0],)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"symreduce {__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """From a permutation group to a small, verified set of symmetry-breaking constraints.

    \b
    Example:
      symreduce reduce transitive:6,6
    """

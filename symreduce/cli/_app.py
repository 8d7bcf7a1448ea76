"""The `symreduce` program: finds the command, runs it, and turns errors into exit statuses."""

import io
import os
import sys
import warnings
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from symreduce import __version__
from symreduce._core import SymreduceError, rare_collections, unknown_name

# The commands by what the user wants. Each is the function `command` of the module `_NAME`.
COMMAND_GROUPS = {
    "Speed up a model": ("break", "detect"),
    "List each solution once": ("classes",),
    "Make a break for a group that you know": ("reduce", "scheme", "leaders"),
    "Check and measure breaks": ("verify", "compare", "time", "solve"),
    "Study the reduction rules": ("confluence", "explain", "survey", "groups"),
}
COMMANDS = tuple(name for names in COMMAND_GROUPS.values() for name in names)
_BAD_INPUT = 2
_BROKEN_PIPE = 141


class _GroupedHelp(TyperGroup):
    # Typer's versions take these two from different packages.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, COMMANDS))
        for heading, names in COMMAND_GROUPS.items():
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(width), _summary(name)) for name in names])


def _summary(name: str) -> str:
    """The first paragraph of a command's help. It is read from the source, since importing every command is slow."""
    source = Path(__file__).with_name(f"_{name}.py").read_text("utf-8")
    help_text = source.partition("\ndef command(")[2].split('"""')[1]
    return " ".join(help_text.partition("\n\n")[0].split())


def build_app(commands: tuple[str, ...] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        cls=_GroupedHelp,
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
        with rare_collections(), warnings.catch_warnings():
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
    # No command needs threads for linear algebra, and starting them costs a tenth of a second of CPU time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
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
    if not arguments or arguments[0] in ("-h", "--help", "--version"):
        return ()
    if arguments[0].startswith("-"):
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
    """Find a model's symmetries, and add a few constraints that rule out the symmetric copies.

    \b
    Examples:
      symreduce break model.mzn data.dzn -o model.fzn
      symreduce classes examples/ramsey.cnf --count
      symreduce reduce transitive:6,6
    """

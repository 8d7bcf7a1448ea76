"""The `symreduce` program: finds the command, runs it, and turns errors into exit statuses."""

import argparse
import gc
import io
import os
import sys
import warnings
from collections.abc import Callable
from importlib import import_module

from symreduce import __version__
from symreduce._core import InputError, SymreduceError, rare_collections, unknown_name
from symreduce.cli._arguments import CommandParser, HelpLayout

# The commands and their summaries, by what the user wants. Each is the function `command` of the module `_NAME`,
# with an underscore for each hyphen.
COMMAND_GROUPS = {
    "Speed up a model": {
        "break": "Write a formula or a model with a break of its symmetry added.",
        "detect": "Find the symmetry group of a formula or a model.",
        "refute": "Break, solve, and write one proof that a formula is unsatisfiable.",
        "register-minizinc": "Make symreduce a solver of MiniZinc and its IDE.",
    },
    "List each solution once": {
        "classes": "List one solution of each symmetry class of a model.",
    },
    "Make a break for a group that you know": {
        "reduce": "Reduce a group or a constraint set to few constraints.",
        "scheme": "Write a ready-made break: DoubleLex, SwapAny, AllPerm, ReflexLeader and others.",
        "leaders": "Print a group's full lex-leader set, or convert a constraint set.",
    },
    "Check and measure breaks": {
        "verify": "Decide whether two sources allow the same assignments.",
        "compare": "Measure breaks: their size, their survivors, and their Maximum Residue.",
        "time": "Time a solver under no break, the full set, the generators and the reduced sets.",
        "solve": "Solve a benchmark problem under a symmetry break: the first solution, all, or the best.",
    },
    "Study the reduction rules": {
        "confluence": "Decide whether the order of the rules matters.",
        "explain": "Say why a pair can or cannot go, and draw its activation graph.",
        "survey": "Decide confluence for a library or a list of groups.",
        "groups": "List the transitive and primitive groups.",
    },
}
COMMANDS = {name: summary for group in COMMAND_GROUPS.values() for name, summary in group.items()}
_DESCRIPTION = """Find a model's symmetries, and add a few constraints that rule out the symmetric copies.

Examples:
  symreduce break model.mzn data.dzn -o model.fzn
  symreduce classes examples/ramsey.cnf --count
  symreduce reduce transitive:6,6
"""
_OWN_FLAGS = ("--version", "-h", "--help")
_BAD_INPUT = 2
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def run(arguments: list[str], dispatch: Callable[[list[str]], None] | None = None) -> int:
    """Run one command line and return its exit status. A program other than `symreduce` gives its own `dispatch`."""
    try:
        with rare_collections(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            (dispatch or _dispatch)(arguments)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _BROKEN_PIPE
    except SymreduceError as error:
        print(f"error: {error}", file=sys.stderr)
        return _BAD_INPUT
    except MemoryError:
        is_on_model = arguments[0] in ("break", "detect", "classes")
        advice = (
            "Try a smaller model or a shorter --time-limit"
            if is_on_model
            else "Try a smaller group, --domain or --budget"
        )
        print(f"error: out of memory. {advice}", file=sys.stderr)
        return _BAD_INPUT
    return 0


def main(dispatch: Callable[[list[str]], None] | None = None) -> None:
    """Run the process's command line, and exit with its status."""
    # No command needs threads for linear algebra, and starting them costs a tenth of a second of CPU time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A stream that the shell closed is None.
    sys.stdin, sys.stdout, sys.stderr = (
        stream or io.TextIOWrapper(io.BytesIO()) for stream in (sys.stdin, sys.stdout, sys.stderr)
    )
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    status = run(sys.argv[1:], dispatch)
    try:
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more at exit, and would report the closed pipe or the full disk again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = _BROKEN_PIPE if isinstance(error, BrokenPipeError) else _BAD_INPUT
    gc.freeze()  # or the exit would search every module for garbage
    sys.exit(status)


def command_parser(name: str) -> CommandParser:
    """Return the parser of one command, and import no other."""
    return CommandParser(f"symreduce {name}", _command(name), COMMANDS[name])


def _command(name: str) -> Callable[..., None]:
    if name not in COMMANDS:
        raise unknown_name("command", name, COMMANDS)
    function: Callable[..., None] = import_module(f"symreduce.cli._{name.replace('-', '_')}").command
    return function


def _dispatch(arguments: list[str]) -> None:
    """Run the command that the first word names, or answer the program's own option."""
    if not arguments:
        _program_parser().print_help(sys.stderr)
        raise SystemExit(_BAD_INPUT)
    first, *rest = arguments
    if first == "--":
        if not rest:
            raise InputError("a command is needed. See symreduce --help")
        first, *rest = rest
    if first in _OWN_FLAGS:
        _program_parser().parse_args([first])
    elif first.startswith("-"):
        raise unknown_name("option", first, _OWN_FLAGS)
    else:
        _command(first)(**command_parser(first).keywords(rest))


def _program_parser() -> argparse.ArgumentParser:
    """Return the parser of the program's own options. It has the commands only to list them in its help."""
    parser = argparse.ArgumentParser(
        "symreduce", "%(prog)s [OPTIONS] COMMAND [ARGS]...", _DESCRIPTION, formatter_class=HelpLayout, add_help=False
    )
    options = parser.add_argument_group("Options")
    options.add_argument("--version", action="version", version=f"symreduce {__version__}", help="Print the version.")
    options.add_argument("-h", "--help", action="help", help="Show this message and exit.")
    for heading, commands in COMMAND_GROUPS.items():
        group = parser.add_argument_group(heading)
        for name, summary in commands.items():
            group.add_argument(name, nargs="?", metavar=name, help=summary)
    return parser

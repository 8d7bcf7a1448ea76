"""Read a command line into the parameters of a function, which declares them with `Option` and `Argument`."""

import argparse
import inspect
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from types import NoneType, UnionType
from typing import Any, NoReturn, get_args, get_origin

from symreduce._core import InputError, excerpt, unknown_name

# argparse guesses from a word's look whether it is a value. Behind this mark, which no shell can pass, it always is.
_VALUE_MARK = "\0"
_KIND_NAMES = {int: "a whole number", float: "a number"}
_HELP_WIDTHS = (50, 80, 110)  # least, without a terminal, most


class Option:
    """Declares a parameter as an option: ``budget: Annotated[int | None, Option(metavar="K")] = None``.

    Without `flags`, the parameter ``time_limit`` is ``--time-limit``. A `bool` takes no value, and without `flags`
    it also has a ``--no-`` form. A `list` may be repeated; otherwise the last value counts. `callback` gets the value,
    or the default, and returns what the function receives. `min` is the least number allowed.
    """

    def __init__(
        self,
        *flags: str,
        metavar: str | None = None,
        help: str = "",
        callback: Callable[[Any], Any] | None = None,
        min: int | None = None,
    ) -> None:
        self.flags, self.metavar, self.help, self.callback, self.min = flags, metavar, help, callback, min


class Argument:
    """Declares a parameter as positional. With a default it may be left out, and a `list` takes all that remain."""

    def __init__(self, *, metavar: str | None = None, help: str = "") -> None:
        self.metavar, self.help = metavar, help


class _Parameter:
    """One parameter of a command, with the type of one value of it."""

    def __init__(self, parameter: inspect.Parameter) -> None:
        kind, declared = get_args(parameter.annotation)
        if isinstance(kind, UnionType):
            (kind,) = set(get_args(kind)) - {NoneType}
        self.declared: Option | Argument = declared
        self.name, self.is_list = parameter.name, get_origin(kind) is list
        self.kind = get_args(kind)[0] if self.is_list else kind
        self.is_required = parameter.default is parameter.empty
        self.default = parameter.default
        self.metavar = self.declared.metavar or self.name.upper()
        self.label = self.metavar
        if isinstance(declared, Option):
            self.label = declared.flags[0] if declared.flags else f"--{self.name.replace('_', '-')}"

    def add_to(self, group: argparse._ArgumentGroup) -> argparse.Action:
        """Add the parameter to a parser, which leaves its values as text."""
        has_default = not self.is_required and self.kind is not bool and self.default not in (None, "")
        text = self.declared.help.replace("%", "%%") + f" [default: {self.default}]" * has_default
        if isinstance(self.declared, Argument):
            counts = ("+", None) if self.is_required else ("*", "?")
            count: Any = counts[not self.is_list]
            return group.add_argument(self.name, nargs=count, default=None, metavar=self.metavar, help=text)
        settings: dict[str, Any] = {"action": "append" if self.is_list else "store", "metavar": self.metavar}
        if self.kind is bool:
            settings = {"action": "store_true" if self.declared.flags else argparse.BooleanOptionalAction}
        flags = sorted(self.declared.flags or [self.label], key=len)
        return group.add_argument(
            *flags, dest=self.name, default=None, required=self.is_required, help=text, **settings
        )

    def value(self, given: Any) -> Any:
        """Return what the function receives for what the parser found."""
        if given is None or given == []:
            value = self.default
        elif self.kind is bool:
            value = given
        else:
            value = list(map(self._converted, given)) if self.is_list else self._converted(given)
        callback = self.declared.callback if isinstance(self.declared, Option) else None
        return callback(value) if callback else value

    def _converted(self, marked: str) -> Any:
        text = marked.removeprefix(_VALUE_MARK)
        try:
            value = self.kind(text)
        except ValueError:
            raise InputError(f"{self.label} takes {_KIND_NAMES[self.kind]}, not {excerpt(text)}") from None
        if isinstance(self.declared, Option) and self.declared.min is not None and value < self.declared.min:
            raise InputError(f"{self.label} must be at least {self.declared.min}, not {excerpt(value)}")
        return value


class CommandParser(argparse.ArgumentParser):
    """The parser for a function's signature. Mistakes raise `InputError`, and ``--help`` raises `SystemExit`.

    The help is the `summary`, and then the function's docstring without its first paragraph.
    """

    def __init__(self, program: str, function: Callable[..., object], summary: str) -> None:
        self._parameters = list(map(_Parameter, inspect.signature(function).parameters.values()))
        details = (inspect.getdoc(function) or "").partition("\n\n")[2]
        positional = [each.metavar for each in self._parameters if isinstance(each.declared, Argument)]
        super().__init__(
            program,
            usage=" ".join([program, "[OPTIONS]", *positional]),
            description=f"{summary}\n\n{details}",
            formatter_class=HelpLayout,
            add_help=False,
            allow_abbrev=False,
        )
        arguments, options = self.add_argument_group("Arguments"), self.add_argument_group("Options")
        actions = [
            each.add_to(options if isinstance(each.declared, Option) else arguments) for each in self._parameters
        ]
        actions.append(options.add_argument("-h", "--help", action="help", help="Show this message and exit."))
        # For each flag, whether it takes a value.
        self.flags = {flag: action.nargs != 0 for action in actions for flag in action.option_strings}

    def keywords(self, words: Sequence[str]) -> dict[str, Any]:
        """Return the function's arguments by name."""
        found, extra = self.parse_known_args(self._respelled(words))
        if extra:
            self.error(f"unexpected argument {excerpt(extra[0].removeprefix(_VALUE_MARK))}")
        return {each.name: each.value(getattr(found, each.name)) for each in self._parameters}

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help")

    def _respelled(self, words: Sequence[str]) -> list[str]:
        """Return the options and then the positional arguments, with each value a marked word of its own."""
        options: list[str] = []
        positional: list[str] = []
        rest = iter(words)
        for word in rest:
            if word == "--":
                positional += rest
            elif word == "-" or not word.startswith("-"):
                positional.append(word)
            else:
                options += self._option_words(word, rest)
        return options + [_VALUE_MARK + word for word in positional]

    def _option_words(self, word: str, rest: Iterator[str]) -> list[str]:
        """Return the flags and the value of one option. Unless the word holds the value, it is the next of `rest`."""
        is_long = word.startswith("--")
        flag, equals, attached = word.partition("=") if is_long else (word[:2], "", word[2:])
        if flag not in self.flags:
            raise unknown_name("option", word.partition("=")[0], self.flags)
        if not self.flags[flag]:
            if equals or attached.startswith("-"):
                self.error(f"{flag} takes no value")
            return [flag, *(self._option_words(f"-{attached}", rest) if attached else ())]
        value = attached if equals or attached else next(rest, None)
        if value is None:
            self.error(f"{flag} needs a value")
        return [flag, _VALUE_MARK + value]


class HelpLayout(argparse.HelpFormatter):
    """Help that keeps paragraphs apart, and leaves one with indented lines, such as examples, as it is."""

    def __init__(self, prog: str) -> None:
        # Left to find the width, argparse imports shutil and with it every compression library.
        least, columns, most = _HELP_WIDTHS
        if os.environ.get("COLUMNS", "").isdecimal():
            columns = int(os.environ["COLUMNS"]) or columns
        elif sys.__stdout__ and sys.__stdout__.isatty():
            columns = os.get_terminal_size().columns or columns
        super().__init__(prog, max_help_position=28, width=max(least, min(columns, most) - 2))

    def add_usage(self, usage: str | None, actions: Any, groups: Any, prefix: str | None = None) -> None:
        super().add_usage(usage, actions, groups, "Usage: ")

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        fill = super()._fill_text
        return "\n\n".join(each if "\n " in each else fill(each, width, indent) for each in text.strip().split("\n\n"))

    def _format_action_invocation(self, action: argparse.Action) -> str:
        return " ".join(filter(None, [", ".join(action.option_strings), str(action.metavar or "")]))

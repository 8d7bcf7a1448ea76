"""`public_api.txt` lists what programs may rely on. Lines may be added to it, and never changed or removed."""

import dataclasses
import inspect
import re
from functools import cached_property
from pathlib import Path

import symreduce
from symreduce.cli._app import COMMANDS, command_parser

ROOT = Path(__file__).parents[1]
MODULES = [symreduce, symreduce.schemes, symreduce.search]
# Only symreduce makes these, so their constructors are not promised.
RESULTS = {
    *["Reduction", "Removal", "Verification", "Confluence", "Fixpoints", "Block", "Explanation", "Survey"],
    *["Timing", "TimedBreak", "TimedRun", "Advice", "ComparedBreak", "Comparison", "Measurement", "ResidueBounds"],
    *["SearchResult", "Variable", "Symmetry", "LeastImage", "SymmetryCheck", "PostedBreak", "Classes"],
}


def arguments(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name != "self":
            place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"position {position}"
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            yield f"{name}({parameter.name}{default}) {place}"


def members(name, cls):
    if cls.__name__ not in RESULTS and not issubclass(cls, BaseException):
        yield from arguments(name, cls)
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    ours = [each for each in cls.__mro__ if each.__module__.startswith("symreduce")]
    for member in {*fields, *(name for each in ours for name in (*vars(each), *inspect.get_annotations(each)))}:
        value = inspect.getattr_static(cls, member, None)
        if not member.startswith("_"):
            yield f"{name}.{member}"
            if inspect.isfunction(value) and not isinstance(value, cached_property):
                yield from arguments(f"{name}.{member}", value)


def python_api():
    for module in MODULES:
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if inspect.isclass(value):
                yield from members(name, value)
            elif inspect.isfunction(value):
                yield from arguments(name, value)


def command_line():
    for name in COMMANDS:
        yield f"symreduce {name}"
        yield from (f"symreduce {name} {flag}" for flag in command_parser(name).flags if flag not in ("-h", "--help"))


def current():
    return {*python_api(), *command_line()}


def listed():
    return set((ROOT / "tests" / "public_api.txt").read_text("utf-8").splitlines())


def test_nothing_that_was_promised_has_gone():
    assert sorted(listed() - current()) == []


def test_nothing_is_public_by_accident():
    assert sorted(current() - listed()) == []


def test_the_manual_lists_every_public_name_and_command():
    documented = set(
        re.findall(r"^::: (\S+)", "\n".join(p.read_text("utf-8") for p in ROOT.glob("docs/api/*.md")), re.M)
    )
    names = {f"{module.__name__}.{short}" for module in MODULES for short in module.__all__}
    assert documented == names - {module.__name__ for module in MODULES}
    page = (ROOT / "docs" / "cli.md").read_text("utf-8")
    assert [line for line in command_line() if " -" not in line and f"`{line.split()[1]} " not in page] == []


if __name__ == "__main__":
    print(*sorted(current()), sep="\n")

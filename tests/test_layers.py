"""A part imports only the parts before it, and only what they offer; docs/architecture.md shows the order."""

import ast
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "symreduce"
LAYERS = [
    *["_core", "_native", "symmetry", "breaks", "reduction", "confluence", "_reduce", "schemes", "encoding", "formats"],
    *["model", "detection", "planning", "proofs", "checking", "enumeration", "systems", "api", "search", "reports"],
    *["__init__", "cli", "__main__"],
]


def imports_in(source):
    """The steps after `symreduce` of everything that some source text imports from the package."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import"
            paths = [f"{node.module}.{alias.name}" for alias in node.names if alias.name != "__version__"]
        else:
            paths = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (steps for package, *steps in (path.split(".") for path in paths) if package == "symreduce")


def foreign_imports():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        yield from ((part, path.name, steps) for steps in imports_in(path.read_text("utf-8")) if steps[0] != part)


def is_offered(steps):
    # What _native offers is its compiled modules.
    return steps[0] == "_native" or (len(steps) <= 2 and not any(step.startswith("_") for step in steps[1:]))


def test_imports_run_in_one_direction():
    assert [each for each in foreign_imports() if LAYERS.index(each[2][0]) > LAYERS.index(each[0])] == []


def test_no_part_reaches_into_another():
    assert [each for each in foreign_imports() if not is_offered(each[2])] == []


@pytest.mark.parametrize(
    "line",
    ["from symreduce.api import _driver", "from symreduce.api._driver import Request", "import symreduce.api._driver"],
)
def test_every_way_to_a_private_module_is_noticed(line):
    assert not any(map(is_offered, imports_in(line)))


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("*/__init__.py")), ids=lambda path: path.parent.name)
def test_whatever_a_part_offers_exists(path):
    part = import_module(f"symreduce.{path.parent.name}")
    statements = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)]
    assert [alias.name for node in statements for alias in node.names if not hasattr(part, alias.name)] == []
    assert not hasattr(part, "not_offered")


def test_a_type_name_means_one_thing():
    homes = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(str(path.relative_to(PACKAGE)))
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


def test_the_tests_mirror_the_parts():
    folders = {path.name for path in Path(__file__).parent.iterdir() if any(path.glob("test_*.py"))}
    assert folders <= set(LAYERS)

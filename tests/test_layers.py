"""A part imports only the parts before it, and only what they offer; docs/architecture.md shows the order."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "symreduce"
LAYERS = [
    *["_core", "_native", "symmetry", "breaks", "reduction", "confluence", "_reduce", "schemes", "encoding", "formats"],
    *["models", "_verify", "detection", "enumeration", "search", "reports", "__init__", "cli", "__main__"],
]


def imports():
    """The importing file's part and path, with each module of another part that it imports from."""
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path}: a relative import"
                names = [alias.name for alias in node.names if alias.name != "__version__"]
                modules = [f"symreduce.{name}" for name in names] if node.module == "symreduce" else [node.module]
            else:
                modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for package, *steps in (module.split(".") for module in modules):
                if package == "symreduce" and steps[0] != part:
                    yield part, path.relative_to(PACKAGE), steps


def test_imports_run_in_one_direction():
    assert [(path, steps) for part, path, steps in imports() if LAYERS.index(steps[0]) > LAYERS.index(part)] == []


def test_no_part_reaches_into_another():
    # What _native offers is its compiled modules.
    assert [(path, steps) for _, path, steps in imports() if len(steps) > 1 + (steps[0] == "_native")] == []


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("*/__init__.py")), ids=lambda path: path.parent.name)
def test_whatever_a_part_offers_exists(path):
    part = import_module(f"symreduce.{path.parent.name}")
    statements = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)]
    assert [alias.name for node in statements for alias in node.names if not hasattr(part, alias.name)] == []
    assert not hasattr(part, "not_offered")

"""No modules import each other in a circle, even from inside functions."""

import ast
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[1]
PARTS = ["_core", "symmetry", "breaks", "reduction", "confluence", "schemes", "search", "reports"]
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "symreduce").rglob("*.py")
}


def running_imports(node):
    """Yield the import statements that can run: all but those under TYPE_CHECKING."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        yield node
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for child in node.orelse if is_for_types else ast.iter_child_nodes(node):
        yield from running_imports(child)


def home(module, name):
    """Return the module that `from module import name` loads. A package offers the names of its modules."""
    if f"{module}.{name}" in TREES:
        return f"{module}.{name}"
    if module in TREES and module.count(".") < 2:
        for node in ast.walk(TREES[module]):
            if isinstance(node, ast.ImportFrom) and name in (alias.name for alias in node.names):
                return home(node.module, name)
    return module


def imported(tree):
    return {
        home(node.module, alias.name) if isinstance(node, ast.ImportFrom) else alias.name
        for node in running_imports(tree)
        for alias in node.names
    }


def test_imports_in_functions_count_and_those_for_types_do_not():
    source = "if TYPE_CHECKING:\n import a\nelse:\n import b\ndef f():\n from symreduce import Group"
    assert imported(ast.parse(source)) == {"b", "symreduce.symmetry._group"}


def test_no_modules_form_a_circle():
    graph = nx.DiGraph((module, other) for module, tree in TREES.items() for other in imported(tree))
    circles = [sorted(modules) for modules in nx.strongly_connected_components(graph) if len(modules) > 1]
    prefixes = tuple(f"symreduce.{part}" for part in PARTS)
    assert [circle for circle in circles if any(module.startswith(prefixes) for module in circle)] == []

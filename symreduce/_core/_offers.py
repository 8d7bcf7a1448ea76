"""How a part says what it offers: once, as imports that type checkers read and that run only on first use.

A command then loads only the modules that it needs. A name that is imported ``as`` itself is public.
"""

import ast
import sys
from importlib import import_module
from typing import Any


def offered_lazily(package: str) -> None:
    """Make the imports under ``if TYPE_CHECKING:`` in a package's ``__init__.py`` its attributes."""
    module = sys.modules[package]
    loader: Any = module.__loader__
    block = next(node for node in ast.parse(loader.get_source(package)).body if isinstance(node, ast.If))
    imports = [
        (str(node.module), name) for node in block.body if isinstance(node, ast.ImportFrom) for name in node.names
    ]
    homes = {alias.name: home for home, alias in imports}
    public = sorted(alias.name for _, alias in imports if alias.asname)

    def attribute(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        is_subpackage = homes[name] == package
        value = import_module(f"{package}.{name}") if is_subpackage else getattr(import_module(homes[name]), name)
        return vars(module).setdefault(name, value)

    def listing() -> list[str]:
        return [*public, *{"__version__"} & vars(module).keys()]

    vars(module).update(__getattr__=attribute, __dir__=listing, __all__=public)

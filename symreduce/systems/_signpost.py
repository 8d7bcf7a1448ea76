"""How a system is recognised, which its folder's ``__init__.py`` says without importing anything heavy."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from symreduce.systems._system import System


class Signpost(NamedTuple):
    # The first is the system's own, and the others are what users also call it.
    names: tuple[str, ...]
    # The module and the class of its `System`.
    home: str
    owns: Callable[[object], bool] = lambda model: False
    # The suffixes of its files, and a pattern for how they start.
    suffixes: tuple[str, ...] = ()
    opening: bytes | None = None
    # The name of the format that it writes.
    written: str = ""

    def system(self) -> "System":
        module, _, name = self.home.rpartition(".")
        system: System = getattr(import_module(module), name)()
        return system


def comes_from(value: object, package: str) -> bool:
    """Say whether the class of `value`, or one of its bases, is defined in `package`."""
    return any(cls.__module__.partition(".")[0] == package for cls in type(value).__mro__)

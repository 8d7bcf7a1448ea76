"""The names and the values of a GAP text. A name that is assigned again has only its last value."""

from typing import NamedTuple

from symreduce.symmetry.readers.gap._values import Value


class _Mention(NamedTuple):
    line: int
    value: Value
    source: Value  # what was typed, where the value is GAP's answer to it


class Scope:
    """Values are told apart by identity, as in GAP, where two names may hold one list."""

    def __init__(self) -> None:
        self._names: dict[str, Value] = {}
        self._mentions: list[_Mention] = []
        self._once_named: dict[int, Value] = {}
        self._selections: set[int] = set()
        self.returned: list[tuple[int, Value]] = []

    def get(self, name: str) -> Value | None:
        return self._names.get(name)

    def assign(self, name: str, value: Value) -> None:
        self._names[name] = self._once_named[id(value)] = value

    def forget(self, name: str) -> None:
        self._names.pop(name, None)

    def aliases(self, name: str) -> list[str]:
        """The names that hold the same object as this one, itself included."""
        value = self.get(name)
        return [other for other, held in self._names.items() if held is value]

    def note(self, line: int, value: Value, source: Value | None = None, *, is_selection: bool = False) -> None:
        """Record a value in the text. A selection holds some elements of a group, which need not generate it."""
        self._mentions.append(_Mention(line, value, value if source is None else source))
        if is_selection:
            self._selections.add(id(self._mentions[-1].source))

    def values(self, *, selections: bool = False) -> list[tuple[int, Value]]:
        """The values with their lines, but for those that have lost their name: the selections, or all the others."""
        stale = self._once_named.keys() - set(map(id, self._names.values()))
        return [
            (line, value)
            for line, value, source in self._mentions
            if id(source) not in stale and (id(source) in self._selections) == selections
        ]

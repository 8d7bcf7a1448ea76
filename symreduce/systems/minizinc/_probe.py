"""Asking the compiler what became of each variable that a model declares.

FlatZinc loses enums and every variable that is optional, defined, aliased or fixed, and from MiniZinc 2.8 on also the
names and shapes of most arrays. So the model is compiled together with a probe: items that print each index set and
enum, and pass each variable to a predicate without a body, whose calls are then taken out of the FlatZinc again.
"""

import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import prod
from typing import Any

from symreduce.systems.minizinc._face import Array, Declared, Enum, IndexSet, Leaf, Node, Record
from symreduce.systems.minizinc._flatzinc import FlatVariable, FlatZinc, Value
from symreduce.systems.minizinc._flatzinc_syntax import COMMENT, STRING
from symreduce.systems.minizinc._output_model import needed_names

_PREDICATE = "symreduce_probe_"
_MARK = "symreduce probe: "
_MOST_AXES = 6
_TYPES = {"int": "int", "bool": "bool", "float": "float", "set": "set of int"}
_COMMENT_OR_STRING = re.compile(rf"{STRING}|{COMMENT}")
_CHOSEN_OUTPUT = re.compile(r"::\s*(?:add_to_|no_)?output\b")
_ASSIGNED = re.compile(r"(?:(?<!:):|;|\A)\s*(\w+|'[^'\n]*')\s*(?:::[^;=]*)?=(?!=)")


@dataclass
class _Typed:
    """A declaration or a field, by the `number` under which the compiler answers for it."""

    number: int
    type: Mapping[str, Any]
    fields: dict[str, "_Typed"] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        return "set" if self.type.get("set") else str(self.type["type"])

    @property
    def is_optional(self) -> bool:
        return bool(self.type.get("optional"))

    @property
    def is_supported(self) -> bool:
        if self.type.get("dim", 0) > _MOST_AXES:
            return False
        if self.fields:
            return all(each.is_supported for each in self.fields.values())
        return self.kind in _TYPES and (self.kind != "set" or (self.type["type"] == "int" and not self.is_optional))


class Probe:
    """The probe for the declarations that ``--model-types-only`` lists, in a model with some `text`.

    The `outputs` are those that ``--model-interface-only`` lists. Unless annotations choose them, they are just the
    variables that the model does not define.
    """

    def __init__(self, types: Mapping[str, Mapping[str, Any]], outputs: Collection[str], text: str) -> None:
        self._outputs, self._parts = outputs, list[_Typed]()
        self._defined = types.keys() - outputs
        if _CHOSEN_OUTPUT.search(code := _COMMENT_OR_STRING.sub(" ", text)):
            self._defined = {name.strip("'") for name in _ASSIGNED.findall(code)}
        tops = {name: self._part(type) for name, type in types.items() if not name.startswith("_")}
        self._tops = {name: part for name, part in tops.items() if part.is_supported}
        named = (x for part in self._parts for x in (part.type.get("enum_type"), *part.type.get("dims", ())))
        self._enums = [str(name) for name in dict.fromkeys(named) if name in types and name != "int"]

    def text(self) -> str:
        """Return the items that are compiled with the model."""
        lines = [
            f'test {_PREDICATE}say(string: s) = trace_stdout("\\n{_MARK}[" ++ s ++ "]\\n", true);',
            f'function string: {_PREDICATE}axis(set of int: s) = if card(s) = 0 then "[1, 0]" '
            "else show([min(s), max(s)]) endif;",
        ]
        for kind, type in _TYPES.items():
            optional = "opt " * (kind != "set")
            lines += [
                f"predicate {_PREDICATE}{kind}(int: part, array[int] of int: path, array[int] of var {type}: values, "
                f"array[int] of var bool: occurs, array[int] of var bool: replaced);",
                f"test {_PREDICATE}is_var_{kind}(array[int] of {optional}{type}: x) = false;",
                f"test {_PREDICATE}is_var_{kind}(array[int] of var {optional}{type}: x) = true;",
            ]
        for number, name in enumerate(self._enums):
            values = (
                f"showJSON([{each} | symreduce_e in '{name}'])" for each in ("showDzn(symreduce_e)", "symreduce_e")
            )
            lines.append(f"constraint {_say('enum', number, _identifier(name), *values)};")
        for name, part in self._tops.items():
            # A float that only the output needs would stay in the model, and keep the variables in it fixed.
            is_wanted = (
                "true" if name in self._outputs else r" \/ ".join(["false", *_is_variable(part, f"'{name}'", [])])
            )
            questions = r" /\ ".join([*_names(part, name), _question(part, f"'{name}'", [])])
            lines.append(f"constraint if {is_wanted} then {questions} else true endif;")
        return "".join(f"{line}\n" for line in lines)

    def face(self, model: FlatZinc, printed: Iterable[str], output_model: str) -> tuple[list[Declared], set[Value]]:
        """Take the probe out of the FlatZinc, and return the declarations that it found, in the model's order.

        `printed` is what the compiler printed, and `output_model` is its .ozn file. With the declarations come the
        hidden values of optional Booleans, which are free while these are absent and so tell no solutions apart.
        """
        answers = _Answers(model, printed, self._enums)
        needed = needed_names(output_model)
        face = [
            Declared(answers.names[part.number], node, name in needed, name in self._defined)
            for name, part in self._tops.items()
            if (node := answers.node(part, ())) is not None
        ]
        found = {each.name for each in face}
        face += [
            Declared(each.name, Leaf(each.cells[0]), True, True)
            for each in model.declarations
            if each.axes is None and each.name in needed and each.name in self._tops and each.name not in found
        ]
        if (needed & set(self._outputs)) - self._tops.keys():
            # What cannot be asked about is printed as the compiler left it.
            known = {*answers.replaced, *(item for each in face if each.is_printed for item in each.items)}
            face += [each for each in model.printed if not known.issuperset(each.items)]
        return face, answers.replaced

    def _part(self, type: Mapping[str, Any]) -> _Typed:
        self._parts.append(part := _Typed(len(self._parts), type))
        fields = type.get("field_types", {})
        for name, own in fields.items() if isinstance(fields, dict) else enumerate(fields, 1):
            part.fields[str(name)] = self._part(own)
        return part


def _say(what: str, number: int, *parts: str) -> str:
    """Return a constraint that prints a JSON list. Each part is an expression for some JSON."""
    start = json.dumps(f'"{what}", {number}')
    return f'{_PREDICATE}say(join(", ", [{", ".join([start, *parts])}]))'


def _identifier(name: str) -> str:
    """Return an expression for the JSON of a name as MiniZinc writes it."""
    return f"showJSON(showDznId({json.dumps(name, ensure_ascii=False)}))"


def _names(part: _Typed, name: str | None) -> Iterator[str]:
    if name is not None:
        yield _say("name", part.number, _identifier(name))
    for own, each in part.fields.items():
        yield from _names(each, own if part.kind == "record" else None)


def _field(part: _Typed, expression: str, name: str) -> str:
    return f"({expression}).{name}" if part.kind == "tuple" else f"({expression}).'{name}'"


def _is_variable(part: _Typed, expression: str, generators: list[str]) -> Iterator[str]:
    """Yield tests of whether the parts of an expression are variables. They go by its type, and do not evaluate it."""
    if part.type.get("dim"):
        entry = f"symreduce_e{len(generators)}"
        expression, generators = entry, [*generators, f"{entry} in array1d({expression})"]
    for name, each in part.fields.items():
        yield from _is_variable(each, _field(part, expression, name), generators)
    if not part.fields and part.kind != "float":
        yield f"{_PREDICATE}is_var_{part.kind}([{expression} | {', '.join(['symreduce_e in 1..0', *generators])}])"


def _question(part: _Typed, expression: str, path: list[str]) -> str:
    """Return a constraint that reports an expression. The `path` has its place in each array of records around it."""
    place, axes = f"[{', '.join(path)}]", part.type.get("dim", 0)
    entries, index = f"array1d({expression})" if axes else f"[{expression}]", f"symreduce_i{len(path)}"
    if part.fields:
        entry, inner = (f"{entries}[{index}]", [*path, index]) if axes else (expression, path)
        question = r" /\ ".join(_question(each, _field(part, entry, name), inner) for name, each in part.fields.items())
        question = f"forall({index} in 1..length({expression}))({question})" if axes else question
    else:
        arrays = [entries, "[]", "[]"]
        if part.is_optional:
            nothing = {"int": "0", "bool": "false", "float": "0.0"}[part.kind]
            value = rf"if is_fixed(occurs(@)) /\ not fix(occurs(@)) then {nothing} else deopt(@) endif"
            cells = [rf"occurs(@) /\ {value}", "occurs(@)", value] if part.kind == "bool" else [value, "occurs(@)"]
            arrays[: len(cells)] = [f"[{x.replace('@', 'symreduce_e')} | symreduce_e in {entries}]" for x in cells]
        question = f"{_PREDICATE}{part.kind}({part.number}, {place}, {', '.join(arrays)})"
    if not axes:
        return question
    index_sets = ["index_set"] if axes == 1 else [f"index_set_{axis}of{axes}" for axis in range(1, axes + 1)]
    ranges = (f"{_PREDICATE}axis({each}({expression}))" for each in index_sets)
    return _say("axes", part.number, f"show({place})", *ranges) + rf" /\ {question}"


class _Answers:
    """What the compiler has printed and called for a probe. The calls are taken out of the model."""

    def __init__(self, model: FlatZinc, printed: Iterable[str], enums: list[str]) -> None:
        self.names: dict[int, str] = {}
        self.replaced: set[Value] = set()
        self._enums: dict[str, Enum] = {}
        self._axes: dict[tuple[int, ...], list[range]] = {}
        self._cells: dict[tuple[int, ...], tuple[Value, ...]] = {}
        for line in printed:
            match json.loads(line.removeprefix(_MARK)) if line.startswith(_MARK) else None:
                case ["enum", number, name, labels, values]:
                    self._enums[enums[number]] = Enum(name, dict(enumerate(labels, 1)), dict(enumerate(values, 1)))
                case ["name", number, name]:
                    self.names[number] = name
                case ["axes", number, path, *ranges]:
                    self._axes[number, *path] = [range(lowest, highest + 1) for lowest, highest in ranges]
        for each in model.constraints:
            if each.name.startswith(_PREDICATE):
                self._cells[each.arguments[0], *each.arguments[1]] = each.arguments[2:]
                model.source.constraints[each.place] = ""
        model.constraints[:] = [each for each in model.constraints if not each.name.startswith(_PREDICATE)]
        model.source.predicates[:] = [each for each in model.source.predicates if _PREDICATE not in each]
        self._not_zero = {each.arguments for each in model.constraints if each.name == "int_ne_reif"}

    def node(self, part: _Typed, path: tuple[int, ...]) -> Node | None:
        """Return None for what was not asked about, or was not reached because the model is inconsistent."""
        ranges = self._axes.get((part.number, *path))
        if part.type.get("dim") and ranges is None:
            return None
        entries: list[Node | None]
        if part.fields:
            paths = [path] if ranges is None else [(*path, x + 1) for x in range(prod(map(len, ranges)))]
            entries = [self._record(part, each) for each in paths]
        else:
            entries = self._leaves(part, path)
        if len(found := [each for each in entries if each is not None]) < len(entries):
            return None
        if ranges is None:
            return found[0]
        enums = map(self._enums.get, part.type.get("dims", [""] * len(ranges)))
        return Array(tuple(map(IndexSet, ranges, enums)), found)

    def _record(self, part: _Typed, path: tuple[int, ...]) -> Record | None:
        fields: dict[str, Any] = {self.names.get(x.number, name): self.node(x, path) for name, x in part.fields.items()}
        return None if None in fields.values() else Record(fields, part.kind == "tuple")

    def _leaves(self, part: _Typed, path: tuple[int, ...]) -> list[Node | None]:
        if (part.number, *path) not in self._cells:
            return [None]
        values, occurs, replaced = self._cells[part.number, *path]
        self.replaced.update(each for each in replaced if isinstance(each, FlatVariable))
        enum = self._enums.get(part.type.get("enum_type", ""))
        if not part.is_optional:
            return [Leaf(value, enum) for value in values]
        is_coded = part.kind == "int" and all(map(self._is_zero_absent, values, occurs))
        return [Leaf(value, enum, flag, is_coded) for value, flag in zip(values, occurs, strict=True)]

    def _is_zero_absent(self, value: Value, occurs: Value) -> bool:
        if isinstance(occurs, FlatVariable):
            return (value, 0, occurs) in self._not_zero
        if isinstance(value, FlatVariable):
            return (
                occurs
                and value.domain is not None
                and not any(low <= 0 <= high for low, high in value.domain.intervals)
            )
        return bool(occurs == (value != 0))

"""Reads FlatZinc, also with the array elements and the arrays without a value that older compilers write."""

import math
import os
from typing import NamedTuple

from symreduce._core import Deadline, InputError, LimitError, clean_text, counted, excerpt, file_label, read_pieces
from symreduce.encoding import Domain
from symreduce.systems.minizinc._flatzinc import (
    Annotation,
    Declaration,
    FlatConstraint,
    FlatVariable,
    FlatZinc,
    Kind,
    Value,
)
from symreduce.systems.minizinc._flatzinc_syntax import Cursor, items_of

MAX_FLATZINC_BYTES = 256 * 2**20
MAX_FLATZINC_VARIABLES = 2_000_000

_MINIZINC_ITEMS = ("include", "output", "enum", "function", "annotation", "test", "par", "string", "opt", "any")
_FOR_MINIZINC = "A MiniZinc model must be in a file whose name ends in .mzn"
_CONSTANT_KINDS: dict[type, Kind] = {bool: "bool", int: "int", float: "float", Domain: "set"}


class _Type(NamedTuple):
    is_variable: bool
    kind: Kind
    domain: Domain | None


def read_flatzinc(path: str | os.PathLike[str], deadline: Deadline | None = None, label: str | None = None) -> FlatZinc:
    """The model in a file, which may be compressed, or on standard input for ``"-"``."""
    label = label or file_label(path)
    try:
        data = b"".join(read_pieces(path, MAX_FLATZINC_BYTES))
    except (InputError, LimitError) as error:
        raise type(error)(f"{label}: {error}") from None
    # Only comments and strings may hold more than ASCII, so a legacy code page does no harm.
    return parse_flatzinc(clean_text(data.decode(errors="replace")), label, deadline)


def parse_flatzinc(text: str, label: str = "the model", deadline: Deadline | None = None) -> FlatZinc:
    deadline = deadline or Deadline()
    reader, line = _Reader(label), 1
    deadline.begin("reading lines", text.count("\n"))
    for item in items_of(text):
        cursor = Cursor(item, reader.names)
        try:
            reader.read(item, cursor, line)
        except (InputError, LimitError) as error:
            raise type(error)(f"{label}: line {line + cursor.lines_before(last=True)}: {error}") from None
        line = deadline.done = line + item.count("\n")
        deadline.tick()
    model = reader.model
    if not model.source.solve:
        last = text.rstrip().count("\n") + 1
        raise InputError(f"{label}: line {last}: the file ends without a solve item. Is it cut short?")
    while model.free_prefix in text:
        model.free_prefix += f"{text.count(model.free_prefix)}_"
    model.face = [x.declared() for x in model.declarations if x.is_output or not x.name.startswith("X_INTRODUCED_")]
    model.shown = tuple([cell for each in model.outputs for cell in each.cells])
    return model


def kind_of(value: Value) -> Kind | None:
    return value.kind if isinstance(value, FlatVariable) else _CONSTANT_KINDS.get(type(value))


class _Reader:
    def __init__(self, label: str) -> None:
        self.model = FlatZinc(label)
        self.names: dict[str, Value] = {"true": True, "false": False, "infinity": math.inf}

    def read(self, item: str, cursor: Cursor, line: int) -> None:
        source = self.model.source
        if not cursor.ahead:
            source.solve += item if source.solve else ""
            return
        if source.solve:
            raise InputError(f"{excerpt(cursor.take())} comes after the solve item, which must be the last")
        is_plain = item[0] == "\n" and item[1:2].isalpha()
        line += 1 if is_plain else cursor.lines_before()
        if cursor.skip("constraint"):
            self._constraint(cursor, line)
            source.constraints.append(item)
        elif cursor.skip("predicate"):
            self._predicate(cursor)
            source.predicates.append(item)
        elif cursor.skip("solve"):
            self._solve(cursor)
            source.solve = item
        else:
            self._declaration(cursor, line)
            source.declarations.append(item)
        cursor.expect(";")

    def _constraint(self, cursor: Cursor, line: int) -> None:
        name = cursor.name()
        if not cursor.skip("("):
            raise InputError(f"expected '(', not {excerpt(cursor.take())}. {_FOR_MINIZINC}")
        place = len(self.model.source.constraints)
        self.model.constraints.append(FlatConstraint(name, cursor.listed(")", 1), cursor.annotations(), line, place))

    def _predicate(self, cursor: Cursor) -> None:
        self.model.predicates.add(cursor.name())
        cursor.expect("(")
        while (token := cursor.take()) != ")":
            if token in ("", ";", "("):
                raise cursor.unexpected("')'", token)

    def _solve(self, cursor: Cursor) -> None:
        model = self.model
        model.solve_annotations, model.goal = cursor.annotations(), cursor.take()
        if model.goal not in ("satisfy", "minimize", "maximize"):
            raise cursor.unexpected("satisfy, minimize or maximize", model.goal)
        if model.goal != "satisfy":
            model.objective = cursor.expression()
            if kind_of(model.objective) not in ("int", "float", "bool"):
                raise InputError("the objective must be a number or a variable")

    def _declaration(self, cursor: Cursor, line: int) -> None:
        length = self._length(cursor) if cursor.skip("array") else None
        own = self._type(cursor)
        cursor.expect(":")
        if (name := cursor.name()) in self.names:
            raise InputError(f"{excerpt(name)} is declared twice")
        annotations = cursor.annotations()
        if cursor.skip("="):
            value = cursor.expression()
            cells = self._assigned(name, own, length, value, line)
        elif not own.is_variable:
            raise InputError(f"the parameter {excerpt(name)} has no value. {_FOR_MINIZINC}")
        else:
            cells = self._new_variables(name, own, length, annotations)
        self.names[name] = cells[0] if length is None else cells
        self.model.names.add(name)
        if own.is_variable or annotations:
            axes = None if length is None else _axes(name, length, annotations)
            place = len(self.model.source.declarations)
            self.model.declarations.append(Declaration(name, cells, axes, annotations, place))

    def _length(self, cursor: Cursor) -> int:
        cursor.expect("[")
        indices = cursor.expression()
        cursor.expect("]", "of")
        if not isinstance(indices, Domain) or indices.intervals not in ((), ((1, indices.size),)):
            raise InputError("an array's indices must be 1..N")
        return indices.size

    def _type(self, cursor: Cursor) -> _Type:
        is_variable = cursor.skip("var")
        if is_set := cursor.skip("set"):
            cursor.expect("of")
        for kind in ("int", "bool", "float"):
            if cursor.skip(kind):
                if is_set and kind != "int" and is_variable:
                    raise InputError("a set variable must be a set of int")
                return _Type(is_variable, "set" if is_set else kind, None)
        if cursor.ahead in _MINIZINC_ITEMS:
            raise InputError(f"{excerpt(cursor.take())} is not FlatZinc. {_FOR_MINIZINC}")
        if not (is_variable or is_set or cursor.ahead[:1] in tuple("{-0123456789")):
            raise cursor.unexpected("a predicate, a declaration, a constraint or the solve item", cursor.take())
        domain = cursor.expression()
        if isinstance(domain, Domain):
            return _Type(is_variable, "set" if is_set else "int", domain)
        if isinstance(domain, Annotation) and not is_set:
            return _Type(is_variable, "float", None)
        raise InputError("a domain must be a range or a set of numbers")

    def _new_variables(
        self, name: str, own: _Type, length: int | None, annotations: tuple[Annotation, ...]
    ) -> tuple[Value, ...]:
        if len(self.model.variables) + (length or 1) > MAX_FLATZINC_VARIABLES:
            raise LimitError(f"there are more variables than the limit of {MAX_FLATZINC_VARIABLES:,}")
        names = [name] if length is None else [f"{name}[{index}]" for index in range(1, length + 1)]
        is_introduced = Annotation("var_is_introduced") in annotations
        cells = tuple([FlatVariable(each, own.kind, own.domain, is_introduced) for each in names])
        self.model.variables += cells
        return cells

    def _assigned(self, name: str, own: _Type, length: int | None, value: Value, line: int) -> tuple[Value, ...]:
        if length is not None and (type(value) is not tuple or len(value) != length):
            raise InputError(f"{excerpt(name)} must be a list of {counted(length, 'element')}")
        cells = (value,) if length is None else value
        for cell in cells:
            is_widened = (own.kind, type(cell)) in (("float", int), ("set", Annotation))
            if kind_of(cell) != own.kind and not is_widened:
                raise InputError(f"{excerpt(name)} has a value that is no {own.kind}")
            if isinstance(cell, FlatVariable) and not own.is_variable:
                raise InputError(f"the parameter {excerpt(name)} has a variable for its value")
            if own.domain is not None and own.is_variable and getattr(cell, "domain", None) != own.domain:
                relation = "set_subset" if own.kind == "set" else "set_in"
                self.model.constraints.append(FlatConstraint(relation, (cell, own.domain), (), line))
        return tuple(cells)


def _axes(name: str, length: int, annotations: tuple[Annotation, ...]) -> tuple[range, ...]:
    for each in annotations:
        if each.name == "output_array":
            given = each.arguments[0] if len(each.arguments) == 1 and type(each.arguments[0]) is tuple else ()
            if not given or not all(isinstance(axis, Domain) and len(axis.intervals) < 2 for axis in given):
                raise InputError(f"the output_array of {excerpt(name)} must have a list of ranges")
            if math.prod(axis.size for axis in given) != length:
                raise InputError(f"the output_array of {excerpt(name)} does not fit its {counted(length, 'element')}")
            return tuple([range(axis.lowest, axis.highest + 1) if axis.intervals else range(0) for axis in given])
    return (range(1, length + 1),)

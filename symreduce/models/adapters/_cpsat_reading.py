"""A CP-SAT model as a neutral one, by the definitions in OR-Tools' ``cp_model.proto``."""

import math
import tempfile
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from symreduce._core import Deadline, InputError
from symreduce.breaks import LexSet
from symreduce.models.neutral import _globals
from symreduce.models.neutral._column import Column, Lowering
from symreduce.models.neutral._intervals import from_bounds
from symreduce.models.neutral._model import NeutralModel
from symreduce.models.neutral._table import TRUE, Term

# The fields that are understood. Whatever has another one set is pinned.
_FIELDS = {
    "bool_or": "literals",
    "bool_and": "literals",
    "at_most_one": "literals",
    "exactly_one": "literals",
    "bool_xor": "literals",
    "linear": "vars coeffs domain",
    "int_div": "target exprs",
    "int_mod": "target exprs",
    "int_prod": "target exprs",
    "lin_max": "target exprs",
    "all_diff": "exprs",
    "element": "index target vars linear_index linear_target exprs",
    "circuit": "tails heads literals",
    "routes": "tails heads literals",
    "table": "vars exprs values negated",
    "automaton": "starting_state final_states transition_tail transition_head transition_label vars exprs",
    "inverse": "f_direct f_inverse",
    "reservoir": "min_level max_level time_exprs level_changes active_literals",
    "interval": "start end size",
    "no_overlap": "intervals",
    "no_overlap_2d": "x_intervals y_intervals",
    "cumulative": "capacity intervals demands",
    "ConstraintProto": "name enforcement_literal",
    "LinearExpressionProto": "vars coeffs offset",
    "IntegerVariableProto": "name domain",
    "objective": "vars coeffs offset scaling_factor domain scaling_was_exact integer_before_offset "
    "integer_after_offset integer_scaling_factor",
    "floating_point_objective": "vars coeffs offset maximize",
    "CpModelProto": "name variables constraints objective floating_point_objective search_strategy solution_hint "
    "assumptions",
}
# Among the ways to reduce a domain, SELECT_MAX_VALUE and SELECT_UPPER_HALF.
_HIGH_FIRST = (1, 3)


class _Unknown(Exception):
    """Carries the name of what is not understood."""


def message_of(model: Any) -> Any:
    """The model as a protocol buffer, to be read only. Since OR-Tools 9.15 its own cannot list the fields it has."""
    if hasattr(model.proto, "ListFields"):
        return model.proto
    from ortools.sat import cp_model_pb2

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.pb")
        if not model.export_to_file(str(path)):
            raise InputError(f"CP-SAT could not write a copy of the model to the temporary folder {folder}")
        return cp_model_pb2.CpModelProto.FromString(path.read_bytes())


class CpSatReading:
    """The neutral form of a CP-SAT model, whose variables keep their indices."""

    def __init__(self, source: Any, deadline: Deadline) -> None:
        if complaint := source.validate():
            raise InputError(f"CP-SAT rejects the model: {complaint}")
        self.model = NeutralModel()
        self._source, self._terms, self._message = source, self.model.terms, message_of(source)
        hint = self._message.solution_hint
        self._hints = {max(x, ~x): value if x >= 0 else -value for x, value in zip(hint.vars, hint.values, strict=True)}
        self.has_hints = bool(self._hints)
        self._understood: set[tuple[str, Any]] = set()
        for variable in self._message.variables:
            self.model.new_variable(variable.name, from_bounds(variable.domain))
        # A negative reference counts from the end, where the negations stand in reverse.
        views = self._terms.views
        negations = [self._terms.negation(view) if self._terms.is_boolean(view) else view for view in views]
        self._literals = views + negations[::-1]
        self._read_fields()
        deadline.begin("reading the model", len(self._message.constraints))
        for constraint in self._message.constraints:
            deadline.tick()
            deadline.done += 1
            try:
                self._read(constraint)
            except _Unknown as unknown:
                self.model.pin(str(unknown), self._maybe_variables(constraint))

    def term_of(self, item: Any) -> Term:
        """A variable, a negated Boolean or a constant, as `post` takes them."""
        return self._terms.constant(item) if isinstance(item, int) else self._literal(item.index)

    def variable(self, number: int) -> Any:
        return self._source.get_int_var_from_proto_index(number)

    def add_break(
        self, model: NeutralModel, constraints: LexSet, columns: Sequence[Column], plan: Lowering
    ) -> tuple[int, tuple[str, ...]]:
        from symreduce.models.adapters._cpsat_editing import add_break

        return add_break(self._source, model, self._hints, constraints, columns, plan)

    def _read_fields(self) -> None:
        message, model, terms = self._message, self.model, self._terms
        wholes = [(name, getattr(message, name)) for name in ("objective", "floating_point_objective")]
        for name, part in [("CpModelProto", message), *wholes]:
            for field in _strange_fields(name, part):
                model.pin(field, range(len(message.variables)))
        for index, variable in enumerate(message.variables):
            for field in _strange_fields("IntegerVariableProto", variable):
                model.pin(field, [index])
        for _, objective in wholes:
            exact = [Fraction(coefficient) for coefficient in objective.coeffs]
            scale = math.lcm(*(each.denominator for each in exact))
            value = terms.linear(
                zip((int(each * scale) for each in exact), map(self._number, objective.vars), strict=True)
            )
            if objective.vars:
                model.preserve("objective", [value])
            if bounds := getattr(objective, "domain", ()):
                model.require(terms.within(value, from_bounds(bounds)))
        # Each stays in its place, since the caller may go on to drop some of them.
        for literal in message.assumptions:
            model.preserve("assumption", [self._literal(literal)])
        for strategy in message.search_strategy:
            listed = [(each, 1) for each in strategy.variables]
            listed += [pair for each in strategy.exprs for pair in zip(each.vars, each.coeffs, strict=True)]
            for reference, coefficient in listed:
                is_reversed = (reference < 0) != (coefficient < 0)
                model.search.setdefault(
                    max(reference, ~reference), is_reversed != (strategy.domain_reduction_strategy in _HIGH_FIRST)
                )

    def _read(self, constraint: Any) -> None:
        if (kind := constraint.WhichOneof("constraint")) is None:
            return
        if kind not in _FIELDS:
            raise _Unknown(kind)
        body = getattr(constraint, kind)
        self._refuse_strange(kind, body)
        self._refuse_strange("ConstraintProto", constraint, kind)
        unless = [self._literal(~literal) for literal in constraint.enforcement_literal]
        if kind == "bool_or":
            self.model.require(self._terms.any_of([*unless, *map(self._literals.__getitem__, body.literals)]))
        else:
            self.model.require(self._terms.any_of([*unless, self._meaning(kind, body)]))

    def _meaning(self, kind: str, body: Any) -> Term:
        terms = self._terms
        match kind:
            case "bool_and":
                return terms.all_of(map(self._literal, body.literals))
            case "at_most_one" | "exactly_one":
                allowed = from_bounds((kind == "exactly_one", 1))
                return terms.linear_within(((1, self._literal(each)) for each in body.literals), allowed)
            case "bool_xor":
                return _globals.parity(terms, list(map(self._literal, body.literals)))
            case "linear":
                summands = zip(body.coeffs, map(self._number, body.vars), strict=True)
                return terms.linear_within(summands, from_bounds(body.domain))
            case "int_div" | "int_mod":
                value, exists = _globals.division(terms, kind, *self._expressions(body))
                return terms.all_of((exists, terms.equal(self._expression(body.target), value)))
            case "int_prod":
                return self._is_result(body, terms.product(self._expressions(body)))
            case "lin_max" if body.exprs:
                return self._is_result(body, terms.maximum(self._expressions(body)))
            case "all_diff":
                return terms.distinct(self._expressions(body))
            case "element":
                return self._element(body)
            case "circuit" | "routes":
                arcs = list(zip(body.tails, body.heads, map(self._literal, body.literals), strict=True))
                return _globals.tours(self.model, kind, arcs, depot=0 if kind == "routes" else None)
            case "table" if columns := self._expressions(body):
                rows = zip(*[iter(body.values)] * len(columns), strict=True)
                listed = _globals.table(terms, columns, rows)
                return terms.negation(listed) if body.negated else listed
            case "automaton":
                moves = zip(body.transition_tail, body.transition_label, body.transition_head, strict=True)
                name = (kind, body.starting_state, frozenset(body.final_states), frozenset(moves))
                return _globals.in_order(terms, name, self._expressions(body))
            case "inverse":
                forward, backward = ([*map(self._number, each)] for each in (body.f_direct, body.f_inverse))
                return _globals.inverse(terms, forward, backward)
        return self._scheduling(kind, body)

    def _scheduling(self, kind: str, body: Any) -> Term:
        terms = self._terms
        match kind:
            case "interval":
                return _globals.in_order(terms, kind, map(self._expression, (body.start, body.size, body.end)))
            case "no_overlap":
                return _globals.over_items(terms, kind, map(self._interval, body.intervals))
            case "no_overlap_2d":
                sides = [list(map(self._interval, each)) for each in (body.x_intervals, body.y_intervals)]
                forms = ([[*x, *y] for x, y in zip(*each, strict=True)] for each in (sides, sides[::-1]))
                return terms.either(_globals.over_items(terms, kind, boxes) for boxes in forms)
            case "cumulative":
                tasks = zip(body.intervals, body.demands, strict=True)
                items = [[*self._interval(interval), self._expression(demand)] for interval, demand in tasks]
                return _globals.over_items(terms, kind, items, [self._expression(body.capacity)])
            case "reservoir":
                active = list(map(self._literal, body.active_literals)) or [TRUE] * len(body.time_exprs)
                times, changes = (map(self._expression, each) for each in (body.time_exprs, body.level_changes))
                events = zip(times, changes, active, strict=True)
                return _globals.over_items(terms, (kind, body.min_level, body.max_level), events)
        raise _Unknown(f"{kind} with no arguments")

    def _is_result(self, body: Any, value: Term) -> Term:
        terms, target = self._terms, self._expression(body.target)
        if terms.is_boolean(target) and terms.is_boolean(value):
            # As clauses, a gate looks the same however it was written.
            return terms.all_of((terms.implies(target, value), terms.implies(value, target)))
        return terms.equal(target, value)

    def _element(self, body: Any) -> Term:
        if getattr(body, "exprs", None):
            index, target = self._expression(body.linear_index), self._expression(body.linear_target)
        else:
            index, target = self._number(body.index), self._number(body.target)
        cells = self._expressions(body)
        value, exists = _globals.element(self._terms, [index], [len(cells)], cells)
        return self._terms.all_of((exists, self._terms.equal(target, value)))

    def _interval(self, index: int) -> list[Term]:
        constraint = self._message.constraints[index]
        body = constraint.interval
        self._refuse_strange("interval", body)
        is_present = self._terms.all_of(map(self._literal, constraint.enforcement_literal))
        return [*map(self._expression, (body.start, body.size, body.end)), is_present]

    def _literal(self, reference: int) -> Term:
        return self._literals[reference]

    def _number(self, reference: int) -> Term:
        views = self._terms.views
        return views[reference] if reference >= 0 else self._terms.minus(views[~reference])

    def _expression(self, message: Any) -> Term:
        self._refuse_strange("LinearExpressionProto", message)
        if not message.offset and message.coeffs == [1]:
            return self._number(message.vars[0])
        return self._terms.linear(zip(message.coeffs, map(self._number, message.vars), strict=True), message.offset)

    def _expressions(self, body: Any) -> list[Term]:
        """Some constraints had variables where later versions have expressions."""
        return [*map(self._expression, getattr(body, "exprs", ()))] or [*map(self._number, getattr(body, "vars", ()))]

    def _refuse_strange(self, name: str, message: Any, also: str = "") -> None:
        if (name, message.DESCRIPTOR) in self._understood:
            return
        if not any(_strange(name, field) for field in message.DESCRIPTOR.fields if not field.containing_oneof):
            self._understood.add((name, message.DESCRIPTOR))
        elif fields := [field for field in _strange_fields(name, message) if field != f"{name}.{also}"]:
            raise _Unknown(fields[0])

    def _maybe_variables(self, constraint: Any) -> set[int]:
        """Any number in a constraint that is not understood may be the index of a variable, or of an interval."""
        numbers, constraints = set(_numbers(constraint)), self._message.constraints
        for index in [each for each in numbers if 0 <= each < len(constraints)]:
            if constraints[index].HasField("interval"):
                numbers.update(_numbers(constraints[index]))
        return {max(each, ~each) for each in numbers}.intersection(range(len(self._message.variables)))


def _strange(name: str, field: Any) -> bool:
    return field.name not in _FIELDS[name].split()


def _strange_fields(name: str, message: Any) -> list[str]:
    return [f"{name}.{field.name}" for field, _ in message.ListFields() if _strange(name, field)]


def _numbers(message: Any) -> Iterator[int]:
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if isinstance(value, int):
            yield value
        elif hasattr(value, "DESCRIPTOR"):
            yield from _numbers(value) if message.HasField(field.name) else ()
        elif not isinstance(value, str | bytes | float):
            for item in value:
                yield from _numbers(item) if hasattr(item, "DESCRIPTOR") else [item] * isinstance(item, int)

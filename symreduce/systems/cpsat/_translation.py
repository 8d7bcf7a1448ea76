"""A CP-SAT model as a neutral one, by the definitions in OR-Tools' ``cp_model.proto``."""

from collections.abc import Iterator
from functools import cache, partial
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline, whole_multiples
from symreduce.model import TRUE, NeutralModel, NotUnderstood, Term, from_bounds, global_terms
from symreduce.systems.cpsat._bulk import (
    CONSTRAINTS,
    FLOAT_OBJECTIVE,
    HINT,
    NAME,
    OBJECTIVE,
    VARIABLES,
    domains_of,
    linear_rows,
    objective_mark,
)
from symreduce.systems.cpsat._bulk_scheduling import scheduling_marks
from symreduce.systems.cpsat._fields import has_field
from symreduce.systems.cpsat._files import serialised
from symreduce.systems.cpsat._wire import Messages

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
    "objective": "vars coeffs offset scaling_factor domain scaling_was_exact integer_before_offset "
    "integer_after_offset integer_scaling_factor",
    "floating_point_objective": "vars coeffs offset maximize",
    "CpModelProto": "name variables constraints objective floating_point_objective search_strategy solution_hint "
    "assumptions",
}
# From so many variables on, linear, Boolean and scheduling constraints are read in arrays.
BULK_VARIABLES = 8000
# No pass looks through a variable in bulk. So where many constraints must be terms anyway, all are, up to this size.
_MANY_TERMS = 500
_MOST_VARIABLES_IN_TERMS = 100_000
# Among the ways to reduce a domain, SELECT_MAX_VALUE and SELECT_UPPER_HALF.
_HIGH_FIRST = (1, 3)


class CpSatTranslation:
    """The neutral form of a valid CP-SAT model, whose variables keep their indices. `hint` is as the model has it."""

    def __init__(self, source: Any, deadline: Deadline, *, may_use_bulk: bool = True) -> None:
        deadline.begin("reading the model")
        deadline.check()
        whole = Messages.whole(serialised(source))
        variables, hint = whole.children(VARIABLES)[0], whole.child(HINT)
        names = variables.child(NAME)
        self.model = NeutralModel.declaring(domains_of(variables), lambda index: names[index].decode(errors="replace"))
        self.hint = hint.integers(1)[0], hint.integers(2)[0]
        self._terms, self._count = self.model.terms, len(variables)
        self._understood: set[tuple[str, Any]] = set()
        if any(len(whole.children(field)[0]) for field in (OBJECTIVE, FLOAT_OBJECTIVE)):
            self.model.cost = partial(self._cost, source.proto)
        self._constraints = whole.children(CONSTRAINTS)[0]
        for index in np.flatnonzero(~variables.have_only([1, 2])).tolist():
            self.model.pin("an unknown field of a variable", [index])
        deadline.check()
        done, in_bulk = [NAME, VARIABLES, CONSTRAINTS, HINT], np.zeros(len(self._constraints), bool)
        if may_use_bulk and self._count >= BULK_VARIABLES:
            in_bulk = self._read_bulk(whole, done)
        if not self.model.blocks:
            for index in range(self._count):
                self._terms.views[index]
        if rest := whole.without(done):
            self._read_fields(parsed("CpModelProto", rest))
        deadline.begin("reading the model", len(in_bulk) - int(in_bulk.sum()))
        for index in np.flatnonzero(~in_bulk).tolist():
            deadline.tick()
            deadline.done += 1
            try:
                self._read(constraint := self._constraint(index))
            except NotUnderstood as unknown:
                self.model.pin(str(unknown), self._maybe_variables(constraint))

    def term_of(self, item: Any) -> Term:
        """Return the term of a variable, a negated Boolean or a constant."""
        return self._terms.constant(item) if isinstance(item, int) else self._literal(item.index)

    def _read_bulk(self, whole: Messages, done: list[int]) -> NDArray[np.bool_]:
        """Read what rows can hold, and return for each constraint whether it was such."""
        model, is_free = self.model, self.model.is_free()
        objectives = {field: objective_mark(whole, field, is_free) for field in (OBJECTIVE, FLOAT_OBJECTIVE)}
        marks, is_marked = scheduling_marks(self._constraints, is_free)
        model.marks = (*(mark for mark in objectives.values() if mark is not None), *marks)
        model.rows, is_row = linear_rows(self._constraints, model.domains, model.in_bulk())
        is_read: NDArray[np.bool_] = is_row | is_marked
        if (~is_read).sum() > max(_MANY_TERMS, self._count // 10) and self._count <= _MOST_VARIABLES_IN_TERMS:
            model.rows, model.marks = None, ()
            return np.zeros_like(is_read)
        done += [field for field, mark in objectives.items() if mark is not None]
        return is_read

    def _cost(self, proto: Any) -> Term:
        is_whole = has_field(proto, "objective")
        objective = proto.objective if is_whole else proto.floating_point_objective
        value = self._objective(objective)
        return value if is_whole or not objective.maximize else self._terms.minus(value)

    def _objective(self, objective: Any) -> Term:
        return self._terms.linear(
            zip(whole_multiples(objective.coeffs), map(self._number, objective.vars), strict=True)
        )

    def _constraint(self, index: int) -> Any:
        return parsed("ConstraintProto", self._constraints[index])

    def _read_fields(self, message: Any) -> None:
        model, terms = self.model, self._terms
        wholes = [(name, getattr(message, name)) for name in ("objective", "floating_point_objective")]
        for name, part in [("CpModelProto", message), *wholes]:
            for field in _strange_fields(name, part):
                model.pin(field, range(self._count))
        for _, objective in wholes:
            value = self._objective(objective)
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
            raise NotUnderstood(kind)
        body = getattr(constraint, kind)
        self._refuse_strange(kind, body)
        self._refuse_strange("ConstraintProto", constraint, kind)
        unless = [self._literal(~literal) for literal in constraint.enforcement_literal]
        if kind == "bool_or":
            self.model.require(self._terms.any_of([*unless, *map(self._literal, body.literals)]))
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
                return global_terms.parity(terms, list(map(self._literal, body.literals)))
            case "linear":
                summands = zip(body.coeffs, map(self._number, body.vars), strict=True)
                return terms.linear_within(summands, from_bounds(body.domain))
            case "int_div" | "int_mod":
                part = global_terms.QUOTIENT if kind == "int_div" else global_terms.REMAINDER
                value, exists = global_terms.division(terms, part, *self._expressions(body))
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
                return global_terms.tours(self.model, kind, arcs, depot=0 if kind == "routes" else None)
            case "table" if columns := self._expressions(body):
                rows = zip(*[iter(body.values)] * len(columns), strict=True)
                listed = global_terms.table(terms, columns, rows)
                return terms.negation(listed) if body.negated else listed
            case "automaton":
                moves = zip(body.transition_tail, body.transition_label, body.transition_head, strict=True)
                name = (kind, body.starting_state, frozenset(body.final_states), frozenset(moves))
                return global_terms.in_order(terms, name, self._expressions(body))
            case "inverse":
                forward, backward = ([*map(self._number, each)] for each in (body.f_direct, body.f_inverse))
                return global_terms.inverse(terms, forward, backward)
        return self._scheduling(kind, body)

    def _scheduling(self, kind: str, body: Any) -> Term:
        terms = self._terms
        match kind:
            case "interval":
                return global_terms.in_order(terms, kind, map(self._expression, (body.start, body.size, body.end)))
            case "no_overlap":
                return global_terms.over_items(terms, kind, map(self._interval, body.intervals))
            case "no_overlap_2d":
                sides = [list(map(self._interval, each)) for each in (body.x_intervals, body.y_intervals)]
                forms = ([[*x, *y] for x, y in zip(*each, strict=True)] for each in (sides, sides[::-1]))
                return terms.either(global_terms.over_items(terms, kind, boxes) for boxes in forms)
            case "cumulative":
                tasks = zip(body.intervals, body.demands, strict=True)
                items = [[*self._interval(interval), self._expression(demand)] for interval, demand in tasks]
                return global_terms.over_items(terms, kind, items, [self._expression(body.capacity)])
            case "reservoir":
                active = list(map(self._literal, body.active_literals)) or [TRUE] * len(body.time_exprs)
                times, changes = (map(self._expression, each) for each in (body.time_exprs, body.level_changes))
                events = zip(times, changes, active, strict=True)
                return global_terms.over_items(terms, (kind, body.min_level, body.max_level), events)
        raise NotUnderstood(f"{kind} with no arguments")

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
        value, exists = global_terms.element(self._terms, [index], [len(cells)], cells)
        return self._terms.all_of((exists, self._terms.equal(target, value)))

    def _interval(self, index: int) -> list[Term]:
        constraint = self._constraint(index)
        body = constraint.interval
        self._refuse_strange("interval", body)
        is_present = self._terms.all_of(map(self._literal, constraint.enforcement_literal))
        return [*map(self._expression, (body.start, body.size, body.end)), is_present]

    def _literal(self, reference: int) -> Term:
        views = self._terms.views
        return views[reference] if reference >= 0 else self._terms.negation(views[~reference])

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
            raise NotUnderstood(fields[0])

    def _maybe_variables(self, constraint: Any) -> set[int]:
        """Return what a constraint that is not understood may involve: any number may be a variable or an interval."""
        numbers = set(_numbers(constraint))
        for other in [self._constraint(each) for each in numbers if 0 <= each < len(self._constraints)]:
            if other.HasField("interval"):
                numbers.update(_numbers(other))
        return {variable for each in numbers if (variable := max(each, ~each)) < self._count}


def parsed(kind: str, data: bytes) -> Any:
    return getattr(_schema(), kind).FromString(data)


@cache
def _schema() -> Any:
    """Import the classes of the messages, which a model that is read in bulk may do without."""
    return import_module("ortools.sat.cp_model_pb2")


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

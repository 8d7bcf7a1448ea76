"""Adding a break to a CP-SAT model, and moving its hints along."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from symreduce._core import Deadline, OutOfTime
from symreduce.breaks import LexSet
from symreduce.models.adapters._cpsat import CpSat
from symreduce.models.checking._cpsat_solutions import solve_once, without_objective
from symreduce.models.neutral._column import Column, Lowering
from symreduce.models.neutral._intervals import has
from symreduce.models.neutral._model import NeutralModel

_SECONDS_FOR_HINTS = 2.0


class CpSatEditor:
    """Posts lex constraints on columns. Each column gets one variable, however often it is used."""

    def __init__(self, model: Any, variable: Callable[[int], Any]) -> None:
        self._model, self._variable = model, variable
        self.known: dict[Column, Any] = {}

    def add(self, constraints: LexSet, columns: Sequence[Column]) -> None:
        CpSat().post(self._model, list(map(self._term, columns)), constraints, Deadline())

    def _term(self, column: Column) -> Any:
        if column not in self.known:
            self.known[column] = self._new_term(column)
        return self.known[column]

    def _new_term(self, column: Column) -> Any:
        model, variable = self._model, self._variable(column.variable)
        (domain,) = CpSat().domains(model, [variable])
        if column.is_reflected:
            plain = self._term(column._replace(is_reflected=False))
            if column.value is not None or domain.intervals == ((0, 1),):
                return ~plain
            reflection = model.new_int_var(domain.lowest, domain.highest, "")
            model.add(reflection + plain == domain.lowest + domain.highest)
            return reflection
        if column.value is None:
            return variable
        holds = model.new_bool_var("")
        model.add(variable == column.value).only_enforce_if(holds)
        model.add(variable != column.value).only_enforce_if(~holds)
        return holds


@contextmanager
def all_or_nothing(model: Any) -> Iterator[None]:
    """If the context fails or is interrupted, the model is put back as it was."""
    backup, proto = model.clone(), model.proto
    try:
        yield
    except BaseException:
        if hasattr(proto, "copy_from"):
            proto.copy_from(backup.proto)
        else:
            # The user's variables point into these lists, so the lists must stay.
            del proto.constraints[len(backup.proto.constraints) :], proto.variables[len(backup.proto.variables) :]
            proto.ClearField("solution_hint")
            if backup.proto.HasField("solution_hint"):
                proto.solution_hint.CopyFrom(backup.proto.solution_hint)
        raise


def add_break(
    source: Any,
    model: NeutralModel,
    hints: Mapping[int, int],
    constraints: LexSet,
    columns: Sequence[Column],
    plan: Lowering,
) -> tuple[int, tuple[str, ...]]:
    """Post the constraints. The result is the number of new variables, and what there is to say about the hints."""
    count, terms = len(source.proto.variables), model.terms
    editor = CpSatEditor(source, source.get_int_var_from_proto_index)
    # Where the user has a Boolean for "x == value", it serves.
    owners = {term: variable for variable, term in model.definitions.items() if terms.is_boolean(terms.views[variable])}
    for variable, value, _ in columns:
        if value is not None and (owner := owners.get(terms.has_value(terms.views[variable], value))) is not None:
            editor.known[Column(variable, value)] = source.get_int_var_from_proto_index(owner)
    moved = plan.moved
    if not columns or (moved.isdisjoint(hints) and hints.keys().isdisjoint(model.definitions)):
        with all_or_nothing(source):
            editor.add(constraints, columns)
        return len(source.proto.variables) - count, ()

    is_whole = all(
        has(terms.domains[variable], hints.get(variable, terms.domains[variable].lowest - 1)) for variable in moved
    )
    solution = hints if is_whole else _completion(source, hints)
    stable = {x: value for x, value in hints.items() if x not in moved and x not in model.definitions}
    with all_or_nothing(source):
        editor.add(constraints, columns)
        if solution is None:
            values, note = stable, "the hints on symmetric variables were dropped, as no solution with them was found"
        else:
            fixed = stable | plan.lowered(solution)
            is_full = all(x in hints for x, domain in enumerate(terms.domains) if domain.size > 1)
            needs_more = is_full or not hints.keys().isdisjoint(model.definitions)
            image = (_completion(source, fixed) if needs_more else None) or fixed
            values = {x: value for x, value in image.items() if is_full or x in hints}
            note = "the hints were moved to a symmetric assignment that the break allows"
        source.clear_hints()
        if values:
            source.proto.solution_hint.vars.extend(list(values))
            source.proto.solution_hint.values.extend(list(values.values()))
    return len(source.proto.variables) - count, (note,)


def _completion(source: Any, values: Mapping[int, int]) -> dict[int, int] | None:
    """The value of every variable in a solution with these values, if one is found quickly."""
    model = without_objective(source)
    model.clear_hints()
    for index, value in values.items():
        model.add_linear_constraint(model.get_int_var_from_proto_index(index), value, value)
    with suppress(OutOfTime):
        if (solver := solve_once(model, Deadline(_SECONDS_FOR_HINTS))) is not None:
            return dict(enumerate(solver.response_proto.solution))
    return None

"""Repairs of FlatZinc that MiniZinc does not run, or that Gecode runs wrongly. They keep its meaning."""

from collections.abc import Iterator

from symreduce.encoding import Domain
from symreduce.systems.minizinc._flatzinc import (
    Annotation,
    FlatConstraint,
    FlatVariable,
    FlatZinc,
    Value,
    annotations_text,
    value_text,
    variables_in,
)

# Gecode loses or invents solutions of these if a variable occurs twice. Only the finished FlatZinc shows that, since
# the compiler may merge two variables after it has made the constraint.
_NEED_DIFFERENT_VARIABLES = frozenset(f"gecode_{name}" for name in ("table_int", "table_bool"))


def mended(model: FlatZinc) -> FlatZinc:
    """Repair a model in place, and return it."""
    _bound_sets(model)
    for constraint in model.constraints:
        if constraint.name in _NEED_DIFFERENT_VARIABLES:
            _unshare(model, constraint)
        elif constraint.name == "array_bool_xor" and constraint.name not in model.predicates:
            _standardise_parity(model, constraint)
    return model


def _bound_sets(model: FlatZinc) -> None:
    """Give possible members to the results of set operations, which the compiler may declare without any."""
    unbounded = {each for each in model.variables if each.kind == "set" and each.domain is None}
    bounds = (
        [bound for each in model.constraints for bound in _bounds(each) if bound[0] in unbounded] if unbounded else []
    )
    while known := [bound for bound in bounds if bound[0].domain is None and None not in map(_members, bound[1])]:
        for variable, parts in known:
            if variable.domain is None:
                variable.domain = Domain.union(map(_members, parts))
    for each in model.declarations if unbounded else ():
        if (
            each.axes is None
            and (cell := each.cells[0]) in unbounded
            and cell.name == each.name
            and cell.domain is not None
        ):
            model.source.declarations[each.place] = (
                f"\nvar set of {value_text(cell.domain)}: {each.name}{annotations_text(each.annotations)};"
            )


def _bounds(constraint: FlatConstraint) -> Iterator[tuple[Value, tuple[Value, ...]]]:
    """Yield each set of a constraint with some sets whose union contains it."""
    match constraint.name, constraint.arguments:
        case "set_union" | "set_symdiff", (one, other, result):
            yield result, (one, other)
        case "set_intersect", (one, other, result):
            yield from ((result, (one,)), (result, (other,)))
        case "set_diff", (one, _, result):
            yield result, (one,)
        case "array_set_element" | "array_var_set_element", (_, tuple(options), result):
            yield result, options
        case "set_eq", (one, other):
            yield from ((one, (other,)), (other, (one,)))
        case ("set_subset", (part, whole)) | ("set_superset", (whole, part)):
            yield part, (whole,)


def _members(value: Value) -> Value:
    members = value.domain if isinstance(value, FlatVariable) else value
    return members if isinstance(members, Domain) else None


def _standardise_parity(model: FlatZinc, constraint: FlatConstraint) -> None:
    """Write a parity that has a result as one that has none, since MiniZinc knows only that. Only the text changes."""
    match constraint.arguments:
        case tuple(operands), result:
            call = value_text(Annotation(constraint.name, ((*operands, result, True),)))
            model.source.constraints[constraint.place] = f"\nconstraint {call};"


def _unshare(model: FlatZinc, constraint: FlatConstraint) -> None:
    """Write a constraint with a copy in place of each repeated variable. Only the text changes."""
    source, seen, items = model.source, set[Value](), list[str]()
    if len(everything := list(variables_in(constraint.arguments))) == len(set(everything)):
        return

    def unshared(value: Value) -> Value:
        if type(value) is tuple:
            return tuple(map(unshared, value))
        if not isinstance(value, FlatVariable) or value not in seen:
            seen.add(value)
            return value
        name = f"{model.free_prefix}copy_{len(source.declarations)}"
        values = value.kind if value.domain is None else value_text(value.domain)
        source.declarations.append(f"\nvar {values}: {name} :: var_is_introduced :: is_defined_var;")
        # Gecode makes one variable of two that are plainly said to be equal.
        tie = (
            f"bool_eq_reif({value.name},true,{name})"
            if value.kind == "bool"
            else f"int_lin_eq([1,-1],[{value.name},{name}],0) :: domain"
        )
        items.append(f"\nconstraint {tie} :: defines_var({name});")
        return Annotation(name)

    call = value_text(Annotation(constraint.name, unshared(constraint.arguments)))
    items.append(f"\nconstraint {call}{annotations_text(constraint.annotations)};")
    source.constraints[constraint.place] = "".join(items)

"""Optional boxes, written out pair by pair. OR-Tools 9.11 and 9.15 both miss some of their solutions."""

from itertools import combinations
from typing import Any

from symreduce.systems.cpsat._fields import clear_field, has_field


def write_out_optional_boxes(model: Any) -> None:
    """In a private CP-SAT model, replace each ``no_overlap_2d`` that has an optional box by what it means."""
    constraints = model.proto.constraints

    def literal(reference: int) -> Any:
        variable = model.get_bool_var_from_proto_index(max(reference, ~reference))
        return variable if reference >= 0 else ~variable

    def number(expression: Any) -> Any:
        summands = zip(expression.vars, expression.coeffs, strict=True)
        return sum((weight * model.get_int_var_from_proto_index(x) for x, weight in summands), expression.offset)

    def ends_before(first: int, second: int) -> Any:
        end, start = number(constraints[first].interval.end), number(constraints[second].interval.start)
        holds = model.new_bool_var("")
        model.add(end <= start).only_enforce_if(holds)
        model.add(end > start).only_enforce_if(~holds)
        return holds

    for index in [index for index, each in enumerate(constraints) if has_field(each, "no_overlap_2d")]:
        body = constraints[index].no_overlap_2d
        boxes = list(zip(body.x_intervals, body.y_intervals, strict=True))
        if not any(len(constraints[side].enforcement_literal) for box in boxes for side in box):
            continue
        for one, other in combinations(boxes, 2):
            conditions = [each for place in (index, *one, *other) for each in constraints[place].enforcement_literal]
            apart = [ends_before(*pair) for sides in zip(one, other, strict=True) for pair in (sides, sides[::-1])]
            model.add_bool_or([*(literal(~each) for each in conditions), *apart])
        clear_field(constraints[index], "no_overlap_2d")

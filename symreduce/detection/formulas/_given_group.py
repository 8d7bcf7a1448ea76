"""Where a group that the user gives acts in a formula."""

from symreduce._core import InputError, counted
from symreduce.formats import Formula
from symreduce.symmetry import Group, signed_generators


def first_variables(formula: Formula, group: Group) -> list[int]:
    """The variables on which the group acts. A group that does not fit the formula is an error."""
    if group.degree > formula.variable_count:
        raise InputError(
            f"the group acts on {group.degree:,} variables, "
            f"but {formula.label} has only {counted(formula.variable_count, 'variable')}"
        )
    if (group.description.domain or 2) > 2:
        raise InputError(f"the given group is for {group.description.domain} values, but a formula's variables have 2")
    return list(range(1, group.degree + 1))


def check_keeps_projection(formula: Formula, group: Group) -> None:
    if formula.projection is None:
        return
    shown = frozenset(formula.projection.tolist())
    for variable, image in (move for each in signed_generators(group) for move in each.items()):
        if variable in shown and abs(image) not in shown:
            raise InputError(f"the symmetry maps the projected variable {variable} to {image}, which is not projected")

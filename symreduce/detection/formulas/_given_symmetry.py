"""Check a group that a user gives for a formula, before it is broken."""

from symreduce._core import Deadline, InputError, counted
from symreduce.detection._check import check_group
from symreduce.formats import Formula
from symreduce.symmetry import Group, signed_generators

_CHECKING_SHARE = 0.1


def is_proved(formula: Formula, group: Group, deadline: Deadline) -> bool:
    """Whether the group, on the formula's first variables, is proved to map solutions to solutions of the same cost.

    A group that is refuted, or that does not fit the formula, is an error.
    """
    if group.degree > formula.variable_count:
        raise InputError(
            f"the symmetry acts on {group.degree:,} variables, "
            f"but {formula.label} has only {counted(formula.variable_count, 'variable')}"
        )
    if (group.description.domain or 2) > 2:
        raise InputError(f"the given group is for {group.description.domain} values, but a formula's variables have 2")
    generators = signed_generators(group)
    if formula.projection is not None:
        shown = frozenset(formula.projection.tolist())
        for variable, image in (move for each in generators for move in each.items()):
            if variable in shown and abs(image) not in shown:
                raise InputError(
                    f"the symmetry maps the projected variable {variable} to {image}, which is not projected"
                )
    with deadline.within(_CHECKING_SHARE):
        check = check_group(formula, list(range(1, group.degree + 1)), group, deadline)
    if check.verdict == "refuted":
        raise InputError(f"the given group is no symmetry of {formula.label}: {check.reason}")
    return check.verdict == "proved"

"""The set that the rules start from, and places in it."""

from symreduce._core import InputError, counted, whole_number
from symreduce.breaks import LexSet, Source, display_names, load
from symreduce.reduction import Place, starting_set
from symreduce.symmetry import refuse_value_maps


def start_set(source: Source) -> LexSet:
    """A constraint set as it stands, or a group's lex-leader set after Rule 1."""
    loaded = load(source)
    refuse_value_maps(loaded.description, "an activation graph")
    return starting_set(loaded)


def checked_place(constraints: LexSet, constraint: int, position: int, *, first: int = 0) -> Place:
    """The place of a pair whose numbers count from `first`."""
    row = whole_number("the constraint's number", constraint, least=first) - first
    column = whole_number("the pair's position", position, least=first) - first
    if row >= len(constraints):
        has = counted(len(constraints), "constraint")
        raise InputError(f"there is no constraint {constraint}: the set has {has}, counted from {first}")
    if column >= len(constraints[row]):
        has = counted(len(constraints[row]), "pair")
        raise InputError(f"there is no pair {position} in constraint {constraint}: it has {has}, counted from {first}")
    return row, column


def pair_text(constraints: LexSet, place: Place, relation: str = "<=") -> str:
    names = display_names(constraints.variables).names
    left, right = constraints[place[0]].pairs[place[1]]
    return f"{names[left]} {relation} {names[right]}"

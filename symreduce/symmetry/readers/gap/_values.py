"""The values that GAP text can spell, and the calls that build them."""

from collections.abc import Callable
from dataclasses import dataclass
from math import factorial

from symreduce._core import InputError, check_degree
from symreduce.symmetry._families import alternating_generators
from symreduce.symmetry._group import Group, with_known_order
from symreduce.symmetry._library import library_group
from symreduce.symmetry._permutations import Permutation, symmetric_generators

_GROUP_CALLS = ("group", "groupwithgenerators", "groupbygenerators", "generatorsofgroup")


@dataclass(frozen=True)
class Perm:
    images: Permutation


Value = int | Perm | Group | list["Value"]


def as_group(value: Value, line: int) -> Group:
    """The group that a value stands for: itself, or the one that its permutations or image lists generate."""
    if isinstance(value, Group):
        return value
    if isinstance(value, int):
        raise InputError(f"line {line}: expected permutations such as (1,2,3), found the number {value}")
    if isinstance(value, Perm) or (value and all(isinstance(item, int) for item in value)):
        value = [value]
    generators = [_as_permutation(item, line) for item in value]
    return Group(max(map(len, generators), default=0), generators)


def _as_permutation(value: Value, line: int) -> Permutation:
    if isinstance(value, Perm):
        return value.images
    points = _as_points(value, line, "a permutation or a list of images")
    if points and max(points) >= len(points):
        raise InputError(f"line {line}: a list of {len(points)} images names point {max(points) + 1}")
    return tuple(points)


def _as_points(value: Value, line: int, expected: str) -> list[int]:
    """Distinct points, counted from 0."""
    numbers = [item for item in value if isinstance(item, int)] if isinstance(value, list) else None
    if numbers is None or numbers != value:
        raise InputError(f"line {line}: expected {expected}")
    seen: set[int] = set()
    for number in numbers:
        check_point(number, line, seen, "list")
    return [number - 1 for number in numbers]


def check_point(number: int, line: int, seen: set[int], container: str) -> None:
    if number == 0:
        raise InputError(
            f"line {line}: point 0 does not exist: points are counted from 1, as in GAP. "
            "From a tool that counts from 0, give all that it prints for the group"
        )
    check_degree(number, f"line {line}: point ")
    if number in seen:
        raise InputError(f"line {line}: point {number} is repeated in one {container}")
    seen.add(number)


def _generated(arguments: list[Value], line: int) -> Value:
    if arguments and isinstance(arguments[0], list) and arguments[1:] == [Perm(())]:  # generators and the identity
        arguments = arguments[:1]
    return as_group(arguments[0] if len(arguments) == 1 else arguments, line)


def _shown(arguments: list[Value], line: int) -> Value:
    return arguments[0] if len(arguments) == 1 else _generated(arguments, line)


def _from_images(arguments: list[Value], line: int) -> Value:
    return Perm(_as_permutation(arguments[0] if len(arguments) == 1 else [arguments], line))


def _giant(alternating: bool) -> Callable[[list[Value], int], Value]:
    def build(arguments: list[Value], line: int) -> Value:
        argument: Value = arguments[0] if len(arguments) == 1 else [arguments]
        if isinstance(argument, int):
            check_degree(argument, f"line {line}: degree ")
            argument = list(range(1, argument + 1))
        points = _as_points(argument, line, "a degree or a list of points")
        degree = max(points, default=-1) + 1
        generators = (alternating_generators if alternating else symmetric_generators)(degree, points)
        return with_known_order(Group(degree, generators), max(factorial(len(points)) // (1 + alternating), 1))

    return build


def _from_library(library: str) -> Callable[[list[Value], int], Value]:
    def build(arguments: list[Value], line: int) -> Value:
        match arguments:
            case [int(degree), int(number)]:
                try:
                    return library_group(library, degree, number)
                except InputError as error:
                    raise InputError(f"line {line}: {error}") from None
        raise InputError(f"line {line}: {library.title()}Group takes a degree and a number")

    return build


CALLS = {
    **dict.fromkeys(_GROUP_CALLS, _generated),
    **dict.fromkeys(("print", "display", "view"), _shown),
    **dict.fromkeys(("symmetricgroup", "sym"), _giant(alternating=False)),
    **dict.fromkeys(("alternatinggroup", "alt"), _giant(alternating=True)),
    "permlist": _from_images,
    "transitivegroup": _from_library("transitive"),
    "primitivegroup": _from_library("primitive"),
}

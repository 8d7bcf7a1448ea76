"""The one type of a symmetry."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from symreduce._core import InputError, counted, excerpt
from symreduce.symmetry._permutations import Permutation, compose, support
from symreduce.symmetry._variables import Variables

# A variable's number and one of its values, for ``x = v``.
VariableValue = tuple[int, int]
# How users write a symmetry down: a function from a variable and a value to their image.
LiteralMap = Callable[[int, int], VariableValue]
# The image of each of the values 0, 1, ...
ValueMap = Permutation

NEGATION: ValueMap = (1, 0)


@dataclass(frozen=True)
class Symmetry:
    """A symmetry permutes the literals ``x = v``: it sends each variable to a variable, and its values to the other's.

    Calling it with a variable and a value gives their image. The image of an assignment has a literal exactly when the
    assignment has that literal's image.

    Attributes
    ----------
    moves : mapping of int to int
        The image of each variable that moves, counted from 0.
    value_maps : mapping of int to tuple of int
        For each variable whose values do not stay as they are, the images of its values 0, 1, ...
    """

    moves: Mapping[int, int]
    value_maps: Mapping[int, ValueMap] = field(default_factory=dict)

    def __call__(self, variable: int, value: int) -> VariableValue:
        values = self.value_maps.get(variable, ())
        return self.moves.get(variable, variable), values[value] if 0 <= value < len(values) else value

    @classmethod
    def from_signed(cls, images: Mapping[int, int]) -> "Symmetry":
        """The symmetry of Booleans that sends each DIMACS literal to its image. One sign of each is enough."""
        positive = {abs(literal) - 1: image if literal > 0 else -image for literal, image in images.items()}
        moves = {variable: abs(image) - 1 for variable, image in positive.items() if abs(image) - 1 != variable}
        return cls(moves, {variable: NEGATION for variable, image in positive.items() if image < 0})

    def signed(self) -> dict[int, int]:
        """For a symmetry of Booleans, the image of each DIMACS variable that does not stay as it is."""
        return {
            variable + 1: (self.moves.get(variable, variable) + 1) * (-1 if variable in self.value_maps else 1)
            for variable in sorted({*self.moves, *self.value_maps})
        }

    def __hash__(self) -> int:
        return hash((frozenset(self.moves.items()), frozenset(self.value_maps.items())))

    def __bool__(self) -> bool:
        """Whether it is not the identity."""
        return bool(self.moves or self.value_maps)


def of_variables(images: Sequence[int]) -> Symmetry:
    return Symmetry({variable: images[variable] for variable in support(images)})


def of_values(images: ValueMap, variables: Iterable[int]) -> Symmetry:
    """The same permutation of the values, other than the identity, applied to all these variables at once."""
    return Symmetry({}, dict.fromkeys(variables, images))


def renumbered_symmetry(symmetry: Symmetry, numbers: Sequence[int] | Mapping[int, int]) -> Symmetry:
    """Return the same symmetry once each variable v has the number ``numbers[v]``."""
    return Symmetry(
        {numbers[variable]: numbers[image] for variable, image in symmetry.moves.items()},
        {numbers[variable]: values for variable, values in symmetry.value_maps.items()},
    )


def product_of(outer: Symmetry, inner: Symmetry, only: Iterable[int] | None = None) -> Symmetry:
    """The symmetry that sends each literal first through `inner` and then through `outer`.

    With `only`, just what it does to those variables is worked out, which need not be a permutation.
    """
    moves, value_maps = {}, {}
    for variable in {*inner.moves, *inner.value_maps, *outer.moves, *outer.value_maps} if only is None else only:
        between = inner.moves.get(variable, variable)
        if (image := outer.moves.get(between, between)) != variable:
            moves[variable] = image
        first, second = inner.value_maps.get(variable), outer.value_maps.get(between)
        if (values := compose(second, first) if first and second else first or second) and support(values):
            value_maps[variable] = values
    return Symmetry(moves, value_maps)


def on_points(symmetry: Symmetry, description: Variables) -> Permutation:
    """The symmetry as a permutation of the description's points."""
    first, sizes = description.first_points, description.sizes
    images = list(range(first[-1]))
    for variable in symmetry.moves.keys() | symmetry.value_maps.keys():
        start = first[symmetry.moves.get(variable, variable)]
        values = symmetry.value_maps.get(variable) or range(sizes[variable] if sizes else 1)
        images[first[variable] : first[variable + 1]] = [start + value for value in values]
    return tuple(images)


def from_points(images: Sequence[int], description: Variables) -> Symmetry:
    """The inverse of `on_points`."""
    if description.sizes is None:
        return of_variables(images)
    first, moves, value_maps = description.first_points, {}, {}
    for variable in range(description.count):
        targets = images[first[variable] : first[variable + 1]]
        start = min(targets)
        if start != first[variable]:
            moves[variable] = description.owners[start]
        if support(values := tuple([target - start for target in targets])):
            value_maps[variable] = values
    return Symmetry(moves, value_maps)


def literal_permutation(name: str, given: LiteralMap, numbers: Mapping[VariableValue, int], count: int) -> Permutation:
    """A user's function as a permutation of `count` points, of which `numbers` names some. The rest stay fixed."""
    images = list(range(count))
    sources: dict[VariableValue, VariableValue] = {}
    for literal, number in numbers.items():
        result = given(*literal)
        try:
            variable, value = map(operator.index, result if isinstance(result, Sequence) else ())
        except (TypeError, ValueError):
            raise InputError(
                f"{name} must return a (variable, value) pair, and each of the two must be an integer, but for "
                f"{literal} it gave {excerpt(result)}"
            ) from None
        if (image := (variable, value)) not in numbers:
            raise InputError(
                f"{name} is not a bijection: it maps {literal} to {excerpt(image)}, which is not a variable's position "
                "with a value of its domain"
            )
        if sources.setdefault(image, literal) != literal:
            raise InputError(f"{name} is not a bijection: it maps both {sources[image]} and {literal} to {image}")
        images[number] = numbers[image]
    return tuple(images)


def checked_symmetry(name: str, given: LiteralMap, description: Variables) -> Symmetry:
    """A user's function as a symmetry of variables whose sizes are known, or the reason why it is none."""
    sizes, first = description.sizes or (), description.first_points
    for variable, size in enumerate(sizes):
        with suppress(TypeError, IndexError, KeyError):  # a malformed image is named below
            if (image := given(variable, 0)[0]) >= 0 and sizes[image] != size:
                raise InputError(
                    f"{name} joins variables of unequal domains: it sends variable {variable}, with "
                    f"{counted(size, 'value')}, to variable {image}, with {sizes[image]}"
                )
    literals = [(variable, value) for variable, size in enumerate(sizes) for value in range(size)]
    images = literal_permutation(name, given, {literal: point for point, literal in enumerate(literals)}, len(literals))
    for variable in range(description.count):
        targets = sorted({literals[point][0] for point in images[first[variable] : first[variable + 1]]})
        if len(targets) > 1:
            raise InputError(
                f"{name} sends values of variable {variable} to both variable {targets[0]} and variable {targets[1]}. "
                "A lex constraint needs each variable to go to one variable: state the symmetry on one Boolean for "
                "each (variable, value) pair, or break it during search"
            )
    return from_points(images, description)


def symmetry_text(symmetry: Symmetry, description: Variables) -> str:
    """Its cycles: of variables counted from 1, of signed literals for Booleans, and otherwise of ``x = v``."""
    is_boolean, parts = description.domain == 2 and 1 not in (description.sizes or ()), []
    seen: set[VariableValue] = set()

    def label(variable: int, value: int) -> str:
        if is_boolean or description.sizes is None:
            return f"{'-' * (is_boolean and not value)}{variable + 1}"
        return f"{description.names[variable]}={value}"

    for variable in sorted({*symmetry.moves, *symmetry.value_maps}):
        for value in (1, 0) if is_boolean else range(description.sizes[variable] if description.sizes else 1):
            cycle, literal = [], (variable, value)
            while literal not in seen:
                seen.add(literal)
                cycle.append(label(*literal))
                literal = symmetry(*literal)
            parts += [f"({','.join(cycle)})"] * (len(cycle) > 1)
    return "".join(parts)

"""Arithmetic on sparse permutations of Boolean literals."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from symreduce.symmetry._permutations import Partition

# A literal is a variable, counted from 1, or its negative. An element lists each moved literal, with both signs.
Signed = dict[int, int]


def mirrored(moves: Mapping[int, int]) -> Signed:
    """The element that makes these moves and their negations."""
    element = {literal: image for literal, image in moves.items() if literal != image}
    element.update({-literal: -image for literal, image in element.items()})
    return element


def negation_of(variables: Iterable[int]) -> Signed:
    return mirrored({variable: -variable for variable in variables})


def moved_variables(element: Signed) -> list[int]:
    return [literal for literal in element if literal > 0]


def is_involution(element: Signed) -> bool:
    return bool(element) and all(element[image] == literal for literal, image in element.items())


def prepend(element: Signed, first: Signed) -> None:
    """Make `element` apply `first` before itself. This costs only what `first` moves."""
    for literal, image in [(literal, element.get(step, step)) for literal, step in first.items()]:
        if image == literal:
            del element[literal]
        else:
            element[literal] = image


def product(first: Signed, second: Signed) -> Signed:
    """The element that applies `first` and then `second`."""
    element = dict(second)
    prepend(element, first)
    return element


def conjugate(element: Signed, by: Signed) -> Signed:
    """What `element` does once `by` has renamed the literals."""
    rename = by.get
    return {rename(literal, literal): rename(image, image) for literal, image in element.items()}


def cycles(element: Mapping[int, int]) -> Iterator[list[int]]:
    left = dict(element)
    while left:
        start, point = left.popitem()
        cycle = [start]
        while point in left:
            cycle.append(point)
            point = left.pop(point)
        yield cycle


def power(element: Signed, exponent: int) -> Signed:
    result: Signed = {}
    for cycle in cycles(element):
        if shift := exponent % len(cycle):
            result.update(zip(cycle, cycle[shift:] + cycle[:shift], strict=True))
    return result


def distinct(elements: Iterable[Signed]) -> list[Signed]:
    """The elements without repeats or the identity."""
    return list({frozenset(element.items()): element for element in elements if element}.values())


def all_products(generators: list[Signed], most: int) -> list[Signed] | None:
    """Every element but the identity of the group that these generate, or None if there are more than `most`."""
    found: list[Signed] = [{}]
    seen: set[frozenset[tuple[int, int]]] = {frozenset()}
    for element in found:
        for generator in generators:
            step = product(generator, element)
            if (key := frozenset(step.items())) not in seen:
                if len(found) > most:
                    return None
                seen.add(key)
                found.append(step)
    return found[1:]


def movers(elements: Iterable[Signed]) -> dict[int, list[int]]:
    """For each moved literal, the positions of the elements that move it."""
    index: dict[int, list[int]] = {}
    for position, element in enumerate(elements):
        for literal in element:
            if literal in index:
                index[literal].append(position)
            else:
                index[literal] = [position]
    return index


def linked(elements: list[Signed]) -> list[list[int]]:
    """The elements' positions, in the finest groups that move disjoint variables."""
    links, owner = Partition(len(elements)), dict[int, int]()
    for position, element in enumerate(elements):
        for other in set(map(owner.get, element)):
            if other is not None:
                links.merge(other, position)
        owner.update(dict.fromkeys(element, position))
    return links.classes()


class Orbits:
    """The orbits on literals of a group that grows."""

    def __init__(self) -> None:
        self._label: dict[int, int] = {}
        self._members: dict[int, list[int]] = {}

    def label(self, literal: int) -> int:
        return self._label.get(literal, literal)

    def apart(self, first: int, second: int) -> bool:
        return self._label.get(first, first) != self._label.get(second, second)

    def absorb(self, element: Signed) -> None:
        label, members = self._label, self._members
        for literal, image in element.items():
            kept, gone = label.get(literal, literal), label.get(image, image)
            if kept != gone:
                large, small = members.pop(kept, None) or [kept], members.pop(gone, None) or [gone]
                if len(large) < len(small):
                    kept, large, small = gone, small, large
                for member in small:
                    label[member] = kept
                large += small
                members[kept] = large

    def induced(self, element: Signed) -> dict[int, int]:
        """How `element` moves the orbits, by their labels."""
        label: Callable[[int, int], int] = self._label.get
        return {label(literal, literal): label(image, image) for literal, image in element.items()}

"""What was found in a model and what was posted, in its own names."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, pairwise

import numpy as np

from symreduce._core import Deadline, counted, printable
from symreduce.encoding import LiteralPairs
from symreduce.model import Generators, NeutralModel
from symreduce.planning._bulk import bulk_components, split_off_bulk
from symreduce.planning._helpers import array_name
from symreduce.planning._indices import Alike, NameReader, SwappedPairs, alike_lines
from symreduce.planning._literals import Literals
from symreduce.planning._plan import Cut, Plan
from symreduce.symmetry import Axis, Factor, Signed, SignedMaps

_MOST_ARRAYS = 3
_MOST_POSITIONS = 6


def structure_lines(plan: Plan) -> list[str]:
    """Return a line for each kind of thing that the group exchanges, or for each kind of factor."""
    return _Structure(plan.model, plan.literals, [part.factor for part in plan.parts], plan.bulk.generators).lines()


def group_lines(model: NeutralModel, generators: Generators, deadline: Deadline) -> list[str]:
    """Return the `structure_lines` of a group, as far as its structure is recognised by the deadline."""
    return _structure(model, generators, deadline).lines()


def alike_in(model: NeutralModel, generators: Generators, deadline: Deadline) -> list[Alike]:
    """Return the sets of things that a group permutes freely, as far as the model's names tell them."""
    return _structure(model, generators, deadline).alike


def _structure(model: NeutralModel, generators: Generators, deadline: Deadline) -> "_Structure":
    from symreduce.planning._factor import joined_by_variable
    from symreduce.symmetry import factors_of

    maps = (literals := Literals(generators)).maps(generators)
    listed, rest = (maps, SignedMaps.of([])) if literals.spelled_out else split_off_bulk(maps, False, deadline)
    return _Structure(model, literals, joined_by_variable(factors_of(listed, deadline), literals), rest)


class _Structure:
    """Sorts the factors into those whose axes the names tell, and those that are told by their shape."""

    def __init__(self, model: NeutralModel, literals: Literals, factors: Iterable[Factor], bulk: SignedMaps) -> None:
        self._model, self._names = model, NameReader(model, literals)
        self.alike: list[Alike] = []
        self._shapes: list[tuple[str, Sequence[int]]] = []
        for factor in factors:
            if not all(map(literals.keeps_variables, factor.generators)):
                self._shapes.append((_exchanges_text(factor, literals), list(map(literals.variable, factor.variables))))
                continue
            axes = ((axis.size, [swap.items() for swap in axis.swaps]) for axis in factor.axes)
            rest = len(factor.negations) + len(factor.others)
            if not self._is_named(axes, rest, factor.variables, literals):
                self._shapes.append((_factor_text(factor, literals), list(map(literals.variable, factor.variables))))
        for tables, others, moved in bulk_components(bulk) if bulk else ():
            rows_of = (
                (len(rows), (zip(*map(np.ndarray.tolist, pair), strict=True) for pair in pairwise(rows)))
                for rows in tables
            )
            if not self._is_named(rows_of, others, moved, literals):
                shapes = sorted((rows.shape for rows in tables), reverse=True)
                self._shapes.append((_tables_text(shapes, others), [variable - 1 for variable in moved]))

    def lines(self) -> list[str]:
        same = dict[str, list[Sequence[int]]]()
        for text, variables in sorted(self._shapes, key=lambda each: -len(each[1])):
            same.setdefault(text, []).append(variables)
        lines = [f"{f'{len(own):,} times: ' * (len(own) > 1)}{text}" for text, own in same.items()]
        if self._model.formula is None and lines:
            names, places = self._model.distinct_names, (sorted(set(chain(*own))) for own in same.values())
            lines = [
                f"{line}, in {arrays_text([names[x] for x in own])}" for line, own in zip(lines, places, strict=True)
            ]
        return [*alike_lines(self.alike), *lines]

    def _is_named(
        self, axes: Iterable[tuple[int, Iterable[SwappedPairs]]], others: int, moved: Sequence[int], literals: Literals
    ) -> bool:
        """Take in a factor if the names tell all its axes, each given by its size and its swaps of neighbours."""
        found = []
        for size, exchanges in axes if self._model.formula is None else ():
            alike = self._names.alike(next(swaps := iter(exchanges)), swaps)
            if alike is None or len(alike.labels) != size:
                return False
            found.append(alike)
        if found and others:
            self._shapes.append((counted(others, "more generator"), list(map(literals.variable, moved))))
        self.alike += found
        return bool(found)


def _exchanges_text(factor: Factor, literals: Literals) -> str:
    axes = tuple(axis for axis in factor.axes if axis.size > 2 and all(map(literals.keeps_variables, axis.swaps)))
    start = f"{_factor_text(Factor(axes, (), ()), literals)}, and " if axes else ""
    return f"{start}symmetries that exchange variables with values"


def _tables_text(shapes: Sequence[tuple[int, ...]], others: int) -> str:
    """Describe the tables with these heights and widths, tallest first, beside some other generators."""
    parts = []
    if len(shapes) == 2 and shapes[0] == shapes[1][::-1] and min(shapes[0]) > 1:
        parts, shapes = [f"rows and columns of a {shapes[0][0]}x{shapes[0][1]} matrix"], ()
    for height, width in shapes[:_MOST_ARRAYS]:
        parts.append(f"{height:,} interchangeable " + ("variables" if width == 1 else f"rows of {width:,} variables"))
    parts += [f"{counted(len(shapes) - _MOST_ARRAYS, 'more set')} of rows"] * (len(shapes) > _MOST_ARRAYS)
    return ", and ".join(parts + [counted(others, "more generator" if parts else "generator")] * bool(others))


def auxiliary_notes(model: NeutralModel) -> list[str]:
    """Say which variables do not tell solutions apart under the group that was found, if there are any."""
    if not (own := sorted(model.auxiliary)):
        return []
    if model.formula is None:
        listed = arrays_text([model.distinct_names[variable] for variable in own])
    else:
        ranges = list(islice(number_ranges([variable + 1 for variable in own]), _MOST_POSITIONS + 1))
        listed = ",".join(ranges[:_MOST_POSITIONS]) + ",... (detect lists all)" * (len(ranges) > _MOST_POSITIONS)
    return [f"solutions that differ only in {counted(len(own), 'auxiliary variable')} count as one: {listed}"]


def number_ranges(numbers: Iterable[int]) -> Iterator[str]:
    """Write ascending numbers as ``1-4`` and ``9``."""
    for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0]):
        first, *rest = (number for _, number in run)
        yield f"{first}-{rest[-1]}" if rest else str(first)


def pairs_text(pairs: LiteralPairs, literals: Literals, model: NeutralModel) -> str:
    """Return a lex constraint in the model's own names."""
    names = model.distinct_names
    columns = [(literals.column(left), literals.column(right)) for left, right in pairs]
    if literals.is_precedence(pairs):
        earlier, later = (model.value_text(column.variable, column.value or 0) for column in columns[0])
        return f"{earlier} comes before {later} in {_listed(printable(names[left.variable]) for left, _ in columns)}"

    def text(literal: int) -> str:
        variable, value, is_reflected = literals.column(literal)
        name, domain = printable(names[variable]), literals.domains[variable]
        if value is not None:
            return f"{name} {'!=' if is_reflected else '=='} {model.value_text(variable, value)}"
        if not is_reflected:
            return name
        return f"~{name}" if domain.intervals == ((0, 1),) else f"{domain.lowest + domain.highest} - {name}"

    if len(pairs) == 1 and columns[0][0].value is None:
        return " <= ".join(map(text, pairs[0]))
    return " <=lex ".join(_listed(map(text, side)) for side in zip(*pairs, strict=True))


def cut_text(cut: Cut, model: NeutralModel) -> str:
    """Return a cut in the model's own names, with its sums on either side."""

    def side(sign: int) -> str:
        texts = [
            f"{abs(weight)} * " * (abs(weight) > 1)
            + printable(model.distinct_names[x] if value is None else f"({model.literal_text(x, value)})")
            for (x, value, _), weight in cut.weights.items()
            if sign * weight > 0
        ]
        return " + ".join(_shortened([*texts, *[str(abs(cut.bound))] * (sign * cut.bound < 0)])) or "0"

    return f"{side(1)} <= {side(-1)}"


def _shortened(texts: list[str]) -> list[str]:
    return texts if len(texts) <= _MOST_POSITIONS else [*texts[: _MOST_POSITIONS - 2], "...", texts[-1]]


def _listed(texts: Iterable[str]) -> str:
    return f"[{', '.join(_shortened(list(texts)))}]"


def arrays_text(names: Sequence[str]) -> str:
    """List names, where those that differ only in their numbers are told by the first and the last."""
    arrays: dict[str, list[str]] = {}
    for name in names:
        arrays.setdefault(array_name(name), []).append(printable(name))
    texts = [", ".join(each) if len(each) < 3 else f"{each[0]} to {each[-1]}" for each in arrays.values()]
    rest = sum(map(len, list(arrays.values())[_MOST_ARRAYS:]))
    return ", ".join(texts[:_MOST_ARRAYS]) + (f" and {counted(rest, 'other variable')}" if rest else "")


def _factor_text(factor: Factor, literals: Literals) -> str:
    if not any(literals.is_value(literal) for literal in factor.variables):
        is_boolean = all(map(literals.is_boolean, factor.variables))
        return str(factor) if is_boolean else str(factor).replace("negation", "reflection")

    def on_variables(element: Signed) -> Signed:
        moves = {literals.variable(x) + 1: literals.variable(image) + 1 for x, image in element.items()}
        return {sign * x: sign * image for x, image in moves.items() if x != image for sign in (1, -1)}

    def changes_value(move: tuple[int, int]) -> bool:
        return literals.column(move[0]).value != literals.column(move[1]).value

    def renames(axis: Axis) -> bool:
        """Say whether the axis exchanges two values and no more. A mirror of a board exchanges many."""
        moves = [
            tuple(map(literals.column, move)) for move in axis.swaps[0].items() if move[0] > 0 and changes_value(move)
        ]
        if on_variables(axis.swaps[0]):
            return len({frozenset((x.value, y.value)) for x, y in moves}) == 1
        return set(Counter(x.variable for x, _ in moves).values()) == {2}

    sizes = Counter(axis.size for axis in factor.axes if renames(axis))
    parts = [f"{f'{count:,} sets of ' * (count > 1)}{size} interchangeable values" for size, count in sizes.items()]
    axes = tuple(
        Axis(list(map(on_variables, axis.star[1:])))
        for axis in factor.axes
        if not renames(axis) and on_variables(axis.swaps[0])
    )
    others = [on_variables(each) for each in (*factor.negations, *factor.others)]
    if axes or any(others):
        parts.append(str(Factor(axes, (), tuple(filter(None, others)))))
    is_mapped = any(not renames(axis) and any(map(changes_value, axis.swaps[0].items())) for axis in factor.axes)
    if is_mapped or not all(others) or not parts:
        parts.append("maps of their values" if is_mapped and parts else "other maps of values")
    return ", and ".join(parts)

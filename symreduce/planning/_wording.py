"""What was found in a model and what was posted, in its own names."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from symreduce._core import Deadline, counted, printable
from symreduce.encoding import LiteralPairs
from symreduce.model import Generators, NeutralModel
from symreduce.planning._helpers import array_name
from symreduce.planning._literals import Literals
from symreduce.planning._plan import Plan
from symreduce.symmetry import Axis, Factor, Signed

_MOST_ARRAYS = 3
_MOST_POSITIONS = 6


def structure_lines(plan: Plan) -> list[str]:
    """Return a line for each kind of factor, with the variables that it moves unless they have only numbers."""
    return _lines(plan.model, plan.literals, [part.factor for part in plan.parts], plan.bulk.descriptions())


def group_lines(model: NeutralModel, generators: Generators, deadline: Deadline) -> list[str]:
    """Return the `structure_lines` of a group, as far as its structure is recognised by the deadline."""
    from symreduce.planning._bulk import bulk_descriptions, split_off_bulk
    from symreduce.planning._factor import joined_by_variable
    from symreduce.symmetry import factors_of

    maps = (literals := Literals(generators)).maps(generators)
    listed, rest = (maps, None) if literals.spelled_out else split_off_bulk(maps, False, deadline)
    factors = joined_by_variable(factors_of(listed, deadline), literals)
    return _lines(model, literals, factors, bulk_descriptions(rest) if rest else ())


def _lines(
    model: NeutralModel, literals: Literals, factors: Iterable[Factor], more: Iterable[tuple[str, Sequence[int]]]
) -> list[str]:
    alike = dict[str, list[Sequence[int]]]()
    listed = ((_factor_text(each, literals), list(map(literals.variable, each.variables))) for each in factors)
    for text, variables in sorted([*listed, *more], key=lambda each: -len(each[1])):
        alike.setdefault(text, []).append(variables)
    lines = [f"{f'{len(own):,} times: ' * (len(own) > 1)}{text}" for text, own in alike.items()]
    if model.formula is not None:
        return lines
    names, places = model.distinct_names, (sorted(set(chain.from_iterable(own))) for own in alike.values())
    return [f"{line}, in {_arrays([names[x] for x in own])}" for line, own in zip(lines, places, strict=True)]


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


def _listed(texts: Iterable[str]) -> str:
    texts = list(texts)
    return (
        f"[{', '.join(texts if len(texts) <= _MOST_POSITIONS else [*texts[: _MOST_POSITIONS - 2], '...', texts[-1]])}]"
    )


def _arrays(names: Sequence[str]) -> str:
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

    def renames(axis: Axis) -> bool:
        swap = axis.swaps[0].items()
        return any(
            literals.column(x).value is not None and literals.variable(x) == literals.variable(y) for x, y in swap
        )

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
    if not all(others) or not parts:
        parts.append("other maps of values")
    return ", and ".join(parts)

"""Read a group from what GAP prints, or from a copy of a GAP terminal."""

from symreduce._core import InputError, excerpt
from symreduce.symmetry._group import Group, relabelled
from symreduce.symmetry._library import groups_named
from symreduce.symmetry.readers.gap._parser import Parser
from symreduce.symmetry.readers.gap._scope import Scope
from symreduce.symmetry.readers.gap._tokens import Line, exchanges
from symreduce.symmetry.readers.gap._transcript import STARTS_AS_GROUP, Transcript
from symreduce.symmetry.readers.gap._values import Perm, Value, as_group

_NAME_LINES = 3
_CODE = ("(", "[", ")", "]", "return ", "local ")


def parse_group(text: str) -> Group:
    """The one group that the text describes. Text that describes several different groups is refused."""
    before, *prompted = exchanges(text)
    if prompted:
        transcript = Transcript(before.printed, prompted)
        if transcript.unseen:
            unseen = max(reversed(transcript.unseen.values()), key=lambda each: each.is_group)
            _refuse_bare_name(unseen.answer)
            raise unseen.error
        return _group_in(transcript.scope)
    if not before.printed:
        raise InputError("the input is empty: expected generators, a GAP group or constraints")
    try:
        scope = Scope()
        Parser(before.printed, scope).statements()
        return _group_in(scope)
    except InputError:
        _refuse_bare_name(before.printed)
        raise


def _group_in(scope: Scope) -> Group:
    values, selections = scope.returned or scope.values(), scope.values(selections=True)
    if selections and all(_is_one_permutation(value) for _, value in values):
        raise InputError(
            f"line {selections[0][0]}: these are some elements of a group, which need not generate it. "
            "In GAP, Print(GeneratorsOfGroup(G)); prints the generators of G"
        )
    return _only_group(values + selections)


def _is_one_permutation(value: Value) -> bool:
    is_image_list = isinstance(value, list) and bool(value) and all(isinstance(item, int) for item in value)
    return is_image_list or isinstance(value, Perm)


def _only_group(values: list[tuple[int, Value]]) -> Group:
    if not values:
        raise InputError("the input holds no group. In GAP, Print(GeneratorsOfGroup(G)); prints the generators of G")
    loose = [(line, as_group(value, line)) for line, value in values if _is_one_permutation(value)]
    groups = [(line, as_group(value, line)) for line, value in values if not _is_one_permutation(value)]
    if not groups:
        generators = [generator for _, single in loose for generator in single.generators]
        return Group(max(single.degree for _, single in loose), generators)
    line, widest = max(groups, key=lambda entry: entry[1].degree)
    for other_line, other in groups:
        if other is not widest and relabelled(other, widest.variables) != widest:
            first, second = sorted((line, other_line))
            raise InputError(f"line {second}: this is a second group, after the one on line {first}. Keep one of them")
    for other_line, single in loose:
        if any(single.degree > widest.degree or generator not in widest for generator in single.generators):
            raise InputError(
                f"line {other_line}: this permutation is not in the group on line {line}. Keep one of them"
            )
    return widest


def _refuse_bare_name(lines: list[Line]) -> None:
    """GAP prints a library group as its name and a large one as a description: say how to get the generators."""
    if not lines or len(lines) > _NAME_LINES:
        return
    name = " ".join(line.strip() for _, line in lines)
    start = f"line {lines[0][0]}: {excerpt(name)} is only a group's name"
    if matches := groups_named(name):
        calls = " or ".join(f"Print(GeneratorsOfGroup({lib.title()}Group({d},{k})));" for lib, d, k in matches[:3])
        sources = " or ".join(f"{lib}:{d},{k}" for lib, d, k in matches[:3])
        raise InputError(f"{start}. In GAP, {calls} prints its generators. Or give the source as {sources}") from None
    if not STARTS_AS_GROUP.match(name) and ":=" not in name and not name.startswith(_CODE):
        raise InputError(
            f"line {lines[0][0]}: {excerpt(name)} holds no generators. If it is a group's name or a GAP call, "
            "run Print(GeneratorsOfGroup(G)); in GAP for that permutation group G"
        ) from None

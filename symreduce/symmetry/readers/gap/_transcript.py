"""Find the groups in a copy of a GAP terminal, where most commands are beyond the parser."""

import re

from symreduce._core import InputError
from symreduce.symmetry._group import Group
from symreduce.symmetry.readers.gap._parser import NotEvaluatedError, Parser
from symreduce.symmetry.readers.gap._tokens import Exchange, Line
from symreduce.symmetry.readers.gap._values import Perm, Value

STARTS_AS_GROUP = re.compile(r"\s*(\(\s*(\d+\s*,|\))|\[\s*(\(|\[|$)|(\w*Group\w*|Sym|Alt)\s*\()", re.IGNORECASE)
_NUMBER_LISTS = re.compile(r"\s*\[\s*\[")
# A number, a truth value, text, a list, an error, or the description of anything but a permutation group.
_OTHER_ANSWER = re.compile(r"\s*(-?[\d/]+\s*$|true|false|fail|\"|\[(\s|\])|Error|Syntax|<(?!permutation group))")
_ASSIGNED_NAME = re.compile(r"\b(\w{1,200})\s*:=")
_CHANGED_LIST = re.compile(
    r"\b(?:Add|Append|Remove|Apply|Unbind|(?:Add|Remove|Unite|Subtract|Intersect)Set)\s*\(\s*(\w+)"
    r"|\b(\w+)\s*[\[{][^;:]{0,200}:="
)
_WRAPPER = r"(?:^|;)\s*(?:\w+\s*:=\s*|for \w+ in |(?:Print|View|Display|List|Perform)\s*\(\s*)*"
_LISTS_GENERATORS = re.compile(_WRAPPER + r"(?:GeneratorsOfGroup|\w*GeneratingSet|Elements|As\w*(?:List|Set))\s*\(")
_SHOWS_A_NAME = re.compile(_WRAPPER + r"[A-Za-z_]\w*\s*[,);]")


class Transcript:
    """What was typed or printed so far. Other commands and their answers, such as sizes, are passed over.

    Attributes
    ----------
    values : list of (int, Value)
        Permutations, lists and groups, each with its line.
    unseen : (list of Line, InputError) or None
        GAP's answer and the error, if it computed what may be the group and has not shown its generators since.
    """

    def __init__(self, exchanges: list[Exchange]) -> None:
        self.values: list[tuple[int, Value]] = []
        self.unseen: tuple[list[Line], InputError] | None = None
        self._bindings: dict[str, Value] = {}
        for exchange in exchanges:
            try:
                typed = Parser(exchange.typed, self._bindings).statements()
            except InputError as error:
                self._read_computed(exchange, error)
            else:
                self._read_understood(exchange, typed)

    def _read_understood(self, exchange: Exchange, typed: list[tuple[int, Value]]) -> None:
        """The answer counts too: if it differs from what was typed, then some command changed it unseen."""
        self.values += [(line, value) for line, value in typed if not isinstance(value, int)]
        try:
            self.values += _answer(exchange)
        except InputError:
            if not exchange.typed:
                raise

    def _read_computed(self, exchange: Exchange, error: InputError) -> None:
        command = _text(exchange.typed)
        assigned = _ASSIGNED_NAME.findall(command)
        changed = [name for names in _CHANGED_LIST.findall(command) for name in names if name in self._bindings]
        if not (isinstance(error, NotEvaluatedError) or exchange.printed or assigned or changed):
            raise error
        for name in changed:
            stale = self._bindings.pop(name, None)
            self.values = [entry for entry in self.values if entry[1] is not stale]
        for name in assigned:
            self._bindings.pop(name, None)
        lists_generators = _LISTS_GENERATORS.search(command) is not None
        try:
            answer = _answer(exchange)
        except InputError as unreadable:  # such as conjugacy classes, or generators that GAP cut short
            answer = []
            if lists_generators or assigned or not _text(exchange.printed).lstrip().startswith(("(", "[")):
                self.unseen = [], unreadable
                return
        # One permutation, such as a random element, says little of its group.
        whole = lists_generators or any(not isinstance(value, Perm) for _, value in answer)
        if len(assigned) == len(answer) == 1:
            self._bindings[assigned[0]] = answer[0][1]
        if whole or assigned:
            self.values += answer
        if answer and whole and (lists_generators or _SHOWS_A_NAME.search(command)):
            self.unseen = None
        elif changed or (not answer and _may_be_a_group(exchange.printed, assigned=bool(assigned))):
            self.unseen = exchange.printed, error


def _answer(exchange: Exchange) -> list[tuple[int, Value]]:
    """What GAP printed, if that is permutations. Orbits look like lists of images, so there the command decides."""
    typed, printed = exchange
    if not printed or not STARTS_AS_GROUP.match(printed[0][1]):
        return []
    if _NUMBER_LISTS.match(printed[0][1]) and typed and "ListPerm" not in _text(typed):
        return []
    return [(line, value) for line, value in Parser(printed, {}).statements() if isinstance(value, Perm | Group | list)]


def _may_be_a_group(printed: list[Line], *, assigned: bool) -> bool:
    if not printed:
        return assigned
    return not _OTHER_ANSWER.match(printed[0][1]) if assigned else printed[0][1].startswith("<permutation group")


def _text(lines: list[Line]) -> str:
    return " ".join(line for _, line in lines)

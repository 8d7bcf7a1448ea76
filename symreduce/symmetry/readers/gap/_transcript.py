"""Find the groups in a copy of a GAP terminal, where most commands are beyond the parser."""

import re
from dataclasses import dataclass, field

from symreduce._core import InputError
from symreduce.symmetry._group import Group
from symreduce.symmetry._library import groups_named
from symreduce.symmetry.readers._generators import check_order
from symreduce.symmetry.readers.gap._commands import (
    FAILURE,
    Command,
    answered_commands,
    call_in,
    generated_group,
    makes_group,
    makes_no_group,
    selects,
    subject_of,
)
from symreduce.symmetry.readers.gap._parser import NotEvaluatedError, Parser
from symreduce.symmetry.readers.gap._scope import Scope
from symreduce.symmetry.readers.gap._tokens import Exchange, Line
from symreduce.symmetry.readers.gap._values import Perm, Value, as_group

STARTS_AS_GROUP = re.compile(r"\s*(\(\s*(\d+\s*,|\))|\[\s*(\(|\[|$)|(\w*Group\w*|Sym|Alt)\s*\()", re.IGNORECASE)
_NUMBER_LISTS = re.compile(r"\s*\[\s*\[")
# A number, a truth value, text, a list, an error, or the description of anything but a permutation group.
_OTHER_ANSWER = re.compile(r"\s*(-?[\d/]+\s*$|true|false|fail|\"|\[(\s|\])|Error|Syntax|<(?!permutation group))")
_GROUP_NAME = re.compile(r"(?!GF\(|[EZ]\(\d)[A-Z][A-Za-z]{0,3}[\d(_]|t\d+n\d+$")
_SIZE = re.compile(r"(?:<permutation group of size )?(\d++)(?: with |$)")
_ASSIGNED_NAME = re.compile(r"\b(\w++):=")
_LOOP_VARIABLE = re.compile(r"\bfor (\w+) in\b")
_CHANGED_LIST = re.compile(
    r"\b(?:Add|Append|Remove|Apply|Unbind|(?:Add|Remove|Unite|Subtract|Intersect)Set)\((\w+)"
    r"|\b(\w++)[\[{][^;:]{0,200}:="
)
# These give a group as permutations, so the group that they take is no second one.
_REPRESENTATIONS = ("Image", "Range", "Action")
_KEEPS_LISTS = re.compile(r"(?:Print|View|Display|Sort|Append)\w*|Perform|\w*Group\w*")


@dataclass(eq=False)
class Unseen:
    """Something that GAP computed and whose generators it has not shown. It may be a group, or surely is one."""

    answer: list[Line]
    error: InputError
    is_group: bool


@dataclass
class _Origin:
    """How a name got its value."""

    made_from: set[Unseen] = field(default_factory=set)
    is_selection: bool = False  # if it holds permutations, they are only some of a group's
    is_group: bool = False


class Transcript:
    """What was typed or printed so far. Other commands and their answers, such as orbits, are passed over.

    Attributes
    ----------
    scope : Scope
        The permutations, lists and groups that are known.
    unseen : dict of str to Unseen
        By its name, or else by the command that computed it.
    """

    def __init__(self, before: list[Line], exchanges: list[Exchange]) -> None:
        self.scope = Scope()
        self.unseen: dict[str, Unseen] = {}
        self._origins: dict[str, _Origin] = {}
        for line, value in _values("ListPerm", before):
            self.scope.note(line, value)
        for exchange in exchanges:
            for command, answer in answered_commands(exchange):
                self._read(command, answer, has_output=bool(exchange.printed))

    def _read(self, command: Command, answer: list[Line], *, has_output: bool) -> None:
        subject = subject_of(command.expression)
        origin = self._origin(subject)
        try:
            typed = Parser(command.lines, self.scope, typed=True).statements()
        except InputError as error:
            if answer and FAILURE.match(answer[0][1]) and ";" not in command.expression:
                return
            changes = self._forget_changed(command, answer, error)
            is_code = isinstance(error, NotEvaluatedError) or makes_no_group(subject)
            if not (is_code or has_output or command.target or changes):
                raise
            self._read_computed(command, subject, answer, origin, error)
        else:
            self.unseen.pop(command.target or "", None)
            self._read_understood(command, typed, answer)
        if command.target:
            self._origins[command.target] = origin
        self._origins["last"] = origin

    def _origin(self, subject: str) -> _Origin:
        if known := self._origins.get(subject):
            return _Origin(set(known.made_from), known.is_selection, known.is_group)
        words = set(re.findall(r"\w+", subject))
        used = [self._origins[word] for word in words & self._origins.keys()]
        made_from = {unseen for origin in used for unseen in origin.made_from}
        made_from |= {unseen for key, unseen in self.unseen.items() if "(" in key and key in subject}
        from_group = any(isinstance(self.scope.get(word), Group) or word in self.unseen for word in words)
        is_selection = from_group or selects(subject) or any(origin.is_selection for origin in used)
        return _Origin(made_from, is_selection and generated_group(subject) is None, makes_group(subject))

    def _read_understood(self, command: Command, typed: list[Value], answer: list[Line]) -> None:
        """The answer counts too: if it differs from what was typed, then some command changed it unseen."""
        source = typed[0] if len(typed) == 1 else None
        if isinstance(source, Group) and _text(answer).startswith("<"):
            _check_size(source, answer)
        try:
            for line, value in _values(command.expression, answer):
                self.scope.note(line, value, source)
        except InputError:
            pass  # GAP cuts long answers short

    def _forget_changed(self, command: Command, answer: list[Line], error: InputError) -> bool:
        """Forget the names that a loop or a procedure may change. Say whether there are any."""
        expression = command.expression
        lists = [name for names in _CHANGED_LIST.findall(expression) for name in names if name]
        function, arguments = call_in(expression)
        if not (answer or command.target or makes_no_group(expression) or _KEEPS_LISTS.fullmatch(function)):
            lists += [argument for argument in arguments if isinstance(self.scope.get(argument), list)]
        if function == "Unbind" and arguments[0].isidentifier():
            self.scope.forget(arguments[0])
            self.unseen.pop(arguments[0], None)
            return True
        assigned = _ASSIGNED_NAME.findall(expression)
        names = [name for name in assigned + _LOOP_VARIABLE.findall(expression) if self.scope.get(name) is not None]
        names += [alias for name in lists for alias in self.scope.aliases(name)]
        if not command.target:
            names += assigned
        for name in names:
            self.scope.forget(name)
            self.unseen[name] = Unseen([], error, is_group=False)
        return bool(names or assigned)

    def _read_computed(
        self, command: Command, subject: str, answer: list[Line], origin: _Origin, error: InputError
    ) -> None:
        target, generated = command.target, generated_group(subject)
        function, arguments = call_in(subject)
        if function in ("Size", "Order") and self._origins.get(arguments[0], _Origin()).is_group:
            _check_size(self.scope.get(arguments[0]), answer)
        if target:
            self.scope.forget(target)
            self.unseen.pop(target, None)
        try:
            values = _values(command.expression, answer)
        except InputError as unreadable:  # such as conjugacy classes, or generators that GAP cut short
            is_list = _text(answer).startswith(("(", "["))
            if target or generated or not is_list:
                is_group = bool(generated) or not (is_list or "Homomorphism" in answer[0][1])
                self._add_unseen(target or generated or subject, Unseen([], unreadable, is_group), origin)
            return
        if values:
            self._read_values(command, subject, values, origin)
        elif not target and isinstance(self.scope.get(subject), Group):
            pass  # the name of a group that is known
        elif function == "Random" and isinstance(self.scope.get(arguments[0]), Group):
            pass  # one of its elements
        elif not makes_no_group(subject) and not (answer and _OTHER_ANSWER.match(answer[0][1])):
            is_group = _names_a_group(subject, answer) if answer else origin.is_group
            if target or (answer and is_group):
                self._add_unseen(target or subject, Unseen(answer, error, is_group), origin)

    def _add_unseen(self, key: str, unseen: Unseen, origin: _Origin) -> None:
        self.unseen[key] = unseen
        origin.made_from.add(unseen)
        if key.isidentifier():
            self._origins[key] = origin

    def _read_values(self, command: Command, subject: str, values: list[tuple[int, Value]], origin: _Origin) -> None:
        """Permutations generate the group only where the command asked for generators, or they are all its elements."""
        generated, line = generated_group(subject), values[0][0]
        is_loop = command.expression.startswith(("for ", "Perform("))
        if all(isinstance(value, Perm) for _, value in values) and (generated or is_loop):
            values = [(line, [value for _, value in values])]
        value, name = values[0][1], generated or subject
        is_closed = origin.is_selection and _is_closed(value, line)
        is_whole = isinstance(value, Group) or is_closed or not (origin.is_selection or subject.startswith("for "))
        if all(isinstance(each, Perm) for _, each in values) and not (command.target or name.isidentifier()):
            return  # one permutation, such as a random element, says little of its group
        # Under a map the values are not the name's own.
        is_own = name.isidentifier() and "->" not in command.expression
        source = self.scope.get(name) if is_own else None
        if len(values) == 1 and command.target:
            source = None
            self.scope.assign(command.target, value)
        elif len(values) == 1 and is_own and source is None and name != "last":
            source = as_group(value, line) if generated else value
            self.scope.assign(name, source)
            self.unseen.pop(name, None)
        for line, each in values:
            self.scope.note(line, each, source, is_selection=not is_whole)
        if is_whole and not isinstance(value, Perm) and (generated or is_closed or subject.isidentifier()):
            # This is the group that was wanted, and what it was made from was a means to it.
            others = self.unseen.items()
            self.unseen = {key: each for key, each in others if each.is_group and each not in origin.made_from}
        elif isinstance(value, Group) and call_in(subject)[0] in _REPRESENTATIONS:
            others = self.unseen.items()
            self.unseen = {key: each for key, each in others if each.answer or each not in origin.made_from}


def _values(expression: str, answer: list[Line]) -> list[tuple[int, Value]]:
    """What GAP printed, if that is permutations. Orbits look like lists of images, so there the command decides."""
    if not answer or not STARTS_AS_GROUP.match(answer[0][1]):
        return []
    if _NUMBER_LISTS.match(answer[0][1]) and "ListPerm" not in expression:
        return []
    scope = Scope()
    Parser(answer, scope).statements()
    return [(line, value) for line, value in scope.values() if not isinstance(value, int)]


def _is_closed(value: Value, line: int) -> bool:
    """Whether a list is all the elements of a group."""
    if not isinstance(value, list) or len(value) < 2 or Perm(()) not in value:
        return False
    return as_group(value, line).order == len({item for item in value if isinstance(item, Perm)})


def _names_a_group(subject: str, answer: list[Line]) -> bool:
    text = _text(answer)
    if text.startswith("<permutation group") or makes_group(subject):
        return True
    if text.startswith(("rec(", "function")) or len(answer) > 1:
        return False
    return bool(subject.isidentifier() or _GROUP_NAME.match(text) or groups_named(text))


def _check_size(group: Value | None, answer: list[Line]) -> None:
    if isinstance(group, Group) and (size := _SIZE.match(_text(answer))):
        check_order(group, size[1], answer[0][0])


def _text(lines: list[Line]) -> str:
    return " ".join(line for _, line in lines).strip()

"""The items and the expressions of FlatZinc text."""

import re
from collections.abc import Iterator
from itertools import islice

from symreduce._core import MAX_NESTING, InputError, LimitError, excerpt
from symreduce.encoding import Domain
from symreduce.systems.minizinc._flatzinc import Annotation, Value

MAX_INTEGER = 2**63 - 1
NAME = re.compile(r"_*[A-Za-z][A-Za-z0-9_]*")

STRING = r'"(?:[^"\\\n]|\\.)*+"'
COMMENT = r"%[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
_ITEM = re.compile(rf'(?:[^;"%/]++|{STRING}|{COMMENT}|["/])*+;?')
_NUMBER = r"[-+]?(?:0x[0-9A-Fa-f]+|0o[0-7]+|[0-9]+(?:\.[0-9]+)?(?:[Ee][-+]?[0-9]+)?)"
_TOKEN = re.compile(rf"[A-Za-z_][A-Za-z0-9_]*|[,()\[\];]|{_NUMBER}|::|\.\.|{STRING}|{COMMENT}|\S")
_INTEGER = re.compile(r"[-+]?(?:0x[0-9A-Fa-f]+|0o[0-7]+|[0-9]+)")
_END = ""


def items_of(text: str) -> Iterator[str]:
    """The text, cut after each semicolon that ends an item."""
    return (match[0] for match in _ITEM.finditer(text) if match[0])


class Cursor:
    """A place among the tokens of one item. `names` has the value of every name and number that is known so far."""

    def __init__(self, text: str, names: dict[str, Value]) -> None:
        self._text, self._names, self._at = text, names, 0
        self._tokens: list[str] = _TOKEN.findall(text)
        if "%" in text or "/*" in text:
            self._tokens = [token for token in self._tokens if not _is_comment(token)]
        self._tokens.append(_END)

    @property
    def ahead(self) -> str:
        return self._tokens[self._at]

    def lines_before(self, *, last: bool = False) -> int:
        """How many line ends come before the next token, or before the last one that was taken."""
        place = max(min(self._at - last, len(self._tokens) - 2), 0)
        matches = (match for match in _TOKEN.finditer(self._text) if not _is_comment(match[0]))
        match = next(islice(matches, place, None), None)
        return self._text.count("\n", 0, match.start() if match else 0)

    def take(self) -> str:
        token = self._tokens[self._at]
        self._at += token != _END
        return token

    def skip(self, token: str) -> bool:
        if is_there := self._tokens[self._at] == token:
            self._at += 1
        return is_there

    def expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self.skip(token):
                raise self.unexpected(repr(token), self.take())

    def unexpected(self, wanted: str, token: str) -> InputError:
        if token == _END:
            return InputError(f"expected {wanted}, but the file ends. Is it cut short?")
        return InputError(f"expected {wanted}, not {excerpt(token)}")

    def name(self) -> str:
        if not NAME.fullmatch(token := self.take()):
            raise self.unexpected("a name", token)
        return token

    def annotations(self) -> tuple[Annotation, ...]:
        found = []
        while self.skip("::"):
            name = self.name()
            found.append(Annotation(name, self.listed(")", 1, True) if self.skip("(") else ()))
        return tuple(found)

    def listed(self, closing: str, depth: int, in_annotation: bool = False) -> tuple[Value, ...]:
        """The expressions up to a closing bracket."""
        if depth > MAX_NESTING:
            raise LimitError(f"brackets are nested deeper than the limit of {MAX_NESTING}")
        tokens, names, values = self._tokens, self._names, []
        while (token := tokens[self._at]) != closing:
            if token in names and tokens[self._at + 1] == ",":
                values.append(names[token])
                self._at += 2
                continue
            values.append(self.expression(depth, in_annotation))
            if not self.skip(",") and self.ahead != closing:
                raise self.unexpected(f"',' or {closing!r}", self.take())
        self._at += 1
        return tuple(values)

    def expression(self, depth: int = 0, in_annotation: bool = False) -> Value:
        token = self.take()
        if token == "[":
            return self.listed("]", depth + 1, in_annotation)
        if token == "{":
            return _set_of(self.listed("}", depth + 1))
        if in_annotation and (self.ahead == "(" or token not in self._names):
            if NAME.fullmatch(token):
                return Annotation(token, self.listed(")", depth + 1, True) if self.skip("(") else ())
            if len(token) > 1 and token[0] == '"':
                return token
        value = self._atom(token)
        if self.skip(".."):
            return _range(value, self._atom(self.take()))
        if self.skip("["):
            index = self._atom(self.take())
            self.expect("]")
            if type(value) is not tuple or type(index) is not int or not 1 <= index <= len(value):
                raise InputError(f"{excerpt(token)} has no element {excerpt(getattr(index, 'name', index))}")
            return value[index - 1]
        return value

    def _atom(self, token: str) -> Value:
        if token in self._names:
            return self._names[token]
        if token in ("-", "+") and (token + self.ahead) in ("-infinity", "+infinity"):
            return float(token + self.take())
        if _INTEGER.fullmatch(token):
            if len(token) > 40 or abs(number := int(token, 0 if "x" in token or "o" in token else 10)) > MAX_INTEGER:
                raise LimitError(f"the number {excerpt(token)} is past the limit of 2^63 - 1")
            self._names[token] = number
            return number
        if re.fullmatch(_NUMBER, token):
            return float(token)
        if NAME.fullmatch(token):
            raise InputError(f"{excerpt(token)} is not declared before it is used")
        raise self.unexpected("a value", token)


def _is_comment(token: str) -> bool:
    return token.startswith(("%", "/*"))


def _range(lowest: Value, highest: Value) -> Value:
    if type(lowest) is int and type(highest) is int:
        return Domain.between(lowest, highest) if lowest <= highest else Domain(())
    if {type(lowest), type(highest)} <= {int, float}:
        return Annotation("float_set", (lowest, highest))
    raise InputError("the ends of a range must be numbers")


def _set_of(members: tuple[Value, ...]) -> Value:
    kinds = set(map(type, members))
    if kinds <= {int}:
        return Domain.of(members)
    if kinds <= {int, float}:
        return Annotation("float_set", members)
    raise InputError("the members of a set must be numbers")

"""Parse the statements in which GAP prints permutations and groups. Nothing is evaluated."""

import re

from symreduce._core import MAX_DEGREE, MAX_NESTING, InputError, LimitError, check_degree, excerpt
from symreduce.symmetry._permutations import from_cycles
from symreduce.symmetry.readers.gap._tokens import Line, Token, tokens
from symreduce.symmetry.readers.gap._values import CALLS, Perm, Value, check_point

# Bounds the memory of a text that lists many permutations of many points.
_MAX_POINTS = 20_000_000
# A line of this length may have been wrapped by anything. GAP itself fills at least the 18 of its narrowest screen.
_WRAPPED_WIDTH, _NARROWEST_WIDTH = 60, 18
_CYCLES = re.compile(r"(?:\([0-9\s,]*\)?\s*)+")
_PADDED_POINT = re.compile(r"[(,]( *[0-9]+)(?=[,)])")
_CLOSING = {"(": ")", "[": "]"}


class NotEvaluatedError(InputError):
    """The text calls a function or uses a name whose value only GAP knows."""


class Parser:
    """Recursive descent over statements. `bindings` holds the names that earlier statements assigned."""

    def __init__(self, lines: list[Line], bindings: dict[str, Value]) -> None:
        self._tokens = tokens(lines)
        self._lines = dict(lines)
        self._bindings = bindings
        self._token, self._following = next(self._tokens), next(self._tokens)
        self._previous = self._token
        self._open: list[Token] = []
        self._points = 0

    def statements(self) -> list[tuple[int, Value]]:
        """Each statement's line and value."""
        result = []
        while self._token.kind != "end":
            if self._token.kind in (";", ","):
                self._advance()
            elif self._token.text.casefold() == "quit":
                break
            else:
                result.append((self._token.line, self._statement()))
        return result

    def _statement(self) -> Value:
        name = None
        if self._token.kind == "word" and self._following.kind == ":=":
            name = self._advance().text
            self._advance()
        elif self._token.text.casefold() == "return":
            self._advance()
        value = self._value()
        if self._token.kind not in (";", ",", "end") and self._token.line == self._previous.line:
            raise self._unexpected("a comma or the end of the line")
        if name is not None:
            self._bindings[name] = value
        return value

    def _value(self) -> Value:
        if self._token.kind == "(":
            return self._permutation()
        if self._token.kind == "[":
            return self._items()
        if self._token.kind == "number":
            return self._number()
        if self._token.kind != "word":
            raise self._unexpected("a permutation, a list or a group")
        word = self._advance()
        if self._token.kind == "(" and word.text not in self._bindings:
            return self._call(word)
        if word.text not in self._bindings:
            raise NotEvaluatedError(f"line {word.line}: {excerpt(word.text)} is not a permutation or a group")
        return self._bindings[word.text]

    def _number(self) -> int:
        if self._token.kind != "number":
            raise self._unexpected("a point")
        token = self._advance()
        if len(token.text.lstrip("0")) > 18:
            raise LimitError(f"line {token.line}: {excerpt(token.text)} is past the limit of {MAX_DEGREE:,} variables")
        return int(token.text.lstrip("0") or "0")

    def _permutation(self) -> Perm:
        margin, line = self._token.start, self._token.line
        seen: set[int] = set()
        cycles = [self._cycle(seen)]
        while self._token.kind == "(" and self._continues(margin, seen):
            cycles.append(self._cycle(seen))
        degree = max(seen, default=0)
        if degree > max(len(seen), 11) and all(len(cycle) == 1 for cycle in cycles):
            raise InputError(f"line {line}: ({degree}) moves nothing. Put commas between the points, as in (1,2,3)")
        self._spend(degree)
        return Perm(from_cycles(degree, *cycles))

    def _continues(self, margin: int, seen: set[int]) -> bool:
        """Whether the next cycle belongs to the same permutation, or starts one on a line of its own."""
        if self._open or self._token.line == self._previous.line:
            return True
        if self._following.kind == "number" and self._following.text in map(str, seen):
            return False
        indented, filled = self._token.start > margin, self._previous.end >= _WRAPPED_WIDTH
        if indented != filled or (not indented and self._may_be_wrapped_by_gap(seen)):
            raise InputError(
                f"line {self._token.line}: this could continue the permutation above or start a new one. "
                "Put commas between the generators and [ ] around them"
            )
        return indented

    def _may_be_wrapped_by_gap(self, seen: set[int]) -> bool:
        """Print pads all points to one width, and moves a cycle that does not fit to the next line, unindented."""
        above, below = self._lines[self._previous.line], self._lines[self._token.line]
        cycles = "".join(_CYCLES.findall(below)[:1])
        if not set(re.findall("[0-9]+", cycles)).isdisjoint(map(str, seen)):
            return False
        widths = set(map(len, _PADDED_POINT.findall(above + cycles)))
        return len(widths) == 1 and self._previous.end + len(cycles.partition(")")[0]) + 1 >= _NARROWEST_WIDTH

    def _cycle(self, seen: set[int]) -> list[int]:
        self._enter()
        cycle: list[int] = []
        has_commas = self._following.kind == ","
        while self._token.kind != ")":
            if cycle and has_commas != (self._token.kind == ",") and self._token.kind in (",", "number"):
                raise InputError(
                    f"line {self._token.line}: a comma is missing in this cycle, or a line break has split a number"
                )
            if cycle and self._token.kind == ",":
                self._advance()
            line, number = self._token.line, self._number()
            earlier = number in seen and number - 1 not in cycle
            check_point(number, line, seen, "permutation: separate generators with commas" if earlier else "cycle")
            cycle.append(number - 1)
        self._leave()
        return cycle

    def _items(self) -> list[Value]:
        """The values between a pair of brackets, with a range spelled out."""
        closing = self._enter()
        items: list[Value] = []
        while self._token.kind != closing:
            items.append(self._value())
            if self._token.kind == "..":
                items = self._range(items)
            elif self._token.kind == ",":
                self._advance()
                continue
            if self._token.kind != closing:
                raise self._unexpected(f"',' or '{closing}'")
        self._leave()
        return items

    def _range(self, start: list[Value]) -> list[Value]:
        line = self._advance().line
        last = self._number()
        first = [item for item in start if isinstance(item, int)]
        if first != start or len(first) > 2 or first[:1] == first[1:]:
            raise InputError(f"line {line}: a range must look like [ 1 .. 5 ] or [ 1, 3 .. 9 ]")
        check_degree(max(last, *first), f"line {line}: point ")
        step = first[1] - first[0] if len(first) == 2 else 1
        points = range(first[0], last + (1 if step > 0 else -1), step)
        self._spend(len(points))
        return list(points)

    def _call(self, word: Token) -> Value:
        name, line = word.text.casefold(), word.line
        build = CALLS.get(name)
        if build is None:
            raise NotEvaluatedError(
                f"line {line}: symreduce does not run GAP code such as {excerpt(word.text)}. "
                "In GAP, Print(GeneratorsOfGroup(G)); prints the generators of a permutation group G"
            )
        arguments = self._items()
        if name in ("sym", "alt") and len(arguments) == 1 and isinstance(arguments[0], int):
            raise NotEvaluatedError(
                f"line {line}: in GAP, {word.text}({arguments[0]}) is only a name, which several groups can have. "
                f"Write {word.text}([1..{arguments[0]}]) for the natural action, or Print(GeneratorsOfGroup(G)); in GAP"
            )
        return build(arguments, line)

    def _advance(self) -> Token:
        self._previous, self._token, self._following = self._token, self._following, next(self._tokens)
        return self._previous

    def _enter(self) -> str:
        if len(self._open) >= MAX_NESTING:
            raise LimitError(
                f"line {self._token.line}: brackets are nested past the limit of {MAX_NESTING}. "
                "Give a flat list of generators"
            )
        self._open.append(self._advance())
        return _CLOSING[self._open[-1].kind]

    def _leave(self) -> None:
        self._open.pop()
        self._advance()

    def _spend(self, points: int) -> None:
        self._points += points
        if self._points > _MAX_POINTS:
            raise LimitError(
                f"line {self._token.line}: the permutations hold more than {_MAX_POINTS:,} points. "
                "Give a few generators, such as GAP's SmallGeneratingSet(G)"
            )

    def _unexpected(self, expected: str) -> InputError:
        token = self._token
        if self._open and token.kind in ("end", ";", ")", "]") and token.kind != _CLOSING[self._open[-1].kind]:
            opening = self._open[-1]
            return InputError(f"line {opening.line}: unbalanced brackets: this '{opening.kind}' is never closed")
        if not self._open and token.kind in (")", "]"):
            return InputError(f"line {token.line}: unbalanced brackets: this '{token.kind}' closes nothing")
        found = "the end of the text" if token.kind == "end" else excerpt(token.text)
        if token.kind == "(" and self._open and self._open[-1].kind == "(":
            return InputError(f"line {token.line}: unbalanced brackets: expected {expected}, found '('")
        return InputError(f"line {token.line}: expected {expected}, found {found}")

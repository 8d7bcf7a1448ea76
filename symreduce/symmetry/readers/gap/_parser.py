"""Parse the statements in which GAP prints permutations and groups. Nothing is evaluated."""

from symreduce._core import MAX_DEGREE, MAX_NESTING, InputError, LimitError, check_degree, excerpt
from symreduce.symmetry._permutations import from_cycles
from symreduce.symmetry.readers._generators import MAX_POINTS
from symreduce.symmetry.readers.gap._scope import Scope
from symreduce.symmetry.readers.gap._tokens import Line, Token, tokens
from symreduce.symmetry.readers.gap._values import CALLS, Perm, Value, check_point
from symreduce.symmetry.readers.gap._wrapping import Wrapping

_CLOSING = {"(": ")", "[": "]"}


class NotEvaluatedError(InputError):
    """The text calls a function or uses a name whose value only GAP knows."""


class Parser:
    """Recursive descent over statements, whose values go into `scope`. In `typed` lines only a ; ends a statement."""

    def __init__(self, lines: list[Line], scope: Scope, *, typed: bool = False) -> None:
        self._tokens = tokens(lines)
        self._wrapping = Wrapping(lines)
        self._scope = scope
        self._typed = self._is_code = typed
        self._token, self._following = next(self._tokens), next(self._tokens)
        self._previous = self._token
        self._open: list[Token] = []
        self._in_function = False
        self._points = 0

    def statements(self) -> list[Value]:
        """Each statement's value. The statements may be the body of a function without arguments."""
        values: list[Value] = []
        while self._token.kind != "end" and self._token.text.casefold() != "quit":
            if self._token.kind in (";", ","):
                self._advance()
            elif self._token.text == "local" and self._following.kind == "word":
                self._declaration()
            elif self._token.text == "end" and self._in_function:
                self._in_function = False
                self._advance()
            elif (value := self._statement()) is not None:
                values.append(value)
        if self._in_function:
            raise InputError(f"line {self._token.line}: the function has no 'end'")
        return values

    def _declaration(self) -> None:
        while self._token.kind != ";":
            self._advance()
            if self._token.kind != "word" or self._following.kind not in (",", ";"):
                raise self._unexpected("the names of local variables, and then ';'")
            self._advance()

    def _statement(self) -> Value | None:
        line, name = self._token.line, None
        returns = self._token.text.casefold() == "return"
        if self._token.kind == "word" and self._following.kind == ":=":
            name, returns = self._advance().text, False
        if name or returns:
            self._advance()
        if self._token.text == "function" and not (self._typed or self._in_function):
            self._start_function()
            return None
        self._is_code = self._typed or returns or name is not None
        value = self._value()
        if self._token.kind not in (";", ",", "end") and self._token.line == self._previous.line:
            if self._token.kind in ("{", "[", ".", "^", "*"):
                raise NotEvaluatedError(
                    f"line {line}: symreduce does not run GAP code that selects or multiplies: found "
                    f"{self._token.text!r}. In GAP, Print(GeneratorsOfGroup(G)); prints the generators of a group G"
                )
            raise self._unexpected("a comma or the end of the line")
        if name is not None:
            self._scope.assign(name, value)
        if returns:
            self._scope.returned.append((line, value))
        elif not (isinstance(value, int) and self._is_code):
            self._scope.note(line, value)
        return value

    def _start_function(self) -> None:
        line = self._advance().line
        if (self._advance().kind, self._advance().kind) != ("(", ")"):
            raise NotEvaluatedError(
                f"line {line}: symreduce does not run a GAP function that takes arguments. "
                "In GAP, Print(GeneratorsOfGroup(G)); prints the generators of a permutation group G"
            )
        self._in_function = True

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
        if (value := self._scope.get(word.text)) is not None:
            return value
        if self._token.kind == "(":
            return self._call(word)
        raise NotEvaluatedError(f"line {word.line}: {excerpt(word.text)} is not a permutation or a group")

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
        while self._token.kind == "(" and self._continues(margin, cycles, seen):
            cycles.append(self._cycle(seen))
        degree = max(seen, default=0)
        if degree > max(len(seen), 11) and all(len(cycle) == 1 for cycle in cycles):
            raise InputError(f"line {line}: ({degree}) moves nothing. Put commas between the points, as in (1,2,3)")
        self._spend(degree)
        return Perm(from_cycles(degree, *cycles))

    def _continues(self, margin: int, cycles: list[list[int]], seen: set[int]) -> bool:
        """Whether the next cycle belongs to the same permutation, or starts one on a line of its own."""
        if self._open or self._token.line == self._previous.line:
            return True
        if self._following.kind == "number" and self._following.text in map(str, seen):
            return False
        return self._is_code or self._wrapping.continues(self._previous, self._token, margin, cycles)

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
        if self._points > MAX_POINTS:
            raise LimitError(
                f"line {self._token.line}: the permutations hold more than {MAX_POINTS:,} points. "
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

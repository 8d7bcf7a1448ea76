"""Boolean gates as clauses over DIMACS literals.

Every gate is defined in both directions, so its inputs determine it and solution counts stay exact. Asking for the
same gate twice gives the same literal, which is how constraints with a common prefix come to share its literals.
"""

from collections.abc import Iterable, Sequence

from symreduce._core import LimitError

Clause = tuple[int, ...]

# Some gigabytes. Past it an error is better than running out of memory.
MAX_CLAUSES = 30_000_000

# Constants are literals too, so negation needs no special case. They never reach a stored clause.
TRUE = 1 << 62
FALSE = -TRUE


def too_many_clauses() -> LimitError:
    return LimitError(f"the encoding passes {MAX_CLAUSES:,} clauses. Take fewer values or a smaller break")


def simplify(literals: Iterable[int]) -> Clause:
    """The same disjunction without false or repeated literals; ``(TRUE,)`` if it always holds."""
    kept: dict[int, None] = {}
    for literal in literals:
        if literal == TRUE or -literal in kept:
            return (TRUE,)
        if literal != FALSE:
            kept[literal] = None
    return tuple(kept)


class Circuit:
    """A growing formula whose new variables are numbered from ``top + 1``."""

    def __init__(self, top: int = 0) -> None:
        self.top = top
        self.clauses: list[Clause] = []
        self._guards: dict[tuple[int, Clause], int] = {}
        self._choices: dict[tuple[int, int, int], int] = {}

    def new_literal(self) -> int:
        self.top += 1
        return self.top

    def require(self, literals: Iterable[int]) -> None:
        """Add a clause."""
        if len(self.clauses) >= MAX_CLAUSES:
            raise too_many_clauses()
        clause = simplify(literals)
        if not clause:
            # An empty clause is legal DIMACS, but PySAT's formulas and some solvers reject it.
            contradiction = self.new_literal()
            self.clauses += [(contradiction,), (-contradiction,)]
        elif clause != (TRUE,):
            self.clauses.append(clause)

    def guarded(self, guard: int, alternatives: Clause) -> int:
        """The literal for "`guard` and one of `alternatives`"."""
        key = (guard, alternatives)
        if key not in self._guards:
            self._guards[key] = self._define_guarded(guard, simplify(alternatives))
        return self._guards[key]

    def _define_guarded(self, guard: int, alternatives: Clause) -> int:
        if guard == FALSE or alternatives in ((), (-guard,)):
            return FALSE
        if alternatives == (TRUE,) or guard in alternatives:
            return guard
        if guard == TRUE and len(alternatives) == 1:
            return alternatives[0]
        gate = self.new_literal()
        self.require((-gate, guard))
        self.require((-gate, *alternatives))
        for alternative in alternatives:
            self.require((gate, -guard, -alternative))
        return gate

    def both(self, first: int, second: int) -> int:
        return self.guarded(max(first, second), (min(first, second),))

    def either(self, first: int, second: int) -> int:
        return -self.both(-first, -second)

    def any_of(self, literals: Iterable[int]) -> int:
        return self.guarded(TRUE, tuple(literals))

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        """The literal for "`then` if `condition` else `otherwise`"."""
        if condition == TRUE or then == otherwise:
            return then
        if condition == FALSE:
            return otherwise
        if (then, otherwise) in ((TRUE, FALSE), (FALSE, TRUE)):
            return condition if then == TRUE else -condition
        key = (condition, then, otherwise)
        if key not in self._choices:
            gate = self._choices[key] = self.new_literal()
            for sign in (1, -1):
                self.require((sign * gate, -condition, -sign * then))
                self.require((sign * gate, condition, -sign * otherwise))
                self.require((sign * gate, -sign * then, -sign * otherwise))
        return self._choices[key]

    def ascending(self, bits: Sequence[int]) -> list[int]:
        """`bits` sorted, false first, by Batcher's merge exchange network."""
        wires = list(bits)
        largest = 1 << max((len(wires) - 1).bit_length() - 1, 0)
        block = largest
        while block:
            span, phase, distance = largest, 0, block
            while distance:
                for low in range(len(wires) - distance):
                    if low & block == phase:
                        first, second = wires[low], wires[low + distance]
                        wires[low], wires[low + distance] = self.both(first, second), self.either(first, second)
                span, phase, distance = span // 2, block, span - block
            block //= 2
        return wires

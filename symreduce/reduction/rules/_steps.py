"""One application of a rule, and the account of why it is allowed."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from symreduce.breaks import LexConstraint, Pair, constraint_text, display_names

Rule = Literal["1", "2", "3'"]


class Step(NamedTuple):
    """One pair of one constraint.

    Attributes
    ----------
    constraint : int
        The constraint's index in the starting set, from 0. It does not change when other constraints go.
    position : int
        The pair's position in what is left of that constraint, from 0.
    """

    constraint: int
    position: int


@dataclass(frozen=True)
class Removal:
    """Why a pair went. ``str`` says it in words, with constraints numbered from 1.

    Attributes
    ----------
    step : Step
    rule : "1", "2" or "3'"
        Rule 1 where the earlier pairs alone make the pair equal; otherwise Rule 2 for a last pair, and Rule 3'.
    before : LexConstraint
        The constraint as it was. The pairs before the removed one are assumed equal.
    support : tuple of (int, (int, int))
        The inequalities that the argument draws from other constraints, in the order in which they follow: each as
        that constraint's index and its pair.
    """

    step: Step
    rule: Rule
    before: LexConstraint
    support: tuple[tuple[int, Pair], ...]
    _variables: tuple[str, ...] = field(repr=False)

    @property
    def pair(self) -> Pair:
        """The pair that went."""
        return self.before.pairs[self.step.position]

    def __str__(self) -> str:
        display = display_names(self._variables)

        def relate(pair: Pair, sign: str) -> str:
            return f"{display.names[pair[0]]} {sign} {display.names[pair[1]]}"

        assumed = [relate(pair, "=") for pair in self.before.pairs[: self.step.position]]
        grounds = [f"assume {', '.join(assumed)}"] if assumed else []
        grounds += [f"({index + 1}) gives {relate(pair, '<=')}" for index, pair in self.support]
        conclusion = relate(self.pair, "<=" if self.rule == "2" else "=")
        reason = f"{'; '.join(grounds)}; so {conclusion}" if grounds else f"{conclusion} always"
        subject = f"({self.step.constraint + 1}) {constraint_text(self.before.pairs, display)}"
        return f"{subject} loses {relate(self.pair, '<=')} by Rule {self.rule}: {reason}"

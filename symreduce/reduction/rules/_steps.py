"""One application of a rule, and the account of why it is allowed."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from symreduce.breaks import LexConstraint, Maps, Pair, Pairs, display_names, order_text, term_text
from symreduce.symmetry import Variables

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
        that constraint's index and its pair. With value maps, each is the last pair that the argument needs of it.
    """

    step: Step
    rule: Rule
    before: LexConstraint
    support: tuple[tuple[int, Pair], ...]
    _description: Variables = field(repr=False)
    _support_maps: Maps = field(repr=False)

    @property
    def pair(self) -> Pair:
        """The pair that went."""
        return self.before.pairs[self.step.position]

    def __str__(self) -> str:
        display, position = display_names(self._description.names), self.step.position

        def relate(pair: Pair, sign: str, maps: Maps, place: int) -> str:
            return f"{display.names[pair[0]]} {sign} {term_text(display.names[pair[1]], maps[place] if maps else ())}"

        own, verb = self.before.maps, "gives" if self._description.sizes is None else "up to"
        assumed = [relate(pair, "=", own, place) for place, pair in enumerate(self.before.pairs[:position])]
        grounds = [f"assume {', '.join(assumed)}"] if assumed else []
        for place, (index, pair) in enumerate(self.support):
            grounds.append(f"({index + 1}) {verb} {relate(pair, '<=', self._support_maps, place)}")
        conclusion = relate(self.pair, "<=" if self.rule == "2" else "=", own, position)
        reason = f"{'; '.join(grounds)}; so {conclusion}" if grounds else f"{conclusion} always"
        subject = f"({self.step.constraint + 1}) {order_text(self.before, display)}"
        return f"{subject} loses {relate(self.pair, '<=', own, position)} by Rule {self.rule}: {reason}"


def goals_at(form: Pairs, position: int) -> list[Pair]:
    """What the other constraints must entail for a pair to go: a last pair's inequality, or another's equality."""
    left, right = form[position]
    return [(left, right)] if position == len(form) - 1 else [(left, right), (right, left)]

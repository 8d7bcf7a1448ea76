"""Apply Rules 1, 2 and 3' one step at a time."""

from symreduce.breaks import LexSet, Source, load
from symreduce.reduction.rules._state import State
from symreduce.reduction.rules._steps import Removal, Step
from symreduce.reduction.rules._trace import Trace, starting_set


class Rewriter:
    """Reduce a set by hand. With the pairs before a pair assumed equal:

    - Rule 1 removes it if that alone makes it equal;
    - Rule 2 removes it if it is the last one and the other constraints entail its inequality;
    - Rule 3' removes it if the other constraints entail its equality.

    Parameters
    ----------
    source
        A constraint set, or a group for its full lex-leader set after Rule 1.

    Examples
    --------
    >>> rewriter = Rewriter("cyclic:3")
    >>> rewriter.constraints
    <LexSet on 3 variables: AB <= BC, AB <= CA>
    >>> rewriter.steps()
    [Step(constraint=0, position=1)]
    >>> print(rewriter.apply(Step(0, 1)))
    (1) AB <= BC loses B <= C by Rule 2: assume A = B; (2) gives A <= C; so B <= C

    References
    ----------
    Grayland, Miguel and Roney-Dougal, "Confluence of reduction rules for lexicographic ordering constraints".
    """

    def __init__(self, source: Source) -> None:
        self._state = State(starting_set(load(source)))
        self._taken: list[Step] = []

    @property
    def constraints(self) -> LexSet:
        """The set as it is now."""
        return self._state.constraints()

    @property
    def trace(self) -> Trace:
        """The steps so far."""
        return Trace(self._state.start, self._taken)

    def steps(self) -> list[Step]:
        """Every step that a rule allows now. There is none at a fixpoint."""
        return self._state.applicable()

    def apply(self, step: Step) -> Removal:
        """Remove one pair, and say why it could go.

        Raises
        ------
        InputError
            If no rule removes that pair now.
        """
        step = self._state.checked(step)
        removal = self._state.explain(step)
        self._state.remove(step)
        self._taken.append(step)
        return removal

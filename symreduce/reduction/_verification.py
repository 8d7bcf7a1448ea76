"""What a check of equivalence returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from symreduce._core import counted
from symreduce.breaks import quoted

Side = Literal["first", "second"]


@dataclass(frozen=True)
class Verification:
    """Whether two sources allow the same assignments. True in a condition only when they are proved to.

    Attributes
    ----------
    equivalent : bool or None
        None when a time limit ran out first.
    counterexample : dict of str to int, or None
        An assignment that exactly one of them allows.
    allowed_by : "first", "second" or None
        The one that allows the counterexample.
    domain : int or None
        The number of values for which the answer holds; None for any.
    method : str
        What decided it: ``"closure"``, or the name of a solver.
    """

    equivalent: bool | None
    counterexample: dict[str, int] | None = None
    allowed_by: Side | None = None
    domain: int | None = None
    method: str = "closure"

    def to_dict(self) -> dict[str, Any]:
        """The answer as JSON data."""
        return dict(self.__dict__)

    def __bool__(self) -> bool:
        return self.equivalent is True

    def __str__(self) -> str:
        scope = "any number of values" if self.domain is None else f"at most {counted(self.domain, 'value')}"
        if self.equivalent is None:
            return f"undecided for {scope}: the time limit ran out"
        if self.counterexample is None:
            return f"equivalent for {scope}"
        values = " ".join(f"{quoted(name)}={value}" for name, value in self.counterexample.items())
        return f"not equivalent: only the {self.allowed_by} allows {values}"


def refuted(
    variables: Sequence[str],
    values: Sequence[int],
    allowed_by: Side,
    domain: int | None = None,
    method: str = "closure",
) -> Verification:
    return Verification(False, dict(zip(variables, values, strict=True)), allowed_by, domain, method)

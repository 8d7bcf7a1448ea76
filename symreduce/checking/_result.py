"""The answer to whether a group is a symmetry of a model."""

from dataclasses import dataclass
from typing import Literal

from symreduce._core import html_table

_MOST_SHOWN = 40


@dataclass(frozen=True, repr=False)
class SymmetryCheck:
    """A symmetry check says whether a group maps every solution of a model to a solution that is just as good.

    It is true only if that is proved.

    Attributes
    ----------
    verdict : {"proved", "refuted", "unknown"}
    reason : str
        What the verdict rests on, or what kept it open.
    solution, image : tuple of int or None
        If refuted, the values of the given variables, row by row, in a solution and in its image under a generator.
    objectives : tuple or None
        If the image is a solution too, the best objective values that the solution and the image allow. They differ.
    """

    verdict: Literal["proved", "refuted", "unknown"]
    reason: str
    solution: tuple[int, ...] | None = None
    image: tuple[int, ...] | None = None
    objectives: tuple[float, float] | None = None

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        return f"{self.verdict}: {self.reason}"

    def __repr__(self) -> str:
        return f"<SymmetryCheck {self}>"

    def _repr_html_(self) -> str:
        rows = [[name, str(list(row))] for name, row in (("solution", self.solution), ("image", self.image)) if row]
        return html_table(
            f"Symmetry check: {self.verdict}", rows, notes=[f"{self.reason[:1].upper()}{self.reason[1:]}."]
        )


def refuted(solution: tuple[int, ...], image: tuple[int, ...], own: float, other: float | None) -> SymmetryCheck:
    """The verdict on a witness, given the objective values. The image has none if it is no solution."""
    start = f"the group maps the solution {_text(solution)} to {_text(image)}"
    if other is None:
        return SymmetryCheck("refuted", f"{start}, which is no solution", solution, image)
    reason = f"{start}, which changes the objective from {own} to {other}"
    return SymmetryCheck("refuted", reason, solution, image, (own, other))


def _text(values: tuple[int, ...]) -> str:
    return f"[{', '.join(map(str, values[:_MOST_SHOWN]))}{', ...' * (len(values) > _MOST_SHOWN)}]"

"""Charts of a survey."""

import os
from collections import Counter
from typing import TYPE_CHECKING

from symreduce._core import of_type
from symreduce.confluence import VERDICTS, Record, Survey
from symreduce.reports.figures._style import COLOURS, new_figure, save_figure, style_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Colour, hatching and marker of each verdict.
_LOOKS = dict(
    zip(
        VERDICTS,
        [(COLOURS[0], "", "o"), (COLOURS[1], "///", "^"), (COLOURS[6], "...", "s"), (COLOURS[3], "xxx", "X")],
        strict=True,
    )
)


def plot_survey(survey: Survey, path: str | os.PathLike[str] | None = None) -> "Figure":
    """Two charts by degree: the number of groups with each verdict, and the share of its pairs that each keeps.

    Parameters
    ----------
    survey : Survey
    path : path, optional
        Also save the figure, as PNG, SVG or PDF according to the suffix.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> from symreduce import survey
    >>> len(plot_survey(survey(["cyclic:4", "cyclic:5"], workers=1)).axes)
    2
    """
    figure = new_figure(10.5, 3.8)
    records = [record for record in of_type(Survey, survey) if record["degree"] is not None]
    degrees = sorted({record["degree"] for record in records})
    for axes, draw in zip(figure.subplots(1, 2), (_draw_verdicts, _draw_reduction), strict=True):
        style_axes(axes)
        draw(axes, records, degrees)
        step = len(degrees) // 16 + 1
        axes.set_xticks(range(0, len(degrees), step), list(map(str, degrees[::step])))
        axes.set_xlabel("degree")
        axes.xaxis.grid(False)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(frameon=False)
    if path is not None:
        save_figure(figure, path)
    return figure


def _draw_verdicts(axes: "Axes", records: list[Record], degrees: list[int]) -> None:
    counts = Counter((record["verdict"], record["degree"]) for record in records)
    below = [0] * len(degrees)
    for verdict, (colour, hatch, _) in _LOOKS.items():
        heights = [counts[verdict, degree] for degree in degrees]
        if any(heights):
            axes.bar(range(len(degrees)), heights, bottom=below, color=colour, hatch=hatch, ec="white", label=verdict)
            below = [sum(both) for both in zip(below, heights, strict=True)]
    axes.set(title="Verdicts", ylabel="groups", ylim=(0, 1.08 * max(below, default=1)))
    axes.locator_params(axis="y", integer=True)


def _draw_reduction(axes: "Axes", records: list[Record], degrees: list[int]) -> None:
    column = {degree: index for index, degree in enumerate(degrees)}
    measured = [record for record in records if record["pairs"] and record["pairs"] / record["pairs_before"] > 0]
    # Within a degree the groups stand side by side, smallest first.
    measured.sort(key=lambda record: record["pairs_before"])
    totals, placed = Counter(record["degree"] for record in measured), Counter[int]()
    points: dict[str, list[tuple[float, float]]] = {verdict: [] for verdict in VERDICTS}
    for record in measured:
        placed[record["degree"]] += 1
        x = column[record["degree"]] + 0.8 * ((placed[record["degree"]] - 0.5) / totals[record["degree"]] - 0.5)
        points[record["verdict"]].append((x, record["pairs"] / record["pairs_before"]))
    for verdict, (colour, _, marker) in _LOOKS.items():
        if points[verdict]:
            xs, ys = zip(*points[verdict], strict=True)
            axes.plot(xs, ys, marker, color=colour, markersize=4, markeredgewidth=0, label=verdict)
    axes.set(title="Reduction", ylabel="pairs kept / pairs in the full set", yscale="log" if measured else "linear")

"""The chart of a comparison of breaks."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from symreduce._core import InputError, excerpt
from symreduce.reports.figures._style import COLOURS, new_figure, plain, style_axes
from symreduce.schemes import Comparison, title

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LONGEST_NAME = 32
_LONGEST_TITLE = 90


def plot_comparison(comparison: Comparison) -> "Figure":
    """What each break costs and what it leaves: pairs, survivors per class and Maximum Residue, on logarithmic axes.

    Parameters
    ----------
    comparison : Comparison
        From `schemes.compare`.

    Examples
    --------
    >>> from symreduce.schemes import compare
    >>> plot_comparison(compare("matrix:2x3", 2, schemes=["doublelex", "swapany"]))
    <Figure size ...>
    """
    if not isinstance(comparison, Comparison):
        raise InputError(f"expected the result of schemes.compare, not {excerpt(comparison)}")
    rows = [row for row in comparison.breaks if row.constraints is not None]
    found = [row.measurement for row in rows]
    figure = new_figure(9.0, 1.4 + 0.28 * len(rows))
    cost, mean, worst = figure.subplots(1, 3, sharey=True)
    pairs = [row.constraints.pair_count for row in rows if row.constraints is not None]
    _panel(cost, "pairs", pairs, ",.0f", COLOURS[6])
    ratios = [each.survivors / max(each.kept, 1) if each else None for each in found]
    _panel(mean, "survivors per class", ratios, ",.2f", COLOURS[0])
    _panel(worst, "Maximum Residue", [each.maximum_residue if each else None for each in found], ",.0f", COLOURS[3])
    labels = [
        plain(row.name[-_LONGEST_NAME:]) + (" (not sound)" if each and each.lost else "")
        for row, each in zip(rows, found, strict=True)
    ]
    cost.set_yticks(range(len(rows)), labels)
    cost.set_ylim(max(len(rows), 1) - 0.4, -0.6)
    figure.suptitle(plain(title(comparison)[-_LONGEST_TITLE:]))
    return figure


def _panel(axes: "Axes", label: str, values: Sequence[float | None], style: str, colour: str) -> None:
    """A dot for each value on a stem from 1, which is the least that any of the three figures can usefully be."""
    from matplotlib.ticker import EngFormatter, LogLocator, NullLocator

    style_axes(axes)
    axes.grid(axis="y", visible=False)
    axes.tick_params(axis="y", length=0)
    for place, value in enumerate(values):
        end = max(value or 1, 1)
        if value:
            axes.plot([1, end], [place, place], color=colour, marker="o", markevery=[1], linewidth=2)
        text = "not measured" if value is None else format(value, style)
        axes.annotate(text, (end, place), xytext=(7, 0), textcoords="offset points", va="center", fontsize=9)
    highest = max([2.0, *filter(None, values)])
    # The room on the right is for the labels.
    axes.set(xscale="log", xlim=(highest**-0.05, highest**1.3), xlabel=label)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if highest < 50 else (1,)))
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    axes.xaxis.set_minor_locator(NullLocator())

"""The chart of a timing."""

from typing import TYPE_CHECKING

from symreduce._core import InputError, excerpt, printable
from symreduce.api import TimedBreak, Timing, timing_title
from symreduce.reports.figures._style import COLOURS, new_figure, plain, style_axes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A logarithmic axis has no place for a time that the solver rounded to zero.
_SHORTEST = 1e-4


def plot_timing(timing: Timing) -> "Figure":
    """Build and solve times on a logarithmic axis, with the spread of the runs. Timeouts are hatched.

    Parameters
    ----------
    timing : Timing
        From `time_breaks`.

    Examples
    --------
    >>> from symreduce import time_breaks
    >>> plot_timing(time_breaks("cyclic:4", solver="sat", repeats=1))
    <Figure size ...>
    """
    if not isinstance(timing, Timing):
        raise InputError(f"expected the result of time_breaks, not {excerpt(timing)}")
    breaks = timing.breaks
    figure = new_figure(8.0, 1.5 + 0.55 * len(breaks))
    axes = figure.add_subplot(xscale="log")
    style_axes(axes)
    axes.grid(axis="y", visible=False)
    rows = range(len(breaks))
    build = [max(each.build_seconds, _SHORTEST) for each in breaks]
    solve = [max(each.solve_seconds, _SHORTEST) for each in breaks]
    axes.barh([row - 0.19 for row in rows], build, height=0.36, color=COLOURS[1], label="build")
    axes.barh([row + 0.19 for row in rows], solve, height=0.36, color=COLOURS[0], label="solve: median and range")
    longest = max(build)
    for row, each in enumerate(breaks):
        low, high = (max(seconds, _SHORTEST) for seconds in each.spread)
        longest = max(longest, high)
        axes.plot([low, high], [row + 0.19] * 2, color="black", marker="|", linewidth=1)
        if each.timed_out:
            axes.barh(row + 0.19, solve[row], height=0.36, fill=False, hatch="///", edgecolor="white", linewidth=0)
        axes.annotate(_remark(each), (high, row + 0.19), xytext=(6, 0), textcoords="offset points", va="center")
    shortest = min(build + solve) / 3
    # The room on the right is for the remarks.
    axes.set_xlim(shortest, longest * (longest / shortest) ** 0.3)
    axes.set_yticks(rows, [f"{plain(printable(each.name))[-40:]} ({each.constraints:,})" for each in breaks])
    axes.invert_yaxis()
    axes.set(xlabel="seconds", ylabel="break (constraints)")
    figure.suptitle(plain(timing_title(timing)))
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def _remark(timed: TimedBreak) -> str:
    return "timed out" if timed.timed_out else f"{timed.solutions:,} found"

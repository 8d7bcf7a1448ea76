"""The chart of survivors against constraints."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from symreduce._core import InputError
from symreduce.reduction import Reduction
from symreduce.reports.figures._style import COLOURS, MARKERS, new_figure, plain, style_axes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_survivors(
    reductions: Iterable[Reduction], *, others: Mapping[str, tuple[int, float]] | None = None
) -> "Figure":
    """Survivors per class against the number of constraints, on logarithmic axes.

    Estimates are hollow, with a bar for their 95% interval. A reduction without a trusted estimate is left out.

    Parameters
    ----------
    reductions : iterable of Reduction
        From `reduce` with several budgets, for one source and one domain size.
    others : mapping, optional
        Further breaks to mark: for each name, its number of constraints and its survivors per class.

    Raises
    ------
    InputError
        If there is no reduction, one was made without a budget, or none knows its survivors.

    Examples
    --------
    >>> from symreduce import reduce
    >>> plot_survivors(reduce("matrix:3x3", domain=2, budget=size) for size in (2, 4, 8))
    <Figure size ...>
    """
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    results = list(reductions) if isinstance(reductions, Iterable) else [reductions]
    if not all(isinstance(result, Reduction) for result in results):
        raise InputError("a chart of survivors needs the results of reduce")
    results.sort(key=lambda result: len(result.constraints))
    if not results or any(each.survivors_per_class is None and each.survivors_domain is None for each in results):
        raise InputError("a chart of survivors needs reductions that were made with a budget")
    results = [result for result in results if result.survivors_per_class is not None]
    if not (means := [result.survivors_per_class or 1.0 for result in results]):
        raise InputError("none of the reductions has an estimate of its survivors that can be trusted")
    sizes = [len(result.constraints) for result in results]

    figure = new_figure()
    axes = figure.add_subplot(xscale="log", yscale="log")
    style_axes(axes)
    axes.plot(sizes, means, color=COLOURS[0], label="budget")
    for size, result in zip(sizes, results, strict=True):
        if interval := result._survivors_interval:
            axes.vlines(size, *interval, color=COLOURS[0], linewidth=1)
    faces = [COLOURS[0] if result.survivors_exact else "white" for result in results]
    axes.scatter(sizes, means, s=24, facecolors=faces, edgecolors=COLOURS[0], zorder=3)
    for index, (name, (size, mean)) in enumerate((others or {}).items()):
        style = 1 + index % (len(COLOURS) - 1)
        axes.scatter(size, mean, s=56, color=COLOURS[style], marker=MARKERS[style], label=plain(name), zorder=4)
    for axis, (low, high) in ((axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim())):
        steps = (1, 1.5, 2, 3, 5) if high < 20 * low else (1, 2, 5) if high < 1000 * low else (1,)
        axis.set_major_locator(LogLocator(subs=steps))
        axis.set_major_formatter(StrMethodFormatter("{x:,g}"))
        axis.set_minor_formatter(NullFormatter())
    values = next((result.survivors_domain for result in results if result.survivors_domain), None)
    axes.set(xlabel="constraints", ylabel="survivors per class" + (f", {values} values" if values else ""))
    axes.legend(frameon=False)
    return figure

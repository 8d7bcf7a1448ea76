"""The look that all figures share, and saving them."""

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING

from symreduce._core import unknown_name, write_atomic

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

IMAGE_FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#555555")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")


def new_figure(width: float = 7.0, height: float = 4.0) -> "Figure":
    """A figure that needs no display and leaves pyplot's global state alone. Sizes are in inches."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def style_axes(axes: "Axes") -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#E5E5E5", linewidth=0.8)
    axes.set_axisbelow(True)


def plain(text: str) -> str:
    """A user's text, safe from matplotlib's reading of dollar signs as mathematics."""
    return text.replace("$", r"\$")


def image_format(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix[1:].casefold()
    if suffix not in IMAGE_FORMATS:
        raise unknown_name("image format", suffix, IMAGE_FORMATS)
    return suffix


def figure_bytes(figure: "Figure", format: str) -> bytes:
    """The figure as a file's content, without a date, so that the same figure gives the same bytes."""
    import matplotlib

    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "symreduce"}):
        figure.savefig(buffer, format=format, dpi=150, metadata=undated)
    return buffer.getvalue()


def save_figure(figure: "Figure", path: str | os.PathLike[str]) -> None:
    write_atomic(path, figure_bytes(figure, image_format(path)))

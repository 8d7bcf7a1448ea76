"""Tables as plain text."""

from collections.abc import Iterable, Sequence


def text_table(headings: Sequence[str], rows: Iterable[Sequence[object]], *, align: str | None = None) -> str:
    """Aligned columns. `align` has an l or an r for each; by default only the first is flush left."""
    table = [list(headings), *([printable(str(cell)) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    sides = align or "l".ljust(len(headings), "r")
    return "\n".join(
        "  ".join(
            cell.ljust(width) if side == "l" else cell.rjust(width)
            for cell, width, side in zip(row, widths, sides, strict=True)
        ).rstrip()
        for row in table
    )


def printable(text: str) -> str:
    return text if text.isprintable() else repr(text)[1:-1]

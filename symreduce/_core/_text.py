"""Counts and tables as plain text."""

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


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def html_table(
    title: str, rows: Iterable[Iterable[str]], headings: Sequence[str] = (), notes: Iterable[str] = ()
) -> str:
    """Return a result as a notebook shows it. Without headings the cells are code, flush left, and may span lines."""
    import html

    cell = "<td>{}</td>" if headings else '<td style="text-align:left;vertical-align:top"><code>{}</code></td>'
    lines = ["".join(cell.format(html.escape(text).replace("\n", "<br>")) for text in row) for row in rows]
    lines[:0] = ["".join(f"<th>{html.escape(heading)}</th>" for heading in headings)] * bool(headings)
    remarks = "".join(f"<p>{html.escape(note)}</p>" for note in notes)
    return (
        f"<div><b>{html.escape(title)}</b><table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>{remarks}</div>"
    )


def in_words(texts: Sequence[str], last: str = " and ") -> str:
    """Join some texts as in "a, b and c"."""
    return ", ".join(texts[:-1]) + last * (len(texts) > 1) + texts[-1]


def and_more(total: int, shown: int) -> list[str]:
    """A last line for a list that was cut short."""
    return [f"and {total - shown:,} more"] * (total > shown)

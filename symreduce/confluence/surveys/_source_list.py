"""Read a user's list of sources."""

import csv
import os
import re
from pathlib import Path

from symreduce._core import InputError, LimitError, file_label, read_text
from symreduce.breaks import Source

MAX_SOURCES = 100_000


def read_source_list(path: str) -> dict[str, Source]:
    """The sources of a file by the text of their lines. Files that it names are relative to it."""
    folder = Path() if path == "-" else Path(path).parent
    sources: dict[str, Source] = {}
    for line in read_text(path).split("\n"):
        text = _unquoted(re.split(r"(?:^|\s)#", line, maxsplit=1)[0].strip())
        if text == "-":
            raise InputError(f"{path}: a list of sources cannot name standard input")
        if text:
            sources[text] = folder / text if os.path.isfile(folder / text) else text
        if len(sources) > MAX_SOURCES:
            raise LimitError(f"{path} lists more than {MAX_SOURCES:,} sources. Split it")
    if not sources:
        raise InputError(f"{file_label(path)} lists no sources")
    return sources


def _unquoted(text: str) -> str:
    """A spreadsheet quotes a cell that has a comma, and pads its rows with separators."""
    text = text.rstrip(",;\t ")
    if len(text) > 1 and text[0] == text[-1] == '"' and len(text) < csv.field_size_limit():
        cells = next(csv.reader([text]))
        return cells[0].strip() if len(cells) == 1 else text
    return text

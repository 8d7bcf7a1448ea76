"""The one place that decodes users' files and the one that writes them."""

import codecs
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TypeVar

from symreduce._core._errors import InputError, LimitError
from symreduce._core._limits import MAX_FILE_BYTES
from symreduce._core._unpacking import unpacked_pieces

Parsed = TypeVar("Parsed")

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file, or of standard input for ``"-"``, with ``\\n`` line ends and no byte-order mark."""
    label = file_label(path)
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        elif os.path.getsize(path) > MAX_FILE_BYTES:
            raise _too_large(label)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {label}: {getattr(error, 'strerror', None) or error}") from error
    if len(data) > MAX_FILE_BYTES:
        raise _too_large(label)
    return clean_text(_decode(data, label))


def parse_file(path: str | os.PathLike[str], parse: Callable[[str], Parsed]) -> Parsed:
    """What `parse` makes of a file's text. Its errors gain the file's name."""
    text = read_text(path)
    try:
        return parse(text)
    except (InputError, LimitError) as error:
        raise type(error)(f"{file_label(path)}: {error}") from None


def read_pieces(path: str | os.PathLike[str], limit: int, *, is_text: bool = True) -> Iterator[bytes]:
    """Yield a large file that may be compressed, or standard input for ``"-"``, piece by piece.

    In text, UTF-16 and UTF-32 become UTF-8, and other bytes stay as they are. `limit` bounds the unpacked size. The
    errors do not name the file, since the caller can add the line too.
    """
    too_large = LimitError(f"the text is larger than the limit of {limit >> 20:,} MiB")
    size, decoder = 0, None
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            if path != "-" and os.path.getsize(path) > limit:
                raise too_large
            for piece in unpacked_pieces(file):
                if is_text and size == 0 and (encoding := _encoding(piece)) != "utf-8":
                    decoder = codecs.getincrementaldecoder(encoding)(errors="replace")
                if (size := size + len(piece)) > limit:
                    raise too_large
                yield decoder.decode(piece).encode() if decoder else piece
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from error
    if decoder:
        yield decoder.decode(b"", final=True).encode()


def file_label(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def clean_text(text: str) -> str:
    """Text without what editors and pasting add: a byte-order mark, other line ends, Ctrl-Z and Markdown fences."""
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return _FENCE.sub("", text) if "```" in text else text


def _too_large(label: str) -> LimitError:
    return LimitError(
        f"{label} is larger than the limit of {MAX_FILE_BYTES >> 20} MiB. "
        "Give a group's generators instead of its elements or its constraints"
    )


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every input starts with an ASCII character, so a zero byte beside it gives away unmarked UTF-16.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def _decode(data: bytes, label: str) -> str:
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data.decode(encoding, errors="replace")
        # A legacy code page does no harm inside a comment; in a name it would have to be guessed.
        for number, line in enumerate(clean_text(text).split("\n"), 1):
            code, _, comment = line.partition("#")
            if "\ufffd" in code or ("\ufffd" in comment and ('"' in code or "variables" in comment.casefold())):
                raise InputError(f"{label}: line {number}: not {encoding.upper()} text. Save it as UTF-8") from error
    if "\0" in text:
        raise InputError(f"{label} is not a text file")
    return text


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse an output path before the work is done, not after."""
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(Path(path).parent):
        raise InputError(f"cannot write {path}: the folder {Path(path).parent} does not exist")


def write_atomic(path: str | os.PathLike[str], data: str | bytes | Iterable[bytes]) -> None:
    """Write a file so that a failure or a kill leaves either the old content or the new."""
    check_writable(path)
    content = [data.encode()] if isinstance(data, str) else [data] if isinstance(data, bytes) else data
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "wb") as file:
                file.writelines(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def _replace(target: Path, content: Iterable[bytes]) -> None:
    scratch = target.with_name(f".symreduce-{os.urandom(6).hex()}.tmp")
    try:
        with open(scratch, "xb") as file:
            file.writelines(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(stat.S_IMODE(target.stat().st_mode))
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)

"""The file in which a long run saves what it has finished: a header line, then one JSON object a line."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

from symreduce._core._errors import InputError
from symreduce._core._files import check_writable, read_text, write_atomic

Entry = dict[str, Any]


class Journal:
    """A journal only grows, so a kill can cut short its last line and no other. `header` is None for a new one.

    If it `is_optional`, a failure to write ends the saving and not the work, and `failure` then says why.
    """

    def __init__(self, path: str | os.PathLike[str], format: str, *, is_optional: bool = False) -> None:
        self._is_optional = is_optional
        self.failure: str | None = None
        self.path = Path(path)
        if self.path.exists() and not self.path.is_file():
            raise InputError(f"the checkpoint {self.path} is not a regular file")
        with self._writing():
            check_writable(self.path)
        self._heading: Entry = {"format": format}
        self.header = next(map(_parsed, self._lines()), None)
        if self.header is not None and self.header.get("format") != format:
            raise InputError(f"{self.path} exists and is not a {format} file. Name another checkpoint")

    def entries(self) -> Iterator[Entry]:
        """The entries, read one at a time. A damaged line gives an empty one."""
        return map(_parsed, islice(self._lines(), 1, None))

    def restart(self, header: Entry, entries: Iterable[Entry]) -> None:
        """Replace the content. This comes before `append`, which is safe only after a whole line of UTF-8."""
        self._heading |= header
        with self._writing():
            write_atomic(self.path, map(_line, chain([self._heading], entries)))

    def append(self, entry: Entry, *, durable: bool = True) -> None:
        """Add an entry, which then survives a kill, and if it is `durable` also a power cut."""
        if self.failure is not None:
            return
        with self._writing(), open(self.path, "ab") as file:
            # Another run of the same command may have finished and removed the file.
            file.write(_line(entry) if file.tell() else _line(self._heading) + _line(entry))
            file.flush()
            if durable:
                os.fsync(file.fileno())

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except (OSError, InputError) as error:
            self.failure = f"cannot write {self.path}: {error.strerror}" if isinstance(error, OSError) else str(error)
            if not self._is_optional:
                raise InputError(self.failure) from error

    def _lines(self) -> Iterator[str]:
        if not self.path.exists():
            return
        try:
            with open(self.path, "rb") as file:
                as_written = file.read(2) == b'{"'
                file.seek(0)
                if not as_written:
                    with suppress(InputError):  # an editor may have saved it in another encoding
                        yield from filter(str.strip, read_text(self.path).split("\n"))
                        return
                # A power cut can leave stray bytes. Zeros then make their line unreadable, and no other.
                yield from filter(str.strip, (line.decode(errors="replace").replace("\ufffd", "\0") for line in file))
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from error


def cached_journal(name: str) -> Path | None:
    """A path in the user's cache, where a command finds its journal again from any folder; None if not writable."""
    with suppress(OSError, RuntimeError):
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "symreduce"
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder / f"{name}.jsonl"
    return None


def _line(entry: Entry) -> bytes:
    return json.dumps(entry).encode() + b"\n"


def _parsed(line: str) -> Entry:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}

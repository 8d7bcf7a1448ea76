"""Writing a result that comes in pieces, to standard output or to a file that may be compressed."""

import os
import sys
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path

from symreduce._core._errors import InputError
from symreduce._core._files import write_atomic

_BROKEN_PIPE = 141


def write_chunks(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Write a file atomically, packed as its suffix says, or for ``"-"`` write to standard output."""
    if path != "-":
        write_atomic(path, _packed_for(Path(path), chunks))
        return
    for chunk in chunks:
        write_to_stdout(chunk)


def write_to_stdout(content: str | bytes) -> None:
    """Write and flush. If the reader has left, end the process as a shell expects."""
    try:
        if isinstance(content, str) or not hasattr(sys.stdout, "buffer"):
            sys.stdout.write(content if isinstance(content, str) else content.decode())
        else:
            sys.stdout.flush()
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except BrokenPipeError:
        raise SystemExit(_BROKEN_PIPE) from None
    except OSError as error:
        raise InputError(f"cannot write the result: {error.strerror}") from error


def _packed_for(path: Path, chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Pack the chunks, since solvers go by a file's suffix."""
    match path.suffix.casefold():
        case ".gz":
            packer = import_module("zlib").compressobj(wbits=31)
        case ".bz2":
            packer = import_module("bz2").BZ2Compressor()
        case ".xz":
            packer = import_module("lzma").LZMACompressor(preset=1)
        case _:
            yield from chunks
            return
    yield from map(packer.compress, chunks)
    yield packer.flush()

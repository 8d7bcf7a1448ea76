"""A result that comes in pieces, to stdout or to a file that may be compressed."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path

from symreduce._core import write_atomic
from symreduce.cli._output import emit


def emit_chunks(chunks: Iterable[bytes], output: Path | None) -> None:
    if output is not None:
        write_atomic(output, _packed_for(output, chunks))
        return
    for chunk in chunks:
        emit(chunk, None)


def _packed_for(path: Path, chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Solvers go by a file's suffix, so its content must match."""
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

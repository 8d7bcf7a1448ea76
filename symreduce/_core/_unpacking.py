"""Compressed input, recognised by its first bytes and unpacked piece by piece."""

import io
from collections.abc import Iterator
from importlib import import_module
from typing import IO, Any

from symreduce._core._errors import InputError

PIECE_BYTES = 2**20

_MODULES = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma", b"]\0\0": "lzma"}
_OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z", b"\x1f\x9d": "compress (.Z)"}
_TAR_MARK = slice(257, 263)


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def read(self, size: int = -1) -> bytes:
        return self._start.read(size) or self._rest.read(size)


def unpacked_pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """The content of a plain, gzip, bzip2 or xz stream. Only the last piece can be short."""
    piece = stream.read(PIECE_BYTES)
    for mark, kind in _OTHER_ARCHIVES.items():
        if piece.startswith(mark):
            raise InputError(f"this is a {kind} archive. Unpack it first, or pack it with gzip, bzip2 or xz")
    module = next((name for mark, name in _MODULES.items() if piece.startswith(mark)), None)
    pieces = _decompressed(module, _Rewound(piece, stream)) if module else _plain(piece, stream)
    for number, piece in enumerate(pieces):
        if number == 0 and piece[_TAR_MARK] in (b"ustar\0", b"ustar ") and b"\0" in piece[:100]:
            raise InputError("this is a tar archive. Unpack it first")
        yield piece


def _plain(piece: bytes, stream: IO[bytes]) -> Iterator[bytes]:
    yield piece
    while len(piece) == PIECE_BYTES:  # a terminal would wait for a second Ctrl-D
        yield (piece := stream.read(PIECE_BYTES))


def _decompressed(module: str, stream: _Rewound) -> Iterator[bytes]:
    import lzma
    import zlib

    file: Any = import_module(module).open(stream)
    piece = bytearray()
    try:
        # Unlike `read`, this loses nothing that came before a fault, so the reader can say on which line it is.
        while more := file.read1(PIECE_BYTES - len(piece)):
            piece += more
            if len(piece) == PIECE_BYTES:
                yield bytes(piece)
                piece.clear()
    except EOFError:
        yield bytes(piece)
        raise InputError("the archive is cut short. Copy or download it again") from None
    except (OSError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"the archive is damaged ({error}). Copy or download it again") from None
    yield bytes(piece)

"""Many protocol buffer messages at once, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts, starts_of
from symreduce._native._protobuf import fields, varints


class Messages:
    """Messages that are spans of some serialised data."""

    def __init__(self, data: bytes, starts: NDArray[np.int64], ends: NDArray[np.int64]) -> None:
        self.data, self.starts, self.ends = data, starts, ends

    @classmethod
    def whole(cls, data: bytes) -> Messages:
        return cls(data, np.zeros(1, np.int64), np.array([len(data)], np.int64))

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, number: int) -> bytes:
        return self.data[self.starts[number] : self.ends[number]]

    @cached_property
    def _fields(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int64], NDArray[np.int64]]:
        return fields(self.data, self.starts, self.ends)

    def children(self, number: int) -> tuple[Messages, NDArray[np.int32]]:
        """Return the contents of one field wherever it is set, and the message of each."""
        owners, numbers, firsts, lasts = self._fields
        wanted = np.flatnonzero(numbers == number)
        return Messages(self.data, firsts[wanted], lasts[wanted]), owners[wanted]

    def child(self, number: int) -> Messages:
        """Return the content of one field in each message, which is empty where it is not set."""
        found, owners = self.children(number)
        starts, ends = np.zeros((2, len(self)), np.int64)
        starts[owners], ends[owners] = found.starts, found.ends
        return Messages(self.data, starts, ends)

    def integers(self, number: int) -> tuple[NDArray[np.int64], Starts]:
        """Return a repeated field of integers, as a row for each message."""
        found, owners = self.children(number)
        values, counts = varints(self.data, found.starts, found.ends)
        return values, starts_of(np.bincount(owners, counts, len(self)).astype(np.int64))

    def have_only(self, known: Sequence[int]) -> NDArray[np.bool_]:
        """Return for each message whether it has no other fields than these."""
        owners, numbers, _, _ = self._fields
        is_plain = np.ones(len(self), bool)
        is_plain[owners[~np.isin(numbers, known)]] = False
        return is_plain

    def without(self, unwanted: Sequence[int]) -> bytes:
        """Return the first message without some fields."""
        _, numbers, _, lasts = self._fields
        kept = np.flatnonzero(~np.isin(numbers, unwanted)).tolist()
        return b"".join(self.data[lasts[field - 1] if field else self.starts[0] : lasts[field]] for field in kept)

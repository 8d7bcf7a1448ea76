"""Limits on input that several parts share. `docs/limits.md` states them for users."""

import math
import os

from symreduce._core._errors import LimitError, excerpt, whole_number

MAX_DEGREE = 4096
# Variables of a named family or a matrix, and of a stored break. Past MAX_DEGREE, only a budget applies to a group.
MAX_FAMILY_SIZE = 2**20
MAX_FILE_BYTES = 256 * 2**20
MAX_MAPPED_VALUES = 256
MAX_NESTING = 32
MAX_THREADS = 256
# Seconds for a search that could otherwise run without end.
DEFAULT_TIME_LIMIT = 60.0
# Order times degree of a group whose lex-leader set is held in memory.
MAX_LISTED_PAIRS = 20_000_000
# Order of a group whose elements are visited one by one, but not stored.
MAX_WALKED_ORDER = 50_000_000


def check_degree(degree: int, where: str = "") -> None:
    if degree > MAX_DEGREE:
        raise LimitError(
            f"{where}{excerpt(degree)} is past the limit of {MAX_DEGREE:,} variables. "
            "Number the variables that the symmetries move consecutively from 1, break independent parts separately, "
            "or reduce with a budget"
        )


def check_family_size(count: int, where: str = "") -> None:
    if count > MAX_FAMILY_SIZE:
        raise LimitError(f"{where}{excerpt(count)} is past the limit of {MAX_FAMILY_SIZE:,} variables")


def rough(number: int) -> str:
    """A count for people to read: exact up to 15 digits, then as a power of ten."""
    if number < 10**15:
        return f"{number:,}"
    # Converting a number of a million digits would take minutes.
    mantissa, carry = f"{10 ** (math.log10(number) % 1):.1e}".split("e")
    return f"about {mantissa}e{int(math.log10(number)) + int(carry)}"


def thread_count(threads: int | None) -> int:
    """The number of threads to run: by default, one per core that this process may use."""
    if threads is None:
        threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(whole_number("threads", threads, least=1), MAX_THREADS)

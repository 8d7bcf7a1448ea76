"""Errors and warnings, files, limits and the deadline."""

from symreduce._core._deadline import Progress, checked_time_limit, thread_count
from symreduce._core._errors import (
    InputError,
    LimitError,
    MissingDependencyError,
    SymreduceError,
    excerpt,
    in_order,
    iterable,
    of_type,
    require,
    unknown_name,
    whole_number,
)
from symreduce._core._files import check_writable, clean_text, file_label, parse_file, read_text, write_atomic
from symreduce._core._limits import MAX_DEGREE, MAX_LISTED_PAIRS, MAX_NESTING, MAX_WALKED_ORDER, check_degree, rough
from symreduce._core._offers import offered_lazily
from symreduce._core._text import printable, text_table
from symreduce._core._warnings import IncompleteBreakWarning, warn_if_wider

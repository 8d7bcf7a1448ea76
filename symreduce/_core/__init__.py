"""Errors and warnings, files, limits and the deadline."""

from typing import TYPE_CHECKING

from symreduce._core._offers import offered_lazily

if TYPE_CHECKING:
    from symreduce._core._deadline import (
        STOPS,
        Deadline,
        OutOfTime,
        Progress,
        checked_time_limit,
        ctrl_c_deferred,
        interruptible,
        stop_text,
    )
    from symreduce._core._digits import decimal_text, decimal_value, long_product
    from symreduce._core._errors import (
        InputError,
        LimitError,
        MissingDependencyError,
        SymreduceError,
        chosen,
        excerpt,
        in_order,
        iterable,
        of_type,
        one_or_more,
        require,
        unknown_name,
        whole_number,
    )
    from symreduce._core._exact import whole_multiples
    from symreduce._core._files import (
        check_writable,
        clean_text,
        file_label,
        parse_file,
        read_pieces,
        read_text,
        write_atomic,
    )
    from symreduce._core._garbage import rare_collections
    from symreduce._core._journal import Entry, Journal, cached_journal
    from symreduce._core._json import decode_json, json_text
    from symreduce._core._lazy_list import LazyList
    from symreduce._core._limits import (
        DEFAULT_TIME_LIMIT,
        MAX_DEGREE,
        MAX_FAMILY_SIZE,
        MAX_LISTED_PAIRS,
        MAX_MAPPED_VALUES,
        MAX_NESTING,
        MAX_WALKED_ORDER,
        check_degree,
        check_family_size,
        rough,
        thread_count,
    )
    from symreduce._core._packing import write_chunks, write_to_stdout
    from symreduce._core._pools import ClusterPool, LocalPool, Pool, quieten_dask
    from symreduce._core._ragged import Starts, distinct_items, owners_of, ranks_of_keys, row_sums, spans, starts_of
    from symreduce._core._text import and_more, counted, html_table, in_words, printable, text_table
    from symreduce._core._warnings import IncompleteBreakWarning, NotASymmetryWarning, SymreduceWarning, warn_if_wider
    from symreduce._core._workers import JobLost, Worker
else:
    offered_lazily(__name__)

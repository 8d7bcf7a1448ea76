"""Breaks as files for other tools."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.formats._export import FORMATS, check_predicate, export
    from symreduce.formats._minizinc import minizinc
else:
    offered_lazily(__name__)

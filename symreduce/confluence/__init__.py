"""Activation graphs, blocks, verdicts on confluence, all fixpoints, and surveys."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.confluence.activation._algorithm_d import algorithm_d
    from symreduce.confluence.activation._blocks import Block, find_blocks
    from symreduce.confluence.activation._explanation import Explanation, explain
    from symreduce.confluence.activation._graph import (
        GRAPH_TIME_LIMIT,
        activation_chains,
        activation_graph,
        activation_of,
        justification_sets,
    )
    from symreduce.confluence.activation._inputs import checked_place
    from symreduce.confluence.surveys._record import SCALAR_FIELDS, VERDICTS, Job, Record
    from symreduce.confluence.surveys._source_list import read_source_list
    from symreduce.confluence.surveys._survey import Survey, cell_text, job_key, read_jobs, run_jobs, survey
    from symreduce.confluence.verdict._analysis import Analysis
    from symreduce.confluence.verdict._check import check_confluence, decide
    from symreduce.confluence.verdict._fixpoints import DEFAULT_MAX_OPTIONS, Fixpoints, fixpoints, fixpoints_of
    from symreduce.confluence.verdict._minimum import minimum_fixpoint
    from symreduce.confluence.verdict._verdict import Confluence, build_witnesses, lines_of, size_text
else:
    offered_lazily(__name__)

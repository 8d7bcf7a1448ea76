"""Decide many groups at once."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from symreduce import __version__
from symreduce._core import (
    DEFAULT_TIME_LIMIT,
    InputError,
    Progress,
    SymreduceError,
    and_more,
    checked_time_limit,
    counted,
    excerpt,
    html_table,
    rough,
    thread_count,
)
from symreduce.breaks import LexSet, Source, load
from symreduce.confluence.surveys._checkpoint import SurveyCheckpoint
from symreduce.confluence.surveys._record import VERDICTS, Job, Record, failed_record
from symreduce.confluence.surveys._workers import run_locally, run_on_cluster
from symreduce.symmetry import Group

SURVEY_FORMAT = "symreduce.survey/1"
_SHOWN = 30


@dataclass(frozen=True, repr=False)
class Survey:
    """The result of `survey`. Iterating gives the records.

    Attributes
    ----------
    groups : tuple of dict
        One record a source, in the order given, as in the JSON format ``symreduce.survey/1``.
    resumed : int
        How many of them came from the checkpoint.
    """

    groups: tuple[Record, ...]
    resumed: int = 0

    @property
    def counts(self) -> dict[str, int]:
        """The number of groups with each verdict, "failed" included."""
        found = Counter(record["verdict"] for record in self.groups)
        return {verdict: found[verdict] for verdict in VERDICTS}

    def summary(self) -> str:
        """The counts in one line."""
        tally = ", ".join(f"{count:,} {verdict}" for verdict, count in self.counts.items() if count)
        return counted(len(self), "group") + (f": {tally}" if tally else "")

    def to_dict(self) -> dict[str, Any]:
        """The survey as JSON data."""
        return {"format": SURVEY_FORMAT, "counts": self.counts, "groups": list(self.groups)}

    def __len__(self) -> int:
        return len(self.groups)

    def __iter__(self) -> Iterator[Record]:
        return iter(self.groups)

    def __repr__(self) -> str:
        return f"<Survey of {self.summary()}>"

    def _repr_html_(self) -> str:
        keys = ("group", "order", "verdict", "algorithm_d", "fixpoints", "constraints", "pairs")
        rows = [[cell_text(record, key) for key in keys] for record in self.groups[:_SHOWN]]
        return html_table(f"Survey of {self.summary()}", rows, keys, and_more(len(self), _SHOWN))


def cell_text(record: Record, key: str) -> str:
    """A record's value for people, marked where it is only a bound."""
    value = record[key]
    if value is None:
        return "-"
    text = rough(value) if isinstance(value, int) else f"{value:.2f}" if isinstance(value, float) else str(value)
    if key == "fixpoints" and not record["all_fixpoints"]:
        return f">={text}"
    return f"<={text}" if key == "pairs" and not record["proved_minimum"] else text


def survey(
    sources: Iterable[Source] | Mapping[str, Source],
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    checkpoint: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Survey:
    """Decide confluence, count the fixpoints and find the minimum, for each of many groups or sets.

    A source that cannot be read, or whose worker dies, gets the verdict "failed"; the others go on.

    Parameters
    ----------
    sources : iterable, or mapping from labels to sources
        For instance ``library_groups("transitive", range(2, 9))``.
    time_limit : float or None
        Seconds for each group.
    checkpoint : path, optional
        A file to which each finished group is added, and from which a later call takes those that it has.
    workers : int, optional
        The number of local processes; by default one a core.
    scheduler : str, optional
        The address of a dask.distributed scheduler to run on instead. Its workers need symreduce.
    progress : callable, optional
        Called with a stage's name, the work done and the total.

    Raises
    ------
    InputError
        If the checkpoint is some other file, or the scheduler cannot be reached.
    MissingDependencyError
        For a scheduler without dask.distributed.

    Examples
    --------
    >>> survey(["cyclic:5", "transitive:6,6"], workers=1)
    <Survey of 2 groups: 1 confluent, 1 non-confluent>
    """
    jobs = list(read_jobs(sources, time_limit))
    return run_jobs(jobs, checkpoint=checkpoint, workers=workers, scheduler=scheduler, progress=progress)


def read_jobs(sources: Iterable[Source] | Mapping[str, Source], time_limit: float | None) -> Iterator[Job]:
    checked_time_limit(time_limit)
    if isinstance(sources, str | os.PathLike | LexSet) or not isinstance(sources, Iterable):
        raise InputError(f"a survey needs a list of sources, not {excerpt(sources)}")
    labelled = sources.items() if isinstance(sources, Mapping) else ((None, source) for source in sources)
    for number, (label, source) in enumerate(labelled, 1):
        if label is None:
            label = source if isinstance(source, str | os.PathLike | Group) else f"source {number}"
        try:
            yield Job(str(label), load(source), time_limit)
        except SymreduceError as error:
            yield Job(str(label), None, time_limit, error=str(error))


def run_jobs(
    jobs: list[Job],
    *,
    checkpoint: str | os.PathLike[str] | None,
    workers: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> Survey:
    count = thread_count(workers)
    saved = None if checkpoint is None else SurveyCheckpoint(checkpoint)
    keys = [job_key(job) for job in jobs]
    records: dict[str, Record] = {}
    for key, job in zip(keys, jobs, strict=True):
        if job.error is not None:
            records[key] = failed_record(job, job.error)
        elif saved is not None and (record := saved.find(key, job.time_limit)) is not None:
            records[key] = record
    resumed = sum(key in records and records[key]["verdict"] != "failed" for key in keys)
    pending = {key: job for key, job in zip(keys, jobs, strict=True) if key not in records}
    pending_keys, queue, total = list(pending), list(pending.values()), len(records) + len(pending)
    report = progress or (lambda *_: None)
    report("groups", len(records), total)
    with closing(run_locally(queue, count) if scheduler is None else run_on_cluster(queue, scheduler)) as finished:
        for index, record in finished:
            records[pending_keys[index]] = record
            if saved is not None:
                saved.save(pending_keys[index], record)
            report("groups", len(records), total)
    return Survey(tuple(records[key] for key in keys), resumed)


def job_key(job: Job) -> str:
    """Identifies the work by its content, so that a file that was edited is examined again."""
    source = job.source
    content: object = job.error
    if isinstance(source, Group):
        content = source.variables, source.significance, source.generators
    elif source is not None:
        content = source.variables, source.domain, source.complete, [each.pairs for each in source]
    return hashlib.sha256(ascii((__version__, job.label, job.name, content)).encode()).hexdigest()[:32]

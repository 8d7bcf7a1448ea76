"""`symreduce survey`"""

import hashlib
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated

from symreduce._core import (
    DEFAULT_TIME_LIMIT,
    InputError,
    LimitError,
    cached_journal,
    counted,
    quieten_dask,
    unknown_name,
)
from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._options import degree_list, format_option
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.confluence import Job, Survey, job_key, read_jobs, read_source_list, run_jobs
from symreduce.reports import FORMATS, survey_report
from symreduce.symmetry import LIBRARIES, Group, library_entries, order_filter


def command(
    sources: Annotated[
        list[str] | None,
        Argument(metavar="[SOURCE]...", help="transitive, primitive, or any group or constraint set."),
    ] = None,
    source_list: Annotated[
        str | None, Option("--list", metavar="FILE", help="Also the sources in this file, one a line.")
    ] = None,
    degree: option.Degrees = None,
    min_order: option.MinOrder = None,
    max_order: option.MaxOrder = None,
    time_limit: option.TimeLimit = DEFAULT_TIME_LIMIT,
    checkpoint: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save finished groups here, and keep them. By default a file in the cache."),
    ] = None,
    workers: Annotated[
        int | None, Option("--workers", "--threads", metavar="N", min=1, help="Cores to use; all by default.")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this dask.distributed scheduler.")] = None,
    format: Annotated[str | None, format_option(FORMATS)] = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce survey`.

    --time-limit is for each group. After Ctrl-C or a kill, the same command goes on where it stopped.

    Examples:
      symreduce survey transitive --degree 2-8
      symreduce survey transitive primitive --degree 2-10 -o survey.html
      symreduce survey matrix:2x3 matrix:3x3 graph:5 --format csv
    """
    chosen = choose_format("text" if format == "table" else format, output, FORMATS)
    if not sources and source_list is None:
        raise InputError("name a library (transitive or primitive), some sources, or a file of them with --list")
    if scheduler is not None and workers is not None:
        raise InputError("--workers counts local cores; with --scheduler the cluster decides")
    if checkpoint is not None and output is not None and checkpoint.resolve() == output.resolve():
        raise InputError("the checkpoint and the output must be different files")
    degrees = degree_list(degree)
    has_order = None if min_order is max_order is None else order_filter(min_order, max_order)
    jobs = [job for source in sources or () for job in _jobs(source, degrees, time_limit)]
    if source_list is not None:
        jobs += read_jobs(read_source_list(source_list), time_limit)
    jobs = [job for job in jobs if _passes(job, degrees, has_order)]

    if scheduler is not None:
        quieten_dask()
    path = checkpoint or _cached_checkpoint(jobs)
    try:
        with progress_display() as progress:
            result = run_jobs(jobs, checkpoint=path, workers=workers, scheduler=scheduler, progress=progress)
            report = survey_report(result, format=chosen, progress=progress)
    except KeyboardInterrupt:
        if path is not None:
            note(f"stopped. Finished groups are saved in {path}; the same command goes on from there")
        raise
    emit(report, output)
    if checkpoint is None and path is not None:
        path.unlink(missing_ok=True)
    _summarise(result)


def _jobs(source: str, degrees: list[int] | None, time_limit: float | None) -> Iterator[Job]:
    if source.casefold() in LIBRARIES:
        if degrees is None:
            raise InputError(f"a survey of the {source} groups needs --degree, such as --degree 2-8")
        entries = library_entries(source, [each for each in degrees if each > 1], min_order=None, max_order=None)
        yield from (Job(str(group), group, time_limit, name) for group, name in entries)
    elif source.isalpha() and not os.path.exists(source):
        raise unknown_name("library", source, LIBRARIES)
    else:
        yield from read_jobs([source], time_limit)


def _passes(job: Job, degrees: list[int] | None, has_order: Callable[[int], bool] | None) -> bool:
    if job.source is not None and degrees is not None and job.source.degree not in degrees:
        return False
    if not isinstance(job.source, Group) or has_order is None:
        return True
    try:
        return has_order(job.source.order)
    except LimitError:  # it then fails as one group, with a message
        return True


def _cached_checkpoint(jobs: list[Job]) -> Path | None:
    """A file named after the work, so that the same command finds it again from any folder."""
    name = hashlib.sha256("".join(map(job_key, jobs)).encode()).hexdigest()[:16]
    if (path := cached_journal(f"survey-{name}")) is None:
        note("warning: the cache folder is not writable, so this survey cannot resume. Give --checkpoint FILE")
    return path


def _summarise(result: Survey) -> None:
    for record in result:
        if record["verdict"] == "failed":
            note(f"warning: {record['group']!r} failed: {record['reason']}")
    resumed = f" ({counted(result.resumed, 'group')} from the checkpoint)" if result.resumed else ""
    note(result.summary() + resumed)

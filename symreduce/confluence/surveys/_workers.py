"""Examine groups in other processes, here or on a dask cluster, so that one that crashes or hangs stops no other."""

from collections.abc import Generator, Sequence
from contextlib import closing

from symreduce._core import ClusterPool, JobLost, LocalPool, Pool, Worker
from symreduce.confluence.surveys._record import Job, Record, examine, failed_record, overdue_record

Finished = Generator[tuple[int, Record], None, None]

# The budget is checked between steps, so a worker gets this long on top of twice its budget before it is ended.
GRACE_SECONDS = 20.0


def run_locally(jobs: Sequence[Job], count: int) -> Finished:
    """Each job's index and record, as they finish."""
    yield from _run(jobs, LocalPool([_SurveyWorker() for _ in range(min(count, len(jobs)))]))


def run_on_cluster(jobs: Sequence[Job], address: str) -> Finished:
    yield from _run(jobs, ClusterPool(examine, address))


def _run(jobs: Sequence[Job], pool: Pool[Job, Record]) -> Finished:
    with closing(pool):
        for index, job in enumerate(jobs):
            pool.submit(index, job)
        while pool:
            index, outcome = pool.take()
            yield index, failed_record(jobs[index], str(outcome)) if isinstance(outcome, JobLost) else outcome


class _SurveyWorker(Worker[Job, Record]):
    """A worker that gives a record for every job, even one that kills it or never ends."""

    def __init__(self) -> None:
        super().__init__(examine)

    def examine(self, job: Job, seconds: float | None = None) -> Record:
        try:
            return super().run(job, seconds or 2 * (job.time_limit or 1e9) + GRACE_SECONDS)
        except JobLost as lost:
            return overdue_record(job) if lost.overdue else failed_record(job, str(lost))

    run = examine

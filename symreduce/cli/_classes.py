"""`symreduce classes`"""

import signal
import threading
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from symreduce._core import STOPS, Deadline, InputError, Progress, checked_time_limit, thread_count
from symreduce.cli import _flatzinc as flatzinc
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._model_options import DataArgument, ModelArgument, given_group
from symreduce.cli._output import choose_format, note
from symreduce.cli._packing import emit_chunks
from symreduce.cli._progress_display import progress_display
from symreduce.detection import CHECK_SECONDS, UNPROVED, is_proved

if TYPE_CHECKING:
    from symreduce.enumeration import Listing, Problem, Report, Tally
    from symreduce.symmetry import Group


def command(
    model: ModelArgument,
    data: DataArgument = None,
    count: Annotated[bool, Option("--count", help="Print only the number of classes.")] = False,
    symmetry: Annotated[
        str | None,
        Option(metavar="SOURCE", help="The group, on the first variables. Solutions are projected onto those."),
    ] = None,
    degree: option.Degree = None,
    check_time: Annotated[
        float, Option(metavar="SECONDS", callback=checked_time_limit, help="Time to prove or refute --symmetry.")
    ] = CHECK_SECONDS,
    threads: option.Threads = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this dask.distributed scheduler.")] = None,
    checkpoint: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save finished parts here, and keep them. By default a file in the cache."),
    ] = None,
    time_limit: option.TimeLimit = None,
    format: option.Format = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce classes`.

    At the time limit, or on Ctrl-C, the count is a lower bound. On a DIMACS formula, the same command then goes on
    where it stopped, as it does after a kill.

    Examples:
      symreduce classes examples/ramsey.cnf --count
      symreduce classes examples/ramsey.cnf --symmetry graph:7 -o graphs.json
    """
    from symreduce._core import quieten_dask
    from symreduce.enumeration import Listing, Report, class_count

    as_json = choose_format(format, output) == "json"
    _check_options(threads, scheduler, checkpoint, output)
    group = given_group(model, symmetry, degree)
    if flatzinc.takes(model, data):
        if scheduler is not None or checkpoint is not None:
            raise InputError("--scheduler and --checkpoint are only for DIMACS formulas")
        return flatzinc.classes(model, data, count, group, check_time, threads, time_limit, format, output)
    if scheduler is not None:
        quieten_dask()
    cores, run = thread_count(threads), _Run("detected" if group is None else "unknown")
    with progress_display("reading") as progress:
        deadline = Deadline(time_limit, run.watching(progress))
        path, listing = checkpoint, None
        shown: tuple[int, ...] = ()
        try:
            problem = run.problem(model, group, check_time, deadline)
            path, shown = checkpoint or _cached_checkpoint(problem), problem.shown
            listing = Listing(
                problem, deadline, solutions=not count, threads=cores, scheduler=scheduler, checkpoint=path
            )
        except STOPS as stop:
            run.stop = stop
        try:
            report = Report(None if count else shown, as_json)
            with run.deferring_ctrl_c(), closing(run.pieces(listing, report)) as pieces:
                emit_chunks(pieces, output)
        except SystemExit:  # the reader has all that it wants
            _discard(path, checkpoint)
            raise
    if listing is not None and listing.resumed:
        note(f"{class_count(listing.resumed)} came from the checkpoint")
    if run.stop is None:
        _discard(path, checkpoint)
    elif listing is not None and path is not None:
        note(f"stopped. Finished parts are saved in {path}; the same command goes on from there")
    if output is not None or (as_json and run.stop is not None):
        note(str(run.tally(listing)))
    if isinstance(run.stop, KeyboardInterrupt):
        raise run.stop


class _Run:
    """What is known of the group, and what has ended the work early."""

    def __init__(self, symmetry: str) -> None:
        self._symmetry = symmetry
        self._interrupted = False
        self.stop: BaseException | None = None

    def problem(self, model: str, group: "Group | None", check_time: float, deadline: Deadline) -> "Problem":
        from symreduce.detection import first_variables
        from symreduce.enumeration import _formula_classes as formulas
        from symreduce.formats import read_dimacs
        from symreduce.symmetry import signed_generators

        formula = read_dimacs(model, deadline)
        if formula.weights is not None:
            note("the solutions are those of the hard clauses, whatever their cost")
        if group is None:
            return formulas.detected_problem(formula, formulas.default_shown(formula), deadline)
        generators, shown = signed_generators(group), first_variables(formula, group)
        if formula.projection is not None and formula.projection.tolist() != shown:
            note(f"warning: solutions are projected onto the group's {len(shown):,} variables, not as the file says")
        if is_proved(replace(formula, projection=None), shown, group, check_time, deadline):
            self._symmetry = "proved"
        else:
            note(f"warning: {UNPROVED}. A longer --check-time may decide")
        return formulas.given_problem(formula, shown, generators, group, deadline)

    def pieces(self, listing: "Listing | None", report: "Report") -> Generator[bytes, None, None]:
        # The opening waits, so that a search that cannot start writes nothing.
        opening = report.opening()
        if listing is not None:
            with closing(listing.batches()) as batches:
                for batch in batches:
                    yield (opening + "".join(report.lines(batch))).encode()
                    opening = ""
            self.stop = listing.stop
        yield (opening + report.closing(self.tally(listing))).encode()

    def tally(self, listing: "Listing | None") -> "Tally":
        from symreduce.enumeration import Tally

        cause = "Ctrl-C" if isinstance(self.stop, KeyboardInterrupt) else "the time limit"
        shortfall = None if self.stop is None else f"{cause} ended the search"
        return Tally(listing.count if listing else 0, self._symmetry, shortfall)

    def watching(self, progress: Progress) -> Progress:
        def report(stage: str, done: int, total: int | None) -> None:
            if self._interrupted:
                raise KeyboardInterrupt
            progress(stage, done, total)

        return report

    @contextmanager
    def deferring_ctrl_c(self) -> Iterator[None]:
        """The first Ctrl-C waits for the next report of progress, so that the count fits the lines written."""
        on_main_thread = threading.current_thread() is threading.main_thread()
        if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def defer(*_: object) -> None:
            self._interrupted = True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, defer)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _check_options(threads: int | None, scheduler: str | None, checkpoint: Path | None, output: Path | None) -> None:
    if scheduler is not None and threads is not None:
        raise InputError("--threads counts local cores; with --scheduler the cluster decides")
    if checkpoint is not None and output is not None and checkpoint.resolve() == output.resolve():
        raise InputError("the checkpoint and the output must be different files")


def _cached_checkpoint(problem: "Problem") -> Path | None:
    from symreduce._core import cached_journal

    if (path := cached_journal(f"classes-{problem.name[:16]}")) is None:
        note("warning: the cache folder is not writable, so this search cannot resume. Give --checkpoint FILE")
    return path


def _discard(path: Path | None, asked_for: Path | None) -> None:
    if asked_for is None and path is not None:
        path.unlink(missing_ok=True)

"""One solution of each class of a FlatZinc model, as text or JSON, written while it is found."""

import json
from collections.abc import Generator
from contextlib import closing

from symreduce._core import STOPS, Deadline, OutOfTime
from symreduce.detection import FlatZincSymmetry, GecodeLeaders
from symreduce.enumeration._report import Report, Tally
from symreduce.models import Solution, printed_values


class FlatZincListing:
    """`standing` says how the group is known, as in a `Tally`. `stop` is what ended the search early, or None."""

    def __init__(self, symmetry: FlatZincSymmetry, standing: str, deadline: Deadline, threads: int = 1) -> None:
        self._symmetry, self._standing, self._deadline, self._threads = symmetry, standing, deadline, threads
        self._count = 0
        self.stop: BaseException | None = None

    @property
    def tally(self) -> Tally:
        cause = "Ctrl-C" if isinstance(self.stop, KeyboardInterrupt) else "the time limit"
        return Tally(self._count, self._standing, None if self.stop is None else f"{cause} ended the search")

    def pieces(self, *, is_listed: bool, as_json: bool) -> Generator[bytes, None, None]:
        report = Report(() if is_listed else None, as_json)
        # The opening waits, so that a search that cannot start writes nothing.
        opening = report.opening()
        try:
            with closing(self._leaders()) as leaders:
                for solution in leaders:
                    piece = opening + self._text(solution, as_json) if is_listed else ""
                    self._count += 1
                    if is_listed:
                        opening = ""
                        yield piece.encode()
        except STOPS as stop:
            self.stop = stop
        yield (opening + (f"% {self.tally}\n" if is_listed and not as_json else report.closing(self.tally))).encode()

    def _leaders(self) -> Generator[Solution, None, None]:
        # Under a part of the group, the count would be no lower bound.
        if self._symmetry.found.shortfall is not None:
            raise OutOfTime
        plan = self._symmetry.plan_for_classes(self._deadline)
        yield from GecodeLeaders(self._symmetry, plan, self._deadline, self._threads).leaders()

    def _text(self, solution: Solution, as_json: bool) -> str:
        if as_json:
            return f"{',' * bool(self._count)}\n  {json.dumps(printed_values(self._symmetry.source, solution))}"
        return "".join(f"{line}\n" for line in (*solution.lines, "-" * 10))

"""Sharing the workers, the solutions and the bounds among the sides of a race. docs/cp-solver.md has the reasons."""

import math
import queue
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from symreduce._core import Deadline, counted, ctrl_c_deferred, thread_count
from symreduce.systems.cpsat.racing import _run
from symreduce.systems.cpsat.racing._run import SolverProcess
from symreduce.systems.cpsat.racing._standing import INFEASIBLE, MODEL_INVALID, OPTIMAL, Fields, Standing

# With fewer workers for each, a side would lose some of CP-SAT's strategies. So then the sides take turns with all.
_WORKERS_SIDE_BY_SIDE = 8
_TURN_SECONDS = 0.05
# The side that last made progress gets so much more time, for a while. The other still has over two fifths.
_FAVOUR = 1.4
# A while lasts until the time since the start has grown by this factor. A side is not started again within a while.
_GROWTH = 2.0
# The broken side has had to wait, and many breaks need no longer than this.
_HEAD_START_SECONDS = 0.25
_GRACE_SECONDS = 0.05
FAILED = "failed: "


class Audience(Protocol):
    """Hears of what improves during a race."""

    def solution(self, fields: Fields) -> None: ...
    def bound(self, value: float) -> None: ...
    def log(self, line: str) -> None: ...


@dataclass(eq=False)
class Side:
    """One form of the model, with what it has done. `model_from` gives it with a solution as its hint, or with none."""

    name: str
    model_from: Callable[[Sequence[int] | None], Any]
    seconds: float = 0.0
    solutions: int = 0
    bounds: int = 0
    hints: int = 0
    ending: str | None = None

    process: SolverProcess | None = None
    runs: int = 0
    # Its seconds, less those that its progress has earned. The side with the fewest goes next.
    charged: float = 0.0
    # The best cost that its run knows, and from when it may be started again.
    cost: float = math.inf
    settled_until: float = 0.0

    def __str__(self) -> str:
        gains = (("solution", self.solutions), ("bound", self.bounds))
        found = [f"improved the {what} {counted(count, 'time')}" for what, count in gains if count]
        found += [f"started {counted(self.hints, 'time')} from the other's solution"] * bool(self.hints)
        return ", ".join([f"{self.name}: ran for {self.seconds:.2f} s", *found, *filter(None, [self.ending])])

    @property
    def has_failed(self) -> bool:
        return (self.ending or "").startswith(FAILED)


class Race:
    """Runs the plain side and the broken side until one has a proof, or a limit is reached."""

    def __init__(self, plain: Side, broken: Side, standing: Standing, parameters: Any, audience: Audience) -> None:
        self._plain, self._sides, self._standing = plain, [broken, plain], standing
        self._parameters, self._audience = parameters, audience
        self._events: queue.SimpleQueue[tuple[Side, int, str, Any]] = queue.SimpleQueue()
        self._finder, self._favourite, self._favoured_until = plain, plain, 0.0
        self._start = time.monotonic() - plain.seconds
        self._workers = parameters.num_workers or parameters.num_search_workers or thread_count(None)
        self._takes_turns = self._workers < (2 * _WORKERS_SIDE_BY_SIDE if _run.CAN_PAUSE else 2)
        # A paused run does not tell its work, so each side gets half of what is left, and is not started again.
        self._work = max(parameters.max_deterministic_time - standing.deterministic_time, 0) / 2
        plain.charged = _HEAD_START_SECONDS

    def run(self, deadline: Deadline, is_stopped: threading.Event) -> None:
        try:
            while not self._is_over() and deadline.remaining() and not is_stopped.is_set():
                self._turn(deadline, is_stopped)
        finally:
            with ctrl_c_deferred():
                for side in self._sides:
                    self._close(side, _GRACE_SECONDS)
        while not self._events.empty():
            _, _, kind, content = self._events.get()
            if kind == "end":
                self._standing.count_work(content)

    def _is_over(self) -> bool:
        has_first = self._parameters.stop_after_first_solution and self._standing.best is not None
        return has_first or self._standing.is_closed or all(side.ending for side in self._sides)

    def _turn(self, deadline: Deadline, is_stopped: threading.Event) -> None:
        open_sides = [side for side in self._sides if not side.ending]
        active = [min(open_sides, key=lambda side: side.charged)] if self._takes_turns else open_sides
        for side in open_sides:
            if side in active and self._is_behind(side):
                self._close(side)
            elif side not in active and side.process is not None:
                side.process.pause() if _run.CAN_PAUSE else self._close(side)
        for side in active:
            try:
                (side.process or self._start_run(side)).pause(False)
            # The other side can still give the answer.
            except Exception as error:
                side.ending = f"{FAILED}{error!r}"
        start = time.monotonic()
        # Where a run cannot be paused, each turn starts afresh, and so must be longer than the last.
        end = start + min(_TURN_SECONDS if _run.CAN_PAUSE else start - self._start, deadline.remaining())
        while (left := end - time.monotonic()) > 0 and not self._is_over() and not is_stopped.is_set():
            try:
                self._take(*self._events.get(timeout=min(left, _TURN_SECONDS)))
            except queue.Empty:
                continue
        for side in active:
            side.seconds += (seconds := time.monotonic() - start)
            side.charged += seconds / (_FAVOUR if side is self._favourite and start < self._favoured_until else 1)

    def _is_behind(self, side: Side) -> bool:
        is_beaten = side is not self._finder and self._standing.cost < side.cost
        # On one worker CP-SAT has no local search, which is what gains from a hint, so the plain side keeps its course.
        is_beaten &= side is not self._plain or self._workers > 1
        return is_beaten and math.isinf(self._work) and time.monotonic() >= side.settled_until

    def _start_run(self, side: Side) -> SolverProcess:
        standing, side.runs = self._standing, side.runs + 1
        # Without a hint the plain side repeats CP-SAT's own search, and so takes no longer than that.
        best = None if side is self._plain and side.runs == 1 else standing.best
        side.cost, side.hints = (
            standing.cost if best else math.inf,
            side.hints + bool(best and side is not self._finder),
        )
        changes = {"max_time_in_seconds": math.inf, "max_deterministic_time": self._work}
        changes |= {"log_to_stdout": False, "log_to_response": False}
        if not self._takes_turns:
            changes |= {"num_workers": (self._workers + (side is self._plain)) // 2, "num_search_workers": 0}
        number, model = side.runs, side.model_from(best["solution"] if best else None)
        side.settled_until = self._in_a_while()
        with ctrl_c_deferred():
            side.process = SolverProcess(
                model, self._parameters, changes, lambda kind, content: self._events.put((side, number, kind, content))
            )
        return side.process

    def _in_a_while(self) -> float:
        return self._start + _GROWTH * (time.monotonic() - self._start)

    def _close(self, side: Side, grace: float = 0.0) -> None:
        if side.process is not None:
            process, side.process = side.process, None
            process.close(grace)

    def _take(self, side: Side, number: int, kind: str, content: Any) -> None:
        standing, is_current = self._standing, number == side.runs and side.process is not None
        if kind == "log":
            self._audience.log(f"[{side.name}] {content}")
        elif kind == "bound":
            self._take_bound(side, content)
        elif kind == "solution":
            self._take_solution(side, content)
        elif kind == "failure":
            side.ending = FAILED + content if is_current else side.ending
        elif (status := content["status"]) in (OPTIMAL, INFEASIBLE):
            standing.count_work(content)
            if status == INFEASIBLE and standing.best is not None:
                side.ending = FAILED + "it has no solution, although the model has one"
                return
            if status == OPTIMAL:
                self._take_solution(side, content)
                self._take_bound(side, content["best_objective_bound"])
            standing.is_proved, side.ending = True, "finished"
        else:
            standing.count_work(content)
            side.ending = FAILED + content["solution_info"] if status == MODEL_INVALID else "reached its limit"

    def _take_solution(self, side: Side, fields: Fields) -> None:
        side.cost = min(side.cost, self._standing.cost_of(fields["objective_value"]))
        if self._standing.take_solution(fields):
            self._finder, self._favourite, self._favoured_until = side, side, self._in_a_while()
            side.solutions += 1
            self._audience.solution(self._standing.fields())

    def _take_bound(self, side: Side, value: float) -> None:
        if self._standing.take_bound(value):
            self._favourite, self._favoured_until = side, self._in_a_while()
            side.bounds += 1
            self._audience.bound(value)

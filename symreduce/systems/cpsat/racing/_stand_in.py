"""A `CpSolver` that starts as OR-Tools' own, and turns to a race once a rival model is ready."""

import math
import signal
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from ortools.sat.python import cp_model

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, SymreduceWarning
from symreduce.systems.cpsat.racing._race import Race, Side
from symreduce.systems.cpsat.racing._replay import overriding, replay, response_of, tell
from symreduce.systems.cpsat.racing._run import can_start_runs
from symreduce.systems.cpsat.racing._standing import FEASIBLE, UNKNOWN, Fields, Standing
from symreduce.systems.cpsat.racing._worker import fields_of

# CP-SAT first has the model to itself, for about as long as detection is likely to take.
_FIRST_SECONDS = 0.15
_SECONDS_PER_PART = 2e-5
# Each of these asks for something that only one search, of the model as it is, can give.
_ALONE = (
    "enumerate_all_solutions fix_variables_to_their_hinted_value fill_additional_solutions_in_response "
    "fill_tightened_domains_in_response stop_after_presolve stop_after_root_propagation debug_crash_on_bad_hint"
)
# OR-Tools' properties that must tell of the whole race, and not of the last run in this process.
_STATISTICS = (
    "objective_value best_objective_bound wall_time user_time deterministic_time num_booleans num_conflicts "
    "num_branches num_binary_propagations num_integer_propagations solve_log"
)
_NO_CONFLICT_LIMIT = 2**63 - 1


class Rival(Protocol):
    """A model with the same variables first, whose solutions are the user's, and which has an optimal one."""

    def model_from(self, solution: Sequence[int] | None) -> Any: ...
    def lines(self) -> list[str]: ...


class RaceWarning(SymreduceWarning):
    """The search for symmetry, or one side of the race, failed. The answer comes from what did not."""


class RacingSolver(cp_model.CpSolver):  # type: ignore[misc]
    """The part of `symreduce.CpSolver` that knows OR-Tools. A subclass says what the rival is."""

    def __init__(self) -> None:
        super().__init__()
        self._is_stopped, self._whole, self._is_replaying = threading.Event(), None, False
        self._lines: Callable[[], list[str]] = lambda: ["nothing has been solved yet"]

    def _rival(self, model: Any, deadline: Deadline) -> Rival | str:
        """Return the rival of a private copy of the model, or say why there is none."""
        raise NotImplementedError

    def solve(self, model: Any, solution_callback: Any = None) -> Any:
        start, self._whole = time.monotonic(), None
        self._is_stopped.clear()
        if reason := _why_alone(model, self.parameters):
            self._lines = lambda: [f"CP-SAT ran alone, because {reason}"]
            return super().solve(model, solution_callback)
        scout = _Scout(self, model)
        with overriding(solution_callback, {"StopSearch": self.stop_search}):
            try:
                status = super().solve(model, solution_callback)
            finally:
                rival = scout.finish()
            if isinstance(rival, str):
                self._lines = lambda: [f"CP-SAT ran alone: {rival}"]
                if scout.has_failed:
                    warnings.warn(rival, RaceWarning, stacklevel=2)
                return status
            self._lines = lambda: [*rival.lines(), "CP-SAT finished before the break was used"]
            if int(status) not in (UNKNOWN, FEASIBLE) or self._is_stopped.is_set():
                return status
            return self._race(model, rival, solution_callback, start)

    def stop_search(self) -> None:
        self._is_stopped.set()
        if not self._is_replaying:
            super().stop_search()

    def _race(self, model: Any, rival: Rival, callback: Any, start: float) -> Any:
        parameters, first = self.parameters, super().response_proto
        standing = Standing(model, parameters, fields_of(first))
        audience = _Audience(self, type(first), callback, start, [first.solve_log])
        plain = Side("plain", lambda solution: _hinted(model, solution), time.monotonic() - start)
        plain.solutions = int(standing.best is not None)
        sides = plain, Side("broken", rival.model_from)
        self._lines = lambda: [*rival.lines(), *map(str, sides)]
        # CP-SAT has left the signal's default behind, which would end the whole process.
        if parameters.catch_sigint_signal and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT) or signal.default_int_handler)
        left = max(parameters.max_time_in_seconds - (time.monotonic() - start), 1e-6)
        deadline = Deadline(left if left < 1e9 else None)
        try:
            Race(*sides, standing, parameters, audience).run(deadline, self._is_stopped)
        except KeyboardInterrupt:
            if not parameters.catch_sigint_signal:
                raise
        for side in sides:
            if side.has_failed:
                warnings.warn(f"the {side.name} side {side.ending}", RaceWarning, stacklevel=3)
        if all(side.has_failed for side in sides):
            return self._alone_again(
                _hinted(model, standing.best["solution"] if standing.best else None), callback, deadline
            )
        for line in self._lines() if parameters.log_search_progress else ():
            audience.log(f"[symreduce] {line}")
        blank = {"parameters": type(parameters)(), "log_callback": None, "best_bound_callback": None}
        with overriding(self, blank | {"_is_replaying": True}):
            replay(self, standing.fields())
        self._whole = audience.response(standing.fields() | {"solve_log": "".join(audience.lines)})
        return self.response_proto.status

    def _alone_again(self, model: Any, callback: Any, deadline: Deadline) -> Any:
        limit, self.parameters.max_time_in_seconds = self.parameters.max_time_in_seconds, deadline.remaining()
        try:
            return super().solve(model, callback)
        finally:
            self.parameters.max_time_in_seconds = limit

    @property
    def response_proto(self) -> Any:
        return super().response_proto if self._whole is None else self._whole

    def status_name(self, status: Any = None) -> str:
        return str(super().status_name(self.response_proto.status if status is None else status))

    def solution_info(self) -> str:
        return str(self.response_proto.solution_info)

    def response_stats(self) -> str:
        if self._whole is None:
            return str(super().response_stats())
        core = getattr(cp_model, "swig_helper", None) or vars(cp_model)["cmh"]
        return str(core.CpSatHelper.solver_response_stats(self._whole))


def _of_the_whole(name: str) -> property:
    inherited = getattr(cp_model.CpSolver, name, None)

    def value(self: RacingSolver) -> Any:
        is_own = self._whole is None and inherited is not None
        return inherited.fget(self) if is_own else getattr(self.response_proto, name)  # type: ignore[union-attr]

    return property(value, doc=getattr(inherited, "__doc__", None))


for _name in _STATISTICS.split():
    setattr(RacingSolver, _name, _of_the_whole(_name))


def _why_alone(model: Any, parameters: Any) -> str | None:
    if name := next((name for name in _ALONE.split() if getattr(parameters, name)), None):
        return f"{name} is set"
    if parameters.max_number_of_conflicts < _NO_CONFLICT_LIMIT:
        return "max_number_of_conflicts is set"
    if len(model.proto.assumptions):
        return "the model has assumptions"
    return None if can_start_runs() else "this program cannot start another Python"


def _hinted(model: Any, solution: Sequence[int] | None) -> Any:
    if solution is None:
        return model
    copy = model.clone()
    copy.clear_hints()
    copy.proto.solution_hint.vars.extend(range(len(solution)))
    copy.proto.solution_hint.values.extend(solution)
    return copy


class _Scout:
    """Waits a little, looks for the rival on a thread of its own, and stops CP-SAT if there is one."""

    def __init__(self, solver: RacingSolver, model: Any) -> None:
        self._solver, self._model, self.has_failed = solver, model, False
        self._result: Rival | str = "it finished before the search for symmetry began"
        self._is_done, self._lock, self._deadline = threading.Event(), threading.Lock(), Deadline()
        threading.Thread(target=self._look, name="symreduce").start()

    def finish(self) -> Rival | str:
        with self._lock:
            self._is_done.set()
            self._deadline.cancel()
            return self._result

    def _look(self) -> None:
        proto, limit = self._model.proto, self._solver.parameters.max_time_in_seconds
        if self._is_done.wait(_FIRST_SECONDS + _SECONDS_PER_PART * (len(proto.variables) + len(proto.constraints))):
            return
        with self._lock:
            if self._is_done.is_set():
                return
            self._result, copy = "it finished before the search for symmetry did", self._model.clone()
            self._deadline = Deadline(max(min(DEFAULT_TIME_LIMIT, limit / 2), 1e-3))
        try:
            result, has_failed = self._solver._rival(copy, self._deadline), False
        # Whatever goes wrong here, the user's own search goes on.
        except Exception as error:
            result, has_failed = f"the search for symmetry failed: {error!r}", True
        with self._lock:
            if not self._is_done.is_set():
                self._result, self.has_failed = result, has_failed
        # A stop that arrives before the search has begun is lost, so keep asking.
        while not isinstance(result, str) and not self._is_done.is_set():
            with self._lock:
                if not self._is_done.is_set():
                    cp_model.CpSolver.stop_search(self._solver)
            self._is_done.wait(0.05)


class _Audience:
    """Passes what a race finds to the user's callbacks."""

    def __init__(self, solver: RacingSolver, kind: type, callback: Any, start: float, lines: list[str]) -> None:
        self._solver, self._kind, self._callback, self._start, self.lines = solver, kind, callback, start, lines

    def response(self, fields: Fields) -> Any:
        seconds = time.monotonic() - self._start
        return response_of(self._kind, fields | {"wall_time": seconds, "user_time": seconds})

    def solution(self, fields: Fields) -> None:
        if self._callback is not None:
            tell(self._callback, self.response(fields), fields)

    def bound(self, value: float) -> None:
        if self._solver.best_bound_callback is not None and math.isfinite(value):
            self._solver.best_bound_callback(value)

    def log(self, line: str) -> None:
        if self._solver.parameters.log_to_stdout:
            print(line, flush=True)
        if self._solver.parameters.log_to_response:
            self.lines.append(line + "\n")
        if self._solver.log_callback is not None:
            self._solver.log_callback(line)

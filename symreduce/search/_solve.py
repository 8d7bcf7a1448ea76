"""Running a model: the first, all or the best solution, a stream of solutions, or propagation alone."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from symreduce._core import Deadline, InputError, Progress, checked_time_limit, unknown_name
from symreduce._native._search import Engine
from symreduce.search._engine import loaded_engine, started_engine
from symreduce.search._model import Model, describe

GOALS = ("first", "all", "best")
BRANCHINGS = ("input-order", "smallest-domain", "minmin")
VALUE_ORDERS = ("min", "max")

# Python sees Ctrl-C, the clock and the progress callback between slices of the search.
_SLICE_SECONDS = 0.02
_ANY_NUMBER = 2**62
_VALUES_IN_A_BATCH = 4096


@dataclass(frozen=True)
class SearchResult:
    """What a search found, and what it cost.

    Attributes
    ----------
    solutions : int
        How many solutions were visited. For the best solution, each improved on the one before.
    failures, nodes : int
        The nodes at which propagation failed, and all nodes.
    seconds : float
        Wall time, from loading the model.
    finished : bool
        False if the time limit came first. The count is then a lower bound, and the best is not proved.
    solution : tuple of int or None
        The first solution, or the best. ``solution[variable]`` is a variable's value.
    objective : int or None
        The objective's value in the best solution.
    """

    solutions: int
    failures: int
    nodes: int
    seconds: float
    finished: bool
    solution: tuple[int, ...] | None
    objective: int | None


def solve(
    model: Model,
    *,
    goal: str = "first",
    branching: str = "input-order",
    value_order: str = "min",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> SearchResult:
    """Search depth first, branching on ``x = v`` and then ``x != v``. Ctrl-C stops it.

    Parameters
    ----------
    model : Model
    goal : str
        ``first``; ``all``, which visits and counts every solution but keeps only the first; or ``best``, by branch
        and bound.
    branching : str
        The next variable: ``input-order``, ``smallest-domain``, or ``minmin`` for the smallest least value. Ties go
        to the first.
    value_order : str
        ``min`` or ``max``: the value that is tried first.
    time_limit : float, optional
        Seconds, after which the result says what is known.
    progress : function, optional
        Called now and then with a stage, the number of solutions so far, and None.

    Raises
    ------
    InputError
        If an option is unknown, or the best solution is asked of a model without an objective.

    Examples
    --------
    >>> from symreduce.search import problem
    >>> solve(problem("free:3,3,2", method="swapany"), goal="all").solutions
    36
    """
    check_options(model, goal, branching, value_order, time_limit)
    start, deadline = time.perf_counter(), Deadline(time_limit)
    engine = started_engine(describe(model), branching, value_order, optimize=goal == "best")
    solution = None
    while not (finished := engine.exhausted or (goal == "first" and solution is not None)):
        seconds = min(_SLICE_SECONDS, deadline.remaining())
        if seconds <= 0:
            break
        keep = solution is None or goal == "best"
        if found := engine.resume(1 if keep else _ANY_NUMBER, seconds, keep):
            solution = tuple(found[0][: len(describe(model).domains)])
        if progress:
            progress("solutions", engine.statistics[0], None)
    objective = describe(model).objective
    value = solution[objective.variable] if goal == "best" and objective and solution else None
    return SearchResult(*engine.statistics, time.perf_counter() - start, finished, solution, value)


def solutions(model: Model, *, branching: str = "input-order", value_order: str = "min") -> Iterator[tuple[int, ...]]:
    """Every solution, lazily, as the values of all the model's variables. The options are those of `solve`.

    Examples
    --------
    >>> from symreduce.search import problem
    >>> list(solutions(problem("queens:4")))
    [(1, 3, 0, 2), (2, 0, 3, 1)]
    """
    check_options(model, "all", branching, value_order, None)
    engine = started_engine(describe(model), branching, value_order, optimize=False)
    return _stream(engine, len(describe(model).domains))


def propagate(model: Model) -> list[list[int]] | None:
    """The values left to each variable when the propagators reach their fixpoint, or None if one fails.

    Examples
    --------
    >>> model = Model()
    >>> x, y = model.variables(2, range(3))
    >>> model.order([x], [y], strict=True)
    >>> propagate(model)
    [[0, 1], [1, 2]]
    """
    domains = loaded_engine(describe(model)).propagate()
    return domains and domains[: len(describe(model).domains)]


def check_options(model: Model, goal: str, branching: str, value_order: str, time_limit: float | None) -> None:
    description = describe(model)
    named = [("goal", goal, GOALS), ("branching", branching, BRANCHINGS), ("value order", value_order, VALUE_ORDERS)]
    for kind, name, choices in named:
        if name not in choices:
            raise unknown_name(kind, name, choices)
    if goal == "best" and description.objective is None:
        raise InputError("the best solution needs an objective: call minimize or maximize on the model")
    checked_time_limit(time_limit)


def _stream(engine: Engine, count: int) -> Iterator[tuple[int, ...]]:
    """The solutions without the variables that the engine adds after the first `count`."""
    batch = 1
    while not engine.exhausted:
        found = engine.resume(batch, _SLICE_SECONDS, True)
        yield from (tuple(solution[:count]) for solution in found)
        if found:
            batch = 1 + _VALUES_IN_A_BATCH // (1 + len(found[0]))

"""What timing several breaks returns."""

from dataclasses import dataclass
from statistics import median
from typing import Any

from symreduce._core import SymreduceError, counted, html_table, printable, rough, text_table, unknown_name

TIMING_FORMAT = "symreduce.timing/1"


@dataclass(frozen=True)
class TimedRun:
    """One run of a solver.

    Attributes
    ----------
    solutions, conflicts : int
        As far as the run got.
    build_seconds : float
        Making the model, posting the break and handing both to the solver.
    solve_seconds : float
    timed_out : bool
    """

    solutions: int
    conflicts: int
    build_seconds: float
    solve_seconds: float
    timed_out: bool


@dataclass(frozen=True)
class TimedBreak:
    """The runs of one break. Its times and conflicts are medians over the runs.

    Attributes
    ----------
    name : str
    constraints, pairs : int
    complete : bool
        Whether the break is meant to leave one assignment of each class, for this model's values.
    prepare_seconds : float
        Listing or reducing the set, which is done once and is no part of any run.
    runs : tuple of TimedRun
    """

    name: str
    constraints: int
    pairs: int
    complete: bool
    prepare_seconds: float
    runs: tuple[TimedRun, ...]

    @property
    def timed_out(self) -> bool:
        """Whether any run did. The solve time is then a lower bound."""
        return any(run.timed_out for run in self.runs)

    @property
    def solutions(self) -> int | None:
        """The count, or None if no run finished."""
        return next((run.solutions for run in self.runs if not run.timed_out), None)

    @property
    def build_seconds(self) -> float:
        return median(run.build_seconds for run in self.runs)

    @property
    def solve_seconds(self) -> float:
        return median(run.solve_seconds for run in self.runs)

    @property
    def spread(self) -> tuple[float, float]:
        """The shortest and the longest solve time."""
        return min(run.solve_seconds for run in self.runs), max(run.solve_seconds for run in self.runs)

    @property
    def conflicts(self) -> int:
        return round(median(run.conflicts for run in self.runs))


@dataclass(frozen=True, repr=False)
class Timing:
    """Several breaks timed on one model. ``timing[name]`` is one of them, and ``str`` gives a table.

    Attributes
    ----------
    source, solver : str
    domain : int or None
    all_solutions : bool
    time_limit : float or None
        For each run.
    classes : int or None
        Burnside's count, where all solutions of the unconstrained model were asked for.
    breaks : tuple of TimedBreak
    skipped : dict of str to str
        The sets that were past a limit, with the reason.
    """

    source: str
    solver: str
    domain: int | None
    all_solutions: bool
    time_limit: float | None
    classes: int | None
    breaks: tuple[TimedBreak, ...]
    skipped: dict[str, str]

    def __getitem__(self, name: str) -> TimedBreak:
        for each in self.breaks:
            if each.name == name:
                return each
        raise unknown_name("break", name, (each.name for each in self.breaks))

    def to_dict(self) -> dict[str, Any]:
        """The measurements in the JSON format ``symreduce.timing/1``, as Python data."""
        medians = ("solutions", "timed_out", "build_seconds", "solve_seconds", "conflicts")
        breaks = [
            {key: value for key, value in vars(each).items() if key != "runs"}
            | {key: getattr(each, key) for key in medians}
            | {"spread": list(each.spread), "runs": [dict(vars(run)) for run in each.runs]}
            for each in self.breaks
        ]
        return {"format": TIMING_FORMAT} | vars(self) | {"breaks": breaks}

    def __str__(self) -> str:
        headings, *rows = timing_rows(self)
        return "\n".join([timing_title(self), text_table(headings, rows), *_skipped_lines(self)])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        headings, *rows = timing_rows(self)
        return html_table(timing_title(self), rows, headings, _skipped_lines(self))


class CountMismatchError(SymreduceError):
    """Breaks that must leave the same number of solutions did not. `timing` holds the measurements."""

    def __init__(self, message: str, timing: Timing) -> None:
        super().__init__(message, timing)
        self.timing = timing

    def __str__(self) -> str:
        return str(self.args[0])


def timing_title(timing: Timing) -> str:
    source = printable(timing.source)
    facts = [f"{source if len(source) <= 60 else source[:57] + '...'} in {timing.solver}"]
    facts += [] if timing.domain is None else [counted(timing.domain, "value")]
    facts.append("all solutions" if timing.all_solutions else "first solution")
    if timing.classes is not None:
        facts.append(f"{rough(timing.classes)} {'class' if timing.classes == 1 else 'classes'}")
    return ", ".join(facts)


def timing_rows(timing: Timing) -> list[list[str]]:
    rows = [["break", "constraints", "pairs", "solutions", "build s", "solve s", "spread s", "conflicts"]]
    for each in timing.breaks:
        stopped = sum(run.timed_out for run in each.runs)
        at_least = ">" if stopped else ""
        if stopped:
            spread = "timed out" if stopped == len(each.runs) else f"{stopped} of {len(each.runs)} timed out"
        else:
            spread = "{:.3f}-{:.3f}".format(*each.spread)
        found = f">={max(run.solutions for run in each.runs):,}" if each.solutions is None else f"{each.solutions:,}"
        sizes = [printable(each.name), f"{each.constraints:,}", f"{each.pairs:,}", found]
        times = [f"{each.build_seconds:.3f}", f"{at_least}{each.solve_seconds:.3f}", spread]
        rows.append([*sizes, *times, f"{at_least}{each.conflicts:,}"])
    return rows


def _skipped_lines(timing: Timing) -> list[str]:
    return [f"skipped {name}: {reason}" for name, reason in timing.skipped.items()]

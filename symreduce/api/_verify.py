"""`verify`: picks the method that its options ask for."""

from symreduce._core import InputError, Progress, checked_time_limit, thread_count
from symreduce.breaks import AnyBreak, Break, Source, implied_values, load, load_any
from symreduce.reduction import Verification, verify_by_closure
from symreduce.symmetry import Group


def verify(
    first: Source,
    second: Source,
    *,
    domain: int | None = None,
    interchangeable: int | None = None,
    solver: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Decide whether two sources allow the same assignments. A group stands for its full lex-leader set.

    Variables are matched by name, or by point where one source has only the default names.

    Parameters
    ----------
    first, second
        Groups or constraint sets, in any form that `load` takes.
    domain : int, optional
        Compare on assignments with at most this many values. By default, on all, unless a source implies a number.
    interchangeable : int, optional
        Add every permutation of this many values to each group.
    solver : "cpsat" or "sat", optional
        Ask an outside solver, which shares no code with the reduction.
    time_limit : float, optional
        Seconds for the solver, after which the answer is undecided.
    threads, progress
        As for `reduce`.

    Raises
    ------
    InputError
        If a source cannot be read, or their variables do not match.

    Examples
    --------
    >>> print(verify("symmetric:3", "A <= B; B <= C"))
    equivalent for any number of values
    >>> print(verify("cyclic:3", "A <= B; A <= C"))
    not equivalent: only the second allows x1=0 x2=1 x3=0
    """
    if checked_time_limit(time_limit) is not None and solver is None:
        raise InputError("a time limit applies only together with a solver")
    threads = thread_count(threads)
    one, other = (comparable(source, interchangeable) for source in (first, second))
    if domain is None:
        domain = max((size for source in (one, other) if (size := implied_values(source))), default=None)
    if isinstance(one, Break) or isinstance(other, Break):
        solver = solver or "sat"  # only the lowering knows renaming constraints
    if solver is not None:
        from symreduce.api._equivalence import verify_with_solver

        return verify_with_solver(one, other, solver=solver, domain=domain, time_limit=time_limit)
    one, other = load(one), load(other)
    if domain is not None:
        from symreduce.reduction import verify_for_domain

        return verify_for_domain(one, other, domain, progress=progress)
    return verify_by_closure(one, other, threads=threads, progress=progress)


def comparable(source: Source, interchangeable: int | None = None) -> Group | AnyBreak:
    """What a source stands for. A `Break` counts only if it speaks of values, as those that `reduce` returns do."""
    loaded = load_any(source)
    if isinstance(loaded, Break) and loaded.description.sizes is not None:
        return loaded
    return load(loaded, interchangeable=interchangeable if isinstance(loaded, Group) else None)

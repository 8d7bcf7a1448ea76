"""`reduce`: picks the method that its options ask for."""

from symreduce._core import (
    Deadline,
    InputError,
    Progress,
    check_degree,
    checked_time_limit,
    excerpt,
    thread_count,
    whole_number,
)
from symreduce.breaks import LexSet, Source, implied_values, load
from symreduce.reduction import (
    Reduction,
    Strategy,
    finished,
    reduce_for_alldifferent,
    reduce_in_order,
    reduce_to_fixpoint,
)
from symreduce.symmetry import Group, implied_domain

# For each method, named by the option that selects it: the other options that it reads.
_COMPANIONS = {
    "alldifferent": (),
    "budget": ("domain", "seed", "time_limit"),
    "domain": ("minimum", "time_limit"),
    "minimum": ("time_limit",),
    "strategy": ("seed",),
    "seed": (),
}


def reduce(
    source: Source,
    *,
    minimum: bool = False,
    domain: int | None = None,
    budget: int | None = None,
    alldifferent: bool = False,
    interchangeable: int | None = None,
    strategy: Strategy | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Reduction:
    """Reduce a group's lex-leader set, or any set of lex constraints.

    By default the result is a fixpoint of Rules 1, 2 and 3': it allows exactly the assignments that the source does,
    over every domain, and no rule shortens it. It is the same on every run and for any number of threads. A source
    that maps values, or is written on Boolean literals, implies its `domain`, unless a `strategy` asks for the rules.

    Parameters
    ----------
    source
        A group or a constraint set, in any form that `load` takes.
    minimum : bool
        Look for the reachable fixpoint with the fewest pairs; with `domain`, for the fewest constraints.
    domain : int, optional
        The variables take at most this many values. The result is far smaller, and still sound for more.
    budget : int, optional
        The strongest sound break that is found with at most this many constraints.
    alldifferent : bool
        The variables all take different values. A group then needs at most n - 1 inequalities.
    interchangeable : int, optional
        Add every permutation of this many values to the group. It implies `domain`.
    strategy : "random", "forward", "backward", "longest" or callable, optional
        The order of rule applications. A callable gets the list of applicable steps and returns one.
    seed : int, optional
        Seeds the samples of `budget`, or else a random order of rule applications.
    time_limit : float, optional
        Seconds after which `minimum`, `domain` and `budget` return the best sound set so far.
    threads : int, optional
        By default, one for each core.
    progress : callable, optional
        Called now and then with a stage's name, the work done, and the total or None.

    Raises
    ------
    InputError
        If the source cannot be read, or the options do not go together.
    LimitError
        If the result is out of reach.

    Examples
    --------
    >>> print(reduce("dihedral:4").constraints)
    AC <= BD
    A <= C
    B <= D
    """
    loaded = load(source, interchangeable=interchangeable)
    if budget is None:
        check_degree(loaded.degree)
    domain = implied_domain(loaded.description, domain)
    by_rules = strategy is not None or (seed is not None and budget is None)
    if (by_rules or alldifferent) and loaded.description.sizes is not None:
        domain = None
    elif domain is None and not by_rules and not alldifferent:
        domain = implied_values(loaded)
    options = {"minimum": minimum, "domain": domain, "budget": budget, "alldifferent": alldifferent}
    _check_combination({**options, "strategy": strategy, "seed": seed, "time_limit": checked_time_limit(time_limit)})
    if seed is not None:
        seed = whole_number("the seed", seed)
    if seed is not None and strategy not in (None, "random"):
        raise InputError(f"the strategy {excerpt(strategy)} takes no seed")
    threads = thread_count(threads)
    if alldifferent:
        return reduce_for_alldifferent(loaded)
    if domain is not None and loaded.description.sizes is not None:
        from symreduce.reduction import has_many_values, reduce_renaming

        if isinstance(loaded, Group) and has_many_values(loaded):
            budget, deadline = budget and whole_number("the budget", budget), Deadline(time_limit, progress)
            return reduce_renaming(
                loaded, minimum=minimum, budget=budget, seed=seed or 0, deadline=deadline, threads=threads
            )
    if budget is not None:
        from symreduce.reduction import reduce_to_budget

        return reduce_to_budget(
            loaded, budget, domain=domain, seed=seed or 0, time_limit=time_limit, threads=threads, progress=progress
        )
    if domain is not None:
        from symreduce.reduction import reduce_for_domain

        return reduce_for_domain(
            loaded, domain, minimum=minimum, time_limit=time_limit, threads=threads, progress=progress
        )
    if minimum:
        from symreduce.confluence import minimum_fixpoint

        return minimum_fixpoint(loaded, time_limit=time_limit, threads=threads, progress=progress)
    if strategy is not None or seed is not None:
        return reduce_in_order(loaded, "random" if strategy is None else strategy, seed=seed or 0, progress=progress)
    return reduce_to_fixpoint(loaded, threads=threads, progress=progress)


def _check_combination(options: dict[str, object]) -> None:
    """An option that the chosen method would ignore is an error, not a silent no-op."""
    given = [name for name, value in options.items() if value is not None and value is not False]
    method = next((name for name in _COMPANIONS if name in given), None)
    for name in given:
        if method is None:
            raise InputError("a time limit applies only together with minimum, domain or budget")
        if name != method and name not in _COMPANIONS[method]:
            raise InputError(f"the options {method} and {name.replace('_', ' ')} do not go together")


def reduced(source: Group | LexSet, deadline: Deadline, domain: int | None = None, budget: int | None = None) -> LexSet:
    """The constraints of a reduction that runs to its end, or else raises what stopped it."""
    limit = None if domain is None and budget is None else deadline.as_time_limit()
    return finished(reduce(source, domain=domain, budget=budget, time_limit=limit, progress=deadline.report), deadline)

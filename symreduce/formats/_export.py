"""One call for every output format."""

from symreduce._core import InputError, unknown_name, warn_if_wider, whole_number
from symreduce.breaks import AnyBreak, Break, LexSet
from symreduce.formats._dimacs import dimacs
from symreduce.formats._latex import latex
from symreduce.formats._minizinc import DEFAULT_PREDICATE, checked_predicate, minizinc
from symreduce.symmetry import implied_domain

FORMATS = ("text", "json", "latex", "minizinc", "dimacs")


def export(constraints: LexSet | Break, format: str, *, domain: int | None = None, predicate: str | None = None) -> str:
    """A break as the text of a file.

    Parameters
    ----------
    constraints : LexSet or Break
    format : "text", "json", "latex", "minizinc" or "dimacs"
        MiniZinc output defines ``predicate symreduce_break(array[int] of var int: x)``. DIMACS output has one model
        for each assignment that the break allows, and its comments say what the variables mean.
    domain : int, optional
        The variables take the values 0 to ``domain - 1``. Only DIMACS needs it, and defaults to the domain that the
        break records, or else 2, or more if a precedence lists higher values. A break that maps values takes no other
        domain than its own.
    predicate : str, optional
        The name of the MiniZinc predicate, so that two breaks can share a model.

    Raises
    ------
    InputError
        If the format is unknown, `constraints` is not a break, DIMACS cannot hold the values of a precedence, `domain`
        is not that of the break's value maps, or `predicate` is no name for MiniZinc.
    LimitError
        If DIMACS is asked for more than 1,000 values.

    Warns
    -----
    IncompleteBreakWarning
        If `domain` is larger than the one that the break records.

    Examples
    --------
    >>> print(export(LexSet(2, [[(0, 1)]]), "dimacs"))
    c symreduce.dimacs/1: 2 variables with the values 0 to 1...
    c variable 1 means x1 > 0
    c variable 2 means x2 > 0
    p cnf 2 1
    -1 2 0
    """
    if not isinstance(constraints, AnyBreak):
        raise InputError(
            f"export takes a LexSet or a Break, such as reduce(source).constraints, not a {type(constraints).__name__}"
        )
    chosen = str(format).casefold()
    if chosen not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    check_predicate(predicate, chosen)
    if domain is not None:
        domain = whole_number("the domain size", domain, least=1)
        implied_domain(constraints.description, domain)
        warn_if_wider(constraints.domain, domain, stacklevel=2)
    if chosen == "dimacs":
        return dimacs(constraints, domain)
    if chosen == "json":
        return constraints.to_json()
    if chosen == "text":
        return str(constraints)
    return latex(constraints) if chosen == "latex" else minizinc(constraints, predicate or DEFAULT_PREDICATE)


def check_predicate(predicate: str | None, format: str) -> None:
    """Refuse a name that `export` would refuse, so that a command can do so before its long work."""
    if predicate is not None:
        if format != "minizinc":
            raise InputError(f"only the minizinc format has a predicate to name, and the format here is {format}")
        checked_predicate(predicate)

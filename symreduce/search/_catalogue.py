"""Problems by name, such as ``bibd:7,7,3,3,1``."""

import re
from collections.abc import Callable
from typing import NamedTuple

from symreduce._core import Deadline, InputError, LimitError, Progress, excerpt, unknown_name
from symreduce.search import _problems
from symreduce.search._methods import BreakOptions, apply_break
from symreduce.search._model import Model
from symreduce.search._problems import Problem


class Family(NamedTuple):
    parameters: str
    build: Callable[..., Problem]
    build_with_objective: Callable[..., Problem] | None = None


FAMILIES = {
    "free": Family("ROWS,COLS,VALUES", _problems.free),
    "bibd": Family("V,B,R,K,LAMBDA", _problems.bibd),
    "eccld": Family("WORDS,LENGTH,DISTANCE", _problems.eccld, _problems.balanced_eccld),
    "leecode": Family("WORDS,LENGTH", _problems.lee_code, _problems.lee_code),
    "molnar": Family("ORDER,LARGEST", _problems.molnar),
    "covering": Family("STRENGTH,COLS,VALUES,ROWS", _problems.covering_array),
    "nnqueens": Family("N", _problems.nn_queens),
    "latin": Family("N", _problems.diagonal_latin_square),
    "queens": Family("N", _problems.queens),
    "graceful": Family("CLIQUE,PATH", _problems.graceful),
}
_MAY_BE_ZERO = ("LAMBDA", "DISTANCE")
_MAX_DIGITS = 6


def problem(
    name: str,
    *,
    method: str = "none",
    ordering: str = "lex",
    precedence: bool = False,
    decomposed: bool = False,
    optimize: bool = False,
    progress: Progress | None = None,
) -> Model:
    """The model of a benchmark problem, with a symmetry break. Its first variables are the cells, row by row.

    Parameters
    ----------
    name : str
        ``free:ROWS,COLS,VALUES``, ``bibd:V,B,R,K,LAMBDA``, ``eccld:WORDS,LENGTH,DISTANCE``, ``leecode:WORDS,LENGTH``,
        ``molnar:ORDER,LARGEST``, ``covering:STRENGTH,COLS,VALUES,ROWS``, ``nnqueens:N``, ``latin:N``, ``queens:N`` or
        ``graceful:CLIQUE,PATH``.
    method : str
        ``none``, ``complete``, ``sbds``, ``parsbds``, ``resbds`` or ``lresbds``. A matrix model also takes the methods
        of `symreduce.schemes`, such as ``doublelex``, and ``resbds-c`` and ``lresbds-c``; a board takes
        ``transpose``; a graceful graph takes ``puget``.
    ordering : str
        ``lex``, ``reflex`` or ``gray``, for a static method.
    precedence : bool
        Also break interchangeable values.
    decomposed : bool
        For a dynamic method, keep each nogood as a clause.
    optimize : bool
        Add the problem's objective. ``eccld`` has one, and ``leecode`` always comes with its own.
    progress : function, optional
        Hears of the work on a complete break.

    Raises
    ------
    InputError
        If the parameters are impossible, or the break does not fit the problem. The message names the cause.
    LimitError
        If the model or the break is too large.

    Examples
    --------
    >>> from symreduce.search import solve
    >>> solve(problem("queens:8", method="sbds"), goal="all").solutions
    12
    """
    options = BreakOptions(method, ordering, bool(precedence), bool(decomposed), Deadline(None, progress))
    return build_problem(name, options, optimize=optimize).model


def build_problem(name: str, options: BreakOptions, *, optimize: bool) -> Problem:
    family_name, sizes = _parse(name)
    family = FAMILIES[family_name]
    build = family.build_with_objective if optimize else family.build
    if build is None:
        others = " and ".join(each for each, found in FAMILIES.items() if found.build_with_objective)
        raise InputError(f"{family_name} has nothing to optimise; {others} have")
    built = build(*sizes)
    apply_break(built.model, [cell for row in built.rows for cell in row], built.symmetry, options)
    return built


def _parse(name: str) -> tuple[str, list[int]]:
    if not isinstance(name, str):
        raise InputError(f"a problem's name is text such as 'queens:8', not {excerpt(name)}")
    head, _, tail = name.partition(":")
    family = head.strip().casefold()
    if family not in FAMILIES:
        raise unknown_name("problem", head.strip(), FAMILIES)
    parameters = FAMILIES[family].parameters.split(",")
    sizes = [size.strip() for size in re.split("[,xX×]", tail)]
    if len(sizes) != len(parameters) or not all(size.isascii() and size.isdigit() for size in sizes):
        raise InputError(f"cannot read {excerpt(name)}: it should be {family}:{','.join(parameters)}, in whole numbers")
    for parameter, size in zip(parameters, sizes, strict=True):
        if len(size) > _MAX_DIGITS:
            raise LimitError(f"{parameter} must be below 1,000,000, not {excerpt(size)}")
        if int(size) == 0 and parameter not in _MAY_BE_ZERO:
            raise InputError(f"{parameter} must be at least 1 in {family}:{','.join(parameters)}")
    return family, [int(size) for size in sizes]

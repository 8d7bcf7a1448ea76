"""Loads a description into the native engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from symreduce._core import InputError, LimitError
from symreduce._native._search import Engine
from symreduce.search import _description as data
from symreduce.search._value_maps import without_value_maps

_RECURSION = {"sbds": "none", "parsbds": "none", "resbds": "full", "lresbds": "light"}


def loaded_engine(description: data.Description) -> Engine:
    """An engine whose first variables are the description's. They determine any that follow."""
    with _as_own_errors():
        description = without_value_maps(description)
        domains = [(each[0], each[-1], () if isinstance(each, range) else each) for each in description.domains]
        engine = Engine(domains)
        for constraint in description.constraints:
            _post(engine, constraint)
    return engine


def started_engine(description: data.Description, branching: str, value_order: str, *, optimize: bool) -> Engine:
    engine, dynamic = loaded_engine(description), description.dynamic
    if dynamic and description.decisions not in (None, dynamic.scope):
        raise InputError("branch_on and break_during_search must list the same variables in the same order")
    decisions = dynamic.scope if dynamic else description.decisions
    objective = description.objective if optimize else None
    with _as_own_errors():
        engine.start(
            decisions=range(len(description.domains)) if decisions is None else decisions,
            one_completion=description.decisions is not None,
            branching=branching,
            largest_value_first=value_order == "max",
            objective=objective.variable if objective else None,
            maximize=objective is not None and objective.maximize,
            symmetries=dynamic.symmetries if dynamic else (),
            recursion=_RECURSION[dynamic.method] if dynamic else "none",
            decomposed=dynamic is not None and dynamic.decomposed,
        )
    return engine


def _post(engine: Engine, constraint: data.Constraint) -> None:
    match constraint:
        case data.Linear():
            engine.linear(*constraint)
        case data.PairSum():
            engine.pair_sum(*constraint)
        case data.AllDifferent():
            engine.all_different(*constraint)
        case data.TakesEach():
            engine.cover(*constraint)
        case data.Table():
            engine.table(*constraint)
        case data.Distance():
            engine.distance(*constraint)
        case data.Determinant():
            engine.determinant(*constraint)
        case data.Nogoods():
            engine.increasing_nogoods(*constraint)
        case data.Ordered(rules, scope):
            for rule in rules.constraints:
                left, right = [scope[i] for i in rule.left], [scope[i] for i in rule.right]
                engine.order(rule.ordering, left, right, rule.strict)
            for precedence in rules.precedences:
                engine.precedence([scope[i] for i in precedence.scope], precedence.values)


@contextmanager
def _as_own_errors() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(str(error)) from None
    except OverflowError as error:
        raise LimitError(str(error)) from None

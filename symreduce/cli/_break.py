"""`symreduce break`"""

from typing import TYPE_CHECKING, Annotated, Any

from symreduce._core import DEFAULT_TIME_LIMIT, Deadline, LimitError
from symreduce.cli import _flatzinc as flatzinc
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._model_options import DataArgument, ModelArgument, given_group, note_standing
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._packing import emit_chunks
from symreduce.cli._progress_display import progress_display

if TYPE_CHECKING:
    from symreduce.detection import FormulaBreak

_FORMATS = ("dimacs", "json")


def command(
    model: ModelArgument,
    data: DataArgument = None,
    complete: Annotated[bool, Option("--complete", help="Keep exactly one solution of each class.")] = False,
    budget: Annotated[int | None, Option(metavar="K", help="Add at most K lex constraints.")] = None,
    symmetry: Annotated[
        str | None, Option(metavar="SOURCE", help="Break this group of the first variables, and detect none.")
    ] = None,
    time_limit: option.TimeLimit = DEFAULT_TIME_LIMIT,
    format: Annotated[str | None, option.format_option(("dimacs", "flatzinc", "json"))] = None,
    output: option.Output = None,
) -> None:
    """Run `symreduce break`.

    DIMACS keeps its variables' numbers, and MiniZinc becomes FlatZinc for Gecode. Every class of solutions keeps at
    least one, and the optimum stays. At the time limit, the symmetry that was found so far is broken.

    Examples:
      symreduce break examples/pigeons.cnf | cadical
      symreduce break examples/latin.mzn examples/latin.dzn -o latin.fzn
    """
    group, proved = given_group(model, symmetry), True
    if flatzinc.takes(model, data):
        return flatzinc.add_break(model, data, complete, budget, group, time_limit, format, output)
    from symreduce.detection import formula_break
    from symreduce.formats import dimacs_chunks, read_dimacs

    chosen = choose_format(format, output, _FORMATS)
    with progress_display("reading") as progress:
        formula = read_dimacs(model, Deadline(None, progress))
        deadline = Deadline(time_limit, progress)
        if group is not None:
            from symreduce.detection import CHECKING_SHARE, check_keeps_projection, first_variables, is_proved

            variables = first_variables(formula, group)
            check_keeps_projection(formula, group)
            note_standing(
                proved := is_proved(formula, variables, group, CHECKING_SHARE * deadline.remaining(), deadline)
            )
        result = formula_break(formula, deadline, group=group, budget=budget, complete=complete)
    note(str(result.posted))
    if chosen == "json":
        emit(_as_json(result, formula.variable_count, proved), output)
    else:
        emit_chunks(dimacs_chunks(formula, result.clauses), output)
    if result.interrupted:
        raise KeyboardInterrupt


def _as_json(result: "FormulaBreak", variable_count: int, proved: bool) -> dict[str, Any]:
    from symreduce._core import decimal_text

    posted = result.posted
    try:
        order = decimal_text(posted.group.order)
    except LimitError:
        order = None
    return {
        "order": order,
        "factors": list(posted.structure),
        "proved": proved,
        "complete": posted.complete,
        "shortfall": posted.shortfall,
        "constraints": posted.constraint_count,
        "variables": variable_count + posted.new_variables,
        "new_variables": posted.new_variables,
        "literals": list(result.literals),
        "clauses": list(map(list, result.clauses)),
    }

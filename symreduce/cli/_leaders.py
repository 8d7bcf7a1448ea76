"""`symreduce leaders`"""

from typing import Annotated

from symreduce.breaks import leaders
from symreduce.cli import _options as option
from symreduce.cli._arguments import Option
from symreduce.cli._options import format_option, load_source
from symreduce.cli._output import choose_format, emit
from symreduce.cli._progress_display import progress_display
from symreduce.formats import FORMATS, check_predicate, export


def command(
    source: option.SourceArgument,
    rule1: Annotated[bool, Option("--rule1", help="Drop the pairs that earlier pairs make equal.")] = False,
    interchangeable: option.Interchangeable = None,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    domain: option.Domain = None,
    format: Annotated[str | None, format_option(FORMATS)] = None,
    output: option.Output = None,
    predicate: option.Predicate = None,
) -> None:
    """Run `symreduce leaders`.

    There is one constraint for each element but the identity. --domain only sets the number of values that DIMACS
    encodes.

    Example:
      symreduce leaders cyclic:4 --rule1
    """
    chosen = choose_format(format, output, FORMATS)
    check_predicate(predicate, chosen)
    loaded = load_source(source, degree, names, significance, interchangeable)
    with progress_display("listing the leaders"):
        text = export(leaders(loaded, rule1=rule1), chosen, domain=domain, predicate=predicate)
    emit(text, output)

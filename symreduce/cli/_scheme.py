"""`symreduce scheme`"""

import sys
from collections.abc import Mapping
from typing import Annotated

from symreduce._core import InputError, counted, whole_number
from symreduce.breaks import AnyBreak, Break, LexSet, load_any
from symreduce.cli import _options as option
from symreduce.cli._arguments import Argument, Option
from symreduce.cli._matrix_options import BlockList, Symmetry, VariableOrder, axis_from, blocks_from, order_from
from symreduce.cli._options import format_option, load_source, name_list
from symreduce.cli._output import choose_format, emit, note
from symreduce.cli._progress_display import progress_display
from symreduce.formats import FORMATS, check_predicate, export
from symreduce.reduction import reduce_to_fixpoint
from symreduce.schemes import METHODS, advise, build, leader_break, method_named
from symreduce.symmetry import is_shape, matrix_group, parse_shape

_FOR_ANY_GROUP = ("leaders", "generators")
_SOURCE_HELP = (
    "A matrix such as matrix:3x4 or matrix:2x3x4; for leaders and generators, any group; or a saved break to convert."
)
_METHOD_HELP = (
    f"{', '.join(METHODS)}; for any group, leaders (every element) or generators. "
    "By default a matrix gets the scheme that suits its shape."
)
_ORDERING_HELP = "lex, reflex, gray, multiset or antimultiset; or one for each axis, such as multiset,lex."


def command(
    source: Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP)],
    method: Annotated[str | None, Argument(metavar="[METHOD]", help=_METHOD_HELP)] = None,
    ordering: Annotated[str | None, Option("--ordering", metavar="NAME", help=_ORDERING_HELP)] = None,
    order: VariableOrder = None,
    blocks: BlockList = None,
    symmetry: Symmetry = None,
    distinct: Annotated[
        list[str] | None,
        Option(metavar="AXIS", help="The model keeps these rows or columns different: order them strictly."),
    ] = None,
    precedence: Annotated[
        bool, Option("--precedence", help="The values of --domain are interchangeable: break that too.")
    ] = False,
    precedence_order: Annotated[
        str | None, Option(metavar="ORDER", help="The order in which precedence reads the variables.")
    ] = None,
    domain: Annotated[
        int | None, Option(metavar="D", help="There are D values, for --precedence, complete and DIMACS.")
    ] = None,
    first_value: Annotated[int, Option(metavar="V", help="The least of the values, for --precedence.")] = 0,
    shorten: Annotated[bool, Option("--reduce", help="Shorten a lex scheme with the rules.")] = False,
    interchangeable: option.Interchangeable = None,
    degree: option.Degree = None,
    names: option.Names = None,
    significance: option.Significance = None,
    format: Annotated[str | None, format_option(FORMATS)] = None,
    output: option.Output = None,
    predicate: option.Predicate = None,
) -> None:
    """Run `symreduce scheme`.

    A combination that can lose a symmetry class is refused with the reason.

    Examples:
      symreduce scheme matrix:4x5 swapany -o break.mzn
      symreduce scheme matrix:3x6 swapnext --ordering reflex --precedence --domain 4
      symreduce scheme board:5 leaders --ordering reflex
    """
    chosen = choose_format(format, output, FORMATS)
    check_predicate(predicate, chosen)
    values = _values(precedence, domain, first_value, chosen)
    if precedence_order is not None and not precedence:
        raise InputError("--precedence-order needs --precedence")
    for_matrix = {"--order": order, "--blocks": blocks, "--symmetry": symmetry, "--distinct": distinct}
    for_matrix["--precedence-order"] = precedence_order
    for_group = {"--degree": degree, "--significance": significance, "--interchangeable": interchangeable}
    if method is not None:
        method = method_named(method, *_FOR_ANY_GROUP)

    scheme: AnyBreak
    if is_shape(source) and method not in _FOR_ANY_GROUP:
        _refuse_options(for_group, "a matrix scheme; --order sets its variables' order")
        shape, orderings = parse_shape(source), (ordering or "lex").split(",")
        with progress_display("building the scheme") as progress:
            scheme = build(
                shape,
                method or _advised(shape),
                ordering=orderings if len(orderings) > 1 else orderings[0],
                order=order_from(order),
                precedence=values,
                precedence_order=order_from(precedence_order),
                blocks=blocks_from(blocks, len(shape)),
                symmetry=symmetry,
                distinct=[axis_from(axis, len(shape)) for axis in distinct or ()],
                names=name_list(names),
                domain=domain,
                progress=progress,
            )
    elif isinstance(loaded := load_any(matrix_group(source) if is_shape(source) else source), AnyBreak):
        others = {"METHOD": method, "--ordering": ordering, "--precedence": values, "--names": names}
        _refuse_options(for_matrix | for_group | others, "a saved break, which is only converted")
        scheme = loaded
    elif method in _FOR_ANY_GROUP:
        _refuse_options(for_matrix, f"{method}, which take any group")
        group = load_source(loaded, degree, names, significance, interchangeable)
        elements = "generators" if method == "generators" else None
        with progress_display("listing the leaders"):
            scheme = leader_break(group, ordering=ordering or "lex", elements=elements, precedence=values)
    else:
        raise InputError(f"{loaded} is not a matrix such as matrix:3x4, so its METHOD is leaders or generators")

    if shorten:
        scheme = _shortened(scheme)
    with progress_display(f"writing {chosen}"):
        text = export(scheme, chosen, domain=domain, predicate=predicate)
    emit(text, output)
    if output is not None or sys.stdout.isatty():
        note(f"{counted(len(scheme), 'constraint')}, {counted(scheme.pair_count, 'pair')}")


def _values(precedence: bool, domain: int | None, first: int, format: str) -> range | None:
    if not precedence:
        if first != 0:
            raise InputError("--first-value needs --precedence")
        return None
    if domain is None:
        raise InputError("--precedence needs the number of interchangeable values: add --domain D")
    if first != 0 and format == "dimacs":
        raise InputError("DIMACS output numbers the values from 0: leave out --first-value")
    return range(first, first + whole_number("the domain size", domain, least=1))


def _refuse_options(options: Mapping[str, object], subject: str) -> None:
    for flag, given in options.items():
        if given is not None:
            raise InputError(f"{flag} does not apply to {subject}")


def _advised(shape: tuple[int, ...]) -> str:
    if len(shape) > 2:
        return "doublelex"
    advice = advise(shape)
    note(f"using {advice.method}: {advice.reason}")
    return advice.method


def _shortened(scheme: LexSet | Break) -> LexSet:
    if isinstance(scheme, Break):
        raise InputError(
            "--reduce applies Rules 2 and 3', which are proved for lex constraints alone; "
            "this break has another ordering, a strict constraint or a precedence"
        )
    with progress_display("reducing") as progress:
        return reduce_to_fixpoint(scheme, progress=progress).constraints

"""The symmetries of each kind of problem, and how a method's name becomes a break on its model."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, pairwise, product
from typing import NamedTuple

from symreduce._core import MAX_DEGREE, Deadline, InputError, LimitError, OutOfTime, chosen, rough, unknown_name
from symreduce._native._search import MAX_SYMMETRY_TABLE
from symreduce._reduce import reduced
from symreduce.breaks import TOTAL_ORDERINGS, LexSet, leaders
from symreduce.schemes import METHODS as MATRIX_METHODS
from symreduce.schemes import build, leader_break, with_precedence
from symreduce.search._model import DYNAMIC_METHODS, Model, Variable, describe
from symreduce.symmetry import (
    Group,
    LiteralMap,
    board_group,
    from_cycles,
    make_layout,
    of_values,
    of_variables,
    product_of,
)

# The papers' [c]: also the products of a row swap and a column swap.
PRODUCT_METHODS = ("resbds-c", "lresbds-c")
_MAX_PUGET_CLIQUE = 7


class BreakOptions(NamedTuple):
    method: str = "none"
    ordering: str = "lex"
    precedence: bool = False
    decomposed: bool = False
    deadline: Deadline | None = None  # for finding a complete break


class ProblemSymmetry(ABC):
    static_methods: tuple[str, ...]
    dynamic_methods: tuple[str, ...] = DYNAMIC_METHODS
    orderings: tuple[str, ...] = TOTAL_ORDERINGS

    def interchangeable_values(self) -> range | None:
        return None

    @abstractmethod
    def post_static(self, model: Model, cells: list[Variable], options: BreakOptions) -> None:
        """Post the break of a static method other than none, with precedence if the options ask for it."""

    @abstractmethod
    def symmetries(self, method: str) -> Iterator[LiteralMap]:
        """What a dynamic method is given, as in Lee and Zhu's experiments. Together they generate the group."""


def apply_break(model: Model, cells: list[Variable], symmetry: ProblemSymmetry, options: BreakOptions) -> None:
    options = _checked(symmetry, options)
    values = symmetry.interchangeable_values() if options.precedence else None
    if options.method in symmetry.dynamic_methods:
        pairs = len(cells) * len(describe(model).domains[int(cells[0])])
        enough_to_refuse = MAX_SYMMETRY_TABLE // pairs + 1
        symmetries = list(islice(symmetry.symmetries(options.method), enough_to_refuse))
        swaps = islice(_swaps(values or (), options.method), enough_to_refuse)
        symmetries += [of_values(from_cycles(len(values or ()), swap), range(len(cells))) for swap in swaps]
        method = options.method.removesuffix("-c")
        model.break_during_search(cells, symmetries, method=method, decomposed=options.decomposed)
    elif options.method != "none":
        symmetry.post_static(model, cells, options)
    elif values:
        model.precedence(cells, values)
    describe(model).has_static_break = options.method in symmetry.static_methods and (
        options.method != "none" or options.precedence
    )


def _checked(symmetry: ProblemSymmetry, options: BreakOptions) -> BreakOptions:
    method = str(options.method).casefold().replace("[c]", "-c")
    methods = (*symmetry.static_methods, *symmetry.dynamic_methods)
    if method not in methods:
        if method in (*MATRIX_METHODS, *PRODUCT_METHODS):
            raise InputError(
                f"{method} needs interchangeable rows and columns, which this problem lacks. "
                f"Choose from {', '.join(methods)}."
            )
        raise unknown_name("method for this problem", options.method, methods)
    options = options._replace(ordering=chosen("ordering", options.ordering, TOTAL_ORDERINGS))
    if method in symmetry.dynamic_methods and options.ordering != "lex":
        raise InputError(f"{method} keeps the first solution of a class that the search meets, and takes no ordering")
    if method == "none" and options.ordering != "lex":
        raise InputError(f"the method none orders nothing, so the {options.ordering} ordering needs another method")
    if options.ordering not in symmetry.orderings:
        raise InputError(f"this problem's symmetries move values too, so it takes no {options.ordering} ordering")
    if options.decomposed and method not in symmetry.dynamic_methods:
        raise InputError(f"only a dynamic method has nogoods to decompose, and {method} is static")
    if options.precedence and symmetry.interchangeable_values() is None:
        raise InputError("the values of this problem are not interchangeable, so precedence could lose solutions")
    return options._replace(method=method)


@dataclass
class MatrixSymmetry(ProblemSymmetry):
    rows: int
    columns: int
    values: range
    interchangeable: bool = False
    transposable: bool = False

    static_methods = tuple(MATRIX_METHODS)
    dynamic_methods = DYNAMIC_METHODS + PRODUCT_METHODS

    def interchangeable_values(self) -> range | None:
        return self.values if self.interchangeable else None

    def post_static(self, model: Model, cells: list[Variable], options: BreakOptions) -> None:
        precedence = self.values if options.precedence else None
        shape = self.rows, self.columns
        # The transposition exchanges the axes, so it goes only with a method that treats the two alike.
        further = "transpose" if self.transposable and options.method not in ("rows", "columns", "multiset") else None
        if options.method == "complete" and options.ordering == "lex":
            group = make_layout(shape, "rowwise", None, further).group()
            leading = _complete_break(group, len(self.values), options)
            rules = with_precedence(leading, precedence) if precedence else leading
        else:
            rules = build(shape, options.method, ordering=options.ordering, precedence=precedence, symmetry=further)
        model.post(rules, cells)

    def symmetries(self, method: str) -> Iterator[LiteralMap]:
        layout = make_layout((self.rows, self.columns))
        for axis, size in enumerate(layout.shape):
            yield from (layout.swap(axis, *swap) for swap in _swaps(range(size), method))
        if method in PRODUCT_METHODS:
            for rows, columns in product(pairwise(range(self.rows)), pairwise(range(self.columns))):
                yield product_of(layout.swap(0, *rows), layout.swap(1, *columns))
        if self.transposable:
            yield of_variables(_transposition(self.rows))


@dataclass
class BoardSymmetry(ProblemSymmetry):
    n: int

    static_methods = ("none", "transpose", "complete")

    def interchangeable_values(self) -> range:
        return range(self.n)

    def post_static(self, model: Model, cells: list[Variable], options: BreakOptions) -> None:
        rules = leader_break(
            board_group(self.n),
            ordering=options.ordering,
            elements=[_transposition(self.n)] if options.method == "transpose" else None,
            precedence=range(self.n) if options.precedence else None,
        )
        model.post(rules, cells)

    def symmetries(self, method: str) -> Iterator[LiteralMap]:
        yield of_variables([row * self.n + column for row in range(self.n) for column in reversed(range(self.n))])
        yield of_variables(_transposition(self.n))


@dataclass
class QueensSymmetry(ProblemSymmetry):
    n: int

    static_methods = ("none", "complete")
    orderings = ("lex",)

    def post_static(self, model: Model, cells: list[Variable], options: BreakOptions) -> None:
        """The board's lex-leader constraints, with 0 for a queen so that the least board has the least columns."""
        if self.n**2 > MAX_DEGREE:
            raise LimitError(f"complete takes a board of at most {MAX_DEGREE:,} squares. Try lresbds")
        board_leaders = leaders(board_group(self.n), rule1=True)
        columns = range(self.n)
        rows = [(queen, *(column != queen for column in columns)) for queen in columns]
        board = []
        for cell in cells:
            empty = model.variables(self.n, range(2))
            model.table([cell, *empty], rows)
            board += empty
        model.post(board_leaders, board)

    def symmetries(self, method: str) -> Iterator[LiteralMap]:
        yield lambda row, column: (self.n - 1 - row, column)
        yield lambda row, column: (column, row)


@dataclass
class GracefulSymmetry(ProblemSymmetry):
    """Permutations of the clique in all its copies at once, the path's reversal, and the labels' complement."""

    clique: int
    path: int
    edges: int

    static_methods = ("none", "puget", "complete")
    orderings = ("lex",)

    def post_static(self, model: Model, cells: list[Variable], options: BreakOptions) -> None:
        """Labels differ, so a lex leader needs only its first pair (Puget). The complement's need all."""
        if self.clique > _MAX_PUGET_CLIQUE:
            raise LimitError(f"{options.method} lists the group, for cliques of at most {_MAX_PUGET_CLIQUE} vertices")
        generators = [[move(i, 0)[0] for i in range(len(cells))] for move in self._vertex_symmetries("sbds")]
        elements = list(Group(len(cells), generators).elements())
        first_moved = {next((i, image) for i, image in enumerate(g) if image != i) for g in elements[1:]}
        for lower, higher in sorted(first_moved):
            model.order([cells[lower]], [cells[higher]], strict=True)
        complements = model.variables(len(cells), range(self.edges + 1))
        for cell, complement in zip(cells, complements, strict=True):
            model.linear([cell, complement], equal=self.edges)
        for element in elements:
            model.order(cells, [complements[image] for image in element])

    def symmetries(self, method: str) -> Iterator[LiteralMap]:
        yield from self._vertex_symmetries(method)
        yield of_values(tuple(range(self.edges, -1, -1)), range(self.path * self.clique))

    def _vertex_symmetries(self, method: str) -> Iterator[LiteralMap]:
        layout = make_layout((self.path, self.clique))
        yield from (layout.swap(1, *swap) for swap in _swaps(range(self.clique), method))
        yield of_variables([copy * self.clique + i for copy in reversed(range(self.path)) for i in range(self.clique)])


def _complete_break(group: Group, values: int, options: BreakOptions) -> LexSet:
    advice = "Try the partial swapnext or lresbds-c"
    try:
        return reduced(group, options.deadline or Deadline(), values)
    except LimitError as error:
        raise LimitError(f"a complete break for {rough(group.order)} symmetries is out of reach. {advice}") from error
    except OutOfTime:
        raise LimitError(f"the time limit passed before the complete break was found. {advice}") from None


def _swaps(items: Sequence[int], method: str) -> Iterator[tuple[int, int]]:
    """ParSBDS breaks no products, so it is given every swap. The others make do with those of neighbours."""
    return combinations(items, 2) if method == "parsbds" else pairwise(items)


def _transposition(n: int) -> tuple[int, ...]:
    return make_layout((n, n), symmetry="transpose").turn()

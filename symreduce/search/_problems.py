"""The models of the papers' benchmark problems. Each refuses parameters that are plainly impossible."""

from collections.abc import Sequence
from itertools import combinations, product
from math import comb
from typing import NamedTuple

from symreduce._core import InputError, LimitError, check_degree, rough
from symreduce._native._search import MAX_DETERMINANT_ORDER
from symreduce.search._description import Determinant, Distance
from symreduce.search._methods import BoardSymmetry, GracefulSymmetry, MatrixSymmetry, ProblemSymmetry, QueensSymmetry
from symreduce.search._model import Model, Variable, describe

Matrix = list[list[Variable]]

# Variables in all constraints together.
MAX_TERMS = 2_000_000
MAX_GRACEFUL_EDGES = 63
MAX_MOLNAR_ENTRY = 100

_PRODUCT = ((0, 0), (0, 1))
_LEE = tuple(tuple(min((a - b) % 4, (b - a) % 4) for b in range(4)) for a in range(4))


class Problem(NamedTuple):
    """A model without a break, its decision variables as they are printed, and their symmetries."""

    model: Model
    rows: Matrix
    symmetry: ProblemSymmetry


def free(rows: int, columns: int, values: int) -> Problem:
    model, matrix = _matrix(rows, columns, range(values))
    return Problem(model, matrix, MatrixSymmetry(rows, columns, range(values), interchangeable=True))


def bibd(points: int, blocks: int, replication: int, size: int, index: int) -> Problem:
    _check_design(points, blocks, replication, size, index)
    model, matrix = _matrix(points, blocks, range(2))
    _check_terms(comb(points, 2) * 2 * blocks)
    for row in matrix:
        model.linear(row, equal=replication)
    for column in _columns(matrix):
        model.linear(column, equal=size)
    for first, second in combinations(matrix, 2):
        model.pair_sum(first, second, _PRODUCT, index)
    return Problem(model, matrix, MatrixSymmetry(points, blocks, range(2)))


def eccld(words: int, length: int, distance: int) -> Problem:
    if words > 1 and distance > 2 * length:
        raise InputError(f"words of length {length} are at most {2 * length} apart in the Lee distance, not {distance}")
    if words > 2 and distance % 2:
        raise InputError(
            f"three words cannot all be at the odd Lee distance {distance}: two of them have sums of the same parity"
        )
    model, matrix = _matrix(words, length, range(4))
    _check_terms(comb(words, 2) * 2 * length)
    for first, second in combinations(matrix, 2):
        model.pair_sum(first, second, _LEE, distance)
    return Problem(model, matrix, MatrixSymmetry(words, length, range(4)))


def balanced_eccld(words: int, length: int, distance: int) -> Problem:
    """Minimises the sum over columns and symbols of ``|4 * occurrences - words|``: 4 times the discrepancy."""
    problem = eccld(words, length, distance)
    model = problem.model
    gaps = [(count, abs(4 * count - words)) for count in range(words + 1)]
    terms = []
    for column in _columns(problem.rows):
        one_hot = [model.variables(4, range(2)) for _ in column]
        for cell, flags in zip(column, one_hot, strict=True):
            model.table([cell, *flags], [(value, *(value == each for each in range(4))) for value in range(4)])
        for flags in _columns(one_hot):
            count, gap = model.variable(range(words + 1)), model.variable(gap for _, gap in gaps)
            model.linear([*flags, count], coefficients=[1] * words + [-1], equal=0)
            model.table([count, gap], gaps)
            terms.append(gap)
    total = model.variable(range(6 * words * length + 1))  # a constant column is the worst
    model.linear([*terms, total], coefficients=[1] * len(terms) + [-1], equal=0)
    model.minimize(total)
    return problem


def lee_code(words: int, length: int) -> Problem:
    """Maximises the least Lee distance. One word is all zeros, and is not in the matrix."""
    if words < 2:
        raise InputError("a code needs at least 2 words to have a distance")
    model, matrix = _matrix(words - 1, length, range(4))
    _check_terms(comb(words, 2) * 2 * length)
    least = model.variable(range(2 * length + 1))
    for first, second in combinations([[model.variable([0])] * length, *matrix], 2):
        distance = model.variable(range(2 * length + 1))
        model.pair_sum(first, second, _LEE, distance)
        model.linear([distance, least], coefficients=[1, -1], at_least=0)
    model.maximize(least)
    return Problem(model, matrix, MatrixSymmetry(words - 1, length, range(4)))


def molnar(order: int, largest: int) -> Problem:
    """A matrix and its entries' squares have the same determinant, 1 or -1. Exchanging two rows makes it 1."""
    if largest < 2:
        raise InputError("the entries run from 2 up, so the largest must be at least 2")
    if order > MAX_DETERMINANT_ORDER or largest > MAX_MOLNAR_ENTRY:
        raise LimitError(f"molnar takes an order up to {MAX_DETERMINANT_ORDER} and entries up to {MAX_MOLNAR_ENTRY}")
    values = range(2, largest + 1)
    model, matrix = _matrix(order, order, values)
    cells = [cell for row in matrix for cell in row]
    squares = model.variables(len(cells), [value**2 for value in values])
    for cell, square in zip(cells, squares, strict=True):
        model.table([cell, square], [(value, value**2) for value in values])
    sign = model.variable([-1, 1])
    for entries in (cells, squares):
        describe(model).constraints.append(Determinant(tuple(map(int, entries)), order, int(sign)))
    return Problem(model, matrix, MatrixSymmetry(order, order, values, transposable=True))


def covering_array(strength: int, columns: int, values: int, rows: int) -> Problem:
    """The integrated model: each row of each choice of columns also has a variable for its tuple."""
    if strength > columns:
        raise InputError(f"the strength {strength} is more than the {columns} columns")
    model, matrix = _matrix(rows, columns, range(values))
    if values**strength > rows:
        raise InputError(f"{rows} rows cannot show all {rough(values**strength)} tuples of {strength} values")
    _check_terms(comb(columns, strength) * rows * values**strength * (strength + 1))
    numbered = [(*each, number) for number, each in enumerate(product(range(values), repeat=strength))]
    for chosen in combinations(range(columns), strength):
        compounds = model.variables(rows, range(len(numbered)))
        for row, compound in zip(matrix, compounds, strict=True):
            model.table([*(row[column] for column in chosen), compound], numbered)
        model.cover(compounds, range(len(numbered)))
    return Problem(model, matrix, MatrixSymmetry(rows, columns, range(values), interchangeable=True))


def diagonal_latin_square(n: int) -> Problem:
    return _coloured_board(n, shortest_diagonal=n)


def nn_queens(n: int) -> Problem:
    return _coloured_board(n, shortest_diagonal=2)


def queens(n: int) -> Problem:
    model, (columns,) = _matrix(1, n, range(n))
    for slope in (0, 1, -1):
        model.all_different(columns, offsets=[slope * row for row in range(n)])
    return Problem(model, [columns], QueensSymmetry(n))


def graceful(clique: int, path: int) -> Problem:
    """K_n x P_m: a row for each copy of the clique."""
    edge_count = path * comb(clique, 2) + clique * (path - 1)
    if edge_count > MAX_GRACEFUL_EDGES:
        raise LimitError(f"the graph has {rough(edge_count)} edges, and the limit is {MAX_GRACEFUL_EDGES}")
    model, matrix = _matrix(path, clique, range(edge_count + 1))
    edges = [edge for row in matrix for edge in combinations(row, 2)]
    edges += [(column[i], column[i + 1]) for column in _columns(matrix) for i in range(path - 1)]
    labels = [model.variable(range(1, edge_count + 1)) for _ in edges]
    for (first, second), label in zip(edges, labels, strict=True):
        describe(model).constraints.append(Distance(int(first), int(second), int(label)))
    model.all_different(vertex for row in matrix for vertex in row)
    model.all_different(labels)
    model.cover(labels, range(1, edge_count + 1))
    return Problem(model, matrix, GracefulSymmetry(clique, path, edge_count))


def _coloured_board(n: int, shortest_diagonal: int) -> Problem:
    model, board = _matrix(n, n, range(n))
    lines = board + _columns(board)
    for mirrored in (board, board[::-1]):
        for shift in range(shortest_diagonal - n, n - shortest_diagonal + 1):
            lines.append([mirrored[i][i + shift] for i in range(n) if 0 <= i + shift < n])
    for line in lines:
        model.all_different(line)
    return Problem(model, board, BoardSymmetry(n))


def _check_design(points: int, blocks: int, replication: int, size: int, index: int) -> None:
    if size > points:
        raise InputError(f"no such design: a block of K = {size} needs more than the V = {points} points")
    if points * replication != blocks * size:
        raise InputError(f"no such design: V*R = {points * replication} must equal B*K = {blocks * size}")
    if index * (points - 1) != replication * (size - 1):
        raise InputError(
            f"no such design: LAMBDA*(V-1) = {index * (points - 1)} must equal R*(K-1) = {replication * (size - 1)}"
        )
    if size < points and blocks < points:
        raise InputError(f"no such design: by Fisher's inequality, B = {blocks} must be at least V = {points}")


def _matrix(rows: int, columns: int, values: range) -> tuple[Model, Matrix]:
    check_degree(rows * columns, "the number of cells: ")
    model = Model()
    matrix = [model.variables(columns, values) for _ in range(rows)]
    model.branch_on(cell for row in matrix for cell in row)
    return model, matrix


def _columns(matrix: Sequence[Sequence[Variable]]) -> Matrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def _check_terms(terms: int) -> None:
    if terms > MAX_TERMS:
        raise LimitError(f"the model's constraints would have {rough(terms)} terms, and the limit is {MAX_TERMS:,}")

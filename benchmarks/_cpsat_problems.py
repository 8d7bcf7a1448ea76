"""Problems as a modeller would first write them for CP-SAT. With `by_hand`, each has its usual symmetry break.

The parameters are those of the MiniZinc model of the same name in the folder `minizinc`.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise, product

from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LiteralT

Matrix = Sequence[Sequence[IntVar]]
Numbers = Sequence[int]


def ramsey(n: int, by_hand: bool) -> CpModel:
    model = CpModel()
    edge = {}
    for a, b in combinations(range(n), 2):
        edge[a, b] = edge[b, a] = model.new_bool_var(f"edge[{a},{b}]")
    for triangle in combinations(range(n), 3):
        model.add_bool_or(~edge[pair] for pair in combinations(triangle, 2))
    for five in combinations(range(n), 5):
        model.add_bool_or(edge[pair] for pair in combinations(five, 2))
    if by_hand:
        for a, b in combinations(range(n), 2):
            others = [c for c in range(n) if c not in (a, b)]
            _lex(model, [edge[a, c] for c in others], [edge[b, c] for c in others])
    return model


def no_rectangle(n: int, by_hand: bool) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", n, n)
    for (a, b), (c, d) in product(combinations(range(n), 2), repeat=2):
        model.add_bool_or(~x[a][c], ~x[a][d], ~x[b][c], ~x[b][d])
    model.maximize(sum(map(sum, x)))
    if by_hand:
        _double_lex(model, x, descending=True)
    return model


def covering_array(rows: int, columns: int, by_hand: bool) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", rows, columns)
    for (a, b), (u, v) in product(combinations(range(columns), 2), product((0, 1), repeat=2)):
        model.add_bool_or(_both(model, row[a] if u else ~row[a], row[b] if v else ~row[b]) for row in x)
    if by_hand:
        model.add_bool_and(~cell for cell in x[0])
        _double_lex(model, x)
    return model


def block_design(v: int, b: int, r: int, k: int, together: int, by_hand: bool) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", v, b)
    for row in x:
        model.add(sum(row) == r)
    for column in zip(*x, strict=True):
        model.add(sum(column) == k)
    for first, second in combinations(x, 2):
        model.add(sum(_both(model, p, q) for p, q in zip(first, second, strict=True)) == together)
    if by_hand:
        _double_lex(model, x, descending=True)
    return model


def code(words: int, length: int, distance: int, by_hand: bool) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", words, length)
    for first, second in combinations(x, 2):
        model.add(sum(~_same(model, p, q) for p, q in zip(first, second, strict=True)) >= distance)
    if by_hand:
        model.add_bool_and(~bit for bit in x[0])
        _double_lex(model, x)
    return model


def golfers(groups: int, size: int, weeks: int, by_hand: bool) -> CpModel:
    model, players = CpModel(), range(groups * size)
    x = [_booleans(model, f"week{week}", len(players), groups) for week in range(weeks)]
    for week in x:
        for player in week:
            model.add_exactly_one(player)
        for group in zip(*week, strict=True):
            model.add(sum(group) == size)
    for p, q in combinations(players, 2):
        model.add_at_most_one(_both(model, week[p][g], week[q][g]) for week in x for g in range(groups))
    if by_hand:
        model.add_bool_and(x[0][p][p // size] for p in players)
        model.add_bool_and(week[p][p] for week in x[1:] for p in range(size))
        for week in x[1:]:
            _precedence(model, week)
        for earlier, later in pairwise(x[1:]):
            _lex(model, [player[0] for player in later], [player[0] for player in earlier])
    return model


def colouring(n: int, colours: int, edges: Sequence[Numbers], by_hand: bool) -> CpModel:
    model = CpModel()
    colour = [model.new_int_var(1, colours, f"colour[{vertex}]") for vertex in range(n)]
    for a, b in edges:
        model.add(colour[a - 1] != colour[b - 1])
    if by_hand:
        _integer_precedence(model, colour, colours)
    return model


def graceful(n: int, by_hand: bool) -> CpModel:
    model, edges = CpModel(), list(combinations(range(n), 2))
    label = [model.new_int_var(0, len(edges), f"label[{vertex}]") for vertex in range(n)]
    difference = [model.new_int_var(1, len(edges), f"difference{edge}") for edge in edges]
    for (a, b), each in zip(edges, difference, strict=True):
        model.add_abs_equality(each, label[a] - label[b])
    model.add_all_different(label)
    model.add_all_different(difference)
    if by_hand:
        for earlier, later in pairwise(label):
            model.add(earlier < later)
    return model


def bin_packing(weight: Numbers, capacity: int, bins: int, by_hand: bool) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", len(weight), bins)
    used = [model.new_bool_var(f"used[{b}]") for b in range(bins)]
    for item in x:
        model.add_exactly_one(item)
    for b in range(bins):
        model.add(sum(w * item[b] for w, item in zip(weight, x, strict=True)) <= capacity * used[b])
    model.minimize(sum(used))
    if by_hand:
        _precedence(model, x)
        for earlier, later in pairwise(used):
            model.add(earlier >= later)
    return model


def machines(duration: Numbers, count: int, by_hand: bool) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", len(duration), count)
    makespan = model.new_int_var(0, sum(duration), "makespan")
    for job in x:
        model.add_exactly_one(job)
    for machine in range(count):
        model.add(sum(d * job[machine] for d, job in zip(duration, x, strict=True)) <= makespan)
    model.minimize(makespan)
    if by_hand:
        _precedence(model, x)
    return model


def golomb(n: int, by_hand: bool) -> CpModel:
    model = CpModel()
    mark = [model.new_int_var(0, n * n, f"mark[{i}]") for i in range(n)]
    gap = {pair: model.new_int_var(1, n * n, f"gap{pair}") for pair in combinations(range(n), 2)}
    model.add(mark[0] == 0)
    for (i, j), each in gap.items():
        model.add(each == mark[j] - mark[i])
    model.add_all_different(gap.values())
    model.minimize(mark[-1])
    if by_hand:
        model.add(gap[0, 1] < gap[n - 2, n - 1])
    return model


def job_shop(machine: Sequence[Numbers], duration: Sequence[Numbers]) -> CpModel:
    model, horizon = CpModel(), sum(map(sum, duration))
    makespan = model.new_int_var(0, horizon, "makespan")
    tasks = []
    for j, (route, times) in enumerate(zip(machine, duration, strict=True)):
        starts = [model.new_int_var(0, horizon, f"start[{j},{t}]") for t in range(len(route))]
        for m, start, time, following in zip(route, starts, times, [*starts[1:], makespan], strict=True):
            model.add(start + time <= following)
            tasks.append((m, model.new_fixed_size_interval_var(start, time, "")))
    for own in machine[0]:
        model.add_no_overlap(task for m, task in tasks if m == own)
    model.minimize(makespan)
    return model


def multi_knapsack(profit: Numbers, weight: Sequence[Numbers], capacity: Numbers) -> CpModel:
    model = CpModel()
    (x,) = _booleans(model, "x", 1, len(profit))
    for row, most in zip(weight, capacity, strict=True):
        model.add(sum(w * taken for w, taken in zip(row, x, strict=True)) <= most)
    model.maximize(sum(p * taken for p, taken in zip(profit, x, strict=True)))
    return model


def list_colouring(allowed: Sequence[Numbers], edges: Sequence[Numbers]) -> CpModel:
    model = CpModel()
    colour = [model.new_int_var_from_domain(Domain.from_values(own), f"colour[{v}]") for v, own in enumerate(allowed)]
    for a, b in edges:
        model.add(colour[a - 1] != colour[b - 1])
    return model


def _booleans(model: CpModel, name: str, rows: int, columns: int) -> Matrix:
    return [[model.new_bool_var(f"{name}[{i},{j}]") for j in range(columns)] for i in range(rows)]


def _both(model: CpModel, a: LiteralT, b: LiteralT) -> IntVar:
    both = model.new_bool_var("")
    model.add_bool_and(a, b).only_enforce_if(both)
    model.add_bool_or(~a, ~b, both)
    return both


def _same(model: CpModel, a: IntVar, b: IntVar) -> IntVar:
    same = model.new_bool_var("")
    model.add(a == b).only_enforce_if(same)
    model.add(a != b).only_enforce_if(~same)
    return same


def _lex(model: CpModel, left: Sequence[IntVar], right: Sequence[IntVar]) -> None:
    tied = model.new_constant(1)
    for a, b in zip(left, right, strict=True):
        still_tied = model.new_bool_var("")
        model.add_bool_or(~tied, ~a, b)
        model.add_bool_or(~tied, ~a, still_tied)
        model.add_bool_or(~tied, b, still_tied)
        tied = still_tied


def _double_lex(model: CpModel, x: Matrix, descending: bool = False) -> None:
    for lines in x, list(zip(*x, strict=True)):
        for earlier, later in pairwise(lines[::-1] if descending else lines):
            _lex(model, earlier, later)


def _precedence(model: CpModel, x: Matrix) -> None:
    """Each row has one true column, and may take a column only if an earlier row took the one before."""
    for i, row in enumerate(x):
        for column in range(1, len(row)):
            model.add_bool_or(~row[column], *(earlier[column - 1] for earlier in x[:i]))


def _integer_precedence(model: CpModel, x: Sequence[IntVar], values: int) -> None:
    """No variable is more than one above all that come before it."""
    highest = model.new_constant(0)
    for variable in x:
        model.add(variable <= highest + 1)
        earlier, highest = highest, model.new_int_var(1, values, "")
        model.add_max_equality(highest, [earlier, variable])

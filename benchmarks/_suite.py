"""The formulas of the SAT benchmark by name, in two halves of families. Nothing is tuned on the held-out half.

`python benchmarks/_suite.py FOLDER [NAME...]` writes them, shuffled. A name is a generator's with its arguments, as in
``ramsey-4-4-18``, or that of a file which `--collected` holds. docs/benchmarks/sat.md says where those are from.
"""

import argparse
import random
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations, combinations_with_replacement, permutations, product
from pathlib import Path

import _formulas as formulas
from _formulas import Clauses, Problem

TUNED = {
    "pigeonhole": "pigeonhole-12 pigeonhole-30 hole50.cnf tph8.cnf tph12.cnf tph16.cnf",
    "pigeonhole with counters": "crowded-15-14-1 crowded-31-30-1 crowded-25-8-3",
    "matching": "matching-21 matching-41",
    "ordering": "ordering-20 ordering-40 ordering-50",
    "Ramsey": "ramsey-3-5-14 ramsey-3-6-18 ramsey-4-4-17 ramsey-4-4-18 ramsey-3-7-22 ramsey-3-7-23",
    "colouring": "M7.cnf M8.cnf queen8_8.col.9.cnf le450_15b.col.15.cnf le450_15c.col.15.cnf mulsol.i.2.col.31.cnf "
    "dense_colouring-60-9 dense_colouring-70-10 dense_colouring-80-11 dense_colouring-70-12",
    "clique colouring": "clique_colouring-14-8 clique_colouring-20-15 "
    "unsat-set-a-fclqcolor-20-13-14.sat05-1278.reshuffled-07.cnf",
    "covering arrays": "covering_array-6-11 covering_array-7-15 covering_array-7-16 covering_array-8-25 "
    "covering_array-8-30 covering_array-9-40",
    "orthogonal Latin squares": "orthogonal_squares-5 orthogonal_squares-6 orthogonal_squares-7 orthogonal_squares-8",
    "golfers": "golfers-4-3-4 golfers-4-3-5 golfers-4-4-6 golfers-5-3-6 golfers-5-4-4",
    "Tseitin": "tseitin-50 tseitin-300 x1_80.shuffled.cnf",
    "adders": "2bitadd_10.cnf 2bitadd_11.cnf 3bitadd_31.cnf 3bitadd_32.cnf",
    "model checking": "bmc-ibm-1.cnf bmc-ibm-4.cnf cmu-bmc-barrel6.cnf cmu-bmc-longmult15.cnf",
    "scheduling": "e0ddr2-10-by-5-1.cnf ewddr2-10-by-5-8.cnf",
}
HELD_OUT = {
    "counting principle": "partition-14-3 partition-17-3 partition-14-4",
    "binary pigeonhole": "binary_pigeonhole-11-10 binary_pigeonhole-17-16 binary_pigeonhole-25-24",
    "relativised pigeonhole": "resting_pigeons-8-16 resting_pigeons-12-24 resting_pigeons-16-24",
    "block designs": "design-9-3-2 design-10-4-2 design-13-4-1 design-15-5-2 design-16-6-2 design-22-7-2",
    "codes": "code-9-7-5 code-10-13-5 code-12-5-7 code-11-12-6 code-8-20-3",
    "Zarankiewicz": "no_rectangle-7-22 no_rectangle-8-25 no_rectangle-9-29 no_rectangle-9-30 no_rectangle-10-35",
    "grid colouring": "grid-10-10-3 grid-10-11-3 grid-7-13-3 grid-5-16-3 grid-13-13-4",
    "Schur and van der Waerden": "schur-44-4 schur-45-4 schur-130-5 vdw_2_5_178.cnf vdw_4_3_75.cnf vdw_4_3_76.cnf",
    "Kneser": "kneser-9-2-6 kneser-11-2-8 kneser-9-3-4 kneser-10-3-5",
    "edge colouring": "edge_colouring-9-8 edge_colouring-11-10 edge_colouring-20-19",
    "girth": "girth-11-17 girth-13-22 girth-15-26 girth-16-29",
    "Urquhart": "Urq5_5.cnf Urq8_5.cnf Urquhart-s5-b5.shuffled.cnf",
    "mutilated chessboard": "mchess-10.cnf mchess-20.cnf",
    "routing": "chnl-010x011.shuffled.cnf chnl-030x031.shuffled.cnf fpga11_15_uns_rcr.cnf fpga13_12_sat.cnf",
    "cubes in cliques": "Q32inK09.cnf Q32inK10.cnf Q3inK10.cnf",
    "planning": "logistics.d.cnf bw_large.c.cnf 4blocks.cnf",
    "verification": "manol-pipe-c9.cnf minor032.cnf schup-l2s-abp4-1-k31.cnf AProVE09-07.cnf",
    "other collected": "9queens_8x8_unsat.cnf rpoc_xits_15_SAT.cnf ctl_3082_415_unsat_pre.cnf sudoku16.cnf",
}


class _Builder(dict[Hashable, int]):
    """Clauses over variables that are numbered as they are first named."""

    def __init__(self) -> None:
        self.top, self.clauses = 0, Clauses()

    def __missing__(self, key: Hashable) -> int:
        self.top += 1
        self[key] = self.top
        return self.top

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self.clauses += map(list, clauses)

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.add([literals, *combinations([-x for x in literals], 2)])

    def between(self, literals: Sequence[int], lowest: int, highest: int) -> None:
        """Bound the number of true literals with PySAT's sequential counters."""
        from pysat.card import CardEnc

        for encode, bound in ((CardEnc.atleast, lowest), (CardEnc.atmost, highest)):
            encoded = encode(list(literals), bound, self.top)
            self.top = max(self.top, encoded.nv)
            self.add(encoded.clauses)

    def both(self, one: int, other: int) -> int:
        gate = self["and", one, other]
        self.add([[-gate, one], [-gate, other], [gate, -one, -other]])
        return gate

    def colour(self, vertices: Iterable[Hashable], edges: Iterable[Iterable[Hashable]], colours: int) -> None:
        """Give each vertex a colour, so that no edge has only one."""
        self.add([self[v, c] for c in range(colours)] for v in vertices)
        self.add([-self[v, c] for v in edge] for edge in edges for c in range(colours))


def crowded(x: _Builder, pigeons: int, holes: int, room: int) -> None:
    x.add([x[p, h] for h in range(holes)] for p in range(pigeons))
    for h in range(holes):
        x.between([x[p, h] for p in range(pigeons)], 0, room)


def ordering(x: _Builder, size: int) -> None:
    """A partial order without a least element."""
    x.add([x[a, b] for a in range(size) if a != b] for b in range(size))
    x.add([-x[a, b], -x[b, a]] for a, b in combinations(range(size), 2))
    x.add([-x[a, b], -x[b, c], x[a, c]] for a, b, c in permutations(range(size), 3))


def dense_colouring(x: _Builder, vertices: int, colours: int) -> None:
    rng = random.Random(vertices)
    x.colour(range(vertices), [edge for edge in combinations(range(vertices), 2) if rng.random() < 0.5], colours)


def orthogonal_squares(x: _Builder, order: int) -> None:
    points = range(order)
    for square, axis, rest in product(range(2), range(3), product(points, repeat=2)):
        x.exactly_one([x[square, *rest[:axis], k, *rest[axis:]] for k in points])
    for a, b in product(points, repeat=2):
        x.exactly_one([x.both(x[0, i, j, a], x[1, i, j, b]) for i in points for j in points])


def golfers(x: _Builder, groups: int, size: int, weeks: int) -> None:
    players, places = range(groups * size), list(product(range(weeks), range(groups)))
    for p, week in product(players, range(weeks)):
        x.exactly_one([x[p, (week, group)] for group in range(groups)])
    for place in places:
        x.between([x[p, place] for p in players], size, size)
    for p, q in combinations(players, 2):
        x.between([x.both(x[p, place], x[q, place]) for place in places], 0, 1)


def partition(x: _Builder, points: int, size: int) -> None:
    for point in range(points):
        x.exactly_one([x[block] for block in combinations(range(points), size) if point in block])


def binary_pigeonhole(x: _Builder, pigeons: int, holes: int) -> None:
    bits = (holes - 1).bit_length()

    def elsewhere(pigeon: int, hole: int) -> list[int]:
        return [-x[pigeon, bit] if hole >> bit & 1 else x[pigeon, bit] for bit in range(bits)]

    x.add(elsewhere(p, h) for p in range(pigeons) for h in range(holes, 2**bits))
    x.add(elsewhere(p, h) + elsewhere(q, h) for p, q in combinations(range(pigeons), 2) for h in range(holes))


def resting_pigeons(x: _Builder, pigeons: int, perches: int) -> None:
    """Each pigeon takes a perch of its own, and each taken perch a hole of its own, of which there is one too few."""
    x.colour(range(pigeons), combinations(range(pigeons), 2), perches)
    x.add([-x[p, r], x["taken", r]] for p in range(pigeons) for r in range(perches))
    x.add([-x["taken", r], *(x["in", r, h] for h in range(pigeons - 1))] for r in range(perches))
    for (r, s), h in product(combinations(range(perches), 2), range(pigeons - 1)):
        x.add([[-x["taken", r], -x["taken", s], -x["in", r, h], -x["in", s, h]]])


def design(x: _Builder, points: int, size: int, meetings: int) -> None:
    degree = meetings * (points - 1) // (size - 1)
    rows = [[x[p, b] for b in range(points * degree // size)] for p in range(points)]
    for lines, count in ((rows, degree), (zip(*rows, strict=True), size)):
        for line in lines:
            x.between(line, count, count)
    for one, other in combinations(rows, 2):
        x.between(list(map(x.both, one, other)), meetings, meetings)


def code(x: _Builder, length: int, words: int, distance: int) -> None:
    for v, w in combinations(range(words), 2):
        for i, sign in product(range(length), (1, -1)):
            x.add([[-x[v, w, i], sign * x[v, i], sign * x[w, i]], [x[v, w, i], sign * x[v, i], -sign * x[w, i]]])
        x.between([x[v, w, i] for i in range(length)], distance, length)


def _rectangles(height: int, width: int) -> Iterable[list[tuple[int, int]]]:
    return (list(product(*sides)) for sides in product(combinations(range(height), 2), combinations(range(width), 2)))


def no_rectangle(x: _Builder, side: int, ones: int) -> None:
    x.add([-x[cell] for cell in corners] for corners in _rectangles(side, side))
    x.between(list(x.values()), ones, side * side)


def grid(x: _Builder, height: int, width: int, colours: int) -> None:
    x.colour(product(range(height), range(width)), _rectangles(height, width), colours)


def schur(x: _Builder, top: int, colours: int) -> None:
    numbers = range(1, top + 1)
    x.colour(numbers, [{a, b, a + b} for a, b in combinations_with_replacement(numbers, 2) if a + b <= top], colours)


def kneser(x: _Builder, points: int, size: int, colours: int) -> None:
    sets = list(combinations(range(points), size))
    x.colour(sets, [(a, b) for a, b in combinations(sets, 2) if not set(a) & set(b)], colours)


def edge_colouring(x: _Builder, vertices: int, colours: int) -> None:
    edges = list(combinations(range(vertices), 2))
    x.colour(edges, [(a, b) for a, b in combinations(edges, 2) if set(a) & set(b)], colours)


def girth(x: _Builder, vertices: int, edges: int) -> None:
    """A graph with so many edges, and no cycle of three or four."""
    for length in (3, 4):
        for cycle in permutations(range(vertices), length):
            if cycle[0] == min(cycle) and cycle[1] < cycle[-1]:
                x.add([[-x[frozenset((cycle[i - 1], cycle[i]))] for i in range(length)]])
    x.between(list(x.values()), edges, len(x))


_BUILT: dict[str, Callable[..., None]] = {
    each.__name__: each
    for each in (
        *(crowded, ordering, dense_colouring, orthogonal_squares, golfers, partition, binary_pigeonhole),
        *(resting_pigeons, design, code, no_rectangle, grid, schur, kneser, edge_colouring, girth),
    )
}


def names_in(half: dict[str, str]) -> list[str]:
    return " ".join(half.values()).split()


def problem_named(name: str, collected: Path | None = None) -> Problem | None:
    """Return a formula before it is shuffled, or None if it is a file that is not under `collected`."""
    if name.endswith(".cnf"):
        from symreduce.systems.sat._dimacs_reader import read_dimacs

        if (path := collected and next(collected.rglob(name), None)) is None:
            return None
        formula = read_dimacs(str(path))
        return Problem(name, formula.variable_count, formula.clauses())
    family, *sizes = name.split("-")
    if family not in _BUILT:
        return getattr(formulas, family)(*map(int, sizes))._replace(name=name)
    _BUILT[family](built := _Builder(), *map(int, sizes))
    return Problem(name, built.top, built.clauses)


def written(name: str, folder: Path, collected: Path | None = None, is_shuffled: bool = True) -> Path | None:
    """Return the path of a formula in the folder. It is written unless it is there."""
    if not (path := folder / f"{name.removesuffix('.cnf')}.cnf").exists():
        if (problem := problem_named(name, collected)) is None:
            return None
        path.write_text(
            formulas.dimacs((formulas.shuffled(problem) if is_shuffled else problem).clauses, problem.variable_count)
        )
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=names_in(TUNED) + names_in(HELD_OUT))
    parser.add_argument("--collected", type=Path, help="a folder that holds other people's files, at any depth")
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    for name in given.names:
        print(written(name, given.folder, given.collected) or f"{name} was not found")


if __name__ == "__main__":
    main()

"""Encodings of "at most k" that PySAT does not have, and formulas that use them."""

import random
from itertools import combinations, count, product

from pysat.card import CardEnc, EncType

ONLY_FOR_ONE = ("bitwise", "ladder", "commander", "grid")


class Circuit:
    """Clauses on the variables after `top`. A gate is defined both ways, and True and False are constants."""

    def __init__(self, top):
        self.clauses, self._numbers = [], count(top + 1)

    def new(self):
        return next(self._numbers)

    def add(self, *clause):
        if not any(x is True for x in clause):
            self.clauses.append([x for x in clause if x is not False])

    def both(self, a, b):
        if isinstance(a, bool) or isinstance(b, bool):
            return False if a is False or b is False else b if a is True else a
        self.clauses += [[-(z := self.new()), a], [-z, b], [z, -a, -b]]
        return z

    def either(self, a, b):
        return no(self.both(no(a), no(b)))

    def differ(self, a, b):
        if a is False or b is False:
            return b if a is False else a
        self.clauses += [[-(z := self.new()), a, b], [-z, -a, -b], [z, -a, b], [z, a, -b]]
        return z

    def added(self, a, b, c):
        """The sum and the carry of three bits."""
        half = self.differ(a, b)
        return self.differ(half, c), self.either(self.both(a, b), self.both(half, c))

    def bound(self, bits, most):
        bits = [*bits, *[False] * most.bit_length()]
        for place, bit in enumerate(bits):
            if not most >> place & 1:
                self.add(no(bit), *(no(x) for at, x in enumerate(bits) if at > place and most >> at & 1))

    def sinz(self, literals, most):
        before = [False] * most
        for x in literals:
            self.add(-x, no(before[-1]))
            row = [self.new() for _ in before]
            for less, same, own in zip([True, *before], before, row, strict=False):
                self.add(no(same), own)
                self.add(-x, no(less), own)
            before = row

    def gate_counter(self, literals, most):
        row = [False] * (most + 1)
        for x in literals:
            row = [self.either(same, self.both(less, x)) for less, same in zip([True, *row], row, strict=False)]
        self.add(no(row[-1]))

    def diagram(self, literals, most, weights=None):
        nodes, weights = {}, weights or [1] * len(literals)

        def node(place, left):
            if left < 0 or left >= sum(weights[place:]):
                return left >= 0
            if (place, left) not in nodes:
                own = nodes[place, left] = self.new()
                x, high, low = literals[place], node(place + 1, left - weights[place]), node(place + 1, left)
                for clause in ([-own, low], [-own, -x, high], [own, no(high)], [own, x, no(low)]):
                    self.add(*clause)
            return nodes[place, left]

        self.add(node(0, most))

    def running_sums(self, literals, most, weights):
        before = {0: True}
        for x, weight in zip(literals, weights, strict=True):
            before = self._merged(before, {0: True, weight: x}, most)

    def tree_of_sums(self, literals, most, weights):
        sums = [{0: True, weight: x} for x, weight in zip(literals, weights, strict=True)]
        while len(sums) > 1:
            sums = [*sums[2:], self._merged(sums[0], sums[1], most)]

    def _merged(self, one, other, most):
        """For each total of two partial sums, a literal that is true if they reach it."""
        totals = sorted({a + b for a in one for b in other if a + b <= most})
        own = {total: self.new() if total else True for total in totals}
        for (a, x), (b, y) in product(one.items(), other.items()):
            self.add(no(x), no(y), a + b <= most and own[a + b])
        return own

    def two_way_totalizer(self, literals, most):
        def unary(some):
            if len(some) == 1:
                return [True, *some, False]
            a, b = unary(some[: len(some) // 2]), unary(some[len(some) // 2 :])
            own = [True, *(self.new() for _ in some), False]
            for i, j in product(range(len(a) - 1), range(len(b) - 1)):
                self.add(no(a[i]), no(b[j]), own[i + j])
                self.add(a[i + 1], b[j + 1], no(own[i + j + 1]))
            return own

        self.add(no(unary(literals)[most + 1]))

    def adder_tree(self, literals, most):
        def binary(some):
            if len(some) == 1:
                return list(some)
            a, b, bits, carry = binary(some[: len(some) // 2]), binary(some[len(some) // 2 :]), [], False
            for one, two in zip([*a, False], b, strict=False):
                bit, carry = self.added(one, two, carry)
                bits.append(bit)
            return [*bits, carry]

        self.bound(binary(literals), most)

    def adder_queue(self, literals, most, weights=None):
        bits, queue, weights = [], [], weights or [1] * len(literals)
        while queue or max(weights) >> len(bits):
            queue += [x for x, weight in zip(literals, weights, strict=True) if weight >> len(bits) & 1]
            carries = []
            while len(queue) > 1:
                bit, carry = self.added(*[*queue, False][:3])
                queue = [*queue[3:], bit]
                carries.append(carry)
            bits, queue = [*bits, *(queue or [False])], carries
        self.bound(bits, most)

    def commander(self, literals, most):
        groups = [literals[start : start + 3] for start in range(0, len(literals), 3)]
        self.clauses += [[-a, -b] for group in groups for a, b in combinations(group, 2)]
        if len(groups) > 1:
            chiefs = [self.new() for _ in groups]
            self.clauses += [[-x, chief] for group, chief in zip(groups, chiefs, strict=True) for x in group]
            self.commander(chiefs, most)

    def grid(self, literals, most):
        width = int(len(literals) ** 0.5) + 1
        for place in (lambda at: at // width, lambda at: at % width):
            lines = {line: self.new() for line in sorted(set(map(place, range(len(literals)))))}
            self.clauses += [[-x, lines[place(at)]] for at, x in enumerate(literals)]
            self.clauses += [[-a, -b] for a, b in combinations(lines.values(), 2)]


MAKES = (
    *("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer"),
    *("sinz", "gate_counter", "diagram", "two_way_totalizer", "adder_tree", "adder_queue", *ONLY_FOR_ONE),
)
WEIGHTED_MAKES = ("diagram", "running_sums", "tree_of_sums", "adder_queue")


def no(x):
    return (not x) if isinstance(x, bool) else -x


def top_of(clauses, least=0):
    return max([least, *(abs(x) for clause in clauses for x in clause)])


def with_bounds(clauses, bounds, make):
    """The clauses, and a counter for each pair of literals and the most of them that may be true."""
    clauses = list(clauses)
    for literals, most in bounds:
        top = top_of([*clauses, *(each for each, _ in bounds)])
        if hasattr(EncType, make):
            clauses += CardEnc.atmost(list(literals), most, top, encoding=getattr(EncType, make)).clauses
        else:
            getattr(circuit := Circuit(top), make)(list(literals), most)
            clauses += circuit.clauses
    return clauses


def with_sums(clauses, sums, make, rng):
    """The clauses, and an encoding of each list of weights and literals with its bound, each in an order of its own."""
    circuit = Circuit(top_of([*clauses, *([x for _, x in terms] for terms, _ in sums)]))
    for terms, most in sums:
        weights, literals = map(list, zip(*rng.sample(terms, len(terms)), strict=True))
        getattr(circuit, make)(literals, most, weights)
    return [*clauses, *circuit.clauses]


def packing(sizes, bins, room):
    """Each item is in some bin, and no bin is too full."""
    rows, columns = margins(len(sizes), bins, room)
    return rows, [(list(zip(sizes, column, strict=True)), room) for column, _ in columns]


def bracketed(formulas, top, rng, both_ways=True):
    """Assert formulas such as ``("or", 1, ("and", 2, 3, -4))``, each as gates of two inputs in a random tree."""
    circuit = Circuit(top)

    def one_way(kind, a, b):
        z = circuit.new()
        circuit.clauses += [[-z, a], [-z, b]] if kind == "and" else [[-z, a, b]]
        return z

    def gate(formula):
        if isinstance(formula, int):
            return formula
        kind, wires = formula[0], list(map(gate, formula[1:]))
        join = {"and": circuit.both, "or": circuit.either, "xor": circuit.differ}[kind]
        while len(wires) > 1:
            a, b = (wires.pop(rng.randrange(len(wires))) for _ in range(2))
            wires.append(join(a, b) if both_ways else one_way(kind, a, b))
        return wires[0]

    for formula in formulas:
        circuit.add(gate(formula))
    return circuit.clauses


def margins(height, width, most):
    """A matrix with something in each row and at most so much in each column."""
    rows = [list(range(row * width + 1, (row + 1) * width + 1)) for row in range(height)]
    return rows, [(column, most) for column in zip(*rows, strict=True)]


def renamed(clauses, seed):
    """The clauses in another order with other numbers and signs, and each variable's new literal."""
    rng, top = random.Random(seed), top_of(clauses)
    names = {old: rng.choice((new, -new)) for old, new in enumerate(rng.sample(range(1, top + 1), top), 1)}
    return [[names[x] if x > 0 else -names[-x] for x in clause] for clause in rng.sample(clauses, len(clauses))], names

"""Plain checkers of DSR and VeriPB proofs. They import nothing from symreduce, and favour clarity over speed.

Both treat a clause as an inequality ``sum of coefficient * literal >= degree``, and return the clauses that hold at the
end. The VeriPB checker knows only the rules that symreduce writes.
"""

from collections import defaultdict
from typing import NamedTuple


class Rejected(Exception):
    pass


def demand(holds, why):
    if not holds:
        raise Rejected(why)


class Row(NamedTuple):
    """An inequality with positive coefficients, as pairs of a literal and its coefficient."""

    terms: frozenset
    degree: int


def row(terms, degree):
    """Normalise pairs of a coefficient and a literal, True or False."""
    by_variable = defaultdict(int)
    for coefficient, literal in terms:
        if isinstance(literal, bool):
            degree -= coefficient * literal
        else:
            by_variable[abs(literal)] += coefficient if literal > 0 else -coefficient
            degree -= coefficient * (literal < 0)
    degree -= sum(c for c in by_variable.values() if c < 0)
    return Row(frozenset((x if c > 0 else -x, abs(c)) for x, c in by_variable.items() if c), degree)


def clause_row(clause):
    return row([(1, literal) for literal in set(clause)], 1)


def negated(one):
    return row([(-c, x) for x, c in one.terms], 1 - one.degree)


def image(literal, witness):
    value = witness.get(abs(literal), abs(literal))
    return value if literal > 0 else (not value) if isinstance(value, bool) else -value


def substituted(one, witness):
    return row([(c, image(x, witness)) for x, c in one.terms], one.degree)


class Database:
    """Numbered inequalities, and unit propagation on them."""

    def __init__(self, clauses=()):
        self.rows, self.last, self._containing, self._tight = {}, 0, defaultdict(set), set()
        self._copies = defaultdict(int)
        for clause in clauses:
            self.add(clause_row(clause))

    def add(self, one):
        self.last += 1
        self.rows[self.last] = one
        self._copies[one] += 1
        for literal, _ in one.terms:
            self._containing[literal].add(self.last)
        coefficients = [c for _, c in one.terms]
        if sum(coefficients) - max(coefficients, default=0) < one.degree:
            self._tight.add(self.last)
        return self.last

    def remove(self, number):
        demand(number in self.rows, f"there is no constraint {number}")
        self._copies[one := self.rows.pop(number)] -= 1
        self._tight.discard(number)
        for literal, _ in one.terms:
            self._containing[literal].remove(number)

    def find(self, one):
        return max((number for number, each in self.rows.items() if each == one), default=None)

    def touched(self, witness):
        return {number for x in witness for literal in (x, -x) for number in self._containing[literal]}

    def conflicts(self, *assumed):
        """Say whether propagation finds a conflict under some further inequalities."""
        numbers, true = [self.add(each) for each in assumed], set()
        waiting, found = set(self._tight), False
        while waiting and not found:
            terms, degree = self.rows[waiting.pop()]
            slack = sum(c for x, c in terms if -x not in true) - degree
            found = slack < 0
            for literal, coefficient in terms:
                if coefficient > slack and literal not in true and -literal not in true:
                    true.add(literal)
                    waiting |= self._containing[-literal]
        for number in numbers:
            self.remove(number)
        self.last -= len(numbers)
        return found

    def implies(self, goal, *assumed):
        return goal.degree <= 0 or self._copies[goal] > 0 or self.conflicts(negated(goal), *assumed)

    def is_redundant(self, one, witness, further_goals=()):
        """Say whether the witness turns each solution that fails the inequality into one that meets it too."""
        against = negated(one)
        goals = [substituted(each, witness) for each in (one, *map(self.rows.get, self.touched(witness)))]
        return all(self.implies(goal, against) for goal in (*goals, *further_goals))

    def clauses(self):
        """Return the inequalities that say anything, which must all be clauses."""
        kept = [each for each in self.rows.values() if each.degree > 0]
        demand(all(each.degree == 1 for each in kept), "an inequality that is no clause is left")
        return {frozenset(x for x, _ in each.terms) for each in kept}


def check_dsr(clauses, text):
    database = Database(clauses)
    for line in text.splitlines():
        words = line.split()
        demand(words[-1:] == ["0"], f"{line} does not end in 0")
        literals = [int(word) for word in words[words[0] == "d" : -1]]
        if words[0] == "d":
            # As in other DRAT checkers, the deletion of a unit or of an unknown clause is ignored.
            if len(literals) > 1 and (number := database.find(clause_row(literals))):
                database.remove(number)
            continue
        _, second, third, *_ = [*(x for x, each in enumerate(literals) if each == literals[0]), *[len(literals)] * 3]
        clause, true, pairs = literals[:second], literals[second:third] or literals[:1], literals[third + 1 :]
        demand(len(pairs) % 2 == 0, f"{line} has half a pair")
        witness = {abs(x): y if x > 0 else -y for x, y in zip(pairs[::2], pairs[1::2], strict=True)}
        witness |= {abs(literal): literal > 0 for literal in true}
        one = clause_row(clause)
        demand(database.implies(one) or database.is_redundant(one, witness), f"{line} is not redundant")
        database.add(one)
    return database.clauses()


def check_veripb(clauses, text):
    return _VeriPb(clauses, text).run()


class _VeriPb:
    def __init__(self, clauses, text):
        self.lines = iter([line.split() for line in text.splitlines()])
        self.expect("pseudo-Boolean proof version 1.2", f"f {len(clauses)}")
        self.database = Database(clauses)
        self.core, self.orders, self.order, self.is_refuted = set(self.database.rows), {}, None, False

    def next_line(self):
        words = next(self.lines, None)
        demand(words, "the proof ends too early")
        return words

    def expect(self, *lines):
        for line in lines:
            demand(self.next_line() == line.split(), f"expected {line}")

    def run(self):
        for rule, *words in self.lines:
            demand(rule in ("rup", "red", "dom", "pol", "del", "c", "pre_order", "load_order"), f"no rule {rule}")
            getattr(self, f"on_{rule}")(words)
        demand(self.order is None, "an order is still loaded")
        # A contradiction counts only if the proof points it out.
        return self.database.clauses() - (set() if self.is_refuted else {frozenset()})

    @staticmethod
    def literal(name):
        return -int(name[2:]) if name.startswith("~x") else int(name.removeprefix("x"))

    def inequality(self, words, literal=None):
        """Return the inequality with which some words start, and the witness that may follow."""
        end, literal = words.index(">="), literal or self.literal
        one = row(zip(map(int, words[:end:2]), map(literal, words[1:end:2]), strict=True), int(words[end + 1]))
        rest = [word for word in words[end + 3 :] if word not in (";", "begin")]
        values = [word == "1" if word in ("0", "1") else literal(word) for word in rest[1::2]]
        return one, dict(zip(map(literal, rest[::2]), values, strict=True))

    def on_rup(self, words):
        one, _ = self.inequality(words)
        demand(self.database.implies(one), f"rup {words} fails")
        self.database.add(one)

    def on_red(self, words):
        one, witness = self.inequality(words)
        goals = [] if self.order is None else [self.at_most(witness, {})]
        demand(self.database.implies(one) or self.database.is_redundant(one, witness, goals), f"red {words} fails")
        self.database.add(one)

    def on_dom(self, words):
        """The witness must keep the core and make the assignment strictly less."""
        demand(self.order is not None, "no order is loaded")
        (one, witness), database = self.inequality(words), self.database
        for number in database.touched(witness) & self.core:
            goal = substituted(database.rows[number], witness)
            demand(database.implies(goal, negated(one)), f"the witness does not keep constraint {number}")
        wrong = negated(self.at_most(witness, {})), self.at_most({}, witness)
        if words[-1] == "begin":
            assumption = database.add(negated(one))
            for number, each in enumerate(wrong, 1):
                self.refute(database, each, number)
            self.expect("end")
            database.remove(assumption)
        else:
            demand(all(database.conflicts(negated(one), each) for each in wrong), "the witness is not less")
        database.add(one)

    def refute(self, database, assumption, goal):
        self.expect(f"proofgoal #{goal}")
        first = database.add(assumption)
        rule, *words = self.next_line()
        demand(rule == "pol", "expected pol")
        self.on_pol(words, database)
        self.expect("c -1", "end")
        demand(self.is_contradiction(database.rows[database.last]), "a goal is not refuted")
        database.remove(first)
        database.remove(first + 1)

    def on_pol(self, words, database=None):
        database, stack = database or self.database, []
        for word, following in zip(words, [*words[1:], None], strict=True):
            if word == "+":
                one, other = stack.pop(), stack.pop()
                stack.append(row([(c, x) for x, c in (*one.terms, *other.terms)], one.degree + other.degree))
            elif following == "*":
                demand(int(word) > 0, "a factor is not positive")
                one = stack.pop()
                stack.append(row([(c * int(word), x) for x, c in one.terms], one.degree * int(word)))
            elif word != "*":
                number = int(word) if int(word) > 0 else database.last + 1 + int(word)
                demand(number in database.rows, f"there is no constraint {word}")
                stack.append(database.rows[number])
        demand(len(stack) == 1, "pol does not give one constraint")
        database.add(stack[0])

    def on_del(self, words):
        demand(words[0] in ("id", "find"), "expected id or find")
        for number in map(int, words[1:]) if words[0] == "id" else [self.database.find(self.inequality(words[1:])[0])]:
            demand(self.order is None or number not in self.core, "the core is deleted under an order")
            self.database.remove(number)

    def on_c(self, words):
        one = self.database.rows.get(self.database.last if words == ["-1"] else int(words[0]))
        demand(one is not None and self.is_contradiction(one), "there is no contradiction")
        self.is_refuted = True

    @staticmethod
    def is_contradiction(one):
        return sum(c for _, c in one.terms) < one.degree

    def on_pre_order(self, words):
        self.expect("vars")
        (_, *left), (_, *right) = self.next_line(), self.next_line()
        self.expect("end", "def")
        definition = self.next_line()
        self.expect("end", "transitivity", "vars")
        _, *third = self.next_line()
        self.expect("end", "proof")
        number, size = {name: place for place, name in enumerate([*left, *right, *third], 1)}, len(left)
        demand(len(number) == 3 * size == 3 * len(right) == 3 * len(third), "the order's variables repeat")
        one, _ = self.inequality(definition, number.__getitem__)

        def between(first, second):
            return substituted(
                one,
                {
                    x + side * size: x + lot * size
                    for x in range(1, size + 1)
                    for side, lot in enumerate((first, second))
                },
            )

        demand(between(0, 0).degree <= 0, "the order is not reflexive")
        database = Database()
        database.add(between(0, 1))
        database.add(between(1, 2))
        self.refute(database, negated(between(0, 2)), 1)
        self.expect("end", "end", "end")
        self.orders[words[0]] = one, size

    def on_load_order(self, words):
        self.core, self.order = set(self.database.rows), None
        if words:
            definition, size = self.orders[words[0]]
            demand(len(words) == size + 1, "the order has another number of variables")
            self.order = definition, list(map(self.literal, words[1:]))

    def at_most(self, left, right):
        """Return "the assignment under one witness is at most that under the other"."""
        definition, variables = self.order
        values = [image(x, witness) for witness in (left, right) for x in variables]
        return substituted(definition, dict(enumerate(values, 1)))

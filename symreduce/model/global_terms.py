"""Global constraints and functions as terms. Each is written so that what commutes in it shows."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import product

from symreduce._core import MAX_MAPPED_VALUES
from symreduce.encoding import Domain
from symreduce.model._model import NeutralModel
from symreduce.model.term_table import FALSE, TRUE, Function, Term
from symreduce.model.terms._terms import Terms

# Past these sizes a constraint is not written out, so only its copies on other variables count as alike.
_MOST_CELLS = 20_000
_MOST_TERMS = 300_000
_MOST_COUNTED_BY_VALUE = 3

QUOTIENT, REMAINDER = "quotient", "remainder"
# The name of each call that `tours` makes starts with this.
TOURS = "tours"


def in_order(terms: Terms, name: Hashable, arguments: Iterable[Term]) -> Term:
    """A constraint in which nothing commutes, such as lex or an automaton. The name includes its constants."""
    return terms.call(Function(name, is_ordered=True), arguments)


def over_items(terms: Terms, name: Hashable, items: Iterable[Iterable[Term]], shared: Iterable[Term] = ()) -> Term:
    """A constraint on items whose order does not matter, such as the tasks of a cumulative with a shared capacity."""
    return in_order(terms, name, [_bag(terms, map(terms.listed, items)), *shared])


def items_of(terms: Terms, call: Term) -> tuple[list[tuple[Term, ...]], list[Term]]:
    """Return the items and the shared arguments of a term that `over_items` made."""
    bag, *shared = terms.entries[call][2]
    return [terms.entries[item][2] for item in terms.entries[bag][2]], shared


def parity(terms: Terms, literals: Sequence[Term]) -> Term:
    """Whether an odd number of the literals is true."""
    return terms.linear_within(((1, literal) for literal in literals), Domain.of(range(1, len(literals) + 1, 2)))


def minimum(terms: Terms, arguments: Sequence[Term]) -> Term:
    if all(map(terms.is_boolean, arguments)):
        return terms.all_of(arguments)
    return terms.minus(terms.maximum(map(terms.minus, arguments)))


def division(terms: Terms, name: str, dividend: Term, divisor: Term) -> tuple[Term, Term]:
    """The `QUOTIENT` or the `REMAINDER`, however a negative one is rounded, and the condition under which it exists."""
    ends = terms.bounds[dividend] + terms.bounds[divisor]
    is_natural = min(ends) >= 0
    most = ends[1] if is_natural else max(map(abs, ends))
    if is_natural and (least := ends[2]) > 0:
        most = most // least if name == QUOTIENT else min(most, ends[3] - 1)
    function = Function(name, True, 0 if is_natural else -most, most)
    return terms.call(function, (dividend, divisor)), terms.negation(terms.has_value(divisor, 0))


def element(
    terms: Terms, indices: Sequence[Term], shape: Sequence[int], cells: Sequence[Term], first: int = 0
) -> tuple[Term, Term]:
    """The cell at some indices, which count from `first`, and the condition that they are in range."""
    axes = list(zip(indices, shape, strict=True))
    exists = terms.all_of(terms.within(index, Domain.between(first, first + size - 1)) for index, size in axes)
    guards = product(*([terms.has_value(index, first + place) for place in range(size)] for index, size in axes))
    cases = zip(map(terms.all_of, guards), cells, strict=True)
    return terms.select([*cases, (terms.negation(exists), FALSE)]), exists


def table(terms: Terms, columns: Sequence[Term], rows: Iterable[Sequence[int | None]]) -> Term:
    """Whether the columns have the values of some row. None stands for any value."""
    distinct = frozenset(map(tuple, rows))
    if not _affordable(terms, len(distinct) * len(columns)):
        return in_order(terms, ("table", distinct), columns)
    cells = {cell for row in distinct for cell in enumerate(row)}
    tests = {
        (place, value): TRUE if value is None else terms.has_value(columns[place], value) for place, value in cells
    }
    return terms.any_of(terms.all_of([tests[cell] for cell in enumerate(row)]) for row in distinct)


def value_count(terms: Terms, arguments: Sequence[Term], ignored: Iterable[int] = ()) -> Term:
    """How many different values the arguments take, other than the ignored ones."""
    ignored = frozenset(ignored)
    if not ignored and len(arguments) > _MOST_COUNTED_BY_VALUE:
        return terms.different_values(arguments)
    if (takers := _takers(terms, arguments, ignored)) is None:
        return terms.call(Function(("value count", ignored), False, 0, len(arguments)), arguments)
    return terms.total(map(terms.any_of, takers))


def distinct_except(terms: Terms, arguments: Sequence[Term], ignored: Iterable[int]) -> Term:
    ignored = frozenset(ignored)
    if (takers := _takers(terms, arguments, ignored)) is None:
        return terms.call(Function(("distinct except", ignored), is_ordered=False), arguments)
    return terms.all_of(terms.at_most(terms.total(each), TRUE) for each in takers)


def occurrences(terms: Terms, arguments: Iterable[Term], value: Term) -> Term:
    return terms.total(terms.equal(argument, value) for argument in arguments)


def inverse(terms: Terms, forward: Sequence[Term], backward: Sequence[Term], first: int = 0) -> Term:
    """Whether two lists of one length are permutations that undo each other. Their values count from `first`."""
    size = len(forward)
    if not _affordable(terms, size * size):
        return in_order(terms, ("inverse", first), [*forward, *backward])
    conditions = [terms.within(term, Domain.between(first, first + size - 1)) for term in (*forward, *backward)]
    for (here, image), (there, source) in product(enumerate(forward, first), enumerate(backward, first)):
        conditions.append(terms.equal(terms.has_value(image, there), terms.has_value(source, here)))
    return terms.all_of(conditions)


def tours(model: NeutralModel, name: str, arcs: Sequence[tuple[int, int, Term]], depot: int | None = None) -> Term:
    """A constraint on the chosen arcs of a graph that holds just as well when nodes are renamed or all arcs reversed.

    Each arc is a tail, a head and a literal. A node is known by the literals that leave it and those that enter it, so
    the nodes' numbers are needed only where one literal stands for several arcs.
    """
    terms = model.terms
    # Replacing a variable by its definition could make two of the literals equal.
    model.kept.update(terms.variables_in(literal for _, _, literal in arcs))
    uses = Counter(literal for tail, head, literal in arcs if tail != head)
    nodes = defaultdict[int, tuple[list[Term], list[Term], list[Term]]](lambda: ([], [], []))
    for tail, head, literal in arcs:
        leaving, entering, loops = nodes[tail][0], nodes[head][1], nodes[tail][2]
        if tail == head:
            loops.append(literal)
        elif literal != FALSE:
            arc = literal if uses[literal] == 1 else in_order(terms, ("arc", tail, head), [literal])
            leaving.append(arc)
            entering.append(arc)
    forward = [[*(_bag(terms, each) for each in lists), int(node == depot)] for node, lists in nodes.items()]
    backward = [[entering, leaving, *rest] for leaving, entering, *rest in forward]
    return terms.either(over_items(terms, (TOURS, name), each) for each in (forward, backward))


def successor_circuit(model: NeutralModel, successors: Sequence[Term], first: int = 0, name: str = "circuit") -> Term:
    """Whether following the successors, which count from `first`, visits every node in one round."""
    terms, size = model.terms, len(successors)
    if not _affordable(terms, size * size):
        return in_order(terms, (name, first), successors)
    arcs = [
        (tail, head, terms.has_value(successors[tail], first + head)) for tail, head in product(range(size), repeat=2)
    ]
    in_range = (terms.within(successor, Domain.between(first, first + size - 1)) for successor in successors)
    return terms.all_of([tours(model, f"{name} of successors", arcs), *in_range])


def _bag(terms: Terms, parts: Iterable[Term]) -> Term:
    return terms.call(Function("bag", is_ordered=False), parts)


def _affordable(terms: Terms, cells: int) -> bool:
    return cells <= _MOST_CELLS and len(terms.entries) + cells <= _MOST_TERMS


def _takers(terms: Terms, arguments: Sequence[Term], ignored: frozenset[int]) -> list[list[Term]] | None:
    """For each value that is not ignored, whether each argument takes it; or None if that is too much to list."""
    values = Domain.union(Domain.between(*terms.bounds[argument]) for argument in arguments)
    if values.size > MAX_MAPPED_VALUES or not _affordable(terms, values.size * len(arguments)):
        return None
    return [[terms.has_value(argument, value) for argument in arguments] for value in values if value not in ignored]

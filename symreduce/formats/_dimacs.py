"""DIMACS CNF. Integers are order-encoded, and every auxiliary variable is determined by them."""

import math

from symreduce._core import counted
from symreduce.breaks import TOTAL_ORDERINGS, AnyBreak, values_within
from symreduce.encoding import MAX_CLAUSES, MAX_LISTED_VALUES, Circuit, OrderEncoded, lower, too_many_clauses
from symreduce.formats._comments import comment_name, strength
from symreduce.symmetry import implied_domain


def dimacs(constraints: AnyBreak, domain: int | None) -> str:
    chains = [rule.values for rule in constraints.precedences]
    sizes, domain = constraints.description.sizes, implied_domain(constraints.description, domain)
    if domain is None:
        domain = max([constraints.domain or 2, *(value + 1 for values in chains for value in values)])
    for values in chains:
        values_within(values, domain)
    if domain <= MAX_LISTED_VALUES and (domain - 1) * _clauses_per_value(constraints) > MAX_CLAUSES:
        raise too_many_clauses()
    circuit = Circuit()
    variables = OrderEncoded.fresh(circuit, len(constraints.variables), sizes or domain)
    lower(constraints, variables)
    held = f"the values 0 to {domain - 1}" if len(set(sizes or ())) < 2 else f"up to {domain} values, counted from 0"
    lines = [
        f"c symreduce.dimacs/1: {counted(len(constraints.variables), 'variable')} with {held}",
        f"c {strength(constraints)}",
        "c A value is the number of its variables below that are true. They determine all the others.",
    ]
    for name, ladder in zip(map(comment_name, constraints.variables), variables.ladders, strict=True):
        lines += [f"c variable {literal} means {name} > {value}" for value, literal in ladder.items()]
    lines.append(f"p cnf {circuit.top} {len(circuit.clauses)}")
    lines += [" ".join(map(str, clause)) + " 0" for clause in circuit.clauses]
    return "\n".join(lines) + "\n"


def _clauses_per_value(described: AnyBreak) -> int:
    """A low estimate, so that a formula far past the limit is refused before it is built."""
    compared: set[tuple[int, int]] = set()
    sorted_vectors: set[frozenset[int]] = set()
    for order in described.constraints:
        if order.ordering in TOTAL_ORDERINGS:
            compared.update(zip(order.left, order.right, strict=True))
        elif order.ordering != "renaming":
            sorted_vectors.add(frozenset(order.right))
    # Sorting n bits takes at least log2(n!) comparators, of six clauses each.
    comparators = sum(math.lgamma(len(vector) + 1) for vector in sorted_vectors) / math.log(2)
    return 2 * len(compared) + 6 * int(comparators)

"""Giving each value of a permutation's variables a Boolean, so that variables and values can change places.

Before: ``all_different(p, q, r, s)`` on four values. After: a 4 by 4 matrix of Booleans with one true in each row and
in each column. The columns are implied, and only they make the matrix look the same when it is transposed.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from symreduce.encoding import Domain
from symreduce.model import term_table as kinds
from symreduce.model._domains import BOOLEAN
from symreduce.model._generators import Point
from symreduce.model._model import NeutralModel
from symreduce.model.global_terms import TOURS, items_of
from symreduce.model.term_table import FALSE, Entry, Term, name_start
from symreduce.model.terms._cases import Cases
from symreduce.model.terms._facts import Facts
from symreduce.model.terms._substitution import Substitution
from symreduce.model.terms._terms import ONE
from symreduce.symmetry import VariableValue

# Every triangle of a graph with three colours is a permutation, and next to none has such a symmetry.
_FEWEST_VALUES = 4
_MOST_LITERALS = 12_000
_MOST_CONFLICTS = 60_000
_CIRCUIT = (TOURS, "circuit of successors")

# Literals of which at most one holds.
_Line = frozenset[VariableValue]


class Indicated(NamedTuple):
    """A model with Booleans for values, and what each of its variables stands for. The first keep their numbers."""

    model: NeutralModel
    points: list[Point]


class _Unfit(Exception):
    """A constraint needs the values as numbers, or is too large to be written out."""


def with_indicators(facts: Facts, *, only_if_promising: bool) -> Indicated | None:
    """Return the model with Booleans for the values of its permutations, if it has any and can be written so."""
    try:
        indication = _Indication(facts)
        if not indication.permutations or (only_if_promising and not indication.is_promising()):
            return None
        return indication.result()
    except _Unfit:
        return None


def _name(entry: Entry) -> tuple[Hashable, ...]:
    """Return the start of a call's name."""
    return name_start(entry[1]) if entry[0] == kinds.CALL else ()


class _Indication:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._terms, self._cases = facts, facts.terms, Cases(facts.terms, {})
        self._allowed: dict[int, list[int]] = {}
        # For each set of variables that take each of their values once, the literals of each value.
        self.permutations = dict(chain(self._all_different(), self._circuits()))
        self._variables = frozenset[int]().union(*self.permutations)
        if sum(len(self._values(x)) for x in self._variables) > _MOST_LITERALS:
            raise _Unfit

    def is_promising(self) -> bool:
        """Say whether the literals of some value look like those of some variable, at a fraction of the cost."""
        # The literals of a variable meet each other line once at most, and so must their images.
        shared = Counter(pair for own in self._homes().values() for pair in combinations(own, 2))
        crowded = {scope for pair, count in shared.items() if count > 1 for scope in pair}
        if not (columns := [x for scope, own in self.permutations.items() if scope not in crowded for x in own]):
            return False
        colours = defaultdict[VariableValue, int](int)

        def has_likeness() -> bool:
            rows = {tuple(sorted(colours[each] for each in row)) for row in self._rows}
            return any(tuple(sorted(colours[each] for each in column)) in rows for column in columns)

        for term, weight in self._facts.objective.items():
            for literal, times in self._summands(term):
                colours[literal] += weight * times
        if not has_likeness():
            return False
        lines, others = self._sorted_constraints
        is_bare = not lines and all(_name(self._terms.form(x)) == _CIRCUIT for x in others)
        if is_bare and len(self.permutations) == 1 and min(map(len, self._rows)) + 1 >= len(self._rows):
            return False  # renaming already takes each solution to its inverse
        for line in lines:
            for literal in line:
                colours[literal] += len(line) - 1
        return has_likeness()

    def result(self) -> Indicated:
        old, model, (lines, others) = self._facts.model, NeutralModel(), self._sorted_constraints
        points: list[Point] = [(variable, None) for variable in range(len(old.domains))]
        for variable, domain in enumerate(old.domains):
            is_gone = variable in self._variables or variable in old.definitions
            model.new_variable("", Domain.between(0, 0) if is_gone else domain)
        literals = sorted(chain.from_iterable(self._rows))
        terms, points = model.terms, [*points, *literals]
        booleans = {literal: terms.views[model.new_variable("", BOOLEAN)] for literal in literals}
        if old.shown is not None:
            model.shown = frozenset(number for number, (variable, _) in enumerate(points) if variable in old.shown)
        model.mark("indicators", booleans.values())
        for line in self._facts.deadline.checking(self._exact):
            model.require(terms.within(terms.total(booleans.get(x, FALSE) for x in line), ONE))
        for line in self._facts.deadline.checking(lines):
            own = [booleans[literal] for literal in line]
            model.require(terms.any_of([x + 1 for x in own]) if len(own) == 2 else terms.at_most(terms.total(own), 1))
        images, builder = dict[Term, Term](), Substitution(terms, self._facts.deadline)
        for term in self._facts.deadline.checking(self._terms.reachable(others)):
            kind, constants, parts = self._terms.entries[term]
            if kind in kinds.LEAVES:
                images[term] = self._leaf(model, term, booleans)
            elif kind == kinds.CONSTANT:
                images[term] = terms.constant(constants)
            else:
                images[term] = builder.rebuilt(kind, constants, [images[part] for part in parts])
        for constraint in others:
            model.require(images[constraint])
        return Indicated(model, points)

    def _values(self, variable: int) -> list[int]:
        if variable not in self._allowed:
            left = self._facts.narrowed.get(self._terms.views[variable])
            self._allowed[variable] = list(self._terms.values(variable) if left is None else left)
        return self._allowed[variable]

    def _all_different(self) -> Iterator[tuple[frozenset[int], list[_Line]]]:
        entries, apart = self._terms.entries, defaultdict[int, set[int]](set)
        own = (x for x in self._facts.by_kind[kinds.DISTINCT] if x in self._facts.model.constraints)
        scopes = [frozenset([entries[part][1][0] for part in entries[x][2]]) for x in own if entries[x][1] is None]
        pairs = [scope for scope in scopes if len(scope) == 2]
        for one, other in pairs:
            apart[one].add(other)
            apart[other].add(one)
        cliques = {
            pair.union(apart[min(pair)] & apart[max(pair)])
            for pair in self._facts.deadline.checking(pairs)
            if _FEWEST_VALUES <= len(self._values(min(pair))) <= len(apart[min(pair)] & apart[max(pair)]) + 2
        }
        sums = (row.weights for row in self._facts.rows.values() if len(row.weights) > 2)
        summed = {
            entries[x][1][0] for weights in (sums if scopes else ()) for x in weights if entries[x][0] == kinds.VIEW
        }
        for scope in {*scopes, *cliques}:
            if len(scope) < _FEWEST_VALUES or not summed.isdisjoint(scope):
                continue
            if len(values := set().union(*map(self._values, scope))) != len(scope):
                continue
            if scope not in cliques or all(len(scope & apart[x]) == len(scope) - 1 for x in scope):
                columns = {value: set[VariableValue]() for value in values}
                for literal in ((x, value) for x in scope for value in self._values(x)):
                    columns[literal[1]].add(literal)
                yield scope, list(map(frozenset, columns.values()))

    def _circuits(self) -> Iterator[tuple[frozenset[int], list[_Line]]]:
        terms = self._terms
        for _, call in self._facts.calls():
            if _name(terms.entries[call]) != _CIRCUIT:
                continue
            # The first form may be the reversed one, so both of a node's bags are taken.
            nodes = [[terms.entries[bag][2] for bag in node[:3]] for node in items_of(terms, call)[0]]
            bags = [[terms.entries[x] for x in (*bag, *loops) if x != FALSE] for *own, loops in nodes for bag in own]
            if all(kind == kinds.MEMBER and len(constants[1]) == 1 for bag in bags for kind, constants, _ in bag):
                lines = [frozenset([(x, terms.values(x)[min(ranks)]) for _, (x, ranks), _ in bag]) for bag in bags]
                lines = [frozenset([each for each in line if each[1] in self._values(each[0])]) for line in lines]
                scope = frozenset(terms.variables_in([call]))
                yield scope, [line for line in lines if len({variable for variable, _ in line}) != 1 or len(line) == 1]

    def _homes(self) -> Mapping[int, list[frozenset[int]]]:
        homes = defaultdict[int, list[frozenset[int]]](list)
        for scope in self.permutations:
            for variable in scope:
                homes[variable].append(scope)
        return homes

    @cached_property
    def _rows(self) -> list[_Line]:
        return [frozenset([(x, value) for value in self._values(x)]) for x in sorted(self._variables)]

    @cached_property
    def _exact(self) -> list[_Line]:
        return [*self._rows, *chain.from_iterable(self.permutations.values())]

    @cached_property
    def _sorted_constraints(self) -> tuple[list[_Line], list[Term]]:
        """The lines that the constraints forbid beyond the exact ones, and the constraints that say something else."""
        terms, lines, others, homes = self._terms, dict[_Line, None](), [], defaultdict[VariableValue, set[int]](set)
        for number, line in enumerate(self._exact):
            for literal in line:
                homes[literal].add(number)
        for constraint in self._facts.deadline.checking(self._facts.model.constraints):
            kind, constants, parts = entry = terms.form(constraint)
            if (kind, constants) == (kinds.DISTINCT, None) or _name(entry) == (kinds.DISTINCT,):
                own = self._equal_values(parts)
            else:
                own = None if kind == kinds.CALL else self._conflicts(constraint)
            if own is not None:
                lines.update((x, None) for x in own if len(x) > 1 and not set.intersection(*map(homes.__getitem__, x)))
            else:
                unfit = (kinds.LABEL,) if _name(entry)[:1] == (kinds.PRESERVED,) else (kinds.LABEL, kinds.VIEW)
                leaves = map(terms.entries.__getitem__, terms.reachable([constraint]))
                if any(kind in unfit and x[0] in self._variables for kind, x, _ in leaves):
                    raise _Unfit
                others.append(constraint)
            if len(lines) > _MOST_CONFLICTS:
                raise _Unfit
        return list(lines), others

    def _equal_values(self, parts: Sequence[Term]) -> Iterable[_Line] | None:
        """Return for each value the literals that give it to a part, if each part has a variable of its own."""
        lines, seen = defaultdict[int, set[VariableValue]](set), set[int]()
        for part in parts:
            scope = self._cases.scope(part) or frozenset()
            if len(scope) != 1 or scope <= seen or not scope <= self._variables:
                return None
            if (table := self._cases.table(part, [variable := min(scope)])) is None:
                return None
            seen.add(variable)
            results = dict(zip(self._terms.values(variable), table.tolist(), strict=True))
            for value in self._values(variable):
                lines[results[value]].add((variable, value))
        return map(frozenset, lines.values())

    def _conflicts(self, constraint: Term) -> Iterable[_Line] | None:
        """Return the pairs that a constraint on two of the variables forbids. One on a single variable forbids none."""
        scope = sorted(self._cases.scope(constraint) or ())
        if not 0 < len(scope) <= 2 or not self._variables.issuperset(scope):
            return None
        if (table := self._cases.table(constraint, scope)) is None:
            return None
        table = table[np.ix_(*(np.searchsorted(self._terms.values(x), self._values(x)) for x in scope))]
        if len(scope) == 1:
            return () if table.all() else None
        cells = np.argwhere(table == 0).tolist()
        return (
            frozenset([(x, self._values(x)[place]) for x, place in zip(scope, cell, strict=True)]) for cell in cells
        )

    def _summands(self, leaf: Term) -> list[tuple[VariableValue, int]]:
        """Return a leaf as a sum of literals. One that has most values is that sum plus 1."""
        kind, constants, _ = self._terms.entries[leaf]
        if kind not in (kinds.VIEW, kinds.MEMBER) or (variable := constants[0]) not in self._variables:
            return []
        if kind == kinds.VIEW:
            total = sum(self._terms.bounds[leaf])
            return [((variable, value), total - value if constants[1] else value) for value in self._values(variable)]
        chosen = [self._terms.values(variable)[rank] for rank in constants[1]]
        if 2 * len(chosen) > len(self._terms.values(variable)):
            return [((variable, value), -1) for value in set(self._values(variable)).difference(chosen)]
        return [((variable, value), 1) for value in chosen]

    def _leaf(self, model: NeutralModel, leaf: Term, booleans: Mapping[VariableValue, Term]) -> Term:
        terms, (kind, constants, _) = model.terms, self._terms.entries[leaf]
        if (variable := constants[0]) not in self._variables:
            return terms.views[variable] + constants[1] if kind == kinds.VIEW else terms.add(kind, constants, ())
        summands = [(times, booleans.get(literal, FALSE)) for literal, times in self._summands(leaf)]
        if kind == kinds.VIEW:
            return terms.linear(summands)
        holds = terms.any_of(boolean for _, boolean in summands)
        return terms.negation(holds) if 2 * len(constants[1]) > len(self._terms.values(variable)) else holds

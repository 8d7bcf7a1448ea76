"""Adding lex constraints to a CP-SAT model, in one step."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Starts, ctrl_c_deferred, distinct_items
from symreduce.encoding import Chains, Domain, LexClauses
from symreduce.model import BOOLEAN, complement
from symreduce.planning import Cut, Literals
from symreduce.symmetry import Literals32
from symreduce.systems.cpsat._fields import clear_field, declared_domain, merge_text, refresh_variables

_CLAUSES_PER_PIECE = 2**16
# No reference is this low.
_END_OF_CLAUSE = -(2**31)


class CpSatEditor:
    """Collects constraints on a plan's literals, and adds them at `commit`. Each literal gets one variable for good.

    The first `own` variables of the neutral model are the CP-SAT model's, and `item_of` gives the others' terms.
    """

    def __init__(self, source: Any, literals: Literals, own: int, item_of: Callable[[int], Any]) -> None:
        self._source, self._literals, self._own, self._item_of = source, literals, own, item_of
        # The indices of the positive literals above `own`.
        self.indices: dict[int, int] = {}
        self._variables: list[str] = []
        self._constraints: list[str] = []
        self._count = 0

    def index(self, literal: int) -> int:
        """Return the index of the CP-SAT variable for a positive literal, which is made if need be."""
        if literal <= self._own:
            return literal - 1
        if literal not in self.indices:
            variable, value, _ = self._literals.column(literal)
            self.indices[literal] = self._stand_in(variable) if value is None else self._has_value(variable, value)
        return self.indices[literal]

    def add(self, chains: Chains) -> LexClauses:
        """Collect the constraints. The new variables of their clauses are the last ones that were made."""
        literals, used = self._literals, distinct_items(abs(np.append(chains.left, chains.right)))
        added = used[used > self._own].tolist()
        self.resolve(map(literals.variable, added))
        indices = np.array(list(map(self.index, added)), np.int64)
        encoded = chains.encoded(literals.count, literals.are_numbers(chains.left) | literals.are_numbers(chains.right))
        first = self._declare(BOOLEAN, encoded.top - literals.count)
        table = np.append(np.arange(-1, literals.count), np.arange(first, first + encoded.top - literals.count))
        table[added] = indices
        self._add_comparisons(encoded.comparisons, table)
        self._add_clauses(
            np.where(encoded.literals > 0, table[abs(encoded.literals)], ~table[abs(encoded.literals)]), encoded.starts
        )
        return encoded

    def add_cuts(self, cuts: Iterable[Cut]) -> None:
        """Collect rows, which need no variables but those for ``x == v``."""
        for weights, bound, _ in cuts:
            indices = [self.index(x + 1) if value is None else self._value_index(x, value) for x, value, _ in weights]
            self._linear([], indices, list(weights.values()), [-(2**63), bound])

    def resolve(self, variables: Iterable[int]) -> None:
        """Look up the terms of some variables. This may add to the model, so it comes before anything is collected."""
        for variable in variables:
            if variable >= self._own:
                self._item_of(variable)

    def commit(self, hint: tuple[Sequence[int], Sequence[int]] | None = None) -> None:
        """Add what was collected, and replace the hint if one is given. On an error the model stays as it was."""
        proto, added = self._source.proto, type(self._source.proto)()
        for pieces in (self._variables, self._constraints):
            merge_text(added, "".join(pieces))
        self._variables, self._constraints = [], []
        if hint is not None:
            added.solution_hint.vars.extend(hint[0])
            added.solution_hint.values.extend(hint[1])
        with ctrl_c_deferred():
            if hint is not None:
                clear_field(proto, "solution_hint")
            (proto.MergeFrom if hasattr(proto, "MergeFrom") else proto.merge_from)(added)
            refresh_variables(self._source)
        self._count = 0

    @property
    def next_index(self) -> int:
        return len(self._source.proto.variables) + self._count

    def _declare(self, domain: Domain, count: int = 1) -> int:
        self._variables.append(f"variables{{domain:{list(chain.from_iterable(domain.intervals))}}}" * count)
        self._count += count
        return self.next_index - count

    def _stand_in(self, variable: int) -> int:
        item, domain = self._item_of(variable), self._literals.domains[variable]
        if (
            not isinstance(item, int)
            and item.index >= 0
            and (domain != BOOLEAN or declared_domain(self._source, item.index) == domain)
        ):
            return int(item.index)
        index = self._declare(domain)
        if isinstance(item, int):
            self._linear([], [index], [1], [item, item])
        else:
            is_negated = item.index < 0
            self._linear([], [index, max(item.index, ~item.index)], [1, 1 if is_negated else -1], [int(is_negated)] * 2)
        return index

    def _value_index(self, variable: int, value: int) -> int:
        literals = self._literals
        if variable in literals.spelled_out:
            return self.index(literals.of_value(variable, value))
        return self._has_value(variable, value)

    def _has_value(self, variable: int, value: int) -> int:
        own, holds, domain = self.index(variable + 1), self._declare(BOOLEAN), self._literals.domains[variable]
        others = complement(Domain.between(value, value), domain.lowest, domain.highest)
        self._linear([holds], [own], [1], [value, value])
        self._linear([~holds], [own], [1], list(chain.from_iterable(others.intervals)))
        return holds

    def _add_comparisons(self, comparisons: Literals32, table: NDArray[np.int64]) -> None:
        """Post what each literal means, as ``sign * left - sign * right <= bound`` for the reflections' signs."""
        if not len(comparisons):
            return
        domains, sides = self._literals.domains, comparisons[:, 1:]
        centres = domains.each(lambda x: x.lowest + x.highest, object, abs(sides) - 1) * (sides < 0)
        columns = (
            comparisons[:, 0],
            table[comparisons[:, 0]],
            table[abs(sides)],
            np.sign(sides) * [1, -1],
            centres[:, 1] - centres[:, 0],
        )
        for literal, holds, indices, weights, bound in zip(*(each.tolist() for each in columns), strict=True):
            if indices[0] == indices[1]:
                indices, weights = indices[:1], [sum(weights)]
            self._linear([holds] if literal else [], indices, weights, [-(2**63), bound])
            if literal:
                self._linear([~holds], indices, weights, [bound + 1, 2**63 - 1])

    def _linear(self, conditions: list[int], indices: list[int], weights: list[int], bounds: list[int]) -> None:
        self._constraints.append(
            f"constraints{{enforcement_literal:{conditions} linear{{vars:{indices} coeffs:{weights} domain:{bounds}}}}}"
        )

    def _add_clauses(self, references: NDArray[np.int64], starts: Starts) -> None:
        opening, closing = "constraints{bool_or{literals:[", "]}}"
        for first in range(0, len(starts) - 1, _CLAUSES_PER_PIECE):
            own = starts[first : first + _CLAUSES_PER_PIECE + 1]
            words = np.insert(references[own[0] : own[-1]], own[1:-1] - own[0], _END_OF_CLAUSE)
            text = str(words.tolist())[1:-1].replace(f", {_END_OF_CLAUSE}, ", closing + opening)
            self._constraints.append(opening + text + closing)

"""VeriPB's format 1.2, in which the dominance rule proves whole lex constraints. docs/theory/proofs.md explains how."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from symreduce._core import Deadline, counted
from symreduce.encoding import Chains, LexClauses
from symreduce.proofs._proof import Proof, Words
from symreduce.proofs._step_lines import lines_of
from symreduce.symmetry import Signed, SignedMaps

if TYPE_CHECKING:
    from symreduce.model import Formula
    from symreduce.planning import Constraint, Plan
    from symreduce.proofs._drat import Lemma
    from symreduce.proofs._sections import Section
    from symreduce.proofs._weights import Descent

_ORDER = """pre_order {name}
vars
left {left}
right {right}
end
def
{terms} >= 0 ;
end
transitivity
vars
fresh_right {third}
end
proof
proofgoal #1
pol 1 2 + 3 +
c -1
end
end
end
end
load_order {name} {variables}
"""
# The negated constraint contradicts both "the image is greater" and "the image is not less". VeriPB cannot be
# left to see that itself, even for a single pair: after some earlier steps it misses the conflict.
_DESCENT = """dom {inequality} {witness} ; begin
proofgoal #1
pol {negation} -1 +
c -1
end
proofgoal #2
pol {negation} -1 +
c -1
end
end
"""
_IDS_OF_DESCENT = 6
_LINES_AT_ONCE = 4096


class _ListedClauses:
    """Lex constraints' clauses as lists, with the pairs that they state."""

    def __init__(self, chains: Chains, clauses: LexClauses) -> None:
        self.clauses, self.starts = clauses.clauses(), chains.starts.tolist()
        self.guards, self.stating = clauses.guards.tolist(), clauses.stating.tolist()

    def stated(self, number: int) -> list[list[int]]:
        """Return the clauses that state the pairs of a constraint, but for those that it shares with an earlier one."""
        return [self.clauses[x] for x in self.stating[self.starts[number] : self.starts[number + 1]] if x >= 0]

    def definitions(self, numbers: range) -> list[list[int]]:
        """Return the definitions that come with some constraints, of which the first shares nothing."""
        stating = self.stating[self.starts[numbers.start] : self.starts[numbers.stop]]
        is_last = numbers.stop + 1 == len(self.starts)
        end, own = len(self.clauses) if is_last else self.stating[self.starts[numbers.stop]], set(stating)
        return [self.clauses[x] for x in range(stating[0], end) if x not in own]


class VeriPbProof(Proof):
    """Proves the steps by redundance, the elements' constraints by dominance, and the others from their premises."""

    checker_arguments = ("--cnf", "--requireUnsat", "{formula}", "{proof}")
    accepted = "Verification succeeded."

    def __init__(self, formula: Formula, deadline: Deadline) -> None:
        super().__init__(formula, deadline)
        self._sections: list[Section] = []
        self._constraints: list[Constraint] = []
        # The whole elements of the plan's bulk, and their numbers by the identity of their parts in `_constraints`.
        self._in_bulk, self._bulk_numbers = SignedMaps.of([]), dict[int, int]()
        self._chains, self._rank, self._name = Chains.of([]), dict[int, int](), Words("x", "~x").__getitem__
        # The checker numbers each constraint that it meets. This is the latest number.
        self._last = 0
        # While premises are being proved, the numbers of their clauses.
        self._passing: list[int] | None = None

    def _provable(self, plan: Plan, budget: int | None) -> Plan:
        from symreduce.proofs._sections import sections_of

        self._rank = {literal: place for place, literal in enumerate(plan.order.tolist())}
        # Elements in bulk may move millions of variables, of which only those in some constraint bear on the order.
        bulk, self._in_bulk = plan.bulk, plan.bulk.elements
        is_used = np.isin(bulk.elements.variables, abs(np.append(bulk.chains.left, bulk.chains.right)))
        used = replace(plan, bulk=replace(bulk, elements=bulk.elements.with_moves(is_used)))
        constraints = self._constraints = list(used.constraints())
        self._bulk_numbers = {
            id(each.reason): k for k, each in enumerate(constraints[len(constraints) - len(bulk.chains) :])
        }
        self._sections, lengths = sections_of(constraints, self._rank, self._deadline)
        if changed := int((plan.chains.lengths != lengths).sum()):
            self.left_out.append(
                f"{counted(changed, 'lex constraint')} had to be cut short or left out, since the proof would have "
                "needed hundreds of premises for one, or coefficients of a thousand digits"
            )
            plan = _cut(plan, lengths)
        self._chains = plan.chains
        return plan

    def _text(self, clauses: LexClauses) -> Iterator[str]:
        self._last = self._formula.clause_count
        yield f"pseudo-Boolean proof version 1.2\nf {self._last}\n"
        yield from lines_of(self._steps, for_veripb=True)
        self._last += len(self._steps)
        posted, first = _ListedClauses(self._chains, clauses), 0
        for section in self._sections:
            numbers = range(first, first := first + len(section.descents))
            yield self._order(f"order{numbers.start + 1}", section.weights)
            yield from self._defining(definitions := posted.definitions(numbers))
            own = dict(zip(numbers, section.descents, strict=True))
            if derived := [clause for x, descent in own.items() if descent is None for clause in posted.stated(x)]:
                yield from self._derived(derived, definitions, section.premises, clauses.top)
            for number, descent in own.items():
                yield from () if descent is None else self._dominated(descent, posted, number)
        yield "load_order\n" * bool(self._sections)

    @staticmethod
    def _refuting(lemmas: Iterable[Lemma]) -> Iterator[str]:
        # Only lemmas are deleted, and no units. A solver's other deletions may name clauses that it has rewritten.
        name, live = Words("x", "~x").__getitem__, Counter[str]()
        for is_deleted, clause in lemmas:
            text = _inequality(sorted(set(clause)), name)
            if not is_deleted:
                live[text] += len(clause) > 1
                yield f"red {text} x{abs(clause[0])} {int(clause[0] > 0)}\n"
            elif copies := live.pop(text, 0):
                live.update([text] * (copies - 1))
                yield f"del find {text}\n"
        yield "rup >= 1 ;\nc -1\n"

    def _order(self, name: str, weights: Mapping[int, int]) -> str:
        """Define "the weighted sum of the true literals is no greater" and make it the order."""
        left, right, third = (" ".join([f"{letter}{place}" for place in range(len(weights))]) for letter in "uvw")
        signed = (weight if literal > 0 else -weight for literal, weight in weights.items())
        terms = " ".join([f"{-weight} u{place} {weight} v{place}" for place, weight in enumerate(signed)])
        variables = " ".join(map(self._name, map(abs, weights)))
        return _ORDER.format(name=name, left=left, right=right, third=third, terms=terms, variables=variables)

    def _dominated(self, descent: Descent, encoded: _ListedClauses, number: int) -> Iterator[str]:
        """Prove that the element does not lower the sum, and from that the clauses of one encoded constraint."""
        name, own = self._name, slice(encoded.starts[number], encoded.starts[number + 1])
        if not (stated := encoded.stated(number)):
            return
        terms, witness, negation = descent.terms.copy(), self._witness(descent.element), self._last + 1
        if len(descent.pairs) == 1:
            self._last += _IDS_OF_DESCENT - 1
            # A unit has its literal once, where the change of the sum has it twice.
            factor = terms[0][0] * 2 // len(stated[0])
            yield _DESCENT.format(
                inequality=self._clause(stated[0]), witness=witness, negation=f"{negation} {factor} *"
            )
            return
        total = " ".join([f"{gain} {name(-left)} {gain} {name(right)}" for gain, left, right in reversed(terms)])
        degree = descent.total - 2 * descent.rest
        yield _DESCENT.format(inequality=f"{total} >= {degree} ;", witness=witness, negation=negation)
        current = self._last = self._last + _IDS_OF_DESCENT
        for (literal, _), guard, stating in zip(descent.pairs, encoded.guards[own], encoded.stating[own], strict=True):
            # Under the guard, the earlier terms are ties. They make way, so that this pair's term is the greatest.
            while terms and self._rank[terms[-1][1]] < self._rank[literal]:
                gain, left, right = terms.pop()
                tie = self._last + 1
                yield (
                    f"rup 1 {name(-guard)} 1 {name(left)} 1 {name(-right)} >= 1 ;\n"
                    f"pol {current} {tie} {gain} * +\ndel id {current} {tie}\n"
                )
                current = self._last = tie + 1
            if stating >= 0:
                yield self._implied(encoded.clauses[stating])
        yield f"del id {current}\n"

    def _derived(
        self, goals: list[list[int]], definitions: list[list[int]], premises: Sequence[Descent], top: int
    ) -> Iterator[str]:
        """Prove the premises with variables after `top`, derive the goals, and forget the premises."""
        from symreduce.proofs._entailment import lemmas_for

        chains, self._passing = Chains.of([each.pairs for each in premises]), (passing := list[int]())
        hidden = _ListedClauses(chains, chains.encoded(top))
        yield from self._defining(hidden.definitions(range(len(premises))))
        for number, descent in enumerate(premises):
            yield from self._dominated(descent, hidden, number)
        yield from map(self._implied, lemmas_for(goals, chain(definitions, hidden.clauses), self._deadline))
        self._passing = None
        yield from map(self._implied, goals)
        yield f"del id {' '.join(map(str, passing))}\n"

    def _clause(self, clause: Sequence[int]) -> str:
        """Number a clause that is being added, and return it as an inequality."""
        self._last += 1
        if self._passing is not None:
            self._passing.append(self._last)
        return _inequality(clause, self._name)

    def _witness(self, element: Signed) -> str:
        if (number := self._bulk_numbers.get(id(element))) is None:
            moves = [move for move in self.whole(element).items() if move[0] > 0]
        else:
            own = slice(*self._in_bulk.starts[number : number + 2].tolist())
            moves = list(zip(self._in_bulk.variables[own].tolist(), self._in_bulk.images[own].tolist(), strict=True))
        return " ".join(map(self._name, chain.from_iterable(moves)))

    def _implied(self, clause: Sequence[int]) -> str:
        return f"rup {self._clause(clause)}\n"

    def _defining(self, clauses: Sequence[Sequence[int]]) -> Iterator[str]:
        """Add clauses that making their first literal true repairs, as DRAT does."""
        name = self._name
        if self._passing is not None:
            self._passing += range(self._last + 1, self._last + 1 + len(clauses))
        self._last += len(clauses)
        for start in range(0, len(clauses), _LINES_AT_ONCE):
            own = clauses[start : start + _LINES_AT_ONCE]
            yield "".join(
                [f"red 1 {' 1 '.join(map(name, x))} >= 1 ; {name(abs(x[0]))} {'01'[x[0] > 0]}\n" for x in own]
            )


def _inequality(clause: Sequence[int], name: Callable[[int], str]) -> str:
    return f"1 {' 1 '.join(map(name, clause))} >= 1 ;" if clause else ">= 1 ;"


def _cut(plan: Plan, lengths: Sequence[int]) -> Plan:
    """Return the plan with prefixes of its constraints, and without those of length 0."""
    left, parts = iter(lengths), []
    for part in plan.parts:
        kept = (each.cut(length) for each, length in zip(part.constraints, left, strict=False))
        parts.append(replace(part, constraints=tuple([each for each in kept if each.pairs])))
    rest = np.fromiter(left, np.int64)
    bulk = replace(plan.bulk, chains=plan.bulk.chains.cut(rest), complete=False).chosen(rest > 0)
    return replace(plan, parts=tuple(parts), bulk=bulk)

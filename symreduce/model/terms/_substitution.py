"""Building terms again, with other terms in place of some variables."""

from collections.abc import Mapping
from typing import Any

from symreduce._core import Deadline
from symreduce.encoding import Domain
from symreduce.model import term_table as kinds
from symreduce.model.term_table import Term
from symreduce.model.terms._terms import ONE, Terms


class Substitution:
    """A substitution replaces variables by terms. Each variable is defined before any term that has it is asked for."""

    def __init__(self, terms: Terms, deadline: Deadline) -> None:
        self.values: dict[int, Term] = {}
        self._terms = terms
        self._deadline = deadline
        self._images: dict[Term, Term] = {}

    def define(self, variable: int, value: Term) -> Term:
        """Replace a variable from now on. The result is the constraint that its value is in its domain."""
        terms, value = self._terms, self(value)
        is_boolean = terms.is_boolean(terms.views[variable])
        self.values[variable] = terms.within(value, ONE) if is_boolean else value
        return terms.within(value, terms.domains[variable])

    def replace(self, images: Mapping[Term, Term]) -> None:
        """Replace whole terms from now on, whatever becomes of their parts."""
        self._images.update(images)

    def __call__(self, root: Term) -> Term:
        entries, images, stack = self._terms.entries, self._images, [root]
        self._deadline.check()
        while stack:
            term = stack[-1]
            kind, constants, parts = entries[term]
            if term not in images and (waiting := [part for part in parts if part not in images]):
                stack += waiting
                continue
            stack.pop()
            if term in images:
                continue
            if kind in kinds.LEAVES:
                images[term] = self._leaf(term, kind, constants)
            else:
                changed = [images[part] for part in parts]
                images[term] = term if tuple(changed) == parts else self.rebuilt(kind, constants, changed)
        return images[root]

    def _leaf(self, term: Term, kind: str, constants: Any) -> Term:
        terms, variable = self._terms, constants[0]
        if (value := self.values.get(variable)) is None:
            return term
        if kind == kinds.MEMBER:
            return terms.within(value, Domain.of(terms.values(variable)[rank] for rank in constants[1]))
        if kind == kinds.VIEW and constants[1]:
            return (
                terms.negation(value)
                if terms.is_boolean(term)
                else terms.linear([(-1, value)], sum(terms.bounds[term]))
            )
        return value

    def rebuilt(self, kind: str, constants: Any, parts: list[Term]) -> Term:
        """Return the term of this kind on other parts, in normal form."""
        terms = self._terms
        match kind:
            case kinds.SUM:
                return terms.linear(((1, part) for part in parts), constants)
            case kinds.SCALED:
                return terms.linear((constants, part) for part in parts)
            case kinds.WITHIN:
                return terms.linear_within(((1, part) for part in parts), constants)
            case kinds.EITHER:
                are_calls = all(terms.entries[part][0] == kinds.CALL for part in parts)
                return terms.either(parts) if are_calls else parts[0]
            case kinds.OR:
                return terms.any_of(map(self._truth, parts))
            case kinds.NOT:
                return terms.negation(self._truth(parts[0]))
            case kinds.MAX:
                return terms.maximum(parts)
            case kinds.PRODUCT:
                return terms.product(parts)
            case kinds.DISTINCT:
                numbers = [self._as_number(part) for part in parts]
                return terms.different_values(numbers) if constants == kinds.COUNT else terms.distinct(numbers)
            case kinds.CALL if constants.name == kinds.DISTINCT and any(
                terms.entries[x][0] == kinds.CONSTANT for x in parts
            ):
                return terms.distinct(parts)
            case kinds.SELECT:
                return terms.select((terms.entries[case][2][0], terms.entries[case][2][1]) for case in parts)
        return terms.call(constants, parts)

    def _truth(self, term: Term) -> Term:
        """A definition may have wider bounds than its variable had."""
        return term if self._terms.is_boolean(term) else self._terms.within(term, ONE)

    def _as_number(self, term: Term) -> Term:
        kind, constants, _ = self._terms.entries[term]
        return self._terms.views[constants[0]] if kind == kinds.LABEL else term

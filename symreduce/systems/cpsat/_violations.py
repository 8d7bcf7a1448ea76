"""Asking CP-SAT for a solution whose image breaks a constraint, while the other variables keep their values.

If there is none, the symmetry is proved. This finds witnesses that are too rare to be met by trying solutions, and sees
that a redundant constraint does no harm.
"""

from collections.abc import Callable, Sequence
from typing import Any

from symreduce._core import Deadline, require
from symreduce.checking import Values
from symreduce.encoding import Domain
from symreduce.model import NeutralModel, Substitution, Term, Terms, complement, reflected_domain
from symreduce.model import term_table as kinds
from symreduce.symmetry import Symmetry
from symreduce.systems.cpsat._solutions import solve_once, without_objective

# CP-SAT refuses a model whose sums could overflow.
_WIDEST = 2**40


class _Inexpressible(Exception):
    """A term whose meaning the neutral model leaves open."""


def violating_solution(
    source: Any, items: Sequence[Any], model: NeutralModel, symmetry: Symmetry, deadline: Deadline
) -> Values | bool:
    """The items' values in such a solution; False if there is none; True if that is open.

    `model` is the neutral form of the CP-SAT model `source`.
    """
    terms, image_of = model.terms, _Image(model.terms, symmetry, deadline)
    claims, is_open = [], False
    copy = without_objective(source)
    writer = _Writer(terms, copy)
    for constraint in model.constraints:
        if (image := image_of(constraint)) in model.constraints or image == kinds.TRUE:
            continue
        kind, constants, parts = terms.entries[image]
        if kind == kinds.CALL and isinstance(constants.name, tuple) and constants.name[0] == kinds.PRESERVED:
            image = terms.equal(parts[0], terms.entries[constraint][2][0])
        try:
            claims.append(writer.boolean(image))
        except (_Inexpressible, RecursionError):
            is_open = True
    copy.add_bool_or([~claim for claim in claims])
    if (solver := solve_once(copy, deadline)) is None:
        return is_open
    return tuple([item if isinstance(item, int) else int(solver.value(item)) for item in items])


class _Image(Substitution):
    """Gives the term that has, in a solution, the value that a term has in the solution's image."""

    def __init__(self, terms: Terms, symmetry: Symmetry, deadline: Deadline) -> None:
        super().__init__(terms, deadline)
        for variable in symmetry.moves.keys() | symmetry.value_maps.keys():
            source, ranks = symmetry.moves.get(variable, variable), symmetry.value_maps.get(variable)
            own, other, view = terms.domains[variable], terms.domains[source], terms.views[source]
            if not ranks and own == other:
                self.values[variable] = view
            elif ranks and list(ranks) == sorted(ranks, reverse=True) and reflected_domain(own) == other:
                self.values[variable] = view + 1
            else:
                theirs = terms.values(source)
                cases = (
                    (terms.has_value(view, theirs[symmetry(variable, rank)[1]]), value)
                    for rank, value in enumerate(own)
                )
                self.values[variable] = terms.select((guard, terms.constant(value)) for guard, value in cases)


class _Writer:
    """Writes terms into a CP-SAT model, with new variables that the old ones determine."""

    def __init__(self, terms: Terms, model: Any) -> None:
        self._terms, self._model = terms, model
        self._done: dict[Term, Any] = {}

    def boolean(self, term: Term) -> Any:
        if self._terms.entries[term][0] in (kinds.CONSTANT, kinds.SUM, kinds.MAX, kinds.PRODUCT, kinds.SELECT):
            return self._within(self._number(term), Domain.between(1, 1))
        return self._number(term)

    def _number(self, term: Term) -> Any:
        if term not in self._done:
            if max(map(abs, self._terms.bounds[term])) > _WIDEST:
                raise _Inexpressible
            self._done[term] = self._written(term)
        return self._done[term]

    def _written(self, term: Term) -> Any:
        terms, model = self._terms, self._model
        kind, constants, parts = terms.entries[term]
        if kind in kinds.LEAVES:
            variable = model.get_int_var_from_proto_index(constants[0])
            if kind == kinds.MEMBER:
                return self._within(variable, Domain.of(terms.values(constants[0])[rank] for rank in constants[1]))
            if kind == kinds.VIEW and constants[1]:
                return ~variable if terms.is_boolean(term) else sum(terms.bounds[term]) - variable
            return variable
        match kind:
            case kinds.CONSTANT:
                return model.new_int_var(constants, constants, "")
            case kinds.EITHER:
                return self._number(parts[0])
            case kinds.NOT:
                return ~self.boolean(parts[0])
            case kinds.SELECT:
                cases = [terms.entries[case][2] for case in parts]
                return self._number(terms.total(terms.product(case) for case in cases))
            case kinds.CALL if constants.name != kinds.DISTINCT:
                raise _Inexpressible
            case kinds.DISTINCT if constants == kinds.COUNT:
                raise _Inexpressible
        numbers = list(map(self._number, parts))
        match kind:
            case kinds.SUM:
                return sum(numbers) + constants
            case kinds.SCALED:
                return constants * sum(numbers)
            case kinds.WITHIN:
                return self._within(sum(numbers), constants)
            case kinds.OR:
                return self._within(sum(numbers), Domain.between(1, len(parts)))
            case kinds.MAX:
                return self._result(term, model.add_max_equality, numbers)
            case kinds.PRODUCT if len(parts) == 2:
                return self._result(term, model.add_multiplication_equality, list(map(self._variable, parts)))
            case kinds.DISTINCT | kinds.CALL:
                zero = Domain.between(0, 0)
                ties = [
                    self._within(one - other, zero) for place, one in enumerate(numbers) for other in numbers[:place]
                ]
                return self._within(sum(ties), zero)
        raise _Inexpressible

    def _variable(self, term: Term) -> Any:
        return self._result(term, lambda result, value: self._model.add(result == value), self._number(term))

    def _result(self, term: Term, add: Callable[[Any, Any], object], arguments: Any) -> Any:
        result = self._model.new_int_var(*self._terms.bounds[term], "")
        add(result, arguments)
        return result

    def _within(self, expression: Any, domain: Domain) -> Any:
        of_intervals = require("ortools.sat.python.cp_model", "pip install ortools").Domain.from_intervals
        holds = self._model.new_bool_var("")
        for literal, allowed in ((holds, domain), (~holds, complement(domain, -(2**61), 2**61))):
            intervals = of_intervals(list(map(list, allowed.intervals)))
            self._model.add_linear_expression_in_domain(expression, intervals).only_enforce_if(literal)
        return holds

"""A CPMpy model as a neutral one, by the definitions in its expressions' ``value`` methods."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from symreduce._core import Deadline, InputError, whole_multiples
from symreduce.encoding import Domain
from symreduce.model import FALSE, TRUE, NeutralModel, NotUnderstood, Term, global_terms
from symreduce.systems.cpmpy._expressions import is_listing, is_variable, leaves, variables_of_model

_HIGHEST_POWER = 8
# For each of the orders: the gap between neighbours, and whether the list is read backwards.
_ORDERS = {
    "<=": (0, False),
    "<": (1, False),
    ">=": (0, True),
    ">": (1, True),
    "Increasing": (0, False),
    "IncreasingStrict": (1, False),
    "Decreasing": (0, True),
    "DecreasingStrict": (1, True),
}
# Constraints on tasks whose order does not matter: each list has an entry for every task, and the rest is shared.
_ON_TASKS = ("Cumulative", "CumulativeOptional", "NoOverlap", "NoOverlapOptional", "Reservoir", "ReservoirOptional")


def _flat(item: Any) -> list[Any]:
    return [each for part in item for each in _flat(part)] if is_listing(item) else [item]


class CpmpyTranslation:
    """The neutral form of a CPMpy model. As in CPMpy, variables with one name are one variable."""

    def __init__(self, source: Any, deadline: Deadline) -> None:
        self.model = NeutralModel()
        self._terms, self._deadline = self.model.terms, deadline
        self._numbers: dict[str, int] = {}
        # By an expression's identity: the expression, its term, and the conditions under which it has a value.
        self._done: dict[int, tuple[Any, Term, list[Term]]] = {}
        self._conditions: list[Term] = []
        deadline.begin("reading the model")
        for variable in variables_of_model(source):
            self._variable(variable)
        waiting = _flat(source.constraints)
        for constraint in waiting:
            if type(constraint).__name__ == "Operator" and constraint.name == "and":
                waiting += constraint.args
            elif (term := self._attempt(constraint)) is not None:
                self.model.require(term)
        if source.objective_ is not None:
            self._read_objective(source.objective_, source.objective_is_min)

    def term_of(self, item: Any) -> Term:
        """Return the term of a variable, an expression or a constant."""
        try:
            return self._term(item)
        except NotUnderstood as unknown:
            raise InputError(f"cannot use an expression with {unknown} as a variable") from None

    def _read_objective(self, objective: Any, is_minimised: bool) -> None:
        if type(objective).__name__ == "Operator" and objective.name == "wsum":
            from cpmpy.expressions.core import Operator

            with suppress(InputError):  # what is no number is then not understood
                objective = Operator("wsum", [whole_multiples(objective.args[0]), objective.args[1]])
        if (term := self._attempt(objective)) is not None:
            self.model.preserve("objective", [term, self._terms.all_of(self._conditions)])
            if self._terms.all_of(self._conditions) == TRUE:
                self.model.cost = partial(self._terms.linear, [(1 if is_minimised else -1, term)])

    def _attempt(self, expression: Any) -> Term | None:
        self._conditions = []
        try:
            return self._term(expression)
        except (NotUnderstood, RecursionError) as error:
            what = str(error) if isinstance(error, NotUnderstood) else "a very deeply nested expression"
            # A subclass may hold variables outside its arguments.
            held = [[each, *getattr(each, "__dict__", {}).values()] for each in leaves(expression)]
            self.model.pin(what, [self._variable(each) for each in leaves(held) if is_variable(each)])
            return None

    def _variable(self, variable: Any) -> int:
        if variable.name not in self._numbers:
            domain = Domain.between(int(variable.lb), int(variable.ub))
            self._numbers[variable.name] = self.model.new_variable(variable.name, domain, variable)
        number = self._numbers[variable.name]
        if (first := self.model.handles[number]) is not variable and (first.lb, first.ub) != (variable.lb, variable.ub):
            raise InputError(f"two variables with different bounds have the name {variable.name}")
        return number

    def _term(self, item: Any) -> Term:
        if (done := self._done.get(id(item))) is not None:
            self._conditions += done[2]
            return done[1]
        if not hasattr(item, "name"):
            return self._terms.constant(_integer(item))
        if not type(item).__module__.startswith("cpmpy.expressions."):
            raise NotUnderstood(type(item).__name__)
        self._deadline.tick()
        outer, self._conditions = self._conditions, []
        if hasattr(item, "_bv"):
            term = self._terms.negation(self._term(item._bv))
        elif hasattr(item, "lb"):
            number = self._variable(item)
            term = self._terms.views[number]
        else:
            kind = type(item).__name__
            term = self._meaning(item.name if kind in ("Operator", "Comparison") else kind, item)
            # An index out of range or a division by zero makes the nearest Boolean expression false.
            if self._conditions and item.is_bool():
                term, self._conditions = self._terms.all_of([term, *self._conditions]), []
        self._done[id(item)] = (item, term, self._conditions)
        outer += self._conditions
        self._conditions = outer
        return term

    def _all(self, items: Any) -> list[Term]:
        return [self._term(item) for item in _flat(items)]

    def _partial(self, value: Term, exists: Term) -> Term:
        self._conditions += [exists] * (exists != TRUE)
        return value

    def _meaning(self, kind: str, item: Any) -> Term:
        terms, args = self._terms, item.args
        match kind:
            case "BoolVal":
                return TRUE if args[0] else FALSE
            case "and":
                return terms.all_of(self._all(args))
            case "or":
                return terms.any_of(self._all(args))
            case "not":
                return terms.negation(*self._all(args))
            case "->":
                return terms.implies(*self._all(args))
            case "==":
                return terms.equal(*self._all(args))
            case "!=":
                return terms.negation(terms.equal(*self._all(args)))
            case _ if kind in _ORDERS:
                gap, backwards = _ORDERS[kind]
                listed = self._all(args)[:: -1 if backwards else 1]
                return terms.all_of(terms.at_most(one, other, gap) for one, other in pairwise(listed))
            case "sum":
                return terms.total(self._all(args))
            case "wsum":
                return terms.linear(zip(map(_integer, args[0]), self._all(args[1]), strict=True))
            case "sub":
                return terms.linear(zip((1, -1), self._all(args), strict=True))
            case "-":
                return terms.minus(*self._all(args))
            case "Xor":
                return global_terms.parity(terms, self._all(args))
            case "IfThenElse":
                condition, then, otherwise = self._all(args)
                return terms.all_of((terms.implies(condition, then), terms.any_of((condition, otherwise))))
        return self._function(kind, item)

    def _function(self, kind: str, item: Any) -> Term:
        terms, args = self._terms, item.args
        match kind:
            case "Multiplication" | "mul":
                return terms.product(self._all(args))
            case "Division" | "div":
                return self._partial(*global_terms.division(terms, global_terms.QUOTIENT, *self._all(args)))
            case "Modulo" | "mod":
                return self._partial(*global_terms.division(terms, global_terms.REMAINDER, *self._all(args)))
            case "Power" | "pow" if not hasattr(args[1], "name") and 0 <= args[1] <= _HIGHEST_POWER:
                return terms.product([self._term(args[0])] * _integer(args[1]))
            case "Abs":
                return terms.absolute(*self._all(args))
            case "Maximum":
                return terms.maximum(self._all(args))
            case "Minimum":
                return global_terms.minimum(terms, self._all(args))
            case "Element" | "NDElement":
                cells = self._all(args[0])
                shape = args[0].shape if kind == "NDElement" else [len(cells)]
                return self._partial(*global_terms.element(terms, self._all(args[1:]), shape, cells))
            case "Count":
                return global_terms.occurrences(terms, self._all(args[0]), self._term(args[1]))
            # CPMpy's solvers count a repeated value twice, and its own definition once.
            case "Among" if len(set(_integers(args[1]))) == len(args[1]):
                return terms.total(terms.within(each, Domain.of(_integers(args[1]))) for each in self._all(args[0]))
            case "NValue":
                return global_terms.value_count(terms, self._all(args))
            case "NValueExcept":
                return global_terms.value_count(terms, self._all(args[0]), _integers(args[1]))
        return self._global(kind, item)

    def _global(self, kind: str, item: Any) -> Term:
        terms, args = self._terms, item.args
        match kind:
            case "AllDifferent":
                return terms.distinct(self._all(args))
            case "AllDifferentExceptN" | "AllDifferentExcept0":
                return global_terms.distinct_except(terms, self._all(args[0]), _integers(args[1]))
            case "AllEqual":
                return terms.at_most(global_terms.value_count(terms, self._all(args)), TRUE)
            case "AllEqualExceptN":
                return terms.at_most(global_terms.value_count(terms, self._all(args[0]), _integers(args[1])), TRUE)
            case "InDomain":
                term = self._term(args[0])
                if any(hasattr(each, "name") for each in _flat(args[1])):
                    return terms.any_of(terms.equal(term, each) for each in self._all(args[1]))
                return terms.within(term, Domain.of(_integers(args[1])))
            case "Table" | "ShortTable" | "NegativeTable":
                rows = [[None if isinstance(cell, str) else _integer(cell) for cell in row] for row in args[1]]
                listed = global_terms.table(terms, self._all(args[0]), rows)
                return terms.negation(listed) if kind == "NegativeTable" else listed
            case "GlobalCardinalityCount":
                items, values, counts = map(self._all, args)
                return self._cardinalities(items, values, counts, getattr(item, "closed", False))
            case "Circuit":
                return global_terms.successor_circuit(self.model, self._all(args))
            case "Inverse" if len(args[0]) == len(args[1]):
                return global_terms.inverse(terms, self._all(args[0]), self._all(args[1]))
            case "LexLess" | "LexLessEq" | "LexChainLess" | "LexChainLessEq":
                name, vectors = kind.replace("Chain", ""), [terms.listed(self._all(row)) for row in args]
                return terms.all_of(global_terms.in_order(terms, name, pair) for pair in pairwise(vectors))
            case "Precedence":
                return global_terms.in_order(terms, (kind, tuple(_integers(args[1]))), self._all(args[0]))
            case "Regular":
                automaton = frozenset(map(tuple, args[1])), args[2], frozenset(args[3])
                return global_terms.in_order(terms, (kind, automaton), self._all(args[0]))
            case _ if kind in _ON_TASKS:
                lists = [self._all(each) for each in args if is_listing(each)]
                shared = [self._term(each) for each in args if not is_listing(each) and each is not None]
                if len(set(map(len, lists))) == 1:
                    form = tuple(None if each is None else is_listing(each) for each in args)
                    return global_terms.over_items(terms, (kind, form), zip(*lists, strict=True), shared)
        raise NotUnderstood(kind)

    def _cardinalities(
        self, items: Sequence[Term], values: Sequence[Term], counts: Sequence[Term], closed: bool
    ) -> Term:
        terms = self._terms
        tallies = (global_terms.occurrences(terms, items, value) for value in values)
        conditions = [terms.equal(tally, count) for tally, count in zip(tallies, counts, strict=True)]
        conditions += [terms.any_of(terms.equal(item, value) for value in values) for item in items if closed]
        return terms.all_of(conditions)


def _integer(item: Any) -> int:
    if hasattr(item, "name") and type(item).__name__ != "BoolVal":
        raise NotUnderstood("an expression in place of a constant")
    try:
        if (number := int(item)) == item or hasattr(item, "name"):
            return number
    except (TypeError, ValueError, OverflowError):
        pass
    raise NotUnderstood("a constant that is no integer")


def _integers(items: Iterable[Any] | Any) -> list[int]:
    return [_integer(item) for item in _flat(items)]

"""Read FlatZinc into the neutral form. A set variable becomes a Boolean for each of its possible members."""

from collections import ChainMap, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from symreduce._core import MAX_MAPPED_VALUES, Deadline, InputError
from symreduce.encoding import Domain
from symreduce.model import BOOLEAN, FALSE, TRUE, VIEW, NeutralModel, Term
from symreduce.systems.minizinc._annotations import search_order, unknown_annotations
from symreduce.systems.minizinc._face import ABSENT, Leaf, label
from symreduce.systems.minizinc._flatzinc import (
    Annotation,
    FlatConstraint,
    FlatVariable,
    FlatZinc,
    Value,
    value_text,
    variables_in,
)
from symreduce.systems.minizinc._flatzinc_reader import kind_of
from symreduce.systems.minizinc._flatzinc_syntax import MAX_INTEGER
from symreduce.systems.minizinc._meanings import Meaning, Members, Misfit, evaluated, meanings_of, truth

_ANY_INTEGER = Domain.between(-MAX_INTEGER, MAX_INTEGER)
_KINDS = {"i": ("int", "bool"), "b": ("bool",), "s": ("set",), "n": ("int",), "d": ("set",)}


class Cell(NamedTuple):
    """What a variable of the neutral model stands for: a variable or a constant, or whether a set has a `member`."""

    value: Value
    member: int | None = None


class _FunctionCall(NamedTuple):
    constraint: int
    function: Meaning
    arguments: tuple[Value, ...]


class FlatZincTranslation:
    """A FlatZinc model in the neutral form. Variables that one constraint defines are already looked through."""

    def __init__(self, source: FlatZinc, deadline: Deadline) -> None:
        self.source, self.model, self._deadline = source, NeutralModel(), deadline
        # The neutral variables of each variable. A float has none, nor has a set with too many possible members.
        self.numbers: dict[FlatVariable, range] = {}
        self._values: dict[FlatVariable, Term | Members] = {}
        self._meanings_of = cache(meanings_of)
        self.names, self._leaves = _user_names(source)
        self._declare()
        deadline.begin("reading constraints", len(source.constraints))
        meanings = [self._meaning(each) for each in deadline.checking(source.constraints)]
        spent = self._look_through(dict(self._definitions(meanings)))
        for deadline.done, (constraint, meaning) in enumerate(zip(source.constraints, meanings, strict=True)):
            deadline.tick()
            if deadline.done not in spent:
                self._require(constraint, meaning)
            self._pin_annotated(constraint.annotations, constraint.arguments)
        for declaration in source.declarations:
            self._pin_annotated(declaration.annotations, declaration.cells)
        self._read_solve_item()
        self.model.shown = frozenset(self.numbers_in(source.shown))

    def term_of(self, item: Value) -> Term:
        """Return the term of an integer or a Boolean."""
        term = self._values[item] if isinstance(item, FlatVariable) else self.model.terms.constant(int(item))
        assert not isinstance(term, dict)
        return term

    def numbers_in(self, value: Value) -> Iterator[int]:
        return (number for variable in variables_in(value) for number in self.numbers.get(variable, ()))

    def new_variable(self, item: Value, domain: Domain) -> int:
        """Add a variable that stands for an integer or a Boolean, with the user's names for it and its values."""
        number = self.model.new_variable(self.names.get(item) or value_text(item), domain, Cell(item))
        if (leaf := self._leaves.get(item)) is not None:
            labels = {} if leaf.enum is None else leaf.enum.labels
            self.model.value_names[number] = ChainMap({0: ABSENT}, labels) if leaf.is_zero_absent else labels
        return number

    def _declare(self) -> None:
        model, names = self.model, self.names
        for variable in self._deadline.checking(self.source.variables):
            first, name, domain = len(model.names), names.get(variable, variable.name), variable.domain
            if not is_read(variable):
                continue
            if variable.kind == "set" and domain is not None:
                enum = self._leaves.get(variable, Leaf(variable)).enum
                numbers = {
                    x: model.new_variable(f"{label(x, enum)} in {name}", BOOLEAN, Cell(variable, x)) for x in domain
                }
                self._values[variable] = {x: model.terms.views[number] for x, number in numbers.items()}
            else:
                if not (values := domain_of(variable)).intervals:
                    model.require(FALSE)
                self.new_variable(variable, values if values.intervals else Domain.between(0, 0))
                self._values[variable] = model.terms.views[first]
            self.numbers[variable] = range(first, len(model.names))
            model.introduced.update(self.numbers[variable] if variable.is_introduced else ())

    def _meaning(self, constraint: FlatConstraint) -> Meaning | None:
        """None stands for a constraint that we do not know, or one on a set that is too large."""
        options, given = self._meanings_of(constraint.name), constraint.arguments
        for meaning in options:
            if len(meaning.signature) == len(given) and all(map(_fits, meaning.signature, given)):
                sets = (each for letter, each in zip(meaning.signature, given, strict=True) if letter in "sS")
                return meaning if all(map(self._is_small, sets)) else None
        if options and constraint.name not in self.source.predicates:
            raise self._misfit(constraint)
        return None

    def _misfit(self, constraint: FlatConstraint) -> InputError:
        return InputError(f"{self.source.label}: line {constraint.line}: the arguments do not fit {constraint.name}")

    def _is_small(self, value: Value) -> bool:
        if isinstance(value, tuple):
            return all(map(self._is_small, value))
        return value in self._values if isinstance(value, FlatVariable) else bool(value.size <= MAX_MAPPED_VALUES)

    def _definitions(self, meanings: Sequence[Meaning | None]) -> Iterator[tuple[FlatVariable, _FunctionCall]]:
        """Choosing among several definitions of a variable would set one of them apart, so then it has none."""
        found = defaultdict[FlatVariable, list[_FunctionCall]](list)
        for number, (constraint, meaning) in enumerate(zip(self.source.constraints, meanings, strict=True)):
            given = constraint.arguments
            if meaning is None:
                continue
            if (place := meaning.result) is not None and isinstance(given[place], FlatVariable):
                inputs = meaning._replace(signature=meaning.signature[:place] + meaning.signature[place + 1 :])
                found[given[place]].append(_FunctionCall(number, inputs, given[:place] + given[place + 1 :]))
            elif constraint.name == "int_lin_eq" and (solved := _solved(number, constraint)) is not None:
                found[solved[0]].append(solved[1])
        return ((variable, own[0]) for variable, own in found.items() if len(own) == 1)

    def _look_through(self, definitions: dict[FlatVariable, _FunctionCall]) -> set[int]:
        """Give each defined variable its term, after those that it needs. The result is the spent constraints."""
        needs = {x: {y for y in variables_in(each.arguments) if y in definitions} for x, each in definitions.items()}
        users = defaultdict[FlatVariable, list[FlatVariable]](list)
        for variable, needed in needs.items():
            for other in needed:
                users[other].append(variable)
        spent, settled = set[int](), set[FlatVariable]()

        def settle(ready: list[FlatVariable]) -> None:
            settled.update(ready)
            for variable in self._deadline.checking(ready):
                if variable in definitions and self._define(variable, definitions[variable]):
                    spent.add(definitions[variable].constraint)
                for user in users[variable]:
                    needs[user].remove(variable)
                    if not needs[user] and user not in settled:
                        settled.add(user)
                        ready.append(user)

        settle([variable for variable, needed in needs.items() if not needed])
        # The rest lie on a cycle or behind one. Letting the user's own variables stand opens most cycles.
        standing = [variable for variable in needs if variable not in settled and not variable.is_introduced]
        for variable in standing:
            del definitions[variable]
        settle(standing)
        return spent

    def _define(self, variable: FlatVariable, definition: _FunctionCall) -> bool:
        model, terms = self.model, self.model.terms
        try:
            arguments = list(map(self._argument, definition.function.signature, definition.arguments))
            value, condition = evaluated(terms, definition.function, arguments)
        except Misfit:
            return False
        model.require(condition)
        numbers = self.numbers[variable]
        if isinstance(value, dict):
            own = {model.handles[number].member: number for number in numbers}
            for member in value.keys() - own.keys():
                model.require(terms.negation(value[member]))
            self._values[variable] = {member: value.get(member, FALSE) for member in own}
            model.definitions.update({number: value.get(member, FALSE) for member, number in own.items()})
        else:
            domain = terms.domains[numbers[0]]
            model.require(terms.within(value, domain))
            if domain.size == 1:
                return True
            is_truth = domain == BOOLEAN
            self._values[variable] = model.definitions[numbers[0]] = terms.has_value(value, 1) if is_truth else value
        return True

    def _argument(self, letter: str, given: Value) -> Any:
        if letter in "nNd":
            return given
        if letter.isupper():
            return [self._argument(letter.lower(), each) for each in given]
        if isinstance(given, Domain):
            return dict.fromkeys(given, TRUE)
        return self._values[given] if isinstance(given, FlatVariable) else self.model.terms.constant(int(given))

    def _require(self, constraint: FlatConstraint, meaning: Meaning | None) -> None:
        if meaning is None:
            self._pin(constraint.name, constraint.arguments)
            return
        try:
            arguments = list(map(self._argument, meaning.signature, constraint.arguments))
            self.model.require(truth(self.model, meaning, arguments))
        except Misfit:
            if constraint.name not in self.source.predicates:
                raise self._misfit(constraint) from None
            self._pin(constraint.name, constraint.arguments)

    def _terms_in(self, value: Value) -> Iterator[Term]:
        for own in (self._values[variable] for variable in variables_in(value) if variable in self._values):
            yield from own.values() if isinstance(own, dict) else [own]

    def _pin(self, what: str, involved: Value) -> None:
        self.model.pin(what, ())
        self.model.preserve("pinned", self._terms_in(involved))

    def _pin_annotated(self, annotations: Iterable[Annotation], bearer: Value) -> None:
        for each in unknown_annotations(annotations):
            self._pin(f"the annotation {each.name}", (bearer, each.arguments))

    def _read_solve_item(self) -> None:
        model, source = self.model, self.source
        if objective := list(self._terms_in(source.objective)):
            model.preserve("objective", objective)
            model.cost = partial(model.terms.linear, [(1 if source.goal == "minimize" else -1, objective[0])])
        self._pin_annotated(source.solve_annotations, ())
        for variable, is_high in search_order(source.solve_annotations):
            for number in self.numbers.get(variable, ()):
                kind, constants, _ = model.terms.entries[model.definitions.get(number, model.terms.views[number])]
                if kind == VIEW:
                    model.search.setdefault(constants[0], is_high != constants[1])
                elif number in model.definitions:
                    model.keep([number])
                    model.search.setdefault(number, is_high)


def is_read(variable: FlatVariable) -> bool:
    """Whether the neutral model can hold a variable."""
    if variable.kind == "set":
        return variable.domain is not None and variable.domain.size <= MAX_MAPPED_VALUES
    return variable.kind != "float"


def domain_of(value: Value) -> Domain:
    """The values of an integer or a Boolean, which may be a constant."""
    if not isinstance(value, FlatVariable):
        return Domain.between(int(value), int(value))
    return BOOLEAN if value.kind == "bool" else _ANY_INTEGER if value.domain is None else value.domain


def _fits(letter: str, given: Value) -> bool:
    if letter.isupper():
        return type(given) is tuple and all(_fits(letter.lower(), each) for each in given)
    return kind_of(given) in _KINDS[letter] and not (letter in "nd" and isinstance(given, FlatVariable))


def _solved(number: int, equation: FlatConstraint) -> tuple[FlatVariable, _FunctionCall] | None:
    """An equation that the compiler made for a variable of its own, solved for that variable."""
    weights, summands, total = equation.arguments
    for variable in variables_in(tuple([each for each in equation.annotations if each.name == "defines_var"])):
        if variable.is_introduced and len(weights) == len(summands) and summands.count(variable) == 1:
            place = summands.index(variable)
            if abs(sign := weights[place]) == 1:
                others = tuple([sign if at == place else -sign * weight for at, weight in enumerate(weights)])
                given = (others, (*summands[:place], total, *summands[place + 1 :]))
                return variable, _FunctionCall(number, _WEIGHTED_SUM, given)
    return None


_WEIGHTED_SUM = Meaning("NI", lambda terms, weights, summands: terms.linear(zip(weights, summands, strict=True)))


def _user_names(source: FlatZinc) -> tuple[dict[FlatVariable, str], dict[FlatVariable, Leaf]]:
    """Return the user's name for each variable, printed ones first, and the leaf of each whose values have names."""
    names, leaves = dict[FlatVariable, str](), dict[FlatVariable, Leaf]()
    for declared in sorted(source.face, key=lambda x: (x.is_defined, not x.is_printed, not isinstance(x.node, Leaf))):
        for name, leaf in declared.leaves():
            if isinstance(leaf.value, FlatVariable) and leaf.value not in names:
                names[leaf.value] = name
                if leaf.enum is not None or leaf.is_zero_absent:
                    leaves[leaf.value] = leaf
            if isinstance(leaf.occurs, FlatVariable):
                names.setdefault(leaf.occurs, f"occurs({name})")
    return names, leaves

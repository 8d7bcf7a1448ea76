"""Lex constraints as FlatZinc items, with Gecode's own lex and precedence."""

from collections.abc import Iterable, Mapping, Sequence

from symreduce.encoding import Chains, Domain
from symreduce.model import BOOLEAN, NeutralModel
from symreduce.planning import Column, Cut, Literals
from symreduce.systems.minizinc._annotations import is_led_by_failures
from symreduce.systems.minizinc._flatzinc import Annotation, FlatVariable, FlatZinc, Items, Value, value_text
from symreduce.systems.minizinc._flatzinc_reader import kind_of
from symreduce.systems.minizinc._library import native_declaration
from symreduce.systems.minizinc._translation import Cell, domain_of


class FlatZincEditor:
    """Collects new items. Each column gets one variable, however often it is used, and the model's own determine it."""

    def __init__(self, source: FlatZinc, model: NeutralModel) -> None:
        self.items = Items()
        self._source, self._model = source, model
        self._known: dict[Column, Value] = {}
        self._integers: dict[FlatVariable, FlatVariable] = {}

    def add_chains(self, chains: Chains, literals: Literals) -> None:
        """Require lex constraints on a plan's literals.

        Clauses draw a search that is led by failures to their first positions. A native lex weighs them all alike.
        """
        wants_clauses, as_clauses = is_led_by_failures(self._source.solve_annotations), []
        for pairs in chains:
            if wants_clauses and all(
                literals.is_boolean(x) and not literals.is_value(x) for pair in pairs for x in pair
            ):
                as_clauses.append(pairs)
            else:
                self.add_lex([(literals.column(left), literals.column(right)) for left, right in pairs])
        numbers = sorted({abs(literal) for pairs in as_clauses for pair in pairs for literal in pair})
        self._add_clauses(
            Chains.of(as_clauses).encoded(literals.count).clauses(), {x: literals.column(x) for x in numbers}
        )

    def add_cuts(self, cuts: Iterable[Cut]) -> None:
        for weights, bound, _ in cuts:
            self.require(
                "int_lin_le", tuple(weights.values()), tuple(self.integer(self.value(x)) for x in weights), bound
            )

    def add_lex(self, pairs: Sequence[tuple[Column, Column]]) -> None:
        """Require that the first columns are at most the second ones, in lex order."""
        if self._add_precedence(pairs):
            return
        sides = [tuple(map(self.value, side)) for side in zip(*pairs, strict=True)]
        kind = "bool" if all(kind_of(each) == "bool" for side in sides for each in side) else "int"
        left, right = sides if kind == "bool" else (tuple(map(self.integer, side)) for side in sides)
        if len(pairs) == 1:
            self.require(f"{kind}_le", *left, *right)
        else:
            self._native(f"array_{kind}_lq", left, right)

    def _add_clauses(self, clauses: Iterable[Sequence[int]], columns: Mapping[int, Column]) -> None:
        """Require clauses on the Boolean columns with these numbers. Every other number is a new variable."""
        values = {number: self._truth(column) for number, column in columns.items()}
        for clause in clauses:
            for number in map(abs, clause):
                if number not in values:
                    values[number] = self._variable(None, is_defined=False)
            signs = (tuple([values[sign * x] for x in clause if sign * x > 0]) for sign in (1, -1))
            self.require("bool_clause", *signs)

    def add_output(self, values: Iterable[Value]) -> str:
        """Have the solver print these as an array of integers. The result is its name."""
        cells = tuple(map(self.integer, values))
        name, indices = self._name(), f"1..{len(cells)}"
        self.items.declarations.append(
            f"array [{indices}] of var int: {name} :: output_array([{indices}]) = {value_text(cells)};"
        )
        return name

    def require(self, name: str, *arguments: Value) -> None:
        self.items.constraints.append(f"constraint {value_text(Annotation(name, arguments))};")

    def value(self, column: Column) -> Value:
        if column not in self._known:
            self._known[column] = self._new_value(column)
        return self._known[column]

    def integer(self, value: Value) -> Value:
        if kind_of(value) != "bool":
            return value
        if not isinstance(value, FlatVariable):
            return int(value)
        if value not in self._integers:
            self._integers[value] = self._defined(BOOLEAN, "bool2int", value)
        return self._integers[value]

    def _truth(self, column: Column) -> Value:
        value = self.value(column)
        return value if kind_of(value) == "bool" else self.value(column._replace(value=1))

    def _add_precedence(self, pairs: Sequence[tuple[Column, Column]]) -> bool:
        """Comparing "x is not a" with "x is not b" along some variables says that a comes before b in them."""
        kinds = {(left.value, right.value, left.is_reflected, right.is_reflected) for left, right in pairs}
        one, other, is_reflected, other_is_reflected = kinds.pop()
        if kinds or one is None or other is None or one == other or is_reflected != other_is_reflected:
            return False
        if any(left.variable != right.variable for left, right in pairs):
            return False
        variables = tuple([self.integer(self.value(Column(left.variable))) for left, _ in pairs])
        self._native("precede", variables, *((one, other) if is_reflected else (other, one)))
        return True

    def _new_value(self, column: Column) -> Value:
        if column.value is not None:
            relation = "int_ne_reif" if column.is_reflected else "int_eq_reif"
            return self._defined(None, relation, self.integer(self.value(Column(column.variable))), column.value)
        if not column.is_reflected:
            cell: Cell = self._model.handles[column.variable]
            return cell.value if cell.member is None else self._defined(None, "set_in_reif", cell.member, cell.value)
        plain, domain = self.value(Column(column.variable)), self._model.terms.domains[column.variable]
        if kind_of(plain) == "bool" and domain == BOOLEAN:
            return self._defined(None, "bool_not", plain)
        total, own = domain.lowest + domain.highest, domain_of(plain)
        reflection = self._variable(Domain.between(total - own.highest, total - own.lowest))
        # Propagating only the bounds would leave the values between them unpruned.
        equation = value_text(Annotation("int_lin_eq", ((1, 1), (self.integer(plain), reflection), total)))
        self.items.constraints.append(f"constraint {equation} :: domain :: defines_var({reflection.name});")
        return reflection

    def _defined(self, domain: Domain | None, function: str, *arguments: Value) -> FlatVariable:
        result = self._variable(domain)
        call = value_text(Annotation(function, (*arguments, result)))
        self.items.constraints.append(f"constraint {call} :: defines_var({result.name});")
        return result

    def _variable(self, domain: Domain | None, *, is_defined: bool = True) -> FlatVariable:
        """A new integer, or without a domain a new Boolean."""
        variable = FlatVariable(self._name(), "bool" if domain is None else "int", domain)
        declared = "bool" if domain is None else value_text(domain)
        annotations = " :: var_is_introduced" + " :: is_defined_var" * is_defined
        self.items.declarations.append(f"var {declared}: {variable.name}{annotations};")
        return variable

    def _name(self) -> str:
        return f"{self._source.free_prefix}{len(self.items.declarations)}"

    def _native(self, name: str, *arguments: Value) -> None:
        declaration = native_declaration(name)
        if f"gecode_{name}" not in self._source.predicates and declaration not in self.items.predicates:
            self.items.predicates.append(declaration)
        self.require(f"gecode_{name}", *arguments)

"""`Model`: variables and constraints for the native search."""

from collections.abc import Iterable, Iterator
from typing import Any

from symreduce._core import InputError, LimitError, excerpt, unknown_name, warn_if_wider, whole_number
from symreduce._native._search import MAX_SUM
from symreduce.breaks import ORDERINGS, Break, OrderConstraint, Ordering, Precedence, Source, flat_variables, load_break
from symreduce.search import _description as data
from symreduce.search._arguments import MAX_VARIABLES, distinct_integers, domain, integer, integers, listed
from symreduce.search._nogoods import encoded
from symreduce.search._symmetries import as_group, tabulated, variable_symmetries
from symreduce.search._value_maps import value_scales
from symreduce.symmetry import LiteralMap

DYNAMIC_METHODS = ("sbds", "parsbds", "resbds", "lresbds")
_BOTH_KINDS = (
    "a static break and a break during search may keep different solutions of a class, so together they can lose it. "
    "Use one of the two"
)


class Variable:
    """A variable of a `Model`, which makes it. ``solution[variable]`` is its value."""

    __slots__ = ("_index", "_owner")

    def __init__(self, owner: "Model", index: int) -> None:
        self._owner, self._index = owner, index

    def __index__(self) -> int:
        return self._index

    def __repr__(self) -> str:
        return f"<Variable {self._index}>"


Assignment = tuple[Variable, int]


class Model:
    """Finite-domain variables with the few constraints that experiments on symmetry need.

    Run it with `solve`, `solutions` or `propagate`, as often as you like. A variable may occur more than once in a
    constraint. Every method raises `symreduce.InputError` for a malformed argument and `symreduce.LimitError` for a
    value beyond 100,000,000 in size.

    Examples
    --------
    >>> from symreduce.search import solve
    >>> model = Model()
    >>> queens = model.variables(6, range(6))
    >>> for offsets in ([0] * 6, range(6), range(0, -6, -1)):
    ...     model.all_different(queens, offsets=offsets)
    >>> solve(model, goal="all").solutions
    4
    """

    def __init__(self) -> None:
        self._description = data.Description()

    def variable(self, values: Iterable[int]) -> Variable:
        """A new variable with these values, which may be negative or have gaps, and span at most 1,000,000."""
        return self.variables(1, values)[0]

    def variables(self, count: int, values: Iterable[int]) -> list[Variable]:
        """That many new variables, each with these values."""
        domains = self._description.domains
        first = len(domains)
        if first + whole_number("the number of variables", count) > MAX_VARIABLES:
            raise LimitError(f"a model may have at most {MAX_VARIABLES:,} variables")
        domains += [domain(values)] * count
        return [Variable(self, index) for index in range(first, len(domains))]

    def linear(
        self,
        variables: Iterable[Variable],
        *,
        coefficients: Iterable[int] | None = None,
        equal: int | None = None,
        at_least: int | None = None,
        at_most: int | None = None,
    ) -> None:
        """Bound a weighted sum. The coefficients are 1 by default. It is kept bounds consistent."""
        scope = self._scope(variables)
        weights = dict.fromkeys(scope, 0)
        for variable, weight in zip(scope, _one_each("coefficients", coefficients, scope, 1), strict=True):
            weights[variable] += weight
        terms = {variable: weight for variable, weight in weights.items() if weight}
        lows = [integer("a bound", bound, MAX_SUM) for bound in (equal, at_least) if bound is not None]
        highs = [integer("a bound", bound, MAX_SUM) for bound in (equal, at_most) if bound is not None]
        if not lows and not highs:
            raise InputError("a linear constraint needs one of equal, at_least and at_most")
        coefficients = integers("the coefficients", terms.values())
        self._add(data.Linear(tuple(terms), coefficients, max(lows, default=-MAX_SUM), min(highs, default=MAX_SUM)))

    def pair_sum(
        self, left: Iterable[Variable], right: Iterable[Variable], cost: Iterable[Iterable[int]], total: Variable | int
    ) -> None:
        """Require ``sum(cost[left[i]][right[i]]) == total``, such as a scalar product or a distance between words.

        `cost` is square with at most 6 rows, and the variables' values index it.
        """
        (result,) = self._scope([total if isinstance(total, Variable) else self.variable([total])])
        self._add(data.PairSum(self._scope(left), self._scope(right), _rows("the costs", cost), result))

    def all_different(self, variables: Iterable[Variable], *, offsets: Iterable[int] | None = None) -> None:
        """Make the variables differ, after adding an offset to each. It prunes when a variable is fixed."""
        scope = self._scope(variables)
        self._add(data.AllDifferent(scope, _one_each("offsets", offsets, scope, 0)))

    def cover(self, variables: Iterable[Variable], values: Iterable[int]) -> None:
        """Make each of the values occur among the variables."""
        self._add(data.TakesEach(self._scope(variables), distinct_integers("the values", values)))

    def table(self, variables: Iterable[Variable], rows: Iterable[Iterable[int]]) -> None:
        """Allow only these rows of values. It is kept GAC."""
        self._add(data.Table(self._scope(variables), _rows("the rows", rows)))

    def order(
        self, left: Iterable[Variable], right: Iterable[Variable], *, ordering: Ordering = "lex", strict: bool = False
    ) -> None:
        """Put one vector no later than another. It is kept GAC if no variable occurs twice.

        `ordering` is lex, reflex, gray, multiset, antimultiset or allperm, as `symreduce.schemes.OrderConstraint`
        defines them.
        """
        if ordering not in ORDERINGS:
            raise unknown_name("ordering", ordering, ORDERINGS)
        first, second = self._scope(left), self._scope(right)
        points = range(len(first) + len(second))
        rule = OrderConstraint(ordering, tuple(points[: len(first)]), tuple(points[len(first) :]), strict)
        self._add(data.Ordered(Break(len(points), (rule,)), first + second))

    def precedence(self, variables: Iterable[Variable], values: Iterable[int]) -> None:
        """Along the variables, let each value occur only after the one listed before it. It is kept GAC."""
        scope = self._scope(variables)
        rule = Precedence(tuple(range(len(scope))), distinct_integers("the values", values))
        self._add(data.Ordered(Break(len(scope), (), (rule,)), scope))

    def increasing_nogoods(self, nogoods: Iterable[tuple[Iterable[Assignment], Assignment]]) -> None:
        """Post the incNGs global constraint of Lee and Zhu (CP 2014). It is kept GAC.

        Each nogood is ``(assumptions, (variable, value))``: if every (variable, value) of the assumptions holds, the
        last pair does not. The assumptions of each must include those of the one before.
        """
        implications = []
        for nogood in listed("the nogoods", nogoods):
            assumptions, refuted = _two("a nogood must be (assumptions, (variable, value))", nogood)
            premises = [self._pair(each) for each in listed("a nogood's assumptions", assumptions)]
            implications.append((premises, self._pair(refuted)))
        self._add(encoded(implications))

    def post(self, constraints: Source, variables: Iterable[Any]) -> None:
        """Post a static symmetry break on the variables, which are a list, a nested list or an array.

        The break is a `LexSet`, a `Break`, a `Reduction` or anything else that `symreduce.schemes.load_break` takes.
        A set that was reduced for a domain size warns if the variables have more values: it stays sound, but may
        leave symmetric solutions. A break that maps values needs exactly its number of them, and the variables' values
        stand for its 0, 1, ... in ascending order.
        """
        rules = load_break(constraints)
        scope = self._scope(flat_variables(variables, rules.description))
        if self._description.dynamic:
            raise InputError(_BOTH_KINDS)
        domains = [self._description.domains[variable] for variable in scope]
        scales = value_scales(rules.description, domains)
        if rules.domain is not None and scales is None:
            warn_if_wider(rules.domain, len(set().union(*set(domains))), stacklevel=2)
        self._description.has_static_break = True
        self._add(data.Ordered(rules, scope, scales))

    def break_during_search(
        self,
        variables: Iterable[Any],
        symmetries: Iterable[LiteralMap] | Source,
        *,
        method: str = "sbds",
        decomposed: bool = False,
    ) -> None:
        """Break symmetries with nogoods that are added on backtracking. The search fixes these variables first.

        Parameters
        ----------
        variables : iterable of Variable
            Those that the symmetries act on. Solutions that differ only in the model's other variables are all kept,
            unless `branch_on` names these variables too. With a group, they may be nested as for `post`.
        symmetries : Group, text or path of a group, or iterable of functions
            A group may map values, which the variables' values then stand for in ascending order. A function maps
            (position in `variables`, value) to another such pair; `variable_symmetries`, `value_symmetries` and
            `pair_symmetries` make them from groups. Each symmetry must map solutions to solutions of the same
            objective.
        method : str
            ``sbds`` breaks the whole group that the symmetries generate, and leaves one solution of each class.
            ``parsbds`` breaks only those given; ``resbds`` and the lighter ``lresbds`` also break some products.
        decomposed : bool
            Keep each nogood as a clause, and not one incNGs constraint for each symmetry.

        Raises
        ------
        InputError
            If a symmetry is not a bijection of the pairs, the variables have another number of values than the group
            maps, or the model already has a break.
        LimitError
            If symmetries times pairs passes 20,000,000.

        References
        ----------
        Lee and Zhu, An Increasing-Nogoods Global Constraint for Symmetry Breaking During Search, CP 2014.
        """
        if method not in DYNAMIC_METHODS:
            raise unknown_name("method", method, DYNAMIC_METHODS)
        if self._description.has_static_break:
            raise InputError(_BOTH_KINDS)
        if self._description.dynamic:
            raise InputError("the model already has a break during search; give all its symmetries in one call")
        if isinstance(symmetries, Iterator):
            symmetries = listed("the symmetries", symmetries)
        if (group := as_group(symmetries)) is not None:
            variables, symmetries = flat_variables(variables, group.description), variable_symmetries(group)
        scope = self._decision_scope(variables)
        domains = [self._description.domains[variable] for variable in scope]
        images = tabulated(listed("the symmetries", symmetries), domains, whole_group=method == "sbds")
        self._description.dynamic = data.DynamicBreak(scope, images, method, bool(decomposed))

    def branch_on(self, variables: Iterable[Variable]) -> None:
        """Make these the decisions, in this order. Solutions that agree on them count as one. By default all are."""
        self._description.decisions = self._decision_scope(variables)

    def minimize(self, variable: Variable) -> None:
        """Set the objective of ``solve(model, goal="best")``."""
        self._description.objective = data.Objective(self._scope([variable])[0], maximize=False)

    def maximize(self, variable: Variable) -> None:
        """Set the objective of ``solve(model, goal="best")``."""
        self._description.objective = data.Objective(self._scope([variable])[0], maximize=True)

    def __repr__(self) -> str:
        described = self._description
        return f"<Model with {len(described.domains)} variables and {len(described.constraints)} constraints>"

    def _add(self, constraint: data.Constraint) -> None:
        self._description.constraints.append(constraint)

    def _scope(self, variables: Iterable[Variable]) -> data.Scope:
        given = listed("the variables", variables)
        for variable in given:
            if not isinstance(variable, Variable) or variable._owner is not self:
                raise InputError(f"{excerpt(variable)} is not a variable of this model")
        return tuple(variable._index for variable in given)

    def _decision_scope(self, variables: Iterable[Variable]) -> data.Scope:
        scope = self._scope(variables)
        if len(set(scope)) < len(scope):
            raise InputError("a decision variable is listed twice")
        return scope

    def _pair(self, assignment: Any) -> tuple[int, int]:
        variable, value = _two("an assignment must be (variable, value)", assignment)
        return self._scope([variable])[0], integer("a value", value)


def describe(model: Model) -> data.Description:
    """The model's own data, for the back ends, and for constraints that only the built-in problems use."""
    if not isinstance(model, Model):
        raise InputError(f"expected a Model, not {excerpt(model)}. For a problem's name, use problem(name)")
    return model._description


def _one_each(what: str, numbers: Iterable[int] | None, scope: data.Scope, default: int) -> tuple[int, ...]:
    given = (default,) * len(scope) if numbers is None else integers(f"the {what}", numbers)
    if len(given) != len(scope):
        raise InputError(f"there are {len(given)} {what} for {len(scope)} variables")
    return given


def _rows(what: str, rows: Iterable[Iterable[int]]) -> data.Rows:
    return tuple(integers(what, row) for row in listed(what, rows))


def _two(requirement: str, items: Any) -> tuple[Any, Any]:
    if not isinstance(items, tuple | list) or len(items) != 2:
        raise InputError(f"{requirement}, not {excerpt(items)}")
    return items[0], items[1]

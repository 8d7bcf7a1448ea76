"""Looking through defined variables: replacing each by the term that defines it.

Before: ``s == x + y`` and ``s + z <= 4``. After: ``x + y + z <= 4``.

Partial sums and other helper variables put an order on things that have none. Which variable a constraint defines is
decided by its shape alone, never by the variables' numbers, so that constraints which are alike stay alike.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce.model._model import NeutralModel
from symreduce.model.term_table import DISTINCT, MEMBER, NOT, OR, VIEW, WITHIN, Term
from symreduce.model.terms._substitution import Substitution
from symreduce.model.terms._terms import Terms, Weights

# Each round of aliases at least halves a chain of them, unless its variables are numbered perversely.
_ALIAS_ROUNDS = 8
# A long sum that is used often would be copied too often.
_MOST_COPIED_SUMMANDS = 20_000


class Definition(NamedTuple):
    variable: int
    value: Term
    # The constraints that together say just this.
    constraints: tuple[Term, ...]


def without_defined(model: NeutralModel, deadline: Deadline, kept: Iterable[int] = ()) -> NeutralModel:
    """A model on fewer variables, whose solutions correspond one to one to those of the given model."""
    model = replace(model, kept={*model.kept, *model.search, *kept})
    for _ in range(_ALIAS_ROUNDS):
        if not (aliases := _aliases(model, deadline)):
            break
        model = with_definitions(model, aliases, deadline)
    gates = [gate for gate in _gates(model, deadline) if gate.variable not in model.kept]
    model = with_definitions(model, _with_equations(model, unrivalled(gates), deadline), deadline)
    # These come last, so that a chain of sums with a fixed total is still followed from its start.
    return with_definitions(model, unrivalled(_fixed(model)), deadline)


def _fixed(model: NeutralModel) -> Iterator[Definition]:
    """The variables to which a constraint of their own leaves one value."""
    terms = model.terms
    for constraint in model.constraints:
        kind, constants, _ = terms.entries[constraint]
        is_unit = terms.is_boolean(constraint) if kind == VIEW else kind == MEMBER and len(constants[1]) == 1
        if is_unit and constants[0] not in model.kept:
            value = int(not constants[1]) if kind == VIEW else terms.values(constants[0])[min(constants[1])]
            yield Definition(constants[0], terms.constant(value), (constraint,))


def _equations(model: NeutralModel, deadline: Deadline) -> Iterator[tuple[Term, Weights, int]]:
    terms = model.terms
    for constraint in model.constraints:
        kind, constants, _ = terms.entries[constraint]
        if kind == OR or (kind == WITHIN and constants.lowest < constants.highest):
            continue
        deadline.check()
        if (equation := as_equation(terms, constraint)) is not None:
            yield constraint, *equation


def as_equation(terms: Terms, term: Term) -> tuple[Weights, int] | None:
    """Return the sum and the total that a term says are equal, if it does."""
    kind, _, parts = terms.entries[term]
    if kind == NOT and terms.entries[parts[0]][0] == DISTINCT and len(labels := terms.entries[parts[0]][2]) == 2:
        left, right = (terms.views[terms.entries[label][1][0]] for label in labels)
        return {left: 1, right: -1}, 0
    linear = terms.as_linear_constraint(term)
    return (linear[0], linear[1].lowest) if linear and linear[1].size == 1 else None


def solved_for(terms: Terms, view: Term, constraint: Term, weights: Weights, total: int) -> Definition:
    sign = weights[view]
    value = terms.linear([(-sign * weight, term) for term, weight in weights.items() if term != view], sign * total)
    return Definition(terms.entries[view][1][0], value, (constraint,))


def _aliases(model: NeutralModel, deadline: Deadline) -> list[Definition]:
    """Where two variables are the same but for a shift or a reflection, it does not matter which one goes."""
    terms, found = model.terms, dict[int, Definition]()

    def standing(variable: int) -> tuple[bool, int]:
        return variable not in model.kept, variable

    candidates = [gate for gate in _gates(model, deadline, longest=2) if terms.entries[gate.value][0] == VIEW]
    for constraint, weights, total in _equations(model, deadline):
        if len(weights) == 2 and all(terms.entries[x][0] == VIEW and abs(each) == 1 for x, each in weights.items()):
            candidates += [solved_for(terms, view, constraint, weights, total) for view in weights]
    for alias in candidates:
        (source,), domain = terms.variables_in([alias.value]), terms.domains[alias.variable]
        fits = (
            terms.bounds[alias.value] == (domain.lowest, domain.highest) and terms.domains[source].size == domain.size
        )
        if fits and alias.variable not in model.kept and standing(source) < standing(alias.variable):
            found.setdefault(alias.variable, alias)
    return list(found.values())


def _gates(model: NeutralModel, deadline: Deadline, longest: int | None = None) -> Iterator[Definition]:
    """A clause defines one of its literals if that also excludes each of the others. This covers reification."""
    terms = model.terms
    clauses = [(each, terms.entries[each][2]) for each in model.constraints if terms.entries[each][0] == OR]
    partners = defaultdict[Term, dict[Term, Term]](dict)
    for clause, parts in clauses:
        if len(parts) == 2:
            partners[parts[0]][parts[1]] = partners[parts[1]][parts[0]] = clause
    excluding = {terms.negation(x): others for x, others in partners.items() if terms.entries[x][0] == VIEW}
    for clause, parts in clauses if excluding else ():
        if len(parts) > (longest or len(parts)):
            continue
        deadline.check()
        found = []
        for literal in parts:
            if len(others := excluding.get(literal, {})) + 1 < len(parts):
                continue
            rest = [part for part in parts if part != literal]
            if all(terms.negation(part) in others for part in rest):
                (variable, reflected), value = terms.entries[literal][1], terms.any_of(rest)
                binaries = [others[terms.negation(part)] for part in rest]
                found.append(Definition(variable, value if reflected else terms.negation(value), (clause, *binaries)))
        if len(found) == 1 or longest:
            yield from found


def unrivalled(candidates: Iterable[Definition]) -> list[Definition]:
    """Choosing among several definitions of a variable would set one of them apart."""
    distinct = {(each.variable, frozenset(each.constraints)): each for each in candidates}.values()
    counts = Counter(each.variable for each in distinct)
    return [each for each in distinct if counts[each.variable] == 1]


def _with_equations(model: NeutralModel, found: list[Definition], deadline: Deadline) -> list[Definition]:
    """An equation defines the variable with the widest range in it, once all that are as wide are defined elsewhere."""
    terms, closed = model.terms, {model.terms.views[each.variable] for each in found}
    equations, widest, homes = list(_equations(model, deadline)), list[set[Term]](), defaultdict[Term, list[int]](list)
    for number, (_, weights, _) in enumerate(equations):
        views = [term for term in weights if terms.entries[term][0] == VIEW]
        ranges = [abs(weights[view]) * (terms.bounds[view][1] - terms.bounds[view][0]) for view in views]
        most = max(ranges, default=0)
        widest.append({view for view, each in zip(views, ranges, strict=True) if each == most} - closed)
        for view in widest[-1]:
            homes[view].append(number)
    uses = _use_counter(model)

    def offers(numbers: Iterable[int]) -> Iterator[Definition]:
        for number in numbers:
            if len(widest[number]) == 1:
                (view,), weights = widest[number], equations[number][1]
                is_cheap = len(weights) < 50 or len(weights) * uses(view) <= _MOST_COPIED_SUMMANDS
                if abs(weights[view]) == 1 and terms.entries[view][1][0] not in model.kept and is_cheap:
                    yield solved_for(terms, view, *equations[number])

    # An equation of two variables often closes a chain of partial sums, which is best followed from its start.
    late = {number for number, (_, weights, _) in enumerate(equations) if len(weights) == 2 and len(widest[number]) == 1
            and all(terms.entries[term][0] == VIEW for term in weights)}  # fmt: skip
    for waiting in (set(range(len(equations))) - late, late):
        while waiting:
            deadline.check()
            fresh = unrivalled(offers(sorted(waiting)))
            found += fresh
            waiting = set()
            for view in (terms.views[each.variable] for each in fresh):
                waiting.update(homes[view])
                for number in homes[view]:
                    widest[number].discard(view)
    return found


def _use_counter(model: NeutralModel) -> Callable[[Term], int]:
    counts: Counter[Term] = Counter()

    def uses(view: Term) -> int:
        if not counts:
            counts.update(
                part for term in model.terms.reachable(model.constraints) for part in model.terms.entries[term][2]
            )
        return counts[view] + counts[view + 1]

    return uses


def with_definitions(model: NeutralModel, definitions: list[Definition], deadline: Deadline) -> NeutralModel:
    """Return the model with these variables replaced. It is the same object if there is none to replace."""
    if not (ordered := _without_cycles(model.terms, definitions, deadline)):
        return model
    substitution = Substitution(model.terms, deadline)
    result = replace(model, constraints={})
    for variable, value, _ in ordered:
        result.require(substitution.define(variable, value))
    spent = {constraint for each in ordered for constraint in each.constraints}
    for constraint in model.constraints:
        if constraint not in spent:
            if (image := substitution(constraint)) == constraint:
                result.constraints[constraint] = None
            else:
                result.require(image)
    earlier = {variable: substitution(value) for variable, value in model.definitions.items()}
    result.definitions = earlier | substitution.values
    return result


def _without_cycles(terms: Terms, definitions: list[Definition], deadline: Deadline) -> list[Definition]:
    """Each definition after those that it uses, without the ones that lead back to themselves or rest on such."""
    defined = {each.variable for each in definitions}
    needs = {
        each.variable: defined.intersection(terms.variables_in([each.value])) for each in deadline.checking(definitions)
    }
    users = defaultdict[int, list[Definition]](list)
    for each in definitions:
        for variable in needs[each.variable]:
            users[variable].append(each)
    ordered = [each for each in definitions if not needs[each.variable]]
    for each in ordered:
        for user in users[each.variable]:
            needs[user.variable].remove(each.variable)
            if not needs[user.variable]:
                ordered.append(user)
    return ordered

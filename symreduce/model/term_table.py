"""The table in which each distinct term of a model stands once."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from symreduce._core import MAX_MAPPED_VALUES
from symreduce.encoding import Domain
from symreduce.model._domains import Domains

# A term's place in the table. Its parts stand before it.
Term = int
# A term's kind, its constants, and its parts. The parts are sorted, unless their order matters.
Entry = tuple[str, Any, tuple[Term, ...]]

FALSE, TRUE = 0, 1

# The three ways in which a term can depend on a variable. The first entry of their constants is the variable.
VIEW = "view"  # (variable, reflected): its value as a number, or its lowest plus its highest value minus that
MEMBER = "member"  # (variable, ranks): whether its value has one of these ranks in its domain
LABEL = "label"  # (variable,): its value, which only DISTINCT and marks look at
LEAVES = frozenset({VIEW, MEMBER, LABEL})

CONSTANT = "constant"
SUM = "sum"  # the parts plus an offset
SCALED = "scaled"  # a coefficient times the sum of the parts; found only in SUM and WITHIN
WITHIN = "within"  # whether the sum of the parts is in a domain
EITHER = "either"  # the common value of the parts, which are two ways to say one thing
OR, NOT = "or", "not"
MAX, PRODUCT = "max", "product"
DISTINCT = "distinct"  # whether the labels all differ, or with the constant COUNT how many different values they have
COUNT = "count"
SELECT = "select"  # the parts are pairs of a guard and a value, and exactly one guard holds
CALL = "call"  # a function of which only its `Function` is known
# A call whose name starts with this is no constraint, but marks a term whose value every symmetry must keep.
PRESERVED = "preserved"


class Function(NamedTuple):
    """A function whose meaning is left open. Equal names stand for equal functions."""

    name: Any
    is_ordered: bool
    lowest: int = 0
    highest: int = 1


def name_start(function: Function) -> tuple[Any, ...]:
    """Return the first two parts of a function's name, which say what kind of mark or constraint it is."""
    return function.name[:2] if isinstance(function.name, tuple) else (function.name,)


def is_ordered(kind: str, constants: Any) -> bool:
    return kind == CALL and bool(constants.is_ordered)


class _OnDemand(dict[int, Any]):
    """Makes a variable's entry on first use, since most variables of a large model are in no term."""

    def __init__(self, make: Callable[[int], Any]) -> None:
        self._make = make

    def __missing__(self, variable: int) -> Any:
        return self.setdefault(variable, self._make(variable))


class TermTable:
    """A term is an integer expression over a model's variables. A constraint is a term that must be 1."""

    def __init__(self, domains: Domains | None = None) -> None:
        self.entries: list[Entry] = []
        self.bounds: list[tuple[int, int]] = []
        self.places: dict[Entry, Term] = {}
        self.domains = own = Domains() if domains is None else domains
        # For each variable, its view, which the reflected view follows. A fixed variable has its constant.
        self.views: dict[int, Term] = _OnDemand(self._new_view)
        listed = cache(lambda domain: tuple(domain) if domain.size <= MAX_MAPPED_VALUES else ())
        self._values: dict[int, tuple[int, ...]] = _OnDemand(lambda variable: listed(own[variable]))
        self.constant(FALSE)
        self.constant(TRUE)

    def add(self, kind: str, constants: Any, parts: tuple[Term, ...], lowest: int = 0, highest: int = 1) -> Term:
        entry = (kind, constants, parts)
        term = self.places.get(entry)
        if term is None:
            term = self.places[entry] = len(self.entries)
            self.entries.append(entry)
            self.bounds.append((lowest, highest))
        return term

    def constant(self, value: int) -> Term:
        return self.add(CONSTANT, value, (), value, value)

    def new_variable(self, domain: Domain) -> int:
        variable = len(self.domains)
        self.domains.append(domain)
        self.views[variable] = self._new_view(variable)
        return variable

    def _new_view(self, variable: int) -> Term:
        domain = self.domains[variable]
        if domain.lowest == domain.highest:
            return self.constant(domain.lowest)
        view = self.add(VIEW, (variable, False), (), domain.lowest, domain.highest)
        self.add(VIEW, (variable, True), (), domain.lowest, domain.highest)
        return view

    def is_boolean(self, term: Term) -> bool:
        return self.bounds[term] == (0, 1) or term <= TRUE

    def form(self, term: Term) -> Entry:
        """The entry of a term, or of the first of its equivalent forms."""
        entry = self.entries[term]
        return self.entries[entry[2][0]] if entry[0] == EITHER else entry

    def values(self, variable: int) -> tuple[int, ...]:
        """The ascending values of a variable, or none if they are too many for a symmetry to map."""
        return self._values[variable]

    def reachable(self, roots: Iterable[Term]) -> list[Term]:
        """These terms and all their parts, each after its own parts."""
        seen, entries = set(roots), self.entries
        fresh = seen.copy()
        while fresh:
            fresh = set[Term]().union(*[entries[term][2] for term in fresh]) - seen
            seen |= fresh
        return sorted(seen)

    def variables_in(self, roots: Iterable[Term]) -> Iterator[int]:
        """The variables on which these terms depend, perhaps with repeats."""
        return (self.entries[term][1][0] for term in self.reachable(roots) if self.entries[term][0] in LEAVES)

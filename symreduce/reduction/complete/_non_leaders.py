"""The non-leaders that a complete set must reject: listed in advance, or discovered as they are needed."""

from collections.abc import Callable, Iterator, Sequence

from symreduce._core import Deadline
from symreduce._native._images import Assignments
from symreduce.breaks import Pairs
from symreduce.reduction._refuter import SatRefuter
from symreduce.reduction._terms import Row, SourceTerms
from symreduce.reduction.complete._candidates import Candidates
from symreduce.reduction.complete._entailment import unproved_positions
from symreduce.reduction.complete._tables import Listing, some_solutions

_SCORED_ROWS = 2048
_LISTED_BITS = 2**23
_MOST_LISTED_BITS = 2**32
_MIN_LISTED_ROWS = 64
_ROWS_PER_DISCOVERY = 4096
_ROWS_PER_LEADER = 4
_ROWS_PER_SOLVER_CALL = 64
# More tests than this, of a row against a constraint, are made in pieces.
_TESTS_AT_ONCE = 2**28
_FIRST_SIEVE = 32
_TELLING_ROWS_AT_ONCE = 2**15


class NonLeaders:
    """Non-leaders in a table. A set of the source's constraints that rejects them all is complete."""

    is_listed = True
    # Whether `missed_by` is likely to find all that a nearly complete set allows.
    can_list_missed = True
    solver_calls = 0

    def __init__(self, candidates: Candidates, values: int, deadline: Deadline) -> None:
        self.candidates = candidates
        self.values = values
        self.deadline = deadline
        self.known = candidates.terms.table(values)
        self.leaders = candidates.terms.table(values)
        # The few of a large table that decide how far constraints can be cut.
        self._telling = candidates.terms.table(values)

    def repair(self, constraints: list[Pairs]) -> list[Row]:
        """Extend the list until it is complete, and return the non-leaders that made each addition necessary."""
        reasons = self.reject(self.known, constraints)
        for found in self._discover(constraints):
            self.known.extend(found)
            reasons += self.reject(found, constraints)
        return reasons

    def reject(self, non_leaders: Assignments, constraints: list[Pairs], *, are_allowed: bool = False) -> list[Row]:
        """Extend the list until it rejects the given non-leaders, of which it may be known to reject none yet."""
        reasons: list[Row] = []
        left = non_leaders if are_allowed else self._allowed(non_leaders, constraints)
        while left:
            self.deadline.check()
            rows = left.sample(min(len(left), _SCORED_ROWS), len(constraints))
            reasons.append(rows.row(0))
            chosen, _ = self.candidates.strongest(rows, self.candidates.rejecting(reasons[-1]))
            constraints.append(chosen)
            left = left.satisfying(self.candidates.packed([chosen]))
        return reasons

    def cut(self, constraints: Sequence[Pairs], *, all_or_nothing: bool) -> tuple[list[Pairs], list[Row]]:
        """Each constraint in turn cut as far as the known rows stay rejected, and for each a row that needs it so."""
        packed = self.candidates.packed(constraints)
        table = self.known if len(self.known) * len(constraints) <= _TESTS_AT_ONCE else self._telling
        while True:
            cuts = table.shortest_prefixes(packed, all_or_nothing)
            kept = [pairs[:length] for pairs, (length, _) in zip(constraints, cuts, strict=True) if length]
            if table is self.known or not (missed := self._allowed(self.known, kept)):
                return kept, [table.row(witness) for length, witness in cuts if length]
            # A row that no constraint rejects at its full length tells nothing, and would come again for ever.
            if not (missed := missed.sample(min(len(missed), _TELLING_ROWS_AT_ONCE), 0).split(packed)[1]):
                table = self.known
            self._telling.extend(missed)
            self.deadline.report("deciding rows found", len(self._telling))

    def _allowed(self, rows: Assignments, constraints: Sequence[Pairs]) -> Assignments:
        """A few short constraints reject most rows, so a large table is thinned before it meets the others."""
        waiting, size = sorted(constraints, key=len), _FIRST_SIEVE
        while len(rows) * len(waiting) > _TESTS_AT_ONCE:
            self.deadline.check()
            rows = rows.satisfying(self.candidates.packed(waiting[:size]))
            waiting, size = waiting[size:], 2 * size
        return rows.satisfying(self.candidates.packed(waiting))

    def missed_by(self, constraints: list[Pairs]) -> Listing:
        """Non-leaders that prefix constraints allow although they reject the known ones, found without a solver."""
        return Listing(self.known.slice(0, 0), True)

    def _discover(self, constraints: list[Pairs]) -> Iterator[Assignments]:
        """Non-leaders that the list allows, until it allows none. The caller extends the list between them."""
        return iter(())


class DiscoveredNonLeaders(NonLeaders):
    """For sources whose non-leaders are too many to list: a non-leader is whatever violates one of the `goals`.

    `prefixes` may have for each variable some partial assignments that end with it, such that every non-leader starts
    with one of them. Then only their completions are searched.
    """

    is_listed = False

    def __init__(
        self,
        candidates: Candidates,
        values: int,
        deadline: Deadline,
        goals: Sequence[Pairs],
        prefixes: Sequence[Assignments] = (),
    ) -> None:
        super().__init__(candidates, values, deadline)
        self._goals = goals
        self._prefixes = prefixes
        self.can_list_missed = bool(prefixes)

    def missed_by(self, constraints: list[Pairs]) -> Listing:
        terms = self.candidates.terms
        if not self._prefixes:
            missed = _listed_escapes(terms, self.values, constraints, self._goals, self.deadline)
            self.can_list_missed = missed.is_whole
            return missed
        # A listing is work too, and counts against the same allowance as the solver.
        self.solver_calls += sum(map(len, self._prefixes)) // _ROWS_PER_SOLVER_CALL
        start, packed, limit = terms.table(self.values), terms.packed(constraints), _row_limit(terms, self.values)
        missed = some_solutions(start, packed, limit, self.deadline, joining=self._prefixes)
        if (
            not (missed.rows or missed.is_whole)
            and (wider := _row_limit(terms, self.values, len(self.leaders))) > limit
        ):
            missed = some_solutions(start, packed, wider, self.deadline, joining=self._prefixes)
        return missed

    def _discover(self, constraints: list[Pairs]) -> Iterator[Assignments]:
        terms = self.candidates.terms
        return escapes(terms, self.values, constraints, self._goals, self.deadline, self._count_call, self.missed_by)

    def _count_call(self) -> None:
        self.deadline.check()
        self.solver_calls += 1


def _row_limit(terms: SourceTerms, values: int, classes: int = 0) -> int:
    bits = max(1, terms.count * values)
    return max(_MIN_LISTED_ROWS, _LISTED_BITS // bits, min(_ROWS_PER_LEADER * classes, _MOST_LISTED_BITS // bits))


def _listed_escapes(
    terms: SourceTerms,
    values: int,
    constraints: list[Pairs],
    goals: Sequence[Pairs],
    deadline: Deadline,
    classes: int = 0,
) -> Listing:
    limit = _row_limit(terms, values, classes)
    rows, is_whole = some_solutions(terms.top(values), terms.packed(constraints), limit, deadline)
    return Listing(rows.split(terms.packed(goals))[1], is_whole)


def escapes(
    terms: SourceTerms,
    values: int,
    constraints: list[Pairs],
    goals: Sequence[Pairs],
    deadline: Deadline,
    before_call: Callable[[], None] | None = None,
    listing: Callable[[list[Pairs]], Listing] | None = None,
    classes: int = 0,
) -> Iterator[Assignments]:
    """Assignments that satisfy the constraints but not the goals, until there are none.

    To go on after a table, the caller appends constraints that reject it. A `listing` of such assignments comes first,
    since it finds many at once and may settle the matter; the SAT solver has the last word. The default listing has
    room for the expected number of `classes`.
    """
    while True:
        found, is_whole = (
            listing(constraints) if listing else _listed_escapes(terms, values, constraints, goals, deadline, classes)
        )
        if found:
            yield found if is_whole else found.sample(min(len(found), _ROWS_PER_DISCOVERY), 0)
        if is_whole:
            return
        if not found:
            break

    open_positions = unproved_positions(terms, constraints, goals)
    refuter, posted = None, 0
    for done, (goal, unproved) in enumerate(zip(goals, open_positions, strict=True)):
        deadline.report("constraints proved", done, len(goals))
        while unproved:
            refuter = refuter or SatRefuter(terms, values, before_call or deadline.check)
            for constraint in constraints[posted:]:
                refuter.require(constraint)
            posted = len(constraints)
            row = refuter.violating(goal, unproved)
            if row is None:
                break
            unproved = unproved[unproved.index(terms.deciding_position(goal, row)) :]
            yield terms.table(values, row)

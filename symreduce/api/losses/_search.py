"""Evidence that a break loses solutions.

A solution with an image that is none would not do: any model that already holds a break has one, even if the new break
agrees with the old. The evidence here is a solution that the break forbids in favour of images that are no solutions.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from functools import cache, partial
from itertools import islice
from typing import Any

from symreduce._core import Deadline, OutOfTime, SymreduceError
from symreduce.api._values import BreakScope, has_value, scales_of
from symreduce.api.losses._claims import Claim
from symreduce.api.losses._history import EarlierPost, earlier_posts
from symreduce.api.losses._images import Images, Move, ranks_of, whole_class
from symreduce.breaks import AnyBreak
from symreduce.checking import Solutions, Values
from symreduce.systems import System, system_of

# The first check may have to import a solver, which must not use up the time of its search.
_SECONDS_WITH_IMPORTS = 5.0
QUICK_SECONDS = 0.15
_MOST_TRIED = 12
_MOST_SHOWN = 40
# Trying a break on a copy of the model posts it a second time.
_MOST_PAIRS_TO_TRY = 2000
_ADVICE = "check_symmetry looks further, and check=False turns this check off"

# A solution's objective value, which is 0 without an objective; None for what is no solution.
Judge = Callable[[Values], float | None]


def evidence_of_loss(model: Any, scope: BreakScope, constraints: AnyBreak, claim: Claim) -> str | None:
    """What a short search shows that the break loses, or None. The model is not changed."""
    found = _unrelated_domains(scope, constraints, claim)
    if found is None and len(constraints) and system_of(model).loads_quickly(model):
        # A model that a solver rejects is no evidence, and may only be unfinished.
        with suppress(OutOfTime, SymreduceError), ExitStack() as solvers:
            found = _Search(model, scope, constraints, claim, solvers).run()
    return found and f"{found}. {_ADVICE}"


def quick_solutions(model: Any, flat: Sequence[Any], deadline: Deadline) -> Solutions | None:
    """Return the solutions of a copy of the model, or None if it is a live solver, too large, or cannot be copied."""
    try:
        system = system_of(model)
        if (
            not system.loads_quickly(model)
            or not (subject := system.open(model).subject(flat, deadline)).shows_constraints
        ):
            return None
        return subject.solutions()
    # CPMpy has errors of many classes for what it cannot hand to CP-SAT, and none of them is evidence.
    except Exception:
        return None


def _unrelated_domains(scope: BreakScope, constraints: AnyBreak, claim: Claim) -> str | None:
    """Two compared variables without a common value, which takes no solver to see."""
    if len(set(scope.domains)) == 1 or scope.description.sizes:
        return None
    for each in constraints.constraints:
        if each.ordering != "lex" or not each.left:
            continue
        one, other = each.left[0], each.right[0]
        low, high = scope.domains[one], scope.domains[other]
        pair = f"{scope.with_values(one)} with {scope.with_values(other)}"
        if low.lowest > high.highest:
            return f"the break leaves no solution: it compares {pair}, and the first must not be the greater"
        # Constants that are in order may be the user's own break.
        if low.highest < high.lowest and claim.is_whole and min(low.size, high.size) > 1:
            return f"the group is no symmetry of the model: it exchanges {pair}, which have no value in common"
    return None


class _Search:
    def __init__(self, model: Any, scope: BreakScope, constraints: AnyBreak, claim: Claim, solvers: ExitStack) -> None:
        self._model, self._scope, self._constraints, self._claim = model, scope, constraints, claim
        self._system: System = system_of(model)
        self._solvers = solvers
        self._deadline = Deadline(_SECONDS_WITH_IMPORTS)
        self._scales = scales_of(BreakScope(constraints.description, scope.terms, scope.domains))
        self._images = Images(claim.group, scope.domains)
        self._is_lex = all(each.ordering in ("lex", "renaming") for each in constraints.constraints)

    def run(self) -> str | None:
        if (solutions := self._solutions(self._model)) is None:
            return None
        with self._deadline.within(QUICK_SECONDS / max(self._deadline.remaining(), QUICK_SECONDS)):
            return self._among(solutions)
        return None

    def _among(self, solutions: Solutions) -> str | None:
        with_earlier = without_earlier = cache(solutions.objective)
        if earlier := earlier_posts(self._system, self._model):
            original = self._solutions(self._system.copy(self._model, [each.places for each in earlier]))
            if original is None:
                return None
            without_earlier = cache(original.objective)
        joint_moves = self._joint_moves(earlier)

        first, has_survivor = None, False
        for solution in islice(iter(solutions.another, None), _MOST_TRIED):
            first = first or solution
            if self._allows(solution):
                has_survivor = True
                continue
            if found := self._wrong_image(solution, without_earlier):
                return found
            if joint_moves and (found := self._conflict(solution, joint_moves, with_earlier)):
                return found
        return None if has_survivor or first is None else self._nothing_left(first)

    def _solutions(self, model: Any) -> Solutions | None:
        solutions = quick_solutions(model, self._scope.terms, self._deadline)
        return solutions and self._solvers.enter_context(closing(solutions))

    def _allows(self, values: Values) -> bool:
        self._deadline.check()
        return self._constraints.allows(ranks_of(values, self._scales))

    def _wrong_image(self, solution: Values, judge: Judge) -> str | None:
        """Evidence against the group: the images that the break would keep in the solution's place are not as good."""
        own = judge(solution)

        def will_do(image: Values) -> bool:
            return _is_same(own, judge(image))

        if own is None or (image := self._failed_survivor(solution, will_do)) is None:
            return None
        # The model may put its values in order itself. Its own survivor is then an image with the values renamed.
        lowered, seen = image, {solution}
        while (renamed := self._renamed(lowered)) != lowered and renamed not in seen:
            seen.add(renamed)
            if will_do(lowered := self._images.lowest(renamed, self._deadline)):
                return None
        other = judge(image)
        fault = "is no solution" if other is None else f"changes the objective from {own} to {other}"
        return (
            f"the break can lose solutions: it forbids the solution {_text(solution)} in favour of its image "
            f"{_text(image)}, which {fault}{self._outside_domain(solution, image)}. The group is no symmetry of the "
            "model, or the model already holds a break in another order"
        )

    def _failed_survivor(self, solution: Values, will_do: Callable[[Values], bool]) -> Values | None:
        """An image that the break allows, if none that is found will do."""
        survivors = []
        if self._is_lex:
            if will_do(lowest := self._images.lowest(solution, self._deadline)):
                return None
            survivors = [lowest] if self._allows(lowest) else []
        if (members := whole_class(solution, self._images.moves, self._deadline)) is not None:
            survivors = list(filter(self._allows, members))
        return None if any(map(will_do, survivors)) else min(survivors, default=None)

    def _renamed(self, values: Values) -> Values:
        """The same pattern with the lowest values first, where all variables have one domain."""
        domains = self._scope.domains
        if len(set(domains)) > 1:
            return values
        appearing = dict.fromkeys(values[variable] for variable in self._claim.group.significance)
        ascending = (value for low, high in domains[0].intervals for value in range(low, high + 1))
        return tuple(map(dict(zip(appearing, ascending, strict=False)).__getitem__, values))

    def _outside_domain(self, solution: Values, image: Values) -> str:
        scope = self._scope
        for target, value in enumerate(image):
            if not has_value(scope.domains[target], value) and value in solution:
                origin = scope.with_values(solution.index(value))
                return f": {origin} has the value {value}, which {scope.with_values(target)} cannot take"
        return ""

    def _joint_moves(self, earlier: Sequence[EarlierPost]) -> list[Move] | None:
        """The symmetries behind this break and the earlier ones, if all of them are known on these variables."""
        if not earlier or not self._claim.is_whole:
            return None
        positions = {self._system.key(term): position for position, term in enumerate(self._scope.terms)}
        if len(positions) < len(self._scope.terms):
            return None
        moves = list(self._images.moves)
        for each in earlier:
            places = [positions[key] for key in each.keys if key in positions]
            if each.claim is None or not each.claim.is_whole or len(set(places)) < len(each.keys):
                return None
            images = Images(each.claim.group, [self._scope.domains[place] for place in places])
            moves += [partial(_on_some, move, places) for move in images.moves]
        return moves

    def _conflict(self, solution: Values, moves: Sequence[Move], judge: Judge) -> str | None:
        """Evidence against two breaks together: each may be sound, and yet prefer another member of a class."""
        members = whole_class(solution, moves, self._deadline)
        if members is None or any(self._allows(each) and judge(each) is not None for each in members):
            return None
        return (
            f"the break loses solutions together with one that was posted before: neither {_text(solution)} nor any of "
            "its images satisfies both. Post one break for the whole group, or give both the same order of variables"
        )

    def _nothing_left(self, solution: Values) -> str | None:
        """Evidence that needs no group: a sound break keeps a model satisfiable."""
        if self._constraints.pair_count > _MOST_PAIRS_TO_TRY:
            return None
        trial = self._system.copy(self._model, [])
        self._system.post(trial, self._scope.terms, self._constraints, self._deadline)
        if (solutions := self._solutions(trial)) is None or solutions.another() is not None:
            return None
        return f"the break leaves no solution, though the model has one: it forbids {_text(solution)} and all others"


def _on_some(move: Move, places: Sequence[int], values: Values) -> Values:
    moved = dict(zip(places, move(tuple([values[place] for place in places])), strict=True))
    return tuple([moved.get(place, value) for place, value in enumerate(values)])


def _is_same(one: float | None, other: float | None) -> bool:
    """A solver optimises a fractional objective only approximately."""
    if one is None or other is None:
        return False
    return one == other or (isinstance(one, float) and math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6))


def _text(values: Values) -> str:
    return f"[{', '.join(map(str, values[:_MOST_SHOWN]))}{', ...' * (len(values) > _MOST_SHOWN)}]"

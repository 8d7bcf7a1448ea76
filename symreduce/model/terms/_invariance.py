"""Whether a symmetry maps a model's terms to its terms."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import Any

from symreduce._core import Deadline
from symreduce.model._generators import changed_by
from symreduce.model._intervals import reflected_domain
from symreduce.model._model import NeutralModel
from symreduce.model.bulk._formula import Formula
from symreduce.model.term_table import DISTINCT, LABEL, LEAVES, MEMBER, OR, Term, is_ordered
from symreduce.model.terms._terms import Terms
from symreduce.symmetry import SignedMaps, Symmetry

# What a symmetry does to a variable's values: those values, the values of its image, and the map of their ranks.
Renaming = tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...] | None]

_WIDE = 32


class TermInvariance:
    """Tests symmetries of a neutral model's variables, whose values are their ranks. A test costs what it moves."""

    def __init__(self, model: NeutralModel, deadline: Deadline, watched: Iterable[Term] = ()) -> None:
        self._terms, self._deadline, entries = model.terms, deadline, model.terms.entries
        literals = {
            view + reflected: -variable - 1 if reflected else variable + 1
            for variable, view in model.terms.views.items()
            if model.terms.bounds[view] == (0, 1)
            for reflected in (0, 1)
        }
        plain = literals.keys()
        clauses = {each for each in model.constraints if entries[each][0] == OR and plain >= set(entries[each][2])}
        formula = Formula.from_clauses([[literals[part] for part in entries[clause][2]] for clause in clauses])
        self._clauses = formula.clause_set(deadline)
        self._others = model.constraints.keys() - clauses
        self._leaves = defaultdict[int, list[Term]](list)
        self._users = defaultdict[Term, list[Term]](list)
        self._wide_users = defaultdict[Term, list[Term]](list)
        for term in model.terms.reachable([*self._others, *watched]):
            kind, constants, parts = entries[term]
            if kind in LEAVES:
                self._leaves[constants[0]].append(term)
            for part in parts:
                self._users[part].append(term)
                if len(parts) > _WIDE and not is_ordered(kind, constants):
                    self._wide_users[part].append(term)

    def holds(self, symmetry: Symmetry, wanted: Mapping[Term, Term] | None = None) -> bool:
        """Whether it keeps the constraints, and takes some of the watched terms to the `wanted` ones."""
        domains, moved = self._terms.domains, changed_by(symmetry)
        if any(domains[one].size != domains[other].size for one, other in symmetry.moves.items()):
            return False
        maps = SignedMaps.of([{x: image for x, image in symmetry.signed().items() if domains[x - 1].size == 2}])
        if not self._clauses.preserved_by(maps.starts, maps.variables, maps.images, self._deadline.report):
            return False
        affected, fresh = set[Term](), {leaf for variable in moved for leaf in self._leaves.get(variable, ())}
        while fresh:
            affected |= fresh
            fresh = set[Term]().union(*[self._users.get(term, ()) for term in fresh]) - affected
        self._deadline.check()
        images = self._images(symmetry, sorted(affected))
        if images is None or any(images.get(term, term) != image for term, image in (wanted or {}).items()):
            return False
        return all(images[term] in self._others for term in affected & self._others)

    def _images(self, symmetry: Symmetry, affected: list[Term]) -> dict[Term, Term] | None:
        entries, places, images = self._terms.entries, self._terms.places, dict[Term, Term]()
        values, numbers = self._terms.values, dict[Renaming, int]()

        @cache
        def renaming_of(label: Term) -> int:
            (variable,) = entries[label][1]
            image, ranks = symmetry.moves.get(variable, variable), symmetry.value_maps.get(variable)
            return numbers.setdefault((values(variable), values(image), ranks), len(numbers))

        @cache
        def agree(some: frozenset[int]) -> bool:
            return _renames_alike([renaming for renaming, number in numbers.items() if number in some])

        keeps_values = not symmetry.value_maps and all(values(x) == values(y) for x, y in symmetry.moves.items())
        changed = defaultdict[Term, list[Term]](list)
        for term in affected:
            kind, constants, parts = entries[term]
            # A swap within a wide term costs only the parts that it changes.
            is_wide = len(parts) > _WIDE and not is_ordered(kind, constants) and (kind != DISTINCT or keeps_values)
            if is_wide and sorted(map(images.__getitem__, changed[term])) == changed[term]:
                images[term] = term
                continue
            if kind in LEAVES:
                constants = leaf_image(self._terms, symmetry, kind, constants)
            elif kind == DISTINCT and len(own := frozenset(map(renaming_of, parts))) > 1 and not agree(own):
                return None
            else:
                mapped = map(images.get, parts, parts)
                parts = tuple(mapped if is_ordered(kind, constants) else sorted(mapped))
            if (image := places.get((kind, constants, parts))) is None:
                return None
            images[term] = image
            for user in self._wide_users.get(term, ()):
                changed[user].append(term)
        return images


def _renames_alike(renamings: Collection[Renaming]) -> bool:
    """Whether one renaming, which keeps different values apart, explains all of these."""
    pairs = {
        (value, other[ranks[rank] if ranks else rank])
        for own, other, ranks in renamings
        for rank, value in enumerate(own)
    }
    return len(pairs) == len({value for value, _ in pairs}) == len({image for _, image in pairs})


def leaf_image(terms: Terms, symmetry: Symmetry, kind: str, constants: Any) -> Any:
    """The constants of a leaf's image, or None if the symmetry does to a number what no view can say."""
    variable = constants[0]
    image, ranks = symmetry.moves.get(variable, variable), symmetry.value_maps.get(variable)
    if kind == LABEL:
        return (image,)
    if kind == MEMBER:
        return image, frozenset([ranks[rank] for rank in constants[1]]) if ranks else constants[1]
    own, other = terms.domains[variable], terms.domains[image]
    if not ranks:
        return (image, constants[1]) if own == other else None
    is_reflection = ranks == tuple(reversed(range(len(ranks)))) and reflected_domain(own) == other
    return (image, not constants[1]) if is_reflection else None

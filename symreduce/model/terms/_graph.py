"""The coloured graph of a model's terms. Its size does not depend on the width of any wide domain.

Every term is a vertex, joined to its parts. A variable takes one of two forms, which it shares with all the variables
to which it is compared for equality, its *class*:

- If the class is never used in arithmetic, it has a vertex for each of its values, which can then be renamed freely.
- Otherwise each variable is two vertices, for itself and for its reflection, just as a Boolean is two literals.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable
from itertools import count

import numpy as np
from numpy.typing import NDArray

from symreduce._core import Deadline
from symreduce.model._coloured_graph import ColouredGraph, Vertices
from symreduce.model._intervals import reflected_domain
from symreduce.model._model import NeutralModel
from symreduce.model.term_table import DISTINCT, LABEL, LEAVES, MEMBER, VIEW, Term, is_ordered
from symreduce.symmetry import Symmetry, support


class TermGraph:
    """The graph of a model's constraints, of `extra` terms, and of the `present` variables even if no term has them.

    Its automorphisms keep the set of shown variables. Without `maps_values` they only permute variables. The `numbers`
    array tells which variables are used in arithmetic elsewhere.
    """

    def __init__(
        self,
        model: NeutralModel,
        deadline: Deadline,
        *,
        extra: Iterable[Term] = (),
        present: Iterable[int] = (),
        numbers: NDArray[np.bool_] | None = None,
        maps_values: bool = True,
    ) -> None:
        self._terms, self._roots, self._shown = model.terms, model.constraints, model.shown or ()
        self._maps_values, self._numbers = maps_values, numbers
        self._palette: dict[Hashable, int] = {}
        self._colours: list[int] = []
        self._tails: list[int] = []
        self._heads: list[int] = []
        self.vertices: dict[Term, int] = {}
        # A variable's own vertex, and for one in arithmetic the next is its reflection's.
        self.homes: dict[int, int] = {}
        self._variables: dict[int, tuple[int, bool]] = {}
        # For a variable whose values can be renamed, the vertex of each value, by rank.
        self._values: dict[int, list[int]] = {}
        self._classes: dict[int, list[int]] = {}
        self._allowed: dict[int, frozenset[int]] = {}
        for kind, constants, _ in map(self._terms.entries.__getitem__, self._roots):
            if kind == MEMBER:
                self._allowed[constants[0]] = self._allowed.get(constants[0], constants[1]) & constants[1]
        reachable = self._terms.reachable([*self._roots, *extra])
        for members, is_numeric in deadline.checking(self._find_classes(reachable, present)):
            (self._add_numbers if is_numeric else self._add_labels)(members)
        self.telling = len(self._colours)
        self._add_terms(reachable, deadline)
        self.graph = ColouredGraph(*(np.array(each, np.uint32) for each in (self._colours, self._tails, self._heads)))

    def symmetry(self, vertices: Vertices, targets: Vertices) -> Symmetry:
        """Return what the automorphism with these moves does to the variables."""
        telling = vertices < self.telling
        images = dict(zip(vertices[telling].tolist(), targets[telling].tolist(), strict=True))
        changed = {self._variables[vertex][0] for vertex in images if vertex in self._variables}
        for members in {id(each): each for each in map(self._classes.get, images) if each}.values():
            changed.update(members)
        # Variables of one class and domain share their list of values, and so their map.
        moves, value_maps, shared = {}, {}, dict[tuple[int, int], tuple[int, ...]]()
        for variable in sorted(changed):
            home = self.homes[variable]
            image, is_reflected = self._variables[images.get(home, home)]
            if image != variable:
                moves[variable] = image
            if is_reflected:
                value_maps[variable] = tuple(reversed(range(self._terms.domains[variable].size)))
            elif variable in self._values:
                own, other = self._values[variable], self._values[image]
                if (key := (id(own), id(other))) not in shared:
                    ranks = {vertex: rank for rank, vertex in enumerate(other)}
                    mapped = tuple([ranks[images.get(vertex, vertex)] for vertex in own])
                    shared[key] = mapped if support(mapped) else ()
                if shared[key]:
                    value_maps[variable] = shared[key]
        return Symmetry(moves, value_maps)

    def _vertex(self, colour: Hashable, neighbours: Collection[int] = ()) -> int:
        vertex = len(self._colours)
        self._colours.append(self._palette.setdefault(colour, len(self._palette)))
        self._tails += [vertex] * len(neighbours)
        self._heads += neighbours
        return vertex

    def _find_classes(self, reachable: list[Term], present: Iterable[int]) -> Iterable[tuple[list[int], bool]]:
        entries, terms = self._terms.entries, self._terms
        links: dict[int, list[int]] = {variable: [] for variable in present}
        numeric = set()
        for kind, constants, parts in map(entries.__getitem__, reachable):
            if kind in LEAVES:
                links.setdefault(constants[0], [])
                if kind == VIEW:
                    numeric.add(constants[0])
            elif kind == DISTINCT:
                first, *others = (entries[part][1][0] for part in parts)
                links[first] += others
                for other in others:
                    links[other].append(first)
        numeric.update(x for x in links if self._numbers is not None and self._numbers[x])
        seen: set[int] = set()
        for start in sorted(links):
            if start in seen:
                continue
            members = [start]
            seen.add(start)
            for variable in members:
                members += (fresh := set(links[variable]) - seen)
                seen |= fresh
            needs_views = (x in numeric or terms.is_boolean(terms.views[x]) or not terms.values(x) for x in members)
            yield sorted(members), not self._maps_values or any(needs_views)

    def _add_numbers(self, members: list[int]) -> None:
        terms = self._terms
        for variable in members:
            domain, view, is_shown = terms.domains[variable], terms.views[variable], variable in self._shown
            is_rigid = not (self._maps_values and terms.values(variable))
            home = self.homes[variable] = self._vertex((VIEW, domain, is_shown, view in self._roots, False))
            self._vertex((VIEW, reflected_domain(domain), is_shown, view + 1 in self._roots, is_rigid), [home])
            for reflected in (False, True):
                self._variables[home + reflected] = (variable, reflected)
                self.vertices[view + reflected] = home + reflected
        if len(members) > 1:
            # Equality survives a reflection only if all are reflected, about one centre.
            is_centred = len({sum(terms.bounds[terms.views[variable]]) for variable in members}) == 1
            upwards = self._vertex(("direction", is_centred), [self.homes[variable] for variable in members])
            colour = ("direction", True) if is_centred else "downwards"
            self._vertex(colour, [upwards, *(self.homes[variable] + 1 for variable in members)])

    def _add_labels(self, members: list[int]) -> None:
        by_values = defaultdict[tuple[int, ...], list[int]](list)
        for variable in members:
            self.homes[variable] = self._vertex((LABEL, variable in self._shown))
            self._variables[self.homes[variable]] = (variable, False)
            by_values[self._terms.values(variable)].append(variable)
        # Renaming values that no variable may take changes no solution, so those keep their order.
        possible = set[int]().union(
            *(values for values, variables in by_values.items() if not self._allowed.keys() >= set(variables)),
            *([self._terms.values(x)[rank] for rank in self._allowed.get(x, ())] for x in members),
        )
        excluded = count()
        vertices = {
            value: self._vertex("value" if value in possible else ("excluded", next(excluded)))
            for value in sorted(set[int]().union(*by_values))
        }
        self._classes.update(dict.fromkeys(vertices.values(), members))
        for values, variables in by_values.items():
            own = [vertices[value] for value in values]
            self._values.update(dict.fromkeys(variables, own))
            self._vertex("domain", [*own, *(self.homes[variable] for variable in variables)])

    def _add_terms(self, reachable: list[Term], deadline: Deadline) -> None:
        entries, vertices, roots = self._terms.entries, self.vertices, self._roots
        # A term is higher than its parts, so its colour tells which way each edge points.
        heights: dict[Term, int] = {}
        deadline.begin("building the graph", len(reachable))
        for deadline.done, term in enumerate(reachable):
            if not deadline.done & 255:
                deadline.tick()
            kind, constants, parts = entries[term]
            height = heights[term] = 1 + max(map(heights.__getitem__, parts), default=0)
            if kind in LEAVES:
                vertices[term] = self._leaf(term, kind, constants)
                continue
            neighbours = list(map(vertices.__getitem__, parts))
            if is_ordered(kind, constants):
                neighbours = [self._vertex(("place", place, height), [each]) for place, each in enumerate(neighbours)]
            elif len(set(parts)) < len(parts):
                neighbours = [self._vertex(("times", times, height), [x]) for x, times in Counter(neighbours).items()]
            vertices[term] = self._vertex((kind, constants, height, term in roots), neighbours)

    def _leaf(self, term: Term, kind: str, constants: tuple[int, frozenset[int]]) -> int:
        variable = constants[0]
        home, values = self.homes[variable], self._values.get(variable)
        if kind == VIEW:
            return self.vertices[term]
        if kind == LABEL:
            return home if values else self._vertex("compared", [home, home + 1])
        ranks, size, is_root = constants[1], self._terms.domains[variable].size, term in self._roots
        if values is None:
            sides = (ranks, frozenset([size - 1 - rank for rank in ranks]))
            ends = [self._vertex(("ranks", each), [home + side]) for side, each in enumerate(sides)]
            return self._vertex((MEMBER, is_root), ends)
        is_most = 2 * len(ranks) > size
        listed = (
            [vertex for rank, vertex in enumerate(values) if rank not in ranks]
            if is_most
            else map(values.__getitem__, ranks)
        )
        return self._vertex((MEMBER, is_root, is_most), [home, *listed])

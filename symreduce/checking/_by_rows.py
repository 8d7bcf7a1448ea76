"""A model whose variables each stand for a row of a group's Booleans, as a queen does for a row of the board."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from symreduce.checking._action import Values
from symreduce.checking._subject import Subject
from symreduce.checking._witness import Solutions
from symreduce.encoding import Domain, matched_values
from symreduce.symmetry import Variables

if TYPE_CHECKING:
    from symreduce.model import NeutralModel, Point, Term


def row_points(widths: Sequence[int], domains: Sequence[Domain]) -> "list[Point]":
    """Return what each of a group's variables stands for: one with these domains, and one of its values or None."""
    wide = [place for place, width in enumerate(widths) if width > 1]
    rows = Variables(len(wide), tuple([f"row {x + 1}" for x in wide]), sizes=tuple([widths[x] for x in wide]))
    scales = dict(zip(wide, matched_values(rows, [domains[place] for place in wide]), strict=True))
    return [(place, value) for place in range(len(widths)) for value in scales.get(place, [None])]


class SubjectByRows(Subject):
    """The subject's variable k has ``widths[k]`` values, each with a Boolean. With a width of 1 it stands as it is."""

    def __init__(self, subject: Subject, widths: Sequence[int]) -> None:
        self.points = row_points(widths, subject.domains)
        domains = [subject.domains[x] if value is None else Domain.between(0, 1) for x, value in self.points]
        super().__init__(domains, subject._deadline)
        self._subject = subject
        self.shows_constraints, self.shows_solutions = subject.shows_constraints, subject.shows_solutions

    def as_terms(self) -> "tuple[NeutralModel, list[Term]]":
        from symreduce.model import FALSE, VIEW, Facts, with_indicators, without_defined

        model, given = self._subject.as_terms()
        terms = model.terms
        model = without_defined(model, self._deadline, terms.variables_in(given))
        leaves = [terms.entries[term] for term in given]
        if all(kind == VIEW and not constants[1] for kind, constants, _ in leaves) and (
            indicated := with_indicators(Facts(model, self._deadline), only_if_promising=False)
        ):
            views = {point: indicated.model.terms.views[number] for number, point in enumerate(indicated.points)}
            spelled = {variable for variable, value in indicated.points if value is not None}
            points = [(leaves[place][1][0], value) for place, value in self.points]
            if all((variable in spelled) == (value is not None) for variable, value in points):
                return indicated.model, [views.get(point, FALSE) for point in points]
        return model, [given[x] if value is None else terms.has_value(given[x], value) for x, value in self.points]

    def solutions(self) -> Solutions:
        return _SolutionsByRows(self._subject.solutions(), self.points)

    def close(self) -> None:
        self._subject.close()


class _SolutionsByRows(Solutions):
    def __init__(self, solutions: Solutions, points: "Sequence[Point]") -> None:
        self._solutions, self._points = solutions, points

    def another(self) -> Values | None:
        if (rows := self._solutions.another()) is None:
            return None
        return tuple([rows[x] if value is None else int(rows[x] == value) for x, value in self._points])

    def objective(self, values: Values) -> float | None:
        pairs = zip(self._points, values, strict=True)
        rows = [(x, own if value is None else value) for (x, value), own in pairs if own or value is None]
        if [x for x, _ in rows] != list(range(self._points[-1][0] + 1)):
            return None
        return self._solutions.objective(tuple([value for _, value in rows]))

    def close(self) -> None:
        self._solutions.close()

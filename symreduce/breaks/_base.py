"""What `LexSet` and `Break` have in common, which is all that code below the public functions needs to know."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

from symreduce._core import InputError, and_more, counted, excerpt, html_table, in_order, whole_number
from symreduce.breaks._notation import DisplayNames, display_names, quoted, relation_text, vector_text
from symreduce.breaks._order_constraints import AnyConstraint, Precedence
from symreduce.symmetry import Variables, checked_names, checked_sizes, has_default_names

_SHOWN = 40


class AnyBreak(ABC):
    """A break is a list of order constraints and value precedences over described variables."""

    # The stored format, before its version.
    _FORMAT: ClassVar[str]

    description: Variables
    variables: tuple[str, ...]
    constraints: tuple[AnyConstraint, ...]
    precedences: tuple[Precedence, ...] = ()
    domain: int | None
    complete: bool

    def _describe(
        self, variables: int | Iterable[str] | Variables, domain: int | Sequence[int] | None, complete: bool
    ) -> None:
        """Finish construction, once the constraints are in place."""
        if not isinstance(variables, Variables):
            variables = Variables(len(names := checked_names(variables)), names)
        if (highest := self._highest_variable()) >= variables.count:
            raise InputError(
                f"a constraint uses variable {excerpt(highest)}, but they run from 0 to {variables.count - 1}"
            )
        if isinstance(domain, list | tuple):
            variables = replace(variables, sizes=checked_sizes(domain, variables.count))
            domain = max(domain, default=None)
        size = None if domain is None else whole_number("the domain size", domain, least=1)
        by_value = [each for each in self.constraints if each.maps or each.ordering == "renaming"]
        size = size or next((len(images) for each in by_value for images in each.maps if images), None)
        described = variables.with_domain(size, values_matter=bool(by_value))
        if by_value:
            _check_values(by_value, described)
        self.__dict__.update(
            description=described, variables=described.names, domain=described.domain, complete=bool(complete)
        )

    @abstractmethod
    def _renumbered(self, description: Variables, numbers: Sequence[int]) -> Self:
        """The same break under another description, in which each variable v has the number ``numbers[v]``."""

    @abstractmethod
    def _entries(self) -> dict[str, Any]:
        """The constraints as JSON data."""

    @abstractmethod
    def _highest_variable(self) -> int: ...

    @property
    def degree(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @property
    def pair_count(self) -> int:
        """The lengths of the order constraints together, each by its longer side."""
        return sum(map(len, self.constraints))

    def allows(self, values: Sequence[Any] | Mapping[str, Any]) -> bool:
        """Whether an assignment, by point or by name, satisfies every constraint."""
        listed = self._checked_values(by_point(values, self.variables))
        if len(listed) != self.degree:
            raise InputError(f"the assignment has {len(listed)} values for {self.degree} variables")
        return all(each.allows(listed) for each in self.constraints) and all(
            each.allows(listed) for each in self.precedences
        )

    def _checked_values(self, values: Sequence[Any]) -> Sequence[Any]:
        return list(in_order("an assignment", values))

    def to_dict(self) -> dict[str, Any]:
        """The JSON format, ``symreduce.lexset`` or ``symreduce.break``, as Python data."""
        described = self.description
        facts: dict[str, Any] = {"variables": list(self.variables), "domain": self.domain, "complete": self.complete}
        if described.shape is not None:
            facts["shape"] = str(described.shape)
        if not described.is_ranked:
            facts["significance"] = self._named(described.significance)
        if described.sizes is not None:
            facts["sizes"] = list(described.sizes)
        # A reader of the first version would take a mapped pair for a plain one.
        return {"format": f"{self._FORMAT}/{1 if described.sizes is None else 2}", **facts, **self._entries()}

    def to_json(self) -> str:
        """The JSON format, one constraint a line."""
        from symreduce._core import json_text

        return json_text(self.to_dict())

    def __len__(self) -> int:
        return len(self.constraints) + len(self.precedences)

    def __str__(self) -> str:
        """One constraint a line, after a header line for each fact that the constraints alone would not give back."""
        facts: dict[str, object] = {}
        if not has_default_names(self.variables):
            facts["variables"] = " ".join(map(quoted, self.variables))
        elif self._highest_variable() != self.degree - 1 or not self.degree:
            facts["degree"] = self.degree
        facts |= {
            "shape": self.description.shape,
            "domain": self.domain,
            "complete": None if self.complete else "false",
        }
        headers = [f"# {key}: {fact}" for key, fact in facts.items() if fact is not None]
        if len(set(sizes := self.description.sizes or ())) > 1:
            headers.append(f"sizes: {' '.join(map(str, sizes))}")  # no comment, so that an older reader refuses it
        return "\n".join(headers + self._lines(len(self)))

    def __repr__(self) -> str:
        more = f", ... {len(self) - _SHOWN:,} more" if len(self) > _SHOWN else ""
        lines = ", ".join(self._lines(_SHOWN)) or "empty"
        return f"<{type(self).__name__} on {counted(self.degree, 'variable')}: {lines}{more}>"

    def _repr_html_(self) -> str:
        facts = [counted(len(self), "constraint"), counted(self.pair_count, "pair"), counted(self.degree, "variable")]
        facts += [f"for at most {self.domain} values"] * (self.domain is not None) + ["partial"] * (not self.complete)
        rows = [(f"({number})", line) for number, line in enumerate(self._lines(_SHOWN), 1)]
        return html_table(f"{type(self).__name__}: {', '.join(facts)}", rows, notes=and_more(len(self), _SHOWN))

    def _sides(self, constraint: AnyConstraint) -> dict[str, Any]:
        sides: dict[str, Any] = {"left": self._named(constraint.left), "right": self._named(constraint.right)}
        return sides | ({"maps": [list(images) or None for images in constraint.maps]} if constraint.maps else {})

    def _named(self, variables: Iterable[int]) -> list[str]:
        return [self.variables[variable] for variable in variables]

    def _lines(self, most: int) -> list[str]:
        display = display_names(self.variables)
        lines = [order_text(each, display) for each in self.constraints[:most]]
        for rule in self.precedences[: most - len(lines)]:
            lines.append(f"{' '.join(['precedence', *map(str, rule.values)])}: {vector_text(rule.scope, display)}")
        return lines


def order_text(constraint: AnyConstraint, display: DisplayNames) -> str:
    label = "" if constraint.ordering == "lex" else f"{constraint.ordering}: "
    return label + relation_text(
        constraint.left, "<" if constraint.strict else "<=", constraint.right, display, constraint.maps
    )


def _check_values(constraints: Iterable[AnyConstraint], described: Variables) -> None:
    """That each map fits both variables of its pair, and that renamed values are the same for all."""
    if described.sizes is None:
        raise InputError("a renaming constraint needs the number of values: give the domain")
    sizes, names = checked_sizes(described.sizes, described.count), described.names
    for each in constraints:
        if each.ordering == "renaming" and len({sizes[variable] for variable in each.left + each.right}) > 1:
            raise InputError("a renaming constraint joins variables of unequal domains")
        for *pair, images in zip(each.left, each.right, each.maps, strict=False):
            for variable in pair if images else ():
                if sizes[variable] != len(images):
                    raise InputError(
                        f"a map of {len(images)} values meets {excerpt(names[variable])}, which has {sizes[variable]}"
                    )


def by_point(values: Sequence[Any] | Mapping[str, Any], variables: Sequence[str]) -> Sequence[Any]:
    """An assignment by name as one by point; one by point as it is."""
    if not isinstance(values, Mapping):
        return values
    if missing := [name for name in variables if name not in values]:
        raise InputError(f"the assignment has no value for {excerpt(missing[0])}")
    return [values[name] for name in variables]

"""Whether the values of a model's variables are those that a group or a break speaks of."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from symreduce._core import InputError, NotASymmetryWarning, counted, excerpt, warn_if_wider
from symreduce.breaks import AnyBreak
from symreduce.encoding import Domain, Scales, matched_values
from symreduce.symmetry import Group, Variables, has_default_names, implied_domain
from symreduce.systems import as_constant


@dataclass(frozen=True)
class BreakScope:
    """The scope of a break is the model's term for each of its variables, with that term's values."""

    description: Variables
    terms: Sequence[Any]
    domains: Sequence[Domain]

    def label(self, variable: int) -> str:
        """The variable as its user knows it: by the source's name for it, or by its position and the model's name."""
        if not has_default_names(self.description.names):
            return excerpt(self.description.names[variable])
        name = getattr(self.terms[variable], "name", None)
        return f"variable {variable + 1}" + (f" ({excerpt(name)})" if name and isinstance(name, str) else "")

    def with_values(self, variable: int) -> str:
        return f"{self.label(variable)} over {domain_text(self.domains[variable])}"


def domain_text(domain: Domain) -> str:
    parts = [str(low) if low == high else f"{low}..{high}" for low, high in domain.intervals[:6]]
    text = ", ".join(parts + ["..."] * (len(domain.intervals) > 6))
    return text if len(parts) == 1 else f"{{{text}}}"


def has_value(domain: Domain, value: int) -> bool:
    return any(low <= value <= high for low, high in domain.intervals)


def domain_for(source: Group | AnyBreak, asked: int | None) -> int | None:
    """The number of values to reduce a source for: what was asked for, or else what the source implies."""
    if asked is None and isinstance(source, Group):
        return source.description.domain
    return implied_domain(source.description, asked)


def refuse_only_constants(terms: Sequence[Any], *, numbers_are_literals: bool) -> None:
    """A break on constants does nothing or forbids everything. Most likely they are labels or a solution's values."""

    def is_constant(term: Any) -> bool:
        is_truth_value = type(term).__name__ in ("bool", "bool_")
        return is_truth_value or (not numbers_are_literals and as_constant(term) is not None)

    if terms and all(map(is_constant, terms)):
        raise InputError(f"there is no variable among {excerpt(list(terms[:20]))}, only constants")


def scales_of(scope: BreakScope) -> Scales | None:
    """For a source that maps values, each variable's values in the model that stand for 0, 1, ..."""
    sizes = scope.description.sizes
    if sizes is None:
        return None
    for size in set(sizes):
        alike = [variable for variable, its_size in enumerate(sizes) if its_size == size]
        shared = Domain.union(scope.domains[variable] for variable in alike)
        if shared.size != size:
            other = next((each for each in alike if scope.domains[each] != scope.domains[alike[0]]), None)
            such_as = "" if other is None else f", with {scope.with_values(alike[0])} and {scope.with_values(other)}"
            raise InputError(
                f"the source maps exactly {counted(size, 'value')}, but between them the variables take "
                f"{counted(shared.size, 'value')}, {domain_text(shared)}{such_as}. Its break could lose solutions"
            )
    return matched_values(scope.description, scope.domains)


def refuse_unmatched_domains(group: Group, scope: BreakScope) -> None:
    """A group that maps values must send each value that a variable has to one that the variable's image has."""
    scales = scales_of(scope)
    if scales is None or all(domain.size == len(scale) for domain, scale in zip(scope.domains, scales, strict=True)):
        return
    for symmetry in group.symmetries:
        for variable in sorted({*symmetry.moves, *symmetry.value_maps}):
            for value in scope.domains[variable]:
                image, rank = symmetry(variable, scales[variable].index(value))
                if not has_value(scope.domains[image], scales[image][rank]):
                    raise InputError(
                        f"a symmetry sends the value {value} of {scope.with_values(variable)} to the value "
                        f"{scales[image][rank]} of {scope.with_values(image)}, so its break could lose solutions. "
                        "If the model rules the first out, narrow that domain or pass check=False"
                    )


def check_values(constraints: AnyBreak, scope: BreakScope, *, stacklevel: int) -> None:
    """Refuse or warn where a break's values are not the variables'; `stacklevel` counts from the caller."""
    if constraints.description.sizes is not None:
        scales_of(BreakScope(constraints.description, scope.terms, scope.domains))
        return
    for rule in constraints.precedences:
        shared = Domain.union(scope.domains[variable] for variable in rule.scope)
        absent = [not has_value(shared, value) for value in rule.values]
        if True not in absent or all(absent[absent.index(True) :]):
            continue
        first = absent.index(True)
        cause = (
            f"the value {rule.values[first]} is in no domain, so the precedence {excerpt(rule.values)} forbids the "
            f"value {rule.values[absent.index(False, first)]}. List the variables' own values, {domain_text(shared)}"
        )
        # A precedence that was written by hand for some of the variables may mean just that.
        if len(set(rule.scope)) == constraints.degree:
            raise InputError(cause)
        warnings.warn(cause, NotASymmetryWarning, stacklevel=stacklevel + 1)
    warn_if_wider(constraints.domain, Domain.union(scope.domains).size, stacklevel=stacklevel + 1)

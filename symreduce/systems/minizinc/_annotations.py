"""Which annotations of FlatZinc we understand, and the order of a search."""

from collections.abc import Iterable, Iterator

from symreduce.systems.minizinc._flatzinc import Annotation, FlatVariable, Value, variables_in

_SEARCHES = ("int_search", "bool_search", "set_search", "float_search")
_HIGH_VALUES_FIRST = ("indomain_max", "indomain_reverse_split", "outdomain_min")
# These say nothing of which solutions are wanted, and give no values to start from.
_HARMLESS = frozenset(
    {
        *("output_var", "output_array", "add_to_output", "no_output", "output", "doc_comment"),
        *("var_is_introduced", "is_defined_var", "defines_var", "is_reverse_map", "maybe_partial", "no_cse"),
        *("domain", "bounds", "domain_propagation", "bounds_propagation", "value_propagation", "val"),
        *("boundsZ", "boundsR", "boundsD", "domain_change_constraint", "cache_result", "empty_annotation"),
        *("constraint_name", "expression_name", "seq_search", *_SEARCHES),
    }
)
_HARMLESS_FAMILIES = ("mzn_", "ctx_", "promise_", "restart_")


def unknown_annotations(annotations: Iterable[Annotation]) -> Iterator[Annotation]:
    for each in _in_sequence(annotations):
        if each.name not in _HARMLESS and not each.name.startswith(_HARMLESS_FAMILIES):
            yield each


def searches(annotations: Iterable[Annotation]) -> list[Annotation]:
    """The parts of a search, in their order."""
    return [each for each in _in_sequence(annotations) if each.name in _SEARCHES and len(each.arguments) > 2]


def is_led_by_failures(annotations: Iterable[Annotation]) -> bool:
    """Whether the search prefers variables whose constraints have failed, as Gecode's own does."""
    choices = [getattr(search.arguments[1], "name", "") for search in searches(annotations)]
    return not choices or any(choice.startswith(("dom_w_deg", "afc_")) for choice in choices)


def search_order(annotations: Iterable[Annotation]) -> Iterator[tuple[FlatVariable, bool]]:
    """The variables of a search, each with whether it tries high values first, or for a set takes members in."""
    for search in searches(annotations):
        choice = getattr(search.arguments[2], "name", "")
        is_high = choice.startswith("indomain") if search.name == "set_search" else choice in _HIGH_VALUES_FIRST
        yield from ((variable, is_high) for variable in variables_in(search.arguments[0]))


def _in_sequence(annotations: Iterable[Value]) -> Iterator[Annotation]:
    for each in annotations:
        if isinstance(each, Annotation) and each.name != "seq_search":
            yield each
        elif isinstance(each, tuple):
            yield from _in_sequence(each.arguments if isinstance(each, Annotation) else each)

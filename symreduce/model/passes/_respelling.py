"""The passes that see through spellings, in their order."""

from dataclasses import replace

from symreduce._core import Deadline
from symreduce.model._model import NeutralModel
from symreduce.model.passes._definitions import without_defined
from symreduce.model.passes._differences import with_differences_written
from symreduce.model.passes._digits import with_digits_first
from symreduce.model.passes._equivalences import without_equivalents
from symreduce.model.passes._excluded import without_excluded
from symreduce.model.passes._flags import without_flags
from symreduce.model.passes._lanes import in_lanes
from symreduce.model.passes._multipliers import without_multipliers
from symreduce.model.passes._offsets import with_offsets_summed
from symreduce.model.passes._packing import unpacked
from symreduce.model.passes._parity_chains import with_parities_joined
from symreduce.model.passes._periods import in_periods
from symreduce.model.passes._reports import without_reports
from symreduce.model.passes._revealing import with_shown_settled
from symreduce.model.passes._subsumption import without_subsumed
from symreduce.model.passes._tabulation import tabulated
from symreduce.model.passes._units import without_forced
from symreduce.model.terms._facts import Facts

# Each may count on those before it having nothing left to do.
_PASSES = (
    without_forced,
    without_equivalents,
    with_parities_joined,
    with_offsets_summed,
    without_reports,
    with_digits_first,
    in_periods,
    in_lanes,
    with_differences_written,
    without_multipliers,
    unpacked,
    tabulated,
    without_excluded,
    without_flags,
    without_subsumed,
)
_MOST_STEPS = 24


def respelled(model: NeutralModel, deadline: Deadline) -> Facts:
    """Run the passes on a revealed model of terms until none applies. Return the facts of the result."""
    if loose := model.loosely_kept - model.search.keys():
        model = _looked_through(replace(model, kept=model.kept - loose, loosely_kept=set()), deadline)
    facts = Facts(model, deadline)
    for _ in range(_MOST_STEPS):
        results = (rewrite(facts) for rewrite in deadline.checking(_PASSES))
        if (result := next((each for each in results if each is not facts.model), None)) is None:
            break
        facts = Facts(_looked_through(result, deadline), deadline)
    return facts


def _looked_through(model: NeutralModel, deadline: Deadline) -> NeutralModel:
    return with_shown_settled(without_defined(model, deadline), deadline)

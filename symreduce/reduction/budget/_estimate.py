"""Estimates with an interval, from independent runs of an unbiased estimator. See docs/theory/budgets.md."""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

from symreduce._core import Deadline
from symreduce._native._images import Growth, Literals
from symreduce.breaks import Pairs

RUNS = 12
_STUDENT = 2.2  # for 95% and RUNS - 1 degrees of freedom
# Runs that differ by more than this, as a share of their mean, may all have missed where most solutions lie.
_MAX_SPREAD = 0.6
_PRECISE = math.log(1.1)
_TRUSTED = math.log(3)
_LARGEST = math.log(1e300)  # JSON has no infinity
_FIRST_SIZE = 4096
_SMALLEST_SIZE = 256
# In bits grown by one run. More than the first is spent only for lack of any answer.
_USUAL_BITS = 2**23
_MAX_BITS = 2**27
_BITS_PER_WEIGHT = 128


class Estimate(NamedTuple):
    """A positive number as its logarithm, and the half-width of a 95% interval around that."""

    log: float
    error: float = 0.0

    def over(self, other: "Estimate") -> "Estimate":
        return Estimate(self.log - other.log, math.hypot(self.error, other.error))


class PerClass(NamedTuple):
    """The mean number of survivors of a class. It is counted if it has no interval."""

    mean: float
    interval: tuple[float, float] | None = None


def trusted(per_class: Estimate) -> PerClass | None:
    """None unless the interval lies within a factor of 3. A sound break leaves at least one of each class."""
    log, error = per_class
    if error > _TRUSTED or not 0 <= log + 2 * error <= _LARGEST:
        return None
    low, mean, high = (math.exp(max(log + side * error, 0)) for side in (-1, 0, 1))
    return PerClass(mean, (low, high))


def mean_of(logs: Sequence[float]) -> Estimate | None:
    """The mean of `RUNS` results, given as logarithms; None if they disagree."""
    if (top := max(logs)) == -math.inf:
        return None
    results = [math.exp(log - top) for log in logs]
    mean = math.fsum(results) / RUNS
    spread = math.sqrt(math.fsum((result / mean - 1) ** 2 for result in results) / (RUNS - 1))
    return Estimate(top + math.log(mean), _STUDENT * spread / math.sqrt(RUNS)) if spread <= _MAX_SPREAD else None


def solution_share(
    variables: int,
    values: int,
    constraints: Sequence[Pairs],
    literals: Literals | None,
    rng: random.Random,
    deadline: Deadline,
) -> Estimate | None:
    """The share of all assignments that satisfy the constraints; None if the largest affordable runs disagree."""
    bits = _BITS_PER_WEIGHT + variables * max(1, (values - 1).bit_length()) + len(constraints)
    size = min(_FIRST_SIZE, _MAX_BITS // bits)
    if size < _SMALLEST_SIZE:
        return None
    growth = Growth(variables, values, constraints, literals)
    while True:
        logs = []
        for run in range(RUNS):
            deadline.report("estimating survivors", run, RUNS)
            logs.append(growth.log_share(size, rng.getrandbits(64)))
        share, size = mean_of(logs), 4 * size
        if size * bits > (_USUAL_BITS if share else _MAX_BITS) or (share and share.error <= _PRECISE):
            return share


def symmetric_excess(log_terms: Sequence[float]) -> Estimate | None:
    """Burnside's sum over its first term, from its largest other terms over that one; None unless those are small.

    If they add up to s, the products of their elements add about s^2 / 2. The interval allows for twice that.
    """
    if max(log_terms, default=-1) > 0 or (excess := math.fsum(map(math.exp, log_terms))) > 0.5:
        return None
    return Estimate(excess, excess - math.log1p(excess))

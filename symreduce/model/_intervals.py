"""Arithmetic on domains, at a cost that does not depend on their width."""

from collections.abc import Sequence

from symreduce.encoding import Domain


def from_bounds(bounds: Sequence[int]) -> Domain:
    """The domain of a flat list: a lowest value, a highest value, a lowest value, and so on."""
    if len(bounds) == 2 and bounds[0] <= bounds[1]:
        return Domain(((bounds[0], bounds[1]),))
    pairs = zip(bounds[::2], bounds[1::2], strict=True)
    return Domain.union(Domain.between(low, high) for low, high in pairs if low <= high)


def has(domain: Domain, value: int) -> bool:
    return any(low <= value <= high for low, high in domain.intervals)


def covers(domain: Domain, lowest: int, highest: int) -> bool:
    return any(low <= lowest and highest <= high for low, high in domain.intervals)


def clipped(domain: Domain, lowest: int, highest: int, shift: int = 0) -> Domain:
    """The members that lie between two bounds, once `shift` is added to each."""
    cut = [(max(low + shift, lowest), min(high + shift, highest)) for low, high in domain.intervals]
    return Domain(tuple([(low, high) for low, high in cut if low <= high]))


def intersection(one: Domain, other: Domain) -> Domain:
    return Domain(tuple([piece for low, high in other.intervals for piece in clipped(one, low, high).intervals]))


def complement(domain: Domain, lowest: int, highest: int) -> Domain:
    """The other integers between two bounds, which enclose the domain."""
    starts = [lowest, *(high + 1 for _, high in domain.intervals)]
    ends = [*(low - 1 for low, _ in domain.intervals), highest]
    return Domain(tuple([(low, high) for low, high in zip(starts, ends, strict=True) if low <= high]))


def reflected_domain(domain: Domain, total: int | None = None) -> Domain:
    """Each member subtracted from `total`. By default the lowest and the highest value change places."""
    total = domain.lowest + domain.highest if total is None else total
    return Domain(tuple([(total - high, total - low) for low, high in reversed(domain.intervals)]))


def value_at(domain: Domain, rank: int) -> int:
    for low, high in domain.intervals:
        if rank <= high - low:
            return low + rank
        rank -= high - low + 1
    raise IndexError(rank)

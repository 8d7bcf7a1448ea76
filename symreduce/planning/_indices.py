"""Telling a set of interchangeable things by the indices in the user's names, such as "the second index of x"."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from symreduce._core import counted, in_words, printable
from symreduce.model import NeutralModel
from symreduce.planning._literals import Literals

_BRACKETS = re.compile(r"([^\[(]*)((?:[\[(][^\[\]]*[\])])+)")
_NUMBERED_WORD = re.compile(r"(?:([^\W\d_]{3,})[_ =]?)?(\d+)")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
# The place that stands for a variable's value, after its indices.
_VALUE = -1
_MOST_LISTED = 4
_MOST_SETS = 3
_READ_IN_FULL = 3

# Pairs of literals that the exchange of two things turns into each other.
SwappedPairs = Iterable[tuple[int, int]]


class _IndexedName(NamedTuple):
    array: str
    indices: tuple[str, ...]
    # For each index, the word before it, as in ``shift_nurse3``, or "".
    nouns: tuple[str, ...]


class Alike(NamedTuple):
    """Things that a group permutes freely: what they are called, where they stand in the names, and their indices."""

    noun: str
    places: tuple[str, ...]
    labels: tuple[str, ...]


class NameReader:
    def __init__(self, model: NeutralModel, literals: Literals) -> None:
        self._model, self._literals = model, literals
        self._name: Callable[[int], _IndexedName] = cache(lambda variable: _split(model.names[variable]))

    def alike(self, first: SwappedPairs, others: Iterable[SwappedPairs]) -> Alike | None:
        """Name the things of an axis from exchanges that connect them all, or return None if the names do not tell.

        The first few must exchange one pair of indices at each of the same places. Of the others, one change is read.
        """
        pairs = self._pairs(first)
        if not pairs or len({name.array for name, _ in pairs}) > 2 * _MOST_LISTED:
            return None
        if len(pairs) == 1 and any(
            len(name.indices) == 1 and place == 0 and not name.nouns[0] for name, place in pairs
        ):
            return None
        lead = min(pairs, key=lambda at: (at[1] == _VALUE or not at[0].nouns[at[1]], -len(at[0].indices)))
        labels = set(pairs[lead])
        for number, exchange in enumerate(others):
            if number < _READ_IN_FULL:
                if (own := self._pairs(exchange)).keys() != pairs.keys():
                    return None
                labels |= own[lead]
                continue
            changes = chain.from_iterable(map(self._changes, exchange))
            labels |= next((change for *at, change in changes if tuple(at) == lead), set())
        noun = "value" if all(place == _VALUE for _, place in pairs) else lead[1] != _VALUE and lead[0].nouns[lead[1]]
        return Alike(noun or "", _place_texts(pairs), tuple(sorted(labels, key=lambda label: (len(label), label))))

    def _pairs(self, exchange: SwappedPairs) -> dict[tuple[_IndexedName, int], set[str]]:
        """Return the two indices that are exchanged at each place, or nothing if the exchange does more."""
        pairs: dict[tuple[_IndexedName, int], set[str]] = {}
        for name, place, change in chain.from_iterable(map(self._changes, exchange)):
            if place is None or pairs.setdefault((name, place), change) != change:
                return {}
        return pairs

    def _changes(self, pair: tuple[int, int]) -> Iterator[tuple[_IndexedName, int | None, set[str]]]:
        """Yield each place at which two literals' names differ, or the place None if they are not of one array."""
        columns = [self._literals.column(literal) for literal in pair]
        # What a compiler has made follows the user's variables, and has no indices to speak of.
        if any(column.variable in self._model.introduced for column in columns):
            return
        one, other = (self._name(column.variable) for column in columns)
        shape = one._replace(indices=("",) * len(one.indices))
        if (one.array, one.nouns) != (other.array, other.nouns) or not one.array or (pair[0] > 0) != (pair[1] > 0):
            yield shape, None, set()
            return
        for place, change in enumerate(map(set, zip(one.indices, other.indices, strict=True))):
            if len(change) == 2:
                yield shape, place, change
        if columns[0].value != columns[1].value:
            values = {self._model.value_text(each.variable, each.value or 0) for each in columns}
            yield shape, None if None in (columns[0].value, columns[1].value) else _VALUE, values
        elif one == other:
            yield shape, None, set()


def alike_lines(found: Iterable[Alike]) -> list[str]:
    """Return a line for each kind of thing, with the largest sets first."""
    kinds: dict[tuple[str, str], list[tuple[str, ...]]] = {}
    for each, count in sorted(Counter(found).items(), key=lambda each: _standing(each[0].labels)):
        places = in_words(each.places, ", and ") + f", separately in {count:,} parts" * (count > 1)
        kinds.setdefault((each.noun, places), []).append(each.labels)
    return [f"{_sets_text(things_text(noun), sets)}: {places}" for (noun, places), sets in kinds.items()]


def _standing(labels: Sequence[str]) -> tuple[int, int, str]:
    return -len(labels), len(labels[0]), labels[0]


def _sets_text(things: str, sets: Sequence[Sequence[str]]) -> str:
    if len(sets) == 1 and len(sets[0]) > _MOST_LISTED:
        return f"{len(sets[0]):,} identical {things}"
    texts = [
        in_words(
            [*map(printable, own[:_MOST_LISTED]), *[f"{len(own) - _MOST_LISTED:,} more"] * (len(own) > _MOST_LISTED)]
        )
        for own in sets[:_MOST_SETS]
    ]
    texts += [f"those of {counted(len(sets) - _MOST_SETS, 'more set')}"] * (len(sets) > _MOST_SETS)
    return f"{things} {texts[0]} are identical" + (f", as are {'; '.join(texts[1:])}" if texts[1:] else "")


def _place_texts(places: Mapping[tuple[_IndexedName, int], object]) -> tuple[str, ...]:
    own: dict[_IndexedName, list[int]] = {}
    for name, place in sorted(places, key=lambda at: (-len(at[0].indices), at[0].array, at[1] == _VALUE, at[1])):
        own.setdefault(name, []).append(place)
    texts = []
    for name, listed in own.items():
        words = [_ORDINALS[at] if at < len(_ORDINALS) else f"{at + 1}th" for at in listed if at != _VALUE]
        if listed == [0] and len(name.indices) == 1:
            texts.append(printable(name.array))
            continue
        parts = [f"{in_words(words)} index" if len(name.indices) > 1 else "index"] if words else []
        texts.append(f"the {' and the '.join(parts + ['values'] * (_VALUE in listed))} of {printable(name.array)}")
    return tuple(texts)


def _split(name: str) -> _IndexedName:
    """Read ``x[2,Mon]``, ``x[2][3]``, ``x_2_3`` or ``works_nurse2_day3``."""
    if match := _BRACKETS.fullmatch(name):
        indices = [each.strip(" '\"") for each in re.split(r"[\[\](),]+", match[2]) if each.strip()]
        words = [_NUMBERED_WORD.fullmatch(each) for each in indices]
        labels = [word[2] if word else index for word, index in zip(words, indices, strict=True)]
        return _IndexedName(match[1], tuple(labels), tuple((word and word[1]) or "" for word in words))
    numbers = list(_NUMBERED_WORD.finditer(name))
    if not numbers:
        return _IndexedName(name, (), ())
    # A word that starts the name is the array's, and says nothing of its index.
    nouns = tuple((each.start() and each[1]) or "" for each in numbers)
    is_plain = re.fullmatch(r"\D*\d[\d_, ]*", name) and not any(nouns)
    array = name[: numbers[0].start(2)].rstrip("_ ") if is_plain else re.sub(r"\d+", "*", name)
    return _IndexedName(array, tuple(each[2] for each in numbers), nouns)


def things_text(noun: str) -> str:
    """Return the plural of what an index counts."""
    if not noun:
        return "indices"
    if re.search("[^aeiou]y$", noun):
        return f"{printable(noun[:-1])}ies"
    return printable(noun) + (
        "es" if noun.endswith(("ss", "x", "ch", "sh", "us")) else "" if noun.endswith("s") else "s"
    )

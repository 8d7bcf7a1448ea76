"""The lex constraints that one application of a symmetry repairs. docs/theory/proofs.md has the argument."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from symreduce.planning import Constraint, Derivation, Plan, Ranking, leader_of
from symreduce.symmetry import Signed, SignedChain

# Up to so many variables, a whole stabiliser chain takes a few milliseconds. Only so many factors get one.
_FEW_VARIABLES = 32
_MOST_CHAINS = 16
_FREE_PAIRS = 4
# Asking each larger element whether it moves a literal is quicker than listing all that it moves.
_MOST_INDEXED = 4096


def elements_of(plan: Plan) -> Iterator[Signed]:
    """Yield the elements of a plan's parts that are at hand. The more bases they have, the stronger is the break."""
    chains_left = _MOST_CHAINS
    for part in plan.parts:
        generators, literals = part.factor.generators, part.ranking.literals
        waiting, seen = [each.reason for each in part.constraints], set[Derivation]()
        yield from generators
        for reason in waiting:
            if not isinstance(reason, Derivation):
                yield reason
            elif reason not in seen:
                seen.add(reason)
                waiting += [] if reason.rule == "two values" else [each.reason for each in reason.premises]
        if len(generators) > 1 and len(literals) <= _FEW_VARIABLES and (chains_left := chains_left - 1) >= 0:
            stabilisers = SignedChain.along(literals, generators)
            yield from (each for level in (stabilisers.levels() if stabilisers else ()) for each in level)


def repairable(elements: Iterable[Signed], ranking: Ranking, longest: int, allowance: int) -> Iterator[Constraint]:
    """Yield constraints such that a solution which fails only the latest is repaired by its element.

    An element's *base* is the first literal that it moves. Each base is put below the literals to which its elements
    send it, and below all to which the elements with later bases send those. Where that takes conjugates of more than
    `allowance` literals in all, such later elements are dropped instead. A lone swap gets up to `longest` pairs.
    """
    rank = ranking.rank
    based = sorted(
        ((min(map(rank.__getitem__, each.keys() & rank.keys())), each) for each in elements),
        key=lambda pair: pair[0],
    )
    waiting = dict(enumerate(each for _, each in based))
    index = defaultdict[int, list[int]](list)
    large = [number for number, element in waiting.items() if len(element) > _MOST_INDEXED]
    for number, element in waiting.items():
        for literal in element if len(element) <= _MOST_INDEXED else ():
            index[literal].append(number)

    def movers(literal: int) -> list[int]:
        """Return the waiting elements that move a literal."""
        return sorted(x for x in (*index.get(literal, ()), *large) if literal in waiting.get(x, ()))

    for position, numbers in groupby(range(len(based)), lambda number: based[number][0]):
        base, own = ranking.literals[position], [waiting.pop(number) for number in numbers if number in waiting]
        witnesses = {element[base]: element for element in reversed(own)}
        if -base in witnesses:
            yield Constraint(((base, -base),), witnesses[-base])
        elif len(own) == 1 and all(own[0][y] == x and not movers(x) for x, y in own[0].items()):
            # Each pair repeats the witness.
            pairs = leader_of(own[0], ranking, min(longest, _FREE_PAIRS + max(allowance, 0) // len(own[0]))).pairs
            allowance -= len(pairs[_FREE_PAIRS:]) * len(own[0])
            yield Constraint(pairs, own[0])
        else:
            for image in (images := list(reversed(witnesses))):
                yield Constraint(((base, image),), witness := witnesses[image])
                allowance -= len(numbers_moving := movers(image))
                for number in numbers_moving:
                    if (further := waiting[number][image]) in witnesses:
                        continue
                    if (allowance := allowance - len(witness)) < 0:
                        del waiting[number]
                    else:
                        rename = waiting[number].get
                        witnesses[further] = {rename(x, x): rename(y, y) for x, y in witness.items()}
                        images.append(further)

"""The native closure at a level, against the store of the reduction, and on bad arguments."""

import random

import pytest

from symreduce._native._confluence import LevelClosure
from symreduce._native._reduction import Store


@pytest.mark.parametrize("degree", [1, 7, 64, 65, 256])
def test_closures_after_many_cuts(degree):
    generator = random.Random(degree)
    points = sorted({0, degree - 1, *generator.choices(range(degree), k=5)})

    def pairs(count):
        return [tuple(generator.choices(points, k=2)) for _ in range(count)]

    constraints = [pairs(4) for _ in range(6)]
    closure = LevelClosure(degree, constraints)
    for _ in range(30):
        lengths = {index: generator.randrange(5) for index in sorted(generator.sample(range(6), 3))}
        closure.cut(list(lengths.items()))
        equal = pairs(1)
        above = Store(degree, [each[: lengths.get(index)] for index, each in enumerate(constraints)]).preorder(equal)
        level = closure.above(bytes(range(degree)), equal)
        assert list(level) == [above.index(row) for row in above]
        order = int.from_bytes(closure.order_of(level), "little")
        assert order == sum(row << point * degree for point, row in enumerate(above))


@pytest.mark.parametrize(
    "call",
    [
        lambda _: LevelClosure(257, []),
        lambda _: LevelClosure(2, [[(0, 2)]]),
        lambda closure: closure.cut([(1, 0)]),
        lambda closure: closure.cut([(0, 2)]),
        lambda closure: closure.cut([(0, 0), (0, 1)]),
        lambda closure: closure.above(b"\0", []),
        lambda closure: closure.above(b"\0\2", []),
        lambda closure: closure.above(b"\0\1", [(2, 0)]),
        lambda closure: closure.close(b"\0\1", b"", [], [], None),
        lambda closure: closure.close(b"\0\1", b"\0", [], [b"\0\0"], None),
        lambda closure: closure.close(b"\0\1", b"\0", [], [b"\0\0\2\1"], None),
        lambda closure: closure.close(b"\0\1", b"\0", [], [], (0, 2)),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises((ValueError, IndexError)):
        call(LevelClosure(2, [[(0, 1)]]))

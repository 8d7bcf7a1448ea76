"""The native modules refuse what would otherwise be read out of bounds."""

import pytest

from symreduce import load
from symreduce._native import _groups, _reduction
from symreduce.symmetry._group import stabiliser_chain

CHAIN = stabiliser_chain(load("symmetric:3"))
HUGE = stabiliser_chain(load("symmetric:30"))


@pytest.mark.parametrize(
    "call",
    [
        lambda: _groups.build_chain(-1, [], 1.0, 100),
        lambda: _groups.build_chain(3, [[0, 1, 7]], 1.0, 100),
        lambda: _groups.build_chain(3, [[1, 0]], 1.0, 100),
        lambda: _groups.Chain(),
        lambda: CHAIN.transversal(9),
        lambda: CHAIN.contains([0, 1]),
        lambda: _reduction.reduce(2, [[(0, 2)]], [], 9, 1, False, None),
        lambda: _reduction.reduce(2, [], [CHAIN], 9, 1, False, None),
        lambda: _reduction.reduce(3, [], [None], 9, 1, False, None),
        lambda: _reduction.reduce(3, [], [CHAIN], 9, 0, False, None),
        lambda: _reduction.reduce(30, [], [HUGE], 9, 1, False, None),
        lambda: _reduction.first_unentailed(2, [], [[(0, 2)]], 1, None),
        lambda: _reduction.Store(10**6, []),
        lambda: _reduction.Store(2, [[(0, -1)]]),
        lambda: _reduction.Store(2, [[(0, 1)]]).removable(1),
        lambda: _reduction.Store(2, [[(0, 1)]]).replace(0, [(5, 5)]),
        lambda: _reduction.Store(2, [[(0, 1)]]).proves([], (0, 2)),
        lambda: _reduction.Store(2, [[(0, 1)]]).preorder([], [(3, 0)]),
        lambda: _reduction.Store(2, [[(0, 1)]]).preorder([], [], 4),
    ],
)
def test_bad_arguments_raise(call):
    with pytest.raises((ValueError, TypeError, IndexError)):
        call()


def test_no_variables_and_empty_constraints():
    assert _reduction.reduce(0, [[]], [], 9, 2, False, None)[0] == []
    assert _reduction.Store(0, [[]]).removable(0) == []

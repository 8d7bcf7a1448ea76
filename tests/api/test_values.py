"""Posting groups and breaks that speak of values."""

from itertools import permutations, product

import numpy as np
import pytest
from ortools.sat.python import cp_model
from solver_solutions import cpsat_solutions, in_cpmpy, in_cpsat, in_pysat

from symreduce import Group, InputError, leaders, load, post
from symreduce._core._warnings import NotASymmetryWarning
from symreduce.breaks._break import Break
from symreduce.breaks._order_constraints import OrderConstraint, Precedence
from symreduce.schemes import build

pytestmark = pytest.mark.filterwarnings("error::symreduce._core._warnings.SymreduceWarning")
BACKENDS = pytest.mark.parametrize("solutions", [in_cpsat, in_cpmpy, in_pysat])


def integers(*domains):
    model = cp_model.CpModel()
    made = [model.new_int_var_from_domain(cp_model.Domain.from_values(list(each)), "") for each in domains]
    return model, made


def least_necklaces(length, values):
    """The least string of each class under rotation and renaming."""
    renamings = [dict(zip(values, images, strict=True)) for images in permutations(values)]
    return sorted(
        {
            min(tuple(new[v] for v in x[turn:] + x[:turn]) for turn in range(length) for new in renamings)
            for x in product(values, repeat=length)
        }
    )


@BACKENDS
@pytest.mark.parametrize("values", [(0, 1, 2), (1, 2, 3), (-1, 0, 1)])
def test_mapped_values_are_matched_by_rank(solutions, values):
    assert solutions(leaders("cyclic:4", interchangeable=3), [values] * 4, range(4)) == least_necklaces(4, values)


@pytest.mark.parametrize("values", [(1, 2), (-5, 0, 9), (1, 2, 3, 4, 5)])
def test_interchangeable_values(values):
    model, x = integers(*[values] * 4)
    assert post(model, x, "cyclic:4", interchangeable=len(values)).domain == len(values)
    assert cpsat_solutions(model, x) == least_necklaces(4, values)


def test_a_renaming_constraint_on_other_values():
    model, x = integers(*[(2, 4, 6)] * 3)
    post(model, x, Break(3, [OrderConstraint("renaming", range(3), range(3))], domain=3))
    assert cpsat_solutions(model, x) == [(2, 2, 2), (2, 2, 4), (2, 4, 2), (2, 4, 4), (2, 4, 6)]


def test_the_138_idempotent_magmas_on_1_to_3_with_constants_on_the_diagonal():
    model, x = integers(*[(1, 2, 3)] * 6)
    post(model, [[1, x[0], x[1]], [x[2], 2, x[3]], [x[4], x[5], 3]], "magma:3")
    assert len(cpsat_solutions(model, x)) == 138


def test_a_group_is_reduced_for_the_domain_that_it_implies():
    assert post([], range(1, 7), "tournament:4").domain == 2
    assert post([], range(1, 7), Group(6, [(1, 2, 3, 4, 5, 0)], domain=2)).domain == 2


@pytest.mark.parametrize(
    ("domains", "options", "message"),
    [
        ([range(4)] * 2, {"interchangeable": 3}, r"exactly 3 values, but .* 4 values, 0\.\.3"),
        ([(1, 2)] * 2, {"interchangeable": 3}, r"exactly 3 values, but .* 2 values, 1\.\.2"),
        ([(2, 3), (0, 1)], {"interchangeable": 2}, r"variable 1 over 2\.\.3 and variable 2 over 0\.\.1"),
        ([(2, 3), (1, 2, 3)], {"interchangeable": 3}, r"to the value 1 of variable 1 over 2\.\.3"),
        ([range(3)] * 2, {"interchangeable": 3, "domain": 4}, "domain size cannot be 4"),
    ],
)
def test_values_that_do_not_match_are_refused(domains, options, message):
    model, x = integers(*domains)
    with pytest.raises(InputError, match=message):
        post(model, x, "symmetric:2", **options)
    assert len(model.proto.constraints) == 0


@pytest.mark.parametrize("source", [load("A <= B"), build((1, 2), ordering="reflex")])
def test_only_a_group_takes_interchangeable_values(source):
    with pytest.raises(InputError, match="extend a group"):
        post([], [1, 2], source, interchangeable=2)


def test_a_precedence_that_starts_with_a_value_in_no_domain_is_refused():
    model, x = integers(*[(1, 2, 3)] * 4)
    with pytest.raises(InputError, match=r"the value 0 is in no domain.*own values, 1\.\.3"):
        post(model, np.reshape(x, (2, 2)), build((2, 2), precedence=range(3)))
    with pytest.warns(NotASymmetryWarning, match="the value 0 is in no domain"):
        post(model.clone(), x, Break(4, [], [Precedence((0, 1), (0, 1))]))
    post(model, x, build((2, 2), precedence=range(1, 5)))
    expected = [each for each in product(range(3), repeat=4) if build((2, 2), precedence=range(3)).allows(each)]
    assert cpsat_solutions(model, x) == [tuple(value + 1 for value in each) for each in expected]

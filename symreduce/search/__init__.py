"""A small finite-domain search that hosts the propagators for symmetry breaking, static and during search."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.search._catalogue import FAMILIES, build_problem
    from symreduce.search._catalogue import problem as problem
    from symreduce.search._cpsat import solve_with_cpsat
    from symreduce.search._methods import BreakOptions
    from symreduce.search._model import Model as Model
    from symreduce.search._model import Variable as Variable
    from symreduce.search._model import describe
    from symreduce.search._solve import BRANCHINGS, VALUE_ORDERS
    from symreduce.search._solve import SearchResult as SearchResult
    from symreduce.search._solve import propagate as propagate
    from symreduce.search._solve import solutions as solutions
    from symreduce.search._solve import solve as solve
    from symreduce.search._symmetries import pair_symmetries as pair_symmetries
    from symreduce.search._symmetries import value_symmetries as value_symmetries
    from symreduce.search._symmetries import variable_symmetries as variable_symmetries
else:
    offered_lazily(__name__)

"""Proofs of a formula's break that other people's checkers read, and a solver's proof joined to them."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.proofs._formats import proof_format
    from symreduce.proofs._programs import check_with, program_at, solve_with
    from symreduce.proofs._proof import Proof
    from symreduce.proofs._whole_elements import WholeElements
else:
    offered_lazily(__name__)

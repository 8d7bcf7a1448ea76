"""Showing that some clauses follow from others, in steps that unit propagation confirms."""

from collections.abc import Iterable, Sequence

from symreduce._core import Deadline, SymreduceError, interruptible


def lemmas_for(
    goals: Sequence[Sequence[int]], premises: Iterable[Sequence[int]], deadline: Deadline
) -> list[list[int]]:
    """Return clauses that each follow by propagation from the premises and the earlier ones, as each goal then does."""
    from pysat.solvers import Glucose4

    # The solver makes room for every variable up to the highest, so they are numbered afresh.
    literals, numbers = [0], dict[int, int]()

    def number(literal: int) -> int:
        if literal not in numbers:
            numbers[literal], numbers[-literal] = len(literals), -len(literals)
            literals.append(literal)
        return numbers[literal]

    with Glucose4(with_proof=True) as solver:
        for clause in premises:
            solver.add_clause(list(map(number, clause)))

        def is_wrong(goal: Sequence[int]) -> bool:
            return solver.solve_limited([-number(literal) for literal in goal], expect_interrupt=True) is not False

        if interruptible(lambda _: any(map(is_wrong, goals)), solver.interrupt, deadline):
            raise SymreduceError("a constraint does not follow from its premises. This is a bug in symreduce")
        lemmas = (list(map(int, line.split()[:-1])) for line in solver.get_proof() if not line.startswith("d"))
        return [[literals[x] if x > 0 else -literals[-x] for x in lemma] for lemma in lemmas if lemma]

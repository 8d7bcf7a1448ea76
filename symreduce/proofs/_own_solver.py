"""PySAT's CaDiCaL as a program, called as CaDiCaL's own is: with the paths of a formula and of its DRAT proof."""

import os
import sys


def main(formula: str, proof: str) -> None:
    from pysat.solvers import Cadical195

    solver, target = Cadical195(with_proof=True), os.open(proof, os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0))
    os.dup2(target, logged := solver.prfile.fileno())
    with open(formula, "rb") as file:
        for line in file:
            if line.lstrip()[:1] not in (b"", b"c", b"p"):
                solver.add_clause(list(map(int, line.split()))[:-1])
    if solver.solve():
        print("s SATISFIABLE\nv", *solver.get_model(), 0)
    else:
        print("s UNSATISFIABLE")
    # PySAT never flushes the end of the proof, and closes its file. Open again, that gets the rest when we exit.
    solver.delete()
    os.dup2(target, logged)


if __name__ == "__main__":
    main(*sys.argv[1:])

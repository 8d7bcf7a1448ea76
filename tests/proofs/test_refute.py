"""From a formula to one refutation, with real and with made-up solvers and checkers."""

import gzip
import os
import sys
import time
from pathlib import Path

import pytest
from formula_oracle import dimacs, pigeonhole, ramsey
from proof_checkers import check_dsr, check_veripb

from symreduce import InputError, LimitError, MissingDependencyError, refute
from symreduce.proofs._drat import lemmas_in

CHECKERS = {".sr": check_dsr, ".pbp": check_veripb}
# No symmetry, and no unit to start from.
RIGID = [[1, 2], [1, -2], [-1, 3], [-1, -3], [2, 3, 4], [2, 4]]
needs_scripts = pytest.mark.skipif(os.name == "nt", reason="a script is no program on Windows")


@pytest.fixture(params=CHECKERS)
def proof(request, tmp_path):
    return tmp_path / f"proof{request.param}"


@pytest.fixture
def program(tmp_path):
    def make(code):
        (path := tmp_path / "program").write_text(f"#!{sys.executable}\nimport sys\n{code}\n")
        path.chmod(0o755)
        return path

    return make


def is_refutation(clauses, proof):
    return frozenset() in CHECKERS[proof.suffix](clauses, proof.read_text())


@pytest.mark.parametrize("keep", ["classes", "answer"])
@pytest.mark.parametrize("clauses", [pigeonhole(5), ramsey(3, 4, 9), RIGID, [[1, 2], []]], ids=range(4))
def test_the_joined_proof_refutes_the_original_formula(proof, clauses, keep):
    size = len(clauses)
    result = refute(clauses, proof, keep=keep)
    assert result and result.accepted is None and is_refutation(clauses, proof) and len(clauses) == size


def test_the_command_on_a_packed_file(cli, tmp_path, proof):
    (path := tmp_path / "in.cnf.gz").write_bytes(gzip.compress(dimacs(pigeonhole(3)).encode()))
    outcome = cli("refute", path, proof, "--format", "json")
    assert outcome.status == 0 and outcome.json["refuted"] and is_refutation(pigeonhole(3), proof)


def test_a_satisfiable_formula_gets_a_solution_and_no_proof(cli, tmp_path, proof):
    (path := tmp_path / "in.cnf").write_text(dimacs(clauses := ramsey(3, 3, 5), 11))
    outcome = cli("refute", path, proof)
    answer, values = outcome.stdout.splitlines()
    *solution, _ = map(int, values.split()[1:])
    assert (outcome.status, answer, len(solution)) == (1, "s SATISFIABLE", 11) and not proof.exists()
    assert all(set(clause) & set(solution) for clause in clauses)


@needs_scripts
def test_a_solver_that_writes_text_and_defines_a_variable(proof, program):
    lemmas = "c a comment\n9 -2 0\n-9 2 0\n1 4 0\nd 4 1 0\nd 2 4 0\n1 0\n0\nnothing counts after the end"
    assert refute(RIGID, proof, solver=program(f"open(sys.argv[2], 'w').write({lemmas!r}); print('s UNSATISFIABLE')"))
    assert is_refutation(RIGID, proof) and ("d 4 1 0" in proof.read_text() or "del find" in proof.read_text())


def test_binary_drat(tmp_path):
    (path := tmp_path / "proof").write_bytes(b"d\x7f\x83\x80\x01\x00a\x82\x02\xff\x7f\x00a\x00a\x02\x00")
    assert list(lemmas_in(path)) == [(True, [-63, -8193]), (False, [129, -8191])]


@needs_scripts
@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("print('out of memory')", "no answer: out of memory"),
        ("print('s UNSATISFIABLE')", "wrote no proof"),
        ("print('s SATISFIABLE'); print('v 1 2 3 4 0')", "no solution"),
        ("open(sys.argv[2], 'w').write('7 1 0 1 2 0'); print('s UNSATISFIABLE')", "not in the DRAT format"),
    ],
)
def test_a_solver_that_fails_leaves_no_proof(tmp_path, program, code, words):
    with pytest.raises(InputError, match=words):
        refute(RIGID, tmp_path / "proof.sr", solver=(solver := program(code)), keep="classes")
    assert list(tmp_path.iterdir()) == [solver]


@needs_scripts
def test_the_time_limit_ends_the_solver(tmp_path, program):
    solver, start = program("import time; time.sleep(60)"), time.monotonic()
    with pytest.raises(LimitError, match="before the solver"):
        refute(RIGID, tmp_path / "proof.sr", solver=solver, time_limit=0.3)
    assert time.monotonic() - start < 30 and list(tmp_path.iterdir()) == [solver]


@needs_scripts
def test_the_checker_reads_the_users_file_and_must_say_that_it_accepts(cli, tmp_path, proof, program):
    (path := tmp_path / "in.cnf").write_text(dimacs(RIGID))
    options, accepted = {
        ".sr": ([], "s VERIFIED UNSAT"),
        ".pbp": (["--cnf", "--requireUnsat"], "Verification succeeded."),
    }[proof.suffix]
    code = f"assert sys.argv[1:{len(options) + 3}] == {[*options, str(path), str(proof)]}; print({accepted!r})"
    outcome = cli("refute", path, proof, "--checker", program(code))
    assert (outcome.status, outcome.stdout) == (0, "s UNSATISFIABLE\nc the checker accepted the proof\n")
    outcome = cli("refute", path, proof, "--checker", program("print('s VALID')"))
    assert outcome.status == 1 and outcome.stdout.startswith("s UNKNOWN") and "s VALID" in outcome.stdout


def test_a_missing_program_or_a_wrong_model_is_refused_at_once(tmp_path):
    with pytest.raises(MissingDependencyError, match="no such program"):
        refute(RIGID, tmp_path / "proof.sr", checker=tmp_path / "dsr-trim")
    with pytest.raises(InputError, match="only for a CNF"):
        refute(Path(__file__).parents[2] / "examples" / "seating.mzn", tmp_path / "proof.sr")

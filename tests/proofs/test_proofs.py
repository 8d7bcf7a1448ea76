"""A checker of our own accepts each proof, and then holds exactly the clauses that were posted."""

import copy
import itertools
import random

import pytest
from counter_encodings import margins, with_bounds
from formula_oracle import dimacs, parity, pigeonhole, planted, ramsey, shuffled
from proof_checkers import Rejected, check_dsr, check_veripb
from pysat.formula import CNF, WCNF, IDPool
from pysat.solvers import Glucose4
from signed_groups import (
    array,
    assignments,
    classes,
    mirrored,
    negation,
    orbit,
    subsets,
    tournament,
    variable_count,
    wreath,
)

from symreduce import InputError, LimitError, break_symmetry
from symreduce.planning import _tuning
from symreduce.proofs import _dsr, _sections, _weights
from symreduce.symmetry import SignedMaps

CHECKERS = {".sr": check_dsr, ".pbp": check_veripb}
GROUPS = {
    "matrix": array(3, 3),
    "graph": subsets(5, 2),
    "negated graph": [*subsets(4, 2), negation(range(1, 7))],
    "tournament": tournament(4),
    "wreath": wreath(2, 3),
}

TWO_CYCLES = mirrored({x + start: x % 11 + 1 + start for x in range(1, 12) for start in (0, 11)})
CYCLED = [[1, 2, -8], [2, 3, 4, 11], [-4, 5], [1, -5, 9, 13, 17], [-1, -3, -10]]


@pytest.fixture(params=CHECKERS)
def proof(request, tmp_path):
    return tmp_path / f"proof{request.param}"


def as_sets(clauses):
    return {frozenset(clause) for clause in clauses if not any(-x in clause for x in clause)}


def proved(clauses, proof, count=0, **options):
    """Break a copy with a proof, check that, and return the result and the new formula."""
    formula = CNF()
    formula.clauses, formula.nv = copy.deepcopy(clauses), max([count, *(abs(x) for each in clauses for x in each)])
    posted = break_symmetry(formula, proof=proof, **options)
    reached, empty = CHECKERS[proof.suffix](clauses, proof.read_text()), frozenset()
    assert reached - {empty} == as_sets(formula.clauses) - {empty}
    assert [] in clauses or (empty in reached) == ("it is unsatisfiable" in str(posted))
    return posted, formula.clauses


def solutions(clauses, count):
    with Glucose4() as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return {each for each in assignments(count) if solver.solve(list(each))}


def symmetric_formula(generators, rng):
    count = variable_count(generators)
    seeds = ([x * rng.choice((1, -1)) for x in rng.sample(range(1, count + 1), size)] for size in (3, 4))
    return [sorted(clause) for seed in seeds for clause in orbit(seed, generators)]


@pytest.mark.parametrize("options", [{}, {"complete": True}, {"budget": 2}, {"keep": "answer"}], ids=str)
def test_random_formulas_with_repeats_tautologies_and_unused_variables(proof, options):
    posting = 0
    for seed in range(25):
        rng = random.Random(seed)
        clauses, _ = planted(rng, count := rng.randint(2, 6))
        posted, broken = proved(clauses, proof, count, **options)
        assert bool(solutions(broken, count)) == bool(solutions(clauses, count))
        assert posted.constraint_count <= options.get("budget", 1000)
        posting += len(broken) > len(clauses)
    assert posting > (3 if "keep" in options else 15)


@pytest.mark.parametrize("name", GROUPS)
def test_every_class_keeps_a_solution(proof, name):
    generators, count = GROUPS[name], variable_count(GROUPS[name])
    clauses = symmetric_formula(generators, random.Random(name))
    posted, broken = proved(clauses, proof)
    before, after = solutions(clauses, count), solutions(broken, count)
    found = [mirrored(each.signed()) for each in posted.group.symmetries]
    kept = [len(each & after) for each in classes(before, found)]
    assert min(kept, default=1) >= 1 and (not posted.complete or set(kept) <= {1})
    assert len(after) < len(before) or not before


@pytest.mark.parametrize(
    ("clauses", "budget", "rule"),
    [
        (pigeonhole(5), None, "element"),
        (ramsey(3, 3, 5), None, "two values"),
        ([sorted(each) for seed in CYCLED for each in orbit(seed, [TWO_CYCLES])], None, "rules"),
        (parity([[x, x + 6, x + 12, x + 18] for x in range(1, 7)]), None, "units"),
        ([[x, x % 12 + 1, -((x + 2) % 12 + 1)] for x in range(1, 13)], 3, "two values"),
    ],
    ids=range(5),
)
def test_veripb_proves_the_break_that_is_posted_without_a_proof(tmp_path, clauses, budget, rule):
    posted, broken = proved(clauses := copy.deepcopy(clauses), tmp_path / "proof.pbp", budget=budget)
    assert not posted.notes and rule in {getattr(each.reason, "rule", "element") for each in posted._plan.constraints()}
    break_symmetry(clauses, budget=budget)
    assert broken == clauses


def test_a_constraint_whose_premises_are_out_of_reach_is_left_out(tmp_path, monkeypatch):
    def give_up(*_):
        raise LimitError("too many")

    monkeypatch.setattr("symreduce.planning.completion._premises.Premises.of", give_up)
    posted, _ = proved([*pigeonhole(3), [13, 14]], tmp_path / "proof.pbp")
    assert posted.constraint_count == 1 and "left out" in str(posted) and not posted.complete


@pytest.mark.parametrize("name", GROUPS)
def test_fixing_keeps_the_answer(proof, name):
    for seed in range(3):
        clauses = symmetric_formula(GROUPS[name], random.Random(seed))
        with Glucose4(bootstrap_with=clauses) as before, Glucose4() as after:
            after.append_formula(proved(clauses, proof, keep="answer")[1])
            assert before.solve() == after.solve()


def test_fixing_alone_refutes_the_pigeons(proof):
    posted, _ = proved(shuffled(random.Random(0), pigeonhole(6)), proof, keep="answer")
    assert posted.to_dict()["satisfiable"] is False


def test_fixing_says_that_it_leaves_hidden_symmetry_alone(proof):
    posted, _ = proved(with_bounds(*margins(7, 3, 2), "seqcounter"), proof, keep="answer")
    assert "encodings hide" in str(posted) and "encodings hide" in posted.to_dict()["notes"][0]


def test_a_plan_in_bulk_with_several_orders(proof, monkeypatch):
    monkeypatch.setattr(_tuning, "FEW_MOVES", 0)
    monkeypatch.setattr(_sections, "_FEWEST_PAIRS", 1)
    cycle = [
        [21, 22, 23],
        [22, 23, 24],
        [23, 24, 25],
        [24, 25, 21],
        [25, 21, 22],
        *([21 + x, -21 - (x + 1) % 5] for x in range(5)),
    ]
    posted, _ = proved(shuffled(random.Random(1), [*pigeonhole(4), *cycle, [26, 27], [28, 29, 30]]), proof)
    assert len(posted._plan.bulk.chains) > 5
    assert proof.suffix == ".sr" or proof.read_text().count("pre_order") > 2


@pytest.mark.parametrize("copies", [1, 2])
def test_a_plan_on_the_inputs_of_gates_gets_whole_witnesses(proof, monkeypatch, copies):
    """Each two columns of a matrix are both true in some row. With two copies of each gate, an input fixes no gate."""
    monkeypatch.setattr("symreduce.planning._planner.split_off_bulk", lambda maps, *_: (maps, SignedMaps.of([])))
    monkeypatch.setattr(_tuning, "FEW_MOVES", 0)
    monkeypatch.setattr(_tuning, "BUSIER", 1)
    gates, clauses = itertools.count(13), []
    for columns in itertools.combinations(range(1, 5), 2):
        own = [(next(gates), row) for row in (0, 4, 8) for _ in range(copies)]
        clauses += [[gate for gate, _ in own], *([-gate, row + x] for gate, row in own for x in columns)]
        clauses += ([gate, *(-row - x for x in columns)] for gate, row in own)
    posted, _ = proved(clauses, proof, budget=3)
    assert posted.constraint_count and (len(posted._plan.order) == 12) == (copies == 1)


def test_dsr_says_what_it_leaves_out_and_keeps_a_lone_swap_whole(tmp_path):
    posted, _ = proved(pigeonhole(5), tmp_path / "proof.sr")
    assert not posted.complete and "DSR cannot express" in str(posted) and posted.to_dict()["notes"]
    posted, _ = proved([[1, 2], [4, 5], [2, -3], [5, -6], [1, 4], [1, 2, 3], [4, 5, 6]], tmp_path / "proof.sr")
    assert posted.complete and posted.new_variables == 2 and not posted.notes


def test_dsr_with_no_room_for_further_witnesses(tmp_path, monkeypatch):
    whole, _ = proved(clauses := [list(range(1, 41))], tmp_path / "proof.sr")
    monkeypatch.setattr(_dsr, "_LITERALS_ALWAYS_ALLOWED", 0)
    assert 0 < proved(clauses, tmp_path / "proof.sr")[0].constraint_count < whole.constraint_count == 40 * 39 // 2


def test_constraints_whose_weights_would_be_too_long_are_left_out(tmp_path, monkeypatch):
    whole, _ = proved(pigeonhole(5), tmp_path / "proof.pbp")
    monkeypatch.setattr(_weights, "MOST_BITS", 7)
    posted, _ = proved(pigeonhole(5), tmp_path / "proof.pbp")
    assert 0 < posted.constraint_count < whole.constraint_count and "cut short or left out" in str(posted)


def test_the_weights_of_a_matrix_grow_with_its_sides_and_not_its_area(tmp_path):
    break_symmetry(pigeonhole(30), proof=tmp_path / "proof.pbp")
    assert max(map(len, (tmp_path / "proof.pbp").read_text().split())) < 30


def test_symmetry_behind_an_encoding_gives_way_to_that_of_the_clauses(proof):
    clauses = with_bounds(*margins(5, 3, 2), "seqcounter")
    posted, broken = proved(clauses, proof)
    assert 1 < posted.group.order < break_symmetry(copy.deepcopy(clauses)).group.order
    assert len(broken) > len(clauses) and "encodings hide" in str(posted) and not posted.complete


def test_a_given_group_is_broken_as_far_as_it_keeps_the_clauses(proof):
    clauses = with_bounds(*margins(4, 2, 2), "seqcounter")
    posted, broken = proved(clauses, proof, symmetry="matrix:4x2")
    assert len(broken) > len(clauses) and "cannot be expressed" in str(posted) and not posted.complete
    after = solutions(broken, 8)
    assert all(each & after for each in classes(solutions(clauses, 8), array(4, 2)))


def test_the_fallback_never_merges_classes_of_a_given_group(proof):
    # The swap of 1 and 2 needs that of 5 and 6. The clauses have more symmetry, which the user does not want.
    clauses = [[1, 2, 3, 4], [-1, 5], [-2, 6], [-3, 7], [-4, 8], [1, -5], [2, -6], [3, -7], [4, -8]]
    _, broken = proved(clauses, proof, symmetry="(1,2)(4)")
    after = solutions(broken, 4)
    assert all(each & after for each in classes(solutions(clauses, 4), [{1: 2, 2: 1, -1: -2, -2: -1}]))


def test_a_complete_break_of_a_projection(tmp_path):
    clauses = [[1, 2, 3, 4], *([-x, x + 4] for x in range(1, 5)), [-5, -6, -7, -8]]
    posted, broken = proved(clauses, tmp_path / "proof.pbp", variables=[1, 2, 3, 4], complete=True)
    assert posted.complete and len(solutions(broken, 4)) == 3


def test_new_variables_from_a_pool(proof):
    pool = IDPool(start_from=50, occupied=[[52, 54]])
    posted, broken = proved(pigeonhole(3), proof, pool=pool)
    assert posted.new_variables and not {abs(x) for clause in broken for x in clause} & {13, 52, 53, 54}


def test_a_formula_without_symmetry_gets_an_empty_proof(proof):
    assert proved([[1], [1, -2]], proof)[1] == [[1], [1, -2]]


def spoiled(text):
    """Yield the proof with the first literal of one step negated."""
    lines = text.splitlines()
    for number, line in enumerate(lines):
        words = line.split()
        if words[0] in ("dom", "rup", "red") and words[1] != ">=":
            words[2] = words[2][1:] if words[2][0] == "~" else f"~{words[2]}"
        elif words[0].lstrip("-").isdigit() and words.count(words[0]) > 1:
            words = [str(-int(word)) if word == words[0] else word for word in words]
        else:
            continue
        yield "\n".join([*lines[:number], " ".join(words), *lines[number + 1 :]])


def test_spoiled_proofs_are_rejected(proof):
    clauses = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]]
    _, broken = proved(clauses, proof)
    check, outcomes = CHECKERS[proof.suffix], []
    for text in list(spoiled(proof.read_text()))[:40]:
        try:
            outcomes.append(check(clauses, text) == as_sets(broken))
        except Rejected:
            outcomes.append(None)
    assert outcomes.count(None) > 0.6 * len(outcomes) > 2
    with pytest.raises(Rejected):
        check([[-x for x in clauses[0]], *clauses[1:]], proof.read_text())


@pytest.mark.parametrize(
    "text",
    ["0", "-1 0\n-2 0", "-1 2 -1 2 0\n1 -2 1 -2 0\n-1 -1 -2 0", "-1 -1 -1 2 -2 0", "1 2 1 1 3 0"],
)
def test_wrong_dsr_steps_are_rejected(text):
    with pytest.raises(Rejected):
        check_dsr([[1, 2]], text)


@pytest.mark.parametrize(
    "change",
    [
        ("-2 u0 2 v0", "2 u0 -2 v0"),
        ("-2 u0 2 v0", "-2 u0 3 v0"),
        ("x1 x2 x2 x1", "x1 x1 x2 x2"),
        ("x1 x2 x2 x1", "x1 0 x2 0"),
        ("load_order\n", "rup >= 1 ;\nload_order\n"),
        ("load_order\n", "red 1 x1 >= 1 ; x1 1\nload_order\n"),
        ("load_order\n", "del id 1\nload_order\n"),
        ("load_order\n", "c 1\nload_order\n"),
        ("pol 1 2 + 3 +", "pol 1 3 +"),
    ],
    ids=" to ".join,
)
def test_wrong_veripb_steps_are_rejected(change):
    order = "vars\nleft u0 u1\nright v0 v1\nend\ndef\n-2 u0 2 v0 -1 u1 1 v1 >= 0 ;\nend\ntransitivity\nvars\n"
    order += "fresh_right w0 w1\nend\nproof\nproofgoal #1\npol 1 2 + 3 +\nc -1\nend\nend\nend\nend\n"
    text = f"pseudo-Boolean proof version 1.2\nf 1\npre_order o\n{order}load_order o x1 x2\n"
    text += "dom 1 ~x1 1 x2 >= 1 ; x1 x2 x2 x1\nload_order\n"
    assert check_veripb([[1, 2]], text) == as_sets([[1, 2], [-1, 2]])
    with pytest.raises(Rejected):
        check_veripb([[1, 2]], text.replace(*change))


def test_the_command_writes_the_formula_that_the_proof_reaches(cli, tmp_path, proof):
    (path := tmp_path / "in.cnf").write_text(dimacs(clauses := pigeonhole(3)))
    outcome = cli("break", path, "--proof", proof)
    assert CHECKERS[proof.suffix](clauses, proof.read_text()) == as_sets(CNF(from_string=outcome.stdout).clauses)
    notes = cli("break", path, "--proof", proof, "--format", "json").json["notes"]
    assert bool(notes) == (proof.suffix == ".sr") and all(note in outcome.stderr for note in notes)


def test_what_cannot_be_proved_is_refused_before_any_work(cli, tmp_path):
    from ortools.sat.python.cp_model import CpModel

    def no_work(*_):
        raise AssertionError

    weighted, proof = WCNF(), tmp_path / "proof.sr"
    weighted.append([1, 2], 3)
    (model := tmp_path / "model.mzn").write_text("this is never flattened")
    for given, path, words in [
        ([[1, 2]], tmp_path / "proof.drat", r"\.sr for DSR"),
        ([[1, 2]], 7, "a file's path"),
        ([[1, 2]], tmp_path / "nowhere" / "proof.sr", "does not exist"),
        (weighted, proof, "has weights"),
        (CpModel(), proof, "only for a CNF"),
        (model, proof, "only for a CNF"),
        (proof, proof, "a file of its own"),
    ]:
        with pytest.raises(InputError, match=words):
            break_symmetry(given, proof=path, progress=no_work)
    assert "a file of its own" in cli("break", model, "--proof", proof, "-o", proof, "-f", "json").stderr
    assert list(tmp_path.iterdir()) == [model]


def test_ctrl_c_while_writing_leaves_the_old_files_and_the_formula(proof, monkeypatch):
    def interrupt(stage, *_):
        if stage == "proof steps written":
            raise KeyboardInterrupt

    monkeypatch.setattr("symreduce.proofs._proof._CHUNK_CHARACTERS", 10)
    monkeypatch.setattr("symreduce._core._deadline._SECONDS_BETWEEN_TICKS", 0)
    proof.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        break_symmetry(clauses := pigeonhole(3), proof=proof, progress=interrupt)
    assert clauses == pigeonhole(3) and proof.read_text() == "old" and list(proof.parent.iterdir()) == [proof]

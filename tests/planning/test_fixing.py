"""Keeping only a formula's answer, against brute force and a plain check of each step."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest
from pysat.card import CardEnc
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF, IDPool
from pysat.solvers import Solver

from symreduce import InputError, break_symmetry
from symreduce._core import Deadline, OutOfTime
from symreduce.model import Formula, NeutralModel
from symreduce.planning import FixingStep, fixed
from symreduce.planning.fixing._remainder import Remainder


def random_generators(rng):
    """Rows and columns of a matrix with some more variables, or a few sparse maps, which may negate."""
    height, width = rng.choice([(2, 3), (3, 3), (2, 4), (3, 4), (4, 2), (2, 5), (1, 6)])
    count, maps = height * width + rng.randrange(2), []
    rows = [[row * width + column + 1 for column in range(width)] for row in range(height)]
    for lines in rng.choice([[rows], [list(zip(*rows, strict=True))], [rows, list(zip(*rows, strict=True))], []]):
        maps += [dict(zip([*lines[0], *other], [*other, *lines[0]], strict=True)) for other in lines[1:]]
    for _ in range(rng.choice([0, 0, 1, 3]) or (not maps)):
        moved = rng.sample(range(1, count + 1), rng.randint(1, 4))
        images = moved if rng.random() < 0.6 else rng.sample(moved, len(moved))
        maps.append({x: y * rng.choice([1, -1, -1]) for x, y in zip(moved, images, strict=True)})
    return count, rows, maps


def orbit(clause, maps):
    found = [frozenset(clause)]
    for each in found:
        images = {frozenset(g.get(abs(x), abs(x)) * (1 if x > 0 else -1) for x in each) for g in maps}
        found += sorted(images.difference(found), key=sorted)
        if len(found) > 80:
            return []
    return list(map(sorted, found))


def random_formula(seed, soft=0):
    """A formula with symmetry, which for a third of the seeds one clause more or less almost keeps."""
    rng = random.Random(seed)
    count, rows, maps = random_generators(rng)

    def clause(size):
        return [x * rng.choice([1, -1, -1]) for x in rng.sample(range(1, count + 1), size)]

    column = [row[0] for row in rows]
    likely = [rows[0], rows[0], column, [-x for x in rows[0][:2]], [-x for x in column[:2]], [-x for x in column[:3]]]
    starts = rng.sample(likely, rng.randint(0, 4)) + [clause(rng.randint(2, 4)) for _ in range(rng.randint(1, 4))]
    hard = [each for start in starts if len(start) > 1 for each in orbit(start, maps)]
    weighed = [(x, w) for w in rng.choices(range(4), k=soft) for x in orbit(clause(rng.randint(1, 3)), maps)]
    if seed % 6 == 0 and hard:
        hard.pop(rng.randrange(len(hard)))
    elif seed % 6 == 1:
        hard.append(clause(rng.randint(1, 3)))
    elif seed % 6 == 2 and weighed:
        weighed.append(rng.choice(weighed))
    elif seed % 6 == 3 and hard:
        hard += [rng.choice(hard) * 2, [1, -1]]
    return count, hard, weighed


def costs(count, hard, soft=()):
    """Each assignment of the first variables with its cost, which is infinite unless the hard clauses allow it."""
    values = np.array(list(product([False, True], repeat=count)))
    total = np.zeros(len(values))

    def fails(clause):
        return np.all([values[:, abs(x) - 1] != (x > 0) for x in clause], axis=0)

    for clause, weight in soft:
        total[fails(clause)] += weight
    for clause in hard:
        if max(map(abs, clause)) <= count:
            total[fails(clause)] = np.inf
    if any(abs(x) > count for clause in hard for x in clause):
        with Solver(name="minisat22", bootstrap_with=hard) as solver:
            for place in np.flatnonzero(total < np.inf):
                if not solver.solve([x if value else -x for x, value in enumerate(values[place], 1)]):
                    total[place] = np.inf
    return values, total


def optimum(formula):
    with RC2(formula) as solver:
        return None if solver.compute() is None else solver.cost


def is_refuted(clauses, true):
    """Say whether unit propagation from these literals meets a conflict."""
    true = set(true)
    while not any(-x in true for x in true):
        rests = [{x for x in clause if -x not in true} for clause in clauses if true.isdisjoint(clause)]
        if not all(rests):
            return True
        if not (units := {x for rest in rests if len(rest) == 1 for x in rest}):
            return False
        true |= units
    return True


def is_redundant(step, clauses):
    assumed = [-x for x in step.clause]
    if step.witness is None:
        return is_refuted(clauses, assumed)

    def image(literal):
        value = step.witness.get(abs(literal), abs(literal))
        return value == (literal > 0) if isinstance(value, bool) else value * (1 if literal > 0 else -1)

    known = set(map(frozenset, clauses))
    images = ([image(x) for x in clause] for clause in [*clauses, step.clause])
    goals = (frozenset(x for x in each if x is not False) for each in images if not any(x is True for x in each))
    return all(goal in known or is_refuted(clauses, [*assumed, *(-x for x in goal)]) for goal in goals)


def steps_of(count, clauses, has_chains):
    model = NeutralModel.of_formula(Formula.from_clauses(clauses, variable_count=count))
    return fixed(model, (), Deadline(), is_proved=True, has_chains=has_chains)


def pigeons(count, holes, room=1):
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(count)]
    return rows + [[-x for x in full] for column in zip(*rows, strict=True) for full in combinations(column, room + 1)]


def test_the_check_of_a_step_can_fail():
    clauses = pigeons(2, 2)
    assert is_redundant(FixingStep((1, -2), {1: True, 2: 1, 3: 4, 4: 3}), clauses)
    assert not is_redundant(FixingStep((1, -2), {1: True, 2: 1}), clauses)
    assert not is_redundant(FixingStep((1, -2)), clauses)


@pytest.mark.parametrize("has_chains", [False, True])
def test_each_step_is_redundant(has_chains):
    kinds = set()
    for seed in range(200):
        count, clauses, _ = random_formula(seed)
        is_satisfiable = costs(count, clauses)[1].min() == 0
        fixing = steps_of(count, clauses, has_chains)
        for step in fixing.steps:
            assert is_redundant(step, clauses), (seed, step)
            clauses.append(list(step.clause))
            kinds.add((len(step.clause), min(len(step.witness or ()), 2)))
        assert fixing.answer in (None, is_satisfiable), seed
        assert is_refuted(clauses, []) == (fixing.answer is False), seed
        for element in fixing.left.generators.plain:
            images = ([-element.get(x, x) for x in clause] for clause in clauses)
            assert all(is_refuted(clauses, image) for image in images), seed
    assert kinds >= {(1, 0), (1, 1), (1, 2), (2, 2)}


@pytest.mark.parametrize(("price", "literals"), [(0, 10**6), (1, 0), (100, 10**6)])
def test_the_optimum_stays_for_all_pinned_values(monkeypatch, price, literals):
    monkeypatch.setattr("symreduce.planning._tuning.PRICE", price)
    monkeypatch.setattr("symreduce.planning._tuning.REDETECTED_LITERALS", literals)
    changed = 0
    for seed in range(1000 * price, 1000 * price + 100):
        count, hard, soft = random_formula(seed, soft=seed % 5 // 2)
        formula = WCNF()
        formula.hard, formula.nv = list(hard), count
        formula.soft, formula.wght = [x for x, _ in soft], [w for _, w in soft]
        options = [{}, {}, {"budget": 0}, {"budget": 1}, {"pin": [1]}, {"pin": [2, 3]}, {"distinct": [[1, 2]]}][
            seed % 7
        ]
        posted = break_symmetry(formula, keep="answer", **options)
        assert formula.hard[: len(hard)] == hard and posted.constraint_count <= options.get("budget", 10**6)
        (values, before), (_, after) = costs(count, hard, soft), costs(count, formula.hard, soft)
        pinned = values[:, [x - 1 for x in options.get("pin", [])]]
        for row in product([False, True], repeat=pinned.shape[1]):
            assert before[own := (pinned == row).all(axis=1)].min() == after[own].min(), seed
        changed += (before != after).any()
    assert changed > 30


@pytest.mark.parametrize("seed", range(60))
def test_the_answer_stays_behind_counters(seed):
    rng = random.Random(seed)
    height, width = rng.randint(3, 6), rng.randint(3, 6)
    rows = [[row * width + column + 1 for column in range(width)] for row in range(height)]
    pool, clauses = IDPool(start_from=height * width + 1), []
    for lines in (rows, list(map(list, zip(*rows, strict=True)))):
        encode, bound = rng.choice([CardEnc.atmost, CardEnc.atleast, CardEnc.equals]), rng.randint(1, 2)
        for line in lines:
            near = bound + (seed % 4 == 0 and line is lines[0])
            clauses += encode(line, near, vpool=pool, encoding=rng.choice([1, 1, 6])).clauses
    if seed % 3 == 0:
        for a, b, c, d in (row[:4] for row in rows if width > 3):
            link = pool.id()
            for three, odd in (((a, b, link), 0), ((link, c, d), 1)):
                signs = (each for each in product([1, -1], repeat=3) if each.count(-1) % 2 != odd)
                clauses += [[sign * x for sign, x in zip(each, three, strict=True)] for each in signs]
    before, after, sign = WCNF(), WCNF(), rng.choice([1, -1])
    for formula in (before, after):
        formula.extend(clauses)
        if seed % 2:
            formula.extend([[sign * x] for row in rows[:2] for x in row], weights=[1] * width + [2] * width)
    posted = break_symmetry(after, keep="answer", budget=0 if seed % 5 == 0 else None)
    assert optimum(before) == optimum(after)
    assert posted.to_dict()["satisfiable"] in (None, optimum(before) is not None)


@pytest.mark.parametrize(("count", "holes", "room"), [(9, 8, 1), (9, 4, 2), (7, 2, 3)])
def test_too_many_pigeons_are_refuted(count, holes, room):
    clauses = pigeons(count, holes, room)
    posted = break_symmetry(clauses, keep="answer")
    assert is_refuted(clauses, []) and "is unsatisfiable" in str(posted) and not posted.new_variables


def test_a_proof_gets_no_step_that_needs_lifting():
    pool, rows = IDPool(start_from=43), pigeons(7, 6)[:7]
    columns = (CardEnc.atmost(list(column), 1, vpool=pool).clauses for column in zip(*rows, strict=True))
    clauses = rows + [clause for column in columns for clause in column]
    fixing = steps_of(pool.top, clauses, True)
    assert fixing.skips_hidden and fixing.steps
    for step in fixing.steps:
        assert is_redundant(step, clauses)
        clauses.append(list(step.clause))


def test_a_formula_without_symmetry_stays_as_it_is():
    rng = random.Random(1)
    clauses = [[x * rng.choice([1, -1]) for x in rng.sample(range(1, 21), 3)] for _ in range(70)] + [[21, 1, 2]]
    assert "no symmetry was found" in str(break_symmetry(clauses, keep="answer")) and len(clauses) == 71


@pytest.mark.parametrize("comment", ["c t mc", "c p show 1 2 0", "c ind 1 0"])
def test_counting_is_refused(tmp_path, comment):
    (path := tmp_path / "count.cnf").write_text(text := f"p cnf 3 1\n{comment}\n1 2 3 0\n")
    for model in (path, CNF(from_string=text)):
        with pytest.raises(InputError, match="projection or asks for a model count"):
            break_symmetry(model, keep="answer")


def test_a_given_group_is_broken_alone_and_shown_variables_are_refused():
    posted = break_symmetry(clauses := pigeons(3, 3), keep="answer", symmetry="(1,4)(2,5)(3,6)")
    assert posted.constraint_count == 1 and not any(6 < abs(x) <= 9 for clause in clauses[12:] for x in clause)
    with pytest.raises(InputError, match="tell solutions apart"):
        break_symmetry(pigeons(3, 3), keep="answer", variables=[1, 2])


def test_weights_past_a_word_keep_their_optimum():
    formula = WCNF()
    formula.extend([[-1], [-2], [-3, -4], [3, 4]])
    formula.extend([[1, 3], [2, 3], [4]], weights=[2**70, 2**70, 2**72])
    break_symmetry(formula, keep="answer")
    assert Solver(bootstrap_with=formula.hard).solve([4])


@pytest.mark.parametrize("calls", range(6))
def test_the_answer_stays_whenever_time_runs_out(monkeypatch, calls):
    real, made = Remainder.fix, []

    def late(self, *arguments, **options):
        result = real(self, *arguments, **options)
        made.append(None)
        if len(made) > calls // 2:
            raise OutOfTime
        return result

    monkeypatch.setattr(Remainder, "fix", late)
    for seed in range(20):
        made.clear()
        count, clauses, _ = random_formula(seed)
        before = costs(count, clauses)[1].min()
        break_symmetry(clauses, keep="answer", budget=0 if calls % 2 else None)
        assert costs(count, clauses)[1].min() == before


def test_no_time_leaves_the_formula_as_it_is():
    posted = break_symmetry(clauses := pigeons(5, 5), keep="answer", time_limit=1e-6)
    assert "time limit" in posted.shortfall and clauses == pigeons(5, 5)


def test_the_default_break_makes_the_ordering_principle_easy():
    arc = {pair: number for number, pair in enumerate(permutations(range(16), 2), 1)}
    for turn in (1, -1):
        x = {pair[::turn]: number for pair, number in arc.items()}
        clauses = [[x[a, b] for a in range(16) if a != b] for b in range(16)] + [[-x[a, b], -x[b, a]] for a, b in x]
        clauses += [[-x[a, b], -x[b, c], x[a, c]] for a, b, c in permutations(range(16), 3)]
        break_symmetry(clauses)
        with Solver(name="cadical195", bootstrap_with=clauses) as solver:
            assert not solver.solve() and solver.accum_stats()["conflicts"] < 100


@pytest.mark.parametrize("seed", range(2))
def test_every_class_stays_when_gates_are_left_out_of_the_plan(monkeypatch, seed):
    """Each two of 4 columns have a row in which both are true. Classes are those of the 3 by 4 matrix."""
    monkeypatch.setattr("symreduce.planning._tuning.FEW_MOVES", 20)
    monkeypatch.setattr("symreduce.planning._tuning.FEW_STRAYS", -1)
    monkeypatch.setattr("symreduce.planning._tuning.BUSIER", 1)
    rows, gates, clauses = np.random.default_rng(seed).permutation(12).reshape(3, 4) + 1, iter(range(13, 31)), []
    for one, other in combinations(rows.T.tolist(), 2):
        clauses.append(own := [next(gates) for _ in one])
        clauses += [x for g, a, b in zip(own, one, other, strict=True) for x in ([-g, a], [-g, b], [g, -a, -b])]

    def classes():
        values, total = costs(12, clauses)
        matrices = (each[rows - 1].tolist() for each in values[total == 0])
        return [min(tuple(sorted(zip(*order, strict=True))) for order in permutations(each)) for each in matrices]

    before = classes()
    posted = break_symmetry(clauses, budget=20)
    assert max(map(abs, posted.to_dict()["literals"])) <= 12 and not posted.complete
    assert set(after := classes()) == set(before) and len(after) < len(before) / 4

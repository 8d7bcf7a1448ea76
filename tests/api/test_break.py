import gzip
import json
import lzma
import random
from itertools import combinations, product

import pytest
from pysat.card import CardEnc
from pysat.formula import CNF, WCNF, CNFPlus
from pysat.solvers import Solver
from signed_groups import array, assignments, classes, disguised, negation, orbit, random_element, subsets, wreath

from symreduce import InputError
from symreduce.api._break import break_symmetry
from symreduce.systems.sat._reading import ModelCountWarning

ONE_OF_THREE = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]


def planted(rng):
    """Generators, the number of variables, and orbits of random clauses."""
    count = rng.randint(3, 9)
    generators = [random_element(rng.randint(2, count), rng) for _ in range(rng.randint(1, 2))]
    if rng.random() < 0.5:
        count, shape = rng.choice([(9, array(3, 3)), (8, array(2, 4)), (10, subsets(5, 2)), (8, wreath(2, 2, 2))])
        generators = disguised(shape + [negation(range(1, count + 1))] * rng.randint(0, 1), rng)
    seeds = [
        [rng.choice((x, -x)) for x in rng.sample(range(1, count + 1), rng.randint(2, min(count, 5)))] for _ in range(3)
    ]
    return generators, count, [sorted(map(sorted, orbit(seed, generators))) for seed in seeds[: rng.randint(1, 3)]]


def models(clauses, count):
    """The models' first variables, once for each model."""
    with Solver(bootstrap_with=[*clauses, [count, -count]]) as solver:
        return [frozenset(model[:count]) for model in solver.enum_models()]


def brute_models(clauses, count):
    return [model for model in assignments(count) if all(model.intersection(clause) for clause in clauses)]


def text(clauses, count=0, lines=""):
    top = max(count, *(abs(x) for clause in clauses for x in clause))
    return f"p cnf {top} {len(clauses)}\n{lines}" + "".join(f"{' '.join(map(str, c))} 0\n" for c in clauses)


def scrambled(clauses, seed):
    rng = random.Random(seed)
    names = random_element(max(abs(x) for clause in clauses for x in clause), rng)
    return [[names.get(x, x) for x in clause] for clause in rng.sample(clauses, len(clauses))]


def pigeonhole(holes):
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return rows + [[-a, -b] for column in zip(*rows, strict=True) for a, b in combinations(column, 2)]


def ramsey(clique, independent, vertices):
    edge = {pair: number for number, pair in enumerate(combinations(range(vertices), 2), 1)}
    sides = ((-1, clique), (1, independent))
    return [[s * edge[p] for p in combinations(c, 2)] for s, size in sides for c in combinations(range(vertices), size)]


def queen_colouring(height, width):
    """Colouring the queen's graph of a board, with one colour fewer than a row has squares."""
    squares, colours = list(product(range(height), range(width))), width - 1
    own = {square: range(n * colours + 1, (n + 1) * colours + 1) for n, square in enumerate(squares)}
    attacks = [
        (p, q) for p, q in combinations(squares, 2) if 0 in (p[0] - q[0], p[1] - q[1], q[0] - p[0] - abs(p[1] - q[1]))
    ]
    return [*map(list, own.values()), *([-a, -b] for p, q in attacks for a, b in zip(own[p], own[q], strict=True))]


def latin_square(order):
    cell = {key: number for number, key in enumerate(product(range(order), repeat=3), 1)}
    lines = [
        [cell[(*rest[:axis], k, *rest[axis:])] for k in range(order)]
        for axis in range(3)
        for rest in product(range(order), repeat=2)
    ]
    return lines + [[-a, -b] for line in lines for a, b in combinations(line, 2)]


@pytest.fixture
def file(tmp_path):
    def save(content, name="model.cnf"):
        (tmp_path / name).write_text(content)
        return tmp_path / name

    return save


@pytest.mark.parametrize("seed", range(60))
def test_no_class_is_lost_and_no_model_is_counted_twice(seed):
    rng = random.Random(seed)
    _, count, orbits = planted(rng)
    clauses = [clause for each in orbits for clause in each]
    oddities = [clauses[0], clauses[0] * 2, [1, -1], [rng.randint(1, count)], [-count - 1, count + 1]]
    clauses += rng.sample(oddities, rng.randint(0, 2))
    count += 1
    formula = CNF(from_clauses=clauses)
    formula.nv = count
    posted = break_symmetry(formula, **rng.choice([{}, {}, {"complete": True}, {"budget": 0}, {"budget": 1}]))

    assert formula.clauses[: len(clauses)] == clauses and formula.nv == count + posted.new_variables
    before, after = brute_models(clauses, count), models(formula.clauses, count)
    assert len(after) == len(set(after)) and set(after) <= set(before)
    found = [each | {-x: -y for x, y in each.items()} for each in (s.signed() for s in posted.group.symmetries)]
    auxiliary = json.loads(posted.group.report("json")).get("auxiliary", [])
    before, after = (
        {frozenset(x for x in each if abs(x) not in auxiliary) for each in side} for side in (before, after)
    )
    left = [len(members.intersection(after)) for members in classes(before, found)]
    assert min(left, default=1) >= 1
    assert not posted.complete or max(left, default=1) == 1


@pytest.mark.parametrize("seed", range(30))
def test_the_optimum_is_kept(seed):
    rng = random.Random(seed)
    generators, count, orbits = planted(rng)
    formula = WCNF()
    formula.extend(orbits[0])
    for each in [*orbits[1:], *(orbit([rng.choice((x, -x))], generators) for x in rng.sample(range(1, count + 1), 2))]:
        formula.extend(list(map(list, each)), weights=[rng.randint(1, 3)] * len(each))
    if seed % 3 == 0:
        formula.wght[0] += 1

    def costs(found):
        return {sum(w for c, w in zip(formula.soft, formula.wght, strict=True) if m.isdisjoint(c)) for m in found}

    count, soft = formula.nv, list(formula.soft)
    before = costs(brute_models(formula.hard, count))
    break_symmetry(formula)
    assert formula.soft == soft and costs(models(formula.hard, count)) == before


@pytest.mark.parametrize("seed", range(20))
def test_every_class_of_projected_models_is_kept(seed):
    rng = random.Random(seed)
    generators, count, orbits = planted(rng)
    shown = sorted({abs(x) for each in orbit([1], generators) for x in each})
    formula = CNF(
        from_string=text([c for each in orbits for c in each], count, f"c ind {' '.join(map(str, shown))} 0\n")
    )

    def projected():
        return {frozenset(x for x in model if abs(x) in shown) for model in models(formula.clauses, count)}

    before = projected()
    with pytest.warns(ModelCountWarning):
        posted = break_symmetry(formula)
    found = [each | {-x: -y for x, y in each.items()} for each in (s.signed() for s in posted.group.symmetries)]
    after = projected()
    left = [len(members & after) for members in classes(before, found)]
    assert min(left, default=1) >= 1


@pytest.mark.parametrize("clauses", [pigeonhole(14), ramsey(3, 5, 14), ramsey(4, 4, 18), queen_colouring(5, 10)])
@pytest.mark.parametrize("seed", range(2))
def test_a_scrambled_hard_formula_becomes_easy(clauses, seed):
    clauses = scrambled(clauses, seed)
    break_symmetry(clauses)
    with Solver(name="cadical195", bootstrap_with=clauses) as solver:
        solver.conf_budget(1000)
        assert solver.solve_limited() is False


def test_the_model_is_unchanged_after_an_error_or_an_interrupt():
    def interrupt(*_):
        raise KeyboardInterrupt

    formula = CNF(from_clauses=pigeonhole(4))
    with pytest.raises(KeyboardInterrupt):
        break_symmetry(formula, progress=interrupt)
    with pytest.raises(InputError, match="budget"):
        break_symmetry(formula, budget=-1)
    assert (formula.clauses, formula.nv) == (pigeonhole(4), 20)


def test_models_that_cannot_be_read_or_changed_are_refused():
    native = CNFPlus()
    native.append([[1, 2, 3], 1], is_atmost=True)
    for model in (native, tuple(ONE_OF_THREE), "model.cnf"):
        with pytest.raises(InputError):
            break_symmetry(model)


def test_an_empty_clause_or_formula_stays_what_it_is():
    nothing, impossible = [], [[], [1, 2]]
    assert not break_symmetry(nothing).structure and nothing == []
    break_symmetry(impossible)
    assert impossible[:2] == [[], [1, 2]]


def test_the_command_adds_to_the_file(cli, file):
    outcome = cli("break", file(text(ONE_OF_THREE, lines="c mine\n")))
    assert outcome.stdout == text([*ONE_OF_THREE, [-1, 2], [-2, 3]], lines="c mine\n")
    assert outcome.status == 0 and "3 interchangeable variables" in outcome.stderr


def test_without_symmetry_the_output_is_the_input(cli, file):
    content = text([[1, 2], [-1, 3], [-2, -3, 4], [2, 1], [-4, -1, -2], [3, 4, 2], [-4, 3, 1]])
    outcome = cli("break", file(content))
    assert (outcome.status, outcome.stdout) == (0, content) and "no symmetry" in outcome.stderr


def test_the_time_limit_is_no_error(cli, file):
    content = text(pigeonhole(9))
    outcome = cli("break", file(content), "--time-limit", "1e-9")
    assert (outcome.status, outcome.stdout) == (0, content) and "time limit" in outcome.stderr


def test_json_and_the_budget(cli, file):
    result = cli("break", file(text(pigeonhole(12))), "--budget", 5, "--format", "json").json
    assert result["order"] == "2982752926433280000" and result["factors"] == ["rows and columns of a 13x12 matrix"]
    assert result["constraints"] == 5 and not result["complete"]
    assert result["variables"] == max(abs(x) for clause in result["clauses"] for x in clause)


@pytest.mark.parametrize(("suffix", "unpack"), [(".cnf", bytes), (".gz", gzip.decompress), (".xz", lzma.decompress)])
def test_the_output_is_packed_as_its_suffix_says(cli, file, suffix, unpack):
    path = file(text(ONE_OF_THREE))
    cli("break", path, "-o", path.with_suffix(".out" + suffix))
    assert unpack(path.with_suffix(".out" + suffix).read_bytes()).decode() == cli("break", path).stdout


def test_a_given_symmetry_of_the_clauses_is_proved(cli, file):
    outcome = cli("break", file(text(ramsey(3, 4, 6))), "--symmetry", "graph:6")
    assert "is proved" in outcome.stderr
    # There are 15 graphs on six vertices with no triangle and no four independent vertices.
    assert len(models(CNF(from_string=outcome.stdout).clauses, 15)) == 15


def test_a_given_symmetry_that_counters_hide_is_proved_and_broken(cli, file):
    clauses = CardEnc.equals(list(range(1, 8)), 3, encoding=1).clauses
    outcome = cli("break", file(text(clauses)), "--symmetry", "symmetric:7")
    assert "is proved" in outcome.stderr
    assert set(models(CNF(from_string=outcome.stdout).clauses, 7)) == {frozenset([-1, -2, -3, -4, 5, 6, 7])}


@pytest.mark.parametrize("content", [text([[1], [-2, 3]]), "p wcnf 3 3 9\n9 1 2 3 0\n1 -1 0\n2 -2 0\n"])
def test_a_given_group_that_is_no_symmetry_is_refused(cli, file, content):
    outcome = cli("break", file(content), "--symmetry", "(1,2)")
    assert (outcome.status, outcome.stdout) == (2, "") and "not a symmetry" in outcome.stderr


def test_complete_leaves_one_model_of_each_class(cli, file):
    outcome = cli("break", file(text(scrambled(ramsey(4, 4, 7), 0), 23)), "--complete")
    # 362 graphs, of which none is its own complement.
    assert "exactly one" in outcome.stderr and len(models(CNF(from_string=outcome.stdout).clauses, 23)) == 181


def test_a_tiny_formula_gets_the_elements_that_its_solutions_call_for():
    clauses = scrambled(latin_square(5), 1)
    assert break_symmetry(clauses).complete and len(models(clauses, 125)) == 2


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ("", ["--symmetry", "symmetric:4"], "only 3 variables"),
        ("", ["--symmetry", "A <= B"], "needs a group"),
        ("c ind 1 2 0\n", ["--symmetry", "symmetric:3"], "not projected"),
        ("", ["--budget", "-1"], "budget"),
        ("", ["--budget", "2", "--complete"], "cannot have a budget"),
        ("", ["--format", "latex"], "format"),
    ],
)
def test_mistakes_are_named(cli, file, lines, options, message):
    outcome = cli("break", file(text(ONE_OF_THREE, lines=lines)), *options)
    assert (outcome.status, outcome.stdout) == (2, "") and message in outcome.stderr

"""What lifting finds in a formula keeps its solutions, against brute force and a solver that sees only the clauses."""

import json
import random
from itertools import combinations, product
from math import factorial

import numpy as np
import pytest
from counter_encodings import (
    MAKES,
    ONLY_FOR_ONE,
    WEIGHTED_MAKES,
    Circuit,
    bracketed,
    margins,
    packing,
    renamed,
    top_of,
    with_bounds,
    with_sums,
)
from flatzinc_models import classes_of
from pysat.formula import WCNF
from pysat.solvers import Minisat22

from symreduce import (
    InputError,
    PartialSymmetryWarning,
    SymmetryCheck,
    break_symmetry,
    check_symmetry,
    classes,
    find_symmetry,
)
from symreduce._core import Deadline, OutOfTime
from symreduce._native._lifting import Occurrences
from symreduce.api import _driver
from symreduce.detection import detect, find_group
from symreduce.model import Count, Formula, NeutralModel, lifted


def report(clauses, **options):
    return json.loads(find_symmetry(clauses, **options).report("json"))


def solutions(clauses, variables, most=3000):
    """The solutions on some variables as sets of literals, or None if there are too many."""
    found = set()
    with Minisat22(bootstrap_with=[*clauses, [top := top_of(clauses, max(variables, default=1)) + 1]]) as solver:
        while solver.solve([top]):
            model = solver.get_model()
            found.add(own := frozenset(model[x - 1] for x in variables))
            solver.add_clause([-top, *(-x for x in own)])
            if len(found) > most:
                return None
    return found


def maps_of(document):
    return [
        {x: image for cycle in each for x, image in zip(cycle, cycle[1:] + cycle[:1], strict=True)}
        for each in document["generators"]
    ]


def orbits(members, maps):
    """The classes. A false symmetry fails here, since every image must be a member."""
    return classes_of(members, [lambda x, each=each: each.get(x, x) for each in maps])


def keeps_the_contract(clauses):
    """Check the group, the break and the classes. Return whether variables were taken out, or None if too large."""
    document = report(clauses)
    shown = sorted(set(range(1, top_of(clauses) + 1)).difference(document.get("auxiliary", [])))
    if (before := solutions(clauses, shown)) is None:
        return None
    expected, broken = orbits(before, maps_of(document)), [list(clause) for clause in clauses]
    posted = break_symmetry(broken)
    left = [len(orbit & after) for after in [solutions(broken, shown)] for orbit in expected]
    assert min(left, default=1) >= 1 and (not posted.complete or max(left, default=1) == 1)
    listed = [{x if value else -x for x, value in enumerate(values, 1)} for values in classes(clauses)]
    assert all(each.intersection(clause) for each in listed for clause in clauses)
    own = [frozenset(x for x in each if abs(x) in shown) for each in listed]
    assert len(own) == len(expected) and all(orbit.intersection(own) for orbit in expected)
    return "auxiliary" in document


def near_miss(rng):
    """A symmetric formula with counters, in which up to two things are changed."""
    make, height, width = rng.choice(MAKES), rng.randint(3, 5), 2
    most = 1 if make in ONLY_FOR_ONE else rng.randint(1, height - 2)
    clauses, bounds = margins(height, width, most)
    clauses = rng.choice(
        [clauses, [[-x for x in row] for row in clauses], clauses[:2], [list(range(1, height * width + 1))]]
    )
    if make not in ONLY_FOR_ONE and rng.random() < 0.4:
        bounds += [([-x for x in column], height - 1 - (most > 1)) for column, _ in bounds]
    changes = rng.sample(
        ["bound", "input", "sign", "drop", "literal", "reuse", "unit", "merge", "copy"], rng.randint(0, 2)
    )
    if "bound" in changes and make not in ONLY_FOR_ONE:
        bounds[0] = (bounds[0][0], most + 1)
    if "input" in changes:
        bounds[0] = ((-bounds[0][0][0], *bounds[0][0][1:]), bounds[0][1])
    return damaged(with_bounds(clauses, bounds, make), height * width, changes, rng)


def damaged(clauses, own, changes, rng):
    """The clauses shuffled, with some changes. The first variables are the problem's `own`."""
    clauses, top = [list(clause) for clause in clauses], top_of(clauses)

    def literal(least=1):
        return rng.choice((1, -1)) * rng.randint(min(least, top), top)

    if "sign" in changes:
        rng.choice(clauses)[0] *= -1
    if "drop" in changes:
        clauses.remove(rng.choice(clauses))
    if "literal" in changes:
        rng.choice(clauses).append(literal())
    if "merge" in changes:
        old, new = abs(literal(own + 1)), literal()
        clauses = [[{old: new, -old: -new}.get(x, x) for x in clause] for clause in clauses]
    clauses += [[literal(own + 1), literal()]] * ("reuse" in changes) + [[literal()]] * ("unit" in changes)
    clauses += [[top + 1, x := literal()], [-top - 1, -x]] * ("copy" in changes)
    return renamed(clauses, rng.random())[0]


DAMAGES = ["sign", "drop", "literal", "reuse", "unit", "merge", "copy"]


def near_miss_of_a_sum(rng):
    sizes = rng.choices(range(1, 6), k=rng.randint(4, 5))
    rows, sums = packing(sizes, 2, rng.randint(sum(sizes) // 2, sum(sizes) - 2))
    rows = rng.choice([rows, [[-x for x in row] for row in rows], [*rows, *([-x for x in row] for row in rows)]])
    changes = rng.sample(["bound", "weight", "input"] * 2 + DAMAGES, rng.randint(0, 2))
    ((weight, x), *rest), most = sums[0]
    sums[0] = [(weight + ("weight" in changes), -x if "input" in changes else x), *rest], most + ("bound" in changes)
    return damaged(with_sums(rows, sums, rng.choice(WEIGHTED_MAKES), rng), 2 * len(sizes), changes, rng)


def some_line_is_full(height, width, kinds=("or", "and")):
    rows, columns = margins(height, width, 0)
    lines = rows, [[-x for x in column[1:]] for column, _ in columns]
    return [(kinds[0], *((kinds[1], *line) for line in each)) for each in lines]


def near_miss_of_a_tree(rng):
    both_ways = rng.random() < 0.6
    formulas = some_line_is_full(rng.randint(3, 4), 3, rng.sample(["or", "and", "xor"][: 2 + both_ways], 2))
    own = 3 * (len(formulas[0]) - 1)
    return damaged(bracketed(formulas, own, rng, both_ways), own, rng.sample(DAMAGES, rng.randint(0, 1)), rng)


def random_circuit(rng):
    """Gates on a few variables, mostly of one kind, with some outputs asserted."""
    size = rng.randint(3, 7)
    circuit, wires = Circuit(size), list(range(1, size + 1))
    gates = [circuit.both, circuit.either, circuit.differ]
    gates += [rng.choice(gates)] * 8
    for _ in range(rng.randint(1, 2)):
        unread = rng.sample(wires, rng.randint(3, min(len(wires), 8)))
        while len(unread) > 1:
            one, other = (unread.pop(rng.randrange(len(unread))) for _ in range(2))
            unread.append(rng.choice(gates)(one, rng.choice((other, other, other, -other))))
            wires += [abs(unread[-1])] * (rng.random() < 0.1)
        circuit.clauses += [[rng.choice((1, -1)) * unread[0]]] * (rng.random() < 0.9)
    return renamed(circuit.clauses, rng.random())[0]


@pytest.mark.parametrize(
    ("make", "count"), [(near_miss, 200), (near_miss_of_a_sum, 60), (near_miss_of_a_tree, 20), (random_circuit, 120)]
)
def test_no_symmetry_is_false_and_no_class_is_lost(make, count):
    outcomes = [keeps_the_contract(make(random.Random(seed))) for seed in range(count)]
    assert outcomes.count(True) > count / 4 and outcomes.count(False) > count / 20


def keeps_projection_and_costs(clauses, rng):
    """Check the group of a formula with soft clauses and a projection. Return whether lifting showed it."""
    top = top_of(clauses)
    shown = sorted(rng.sample(range(1, top + 1), rng.randint(1, min(top, 4))))
    soft = [[rng.choice((x, -x))] for x in rng.sample(range(1, top + 1), min(top, rng.randint(0, 2)))]
    formula = Formula.from_clauses(clauses + soft, weights=[None] * len(clauses) + [1] * len(soft), projection=shown)
    found = find_group(NeutralModel.of_formula(formula), Deadline())
    maps = [each | {-x: -y for x, y in each.items()} for each in (each.signed() for each in found.generators)]
    named = sorted({*shown, *(abs(x) for (x,) in soft)})
    assert found.model.auxiliary.isdisjoint(x - 1 for x in named)
    assert all(sorted([each.get(x, x)] for (x,) in soft) == sorted(soft) for each in maps)
    orbits(solutions(clauses, shown), maps), orbits(solutions(clauses, named), maps)
    return found.plain is not None


@pytest.mark.parametrize("make", [near_miss, random_circuit])
def test_projections_and_soft_clauses_are_kept(make):
    assert sum(keeps_projection_and_costs(make(rng), rng) for rng in map(random.Random, range(2000, 2150))) > 10


def allows(count, true):
    if isinstance(count, Count):
        return count.allowed[len(true.intersection(count.literals))]
    # The size and the ranks come first. Then the nodes count from 2, and 0 is true.
    nodes, at = np.frombuffer(count.diagram, np.uint32)[1 + len(count.literals) :].reshape(-1, 3).tolist(), 2
    while at > 1:
        level, *branches = nodes[at - 2]
        at = branches[count.literals[level - 1] in true]
    return at == 0


def has_the_same_solutions(clauses):
    """Compare the passes' result with the formula, whether or not it shows more symmetry."""
    model = NeutralModel.of_formula(Formula.from_clauses(clauses))
    if (result := lifted(model, model.formula.clause_set(Deadline()), Deadline())) is None:
        return None
    shown = [x + 1 for x in range(len(model.domains)) if x not in result.model.auxiliary]
    if (after := solutions(result.model.formula.clauses(), shown)) is None:
        return None
    assert solutions(clauses, shown) == {each for each in after if all(allows(x, each) for x in result.counts)}
    return True


@pytest.mark.parametrize(
    ("make", "count"), [(near_miss, 300), (near_miss_of_a_sum, 150), (near_miss_of_a_tree, 20), (random_circuit, 300)]
)
def test_the_passes_keep_the_solutions(make, count):
    assert sum(bool(has_the_same_solutions(make(random.Random(1000 + seed)))) for seed in range(count)) > count / 3


@pytest.mark.parametrize("make", MAKES)
def test_every_make_of_counter_shows_the_group_of_the_direct_encoding(make):
    height = 11
    for seed, most in enumerate([1] if make in ONLY_FOR_ONE else [3, 4]):
        clauses, names = renamed(with_bounds(*margins(height, 4, most), make), seed)
        document = report(clauses)
        assert int(document["order"]) == factorial(height) * 24
        assert {abs(x) for each in maps_of(document) for x in each} == {abs(names[x + 1]) for x in range(4 * height)}


@pytest.mark.parametrize("make", [make for make in MAKES if make not in ONLY_FOR_ONE])
def test_a_counter_with_another_bound_is_another_constraint(make):
    clauses, bounds = margins(6, 4, 3)
    assert find_symmetry(with_bounds(clauses, [(bounds[0][0], 4), *bounds[1:]], make)).order == factorial(6) * 6


@pytest.mark.parametrize("make", WEIGHTED_MAKES)
def test_a_weighted_sum_shows_its_equal_weights_and_no_more(make):
    def order(rows, sums):
        return find_symmetry(renamed(with_sums(rows, sums, make, random.Random(0)), 0)[0]).order

    rows, sums = packing([2, 2, 2, 3, 3, 4, 5, 5, 7], 4, 12)
    (terms, room), *rest = sums
    assert order(rows, sums) == 24 * 6 * 2 * 2
    assert order(rows, [(terms, room + 1), *rest]) == 6 * 6 * 2 * 2
    assert order(rows, [([(1, terms[0][1]), *terms[1:]], room), *rest]) == 6 * 2 * 2 * 2


@pytest.mark.parametrize(
    ("kinds", "both_ways"),
    [(("or", "and"), True), (("or", "and"), False), (("or", "xor"), True), (("xor", "and"), True)],
)
def test_brackets_hide_nothing(kinds, both_ways):
    rows = margins(6, 5, 0)[0] if "xor" in kinds else []
    clauses = renamed(rows + bracketed(some_line_is_full(6, 5, kinds), 30, random.Random(0), both_ways), 0)[0]
    assert find_symmetry(clauses).order % (120 * 120) == 0


def test_counters_of_different_makes_are_one_constraint():
    clauses, bounds = margins(7, 3, 2)
    for bound, make in zip(bounds, ("seqcounter", "mtotalizer", "diagram"), strict=True):
        clauses = with_bounds(clauses, [bound], make)
    assert find_symmetry(clauses).order == factorial(7) * 6


def parity_chains(rows, odd):
    circuit = Circuit(top_of(rows))
    for number, (total, *rest) in enumerate(rows):
        for x in rest:
            total = circuit.differ(total, x)
        circuit.add(total if number in odd else -total)
    return circuit.clauses


@pytest.mark.parametrize(("odd", "columns"), [((), 6), ((0,), 2)])
def test_long_parities_keep_their_right_sides(odd, columns):
    rows, bounds = margins(9, 3, 0)
    clauses = renamed(rows + parity_chains([column for column, _ in bounds], odd), 0)[0]
    assert find_symmetry(clauses).order == factorial(9) * columns


def test_units_copies_reports_and_subsumed_clauses_hide_nothing():
    rows, bounds = margins(4, 3, 1)
    pigeons = rows + [[-a, -b] for column, _ in bounds for a, b in combinations(column, 2)]
    disguises = [
        [[*pigeons[0], -13], *pigeons[1:], [13]],
        [[13, *pigeons[0][1:]], *pigeons[1:], [1, -13], [-1, 13]],
        [*pigeons, [-13, 1], [-13, 5], [13, -1, -5]],
        [*pigeons, [1, 2, 3, -5]],
        [[13, *pigeons[0][1:]], *pigeons[1:], [1, -13], [13, -14], [14, -1]],
    ]
    assert [(each["order"], each.get("auxiliary")) for each in map(report, disguises)] == [
        *[("144", [13])] * 3,
        ("144", None),
        ("144", [13, 14]),
    ]


def test_nothing_is_taken_out_unless_that_shows_more():
    assert "auxiliary" not in report([[1, 2, 3], [-1, -2, -3], [4], [5]])
    assert classes([[1, 2, 3], [-3, 4]], count_only=True).finish().count == 7


def cubic_graphs(make="seqcounter"):
    edge = {pair: number for number, pair in enumerate(combinations(range(8), 2), 1)}
    stars = [[x for pair, x in edge.items() if v in pair] for v in range(8)]
    return with_bounds([], [each for star in stars for each in ((star, 3), ([-x for x in star], 4))], make)


def test_cubic_graphs_are_listed_once_each_as_whole_solutions():
    clauses = cubic_graphs()
    listed = list(classes(clauses))
    assert len(listed) == len(list(classes(clauses, range(1, 29)))) == 6
    assert all(any(values[abs(x) - 1] == (x > 0) for x in clause) for values in listed for clause in clauses)
    assert "# auxiliary: 29-" in find_symmetry(clauses).report()


def test_a_detected_group_can_be_given_back(tmp_path):
    clauses = cubic_graphs()
    (path := tmp_path / "group.txt").write_text(find_symmetry(clauses).report())
    assert classes(clauses, source=str(path), count_only=True).finish().count == 6
    with pytest.raises(InputError, match="not a symmetry"):
        classes([*clauses, [1, 2]], source=str(path))


def test_what_the_user_names_is_never_taken_out():
    clauses = with_bounds(*margins(5, 3, 2), "seqcounter")
    soft = WCNF()
    soft.extend(clauses)
    soft.append([-17], 1)
    for model, options in ((clauses, {"pin": [17]}), (clauses, {"distinct": [[17, 18]]}), (soft, {})):
        document = report(model, **options)
        assert 17 not in document.get("auxiliary", []) and all(17 not in each for each in maps_of(document))
    everything = range(1, top_of(small := with_bounds(*margins(3, 3, 1), "seqcounter")) + 1)
    plain = detect(NeutralModel.of_formula(Formula.from_clauses(small)), Deadline())
    maps = [each | {-x: -y for x, y in each.items()} for each in (each.signed() for each in plain.generators)]
    assert len(list(classes(small, everything))) == len(orbits(solutions(small, everything), maps))


def test_soft_clauses_keep_their_weights():
    formula = WCNF()
    formula.extend(with_bounds(*margins(5, 3, 2), "totalizer"))
    for row, column in product(range(5), range(3)):
        formula.append([-(3 * row + column + 1)], 1 + (row == 0))
    assert find_symmetry(formula).order == factorial(4) * 6


def test_a_checkpoint_goes_on_under_the_group_with_which_it_was_begun(tmp_path, monkeypatch):
    clauses, old, new = with_bounds(*margins(4, 2, 2), "seqcounter"), tmp_path / "old", tmp_path / "new"
    with monkeypatch.context() as patch:
        patch.setattr(_driver, "find_group", detect)
        before = sorted(classes(clauses, checkpoint=old))
    resumed = classes(clauses, checkpoint=old)
    assert sorted(resumed) == before and any("smaller group" in note for note in resumed.notes)
    assert len(list(classes(clauses, checkpoint=new))) == len(list(classes(clauses, checkpoint=new))) == 1 < len(before)


@pytest.mark.parametrize(("stop", "text"), [(OutOfTime, "time limit"), (KeyboardInterrupt, "Ctrl-C")])
def test_a_stop_in_the_passes_leaves_the_group_of_the_clauses(stop, text):
    def end(stage, *_):
        if stage == "looking for counters":
            raise stop

    with pytest.warns(match=text):
        document = report(with_bounds(*margins(7, 3, 2), "seqcounter"), progress=end)
    assert (document["order"], document["complete"], "auxiliary" in document) == ("12", False, False)


@pytest.mark.parametrize(
    ("codes", "starts"), [([0, 4], [0, 2]), ([2, 0], [0, 2]), ([0, 1], [0, 2]), ([0], [0, 2]), ([], [])]
)
def test_the_native_index_refuses_what_is_no_set_of_clauses(codes, starts):
    with pytest.raises(ValueError):
        Occurrences(np.array(codes, np.uint32), np.array(starts, np.int64), np.zeros(2, bool))


def matchings(height, width):
    rows, bounds = margins(height, width, 1)
    return rows + [[-a, -b] for column, _ in bounds for a, b in combinations(column, 2)]


def test_an_implied_clause_hides_nothing(unhurried):
    # If the first pigeon is in the first hole, the second is in another.
    clauses = [*matchings(4, 4), [-1, 6, 7, 8]]
    assert find_symmetry(renamed(clauses, 0)[0]).order == factorial(4) ** 2
    assert classes(clauses, count_only=True).finish().count == 1
    assert find_symmetry([*matchings(4, 4), [-1, 6, 7]]).order < factorial(4) ** 2


def test_formulas_with_one_more_clause_keep_the_contract(unhurried):
    orders = []
    for rng in map(random.Random, range(10)):
        odd = [rng.choice((x, -x)) for x in rng.sample(range(1, 17), rng.randint(3, 5))]
        keeps_the_contract(clauses := [*matchings(4, 4), odd])
        orders.append(find_symmetry(clauses).order)
    assert 0 < orders.count(factorial(4) ** 2) < 10


def test_an_undecided_guess_is_not_used_and_the_count_gets_a_warning(monkeypatch, unhurried):
    monkeypatch.setattr("symreduce.checking.check_group", lambda *_: SymmetryCheck("unknown", "out of time"))
    clauses = [*matchings(4, 5), [-1, 7, 8, 9, 10]]
    assert find_symmetry(clauses).order < factorial(4) * factorial(5)
    with pytest.warns(PartialSymmetryWarning, match="may be too high.*1 clause"):
        classes(clauses, count_only=True).finish()


def test_a_lifted_group_is_proved_on_all_variables_as_it_was_found():
    clauses = with_bounds(*margins(5, 3, 2), "seqcounter")
    group = find_symmetry(clauses)
    assert "auxiliary" in check_symmetry(clauses, None, group).reason
    assert check_symmetry([*clauses, [1, 5]], None, group).verdict == "refuted"

"""Goals, branching, limits and bad input, in the API, the native binding and the command line."""

import _thread
import random
import threading
from itertools import islice

import pytest
from search_oracle import model_with

import symreduce
from symreduce import InputError, LimitError
from symreduce._native._search import Engine
from symreduce.breaks._orderings import ORDERINGS
from symreduce.search import Model, problem, solutions, solve

ENDLESS = "free:9,9,9"


def test_branchings_choose_as_documented():
    model, _ = model_with([[1, 2, 3], [5, 6], [0, 4, 7]])

    def last_chosen(**options):
        first, second = islice(solutions(model, **options), 2)
        return next(i for i in range(3) if first[i] != second[i])

    assert [last_chosen(branching=each) for each in ("input-order", "minmin")] == [2, 1]
    model, _ = model_with([[1, 2, 3], [5, 6]])
    assert last_chosen(branching="smallest-domain") == 0
    assert solve(model, value_order="max").solution == (3, 6)


def test_solutions_that_agree_on_the_decisions_count_once():
    model, x = model_with([range(3)] * 3)
    model.all_different(x)
    model.branch_on([x[2]])
    assert list(solutions(model)) == [(1, 2, 0), (0, 2, 1), (0, 1, 2)]


def test_best_looks_past_the_decisions():
    model, (x, y, total) = model_with([range(4), range(4), range(-20, 20)])
    model.linear([x, y, total], coefficients=[2, 3, -1], equal=0)
    model.all_different([x, y])
    model.branch_on([x])
    model.maximize(total)
    result = solve(model, goal="best")
    assert (result.objective, result.solution[x], result.solution[y], result.finished) == (13, 2, 3, True)
    model.minimize(total)
    assert solve(model, goal="best").objective == 2


def test_an_empty_model_has_one_solution():
    assert list(solutions(Model())) == [()]
    assert solve(Model()).solution == ()


def test_a_time_limit_leaves_a_lower_bound():
    reports = []
    result = solve(problem(ENDLESS), goal="all", time_limit=0.1, progress=lambda *report: reports.append(report))
    assert not result.finished
    assert reports[-1] == ("solutions", result.solutions, None)


def test_ctrl_c_stops_the_search():
    model = problem(ENDLESS)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.05, _thread.interrupt_main).start()
        solve(model, goal="all", time_limit=30)


def test_a_break_for_fewer_values_warns():
    model, x = model_with([range(3)] * 2)
    with pytest.warns(UserWarning, match="sound but not complete"):
        model.post(symreduce.LexSet(2, [[(0, 1)]], domain=2), x)


@pytest.mark.parametrize(
    ("misuse", "error", "cause"),
    [
        (lambda m, x: m.variable([]), InputError, "at least one value"),
        (lambda m, x: m.variable([0.5]), InputError, "integer"),
        (lambda m, x: m.variable(5), InputError, "must be a list"),
        (lambda m, x: m.variable(range(10**30)), LimitError, "must lie between"),
        (lambda m, x: m.variable([0, 10**7]), LimitError, "span"),
        (lambda m, x: m.variables(10**9, [0]), LimitError, "variables"),
        (lambda m, x: m.all_different([0, 1]), InputError, "not a variable of this model"),
        (lambda m, x: m.all_different(Model().variables(2, [0])), InputError, "not a variable of this model"),
        (lambda m, x: m.linear(x), InputError, "needs one of"),
        (lambda m, x: m.linear(x, coefficients=[1], equal=0), InputError, "1 coefficients for 3"),
        (lambda m, x: m.linear(x, coefficients=[10**8] * 3, equal=0), LimitError, "sum can pass"),
        (lambda m, x: m.table(x, [[0]]), InputError, "one value for each"),
        (lambda m, x: m.pair_sum(x, x, [[0]], 0), InputError, "outside the cost table"),
        (lambda m, x: m.order(x, x[:1]), InputError, "length"),
        (lambda m, x: m.order(x, x, ordering="reflx"), InputError, "reflex"),
        (lambda m, x: m.post(symreduce.leaders("cyclic:4"), x), InputError, "4 variables, but 3"),
        (lambda m, x: m.branch_on(x + x), InputError, "twice"),
        (lambda m, x: m.increasing_nogoods([x]), InputError, "a nogood must be"),
        (lambda m, x: solve(m, goal="best"), InputError, "objective"),
        (lambda m, x: solve(m, branching="minmax"), InputError, "minmin"),
        (lambda m, x: solve(m, time_limit=float("nan")), InputError, "positive"),
        (lambda m, x: solve("queens:8"), InputError, "problem"),
    ],
)
def test_misuse_names_the_cause(misuse, error, cause):
    model, x = model_with([range(3)] * 3)
    with pytest.raises(error, match=cause):
        misuse(model, x)
        solve(model)


def test_no_arguments_crash_the_binding():
    rng = random.Random(0)

    def number():
        return rng.choice([0, 1, 2, 3] * 12 + [-1, 4, 63, 64, 10**8, -(10**8), 2**31 - 1, -(2**31)])

    def numbers(length=None):
        return [number() for _ in range(rng.randint(0, 4) if length is None else length)]

    calls = {
        "order": lambda: (rng.choice(ORDERINGS), numbers(), numbers(), rng.random() < 0.5),
        "precedence": lambda: (numbers(), numbers()),
        "linear": lambda: (numbers(2), numbers(2), number(), number()),
        "pair_sum": lambda: (numbers(2), numbers(2), [numbers(4) for _ in range(4)], number()),
        "all_different": lambda: (numbers(3), numbers(3)),
        "cover": lambda: (numbers(), numbers()),
        "table": lambda: (numbers(size := rng.randint(0, 2)), [numbers(size) for _ in range(rng.randint(0, 9))]),
        "distance": lambda: numbers(3),
        "determinant": lambda: (numbers(rng.choice([1, 4])), number(), number()),
        "increasing_nogoods": lambda: ([(number(), number(), rng.random() < 0.5) for _ in range(4)],),
    }
    accepted = set()
    for _ in range(3000):
        lows = [rng.choice([0] * 9 + [-1, 10**8 - 3, -(10**8)]) for _ in range(4)]
        engine = Engine([(low, low + 3, rng.choice([[], [low, low + 3]])) for low in lows])
        decisions = rng.sample(range(4), rng.randint(0, 4))
        symmetries = [rng.sample(range(4 * len(decisions)), 4 * len(decisions)) for _ in range(rng.randint(0, 3))]
        dynamic = symmetries, rng.choice(["none", "full", "light"]), rng.random() < 0.5
        script = [(name, calls[name]()) for name in rng.choices(list(calls), k=2)]
        script += [
            ("start", (decisions, rng.random() < 0.5, "minmin", False, rng.choice([None, number()]), True, *dynamic))
        ]
        script += [("resume", (1000, 1.0, True)), ("resume", (number(), float("nan"), False)), ("propagate", ())]
        if rng.random() < 0.1:
            rng.shuffle(script)
        for name, arguments in script:
            try:
                getattr(engine, name)(*arguments)
                accepted.add(name)
            except (ValueError, OverflowError):
                pass
    assert accepted == {*calls, "start", "resume", "propagate"}


def test_command_counts_in_json(cli):
    record = cli("solve", "free:4,4,2", "--break", "swapany", "--all", "--format", "json").json
    assert (record["solutions"], record["failures"], record["finished"]) == (330, 0, True)
    assert record["seconds"] > 0
    assert cli("solve", "free:3,3,2", "--break", "swapnext", "--all", "--solver", "cpsat").stdout.startswith("37 sol")


def test_command_prints_the_first_and_the_best(cli):
    assert cli("solve", "queens:4").stdout.startswith("1 3 0 2\n")
    assert cli("solve", "queens:3").stdout.startswith("no solution exists\n")
    assert "objective 4, optimal" in cli("solve", "leecode:2,2").stdout
    assert cli("solve", "eccld:4,2,2", "--best", "-f", "json").json["objective"] == 16


def test_command_says_when_time_ran_out(cli):
    status, stdout, stderr = cli("solve", ENDLESS, "--all", "--time-limit", "0.05")
    assert (status, stdout.startswith("at least "), "time limit" in stderr) == (0, True, True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("queens:8 --break sbds --solver cpsat", "native search"),
        ("queens:8 --solver cpsta", "Did you mean 'cpsat'"),
        ("eccld:3,3,2 --all --best", "one of"),
        ("leecode:3,3 --all", "optimum"),
        ("free:6,6,3 --break complete --time-limit 0.01", "before the complete break"),
        ("bibd:7,7,3,3,2", "no such design"),
    ],
)
def test_command_refuses_with_status_2(cli, arguments, cause):
    status, stdout, stderr = cli("solve", *arguments.split())
    assert (status, stdout, cause in stderr) == (2, "", True)


def test_command_reads_names_as_the_other_commands_do(cli):
    options = "--ordering", "Reflex", "--solver", "CP-SAT", "--branching", "MinMin", "--value-order", "MAX"
    record = cli("solve", "free:3,3,2", "--break", "DoubleLex", "--all", *options, "-f", "json").json
    assert (record["solver"], record["solutions"]) == ("cpsat", 45)


def test_post_takes_a_reduction_and_rows_in_its_shape():
    model = Model()
    rows = [model.variables(3, range(2)) for _ in range(2)]
    with pytest.raises(InputError, match="rows of 2"):
        model.post(symreduce.reduce("matrix:2x3"), zip(*rows, strict=True))
    model.post(symreduce.reduce("matrix:2x3"), rows)
    assert solve(model, goal="all").solutions == 13

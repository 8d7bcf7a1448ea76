"""Rosters, packings, routes, machines, timetables, power plants and placements, as practitioners write them for CP-SAT.

With `by_hand`, each has the break that its modeller would add. The two halves have different problems.
"""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import CpModel

Grid = dict[Any, Any]


def _booleans(model: CpModel, name: str, *sizes: int) -> Grid:
    cells = product(*map(range, sizes))
    return {cell if len(sizes) > 1 else cell[0]: model.new_bool_var(f"{name}{list(cell)}") for cell in cells}


def _numbers(count: int, lowest: int, highest: int, seed: int = 1) -> list[int]:
    rng = random.Random(seed)
    return [rng.randint(lowest, highest) for _ in range(count)]


def _edges(vertices: int, density: float, seed: int = 1) -> list[tuple[int, int]]:
    rng = random.Random(seed)
    return [pair for pair in combinations(range(vertices), 2) if rng.random() < density]


def _distances(count: int, seed: int = 1) -> list[list[int]]:
    places = list(zip(_numbers(count, 0, 100, seed), _numbers(count, 0, 100, seed + 1), strict=True))
    return [[round(math.dist(a, b)) for b in places] for a in places]


def _descending(model: CpModel, values: Iterable[Any]) -> None:
    for earlier, later in pairwise(values):
        model.add(earlier >= later)


def roster(by_hand: bool, workers: int = 50, days: int = 28) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", workers, days, 3)
    for d, s in product(range(days), range(3)):
        model.add(sum(x[w, d, s] for w in range(workers)) >= workers // 5)
    for w, d in product(range(workers), range(days)):
        model.add_at_most_one(x[w, d, s] for s in range(3))
        if d + 1 < days:
            model.add_implication(x[w, d, 2], ~x[w, d + 1, 0])
        if d + 5 < days:
            model.add(sum(x[w, e, s] for e in range(d, d + 6) for s in range(3)) <= 5)
    model.minimize(sum((1 + s + (d % 7 > 4)) * each for (_, d, s), each in x.items()))
    if by_hand:
        _descending(model, (sum((s + 1) * x[w, 0, s] for s in range(3)) for w in range(workers)))
    return model


def nurses(by_hand: bool, count: int = 30, days: int = 28) -> CpModel:
    model = CpModel()
    x = _booleans(model, "x", count, days, 3)
    for d, (s, wanted) in product(range(days), enumerate((8, 7, 5))):
        model.add(sum(x[n, d, s] for n in range(count)) == wanted)
    most_nights = model.new_int_var(0, days, "most_nights")
    for n in range(count):
        works = [sum(x[n, d, s] for s in range(3)) for d in range(days)]
        model.add_linear_constraint(sum(works), 17, 20)
        model.add(sum(x[n, d, 2] for d in range(days)) <= most_nights)
        for d in range(days):
            model.add(works[d] <= 1)
            if d:
                model.add(x[n, d - 1, 2] + x[n, d, 0] + x[n, d, 1] <= 1)
            if d >= 5:
                model.add(sum(works[d - 5 : d + 1]) <= 5)
    model.minimize(most_nights)
    if by_hand:
        _descending(model, (sum((s + 1) * x[n, 0, s] for s in range(3)) for n in range(count)))
    return model


def hiring(by_hand: bool, staff: int = 40, days: int = 28) -> CpModel:
    model, wanted = CpModel(), _numbers(2 * days, 3, 7)
    x, hired = _booleans(model, "x", staff, days, 2), _booleans(model, "hired", staff)
    for d, s in product(range(days), range(2)):
        model.add(sum(x[p, d, s] for p in range(staff)) >= wanted[2 * d + s])
    for p in range(staff):
        for d in range(days):
            model.add(x[p, d, 0] + x[p, d, 1] <= hired[p])
            model.add_bool_or(~x[p, (d - 1) % days, 1], ~x[p, d, 0])
            model.add(sum(x[p, (d + e) % days, s] for e in range(5) for s in range(2)) <= 4)
        model.add(sum(x[p, d, s] for d in range(days) for s in range(2)) <= 9)
    model.minimize(sum(hired.values()))
    if by_hand:
        _descending(model, hired.values())
    return model


def duties(by_hand: bool, trips: int = 36, drivers: int = 22) -> CpModel:
    model, starts, lengths = CpModel(), _numbers(trips, 300, 1200), _numbers(trips, 40, 170, 2)
    x, used = _booleans(model, "x", trips, drivers), _booleans(model, "used", drivers)
    for t in range(trips):
        model.add_exactly_one(x[t, d] for d in range(drivers))
    for a, b in combinations(range(trips), 2):
        first, last = sorted((a, b), key=starts.__getitem__)
        if starts[last] < starts[first] + lengths[first] + 10 or starts[last] + lengths[last] - starts[first] > 540:
            for d in range(drivers):
                model.add_bool_or(~x[a, d], ~x[b, d])
    for d in range(drivers):
        model.add(sum(lengths[t] * x[t, d] for t in range(trips)) <= 330 * used[d])
    model.minimize(sum(used.values()))
    if by_hand:
        _descending(model, used.values())
    return model


def _packing(sizes: Sequence[Sequence[int]], capacity: int, bins: int) -> tuple[CpModel, Grid, Grid]:
    model, items = CpModel(), range(len(sizes[0]))
    x, used = _booleans(model, "x", len(items), bins), _booleans(model, "used", bins)
    for i in items:
        model.add_exactly_one(x[i, b] for b in range(bins))
    for b, own in product(range(bins), sizes):
        model.add(sum(own[i] * x[i, b] for i in items) <= capacity * used[b])
    return model, x, used


def bin_packing(by_hand: bool, items: int = 60, bins: int = 40) -> CpModel:
    model, _, used = _packing([_numbers(items, 200, 800, 2)], 1000, bins)
    model.minimize(sum(used.values()))
    if by_hand:
        _descending(model, used.values())
    return model


def servers(by_hand: bool, services: int = 30, hosts: int = 17) -> CpModel:
    model, x, used = _packing([_numbers(services, 10, 60, seed) for seed in (3, 4)], 100, hosts)
    for (a, b), h in product(_edges(services, 0.1), range(hosts)):
        model.add(x[a, h] + x[b, h] <= 1)
    model.minimize(sum(used.values()))
    if by_hand:
        _descending(model, used.values())
    return model


def priced_bins(by_hand: bool, items: int = 30, bins: int = 19) -> CpModel:
    model, _, used = _packing([_numbers(items, 220, 680, 5)], 1000, bins)
    model.minimize(sum((10 + b) * used[b] for b in range(bins)))
    if by_hand:
        _descending(model, used.values())
    return model


def steel_mill(by_hand: bool, orders: int = 40, slabs: int = 24) -> CpModel:
    model, widths, colours = CpModel(), _numbers(orders, 3, 26), _numbers(orders, 0, 27, 2)
    capacities = (0, 18, 31, 44)
    losses = [min(each for each in capacities if each >= load) - load for load in range(capacities[-1] + 1)]
    x, loads, lost = _booleans(model, "x", orders, slabs), [], []
    for o in range(orders):
        model.add_exactly_one(x[o, s] for s in range(slabs))
    for s in range(slabs):
        loads.append(model.new_int_var(0, capacities[-1], f"load[{s}]"))
        lost.append(model.new_int_var(0, max(losses), f"loss[{s}]"))
        model.add(sum(widths[o] * x[o, s] for o in range(orders)) == loads[s])
        model.add_element(loads[s], losses, lost[s])
        has = {c: model.new_bool_var(f"has[{s},{c}]") for c in sorted(set(colours))}
        for o in range(orders):
            model.add_implication(x[o, s], has[colours[o]])
        model.add(sum(has.values()) <= 2)
    model.minimize(sum(lost))
    if by_hand:
        _descending(model, loads)
    return model


def cutting_stock(by_hand: bool, rolls: int = 26) -> CpModel:
    model, widths, wanted = CpModel(), _numbers(12, 210, 590, 7), _numbers(12, 2, 7, 8)
    cut = {(i, r): model.new_int_var(0, 4, f"cut[{i},{r}]") for i in range(len(widths)) for r in range(rolls)}
    used = _booleans(model, "used", rolls)
    for i, count in enumerate(wanted):
        model.add(sum(cut[i, r] for r in range(rolls)) >= count)
    for r in range(rolls):
        model.add(sum(width * cut[i, r] for i, width in enumerate(widths)) <= 1000 * used[r])
    model.minimize(sum(used.values()))
    if by_hand:
        _descending(model, used.values())
    return model


def _routes(customers: int, vehicles: int, seed: int) -> tuple[CpModel, Grid, list[Any]]:
    model, distance = CpModel(), _distances(customers + 1, seed)
    visits, lengths = _booleans(model, "visits", vehicles, customers + 1), []
    for v in range(vehicles):
        pairs = ((a, b) for a, b in product(range(customers + 1), repeat=2) if a != b)
        arcs = [(a, b, model.new_bool_var(f"arc[{v},{a},{b}]")) for a, b in pairs]
        model.add_circuit([*arcs, *((a, a, ~visits[v, a]) for a in range(customers + 1))])
        lengths.append(sum(distance[a][b] * arc for a, b, arc in arcs))
        for c in range(1, customers + 1):
            model.add_implication(visits[v, c], visits[v, 0])
    for c in range(1, customers + 1):
        model.add_exactly_one(visits[v, c] for v in range(vehicles))
    return model, visits, lengths


def deliveries(by_hand: bool, customers: int = 11, vehicles: int = 4) -> CpModel:
    (model, visits, lengths), demands = _routes(customers, vehicles, 1), _numbers(customers, 5, 20)
    loads = [sum(demand * visits[v, c] for c, demand in enumerate(demands, 1)) for v in range(vehicles)]
    for load in loads:
        model.add(load <= 23 * sum(demands) // 20 // vehicles)
    model.minimize(sum(lengths))
    if by_hand:
        _descending(model, loads)
    return model


def technicians(by_hand: bool, customers: int = 11, vehicles: int = 3) -> CpModel:
    model, visits, lengths = _routes(customers, vehicles, 5)
    longest = model.new_int_var(0, 2000, "longest")
    for v in range(vehicles):
        model.add(lengths[v] + 30 * sum(visits[v, c] for c in range(1, customers + 1)) <= longest)
    model.minimize(longest)
    if by_hand:
        model.add(visits[0, 1] == 1)
    return model


def machines(by_hand: bool, jobs: int = 18, count: int = 6) -> CpModel:
    model, durations = CpModel(), _numbers(jobs, 100, 999)
    x, makespan = _booleans(model, "x", jobs, count), model.new_int_var(0, sum(durations), "makespan")
    loads = [sum(durations[j] * x[j, m] for j in range(jobs)) for m in range(count)]
    for j in range(jobs):
        model.add_exactly_one(x[j, m] for m in range(count))
    for load in loads:
        model.add(load <= makespan)
    model.minimize(makespan)
    if by_hand:
        _descending(model, loads)
    return model


def theatres(by_hand: bool, cases: int = 18, rooms: int = 6) -> CpModel:
    model, durations, ready = CpModel(), _numbers(cases, 60, 240, 3), _numbers(cases, 0, 200, 4)
    x, end = _booleans(model, "x", cases, rooms), model.new_int_var(0, 1440, "end")
    starts = [model.new_int_var(ready[c], 1440, f"start[{c}]") for c in range(cases)]
    for c in range(cases):
        model.add_exactly_one(x[c, r] for r in range(rooms))
        model.add(starts[c] + durations[c] <= end)
    for r in range(rooms):
        model.add_no_overlap(
            model.new_optional_fixed_size_interval_var(starts[c], durations[c], x[c, r], "") for c in range(cases)
        )
    model.minimize(end)
    if by_hand:
        model.add_bool_and(~x[c, r] for c, r in combinations(range(rooms), 2))
    return model


def _job_shop(kinds: int, copies: int, stations: int, by_hand: bool) -> CpModel:
    model, rng, horizon = CpModel(), random.Random(1), 100 * kinds * copies * stations
    end, busy = model.new_int_var(0, horizon, "end"), [[] for _ in range(stations)]
    for kind in range(kinds):
        route, durations, firsts = rng.sample(range(stations), stations), _numbers(stations, 10, 99, kind), []
        for copy in range(copies):
            starts = [model.new_int_var(0, horizon, f"start[{kind},{copy},{step}]") for step in range(stations)]
            for start, following, station, duration in zip(starts, [*starts[1:], end], route, durations, strict=True):
                busy[station].append(model.new_fixed_size_interval_var(start, duration, ""))
                model.add(start + duration <= following)
            firsts.append(starts[0])
        if by_hand:
            _descending(model, firsts)
    for intervals in busy:
        model.add_no_overlap(intervals)
    model.minimize(end)
    return model


def repeated_jobs(by_hand: bool) -> CpModel:
    return _job_shop(4, 2, 9, by_hand)


def exams(by_hand: bool, count: int = 50, density: float = 0.5) -> CpModel:
    model = CpModel()
    slot = [model.new_int_var(0, 13, f"slot[{e}]") for e in range(count)]
    for a, b in _edges(count, density):
        model.add(slot[a] != slot[b])
    last = model.new_int_var(0, 13, "last")
    model.add_max_equality(last, slot)
    model.minimize(last)
    if by_hand:
        for e in range(13):
            model.add(slot[e] <= e)
    return model


def channels(by_hand: bool, masts: int = 70, count: int = 12) -> CpModel:
    model = CpModel()
    x, highest = _booleans(model, "x", masts, count), model.new_int_var(0, count, "highest")
    for m in range(masts):
        model.add_exactly_one(x[m, c] for c in range(count))
        for c in range(count):
            model.add(highest >= c).only_enforce_if(x[m, c])
    for (a, b), c in product(_edges(masts, 0.3, 2), range(count)):
        model.add_at_most_one(x[a, c], x[b, c])
    model.minimize(highest)
    if by_hand:
        model.add_bool_and(~x[m, c] for m, c in combinations(range(count), 2))
    return model


def conference(by_hand: bool, talks: int = 20, slots: int = 5) -> CpModel:
    model, rng = CpModel(), random.Random(3)
    x, missed = _booleans(model, "x", talks, slots), []
    for t in range(talks):
        model.add_exactly_one(x[t, s] for s in range(slots))
    for s in range(slots):
        model.add(sum(x[t, s] for t in range(talks)) <= talks // slots)
    for a, b in _edges(talks, 0.7, 4):
        clash = model.new_bool_var(f"clash[{a},{b}]")
        for s in range(slots):
            model.add_bool_or(~x[a, s], ~x[b, s], clash)
        missed.append(rng.randint(1, 20) * clash)
    model.minimize(sum(missed))
    if by_hand:
        model.add_bool_and(~x[t, s] for t, s in combinations(range(slots), 2))
    return model


def school(by_hand: bool, classes: int = 11, days: int = 5, periods: int = 6) -> CpModel:
    model, hours = CpModel(), (5, 5, 4, 4, 3, 3, 2, 2, 2)
    x = _booleans(model, "x", classes, len(hours), days, periods)
    for c, (s, count) in product(range(classes), enumerate(hours)):
        model.add(sum(x[c, s, d, p] for d in range(days) for p in range(periods)) == count)
        for d in range(days):
            model.add_at_most_one(x[c, s, d, p] for p in range(periods))
    for d, p in product(range(days), range(periods)):
        for c in range(classes):
            model.add_at_most_one(x[c, s, d, p] for s in range(len(hours)))
        for s, count in enumerate(hours):
            model.add(sum(x[c, s, d, p] for c in range(classes)) <= -(-count * classes // (days * periods)))
    if by_hand:
        _descending(model, (sum(s * x[c, s, 0, 0] for s in range(len(hours))) for c in range(classes)))
    return model


def league(by_hand: bool, teams: int = 8) -> CpModel:
    model, rounds = CpModel(), range(teams - 1)
    games = [(a, b) for a, b in product(range(teams), repeat=2) if a != b]
    x = {(a, b, r): model.new_bool_var(f"x[{a},{b},{r}]") for a, b in games for r in rounds}
    home, breaks = _booleans(model, "home", teams, len(rounds)), _booleans(model, "again", teams, len(rounds) - 1)
    for a, b in combinations(range(teams), 2):
        model.add_exactly_one(x[one, other, r] for one, other in ((a, b), (b, a)) for r in rounds)
    for t, r in product(range(teams), rounds):
        model.add_exactly_one(x[a, b, r] for a, b in games if t in (a, b))
        model.add(home[t, r] == sum(x[a, b, r] for a, b in games if a == t))
        if r:
            model.add_bool_or(home[t, r - 1], home[t, r], breaks[t, r - 1])
            model.add_bool_or(~home[t, r - 1], ~home[t, r], breaks[t, r - 1])
    model.minimize(sum(breaks.values()))
    if by_hand:
        model.add_bool_and(x[t, t + 1, 0] for t in range(0, teams, 2))
    return model


def _plants(kinds: Sequence[tuple[int, ...]], hours: int, ramps: bool, by_hand: bool) -> CpModel:
    model, costs, outputs = CpModel(), [], []
    for kind, (count, least, most, fixed, price, start_up, stay) in enumerate(kinds):
        on, starts = (_booleans(model, f"{name}{kind}", count, hours) for name in ("on", "start"))
        for u in range(count):
            outputs.append(power := [model.new_int_var(0, most, f"power{kind}[{u},{h}]") for h in range(hours)])
            for h in range(hours):
                model.add(power[h] >= least * on[u, h])
                model.add(power[h] <= most * on[u, h])
                model.add(starts[u, h] >= on[u, h] - (on[u, h - 1] if h else 0))
                recent = sum(starts[u, e] for e in range(max(h - stay + 1, 0), h + 1))
                model.add(recent <= on[u, h])
                if h >= stay:
                    model.add(recent <= 1 - on[u, h - stay])
                if ramps and h:
                    model.add_linear_constraint(power[h] - power[h - 1], -least - 2, least + 2)
                costs.append(fixed * on[u, h] + price * power[h] + start_up * starts[u, h])
        if by_hand:
            _descending(model, (sum(on[u, h] for h in range(hours)) for u in range(count)))
    capacity = sum(count * most for count, _, most, *_ in kinds)
    for h, noise in enumerate(_numbers(hours, -8, 8)):
        share = 55 + round(25 * math.sin(h * math.pi / 6)) + noise
        model.add(sum(power[h] for power in outputs) == capacity * share // 100)
    model.minimize(sum(costs))
    return model


def power_plants(by_hand: bool) -> CpModel:
    kinds = [(4, 15, 45, 100, 16, 450, 5), (6, 6, 13, 70, 17, 55, 4), (6, 2, 8, 37, 22, 17, 2)]
    return _plants(kinds, 24, False, by_hand)


def ramping_plants(by_hand: bool) -> CpModel:
    return _plants([(5, 10, 30, 90, 12, 200, 3), (5, 4, 11, 45, 19, 40, 2)], 12, True, by_hand)


def sheet(by_hand: bool, width: int = 20) -> CpModel:
    model, across, up = CpModel(), [], []
    height = model.new_int_var(0, 80, "height")
    for kind, (w, h, count) in enumerate(((7, 5, 4), (6, 8, 4), (9, 3, 4))):
        lefts = [model.new_int_var(0, width - w, f"x[{kind},{n}]") for n in range(count)]
        bottoms = [model.new_int_var(0, 80 - h, f"y[{kind},{n}]") for n in range(count)]
        across += [model.new_fixed_size_interval_var(each, w, "") for each in lefts]
        up += [model.new_fixed_size_interval_var(each, h, "") for each in bottoms]
        for each in bottoms:
            model.add(each + h <= height)
        if by_hand:
            _descending(model, bottoms)
    model.add_no_overlap_2d(across, up)
    model.minimize(height)
    return model


def chips(by_hand: bool, blocks: int = 20, count: int = 4) -> CpModel:
    model, areas = CpModel(), _numbers(blocks, 2, 9, 6)
    x, cut = _booleans(model, "x", blocks, count), []
    for b in range(blocks):
        model.add_exactly_one(x[b, c] for c in range(count))
    for c in range(count):
        model.add(sum(areas[b] * x[b, c] for b in range(blocks)) <= 11 * sum(areas) // 10 // count)
    for a, b in _edges(blocks, 0.17, 7):
        cut.append(model.new_bool_var(f"cut[{a},{b}]"))
        for c in range(count):
            model.add(cut[-1] >= x[a, c] - x[b, c])
    model.minimize(sum(cut))
    if by_hand:
        model.add_bool_and(~x[b, c] for b, c in combinations(range(count), 2))
    return model


def job_shop(by_hand: bool) -> CpModel:
    return _job_shop(10, 1, 10, by_hand)


def warehouses(by_hand: bool, sites: int = 20, shops: int = 50) -> CpModel:
    model, distance, demands = CpModel(), _distances(sites + shops, 9), _numbers(shops, 5, 35)
    x, is_open = _booleans(model, "x", shops, sites), _booleans(model, "open", sites)
    for s in range(shops):
        model.add_exactly_one(x[s, w] for w in range(sites))
    for w, capacity in enumerate(_numbers(sites, 90, 200, 2)):
        model.add(sum(demands[s] * x[s, w] for s in range(shops)) <= capacity * is_open[w])
    rents = sum(rent * is_open[w] for w, rent in enumerate(_numbers(sites, 80, 160, 3)))
    model.minimize(rents + sum(distance[sites + s][w] * each for (s, w), each in x.items()))
    return model


def portfolio(by_hand: bool, projects: int = 70) -> CpModel:
    model, needs = CpModel(), [_numbers(projects, 1, 999, seed) for seed in range(5)]
    x = _booleans(model, "x", projects)
    for own in needs:
        model.add(sum(own[p] * x[p] for p in x) <= sum(own) // 2)
    model.maximize(
        sum((sum(own[p] for own in needs) // 5 + b) * x[p] for p, b in enumerate(_numbers(projects, 0, 500, 9)))
    )
    return model


def salesman(by_hand: bool, cities: int = 35) -> CpModel:
    model, rng = CpModel(), random.Random(2)
    arcs = [(a, b, model.new_bool_var(f"arc[{a},{b}]")) for a, b in product(range(cities), repeat=2) if a != b]
    model.add_circuit(arcs)
    distance = _distances(cities, 3)
    model.minimize(sum((distance[a][b] + rng.randint(0, 3)) * arc for a, b, arc in arcs))
    return model


class Everyday(NamedTuple):
    build: Callable[[bool], CpModel]
    is_held_out: bool
    is_symmetric: bool = True


_TUNED = (
    roster,
    hiring,
    bin_packing,
    priced_bins,
    steel_mill,
    deliveries,
    machines,
    exams,
    school,
    power_plants,
    sheet,
)
_HELD_OUT = (nurses, duties, servers, cutting_stock, technicians, theatres, repeated_jobs, channels, conference, league)
EVERYDAY = (
    *(Everyday(each, False) for each in _TUNED),
    *(Everyday(each, False, False) for each in (job_shop, warehouses)),
    *(Everyday(each, True) for each in (*_HELD_OUT, ramping_plants, chips)),
    *(Everyday(each, True, False) for each in (portfolio, salesman)),
)

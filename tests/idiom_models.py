"""Jobs on three identical machines, in the spellings that modellers use.

Every number that a spelling relies on goes through ``c``. A `Slip` there changes one of them, which makes a near miss.
"""

import itertools

import pytest

MACHINES = range(3)


class Slip:
    """Changes the number with this place among all that it is given. Without a place it only counts them."""

    def __init__(self, place=None, step=1):
        self.place, self.step, self.count = place, step, 0

    def __call__(self, number):
        self.count += 1
        return number + self.step * (self.count - 1 == self.place)


class CpSatJobs:
    """Each method whose name has no underscore in front is a spelling."""

    def __init__(self, lengths, horizon, c):
        from ortools.sat.python import cp_model

        self.model, self.lengths, self.horizon, self.c = cp_model.CpModel(), lengths, horizon, c
        self.pairs = list(itertools.combinations(range(len(lengths)), 2))

    def _numbers(self, name, top, lowest=0):
        return [self.model.new_int_var(lowest, self.c(top), f"{name}{job}") for job in range(len(self.lengths))]

    def _starts(self):
        start = [self.model.new_int_var(0, abs(self.c(self.horizon - d)), f"s{j}") for j, d in enumerate(self.lengths)]
        self.model.minimize(sum(start))
        return start

    def _one_hot(self, exactly_one=None):
        on = [[self.model.new_bool_var(f"on{job}_{k}") for k in MACHINES] for job in range(len(self.lengths))]
        for job in on:
            (exactly_one or self.model.add_exactly_one)(job)
        return on

    def _loaded(self, on=None):
        on, makespan = on or self._one_hot(), self.model.new_int_var(0, self.horizon, "makespan")
        for k in MACHINES:
            self.model.add(sum(self.c(d) * job[k] for d, job in zip(self.lengths, on, strict=True)) <= makespan)
        self.model.minimize(makespan)
        return on

    def _index(self, job, first=0):
        return sum(self.c(k + first) * job[k] for k in MACHINES)

    def _intervals(self, starts, sizes=None):
        sizes = self.lengths if sizes is None else [sizes] * len(starts)
        return [self.model.new_fixed_size_interval_var(s, self.c(d), "") for s, d in zip(starts, sizes, strict=True)]

    def _meaning(self, name, holds, fails):
        flag = self.model.new_bool_var(name)
        self.model.add(holds).only_enforce_if(flag)
        self.model.add(fails).only_enforce_if(~flag)
        return flag

    def reported_index(self):
        for job, index in zip(self._loaded(), self._numbers("m", 2), strict=True):
            self.model.add(index == self._index(job))

    def index_from_one_with_a_conflict(self):
        index = self._numbers("m", 3, 1)
        for job, own in zip(self._loaded(), index, strict=True):
            self.model.add(own == self._index(job, 1))
        self.model.add(index[0] != index[1])

    def indices_compared_as_sums(self):
        on = self._loaded()
        self.model.add(self._index(on[0]) != self._index(on[1]))

    def index_of_clauses(self):
        def exactly_one(job):
            self.model.add_bool_or(job)
            for one, other in itertools.combinations(job, 2):
                self.model.add_implication(one, ~other)

        index = self._numbers("m", 2)
        for job, own in zip(self._loaded(self._one_hot(exactly_one)), index, strict=True):
            self.model.add(own == self._index(job))
        self.model.add_all_different(index[:3])

    def sum_of_all_indices(self):
        on = self._loaded()
        self.model.add(self.model.new_int_var(0, self.c(2 * len(on)), "total") == sum(map(self._index, on)))

    def index_linked_by_big_m(self):
        for job, index in zip(self._loaded(), self._numbers("m", 2), strict=True):
            for k in MACHINES:
                self.model.add(index - k <= self.c(2) * (1 - job[k]))
                self.model.add(self.c(k) - index <= 2 * (1 - job[k]))

    def distance_of_indices(self):
        index, gap = self._numbers("m", 2), self.model.new_int_var(self.c(1), 2, "gap")
        for job, own in zip(self._loaded(), index, strict=True):
            self.model.add_map_domain(own, job)
        self.model.add_abs_equality(gap, index[0] - index[1] + self.c(0))

    def distance_times_a_big_m(self):
        start, machine, big = self._starts(), self._numbers("m", 2), 2 * self.horizon
        for i, j in self.pairs:
            gap, before = self.model.new_int_var(0, 2, ""), self.model.new_bool_var(f"before{i}_{j}")
            self.model.add_abs_equality(gap, machine[i] - machine[j] + self.c(0))
            self.model.add(start[i] + self.lengths[i] <= start[j] + big * (1 - before) + big * self.c(1) * gap)
            self.model.add(start[j] + self.lengths[j] <= start[i] + big * before + big * gap)

    def machine_as_an_axis(self):
        self.model.add_no_overlap_2d(self._intervals(self._starts()), self._intervals(self._numbers("m", 2), 1))

    def axis_with_ends(self):
        ends = zip(self._numbers("m", 2), self._numbers("top", 3), strict=True)
        lanes = [self.model.new_interval_var(k, self.c(1), end, "") for k, end in ends]
        self.model.add_no_overlap_2d(lanes, self._intervals(self._starts()))

    def axis_with_a_stride(self):
        lanes = self._intervals([self.c(10) * k + 1 for k in self._numbers("m", 2)], 10)
        self.model.add_no_overlap_2d(self._intervals(self._starts()), lanes)

    def axis_from_one_hot(self):
        index = self._numbers("m", 2)
        for job, own in zip(self._one_hot(), index, strict=True):
            self.model.add(own == self._index(job))
        self.model.add_no_overlap_2d(self._intervals(self._starts()), self._intervals(index, 1))

    def one_timeline(self):
        shifted = self._numbers("g", 3 * self.horizon)
        for own, start, k in zip(shifted, self._starts(), self._numbers("m", 2), strict=True):
            self.model.add(own == start + self.c(self.horizon) * k)
        self.model.add_no_overlap(self._intervals(shifted))

    def timeline_from_one_hot_with_a_makespan(self):
        shifted, ends = self._numbers("g", 3 * self.horizon), self._numbers("e", 3 * self.horizon)
        makespan = self.model.new_int_var(0, self.c(self.horizon), "makespan")
        for own, start, job, d in zip(
            shifted, self._numbers("s", self.horizon), self._one_hot(), self.lengths, strict=True
        ):
            self.model.add(own == start + self.horizon * self._index(job))
            self.model.add(start + self.c(d) <= makespan)
        self.model.add_no_overlap(map(self.model.new_interval_var, shifted, self.lengths, ends, itertools.repeat("")))
        self.model.minimize(makespan)

    def timeline_by_conditions(self):
        shifted = self._numbers("g", 3 * self.horizon)
        for own, start, job in zip(shifted, self._starts(), self._one_hot(), strict=True):
            for k in MACHINES:
                self.model.add(own == start + self.c(k * self.horizon)).only_enforce_if(job[k])
        self.model.add_cumulative(self._intervals(shifted), [1] * len(shifted), self.c(1))

    def timeline_divided(self):
        shifted = self._numbers("g", 3 * self.horizon - 1)
        for own, start, k in zip(shifted, self._starts(), self._numbers("m", 2), strict=True):
            self.model.add_division_equality(k, own, self.c(self.horizon))
            self.model.add_modulo_equality(start, own, self.c(self.horizon))
        self.model.add_no_overlap(self._intervals(shifted))

    def timeline_with_remainders_only(self):
        shifted = self._numbers("g", 3 * self.horizon - 1)
        for own, start in zip(shifted, self._starts(), strict=True):
            self.model.add_modulo_equality(start, own, self.c(self.horizon))
        self.model.add_no_overlap(self._intervals(shifted))

    def timeline_between_bounds(self):
        shifted, makespan = (
            self._numbers("g", 3 * self.horizon - 1),
            self.model.new_int_var(0, self.c(self.horizon), "end"),
        )
        for own, k, d in zip(shifted, self._numbers("m", 2), self.lengths, strict=True):
            self.model.add(own >= self.c(self.horizon) * k)
            self.model.add(own + self.c(d) <= self.horizon * k + makespan)
        self.model.add_no_overlap(self._intervals(shifted))
        self.model.minimize(makespan)

    def index_both_tested_and_summed(self):
        index = self._numbers("m", 2)
        on = [[self._meaning(f"on{j}_{k}", own == k, own != k) for k in MACHINES] for j, own in enumerate(index)]
        for job, own in zip(self._loaded(on), index, strict=True):
            self.model.add(own == self._index(job))

    def timeline_with_gaps(self):
        from ortools.sat.python.cp_model import Domain

        period, shifted = self.horizon + 2, []
        for job, d in enumerate(self.lengths):
            windows = [[k * period, k * period + abs(self.c(self.horizon + 1 - d))] for k in MACHINES]
            shifted.append(self.model.new_int_var_from_domain(Domain.from_intervals(windows), f"g{job}"))
        self.model.add_no_overlap(self._intervals(shifted))

    def four_ways_apart(self):
        start, index = self._starts(), self._numbers("m", 2)
        for pair in self.pairs:
            sides = [(index[i] + self.c(1), index[j]) for i, j in (pair, pair[::-1])]
            sides += [(start[i] + self.lengths[i], start[j]) for i, j in (pair, pair[::-1])]
            self.model.add_bool_or(self._meaning(f"b{pair}{n}", x <= y, x > y) for n, (x, y) in enumerate(sides))

    def four_ways_with_flags(self):
        start, index = self._starts(), self._numbers("m", 2)
        for pair in self.pairs:
            flags = [self.model.new_bool_var(f"b{pair}{n}") for n in range(4)]
            for (i, j), below, before in zip((pair, pair[::-1]), flags[:2], flags[2:], strict=True):
                self.model.add(index[i] + self.c(1) <= index[j]).only_enforce_if(below)
                self.model.add(start[i] + self.lengths[i] <= start[j]).only_enforce_if(before)
            self.model.add_bool_or(flags)

    def different_by_big_m(self):
        index, flag = self._numbers("m", 2), self.model.new_bool_var("flag")
        for job, own in zip(self._loaded(), index, strict=True):
            self.model.add(own == self._index(job))
        self.model.add(index[0] - index[1] >= self.c(1) - self.c(3) * flag)
        self.model.add(index[1] - index[0] >= self.c(1) - 9 * (1 - flag))

    def slot_and_machine_as_one_number(self):
        slot, index = self._numbers("t", 2), self._numbers("m", 2)
        if pytest.importorskip("ortools").__version__.startswith("9.11."):
            pytest.skip("this OR-Tools takes no sums in an all-different")
        self.model.add_all_different(self.c(3) * t + k for t, k in zip(slot, index, strict=True))
        self.model.minimize(sum(d * t for d, t in zip(self.lengths, slot, strict=True)))

    def machine_as_the_high_digit(self):
        slot, cell = self._numbers("t", 1 + len(self.lengths) // 4), self._numbers("p", 11)
        for own, t, k in zip(cell, slot, self._numbers("m", 2), strict=True):
            self.model.add(own == self.c(4) * k + t)
        for i, j in self.pairs:
            self.model.add(cell[i] != cell[j])
        self.model.minimize(sum(d * t for d, t in zip(self.lengths, slot, strict=True)))

    def _unpacked(self, slots):
        cell, slot, index = self._numbers("p", 3 * slots - 1), self._numbers("t", slots - 1), self._numbers("m", 2)
        for own, t, k in zip(cell, slot, index, strict=True):
            self.model.add_division_equality(t, own, self.c(3))
            self.model.add_modulo_equality(k, own, self.c(3))
        self.model.add_all_different(cell)
        self.model.add(index[0] != index[1])
        self.model.minimize(sum(d * t for d, t in zip(self.lengths, slot, strict=True)))

    def division_and_remainder(self):
        self._unpacked(3)

    def division_of_a_wide_number(self):
        self._unpacked(self.horizon * 2 if len(self.lengths) > 3 else 2)

    def a_bound_that_says_nothing_new(self):
        on = self._loaded()
        self.model.add(sum(d * job[0] for d, job in zip(self.lengths[1:], on[1:], strict=True)) <= self.c(self.horizon))
        self.model.add(on[0][0] + on[0][1] <= self.c(1))
        self.model.add_implication(on[1][0], ~on[1][2])

    def a_switch_that_is_off(self):
        on, (shut, repair, idle) = self._loaded(), (self.model.new_bool_var(x) for x in ("shut", "repair", "idle"))
        self.model.add(shut + self.c(2) * idle <= self.c(0))
        self.model.add_implication(repair, shut)
        self.model.add(on[0][0] + on[1][0] <= 1).only_enforce_if(repair)

    def copies_in_a_circle(self):
        on, copies = self._loaded(), [self.model.new_bool_var(f"copy{number}") for number in range(2)]
        for one, other in itertools.pairwise([on[0][0], *copies, on[0][0]]):
            self.model.add(one <= other + self.c(0))

    def a_chain_of_parities(self):
        on = self._loaded()
        for k in MACHINES:
            order, links = (
                [job[k] for job in on[k:] + on[:k]],
                [self.model.new_bool_var(f"odd{k}_{j}") for j in range(len(on))],
            )
            self.model.add(links[0] == order[0])
            for before, literal, after in zip(links, order[1:], links[1:], strict=False):
                self.model.add_bool_xor([before, literal, ~after])
            self.model.add(links[-1] == self.c(1) % 2)


class CpmpyJobs:
    def __init__(self, lengths, horizon, c):
        import cpmpy

        self.cp, self.model, self.lengths, self.horizon, self.c = cpmpy, cpmpy.Model(), lengths, horizon, c
        self.pairs = list(itertools.combinations(range(len(lengths)), 2))

    def _numbers(self, name, top):
        return [self.cp.intvar(0, self.c(top), name=f"{name}{job}") for job in range(len(self.lengths))]

    def _starts(self):
        start = [self.cp.intvar(0, abs(self.c(self.horizon - d)), name=f"s{j}") for j, d in enumerate(self.lengths)]
        self.model.minimize(sum(start))
        return start

    def _loaded(self):
        index = self._numbers("m", 2)
        loads = [sum(self.c(d) * (m == k) for d, m in zip(self.lengths, index, strict=True)) for k in MACHINES]
        self.model.minimize(self.cp.max(loads))
        return index

    def index_as_a_weighted_sum(self):
        for job, index in enumerate(self._loaded()):
            on = [self.cp.boolvar(name=f"on{job}_{k}") for k in MACHINES]
            self.model += [sum(on) >= 1, sum(on) <= self.c(1), index == sum(self.c(k) * on[k] for k in MACHINES)]

    def different_as_arithmetic(self):
        a, b, c = self._loaded()[:3]
        self.model += [abs(a - b) >= self.c(1), (b + self.c(1) <= c) | (c < b), (a - c) * (a - c) > self.c(0)]

    def one_timeline(self):
        shifted = [s + self.c(self.horizon) * k for s, k in zip(self._starts(), self._numbers("m", 2), strict=True)]
        self.model += self.cp.NoOverlap(shifted, list(self.lengths), self._numbers("e", 3 * self.horizon))

    def timeline_pair_by_pair(self):
        g = [s + self.c(self.horizon) * k for s, k in zip(self._starts(), self._numbers("m", 2), strict=True)]
        self.model += [
            (g[i] + self.c(self.lengths[i]) <= g[j]) | (g[j] + self.lengths[j] <= g[i]) for i, j in self.pairs
        ]

    def remainders_of_one_number(self):
        cell = self._numbers("p", 8)
        self.model += [self.cp.AllDifferent(cell), self.cp.AllDifferent([p % self.c(3) for p in cell[:3]])]
        self.model.minimize(sum(d * (p // self.c(3)) for d, p in zip(self.lengths, cell, strict=True)))

    def packed_and_unpacked_again(self):
        cell = [self.c(3) * t + k for t, k in zip(self._numbers("t", 2), self._numbers("m", 2), strict=True)]
        self.model += [self.cp.AllDifferent(cell), cell[0] % self.c(3) != cell[1] % 3]
        self.model.minimize(sum(d * (p // self.c(3)) for d, p in zip(self.lengths, cell, strict=True)))

    def labels_from_a_table(self):
        code = self.cp.cpm_array([self.c(10), 25, self.c(11)])
        a, b, *_ = self._loaded()
        self.model += code[a] != code[b]

    def nested_parities(self):
        index = self._loaded()
        for k in MACHINES:
            first, *others = [m == k for m in index[k:] + index[:k]]
            for other in others:
                first = first != other
            self.model += first == self.c(1) % 2


class MiniZincJobs:
    """A spelling returns its text."""

    def __init__(self, lengths, horizon, c):
        self.c, self.horizon = c, horizon
        self.head = f'include "globals.mzn"; set of int: J = 1..{len(lengths)}; array[J] of int: d = {list(lengths)};\n'

    def _timed(self, text):
        return (
            f"{self.head}array[J] of var 0..{self.horizon}: s; array[J] of var 1..{self.c(3)}: m;\n"
            f"constraint forall(j in J)(s[j] + d[j] <= {self.c(self.horizon)});\n"
            f"constraint {text}; solve minimize sum(s);"
        )

    def index_as_a_weighted_sum(self):
        return (
            f"{self.head}array[J, 1..3] of var 0..1: on; array[J] of var 1..{self.c(3)}: m;\n"
            f"constraint forall(j in J)(sum(on[j, ..]) = 1);\n"
            f"constraint forall(j in J)(m[j] = on[j, 1] + {self.c(2)} * on[j, 2] + 3 * on[j, 3]);\n"
            "constraint m[1] != m[2]; solve minimize max(k in 1..3)(sum(j in J)(d[j] * on[j, k]));"
        )

    def machine_as_an_axis(self):
        return self._timed(f"diffn(s, m, d, [{self.c(1)} | j in J])")

    def one_timeline(self):
        return self._timed(f"disjunctive([s[j] + {self.c(self.horizon)} * (m[j] - 1) | j in J], d)")

    def cumulative_timeline(self):
        return self._timed(f"cumulative([s[j] + {self.c(self.horizon)} * m[j] | j in J], d, [1 | j in J], {self.c(2)})")

    def four_ways_apart(self):
        return self._timed(
            f"forall(i, j in J where i < j)(m[i] + {self.c(1)} <= m[j] \\/ m[j] < m[i] "
            "\\/ s[i] + d[i] <= s[j] \\/ s[j] + d[j] <= s[i])"
        )

    def slot_and_machine_as_one_number(self):
        return self._timed(f"alldifferent([s[j] * {self.c(3)} + m[j] | j in J])")

    def division_and_remainder(self):
        return (
            f"{self.head}array[J] of var 1..9: p; constraint alldifferent(p);\n"
            f"constraint (p[1] - 1) mod {self.c(3)} != (p[2] - {self.c(1)}) mod 3;\n"
            f"solve minimize sum(j in J)(d[j] * ((p[j] - 1) div {self.c(3)}));"
        )


def spellings(*kinds):
    return [(kind, name) for kind in kinds for name in vars(kind) if not name.startswith("_")]


def spelled(kind, name, lengths, horizon, c, folder):
    """Return the model as symreduce takes it."""
    jobs = kind(lengths, horizon, c)
    if (text := getattr(jobs, name)()) is None:
        return jobs.model
    (folder / "jobs.mzn").write_text(text)
    return folder / "jobs.mzn"


class CpSatPermutations(CpSatJobs):
    """Models that have a symmetry between variables and values. There are as many variables as lengths."""

    def _permutation(self, name="q"):
        self.size = len(self.lengths)
        self.model.add_all_different(numbers := self._numbers(name, self.size - 1))
        return numbers

    def queens(self):
        queens = self._permutation()
        for sign in (1, -1):
            self.model.add_all_different(q + sign * self.c(row) for row, q in enumerate(queens))

    def queens_pair_by_pair(self):
        queens = self._numbers("q", len(self.lengths) - 1)
        for (i, j), sign in itertools.product(self.pairs, (0, 1, -1)):
            self.model.add(queens[i] - queens[j] != self.c(sign * (j - i)))

    def rooks_with_prices(self):
        rooks, prices = self._permutation(), self._numbers("price", 99)
        for row, (rook, price) in enumerate(zip(rooks, prices, strict=True)):
            self.model.add_element(rook, [self.c((row + 1) * (x + 1) + (row == x)) for x in range(self.size)], price)
        self.model.minimize(sum(prices))

    def a_corner_with_a_switch(self):
        rooks, switch = self._permutation(), self.model.new_bool_var("switch")
        self.model.add(rooks[0] == self.c(0)).only_enforce_if(switch)
        self.model.add(rooks[1] != self.c(2))
        self.model.add(rooks[2] != self.c(1))


class CpmpyPermutations(CpmpyJobs):
    def queens_by_distance(self):
        queens = self._numbers("q", len(self.lengths) - 1)
        self.model += [
            self.cp.AllDifferent(queens),
            *(abs(queens[i] - queens[j]) != self.c(j - i) for i, j in self.pairs),
        ]

    def a_shortest_tour(self):
        places = [d * d for d in self.lengths]
        after = self._numbers("next", len(places) - 1)
        self.model += self.cp.Circuit(after)
        rows = (self.cp.cpm_array([self.c((x - y) ** 2) for y in places]) for x in places)
        self.model.minimize(sum(row[own] for row, own in zip(rows, after, strict=True)))


class MiniZincPermutations(MiniZincJobs):
    def a_tour_of_a_graph(self):
        return (
            f"{self.head}array[J] of var J: nx; constraint circuit(nx);\n"
            f"constraint nx[1] != {self.c(2)} /\\ nx[2] != {self.c(1)};\n"
            f"solve minimize sum(j in J)([d[i] * d[j] + abs(d[i] - d[j] * {self.c(1)}) | i in J][nx[j]]);"
        )

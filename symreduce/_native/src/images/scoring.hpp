// What constraints do to a table of assignments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "images/assignments.hpp"

namespace symreduce::images {

// The rows that satisfy every constraint.
Mask satisfying(const Assignments& table, const Constraints& constraints);

// The indices of the constraints that one row violates.
std::vector<std::size_t> violated_by(const Row& row, const Constraints& constraints);

// For each constraint, whether some row violates it.
std::vector<bool> violated_somewhere(const Assignments& table, const Constraints& constraints);

// The number of rows in the blocks from `start` up to `stop` that violate the constraint.
std::size_t rejected_rows(const Assignments& table, const Constraint& constraint, std::size_t start, std::size_t stop);

// A candidate's index, and the number of rows that it rejects.
using Score = std::pair<std::size_t, std::size_t>;
using Scorer = std::function<std::size_t(std::size_t index, std::size_t start, std::size_t stop)>;

// The few best candidates, best first; the earlier wins a tie. Weak ones are dropped on the evidence of the first
// blocks, so the rows should be in random order.
std::vector<Score> race(std::size_t candidates, std::size_t blocks, const Scorer& scorer, std::size_t first_blocks = 2);

// The winner of that race.
Score strongest(const Assignments& table, const Constraints& candidates);

// A length, and unless it is 0 a row that only this constraint rejects, as late in it as possible.
using Cut = std::pair<std::size_t, std::size_t>;

// Cuts each constraint in turn to the shortest prefix that leaves the same rows rejected by the list as a whole.
std::vector<Cut> shortest_prefixes(const Assignments& table, const Constraints& constraints, bool all_or_nothing);

// Walks each row at random among the solutions of the constraints. The uniform distribution on them is stationary.
void wander(Assignments& table, const Constraints& constraints, std::size_t sweeps, std::uint64_t seed);

}  // namespace symreduce::images

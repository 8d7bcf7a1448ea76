// The passes that need more speed than arrays give. model/passes/formulas/ says what each is for.
#pragma once

#include "lifting/clauses.hpp"

namespace symreduce::lifting {

// The `known` counters, and others that are trees or chains of smaller ones. They may overlap.
// Sets `has_pieces` if some gates became part of none.
std::vector<Counter> grown_counters(const Clauses& clauses, std::vector<Counter> known, bool& has_pieces,
                                    Control& control);
// Counters of binary clauses that allow at most one true input.
std::vector<Counter> exclusions(const Clauses& clauses, Control& control);
// Some of the counters that share no clause, the largest first.
std::vector<Counter> disjoint(std::vector<Counter> counters, const Clauses& clauses, Control& control);

// Which pure literals are made true: none, those that become pure on the way, or all.
enum Settling { kNone, kNewlyPure, kAllPure };
// For each literal whether units force it or it is settled. Empty if the units contradict each other.
std::vector<std::uint8_t> true_literals(const Clauses& clauses, int settling, Control& control);
// For each clause whether a shorter one implies it.
std::vector<std::uint8_t> subsumed(const Clauses& clauses, Control& control);
// For each variable whether it is the output of a gate that only other such gates read.
std::vector<std::uint8_t> reporting(const Clauses& clauses, Control& control);

}  // namespace symreduce::lifting

// The passes that need more speed than arrays give. model/passes/formulas/ says what each is for.
#pragma once

#include "lifting/clauses.hpp"

namespace symreduce::lifting {

// Whether some clause has under three literals, or two have the same variables. Gates and counters have such clauses.
bool may_have_gates(const Code* codes, const std::int64_t* starts, std::size_t count);

enum Role : std::uint8_t { kUnknown, kWire, kCarry };
// For each variable, whether it shows signs of being inside an encoding.
std::vector<Role> guessed_roles(const Clauses& clauses, Effort& effort);

constexpr std::size_t kMostInputs = 1000;

// A guess at one encoding: all the clauses of its inner variables, of which the first `sure` show signs of being so.
struct Circuit {
  std::vector<Variable> inputs, inner;
  std::vector<ClauseId> clauses;
  std::size_t sure = 0;
  bool adds = false;
};

std::vector<Circuit> guessed_circuits(const Clauses& clauses, Control& control);
// Those circuits that bound a count or a weighted sum. Sets `has_pieces` if some do not.
std::vector<Counter> evaluated(std::vector<Circuit> circuits, const Clauses& clauses, bool& has_pieces,
                               Control& control);
// The `known` counters, and others that are trees or chains of smaller ones. They may overlap.
// Sets `has_pieces` if some gates became part of none.
std::vector<Counter> grown_counters(const Clauses& clauses, std::vector<Counter> known, bool& has_pieces,
                                    Control& control);
// Counters of binary clauses that allow at most one true input.
std::vector<Counter> exclusions(const Clauses& clauses, Control& control);
// Parities that are trees of XOR gates, and ladders.
std::vector<Counter> trees_of_triples(const Clauses& clauses, Control& control);
// Some of the counters that share no clause, the largest first.
std::vector<Counter> disjoint(std::vector<Counter> counters, const Clauses& clauses, Control& control);

struct Rewriting {
  std::vector<std::uint8_t> is_dropped;  // empty if nothing changes
  std::vector<Code> codes;
  std::vector<std::int64_t> lengths;
};
// The clauses without the gates that are nested in gates or clauses of their own kind.
Rewriting flattened(const Clauses& clauses, Control& control);

// Which pure literals are made true: none, those that become pure on the way, or all.
enum Settling { kNone, kNewlyPure, kAllPure };
// For each literal whether units force it or it is settled. Empty if the units contradict each other.
std::vector<std::uint8_t> true_literals(const Clauses& clauses, int settling, Control& control);
// For each literal, the least one that clauses of two literals make equivalent to it.
std::vector<Code> equivalents(const Clauses& clauses, Control& control);
// For each clause whether a shorter one implies it.
std::vector<std::uint8_t> subsumed(const Clauses& clauses, Control& control);
// For each variable whether it is the output of a gate that only other such gates read.
std::vector<std::uint8_t> reporting(const Clauses& clauses, Control& control);

}  // namespace symreduce::lifting

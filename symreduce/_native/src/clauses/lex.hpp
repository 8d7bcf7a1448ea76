// Lex constraints on literals as clauses: one a position, "if the earlier positions are tied, this one is in order".
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <unordered_map>
#include <vector>

#include "common/mixing.hpp"

namespace symreduce {

// Constraints with a common prefix share its variables. Each is defined in both directions, so counts stay exact.
class LexEncoder {
 public:
  using Literal = std::int32_t;

  explicit LexEncoder(Literal last_variable) : top(last_variable) {}

  // A pair that `is_number` compares integers, which clauses cannot do. It gets a literal in `comparisons` instead.
  void add(const Literal* left, const Literal* right, const bool* is_number, std::size_t length) {
    Literal tied = 0;  // stands for true
    for (std::size_t at = 0; at < length; ++at) {
      // Nothing shares a lone pair, and there may be millions of those.
      Literal lone = 0, *next = &lone;
      bool is_new = true;
      if (length > 1) {
        const auto entry = prefixes_.try_emplace({tied, left[at], right[at]}, 0);
        next = &entry.first->second, is_new = entry.second;
      }
      guards.push_back(tied);
      stating.push_back(-1);
      if (is_new && is_number[at] && tied == 0) {
        comparisons.insert(comparisons.end(), {0, left[at], right[at]});
      } else if (is_new) {
        const auto [one, other] = at_most(left[at], right[at], is_number[at]);
        stating.back() = starts.size() - 1;
        require({-tied, one, other});
      }
      if (at + 1 == length) break;
      if (*next == 0) *next = tie(tied, at_most(right[at], left[at], is_number[at]));
      tied = *next;
    }
  }

  Literal top;
  std::vector<Literal> literals;
  std::vector<std::int64_t> starts{0};
  std::vector<Literal>
      comparisons;            // threes: a variable that means "left <= right" or 0 if that is required, left, right
  std::vector<Literal> ties;  // fours: a variable that means "a and (b or c)", a, b, c; where 0 is left out
  // What a proof needs, for each pair: the literal that says that the earlier pairs are tied, or 0 for the first, and
  // the number of its own clause, or -1 if it has none. Each other clause defines the variable with which it starts.
  std::vector<Literal> guards;
  std::vector<std::int64_t> stating;

 private:
  using Key = std::array<Literal, 3>;
  struct Hash {
    std::size_t operator()(const Key& key) const { return mixed(mixed(mixed(key[0]) + key[1]) + key[2]); }
  };

  // Two literals of which one holds just when left <= right. The second may be 0.
  std::array<Literal, 2> at_most(Literal left, Literal right, bool is_number) {
    if (!is_number) return {-left, right == -left ? 0 : right};
    Literal& known = compared_[{0, left, right}];
    if (known == 0) comparisons.insert(comparisons.end(), {known = ++top, left, right});
    return {known, 0};
  }

  Literal tie(Literal before, std::array<Literal, 2> not_below) {
    if (before == 0 && not_below[1] == 0) return not_below[0];
    const Literal gate = ++top;
    if (before != 0) require({-gate, before});
    require({-gate, not_below[0], not_below[1]});
    for (Literal each : not_below) {
      if (each != 0) require({gate, -before, -each});
    }
    ties.insert(ties.end(), {gate, before, not_below[0], not_below[1]});
    return gate;
  }

  void require(std::initializer_list<Literal> clause) {
    for (Literal literal : clause) {
      if (literal != 0) literals.push_back(literal);
    }
    starts.push_back(literals.size());
  }

  std::unordered_map<Key, Literal, Hash> prefixes_, compared_;
};

}  // namespace symreduce

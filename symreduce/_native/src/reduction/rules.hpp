// Rules 2 and 3' on one constraint. The closure must be over the other constraints only.
#pragma once

#include <vector>

#include "common/closure.hpp"

namespace symreduce {

// Whether Rule 3' removes the pair. When it does not, the closure is finished.
template <class AnyClosure>
bool proves_equal(AnyClosure& closure, Pair pair) {
  return closure.proves(pair.first, pair.second) && closure.proves(pair.second, pair.first);
}

// How many pairs are left once Rule 2 has removed all that it can. Those before `first` must be assumed equal and
// entailed. `proves` answers as Closure::proves does.
template <class AnyClosure, class Proves>
std::size_t length_after_rule2(AnyClosure& closure, const Constraint& constraint, std::size_t first, Proves proves) {
  std::size_t length = 0;
  for (std::size_t position = first; position < constraint.size(); ++position) {
    const auto [left, right] = constraint[position];
    if (!proves(left, right)) length = position + 1;
    if (position + 1 < constraint.size()) closure.assume_equal(left, right);
  }
  return length;
}

// The positions at which a rule applies now.
inline std::vector<std::size_t> removable_positions(Closure& closure, const Constraint& constraint) {
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < constraint.size(); ++position) {
    const auto [left, right] = constraint[position];
    const bool is_last = position + 1 == constraint.size();
    if (closure.proves(left, right) && (is_last || closure.proves(right, left))) positions.push_back(position);
    closure.assume_equal(left, right);
  }
  return positions;
}

}  // namespace symreduce

// Lets a run of sorted constraints share the closures of their common first pairs.
#pragma once

#include <algorithm>
#include <vector>

#include "common/constraint.hpp"

namespace symreduce {

template <class AnyClosure>
class SharedPrefix {
 public:
  explicit SharedPrefix(AnyClosure& closure) : closure_(closure) {}

  // Takes the closure back to the last saved position below `limit` that serves this constraint, and returns it. The
  // closure then assumes the pairs before that position, and has visited no node of the constraint past it.
  std::size_t resume(const Constraint& constraint, std::size_t limit) {
    const auto differing = std::mismatch(constraint.begin(), constraint.end(), previous_.begin(), previous_.end());
    limit = std::min<std::size_t>(limit, differing.first - constraint.begin() + 1);
    previous_ = constraint;
    for (; !saved_.empty(); saved_.pop_back()) {
      const std::size_t position = saved_.back().position;
      if (position >= limit) continue;
      closure_.undo(saved_.back().mark);
      if (!closure_.order().equal(constraint[position].first, constraint[position].second)) return position;
    }
    closure_.restart();
    return 0;
  }

  // The closure must be finished, assume the pairs before the position, and leave that position's pair unequal.
  void save(std::size_t position) {
    if (saved_.empty() || saved_.back().position < position) saved_.push_back({position, closure_.mark()});
  }

 private:
  struct SavedPrefix {
    std::size_t position;
    typename AnyClosure::Mark mark;
  };

  AnyClosure& closure_;
  Constraint previous_;
  std::vector<SavedPrefix> saved_;
};

}  // namespace symreduce

// The search of a large group for an element whose constraint rejects many rows.
#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "images/scoring.hpp"

namespace symreduce::images {

// Moves from an element to its products with the steps, and to its conjugates by them. It remembers the good elements
// that it meets, since the rows of the next call are usually those of the last, less a few.
class Climber {
 public:
  // Every call starts from the `pool` too.
  Climber(Elements steps, const Elements& pool);

  // The best element that is met in the neighbourhoods of `climbs` elements; none if there is no start.
  Elements best(const Assignments& rows, const Elements& starts, std::size_t climbs);

 private:
  struct Known {
    Permutation element;
    Constraint constraint;
  };

  void remember(const Elements& elements);
  // Remembers the best neighbours, and returns their scores.
  std::vector<Score> explore(const Assignments& rows, const Permutation& centre);

  Elements steps_;
  std::vector<Permutation> inverses_;
  std::deque<Known> known_;
  std::size_t pool_size_;
};

}  // namespace symreduce::images

// The one search for smaller and least images of assignments.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "common/control.hpp"
#include "common/least_image/action.hpp"

namespace symreduce::least_image {

// The element gives a smaller image for every assignment that has the same values as the refuted one at `variables`.
struct Refutation {
  Permutation element;
  std::vector<Point> variables;
};

// Holds scratch space, so each thread needs its own. Elements permute the action's points.
class Search {
 public:
  Search(const Action& action, Control& control);
  Search(Search&&) noexcept;
  ~Search();

  // The result lasts until the next call.
  const Row& least(const Row& row);
  // An element that gives the last result of `least`.
  Permutation least_element() const;

  // Whether no image of the row is smaller, or nothing if `effort` nodes do not settle it.
  std::optional<bool> is_leader(const Row& row, std::uint64_t effort);

  // Up to `count` elements with a smaller image, from different cosets, found within `effort` nodes.
  // Nothing means that the effort ran out before the first.
  std::optional<std::vector<Permutation>> improving(const Row& row, std::size_t count, std::uint64_t effort);

  // The numbers of all elements with a smaller image, or nothing if they, or the nodes to find them, seem too many.
  // An element's number has its choices at the levels of the chain as digits, so the order must be below 2^63.
  std::optional<std::vector<std::uint64_t>> all_improving(const Row& row, std::uint64_t limit);

  // An entry is negative if its variable is unassigned. `values` is the size of each domain, unless the action has
  // sizes. `effort` limits only the search on a partial row, where finding nothing proves nothing.
  std::optional<Refutation> refute(const std::vector<int>& row, int values, std::uint64_t effort);

 private:
  class Walks;

  const Action& action_;
  std::unique_ptr<Walks> walks_;
};

}  // namespace symreduce::least_image

// A group as the tree of cosets of its stabiliser chain for the base 0, 1, 2, ...
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "common/least_image/action.hpp"
#include "images/constraints.hpp"

namespace symreduce::images {

class CosetTree {
 public:
  // The chain must outlive the tree.
  CosetTree(const Chain& chain, const std::optional<least_image::Row>& sizes, Control& control)
      : action_(chain, sizes, control), chain_(chain) {}

  const least_image::Action& action() const { return action_; }

  // Whether the order is below 2^63, so that the elements have numbers, from 0 for the identity.
  bool numbered() const { return chain_.order() < std::uint64_t{1} << 63; }
  Permutation element(std::uint64_t number) const;
  std::uint64_t number(const Permutation& element) const;

  Permutation random_element(std::uint64_t seed) const;

 private:
  least_image::Action action_;
  const Chain& chain_;
};

}  // namespace symreduce::images

// Why an element gives a smaller image for every completion of a partial assignment.
#pragma once

#include <optional>
#include <vector>

#include "common/least_image/action.hpp"

namespace symreduce::least_image {

// Assigned variables, ascending, whose values alone make the image smaller; nothing if this cannot be shown position by
// position. An entry is negative if its variable is unassigned. `values` serves if the action has no sizes.
std::optional<std::vector<Point>> reason(const Action& action, const Permutation& element, const std::vector<int>& row,
                                         int values);

}  // namespace symreduce::least_image

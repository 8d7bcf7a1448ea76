// The terms of Burnside's sum, for which every element of a group is visited.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "common/control.hpp"
#include "common/least_image/action.hpp"

namespace symreduce::images {

// An element's kind has a number for each of its cycles of variables, in ascending order. That is the cycle's length
// or, if the group maps values, how many values one trip around the cycle brings back.
using Census = std::map<std::vector<Point>, std::uint64_t>;

// How many elements are of each kind. Those that fix no assignment are left out.
Census take_census(const least_image::Action& action, Control& control);

}  // namespace symreduce::images

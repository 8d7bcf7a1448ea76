// What Python sees of the search for smaller images.
#pragma once

#include <nanobind/nanobind.h>

#include <cstdint>

#include "images/assignments.hpp"
#include "images/cosets.hpp"
#include "images/cover.hpp"

namespace symreduce::images {

void bind_cosets(nanobind::module_& module);

// Adds the numbers of the elements that improve the row to the cover, unless they are more than `limit`.
bool add_improving(Cover& cover, const CosetTree& tree, const Row& row, std::uint64_t limit);

}  // namespace symreduce::images

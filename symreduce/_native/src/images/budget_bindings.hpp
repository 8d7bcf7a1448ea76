#pragma once

#include <nanobind/nanobind.h>

namespace symreduce::images {

void bind_budget(nanobind::module_& module);

}  // namespace symreduce::images

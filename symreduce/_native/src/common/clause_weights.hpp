// The weights of a WCNF's clauses.
#pragma once

#include <cstdint>

namespace symreduce {

using Weight = std::uint64_t;
constexpr Weight kHard = UINT64_MAX;

}  // namespace symreduce

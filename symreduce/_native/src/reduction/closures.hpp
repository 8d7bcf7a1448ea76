// Picks the fastest closure for a degree.
#pragma once

#include "common/closure.hpp"
#include "reduction/narrow_closure.hpp"

namespace symreduce {

template <class Chosen>
struct Kind {
  using Type = Chosen;
};

// Calls `use` with the `Kind` of that closure.
template <class Use>
auto with_closure_for(int degree, Use use) {
  if (degree <= 32) return use(Kind<NarrowClosure<std::uint32_t>>());
  if (degree <= 64) return use(Kind<NarrowClosure<std::uint64_t>>());
  return use(Kind<Closure>());
}

}  // namespace symreduce

// Picks the fastest closure for a degree.
#pragma once

#include "common/closure.hpp"
#include "reduction/narrow_closure.hpp"

namespace symreduce {

template <class Chosen>
struct ClosureKind {
  using Type = Chosen;
};

// Calls `use` with the `ClosureKind` of that closure.
template <class Use>
auto with_closure_for(int degree, Use use) {
  if (degree <= 32) return use(ClosureKind<NarrowClosure<std::uint32_t>>());
  if (degree <= 64) return use(ClosureKind<NarrowClosure<std::uint64_t>>());
  return use(ClosureKind<Closure>());
}

}  // namespace symreduce

// Builds a stabiliser chain from generators.
#pragma once

#include <optional>

#include "common/chain.hpp"
#include "common/control.hpp"

namespace symreduce {

// The chain is exact and depends on the group alone, not on its generators. `log_order_bound` is the logarithm of a
// proved upper bound on the order: reaching it spares the test of all Schreier generators.
// Returns nothing if the transversals would hold more than `max_entries` points.
std::optional<Chain> schreier_sims(int degree, const std::vector<Permutation>& generators, double log_order_bound,
                                   std::size_t max_entries, Control& control);

}  // namespace symreduce

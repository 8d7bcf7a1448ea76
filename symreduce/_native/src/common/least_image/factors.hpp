// Finds a direct product of symmetric groups, of small index, in a group that is known only by its chain.
#pragma once

#include <vector>

#include "common/chain.hpp"
#include "common/control.hpp"

namespace symreduce::least_image {

// A symmetric group on a base set of its own, such as the rows of a matrix. Entry k swaps base points k and k + 1.
using Factor = std::vector<Permutation>;

// Each element of the group is compose(root, n) for one root and one n in the product of the factors.
struct Factorisation {
  std::vector<Factor> factors;     // Empty if none were found, or if they need too many roots.
  std::vector<Permutation> roots;  // The identity comes first.
};

// The search is random, with a fixed seed. What it returns is proved: only finding nothing can be bad luck.
Factorisation factorise(const Chain& chain, Control& control);

}  // namespace symreduce::least_image

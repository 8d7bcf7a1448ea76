// A stabiliser chain for the base 0, 1, ..., degree - 1. `_groups.Chain` binds it, and any module's function may take
// one as `const Chain&`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

namespace symreduce {

using Point = std::uint16_t;
using Permutation = std::vector<Point>;

constexpr int kMaxDegree = 4096;

inline Permutation identity(int degree) {
  Permutation result(degree);
  std::iota(result.begin(), result.end(), Point{0});
  return result;
}

// result(i) = outer(inner(i)). The result may be `inner` but not `outer`.
inline void compose(const Permutation& outer, const Permutation& inner, Permutation& result) {
  result.resize(inner.size());
  for (std::size_t i = 0; i < inner.size(); ++i) result[i] = outer[inner[i]];
}

inline Permutation product(const Permutation& outer, const Permutation& inner) {
  Permutation result;
  compose(outer, inner, result);
  return result;
}

inline Permutation inverse(const Permutation& permutation) {
  Permutation result(permutation.size());
  for (std::size_t i = 0; i < permutation.size(); ++i) result[permutation[i]] = static_cast<Point>(i);
  return result;
}

// The subgroup that fixes every point below `base`, split into cosets by the image of `base`.
struct Level {
  Point base;
  std::vector<Point> orbit;              // ascending, so orbit[0] is the base
  std::vector<Permutation> transversal;  // the least element that takes the base to orbit[k]; the identity comes first
};

// Every element is compose(u0, compose(u1, ...)) for exactly one choice of a transversal element from each level.
// The choices at the first k levels fix the images of all points below the base of level k.
struct Chain {
  int degree = 0;
  std::vector<Level> levels;  // only those whose orbit has more than one point, by ascending base

  // The number of elements in the subgroup of a level. Saturates at 2^63.
  std::uint64_t order(std::size_t level = 0) const {
    constexpr std::uint64_t kCeiling = std::uint64_t{1} << 63;
    std::uint64_t product = 1;
    for (; level < levels.size(); ++level) {
      const std::uint64_t size = levels[level].orbit.size();
      product = product > kCeiling / size ? kCeiling : product * size;
    }
    return product;
  }

  double log_order() const {
    double sum = 0;
    for (const Level& level : levels) sum += std::log(static_cast<double>(level.orbit.size()));
    return sum;
  }
};

// The least of the products compose(element, h) with h in the subgroup. It is the identity if the element is there too.
inline Permutation least_in_coset(Permutation element, const Chain& subgroup) {
  Permutation moved;
  for (const Level& level : subgroup.levels) {
    const auto least = std::min_element(level.orbit.begin(), level.orbit.end(),
                                        [&](Point a, Point b) { return element[a] < element[b]; });
    if (least == level.orbit.begin()) continue;
    compose(element, level.transversal[least - level.orbit.begin()], moved);
    element.swap(moved);
  }
  return element;
}

}  // namespace symreduce

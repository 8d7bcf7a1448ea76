// Counting and sampling the solutions of lex constraints by growing random assignments a few variables at a time.
// `docs/theory/budgets.md` shows that the count is unbiased.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/control.hpp"
#include "images/assignments.hpp"
#include "images/growth_schedule.hpp"

namespace symreduce::images {

class Growth {
 public:
  explicit Growth(LexProblem problem);

  // The logarithm of an unbiased estimate of the share of all assignments that are solutions. About `size` assignments
  // grow. If they all die, the estimate is 0.
  double log_share(std::size_t size, std::uint64_t seed, Control& control) const;

  // The same, and solutions in random order, of which each is as likely as any other when `size` is large.
  std::pair<double, Assignments> sample(std::size_t size, std::uint64_t seed, Control& control) const;

 private:
  std::size_t words_for(std::size_t size) const;

  LexProblem problem_;
  std::vector<GrowthStep> steps_;
};

}  // namespace symreduce::images

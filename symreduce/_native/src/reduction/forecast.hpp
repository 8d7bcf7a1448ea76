// Foresees how many of a group's constraints the first pass will keep.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>

namespace symreduce {

// The number kept grows as a power of the number of elements seen: about the first for a graph or a matrix, and far
// less for a highly transitive group. That power is measured on the latest elements.
class Forecast {
 public:
  Forecast(std::uint64_t order, std::uint64_t limit) : order_(order), limit_(limit) {}

  // Call this with growing numbers.
  bool is_past_limit(std::uint64_t seen, std::uint64_t kept) {
    if (kept > limit_) return true;
    if (kept == 0) return false;
    history_.push_back({static_cast<double>(seen), static_cast<double>(kept)});
    const Count now = history_.back();
    while (history_.size() > 1 && history_[1].seen * kWindow <= now.seen) history_.pop_front();
    const Count then = history_.front();
    if (then.seen * kWindow > now.seen) return false;
    const double power = std::min(1.0, std::log(now.kept / then.kept) / std::log(now.seen / then.seen));
    const double forecast = now.kept * std::pow(order_ / now.seen, power);
    // The first elements are kept more often than later ones, so an early forecast must overshoot by more to count.
    return (kept > limit_ / 512 && forecast > 3 * limit_) || (kept > limit_ / 32 && forecast > limit_);
  }

 private:
  static constexpr double kWindow = 32;
  struct Count {
    double seen, kept;
  };

  double order_, limit_;
  std::deque<Count> history_;
};

}  // namespace symreduce

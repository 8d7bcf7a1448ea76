// The test for a smaller image of a row of Booleans, under a product of groups that act on positions of their own.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "common/least_image/search.hpp"

namespace symreduce::leaders {

// An entry is 0, 1, or kOpen if its position is unassigned.
using Partial = std::vector<int>;
constexpr int kOpen = -1;

class LeaderTest {
 public:
  struct Factor {
    std::vector<std::size_t> positions;  // Ascending. The chain's variable k is at positions[k].
    least_image::Action action;
  };

  explicit LeaderTest(std::size_t length) : length_(length) {}
  LeaderTest(const LeaderTest&) = delete;

  // The chain must outlive the test. Its points are the positions or, if it has twice as many, their literals.
  void add_factor(const Chain& chain, std::vector<std::size_t> positions, Control& control);

  std::size_t length() const { return length_; }
  const std::vector<std::unique_ptr<Factor>>& factors() const { return factors_; }

 private:
  std::size_t length_;
  std::vector<std::unique_ptr<Factor>> factors_;
};

// One thread's searches in a test.
class Refuter {
 public:
  struct Found {
    const LeaderTest::Factor& factor;
    least_image::Refutation refutation;
  };

  Refuter(const LeaderTest& test, Control& control);

  // Nothing for a full row proves that it is the least of its class. `effort` limits only the search on a partial one.
  std::optional<Found> refute(const Partial& row, std::uint64_t effort);

 private:
  const LeaderTest& test_;
  std::vector<least_image::Search> searches_;
  std::vector<Partial> passed_;  // By factor: the last part of a row for which nothing was found.
  Partial part_;
};

}  // namespace symreduce::leaders

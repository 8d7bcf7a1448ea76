// The weights of growing assignments. Every operation keeps the expected weight of each assignment's descendants.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "common/bits.hpp"
#include "images/random.hpp"

namespace symreduce::images {

// One bit for each growing assignment, or several such planes one after the other.
using Plane = std::vector<Word>;

// Overwrites each target lane with the lane that is `words` words on, around the end, and turned by `turn` bits.
struct LaneCopy {
  std::size_t words;
  unsigned turn;
  Plane targets;

  Word turned(Word word) const { return word << turn | word >> (-turn & 63); }
  void apply(Plane& planes) const;
};

class GrowthWeights {
 public:
  using Copier = std::function<void(const LaneCopy&)>;

  GrowthWeights(std::size_t words, Random& random);

  // To drop an assignment, clear its bit.
  Plane& alive() { return alive_; }
  std::size_t living() const;

  void multiply(std::size_t lane, double logarithm) {
    pending_[lane] += logarithm;
    ++changes_;
  }

  // If the weights have grown uneven, drops light assignments at random and splits heavy ones with the `copier`.
  void balance(const Copier& copier);

  // Drops and splits assignments until all count alike.
  void level(const Copier& copier);

  // The logarithm of the mean weight, in which a dropped assignment counts as 0.
  double log_mean();

 private:
  static constexpr double kHeavy = 1.35;

  template <class Visit>
  void for_each_living(Visit visit) {
    for (std::size_t w = 0; w < alive_.size(); ++w) {
      for_each_bit(alive_[w], 0, [&](int bit) { visit(64 * w + bit); });
    }
  }
  double settle();
  void resample(double total, double goal, const Copier& copier);
  void gamble(std::size_t lane, double stake);
  double split(Plane& heavy, const Copier& copier);

  Random& random_;
  Plane alive_;
  // An assignment weighs weights_ * exp(pending_ + log_scale_).
  std::vector<double> weights_, pending_;
  double log_scale_ = 0;
  std::size_t changes_ = 0, living_when_weighed_;
};

}  // namespace symreduce::images

#include "images/growth_weights.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace symreduce::images {

// No source is a target, so the order of the writes does not matter.
void LaneCopy::apply(Plane& planes) const {
  const std::size_t size = targets.size(), head = size - words;
  const auto blend = [this](Word* to, const Word* from, const Word* chosen, std::size_t count) {
    for (std::size_t w = 0; w < count; ++w) to[w] ^= (to[w] ^ turned(from[w])) & chosen[w];
  };
  for (Word* plane = planes.data(); plane != planes.data() + planes.size(); plane += size) {
    blend(plane, plane + words, targets.data(), head);
    blend(plane + head, plane, targets.data() + head, words);
  }
}

GrowthWeights::GrowthWeights(std::size_t words, Random& random)
    : random_(random),
      alive_(words, ~Word{0}),
      weights_(64 * words, 1),
      pending_(64 * words, 0),
      living_when_weighed_(64 * words) {}

std::size_t GrowthWeights::living() const {
  std::size_t count = 0;
  for (const Word word : alive_) count += bit_count(word);
  return count;
}

void GrowthWeights::balance(const Copier& copier) {
  constexpr double kUneven = 0.4, kEvenEnough = 0.6;  // The effective share of the lanes.
  if (8 * changes_ < weights_.size() && 4 * living() > 3 * living_when_weighed_) return;
  const double total = settle(), lanes = static_cast<double>(weights_.size());
  double squares = 0;
  for_each_living([&](std::size_t lane) { squares += weights_[lane] * weights_[lane]; });
  if (total * total < kUneven * lanes * squares) resample(total, kEvenEnough, copier);
  living_when_weighed_ = living();
}

void GrowthWeights::level(const Copier& copier) {
  if (living() == 0) return;
  resample(settle(), 1, copier);
  double most = 0;
  for_each_living([&](std::size_t lane) { most = std::max(most, weights_[lane]); });
  for_each_living([&](std::size_t lane) { gamble(lane, most); });
}

// Goes on until no assignment is heavy, or the effective share of the lanes has reached the `goal`.
void GrowthWeights::resample(double total, double goal, const Copier& copier) {
  constexpr int kMostRounds = 80;
  // A unit of weight is above the mean, so that there are dead lanes to copy into.
  constexpr double kFilled = 0.7, kLight = 0.7;
  const double lanes = static_cast<double>(weights_.size()), unit = total / (kFilled * lanes);
  log_scale_ += std::log(unit);
  Plane heavy(alive_.size(), 0);
  double squares = 0;
  for_each_living([&](std::size_t lane) {
    if ((weights_[lane] /= unit) < kLight) gamble(lane, 1);
    heavy[lane / 64] |= Word{weights_[lane] > kHeavy} << lane % 64;
    squares += weights_[lane] * weights_[lane];
  });
  for (int round = 0; round < kMostRounds && squares * goal > kFilled * kFilled * lanes; ++round) {
    if (std::all_of(heavy.begin(), heavy.end(), [](Word word) { return word == 0; })) break;
    squares -= split(heavy, copier);
  }
}

double GrowthWeights::log_mean() {
  const double total = settle();
  return std::log(total / static_cast<double>(weights_.size())) + log_scale_;
}

// Applies the pending factors, and returns the sum of `weights_`.
double GrowthWeights::settle() {
  if (changes_ > 0) {
    double most = std::numeric_limits<double>::lowest();
    for_each_living([&](std::size_t lane) { most = std::max(most, pending_[lane]); });
    for_each_living([&](std::size_t lane) { weights_[lane] *= std::exp(pending_[lane] - most); });
    log_scale_ += most;
    std::fill(pending_.begin(), pending_.end(), 0);
    changes_ = 0;
  }
  double total = 0;
  for_each_living([&](std::size_t lane) { total += weights_[lane]; });
  return total;
}

// A fair bet, after which the assignment weighs `stake` or is dropped.
void GrowthWeights::gamble(std::size_t lane, double stake) {
  const bool wins = static_cast<double>(random_.next() >> 11) * 0x1p-53 * stake < weights_[lane];
  weights_[lane] = wins ? stake : 0;
  alive_[lane / 64] &= ~(Word{!wins} << lane % 64);
}

// Each heavy assignment looks at one other lane, and if that is dead, gives it a copy with half of its weight.
// Returns by how much the sum of the squared weights falls.
double GrowthWeights::split(Plane& heavy, const Copier& copier) {
  const std::size_t size = alive_.size();
  LaneCopy copy{random_.below(size), static_cast<unsigned>(random_.below(64)), Plane(size)};
  const auto source_of = [&](std::size_t w) { return w + copy.words - (w + copy.words < size ? 0 : size); };
  for (std::size_t w = 0; w < size; ++w) copy.targets[w] = ~alive_[w] & copy.turned(heavy[source_of(w)]);
  double gain = 0;
  for (std::size_t w = 0; w < size; ++w) {
    const std::size_t source = source_of(w);
    for_each_bit(copy.targets[w], 0, [&](int bit) {
      const unsigned from = (static_cast<unsigned>(bit) - copy.turn) & 63;
      const double half = weights_[64 * w + bit] = weights_[64 * source + from] /= 2;
      gain += 2 * half * half;
      heavy[w] |= Word{half > kHeavy} << bit;
      heavy[source] &= ~(Word{half <= kHeavy} << from);
    });
    alive_[w] |= copy.targets[w];
  }
  copier(copy);
  return gain;
}

}  // namespace symreduce::images

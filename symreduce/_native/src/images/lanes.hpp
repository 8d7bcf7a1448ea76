#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/bits.hpp"

namespace symreduce::images {

// One bit for each of 256 assignments. Compilers turn the fixed loops into vector instructions.
struct Lanes {
  static constexpr std::size_t kWords = 4;
  static constexpr std::size_t kWidth = 64 * kWords;

  std::array<std::uint64_t, kWords> words{};

  static Lanes first(std::size_t count) {
    Lanes lanes;
    for (std::size_t w = 0; w < kWords && count > 64 * w; ++w) {
      const std::size_t rest = count - 64 * w;
      lanes.words[w] = rest >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << rest) - 1;
    }
    return lanes;
  }

  bool any() const { return (words[0] | words[1] | words[2] | words[3]) != 0; }
  bool test(std::size_t lane) const { return (words[lane / 64] >> (lane % 64)) & 1; }
  void set(std::size_t lane) { words[lane / 64] |= std::uint64_t{1} << (lane % 64); }

  std::size_t count() const {
    std::size_t total = 0;
    for (const std::uint64_t word : words) total += bit_count(word);
    return total;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t w = 0; w < kWords; ++w) for_each_bit(words[w], static_cast<int>(64 * w), visit);
  }

  Lanes& operator&=(const Lanes& other) {
    for (std::size_t w = 0; w < kWords; ++w) words[w] &= other.words[w];
    return *this;
  }
  Lanes& operator|=(const Lanes& other) {
    for (std::size_t w = 0; w < kWords; ++w) words[w] |= other.words[w];
    return *this;
  }
  Lanes& operator^=(const Lanes& other) {
    for (std::size_t w = 0; w < kWords; ++w) words[w] ^= other.words[w];
    return *this;
  }
  Lanes operator~() const {
    Lanes flipped;
    for (std::size_t w = 0; w < kWords; ++w) flipped.words[w] = ~words[w];
    return flipped;
  }
};

inline Lanes operator&(Lanes a, const Lanes& b) { return a &= b; }
inline Lanes operator|(Lanes a, const Lanes& b) { return a |= b; }
inline Lanes operator^(Lanes a, const Lanes& b) { return a ^= b; }

// Compares two numbers of `bits` planes, least significant first. Narrows `tied` to the lanes in which they are equal,
// and returns those of them in which the left is greater.
inline Lanes greater_lanes(const Lanes* left, const Lanes* right, std::size_t bits, Lanes& tied) {
  Lanes greater;
  for (std::size_t bit = bits; bit-- > 0;) {
    const Lanes differ = (left[bit] ^ right[bit]) & tied;
    greater |= differ & left[bit];
    tied ^= differ;
  }
  return greater;
}

}  // namespace symreduce::images

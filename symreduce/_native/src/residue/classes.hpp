// Numbers the classes in the order in which they are met, and counts the survivors of each.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "residue/survivors.hpp"

namespace symreduce::residue {

// Thrown when the names of all classes outgrow their memory.
struct TooLarge {};

class Classes {
 public:
  Classes(std::size_t degree, int values) : degree_(degree), slots_(1024, kEmpty) {
    while ((1 << bits_) < values) bits_ *= 2;
    key_.resize(degree * bits_ / 64 + 1);
  }

  // Counts one survivor, given as its least image, and returns the number of its class.
  std::uint32_t add(const Value* least_image) {
    std::fill(key_.begin(), key_.end(), 0);
    for (std::size_t i = 0; i < degree_; ++i) key_[i * bits_ / 64] |= std::uint64_t{least_image[i]} << (i * bits_ % 64);
    std::uint32_t& slot = find(key_.data());
    if (slot == kEmpty) {
      if (keys_.size() >= kMaxKeyWords) throw TooLarge{};
      slot = sizes_.size();
      sizes_.push_back(0);
      keys_.insert(keys_.end(), key_.begin(), key_.end());
    }
    const std::uint32_t number = slot;
    ++sizes_[number];
    if (2 * sizes_.size() > slots_.size()) grow();
    return number;
  }

  const std::vector<std::uint32_t>& sizes() const { return sizes_; }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};
  static constexpr std::size_t kMaxKeyWords = std::size_t{1} << 27;

  std::uint32_t& find(const std::uint64_t* key) {
    const std::size_t words = key_.size();
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < words; ++i) {
      hash = (hash ^ key[i] ^ (key[i] >> 32)) * 0x9E3779B97F4A7C15;
      hash ^= hash >> 32;
    }
    for (;; ++hash) {
      std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
      if (slot == kEmpty || std::equal(key, key + words, &keys_[slot * words])) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), kEmpty);
    for (std::uint32_t number = 0; number < sizes_.size(); ++number) find(&keys_[number * key_.size()]) = number;
  }

  std::size_t degree_;
  int bits_ = 1;  // For each value; a power of two, so that none straddles two words.
  std::vector<std::uint64_t> key_, keys_;
  std::vector<std::uint32_t> slots_, sizes_;
};

}  // namespace symreduce::residue

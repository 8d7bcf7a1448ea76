// Numbers the classes in the order in which they are met, and counts the survivors of each.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "residue/survivors.hpp"

namespace symreduce::residue {

// Thrown when the names of all classes outgrow their memory.
struct TooLarge {};

class Classes {
 public:
  Classes(std::size_t degree, int values) : degree_(degree), slots_(1024, kEmpty) {
    while ((1 << bits_) < values) bits_ *= 2;
    words_ = degree * bits_ / 64 + 1;
  }

  // Counts survivors, given as their least images one after another, and appends the number of each one's class.
  void add(const Row& least_images, std::vector<std::uint32_t>& numbers) {
    const std::size_t rows = least_images.size() / degree_;
    packed_.assign(rows * words_, 0);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = 0; i < degree_; ++i) {
        packed_[row * words_ + i * bits_ / 64] |= std::uint64_t{least_images[row * degree_ + i]} << (i * bits_ % 64);
      }
    }
    for (std::size_t row = 0; row < rows; ++row) numbers.push_back(add(&packed_[row * words_]));
  }

  const std::vector<std::uint32_t>& sizes() const { return sizes_; }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};
  static constexpr std::size_t kMaxKeyWords = std::size_t{1} << 27;

  std::uint32_t add(const std::uint64_t* key) {
    std::uint32_t& slot = find(key);
    if (slot == kEmpty) {
      if (keys_.size() >= kMaxKeyWords) throw TooLarge{};
      slot = sizes_.size();
      sizes_.push_back(0);
      keys_.insert(keys_.end(), key, key + words_);
    }
    const std::uint32_t number = slot;
    ++sizes_[number];
    if (2 * sizes_.size() > slots_.size()) grow();
    return number;
  }

  std::uint32_t& find(const std::uint64_t* key) {
    const std::size_t words = words_;
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < words; ++i) {
      hash = (hash ^ key[i] ^ (key[i] >> 32)) * 0x9E3779B97F4A7C15;
      hash ^= hash >> 32;
    }
    for (;; ++hash) {
      std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
      if (slot == kEmpty || std::equal(key, key + words, &keys_[slot * words], std::equal_to<>())) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), kEmpty);
    for (std::uint32_t number = 0; number < sizes_.size(); ++number) find(&keys_[number * words_]) = number;
  }

  std::size_t degree_, words_;
  int bits_ = 1;  // For each value; a power of two, so that none straddles two words.
  std::vector<std::uint64_t> packed_, keys_;
  std::vector<std::uint32_t> slots_, sizes_;
};

}  // namespace symreduce::residue

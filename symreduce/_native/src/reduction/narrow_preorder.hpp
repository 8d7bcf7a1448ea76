// `Preorder` for as many variables as a `Row` has bits. It is a plain value, and changes without a branch.
#pragma once

#include <cstring>

#include "common/bits.hpp"
#include "common/chain.hpp"

namespace symreduce {

template <class Row>
class NarrowPreorder {
 public:
  static constexpr int kWidth = 8 * sizeof(Row);
  using Name = std::uint8_t;

  explicit NarrowPreorder(int degree) : degree_(degree) {
    for (int point = 0; point < kWidth; ++point) above_[point] = below_[point] = bit(point);
  }

  static Row bit(unsigned point) { return Row{1} << point; }

  int degree() const { return degree_; }
  bool less_equal(unsigned a, unsigned b) const { return above_[a] >> b & 1; }
  bool equal(unsigned a, unsigned b) const { return equals(a) >> b & 1; }
  Row equals(unsigned point) const { return above_[point] & below_[point]; }
  Name least_equal(unsigned point) const { return static_cast<Name>(lowest_bit(equals(point))); }
  // Grows whenever points become equal.
  unsigned merges() const { return merges_; }

  bool has_classes_of(const NarrowPreorder& other) const {
    Row differing = 0;
    for (int point = 0; point < kWidth; ++point) differing |= equals(point) ^ other.equals(point);
    return differing == 0;
  }

  void add(Point a, Point b) {
    const Row upper = above_[b], lower = below_[a];
    merges_ += upper >> a & 1;
    for (int point = 0; point < kWidth; ++point) {
      above_[point] |= upper & (0 - (above_[point] >> a & 1));
      below_[point] |= lower & (0 - (below_[point] >> b & 1));
    }
  }

  // The size of what `store` writes and `add_stored` reads.
  static constexpr std::size_t stored_words() { return 2 * kWidth * sizeof(Row) / sizeof(Word); }

  void store(Word* words) const {
    std::memcpy(words, above_, sizeof above_);
    std::memcpy(words + stored_words() / 2, below_, sizeof below_);
  }

  void add_stored(const Word* words) {
    Row above[kWidth], below[kWidth], only_here = 0, newly_equal = 0;
    std::memcpy(above, words, sizeof above);
    std::memcpy(below, words + stored_words() / 2, sizeof below);
    for (int point = 0; point < kWidth; ++point) {
      only_here |= above_[point] & ~above[point];
      newly_equal |= (above[point] & below[point]) ^ equals(point);
    }
    if (only_here == 0) {
      std::memcpy(above_, above, sizeof above);
      std::memcpy(below_, below, sizeof below);
      merges_ += newly_equal != 0;
      return;
    }
    for (int point = 0; point < degree_; ++point) {
      while (const Row missing = above[point] & ~above_[point]) add(point, lowest_bit(missing));
    }
  }

 private:
  Row above_[kWidth], below_[kWidth];
  int degree_;
  unsigned merges_ = 0;
};

}  // namespace symreduce

// Closures at the levels of a fixpoint. `docs/theory/confluence.md` defines the terms.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/closure.hpp"

namespace symreduce {

// A level is given by its classes: for each variable, one byte with the least variable of its class.
// An order is a string of bits, in which bit a * degree + b stands for a <= b.
// A row is the order that it waits for, and then three bytes for each tie: left, right, and whether it guards the rest.
class LevelClosure {
 public:
  using Bytes = std::string_view;
  static constexpr int kMaxVariables = 256;

  LevelClosure(int degree, std::vector<Constraint> constraints)
      : degree_(degree), constraints_(std::move(constraints)), closure_(degree, trie_) {
    build_trie();
    start_afresh();
  }
  LevelClosure(const LevelClosure&) = delete;

  int degree() const { return degree_; }
  std::size_t order_size() const { return (degree_ * degree_ + 7) / 8; }
  const std::vector<Constraint>& constraints() const { return constraints_; }

  // From now on these constraints have only so many pairs, and all others are whole.
  void cut(std::vector<std::pair<std::size_t, std::size_t>> lengths) {
    for (const auto& [index, length] : cuts_) {
      swap_in(constraints_[index], start_of(index, length));
      pairs_until_rebuild_ -= constraints_[index].size();
    }
    // A trie never reuses the room of erased pairs.
    if (pairs_until_rebuild_ < 0) build_trie();
    cuts_ = std::move(lengths);
    for (const auto& [index, length] : cuts_) swap_in(start_of(index, length), constraints_[index]);
    start_afresh();
  }

  // The classes once the level's classes and these pairs are equal. A walk from level to level goes on where it was.
  const std::string& above(Bytes level, const Constraint& equal) {
    if (level != reached_) assume_classes(level);
    for (const auto& [left, right] : equal) closure_.assume_equal(left, right);
    closure_.finish();
    reached_.resize(degree_);
    for (int point = 0; point < degree_; ++point) {
      reached_[point] = static_cast<char>(closure_.order().least_equal(point));
    }
    return reached_;
  }

  // All that follows from the equalities of a level.
  std::string order_of(Bytes level) {
    assume_classes(level);
    closure_.finish();
    return packed(std::vector<Word>(degree_ * closure_.order().words(), ~Word{0}));
  }

  // What follows within the level's classes from an order, some equalities and the rows. It stops once the goal holds.
  std::string close(Bytes level, Bytes order, const Constraint& equal, const std::vector<Bytes>& rows,
                    const Pair* goal) {
    rewind();
    for (std::size_t at = 0; at < order.size(); ++at) {
      for_each_bit(byte(order, at), 8 * at, [&](int bit) {
        if (bit < degree_ * degree_) closure_.assume_less_equal(bit / degree_, bit % degree_);
      });
    }
    for (const auto& [left, right] : equal) closure_.assume_equal(left, right);
    const std::vector<Word> within = class_rows(level);
    const auto has_goal = [&] { return goal != nullptr && closure_.order().less_equal(goal->first, goal->second); };
    std::string known = packed(within);
    while (!has_goal()) {
      const std::size_t before = closure_.order().mark();
      for (const Bytes row : rows) {
        if (includes(known, row) && apply_ties(row) && has_goal()) break;
      }
      // The background can be large, so it waits until the rows have nothing to add.
      const bool rows_helped = closure_.order().mark() != before;
      const bool is_done = !rows_helped && (goal ? closure_.proves(goal->first, goal->second) : fills(level));
      std::string grown = packed(within);
      if (is_done || (!rows_helped && grown == known)) return grown;
      known = std::move(grown);
    }
    return known;
  }

 private:
  static Point byte(Bytes bytes, std::size_t at) { return static_cast<unsigned char>(bytes[at]); }

  Constraint start_of(std::size_t index, std::size_t length) const {
    return {constraints_[index].begin(), constraints_[index].begin() + length};
  }

  void build_trie() {
    trie_ = Trie();
    pairs_until_rebuild_ = 0;
    for (const Constraint& constraint : constraints_) {
      trie_.insert(constraint);
      pairs_until_rebuild_ += 4 * constraint.size();
    }
  }

  void swap_in(const Constraint& added, const Constraint& removed) {
    trie_.insert(added);
    trie_.erase(removed);
  }

  void start_afresh() {
    closure_.restart();
    closure_.finish();
    bottom_ = closure_.mark();
    reached_.clear();
  }

  void rewind() {
    closure_.undo(bottom_);
    reached_.clear();
  }

  void assume_classes(Bytes level) {
    rewind();
    for (int point = 0; point < degree_; ++point) closure_.assume_equal(point, byte(level, point));
  }

  // Whether all equalities of the level follow. If not, the closure is finished.
  bool fills(Bytes level) {
    for (int point = 0; point < degree_; ++point) {
      if (!closure_.proves(point, byte(level, point)) || !closure_.proves(byte(level, point), point)) return false;
    }
    return true;
  }

  static bool includes(Bytes whole, Bytes part) {
    unsigned char missing = 0;
    for (std::size_t at = 0; at < whole.size(); ++at) missing |= part[at] & ~whole[at];
    return missing == 0;
  }

  // Says whether the order grew.
  bool apply_ties(Bytes row) {
    const std::size_t before = closure_.order().mark();
    for (std::size_t at = order_size(); at < row.size(); at += 3) {
      closure_.assume_less_equal(byte(row, at), byte(row, at + 1));
      if (row[at + 2] != 0 && !closure_.order().less_equal(byte(row, at + 1), byte(row, at))) break;
    }
    return closure_.order().mark() != before;
  }

  // For each variable, the words of its class.
  std::vector<Word> class_rows(Bytes level) const {
    const unsigned words = closure_.order().words();
    std::vector<Word> members(degree_ * words), rows(degree_ * words);
    for (int point = 0; point < degree_; ++point) {
      members[byte(level, point) * words + point / 64] |= Word{1} << point % 64;
    }
    for (int point = 0; point < degree_; ++point) {
      std::copy_n(&members[byte(level, point) * words], words, &rows[point * words]);
    }
    return rows;
  }

  // The present order, with each variable's row cut down to its words of the mask.
  std::string packed(const std::vector<Word>& mask) const {
    const Preorder& order = closure_.order();
    std::vector<Word> bits(degree_ * degree_ / 64 + 2);
    for (int point = 0; point < degree_; ++point) {
      for (unsigned w = 0; w < order.words(); ++w) {
        const Word word = order.at_least(point, w) & mask[point * order.words() + w];
        const unsigned start = point * degree_ + 64 * w;
        bits[start / 64] |= word << start % 64;
        bits[start / 64 + 1] |= word >> 1 >> (63 - start % 64);
      }
    }
    std::string bytes(order_size(), '\0');
    for (std::size_t at = 0; at < bytes.size(); ++at) bytes[at] = static_cast<char>(bits[at / 8] >> at % 8 * 8);
    return bytes;
  }

  int degree_;
  std::vector<Constraint> constraints_;
  std::vector<std::pair<std::size_t, std::size_t>> cuts_;
  Trie trie_;
  std::int64_t pairs_until_rebuild_ = 0;
  Closure closure_;
  Closure::Mark bottom_{};
  std::string reached_;  // the level at which the closure stands, if it is known to stand at one
};

}  // namespace symreduce

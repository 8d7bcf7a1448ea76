// A table of assignments, stored by bit planes so that one pass over a constraint tests 256 of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "images/constraints.hpp"
#include "images/lanes.hpp"

namespace symreduce::images {

using Value = std::uint16_t;
using Row = std::vector<Value>;
using Mask = std::vector<Lanes>;  // One bit for each row of a table.

class Assignments {
 public:
  Assignments(std::size_t variables, std::size_t values, SharedLiterals literals = nullptr);

  std::size_t variables() const { return variables_; }
  std::size_t values() const { return values_; }
  const SharedLiterals& literals() const { return literals_; }
  // A variable may have fewer values than the table can hold.
  std::size_t values_of(std::size_t variable) const { return literals_ ? literals_->sizes()[variable] : values_; }
  std::size_t bits() const { return bits_; }
  std::size_t size() const { return size_; }
  std::size_t blocks() const { return (size_ + Lanes::kWidth - 1) / Lanes::kWidth; }

  // The lanes of a block that hold rows.
  Lanes live(std::size_t block) const { return Lanes::first(size_ - block * Lanes::kWidth); }

  // The planes of one variable in one block, least significant bit first.
  const Lanes* planes(std::size_t block, std::size_t variable) const {
    return planes_.data() + (block * variables_ + variable) * bits_;
  }
  Lanes* planes(std::size_t block, std::size_t variable) {
    return planes_.data() + (block * variables_ + variable) * bits_;
  }

  // The lanes of a block in which a variable has this value.
  Lanes taking(std::size_t block, std::size_t variable, std::size_t value) const {
    const Lanes* own = planes(block, variable);
    Lanes takes = value < values_ ? ~Lanes{} : Lanes{};
    for (std::size_t bit = 0; bit < bits_; ++bit) takes &= (value >> bit) & 1 ? own[bit] : ~own[bit];
    return takes;
  }

  Row row(std::size_t index) const;
  void append(const Row& row);
  void append(const Assignments& other, const Mask& rows);
  void fill(std::size_t variable, Value value);
  void resize(std::size_t size);  // New rows are zero.

  Mask all() const;
  Mask others(const Mask& rows) const;
  Assignments select(const Mask& rows) const;
  Assignments slice(std::size_t start, std::size_t stop) const;

  // The same rows in a table of fewer values. An entry that is none of its variable's values becomes the largest.
  Assignments padded(std::size_t values) const;

  // Each row with a chance of one half, which is far quicker than a sample.
  Assignments halved(std::uint64_t seed) const;

  // `count` rows in random order. A row comes again only after every row has come.
  Assignments sample(std::size_t count, std::uint64_t seed) const;

  // Narrows `tied` to the lanes in which the pair is equal, and returns those of them in which its left is greater.
  Lanes compare(std::size_t block, Pair pair, Lanes& tied) const {
    if ((pair.first | pair.second) >= kMaxDegree) return compare_mapped(block, pair, tied);
    return greater_lanes(planes(block, pair.first), planes(block, pair.second), bits_, tied);
  }

  // Those of the `tied` lanes that violate the constraint. `depth` becomes the number of pairs that decided it.
  Lanes violations(std::size_t block, const Constraint& constraint, Lanes tied, std::size_t& depth) const {
    Lanes violated;
    std::size_t position = 0;
    if (bits_ == 1 && !literals_) {
      const Lanes* plane = planes(block, 0);
      for (; position < constraint.size() && tied.any(); ++position) {
        violated |= greater_lanes(plane + constraint[position].first, plane + constraint[position].second, 1, tied);
      }
    } else if (bits_ == 1) {
      const Lanes* plane = planes(block, 0);
      for (; position < constraint.size() && tied.any(); ++position) {
        const Lanes left = boolean_plane(plane, constraint[position].first);
        const Lanes right = boolean_plane(plane, constraint[position].second);
        violated |= greater_lanes(&left, &right, 1, tied);
      }
    } else {
      for (; position < constraint.size() && tied.any(); ++position) {
        violated |= compare(block, constraint[position], tied);
      }
    }
    depth = position;
    return violated;
  }

  Lanes violations(std::size_t block, const Constraint& constraint, const Lanes& tied) const {
    std::size_t depth = 0;
    return violations(block, constraint, tied, depth);
  }

  void require_same_variables(const Constraints& constraints) const;

 private:
  // For a table of two values.
  Lanes boolean_plane(const Lanes* block_planes, Term term) const {
    Lanes plane = block_planes[variable_of(term)];
    const auto [where_true, where_false] = literals_->boolean_map(term);
    for (std::uint64_t& word : plane.words) word = (word & (where_true ^ where_false)) ^ where_false;
    return plane;
  }

  Lanes compare_mapped(std::size_t block, Pair pair, Lanes& tied) const;
  const Lanes* mapped_planes(std::size_t block, Term term, Lanes* scratch) const;
  std::uint64_t& word(std::size_t row, std::size_t plane);

  std::size_t variables_;
  std::size_t values_;
  SharedLiterals literals_;
  std::size_t bits_ = 1;
  std::size_t size_ = 0;
  std::vector<Lanes> planes_;  // Lanes past the last row are zero.
};

}  // namespace symreduce::images

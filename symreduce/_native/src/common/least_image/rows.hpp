// Assignments as the search sees them, and the bound that it compares their images with.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "common/chain.hpp"

namespace symreduce::least_image {

using Value = std::uint16_t;
using Row = std::vector<Value>;

constexpr Point kNone = 0xFFFF;

// Numbers the literals variable by variable, with ascending values.
struct Literals {
  explicit Literals(const Row& domain_sizes) : sizes(domain_sizes), first{0} {
    for (std::size_t index = 0; index < sizes.size(); ++index) {
      first.push_back(first.back() + sizes[index]);
      variable.insert(variable.end(), sizes[index], static_cast<Point>(index));
    }
  }

  std::size_t count() const { return variable.size(); }
  Value value(std::size_t literal) const { return static_cast<Value>(literal - first[variable[literal]]); }

  Row sizes;
  std::vector<std::size_t> first;  // By variable.
  std::vector<Point> variable;     // By literal.
};

// An assignment in which the variables marked `open` may take any value. They hold their greatest in `values`.
struct Assignment {
  const Value* values = nullptr;
  const char* open = nullptr;  // Null if every variable is assigned.
};

enum class Order { kSmaller, kTied, kGreater };

// The row that images are compared with, position by position.
struct Bound {
  // While `lowering`, a smaller value replaces the bound's, and the positions after it become unknown: any value ties.
  Order meet(std::size_t position, Value value) {
    if (value == values[position]) return Order::kTied;
    if (value > values[position]) return Order::kGreater;
    if (!lowering) return Order::kSmaller;
    values[position] = value;
    if (position < known) forget_after(position);
    known = position + 1;
    return Order::kTied;
  }

  void forget_after(std::size_t position) {
    std::memset(values.data() + position + 1, 0xFF, (known - position - 1) * sizeof(Value));
    lowered = std::min(lowered, position);
  }

  void set(const Value* row, std::size_t length) {
    values.assign(row, row + length);
    known = length;
    lowering = false;
  }

  void clear(std::size_t length) {
    values.assign(length, kNone);
    known = 0;
    lowering = true;
  }

  Row values;
  std::size_t known = 0;
  std::size_t lowered = 0;  // The first known position that has changed since the caller last reset this.
  bool lowering = false;
};

}  // namespace symreduce::least_image

// Variables whose values matter: their sizes, and the value maps that constraints on them use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "common/chain.hpp"

namespace symreduce::images {

// A variable, with the number of its value map in the higher bits. Map 0 is the identity, so a variable is a term.
using Term = std::uint32_t;
constexpr unsigned kVariableBits = 12;
static_assert(kMaxDegree == 1 << kVariableBits);

inline std::size_t variable_of(Term term) { return term & (kMaxDegree - 1); }

class Literals {
 public:
  static constexpr std::size_t kMaxSize = 256;

  explicit Literals(std::vector<Point> sizes) : sizes_(std::move(sizes)) {
    if (sizes_.size() > kMaxDegree) throw std::invalid_argument("too many variables");
    for (const Point size : sizes_) {
      if (size < 1 || size > kMaxSize) throw std::invalid_argument("a number of values is out of range");
      first_.push_back(first_.back() + size);
    }
  }

  const std::vector<Point>& sizes() const { return sizes_; }
  // Where a variable's literals start among the points; for one past the last variable, their number.
  std::size_t first(std::size_t variable) const { return first_[variable]; }

  Term term(std::size_t variable, const Permutation& map) {
    if (variable >= sizes_.size() || map.size() != sizes_[variable]) throw std::invalid_argument("a map does not fit");
    bool is_identity = true;
    for (std::size_t value = 0; value < map.size(); ++value) {
      if (map[value] >= map.size()) throw std::invalid_argument("a map leaves its values");
      is_identity &= map[value] == value;
    }
    if (is_identity) return static_cast<Term>(variable);
    auto found = numbers_.find(map);
    if (found == numbers_.end()) {
      if (maps_.size() >> (32 - kVariableBits)) throw std::length_error("too many value maps");
      found = numbers_.emplace(map, static_cast<Term>(maps_.size())).first;
      maps_.push_back(map);
      boolean_maps_.emplace_back(map[1] == 0 ? 0 : kOnes, map[0] == 0 ? 0 : kOnes);
    }
    return static_cast<Term>(variable) | found->second << kVariableBits;
  }

  bool knows(Term term) const {
    if (variable_of(term) >= sizes_.size() || (term >> kVariableBits) >= maps_.size()) return false;
    return map(term).empty() || map(term).size() == sizes_[variable_of(term)];
  }

  // Empty for the identity. Values past its end stay as they are.
  const Permutation& map(Term term) const { return maps_[term >> kVariableBits]; }

  // For a variable of two values: the images of 1 and of 0, each in every bit of a word.
  using BooleanMap = std::pair<std::uint64_t, std::uint64_t>;
  BooleanMap boolean_map(Term term) const { return boolean_maps_[term >> kVariableBits]; }

 private:
  static constexpr std::uint64_t kOnes = ~std::uint64_t{0};

  std::vector<Point> sizes_;
  std::vector<std::size_t> first_{0};
  std::vector<Permutation> maps_{1};
  std::vector<BooleanMap> boolean_maps_{{kOnes, 0}};
  std::map<Permutation, Term> numbers_;
};

// Null where only the order of the values matters.
using SharedLiterals = std::shared_ptr<Literals>;

}  // namespace symreduce::images

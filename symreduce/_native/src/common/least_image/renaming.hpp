// Interchangeable values. The search never branches on them: a value takes the least free one of its block when it is
// first met.
#pragma once

#include <optional>
#include <vector>

#include "common/control.hpp"
#include "common/least_image/factors.hpp"
#include "common/least_image/rows.hpp"

namespace symreduce::least_image {

// Variables whose values are renamed together form a scope. A name is a value of a scope.
struct Renaming {
  struct ValueBlock {
    std::size_t scope;  // Its first name.
    Row values;         // Ascending.
  };

  // `scopes` gives each variable a number. The variables of a scope must be of one size.
  Renaming(const Literals& literals, const std::vector<Point>& scopes);
  void add_block(std::size_t scope, const Row& values);

  // A state holds the value given to each name, or kNone, and then how many values each block has given out.
  void reset(Point* state) const;

  Value renamed(Point* state, Point variable, Value value) const {
    if (value >= literals.sizes[variable]) return value;
    const std::size_t name = scope_of[variable] + value;
    if (state[name] == kNone) state[name] = blocks[block_of[name]].values[state[block_of.size() + block_of[name]]++];
    return state[name];
  }

  // Leaves every value as it is, if the state has done so until now.
  bool fix(Point* state) const;

  // A permutation of the variables together with a state, as one of the literals.
  Permutation element(const Permutation& variables, const Point* state) const;

  // The permutation of the literals that swaps two values of a scope.
  Permutation swap(std::size_t scope, Value a, Value b) const;

  Literals literals;
  std::vector<std::size_t> scope_of;  // By variable: the first name of its scope.
  Row value_of;                       // By name.
  std::vector<Point> block_of;        // By name, or kNone.
  std::vector<ValueBlock> blocks;
};

// A permutation of the variables that leaves their values alone, as one of the literals.
Permutation on_literals(const Permutation& variables, const Literals& literals);

// A group on literals that is the product of one on variables and all permutations within blocks of values.
struct Product {
  Chain variables;
  Renaming renaming;
};

std::optional<Product> as_product(const Chain& chain, const Literals& literals, Control& control);

}  // namespace symreduce::least_image

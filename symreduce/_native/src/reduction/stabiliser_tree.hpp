// The pointwise stabilisers of a group, one of each conjugacy class of tuples, made when first needed.
#pragma once

#include <memory>
#include <vector>

#include "common/chain.hpp"
#include "common/control.hpp"

namespace symreduce {

// Holds a present subgroup, which starts as the whole group and shrinks as points are fixed.
class StabiliserTree {
 public:
  StabiliserTree(const Chain& chain, Control& control);

  void restart();
  // False when nothing is left of the subgroup, or no memory for it. Only `restart` may follow then.
  bool fix(Point point);
  // Whether an element of the present subgroup takes the point to a smaller one.
  bool can_lower(Point point) const;

 private:
  struct Stabiliser {
    std::vector<Permutation> generators;
    double log_order;
    std::vector<Point> least;                 // by point: the least of its orbit
    std::vector<Permutation> to_least;        // by point: an element that takes it there; empty if it is there
    std::vector<bool> is_moved, is_explored;  // by least point
    std::vector<std::unique_ptr<Stabiliser>> children;  // by least point: its stabiliser, unless that is trivial
  };

  std::unique_ptr<Stabiliser> make_node(const Chain& chain, std::size_t level, const Permutation& swap);
  std::unique_ptr<Stabiliser> stabiliser(const Stabiliser& node, Point point);

  int degree_;
  Control& control_;
  std::size_t entries_ = 0;
  std::unique_ptr<Stabiliser> root_;
  Stabiliser* node_ = nullptr;
  Permutation to_node_;  // conjugates the present subgroup into that of `node_`
};

}  // namespace symreduce

// The search tree of any group. A node is a coset of one level of the stabiliser chain.
//
// A node's state is its level, one element of the coset and, with interchangeable values, the value that each name has
// been given and how many each block has given out.
#pragma once

#include <algorithm>
#include <cstring>

#include "common/least_image/renaming.hpp"
#include "common/least_image/rows.hpp"

namespace symreduce::least_image {

class ChainTree {
 public:
  // `implied` marks the positions that cannot differ once those before them tie. Either pointer may be null.
  ChainTree(const Chain& chain, const Renaming* renaming, const char* implied)
      : chain_(chain),
        renaming_(renaming),
        implied_(implied),
        points_(chain.degree),
        names_(renaming == nullptr ? 0 : renaming->block_of.size() + renaming->blocks.size()) {}

  std::size_t points() const { return points_; }
  std::size_t stride() const { return 1 + points_ + names_; }
  std::size_t height() const { return chain_.levels.size(); }
  std::size_t roots() const { return 1; }

  void load(Assignment row, std::size_t) { row_ = row; }

  Order start(Point* node, Bound& bound) {
    node[0] = 0;
    std::iota(node + 1, node + 1 + points_, Point{0});
    if (renaming_ != nullptr) renaming_->reset(names(node));
    return compare(node + 1, node + 1, 0, base(0), names(node), bound);
  }

  bool is_leaf(const Point* node) const { return node[0] == chain_.levels.size(); }
  std::size_t position(const Point* node) const { return base(node[0]); }
  std::size_t choices(const Point* node) const { return chain_.levels[node[0]].orbit.size(); }
  Point target(const Point* node) const { return chain_.levels[node[0]].base; }
  Point source(const Point* node, std::size_t choice) const { return node[1 + chain_.levels[node[0]].orbit[choice]]; }
  const Point* permutation(const Point* node) const { return node + 1; }

  Order probe(const Point* node, std::size_t choice, Point* scratch, Bound& bound) const {
    const Level& level = chain_.levels[node[0]];
    if (names_ != 0) std::memcpy(names(scratch), node + 1 + points_, names_ * sizeof(Point));
    return compare(node + 1, level.transversal[choice].data(), level.base, base(node[0] + 1), names(scratch), bound);
  }

  // Makes the child unless it is greater. If it is smaller, so is the image under each of its elements.
  Order step(const Point* node, std::size_t choice, Point* child, Bound& bound) const {
    const Order order = probe(node, choice, child, bound);
    if (order != Order::kGreater) descend(node, choice, child);
    return order;
  }

  // As `step`, for a child that a probe has found tied or that continues the identity's path.
  Order revisit(const Point* node, std::size_t choice, Point* child, Bound& bound) const {
    if (names_ != 0) return step(node, choice, child, bound);
    descend(node, choice, child);
    return Order::kTied;
  }

  // An element of a node that moves few points.
  Permutation element(const Point* node, std::size_t) const {
    Permutation result(node + 1, node + 1 + points_);
    for (auto level = chain_.levels.begin() + node[0]; level != chain_.levels.end(); ++level) {
      // Best is to fix the base, next to close a transposition, and otherwise the least image.
      const auto cost = [&](Point point) -> std::size_t {
        const std::size_t image = result[point];
        if (image == level->base) return 0;
        return image < level->base && result[image] == level->base ? 1 : 2 + image;
      };
      const auto cheaper = [&](Point a, Point b) { return cost(a) < cost(b); };
      const auto best = std::min_element(level->orbit.begin(), level->orbit.end(), cheaper);
      if (best != level->orbit.begin()) result = product(result, level->transversal[best - level->orbit.begin()]);
    }
    return renaming_ == nullptr ? result : renaming_->element(result, node + 1 + points_);
  }

 private:
  std::size_t base(std::size_t level) const { return level < height() ? chain_.levels[level].base : points_; }
  Point* names(Point* node) const { return node + 1 + points_; }

  void descend(const Point* node, std::size_t choice, Point* child) const {
    const Level& level = chain_.levels[node[0]];
    const Point* move = level.transversal[choice].data();
    std::memcpy(child + 1, node + 1, points_ * sizeof(Point));
    for (std::size_t point = level.base, stop = choice == 0 ? 0 : points_; point < stop; ++point)
      child[1 + point] = node[1 + move[point]];
    child[0] = node[0] + 1;
  }

  Order compare(const Point* above, const Point* below, std::size_t position, std::size_t stop, Point* names,
                Bound& bound) const {
    if (renaming_ == nullptr && row_.open == nullptr) {
      const Value *values = row_.values, *limits = bound.values.data();
      for (; position < stop; ++position) {
        const Value value = values[above[below[position]]];
        if (value == limits[position]) continue;
        if (value > limits[position]) return Order::kGreater;
        if (!bound.lowering) return Order::kSmaller;
        bound.meet(position, value);
      }
      return Order::kTied;
    }
    return compare_slowly(above, below, position, stop, names, bound);
  }

  Order compare_slowly(const Point* above, const Point* below, std::size_t position, std::size_t stop, Point* names,
                       Bound& bound) const {
    for (; position < stop; ++position) {
      if (const Order order = meet(above[below[position]], position, names, bound); order != Order::kTied) return order;
    }
    return Order::kTied;
  }

  Order meet(Point source, std::size_t position, Point* names, Bound& bound) const {
    const Value value = row_.values[source];
    if (row_.open != nullptr) {
      if (implied_ != nullptr && implied_[position]) return Order::kTied;
      if (row_.open[source] && source == position && (names_ == 0 || renaming_->fix(names))) return Order::kTied;
      if (row_.open[source] || names_ == 0) return bound.meet(position, value);
    }
    return bound.meet(position, renaming_->renamed(names, source, value));
  }

  const Chain& chain_;
  const Renaming* renaming_;
  const char* implied_;
  const std::size_t points_;
  const std::size_t names_;
  Assignment row_;
};

}  // namespace symreduce::least_image

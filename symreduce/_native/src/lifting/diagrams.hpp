// Reduced ordered binary decision diagrams with complemented edges. Higher levels are tested first.
#pragma once

#include "common/mixing.hpp"
#include "lifting/clauses.hpp"

namespace symreduce::lifting {

// Twice a node's number, plus 1 for the complement of its function.
using Edge = std::uint32_t;
constexpr Edge kTrue = 0, kFalse = 1;

struct TooLarge {};

class Diagrams {
 public:
  explicit Diagrams(Effort& effort) : effort_(effort) {}

  // Forgets all nodes. Work throws TooLarge once it has taken so many steps, or a single conjunction too many.
  void restart(std::uint64_t steps) {
    nodes_.assign(1, {0, kTrue, kTrue});
    resize(1 << 9);
    left_ = steps;
  }

  std::size_t size() const { return nodes_.size(); }
  // Levels count from 1, and the constants have level 0.
  std::uint32_t level(Edge edge) const { return nodes_[edge / 2].level; }
  // The function where the variable of this level, which is not below the edge's own, has a value.
  Edge branch(Edge edge, std::uint32_t at, bool value) const {
    const Node& node = nodes_[edge / 2];
    return node.level != at ? edge : (value ? node.high : node.low) ^ (edge & 1);
  }

  Edge variable(std::uint32_t at) { return node(at, kFalse, kTrue); }
  Edge both(Edge one, Edge two) {
    const std::uint64_t allowed = left_at_once_ = std::min(left_, kMostAtOnce);
    const Edge result = conjunction(one, two);
    left_ -= allowed - left_at_once_;
    return result;
  }
  Edge either(Edge one, Edge two) { return both(one ^ 1, two ^ 1) ^ 1; }

  // The edges that can be reached from this one, by descending level, without the constants.
  std::vector<Edge> reached(Edge root) {
    std::vector<Edge> edges;
    std::vector<bool> is_seen(2 * nodes_.size());
    const auto add = [&](Edge edge) {
      if (level(edge) && !is_seen[edge]) is_seen[edge] = true, edges.push_back(edge);
    };
    add(root);
    for (std::size_t at = 0; at < edges.size(); ++at) {
      for (bool value : {false, true}) add(branch(edges[at], level(edges[at]), value));
    }
    effort_.spend(edges.size());
    std::stable_sort(edges.begin(), edges.end(), [&](Edge one, Edge two) { return level(one) > level(two); });
    return edges;
  }

  // The function with another in the place of each level's variable.
  Edge composed(Edge root, const std::vector<Edge>& by_level) {
    const std::vector<Edge> edges = reached(root);
    std::vector<Edge> images(2 * nodes_.size());
    images[kFalse] = kFalse;
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
      const std::uint32_t at = level(*edge);
      const Edge low = images[branch(*edge, at, false)], high = images[branch(*edge, at, true)];
      images[*edge] = either(both(by_level[at], high), both(by_level[at] ^ 1, low));
    }
    return images[root];
  }

 private:
  static constexpr std::uint64_t kMostAtOnce = 50'000, kCostOfStep = 4;
  static constexpr std::size_t kMostNodes = 1 << 22;

  struct Node {
    std::uint32_t level;
    Edge low, high;
  };
  struct Known {
    Edge one, two, result;
  };

  std::size_t place(std::uint32_t one, std::uint32_t two, std::uint32_t three) const {
    return mixed((std::uint64_t{one} << 32 | two) + (std::uint64_t{three} << 52)) & (table_.size() - 1);
  }

  std::uint32_t& slot(const Node& wanted) {
    for (std::size_t at = place(wanted.low, wanted.high, wanted.level);; at = (at + 1) & (table_.size() - 1)) {
      const Node& own = nodes_[table_[at]];
      if (!table_[at] || (own.level == wanted.level && own.low == wanted.low && own.high == wanted.high))
        return table_[at];
    }
  }

  void resize(std::size_t slots) {
    table_.assign(slots, 0);
    known_.assign(slots / 2, {});
    for (std::uint32_t number = 1; number < nodes_.size(); ++number) slot(nodes_[number]) = number;
  }

  Edge node(std::uint32_t at, Edge low, Edge high) {
    if (low == high) return low;
    if (high & 1) return node(at, low ^ 1, high ^ 1) ^ 1;
    if (nodes_.size() == kMostNodes) throw TooLarge{};
    if (2 * nodes_.size() >= table_.size()) resize(4 * table_.size());
    std::uint32_t& number = slot({at, low, high});
    if (!number) number = nodes_.size(), nodes_.push_back({at, low, high});
    return 2 * number;
  }

  Edge conjunction(Edge one, Edge two) {
    if (one > two) std::swap(one, two);
    if (one == kTrue || one == two) return two;
    if (one == kFalse || one == (two ^ 1)) return kFalse;
    if (const Known& known = known_[place(one, two, 0) / 2]; known.one == one && known.two == two) return known.result;
    if (left_at_once_-- == 0) throw TooLarge{};
    effort_.spend(kCostOfStep);
    const std::uint32_t at = std::max(level(one), level(two));
    const Edge low = conjunction(branch(one, at, false), branch(two, at, false));
    const Edge result = node(at, low, conjunction(branch(one, at, true), branch(two, at, true)));
    known_[place(one, two, 0) / 2] = {one, two, result};
    return result;
  }

  Effort& effort_;
  std::uint64_t left_ = 0, left_at_once_ = 0;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> table_;
  std::vector<Known> known_;
};

}  // namespace symreduce::lifting

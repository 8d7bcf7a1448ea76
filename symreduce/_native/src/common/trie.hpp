// Lex constraints that share their prefixes. A node stands for "the pairs above me are equal, so left <= right".
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/constraint.hpp"

namespace symreduce {

class Trie {
 public:
  using Index = std::uint32_t;
  // The root is no node's child, so its index also serves as "none".
  static constexpr Index kRoot = 0;

  // Siblings lie side by side, which is what closure reads. An insertion or an erasure may move any node.
  struct Node {
    Point left = 0, right = 0;
    Index first_child = 0, child_count = 0;
  };

  const Node& operator[](Index index) const { return nodes_[index]; }

  // How many constraints were ever inserted.
  std::uint64_t insertions() const { return insertions_; }

  void insert(const Constraint& constraint) {
    ++insertions_;
    Index node = kRoot;
    for (const Pair& pair : constraint) {
      const Index child = find_child(node, pair);
      node = child != kRoot ? child : append_child(node, pair);
      ++ledger_[node].uses;
    }
  }

  // The constraint must have been inserted.
  void erase(const Constraint& constraint) {
    Index parent = kRoot;
    for (const Pair& pair : constraint) {
      const Index node = find_child(parent, pair);
      if (--ledger_[node].uses == 0) {
        move_node(nodes_[parent].first_child + --nodes_[parent].child_count, node);
        return;
      }
      parent = node;
    }
  }

  // Whether the constraint is a prefix of one that was inserted.
  bool covers(const Constraint& constraint) const {
    Index node = kRoot;
    return std::all_of(constraint.begin(), constraint.end(),
                       [&](const Pair& pair) { return (node = find_child(node, pair)) != kRoot; });
  }

  // The first node that only this inserted constraint uses; hiding it hides the constraint. kRoot if there is none.
  Index first_own_node(const Constraint& constraint) const { return first_own(constraint).first; }

  // That node, and the position of its pair.
  std::pair<Index, std::size_t> first_own(const Constraint& constraint) const {
    Index node = kRoot;
    for (std::size_t position = 0; position < constraint.size(); ++position) {
      node = find_child(node, constraint[position]);
      if (ledger_[node].uses == 1) return {node, position};
    }
    return {kRoot, constraint.size()};
  }

 private:
  // What only insertion and erasure need, kept apart so that more nodes fit in the cache.
  struct Upkeep {
    Index uses = 0, capacity = 0;
  };

  Index find_child(Index parent, const Pair& pair) const {
    const Index first = nodes_[parent].first_child;
    for (Index child = first; child < first + nodes_[parent].child_count; ++child) {
      if (nodes_[child].left == pair.first && nodes_[child].right == pair.second) return child;
    }
    return kRoot;
  }

  Index append_child(Index parent, const Pair& pair) {
    const Index count = nodes_[parent].child_count;
    if (count == ledger_[parent].capacity) {
      const Index block = static_cast<Index>(nodes_.size());
      ledger_[parent].capacity = std::max<Index>(1, 2 * count);
      nodes_.resize(block + ledger_[parent].capacity);
      ledger_.resize(nodes_.size());
      for (Index k = 0; k < count; ++k) move_node(nodes_[parent].first_child + k, block + k);
      nodes_[parent].first_child = block;
    }
    const Index child = nodes_[parent].first_child + nodes_[parent].child_count++;
    nodes_[child] = {pair.first, pair.second, 0, 0};
    ledger_[child] = {};
    return child;
  }

  void move_node(Index from, Index to) {
    nodes_[to] = nodes_[from];
    ledger_[to] = ledger_[from];
  }

  std::vector<Node> nodes_{1};
  std::vector<Upkeep> ledger_{1};
  std::uint64_t insertions_ = 0;
};

}  // namespace symreduce

// `Closure` for as many variables as a `Row` has bits. Its functions are described there.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "common/trie.hpp"
#include "reduction/narrow_preorder.hpp"

namespace symreduce {

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

// Whether a node's pair is equal cannot be predicted, and following one path waits for each node in turn. So this
// visits several nodes at a time and without branches, which the processor can overlap. It rolls back by copying.
template <class Row>
class NarrowClosure {
 public:
  using Order = NarrowPreorder<Row>;
  using Mark = std::size_t;

  NarrowClosure(int degree, const Trie& trie) : trie_(trie), now_{Order(degree)} {
    mark();
    restart();
  }

  const Order& order() const { return now_.order; }
  std::uint64_t nodes_visited() const { return nodes_visited_; }

  void restart(Trie::Index hidden = Trie::kRoot) {
    undo(0);
    hide(hidden);
    is_saved_ = false;
    const Trie::Node& root = trie_[Trie::kRoot];
    make_room(root.child_count);
    for (Index k = 0; k < root.child_count; ++k) due_[now_.due_count++] = root.first_child + k;
  }

  void hide(Trie::Index hidden) { hidden_ = hidden; }

  void assume_equal(Point a, Point b) {
    is_saved_ = false;
    if (!order().less_equal(a, b)) now_.order.add(a, b);
    if (!order().less_equal(b, a)) now_.order.add(b, a);
  }

  void assume_stored(const Word* words) {
    is_saved_ = false;
    now_.order.add_stored(words);
  }

  bool proves(Point a, Point b) {
    while (!order().less_equal(a, b)) {
      if (!advance()) return false;
    }
    return true;
  }

  void finish() {
    while (advance()) {
    }
  }

  bool advance() {
    if (now_.merges_woken != order().merges()) wake();
    while (now_.due_count != 0) {
      if (visit_some()) return true;
    }
    return false;
  }

  Mark mark() {
    if (is_saved_) return saved_count_ - 1;
    if (saved_.size() == saved_count_) saved_.push_back({now_, {}});
    saved_[saved_count_].state = now_;
    saved_[saved_count_].due.assign(due_.data(), due_.data() + now_.due_count);
    is_saved_ = true;
    return saved_count_++;
  }

  // Marks that were taken after this one become void.
  void undo(Mark mark) {
    if (is_saved_ && saved_count_ == mark + 1) return;
    now_ = saved_[mark].state;
    std::copy(saved_[mark].due.begin(), saved_[mark].due.end(), due_.begin());
    saved_count_ = mark + 1;
    is_saved_ = true;
  }

 private:
  using Index = Trie::Index;
  // How many nodes are visited together. Proofs are found about as soon as with one at a time.
  static constexpr Index kBeam = 32;
  // Children are pushed this many at a time, and the surplus is overwritten later.
  static constexpr Index kFewChildren = 8;

  // A node whose pair is not yet equal. It waits in the list of its right variable.
  struct Waiting {
    Index node;
    Point left;
  };
  struct ClosureState {
    Order order;
    Row awaited[Order::kWidth] = {};  // by list: the left variables of those that still wait
    Index waiting_counts[Order::kWidth] = {};
    Index due_count = 0;
    unsigned merges_woken = 0;
  };
  struct SavedClosure {
    ClosureState state;
    std::vector<Index> due;
  };

  void make_room(std::size_t more) {
    if (due_.size() < now_.due_count + more) due_.resize(2 * (now_.due_count + more));
  }

  void wake() {
    is_saved_ = false;
    now_.merges_woken = order().merges();
    Row lists = 0;
    for (int right = 0; right < order().degree(); ++right) {
      lists |= Row{(now_.awaited[right] & order().equals(right)) != 0} << right;
    }
    const Index first_woken = now_.due_count;
    for_each_bit(lists, 0, [&](int right) {
      const Row lefts = now_.awaited[right] & order().equals(right);
      now_.awaited[right] &= ~lefts;
      const Index length = now_.waiting_counts[right];
      make_room(length);
      Index* end = due_.data() + now_.due_count;
      for (const Waiting *each = waiting_[right].data(), *last = each + length; each != last; ++each) {
        *end = each->node;
        end += lefts >> each->left & 1;
      }
      now_.due_count = static_cast<Index>(end - due_.data());
    });
    // Those that have waited longest, for the earliest variables, lead to a proof soonest.
    std::reverse(due_.data() + first_woken, due_.data() + now_.due_count);
  }

  // Says whether the order grew. Each loop is kept small, so that many of its rounds are under way at once.
  bool visit_some() {
    is_saved_ = false;
    const Index count = std::min(now_.due_count, kBeam);
    nodes_visited_ += count;
    now_.due_count -= count;
    const Trie::Node* const nodes = &trie_[Trie::kRoot];
    const Index *const beam = due_.data() + now_.due_count, hidden = hidden_;
    Index equal[kBeam], unequal[kBeam], equal_count = 0, unequal_count = 0, child_count = 0;
    bool has_grown = false;
    for (Index k = 0; k < count; ++k) {
      const Index index = beam[k];
      if (index == hidden) continue;
      const Trie::Node& node = nodes[index];
      if (!order().less_equal(node.left, node.right)) {
        now_.order.add(node.left, node.right);
        has_grown = true;
      }
      const Index is_equal = order().less_equal(node.right, node.left);
      equal[equal_count] = unequal[unequal_count] = index;
      equal_count += is_equal;
      unequal_count += 1 - is_equal;
      child_count += node.child_count;
    }

    make_room(child_count + kFewChildren);
    Index* end = due_.data() + now_.due_count;
    for (Index k = 0; k < equal_count; ++k) {
      const Index first = nodes[equal[k]].first_child, children = nodes[equal[k]].child_count;
      prefetch(nodes + first);
      Index child = 0;
      do {
        Index few[kFewChildren];
        for (Index j = 0; j < kFewChildren; ++j) few[j] = first + child + j;
        std::memcpy(end + child, few, sizeof few);
        child += kFewChildren;
      } while (child < children);
      end += children;
    }
    now_.due_count = static_cast<Index>(end - due_.data());

    for (Index k = 0; k < unequal_count; ++k) {
      const Point left = nodes[unequal[k]].left, right = nodes[unequal[k]].right;
      std::vector<Waiting>& list = waiting_[right];
      const Index length = now_.waiting_counts[right]++;
      if (length == list.size()) list.resize(2 * length + kBeam);
      list[length] = {unequal[k], left};
      now_.awaited[right] |= Order::bit(left);
    }
    return has_grown;
  }

  const Trie& trie_;
  ClosureState now_;
  std::array<std::vector<Waiting>, Order::kWidth> waiting_;
  std::vector<Index> due_;  // a stack of the nodes to visit
  std::vector<SavedClosure> saved_;
  std::size_t saved_count_ = 0;
  bool is_saved_ = false;  // whether the last of them shows the present state
  Index hidden_ = Trie::kRoot;
  std::uint64_t nodes_visited_ = 0;
};

}  // namespace symreduce

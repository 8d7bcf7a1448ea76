// Forward chaining over a trie: what the constraints entail once some pairs are assumed equal.
#pragma once

#include <algorithm>
#include <vector>

#include "common/preorder.hpp"
#include "common/trie.hpp"

namespace symreduce {

// Chaining is lazy: assumptions only queue work, and `proves` does no more of it than its answer needs. That matters
// because the closures that are costly to finish are those that make nearly everything equal, and they prove early.
class Closure {
 public:
  using Order = Preorder;
  struct Mark {
    std::size_t order;
    Trie::Index cells, waiting, top;
  };

  Closure(int degree, const Trie& trie) : trie_(trie), order_(degree), last_waiting_(degree * degree), start_(mark()) {
    restart();
  }

  const Order& order() const { return order_; }
  std::uint64_t nodes_visited() const { return nodes_visited_; }

  // Forgets all assumptions, and leaves out the subtree of `hidden`. Call this after any change to the trie.
  void restart(Trie::Index hidden = Trie::kRoot) {
    undo(start_);
    hide(hidden);
    cells_[cell_count_] = {Trie::kRoot, 0, 0};
    top_ = cell_count_++;
  }

  // Leaves out this subtree from now on, in place of the one before.
  void hide(Trie::Index hidden) { hidden_ = hidden; }

  void assume_less_equal(Point a, Point b) {
    if (!order_.less_equal(a, b)) add(a, b);
  }

  void assume_equal(Point a, Point b) {
    assume_less_equal(a, b);
    assume_less_equal(b, a);
  }

  // Assumes a whole preorder, as `Preorder::store` wrote it.
  void assume_stored(const Word* rows) {
    order_.add_stored(rows, [&](int x, int y) { wake(last_waiting_[list_of(x, y)]); });
  }

  // Whether a <= b follows. When it does not, the closure is finished.
  bool proves(Point a, Point b) {
    while (!order_.less_equal(a, b)) {
      if (!advance()) return false;
    }
    return true;
  }

  void finish() {
    while (advance()) {
    }
  }

  // Visits nodes until the order grows. False when none is left. Depth first finds proofs several times sooner than
  // breadth first, which wades through the many equivalent branches near the root.
  bool advance() {
    bool has_grown = false;
    while (top_ != 0 && !has_grown) {
      const Cell cell = cells_[top_];
      top_ = cell.below;
      wake(cell.more_waiting);
      Index first = trie_[cell.node].first_child, count = trie_[cell.node].child_count;
      // Most nodes lie on paths without branches, which need no stack while their pairs are equal.
      for (; count == 1 && first != hidden_ && order_.equal(trie_[first].left, trie_[first].right); ++nodes_visited_) {
        count = trie_[first].child_count;
        first = trie_[first].first_child;
      }
      nodes_visited_ += count;
      if (waiting_.size() <= waiting_count_ + count) waiting_.resize(2 * (waiting_count_ + count));
      for (Index child = first; child < first + count; ++child) {
        if (child != hidden_) has_grown |= activate(child);
      }
    }
    return has_grown;
  }

  Mark mark() const { return {order_.mark(), cell_count_, waiting_count_, top_}; }

  void undo(const Mark& mark) {
    order_.undo(mark.order);
    for (Index i = waiting_count_; i-- > mark.waiting;) last_waiting_[waiting_[i].list] = waiting_[i].earlier;
    waiting_count_ = mark.waiting;
    cell_count_ = mark.cells;
    top_ = mark.top;
  }

 private:
  using Index = Trie::Index;
  // A node whose pair is not yet equal, in a list for that pair. In both vectors, entry 0 ends a list.
  struct Waiting {
    Index node, earlier, list;
  };
  // The stack of nodes whose children are due. Popping only moves `top_`, so undoing brings the work back.
  struct Cell {
    Index node, more_waiting, below;
  };

  Index list_of(Index a, Index b) const { return std::max(a, b) * order_.degree() + std::min(a, b); }

  // These conditions cannot be predicted, so the cell is always written, and then counted or not.
  void push_if(bool condition, Index node, Index more_waiting) {
    cells_[cell_count_] = {node, more_waiting, top_};
    top_ ^= (top_ ^ cell_count_) & (0 - Index{condition});
    cell_count_ += condition;
    if (cell_count_ == cell_room_) cells_.resize(cell_room_ *= 2);
  }

  void wake(Index entry) { push_if(entry != 0, waiting_[entry].node, waiting_[entry].earlier); }

  void add(Point a, Point b) {
    order_.add(a, b, [&](int x, int y) { wake(last_waiting_[list_of(x, y)]); });
  }

  // Says whether the order grew.
  bool activate(Index index) {
    const Trie::Node node = trie_[index];
    const bool is_news = !order_.less_equal(node.left, node.right);
    if (is_news) add(node.left, node.right);
    const bool is_inner = node.child_count != 0, is_equal = order_.less_equal(node.right, node.left);
    push_if(is_inner & is_equal, index, 0);
    const Index list = list_of(node.left, node.right), earlier = last_waiting_[list], waits = is_inner & !is_equal;
    waiting_[waiting_count_] = {index, earlier, list};
    last_waiting_[list] = earlier ^ ((earlier ^ waiting_count_) & (0 - waits));
    waiting_count_ += waits;
    return is_news;
  }

  const Trie& trie_;
  Order order_;
  std::vector<Index> last_waiting_;
  std::vector<Waiting> waiting_{1};
  Index cell_room_ = 64;
  std::vector<Cell> cells_{cell_room_};
  Index waiting_count_ = 1, cell_count_ = 1, top_ = 0;
  Index hidden_ = Trie::kRoot;
  std::uint64_t nodes_visited_ = 0;
  Mark start_;
};

}  // namespace symreduce

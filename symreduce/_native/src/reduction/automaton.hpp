// Remembers which closure follows which when one more pair is assumed equal.
#pragma once

#include <cstdint>
#include <vector>

#include "common/chain.hpp"
#include "common/mixing.hpp"

namespace symreduce {

using StateNumber = std::uint32_t;
constexpr StateNumber kNoState = 0;

// In a highly transitive group, millions of elements pass through the same few thousand closures, and a step here takes
// one look-up. A state holds consequences of its partition, though perhaps not all. `Order` is a `NarrowPreorder`.
template <class Order>
class Automaton {
 public:
  // How often the state's partition has been met.
  std::uint32_t visits(StateNumber number) const { return state(number).visits; }

  // Forgets everything if there is no room left, which makes all state numbers void.
  void make_room() {
    if (states_.size() == kMaxStates) *this = {};
  }

  // The state of the order's partition, which takes on this order. None if there is no room.
  StateNumber state_of(const Order& order) {
    if (steps_.empty()) {
      steps_.resize(std::size_t{1} << kStepBits);
      by_partition_.resize(2 * kMaxStates);
    }
    std::uint64_t hash = 0;
    for (int point = 0; point < order.degree(); ++point) hash = (hash << 7 | hash >> 57) * 5 + order.equals(point);
    StateNumber& number = by_partition_[mixed(hash) % (2 * kMaxStates)];
    if (number != kNoState && state(number).order.has_classes_of(order)) {
      states_[number - 1].order = order;
      ++states_[number - 1].visits;
      return number;
    }
    if (states_.size() == kMaxStates) return kNoState;
    int all_equal_from = order.degree() - 1;
    while (all_equal_from > 0 && order.equal(all_equal_from - 1, all_equal_from)) --all_equal_from;
    states_.push_back({order, all_equal_from, 1});
    return number = static_cast<StateNumber>(states_.size());
  }

  void learn(StateNumber from, Point a, Point b, StateNumber to) {
    const std::uint32_t key = key_of(from, a, b);
    steps_[slot_of(key)] = {key, to};
  }

  // Whether the known steps show that all the pairs from a level on are entailed, for every element of a coset. The
  // coset is that of compose(prefix, choice), and its elements fix all points below `first_moved`.
  bool entails(const Chain& chain, std::size_t level, const Point* prefix, const Point* choice, int first_moved,
               StateNumber number) const {
    const bool is_leaf = level + 1 == chain.levels.size();
    const int end = is_leaf ? chain.degree : chain.levels[level + 1].base;
    for (int point = chain.levels[level].base; point < end; ++point) {
      const Point image = prefix[choice[point]];
      if (!state(number).order.less_equal(point, image)) return false;
      if (state(number).order.equal(point, image)) continue;
      const std::uint32_t key = key_of(number, point, image);
      const Transition& step = steps_[slot_of(key)];
      if (step.key != key || (number = step.to) == kNoState) return false;
      if (state(number).all_equal_from <= first_moved) return true;
    }
    if (is_leaf) return true;
    Point element[Order::kWidth];
    for (int point = end; point < chain.degree; ++point) element[point] = prefix[choice[point]];
    for (const Permutation& deeper : chain.levels[level + 1].transversal) {
      if (!entails(chain, level + 1, element, deeper.data(), first_moved, number)) return false;
    }
    return true;
  }

 private:
  struct AutomatonState {
    Order order;
    int all_equal_from;
    std::uint32_t visits;
  };
  // A new step overwrites the one in its slot.
  struct Transition {
    std::uint32_t key;
    StateNumber to;
  };

  static constexpr std::size_t kMaxStates = (32 << 20) / sizeof(AutomatonState);
  static constexpr int kStepBits = 19;
  static_assert(kMaxStates < 1 << 20, "a key has 20 bits for the state");

  const AutomatonState& state(StateNumber number) const { return states_[number - 1]; }

  std::uint32_t key_of(StateNumber from, Point a, Point b) const {
    return from << 12 | state(from).order.least_equal(a) << 6 | state(from).order.least_equal(b);
  }
  static std::size_t slot_of(std::uint32_t key) { return key * std::uint64_t{0x9E3779B97F4A7C15} >> (64 - kStepBits); }

  std::vector<AutomatonState> states_;
  std::vector<StateNumber> by_partition_;
  std::vector<Transition> steps_;
};

}  // namespace symreduce

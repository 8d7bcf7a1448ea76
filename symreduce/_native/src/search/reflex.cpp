// The reflex order: lex on the sorted (value, position) pairs. Lee and Zhu (IJCAI 2016), Algorithms 1 to 4.
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// A (value, position) pair as one integer that sorts the same way.
using Item = std::int64_t;
constexpr Item positions = Item{1} << 32;
Item item(int value, int position) { return value * positions + position; }
int position_of(Item pair) { return static_cast<int>(pair & (positions - 1)); }
int value_of(Item pair) { return static_cast<int>((pair - position_of(pair)) / positions); }

class Reflex final : public Propagator {
 public:
  Reflex(Vars x, Vars y, bool strict)
      : Propagator(Priority::moderate),
        x_(std::move(x)),
        y_(std::move(y)),
        floor_(x_.size()),
        ceiling_(x_.size()),
        strict_(strict) {}

  Outcome propagate(DomainStore& store, Mask) override {
    const int count = length(x_);
    for (int i = 0; i < count; ++i) {
      floor_[i] = item(store.min(x_[i]), i);
      ceiling_[i] = item(store.max(y_[i]), i);
    }
    std::sort(floor_.begin(), floor_.end());
    std::sort(ceiling_.begin(), ceiling_.end());

    int alpha = 0;
    for (; alpha < count && floor_[alpha] == ceiling_[alpha]; ++alpha) {
      const int position = position_of(floor_[alpha]), value = value_of(floor_[alpha]);
      if (!store.assign(x_[position], value) || !store.assign(y_[position], value)) return Outcome::failed;
    }
    if (alpha == count) return entailed_if(!strict_);
    if (floor_[alpha] > ceiling_[alpha]) return Outcome::failed;

    // Without its item at alpha, the floor matches the ceiling up to beta.
    int beta = alpha;
    while (beta + 1 < count && floor_[beta + 1] == ceiling_[beta]) ++beta;
    if (!enforce_y(store, alpha, beta) || !enforce_x(store, alpha, beta)) return Outcome::failed;

    const int position = position_of(floor_[alpha]), value = value_of(floor_[alpha]);
    const bool decided = store.max(x_[position]) == value && store.min(y_[position]) > value;
    return decided ? Outcome::entailed : Outcome::waiting;
  }

 private:
  // Whether giving up the item at alpha leaves the floor ahead anyway: the paper's beta = -2.
  bool ahead_after(int beta) const { return beta + 1 < length(x_) && floor_[beta + 1] < ceiling_[beta]; }

  // Whether the items after beta are in order: the paper's gamma = -1, extended to the strict form.
  bool tail_in_order(int beta) const {
    for (int i = beta + 1; i < length(x_); ++i)
      if (floor_[i] != ceiling_[i]) return floor_[i] < ceiling_[i];
    return !strict_;
  }

  // No item of y may come before the floor's item at alpha, and one may tie with it only if the rest is in order.
  bool enforce_y(DomainStore& store, int alpha, int beta) const {
    const int position = position_of(floor_[alpha]), value = value_of(floor_[alpha]);
    for (int i = alpha; i < length(y_); ++i) {
      const int other = position_of(ceiling_[i]);
      bool may_tie = other > position;
      if (other == position) may_tie = i == beta ? tail_in_order(beta) : ahead_after(beta);
      if (!store.set_min(y_[other], may_tie ? value : value + 1)) return false;
    }
    return true;
  }

  // Only the variable at alpha can lack support: its item must not pass the ceiling's item at beta.
  bool enforce_x(DomainStore& store, int alpha, int beta) const {
    if (ahead_after(beta)) return true;
    const int position = position_of(floor_[alpha]), rival = position_of(ceiling_[beta]);
    const bool may_tie = position == rival ? tail_in_order(beta) : position < rival;
    return store.set_max(x_[position], value_of(ceiling_[beta]) - (may_tie ? 0 : 1));
  }

  Vars x_, y_;
  std::vector<Item> floor_, ceiling_;
  bool strict_;
};

}  // namespace

void post_reflex(DomainStore& store, const Vars& x, const Vars& y, bool strict) {
  Vars left, right;  // a position with the same variable on both sides never decides
  for (int i = 0; i < length(x); ++i) {
    if (x[i] == y[i]) continue;
    left.push_back(x[i]);
    right.push_back(y[i]);
  }
  watch_floor_and_ceiling(store, left, right, store.post<Reflex>(left, right, strict));
}

}  // namespace symreduce::search

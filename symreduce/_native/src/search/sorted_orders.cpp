// Orders that sort a vector before comparing it: allperm (Frisch, Jefferson and Miguel, CP 2003), anti-multiset and
// multiset. Each run takes O(n + d), or O(n log n) if that is less.
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// Sorts by counting if the values are dense enough for that to be linear.
void sort_values(std::vector<int>& values, std::vector<int>& buckets) {
  if (values.empty()) return;
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  const int low = *least, span = *greatest - low + 1;
  if (span / 8 > length(values)) return std::sort(values.begin(), values.end());
  buckets.assign(span, 0);
  for (int value : values) ++buckets[value - low];
  auto output = values.begin();
  for (int offset = 0; offset < span; ++offset) output = std::fill_n(output, buckets[offset], low + offset);
}

// GACAP: x is lex-below y sorted upwards.
class AllPerm final : public Propagator {
 public:
  AllPerm(Vars x, Vars y, bool strict)
      : Propagator(Priority::moderate),
        x_(std::move(x)),
        y_(std::move(y)),
        compared_(std::min(length(x_), length(y_))),
        tie_allowed_(x_.size() == y_.size() ? !strict : x_.size() < y_.size()),
        floor_(compared_),
        ceiling_(y_.size()) {}

  Outcome propagate(DomainStore& store, Mask) override {
    for (int i = 0; i < compared_; ++i) floor_[i] = store.min(x_[i]);
    for (int j = 0; j < length(y_); ++j) ceiling_[j] = store.max(y_[j]);
    sorted_ = ceiling_;
    sort_values(sorted_, buckets_);

    int alpha = 0;  // the paper's stage 1
    for (; alpha < compared_ && floor_[alpha] >= sorted_[alpha]; ++alpha)
      if (!store.set_max(x_[alpha], sorted_[alpha])) return Outcome::failed;
    if (alpha == compared_ && !tie_allowed_) return Outcome::failed;
    if (alpha < compared_ && !store.set_max(x_[alpha], sorted_[alpha] - (tail_in_order(alpha) ? 0 : 1)))
      return Outcome::failed;

    // No y may fall into the tied prefix. If that already keeps them all above x at alpha, nothing else matters.
    if (alpha == compared_ || (alpha > 0 && sorted_[alpha - 1] > floor_[alpha]))
      return waiting_if(alpha == 0 || raise_y(store, [&](int) { return sorted_[alpha - 1]; }));
    return waiting_if(prune_ties_at(store, alpha));
  }

 private:
  bool tail_in_order(int last_tied) const {
    for (int i = last_tied + 1; i < compared_; ++i)
      if (floor_[i] != sorted_[i]) return floor_[i] < sorted_[i];
    return tie_allowed_;
  }

  // The paper's eta pruning. A y that falls to tie with x at alpha shifts the smaller ceilings one place to the
  // right, where they match x up to eta. Whether the tie is allowed depends only on how its ceiling compares with
  // the one at eta.
  bool prune_ties_at(DomainStore& store, int alpha) const {
    int eta = alpha;
    while (eta + 1 < compared_ && floor_[eta + 1] == sorted_[eta]) ++eta;
    const int pivot = sorted_[eta];
    const bool above_pivot = eta + 1 < compared_ ? floor_[eta + 1] < pivot : tie_allowed_;
    const bool pivot_repeats = eta + 1 < length(sorted_) && sorted_[eta + 1] == pivot;
    const bool at_pivot = pivot_repeats ? above_pivot : tail_in_order(eta);
    return raise_y(store, [&](int ceiling) {
      const bool may_tie = ceiling < pivot || (ceiling == pivot ? at_pivot : above_pivot);
      return floor_[alpha] + (may_tie ? 0 : 1);
    });
  }

  template <class Bound>
  bool raise_y(DomainStore& store, Bound bound) const {
    for (int j = 0; j < length(y_); ++j)
      if (!store.set_min(y_[j], std::min(ceiling_[j], bound(ceiling_[j])))) return false;
    return true;
  }

  Vars x_, y_;
  int compared_;
  bool tie_allowed_;
  std::vector<int> floor_, ceiling_, sorted_, buckets_;
};

// x has more of the smallest value whose counts in x and y differ. With `Negated` it reads every value as its
// negative, which gives the multiset order with the sides exchanged.
template <bool Negated>
class AntiMultiset final : public Propagator {
 public:
  AntiMultiset(Vars x, Vars y, bool strict)
      : Propagator(Priority::moderate),
        x_(std::move(x)),
        y_(std::move(y)),
        floor_(x_.size()),
        ceiling_(x_.size()),
        strict_(strict) {}

  Outcome propagate(DomainStore& store, Mask) override {
    for (int i = 0; i < length(x_); ++i) {
      floor_[i] = Negated ? -store.max(x_[i]) : store.min(x_[i]);
      ceiling_[i] = Negated ? -store.min(y_[i]) : store.max(y_[i]);
    }
    const auto [alpha, beta, gamma] = first_differences();
    if (alpha.surplus < 0 || (alpha.surplus == 0 && strict_)) return Outcome::failed;

    // The lead at alpha is critical if losing one occurrence of it hands the lead to y, at beta.
    const bool critical = alpha.surplus == 1 && beta.surplus < 0;
    const bool tie_at_beta = beta.surplus == -1 && (gamma.surplus == 0 ? !strict_ : gamma.surplus > 0);
    for (int i = 0; i < length(x_); ++i) {
      const int floor = floor_[i], ceiling = ceiling_[i];
      if (floor < alpha.value && !at_most(store, x_[i], floor)) return Outcome::failed;
      if (floor == alpha.value && critical && !at_most(store, x_[i], beta.value - (tie_at_beta ? 0 : 1)))
        return Outcome::failed;
      const bool may_tie = !critical || ceiling < beta.value || (ceiling == beta.value && tie_at_beta);
      if (!at_least(store, y_[i], std::min(ceiling, alpha.value + (may_tie ? 0 : 1)))) return Outcome::failed;
    }
    return alpha.surplus == 0 ? Outcome::entailed : Outcome::waiting;
  }

 private:
  static constexpr int beyond_all_values = 1 << 30;

  // How many more times the floor of x holds a value than the ceiling of y does.
  struct Difference {
    int value = beyond_all_values, surplus = 0;
  };

  std::array<Difference, 3> first_differences() {
    left_ = floor_;
    right_ = ceiling_;
    for (std::vector<int>* side : {&left_, &right_}) {
      sort_values(*side, buckets_);
      side->push_back(beyond_all_values);
    }
    std::array<Difference, 3> differences;
    for (int found = 0, i = 0, j = 0; found < 3;) {
      const int value = std::min(left_[i], right_[j]);
      if (value == beyond_all_values) break;
      int surplus = 0;
      for (; left_[i] == value; ++i) ++surplus;
      for (; right_[j] == value; ++j) --surplus;
      if (surplus) differences[found++] = {value, surplus};
    }
    return differences;
  }

  static bool at_most(DomainStore& store, Var x, int value) {
    return Negated ? store.set_min(x, -value) : store.set_max(x, value);
  }
  static bool at_least(DomainStore& store, Var x, int value) {
    return Negated ? store.set_max(x, -value) : store.set_min(x, value);
  }

  Vars x_, y_;
  std::vector<int> floor_, ceiling_, left_, right_, buckets_;
  bool strict_;
};

}  // namespace

void post_allperm(DomainStore& store, const Vars& x, const Vars& y, bool strict) {
  watch_floor_and_ceiling(store, x, y, store.post<AllPerm>(x, y, strict));
}

void post_antimultiset(DomainStore& store, const Vars& x, const Vars& y, bool strict) {
  watch_floor_and_ceiling(store, x, y, store.post<AntiMultiset<false>>(x, y, strict));
}

void post_multiset(DomainStore& store, const Vars& x, const Vars& y, bool strict) {
  watch_floor_and_ceiling(store, x, y, store.post<AntiMultiset<true>>(y, x, strict));
}

}  // namespace symreduce::search

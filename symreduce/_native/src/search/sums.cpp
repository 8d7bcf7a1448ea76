// Bounded sums: of weighted variables, and of a cost on pairs of variables (scalar product, Lee distance).
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// Keeps the range of each term and of their total, so a run reads only the terms that changed unless the total has
// come close enough to a bound to prune. `Terms` has count(), range(store, i) and restrict(store, i, range).
template <class Terms>
class Sum final : public Propagator {
 public:
  Sum(const DomainStore& store, Terms terms, Range bounds)
      : Propagator(Priority::cheap), terms_(std::move(terms)), bounds_(bounds) {
    for (int i = 0; i < terms_.count(); ++i) {
      const Range range = terms_.range(store, i);
      ranges_.push_back(range);
      total_ = {total_.low + range.low, total_.high + range.high};
      widest_ = std::max(widest_, range.high - range.low);
    }
  }

  Outcome propagate(DomainStore& store, Mask changed) override {
    Range total = total_;
    each_changed(changed, terms_.count(), [&](int i) {
      const Range old = ranges_[i], range = terms_.range(store, i);
      if (range.low != old.low || range.high != old.high) {
        total = {total.low + (range.low - old.low), total.high + (range.high - old.high)};
        store.set(ranges_[i], range);
      }
      return true;
    });
    // How far a term may rise above its least value, and fall below its greatest.
    const int rise = bounds_.high - total.low, fall = total.high - bounds_.low;
    if (rise < 0 || fall < 0) return Outcome::failed;
    if (total.low >= bounds_.low && total.high <= bounds_.high) return Outcome::entailed;

    if ((total.low != total_.low && rise < widest_) || (total.high != total_.high && fall < widest_))
      changed = ~Mask{0};
    if (total.low != total_.low || total.high != total_.high) store.set(total_, total);
    const int slack = std::min(rise, fall);
    if (slack >= widest_) return Outcome::waiting;
    const auto restrict = [&](int i) {
      const Range range = ranges_[i];
      return range.high - range.low <= slack || terms_.restrict(store, i, {range.high - fall, range.low + rise});
    };
    if (changed != ~Mask{0}) return waiting_if(each_changed(changed, terms_.count(), restrict));
    for (int i = 0; i < terms_.count(); ++i)
      if (!restrict(i)) return Outcome::failed;
    return Outcome::waiting;
  }

 private:
  Terms terms_;
  Range bounds_, total_{0, 0};
  std::vector<Range> ranges_;
  int widest_ = 0;
};

int floor_divide(int value, int positive) { return value / positive - (value % positive < 0); }

struct WeightedTerms {
  Vars x;
  std::vector<int> coefficients;

  int count() const { return length(x); }
  Range range(const DomainStore& store, int i) const {
    const int first = coefficients[i] * store.min(x[i]), second = coefficients[i] * store.max(x[i]);
    return {std::min(first, second), std::max(first, second)};
  }
  bool restrict(DomainStore& store, int i, Range allowed) const {
    const int weight = std::abs(coefficients[i]);
    if (coefficients[i] < 0) allowed = {-allowed.high, -allowed.low};
    if (weight > 1) allowed = {-floor_divide(-allowed.low, weight), floor_divide(allowed.high, weight)};
    return store.set_min(x[i], allowed.low) && store.set_max(x[i], allowed.high);
  }
};

// The costs of the pairs, then minus the total. No variable stands for a cost: its range is looked up from the two
// domains, and restricting it is GAC on the pair.
class PairTerms {
 public:
  PairTerms(Vars x, Vars y, const std::vector<std::vector<int>>& cost, Var total)
      : x_(std::move(x)), y_(std::move(y)), total_(total), values_(length(cost)), ranges_(bit(2 * values_)) {
    for (Mask left = 1; left < bit(values_); ++left) {
      for (Mask right = 1; right < bit(values_); ++right) {
        const int first = cost[lowest_bit(left)][lowest_bit(right)];
        Range range{first, first};
        for (const auto& [rest_left, rest_right] : {std::pair{left & (left - 1), right}, {left, right & (right - 1)}}) {
          if (!rest_left || !rest_right) continue;
          const Range rest = between(rest_left, rest_right);
          range = {std::min(range.low, rest.low), std::max(range.high, rest.high)};
        }
        ranges_[left << values_ | right] = range;
      }
    }
  }

  int count() const { return length(x_) + 1; }
  Range range(const DomainStore& store, int i) const {
    if (i == length(x_)) return {-store.max(total_), -store.min(total_)};
    return between(store.mask(x_[i]), store.mask(y_[i]));
  }
  bool restrict(DomainStore& store, int i, Range allowed) const {
    if (i == length(x_)) return store.set_min(total_, -allowed.high) && store.set_max(total_, -allowed.low);
    const Mask all_left = store.mask(x_[i]), all_right = store.mask(y_[i]);
    Mask kept_left = 0, kept_right = 0;
    for (Mask left = all_left; left; left &= left - 1) {
      for (Mask right = all_right; right; right &= right - 1) {
        const Mask one_left = lowest_only(left), one_right = lowest_only(right);
        const int cost = between(one_left, one_right).low;
        if (cost < allowed.low || cost > allowed.high) continue;
        kept_left |= one_left;
        kept_right |= one_right;
      }
    }
    return (kept_left == all_left || store.keep(x_[i], kept_left)) &&
           (kept_right == all_right || store.keep(y_[i], kept_right));
  }

 private:
  Range between(Mask left, Mask right) const { return ranges_[left << values_ | right]; }

  Vars x_, y_;
  Var total_;
  int values_;
  std::vector<Range> ranges_;
};

}  // namespace

void post_linear(DomainStore& store, const Vars& x, const std::vector<int>& coefficients, Range bounds) {
  Propagator& sum = store.post<Sum<WeightedTerms>>(store, WeightedTerms{x, coefficients}, bounds);
  for (int i = 0; i < length(x); ++i) {
    store.watch(x[i], Event::min, sum, i);
    store.watch(x[i], Event::max, sum, i);
  }
}

void post_pair_sum(DomainStore& store, const Vars& x, const Vars& y, const std::vector<std::vector<int>>& cost,
                   Var total) {
  Propagator& sum = store.post<Sum<PairTerms>>(store, PairTerms(x, y, cost, total), Range{0, 0});
  for (int i = 0; i < length(x); ++i) {
    store.watch(x[i], Event::domain, sum, i);
    store.watch(y[i], Event::domain, sum, i);
  }
  store.watch(total, Event::domain, sum, length(x));
}

}  // namespace symreduce::search

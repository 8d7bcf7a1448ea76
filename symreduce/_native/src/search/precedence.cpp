// Value precedence for a whole chain of values, which prunes more than one constraint for each pair.
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// The state before a position is how many of the values have appeared. A higher state allows all that a lower one
// does, so it is enough to know the highest state that can be reached and the lowest from which the rest can be done.
class Precedence final : public Propagator {
 public:
  Precedence(Vars x, std::vector<int> values)
      : Propagator(Priority::moderate), x_(std::move(x)), values_(std::move(values)), reachable_(x_.size()) {}

  Outcome propagate(DomainStore& store, Mask) override {
    const int unconstrained = length(values_) - 1;  // from this state on, every value is allowed
    int state = 0, end = 0;
    bool prefix_fixed = true;
    for (; end < length(x_) && state < unconstrained; ++end) {
      const Var x = x_[end];
      reachable_[end] = state;
      for (int rank = state + 1; rank < length(values_); ++rank)
        if (!store.remove(x, values_[rank])) return Outcome::failed;
      if (store.contains(x, values_[state])) ++state;
      prefix_fixed = prefix_fixed && store.fixed(x);
    }
    if (prefix_fixed) return Outcome::entailed;

    // Later positions can force earlier ones, so the backward pass reads them all.
    int needed = 0;
    for (int i = length(x_) - 1; i >= 0; --i) {
      // To reach what is needed, this position has to be the one that introduces the next value.
      if (i < end && needed > reachable_[i] && !store.assign(x_[i], values_[reachable_[i]])) return Outcome::failed;
      needed = needed_before(store, x_[i], needed);
    }
    return Outcome::waiting;
  }

 private:
  int needed_before(const DomainStore& store, Var x, int needed_after) const {
    if (needed_after > 0 && store.contains(x, values_[needed_after - 1])) return needed_after - 1;
    int listed = 0, lowest_rank = 0;
    for (int rank = length(values_) - 1; rank >= 0; --rank) {
      if (!store.contains(x, values_[rank])) continue;
      ++listed;
      lowest_rank = rank;
    }
    return listed < store.size(x) ? needed_after : std::max(needed_after, lowest_rank);
  }

  Vars x_;
  std::vector<int> values_, reachable_;
};

}  // namespace

void post_precedence(DomainStore& store, const Vars& x, const std::vector<int>& values) {
  Precedence& precedence = store.post<Precedence>(x, values);
  for (Var variable : x) store.watch(variable, Event::domain, precedence);
}

}  // namespace symreduce::search

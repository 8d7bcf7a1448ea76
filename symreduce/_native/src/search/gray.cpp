// The reflected Gray code order: lex, with the direction reversed wherever the tied prefix has an odd sum.
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// Sets of parities of the tied prefix.
constexpr unsigned even = 1, odd = 2;

unsigned after_tie(unsigned parities, int value) { return value & 1 ? (parities >> 1 | parities << 1) & 3 : parities; }

// A backward pass finds the parities from which each suffix can be completed; a forward pass prunes up to the first
// position that can decide the comparison. O(nd).
class Gray final : public Propagator {
 public:
  Gray(Vars x, Vars y, bool strict)
      : Propagator(Priority::moderate),
        x_(std::move(x)),
        y_(std::move(y)),
        viable_(x_.size() + 1, strict ? 0 : even | odd) {}

  Outcome propagate(DomainStore& store, Mask) override {
    for (int i = length(x_) - 1; i >= 0; --i) viable_[i] = deciding(store, i) | ties(store, i, viable_[i + 1]);
    if (!(viable_[0] & even)) return Outcome::failed;
    unsigned reached = even;
    for (int i = 0; i < length(x_); ++i) {
      const bool can_decide = deciding(store, i) & reached;
      if (!prune(store, i, x_[i], y_[i], reached, even) || !prune(store, i, y_[i], x_[i], reached, odd))
        return Outcome::failed;
      if (can_decide) break;
      reached = ties(store, i, reached) & viable_[i + 1];
    }
    return Outcome::waiting;
  }

 private:
  // The parities under which position i can put x strictly first.
  unsigned deciding(const DomainStore& store, int i) const {
    if (x_[i] == y_[i]) return 0;
    return (store.min(x_[i]) < store.max(y_[i]) ? even : 0) | (store.max(x_[i]) > store.min(y_[i]) ? odd : 0);
  }

  // The parities that a tie at position i links with `parities`, in either direction.
  unsigned ties(const DomainStore& store, int i, unsigned parities) const {
    unsigned linked = 0;
    for (int value = store.min(x_[i]); value <= store.max(x_[i]) && linked != 3; value = store.next(x_[i], value))
      if (store.contains(y_[i], value)) linked |= after_tie(parities, value);
    return linked;
  }

  // Under the parity `below`, `own` wins the position by being smaller than `other`.
  bool prune(DomainStore& store, int i, Var own, Var other, unsigned reached, unsigned below) const {
    const unsigned deciding_parities = own == other ? 0 : reached;
    for (int value = store.min(own); value <= store.max(own); value = store.next(own, value)) {
      const bool supported = ((deciding_parities & below) && value < store.max(other)) ||
                             ((deciding_parities & ~below) && value > store.min(other)) ||
                             (store.contains(other, value) && (after_tie(reached, value) & viable_[i + 1]));
      if (!supported && !store.remove(own, value)) return false;
    }
    return true;
  }

  Vars x_, y_;
  std::vector<unsigned> viable_;
};

}  // namespace

void post_gray(DomainStore& store, const Vars& x, const Vars& y, bool strict) {
  Gray& gray = store.post<Gray>(x, y, strict);
  for (const Vars* side : {&x, &y})
    for (Var variable : *side) store.watch(variable, Event::domain, gray);
}

}  // namespace symreduce::search

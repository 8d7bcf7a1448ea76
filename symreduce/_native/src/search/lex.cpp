// The lexicographic order.
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// Only two positions matter: alpha, the first where the floor of x differs from the ceiling of y, and the next such
// position, which says whether a tie at alpha is possible. Both only advance, and nothing past them is watched, so
// a constraint costs nothing while the search works far from its front.
class Lex final : public Propagator {
 public:
  Lex(const Vars& x, const Vars& y, bool strict) : Propagator(Priority::cheap), strict_(strict) {
    for (int i = 0; i < length(x); ++i)
      if (x[i] != y[i]) pairs_.push_back({x[i], y[i]});
  }

  Outcome propagate(DomainStore& store, Mask) override {
    const int count = length(pairs_);
    int alpha = front_.low;
    for (; alpha < count; ++alpha) {
      const auto [x, y] = pairs_[alpha];
      const int floor = store.min(x), ceiling = store.max(y);
      if (floor < ceiling) break;
      if (!store.set_max(x, ceiling) || !store.set_min(y, floor)) return Outcome::failed;
    }
    if (alpha == count) return entailed_if(!strict_);
    const auto [x, y] = pairs_[alpha];
    if (store.max(x) < store.min(y)) return Outcome::entailed;

    int beta = alpha + 1;
    while (beta < count && excess(store, beta) == 0) ++beta;
    const int gap = beta == count ? strict_ : excess(store, beta) > 0;
    watch_up_to(store, alpha, std::min(beta + 1, count));
    return waiting_if(store.set_max(x, store.max(y) - gap) && store.set_min(y, store.min(x) + gap));
  }

 private:
  int excess(const DomainStore& store, int i) const { return store.min(pairs_[i].first) - store.max(pairs_[i].second); }

  void watch_up_to(DomainStore& store, int alpha, int end) {
    if (alpha == front_.low && end <= front_.high) return;
    for (int i = std::max(alpha, front_.high); i < end; ++i) {
      store.watch(pairs_[i].first, Event::min, *this);
      store.watch(pairs_[i].second, Event::max, *this);
    }
    store.set(front_, {alpha, std::max(end, front_.high)});
  }

  std::vector<std::pair<Var, Var>> pairs_;
  Range front_{0, 0};  // alpha, and the first position that is not watched
  bool strict_;
};

}  // namespace

void post_lex(DomainStore& store, const Vars& x, const Vars& y, bool strict) { store.post<Lex>(x, y, strict); }

}  // namespace symreduce::search

// The incNGs constraint of Lee and Zhu (CP 2014): Algorithms 1 to 4, in the incremental form of section 6.
#include <numeric>

#include "nogoods.hpp"

namespace symreduce::search {

NogoodSequence::NogoodSequence(DomainStore& store, int literal_count)
    : steps_(literal_count), first_signal_(store.add_signals(literal_count + 1)) {}

void NogoodSequence::append(DomainStore& store, NogoodStep step) {
  steps_[sizes_.high] = step;
  if (step.refuted) store.raise(growth_signal());
  store.set(sizes_, {step.refuted ? sizes_.high + 1 : sizes_.low, sizes_.high + 1});
}

namespace {

// Alpha is the first assumption that is not true; it carries over between runs and down the tree. The only value
// that can lack support is the one it assumes. The paper's scan for beta finds out, and CheckE prunes only if every
// assumption between alpha and beta meets the covering condition. So the scan here stops at the first that does not,
// with the same result, and nothing past that point is watched.
class IncreasingNogoods : public Propagator {
 public:
  IncreasingNogoods(const NogoodSequence& sequence, const std::vector<Literal>& literals, const Image& image,
                    PruningListener* listener)
      : Propagator(Priority::nogoods), sequence_(sequence), literals_(literals), image_(image), listener_(listener) {}

  Outcome propagate(DomainStore& store, Mask changed) override {
    int alpha = front_.low;
    for (; alpha < sequence_.size(); ++alpha) {  // UpdateAlpha
      if (sequence_[alpha].refuted) {
        if (!prune(store, alpha)) return Outcome::failed;
      } else if (!store.holds(literal(alpha))) {
        break;
      }
    }
    int beta = alpha;
    if (alpha < sequence_.size()) {
      if (!store.possible(literal(alpha))) return Outcome::entailed;
      beta = update_beta(store, alpha);
      watch_scanned(store, alpha, std::min(beta + 1, sequence_.size()), changed);
      if (beta < sequence_.size() && sequence_[beta].refuted) return entailed_if(prune(store, alpha));  // CheckE
    }
    advance(store, alpha, beta);
    return Outcome::waiting;
  }

 private:
  Literal literal(int index) const { return literals_[image_[sequence_[index].literal]]; }

  bool prune(DomainStore& store, int index) {
    if (!store.possible(literal(index))) return true;
    if (!store.remove(literal(index))) return false;
    if (listener_) listener_->pruned(store, image_[sequence_[index].literal]);
    return true;
  }

  // Supposes the assumption at alpha true. Stops at a refutation that would then empty a domain (condition b), at
  // an assumption that is false (condition a) or could be made false (not covered), or at the end.
  int update_beta(DomainStore& store, int alpha) const {
    std::vector<int>& refuted = store.counters();
    for (int beta = alpha + 1; beta < sequence_.size(); ++beta) {
      const auto [x, value] = literal(beta);
      const bool is_refuted = sequence_[beta].refuted;
      if (!store.contains(x, value)) {
        if (is_refuted) continue;
        return beta;
      }
      const bool last_value = refuted[x] == 0 ? store.fixed(x) : store.size(x) == refuted[x] + 1;
      if (is_refuted || !last_value) ++refuted[x];
      if (last_value == is_refuted) return beta;
    }
    return sequence_.size();
  }

  // The scan has counted, for each variable, the values to which it must shrink for the outcome to change: the
  // paper's S. One such value needs a watch on its literal, and more need one on the size. Clears the counts.
  void watch_scanned(DomainStore& store, int alpha, int end, Mask changed) {
    for (int i = end - 1; i >= alpha; --i) {
      const auto [x, value] = literal(i);
      const int critical = std::exchange(store.counters()[x], 0);
      const bool is_new = i >= front_.high;
      if (is_new && !store.fixed(x) && store.contains(x, value)) store.watch({x, value}, *this);
      if (critical > 1 && critical < store.size(x) && (is_new || changed & bit(x & 63)))
        store.watch_size(x, critical, *this, x);
    }
  }

  void advance(DomainStore& store, int alpha, int beta) {
    if (beta == sequence_.size() && awaited_size_ != beta) {
      store.watch_signal(sequence_.growth_signal(), *this);
      store.set(awaited_size_, std::int64_t{beta});
    }
    const int end = std::min(beta + 1, sequence_.size());
    if (alpha != front_.low || end > front_.high) store.set(front_, {alpha, std::max(end, front_.high)});
  }

  const NogoodSequence& sequence_;
  const std::vector<Literal>& literals_;
  const Image& image_;
  PruningListener* listener_;
  Range front_{0, 0};  // alpha, and the first step that is not watched
  std::int64_t awaited_size_ = -1;
};

struct GivenNogoods {
  GivenNogoods(DomainStore& store, std::vector<Literal> given, const std::vector<bool>& refuted)
      : literals(std::move(given)), identity(literals.size()), sequence(store, length(literals)) {
    std::iota(identity.begin(), identity.end(), 0);
    for (LiteralId id : identity) sequence.append(store, {id, refuted[id]});
  }

  std::vector<Literal> literals;
  Image identity;
  NogoodSequence sequence;
};

// The lists are a base class so that they are built before the propagator that refers to them.
class FixedIncreasingNogoods final : GivenNogoods, public IncreasingNogoods {
 public:
  FixedIncreasingNogoods(DomainStore& store, const std::vector<Literal>& given, const std::vector<bool>& refuted)
      : GivenNogoods(store, given, refuted), IncreasingNogoods(sequence, literals, identity, nullptr) {}
};

}  // namespace

void post_increasing_nogoods(DomainStore& store, const NogoodSequence& sequence, const std::vector<Literal>& literals,
                             const Image& image, PruningListener* listener) {
  store.post<IncreasingNogoods>(sequence, literals, image, listener);
}

void post_increasing_nogoods(DomainStore& store, const std::vector<Literal>& literals,
                             const std::vector<bool>& refuted) {
  for (const Literal literal : literals) ++store.counters()[literal.variable];
  for (const Literal literal : literals)
    store.add_size_signals(literal.variable, std::exchange(store.counters()[literal.variable], 0) + 1);
  store.post<FixedIncreasingNogoods>(store, literals, refuted);
}

}  // namespace symreduce::search

#include "reduction/sifter.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>

#include "reduction/automaton.hpp"
#include "reduction/closures.hpp"
#include "reduction/memo.hpp"
#include "reduction/rules.hpp"
#include "reduction/shared_prefix.hpp"
#include "reduction/stabiliser_tree.hpp"

namespace symreduce {
namespace {

// Smaller cosets are walked sooner than their closure is finished.
constexpr std::uint64_t kWorthSettling = 16;
// A larger coset seldom gets through the automaton without meeting a step that it lacks.
constexpr std::uint64_t kMaxForAutomaton = 64;
// Teaching the automaton costs more than a lazy proof. It pays where few elements are kept, and a partition recurs.
constexpr std::uint64_t kElementsPerKept = 8;
constexpr std::uint32_t kVisitsToTeach = 4;

template <class AnyClosure>
class SifterOver : public Sifter {
 public:
  SifterOver(int degree, const Trie& kept, std::uint64_t expected_work, Control& control)
      : kept_(kept), control_(control), closure_(degree, kept), memo_(closure_, kept, 4 * expected_work) {}

  std::vector<Candidate> sift(const Chain& chain, const Share& share) override {
    if (chain_ != &chain) take_chain(chain);
    if constexpr (kHasAutomaton) automaton_.make_room();
    share_ = share;
    needed_ = 0;
    closure_.restart();
    closure_.finish();
    walk(0, 0, kNoState);
    return shorten_found();
  }

  std::vector<Candidate> sift(const std::vector<Constraint>& constraints, const Share& share) override {
    closure_.restart();
    closure_.finish();
    const auto root = closure_.mark();
    for (std::uint64_t index = share.first; index < share.last; ++index) {
      control_.poll();
      const std::size_t length =
          length_after_rule2(closure_, constraints[index], 0, [&](Point a, Point b) { return memo_.proves(a, b); });
      if (length > 0) found_.push_back({constraints[index], length});
      closure_.undo(root);
    }
    return shorten_found();
  }

 private:
  using Order = typename AnyClosure::Order;
  static constexpr bool kHasAutomaton = !std::is_same_v<AnyClosure, Closure>;

  struct Unentailed {
    Constraint origin;
    std::size_t length;
  };
  // The present coset of one level of the chain.
  struct Coset {
    std::uint64_t start, size;         // the number of its first element, and how many it has
    Permutation element;               // the product of the transversal elements chosen so far
    std::vector<std::uint32_t> turns;  // image << 16 | choice for it and its siblings, ascending
  };

  void take_chain(const Chain& chain) {
    chain_ = &chain;
    stabilisers_.reset();
    cosets_.assign(chain.levels.size(), {});
    for (std::size_t level = 0; level < cosets_.size(); ++level) cosets_[level].size = chain.order(level + 1);
    identity_ = identity(chain.degree);
  }

  // Visits the cosets of a level within the present one of the level above, whose first element is number `start`.
  // What is known depends on the memo, so no short cut may decide which element supplies a needed pair.
  void walk(std::size_t level, std::uint64_t start, StateNumber state) {
    const Level& choices = chain_->levels[level];
    const Permutation& prefix = level == 0 ? identity_ : cosets_[level - 1].element;
    Coset& coset = cosets_[level];
    coset.turns.clear();
    for (std::uint32_t k = 0; k < choices.orbit.size(); ++k) coset.turns.push_back(prefix[choices.orbit[k]] << 16 | k);
    std::sort(coset.turns.begin(), coset.turns.end());

    const auto mark = closure_.mark();
    for (std::size_t turn = 0; turn < coset.turns.size(); ++turn) {
      coset.start = start + turn * coset.size;
      if (coset.start >= share_.last || coset.start + coset.size <= share_.first) continue;
      if (start == 0) first_moved_ = choices.base;
      const Permutation& choice = choices.transversal[coset.turns[turn] & 0xFFFF];
      if constexpr (kHasAutomaton) {
        if (state != kNoState && needed_ == 0 && coset.size <= kMaxForAutomaton &&
            automaton_.entails(*chain_, level, prefix.data(), choice.data(), first_moved_, state)) {
          continue;
        }
      }
      compose(prefix, choice, coset.element);
      walk_coset(level, state);
      closure_.undo(mark);
    }
  }

  // Tests the pairs that the choice at this level has fixed, which its whole coset shares, and then goes deeper.
  void walk_coset(std::size_t level, StateNumber state) {
    if (++steps_ % 64 == 0) control_.poll();
    const Coset& coset = cosets_[level];
    const Permutation& element = coset.element;
    const bool is_leaf = level + 1 == cosets_.size();
    const int end = is_leaf ? chain_->degree : chain_->levels[level + 1].base;
    for (int point = chain_->levels[level].base; point < end; ++point) {
      if (closure_.order().equal(point, element[point])) continue;
      if (!memo_.proves(point, element[point])) {
        needed_ = point + 1;
      } else if (needed_ == 0 && entails_all_from(point, element)) {
        return;
      }
      closure_.assume_equal(point, element[point]);
      if (state != kNoState) state = teach(state, point, element[point]);
    }
    if (!is_leaf) {
      if (state == kNoState && coset.size >= kWorthSettling) state = settled_state();
      if (needed_ == 0 && repeats_an_entailed_coset(level)) return;
      return walk(level + 1, coset.start, if_recurring(state));
    }
    if (needed_ == 0) return;
    // This element supplies the needed pairs for all that share them.
    Constraint pairs(chain_->degree);
    for (int point = 0; point < chain_->degree; ++point) pairs[point] = {point, element[point]};
    found_.push_back({std::move(pairs), std::exchange(needed_, 0)});
  }

  StateNumber settled_state() {
    memo_.settle();
    if constexpr (kHasAutomaton) {
      if (share_.entailed > kElementsPerKept * kept_.insertions()) return automaton_.state_of(closure_.order());
    }
    return kNoState;
  }

  // The state that the closure has reached from this one by assuming the pair.
  StateNumber teach([[maybe_unused]] StateNumber from, [[maybe_unused]] Point a, [[maybe_unused]] Point b) {
    const StateNumber to = settled_state();
    if constexpr (kHasAutomaton) automaton_.learn(from, a, b, to);
    return to;
  }

  StateNumber if_recurring([[maybe_unused]] StateNumber state) const {
    if constexpr (kHasAutomaton) {
      if (state != kNoState && automaton_.visits(state) >= kVisitsToTeach) return state;
    }
    return kNoState;
  }

  // Whether every point from this one on is known to be at most every image that is still free.
  bool entails_all_from(int point, const Permutation& prefix) const {
    const Order& order = closure_.order();
    const int last = order.degree() - 1;
    for (int left = last; left >= point; --left) {
      for (int free = point; free <= last; ++free) {
        if (!order.less_equal(left, prefix[free])) return false;
      }
    }
    return true;
  }

  // Whether a symmetry that moves points only within the largest class of equal variables takes the present coset to
  // one whose constraints are entailed. Under those equalities the two cosets say the same.
  bool repeats_an_entailed_coset(std::size_t level) {
    const Order& order = closure_.order();
    class_sizes_.assign(order.degree(), 0);
    for (int point = 0; point < order.degree(); ++point) ++class_sizes_[order.least_equal(point)];
    const auto largest = std::max_element(class_sizes_.begin(), class_sizes_.end()) - class_sizes_.begin();
    if (class_sizes_[largest] == 1) return false;
    if (!stabilisers_) stabilisers_.emplace(*chain_, control_);
    stabilisers_->restart();
    for (int point = order.degree(); point-- > 0;) {
      if (!order.equal(point, largest) && !stabilisers_->fix(point)) return false;
    }
    for (std::size_t above = 0; above <= level && cosets_[above].start <= share_.entailed; ++above) {
      const Point image = cosets_[level].element[chain_->levels[above].base];
      if (stabilisers_->can_lower(image)) return true;
      if (!stabilisers_->fix(image)) break;
    }
    return false;
  }

  // Applies Rule 3'. Removing a pair does not change what the later ones assume.
  std::vector<Candidate> shorten_found() {
    std::vector<Candidate> candidates(found_.size());
    SharedPrefix<AnyClosure> shared(closure_);
    std::vector<std::size_t> kept;
    for (std::size_t index = 0; index < found_.size(); ++index) {
      control_.poll();
      const Constraint& origin = candidates[index].origin = std::move(found_[index].origin);
      std::size_t position = shared.resume(origin, found_[index].length);
      kept.erase(std::lower_bound(kept.begin(), kept.end(), position), kept.end());
      for (; position + 1 < found_[index].length; ++position) {
        const auto [left, right] = origin[position];
        if (proves_equal(closure_, origin[position])) continue;
        kept.push_back(position);
        shared.save(position);
        closure_.assume_equal(left, right);
      }
      candidates[index].form.reserve(kept.size() + 1);
      for (const std::size_t each : kept) candidates[index].form.push_back(origin[each]);
      candidates[index].form.push_back(origin[position]);  // known not to be entailed
    }
    found_.clear();
    return candidates;
  }

  const Trie& kept_;
  Control& control_;
  AnyClosure closure_;
  ClosureMemo<AnyClosure> memo_;
  std::conditional_t<kHasAutomaton, Automaton<Order>, std::monostate> automaton_;
  std::vector<Unentailed> found_;
  const Chain* chain_ = nullptr;
  std::optional<StabiliserTree> stabilisers_;
  Permutation identity_;
  std::vector<Coset> cosets_;  // by level
  std::vector<int> class_sizes_;
  Share share_{};
  int first_moved_ = 0;  // the present coset fixes all points before this one
  std::uint64_t steps_ = 0;
  std::size_t needed_ = 0;  // how many pairs of the present path reach its last one that nothing entails yet
};

}  // namespace

std::unique_ptr<Sifter> make_sifter(int degree, const Trie& kept, std::uint64_t expected_work, Control& control) {
  return with_closure_for(degree, [&](auto kind) -> std::unique_ptr<Sifter> {
    return std::make_unique<SifterOver<typename decltype(kind)::Type>>(degree, kept, expected_work, control);
  });
}

}  // namespace symreduce

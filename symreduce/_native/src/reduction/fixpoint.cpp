#include "reduction/fixpoint.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include "common/parallel.hpp"
#include "reduction/closures.hpp"
#include "reduction/rules.hpp"
#include "reduction/shared_prefix.hpp"

namespace symreduce {
namespace {

constexpr std::size_t kTaskSize = 256;

// Applies the rules to a constraint of the trie, against all the others. The closures that it saves have not reached
// the part of the trie that hiding or rewriting this constraint changes, so they serve the next constraint too.
template <class AnyClosure>
class Shortener {
 public:
  Shortener(AnyClosure& closure, const Trie& trie) : closure_(closure), trie_(trie), shared_(closure) {}

  bool can_shorten(const Constraint& constraint) {
    std::optional<std::size_t> position = pass_shared_pairs(constraint);
    if (!position) return true;
    for (; *position + 1 < constraint.size(); ++*position) {
      if (proves_equal(closure_, constraint[*position])) return true;
      closure_.assume_equal(constraint[*position].first, constraint[*position].second);
    }
    return closure_.proves(constraint.back().first, constraint.back().second);
  }

  Constraint shortest_form(const Constraint& constraint) {
    const std::optional<std::size_t> first = pass_shared_pairs(constraint);
    if (!first) return {};
    const auto mark = closure_.mark();
    // Rule 2 goes first: past the last needed pair, the finished closures that Rule 3' wants are costly.
    const std::size_t length =
        length_after_rule2(closure_, constraint, *first, [&](Point a, Point b) { return closure_.proves(a, b); });
    if (length == 0) return {};
    closure_.undo(mark);
    Constraint form(constraint.begin(), constraint.begin() + *first);
    for (std::size_t position = *first; position + 1 < length; ++position) {
      if (proves_equal(closure_, constraint[position])) continue;
      form.push_back(constraint[position]);
      closure_.assume_equal(constraint[position].first, constraint[position].second);
    }
    form.push_back(constraint[length - 1]);
    return form;
  }

 private:
  // Hides the constraint and assumes its first pairs, while it shares them with another and Rule 3' leaves them.
  // Returns how many those are, or nothing if it shares all its pairs.
  std::optional<std::size_t> pass_shared_pairs(const Constraint& constraint) {
    const auto [own, first_own] = trie_.first_own(constraint);
    if (own == Trie::kRoot) return std::nullopt;
    std::size_t position = shared_.resume(constraint, first_own);
    closure_.hide(own);
    for (; position < first_own && !proves_equal(closure_, constraint[position]); ++position) {
      shared_.save(position);
      closure_.assume_equal(constraint[position].first, constraint[position].second);
    }
    return position;
  }

  AnyClosure& closure_;
  const Trie& trie_;
  SharedPrefix<AnyClosure> shared_;
};

template <class AnyClosure>
class Fixpoint {
 public:
  Fixpoint(int degree, std::vector<Constraint>& constraints, int threads, Control& control)
      : degree_(degree), constraints_(constraints), control_(control), closures_(threads) {}

  // Rule 2 only weakens what the others can draw on, so only Rule 3' calls for another round.
  std::vector<Rewrite> run() {
    do {
      build_trie();
    } while (rewrite(changeable()));
    return std::move(rewrites_);
  }

 private:
  AnyClosure& closure(int worker) {
    if (!closures_[worker]) closures_[worker] = std::make_unique<AnyClosure>(degree_, trie_);
    return *closures_[worker];
  }

  // In sorted order, neighbours in the trie are neighbours in memory, and one check warms the cache for the next.
  void build_trie() {
    alive_.clear();
    for (std::size_t index = 0; index < constraints_.size(); ++index) {
      if (!constraints_[index].empty()) alive_.push_back(index);
    }
    std::stable_sort(alive_.begin(), alive_.end(), [&](auto a, auto b) { return constraints_[a] < constraints_[b]; });
    trie_ = Trie();
    for (const std::size_t index : alive_) trie_.insert(constraints_[index]);
  }

  // The constraints to which a rule applies now, latest first.
  std::vector<std::size_t> changeable() {
    control_.begin("checking for a fixpoint", alive_.size());
    std::vector<char> changes(constraints_.size());
    const std::size_t tasks = (alive_.size() + kTaskSize - 1) / kTaskSize;
    parallel_for(tasks, static_cast<int>(closures_.size()), control_, [&](int worker, std::size_t task) {
      Shortener<AnyClosure> shortener(closure(worker), trie_);
      for (std::size_t k = task * kTaskSize; k < std::min(alive_.size(), (task + 1) * kTaskSize); ++k) {
        control_.poll();
        changes[alive_[k]] = shortener.can_shorten(constraints_[alive_[k]]);
        control_.advance(1);
      }
    });
    std::vector<std::size_t> indices;
    for (std::size_t index = constraints_.size(); index-- > 0;) {
      if (changes[index]) indices.push_back(index);
    }
    return indices;
  }

  // Says whether Rule 3' removed a pair.
  bool rewrite(const std::vector<std::size_t>& indices) {
    control_.begin("shortening constraints", indices.size());
    bool strengthened = false;
    Shortener<AnyClosure> shortener(closure(0), trie_);
    for (const std::size_t index : indices) {
      control_.poll();
      control_.advance(1);
      Constraint& constraint = constraints_[index];
      Constraint form = shortener.shortest_form(constraint);
      if (form.size() == constraint.size()) continue;
      strengthened |= !std::equal(form.begin(), form.end(), constraint.begin());
      trie_.insert(form);
      trie_.erase(constraint);
      constraint = form;
      rewrites_.emplace_back(index, std::move(form));
    }
    return strengthened;
  }

  int degree_;
  std::vector<Constraint>& constraints_;
  Control& control_;
  Trie trie_;
  std::vector<std::unique_ptr<AnyClosure>> closures_;  // by thread, made when first needed
  std::vector<std::size_t> alive_;
  std::vector<Rewrite> rewrites_;
};

}  // namespace

std::vector<Rewrite> reduce_to_fixpoint(int degree, std::vector<Constraint>& constraints, int threads,
                                        Control& control) {
  return with_closure_for(degree, [&](auto kind) {
    return Fixpoint<typename decltype(kind)::Type>(degree, constraints, threads, control).run();
  });
}

}  // namespace symreduce

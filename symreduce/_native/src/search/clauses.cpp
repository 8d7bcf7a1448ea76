// Decomposed nogoods, as a SAT solver keeps them: two watched literals and a blocker.
#include "nogoods.hpp"

namespace symreduce::search {

Clauses::Clauses(DomainStore& store, const std::vector<Literal>& literals, Vars variables, std::vector<int> zero_ids,
                 PruningListener* listener)
    : Propagator(Priority::nogoods),
      literals_(literals),
      variables_(std::move(variables)),
      zero_ids_(std::move(zero_ids)),
      listener_(listener),
      watchers_(literals.size()) {
  for (int i = 0; i < length(variables_); ++i) store.watch(variables_[i], Event::fixed, *this, i);
}

bool Clauses::add(DomainStore& store, const std::vector<LiteralId>& nogood) {
  if (nogood.size() < 2) return !nogood.empty() && refute(store, nogood[0]);
  drop_undone();
  // The newest literals tend to be decided last, so watching them moves the watches least.
  const LiteralId* clause = &*pool_.insert(pool_.end(), nogood.rbegin(), nogood.rend());
  watchers_[clause[0]].push_back({static_cast<int>(count_), clause[1]});
  watchers_[clause[1]].push_back({static_cast<int>(count_), clause[0]});
  starts_.push_back(pool_.size());
  store.set(count_, count_ + 1);
  return true;
}

void Clauses::drop_undone() {
  for (int clause = length(starts_) - 2; clause >= count_; --clause) {
    for (int side = 0; side < 2; ++side) {
      std::vector<Watcher>& watchers = watchers_[pool_[starts_[clause] + side]];
      const auto of_clause = [clause](Watcher watcher) { return watcher.clause == clause; };
      *std::find_if(watchers.rbegin(), watchers.rend(), of_clause) = watchers.back();
      watchers.pop_back();
    }
    starts_.pop_back();
    pool_.resize(starts_.back());
  }
}

Outcome Clauses::propagate(DomainStore& store, Mask changed) {
  drop_undone();
  return waiting_if(each_changed(changed, length(variables_), [&](int i) {
    return !store.fixed(variables_[i]) || visit(store, zero_ids_[i] + store.min(variables_[i]));
  }));
}

bool Clauses::visit(DomainStore& store, LiteralId now_true) {
  std::vector<Watcher>& watchers = watchers_[now_true];
  for (int i = length(watchers) - 1; i >= 0; --i) {
    Watcher& watcher = watchers[i];
    if (!store.possible(literals_[watcher.blocker])) continue;
    LiteralId* clause = &pool_[starts_[watcher.clause]];
    LiteralId* end = pool_.data() + starts_[watcher.clause + 1];
    if (clause[0] == now_true) std::swap(clause[0], clause[1]);
    watcher.blocker = clause[0];
    if (!store.possible(literals_[clause[0]])) continue;
    LiteralId* spare = std::find_if(clause + 2, end, [&](LiteralId id) { return !store.holds(literals_[id]); });
    if (spare == end) {
      if (!refute(store, clause[0])) return false;
      continue;
    }
    std::swap(clause[1], *spare);
    watchers_[clause[1]].push_back(watcher);
    watcher = watchers.back();
    watchers.pop_back();
  }
  return true;
}

bool Clauses::refute(DomainStore& store, LiteralId literal) {
  if (!store.remove(literals_[literal])) return false;
  if (listener_) listener_->pruned(store, literal);
  return true;
}

}  // namespace symreduce::search

#include "dynamic.hpp"

namespace symreduce::search {

DynamicBreak::DynamicBreak(DomainStore& store, const Vars& variables, DynamicOptions options)
    : Propagator(Priority::nogoods),
      options_(std::move(options)),
      zero_ids_(store.variable_count()),
      true_prefix_(options_.symmetries.size()),
      due_signal_(store.add_signals(1)) {
  std::vector<int> zero_ids;
  for (Var x : variables) {
    zero_ids.push_back(zero_ids_[x] = length(literals_) - store.min(x));
    for (int value = store.min(x); value <= store.max(x); ++value) literals_.push_back({x, value});
  }
  marks_.assign(literals_.size(), unmarked);
  for (Stack* stack : {&decisions_, &refuted_, &tracked_}) stack->items.resize(literals_.size());
  for (; unbroken_.size < length(options_.symmetries); ++unbroken_.size)
    unbroken_.items.push_back(static_cast<int>(unbroken_.size));
  store.watch_signal(due_signal_, *this);

  PruningListener* listener = options_.recursion == Recursion::light ? this : nullptr;
  if (options_.decomposed) {
    clauses_ = &store.post<Clauses>(store, literals_, variables, zero_ids, listener);
    return;
  }
  for (Var x : variables) {
    store.add_value_signals(x);
    store.add_size_signals(x, store.size(x));
  }
  sequence_ = std::make_unique<NogoodSequence>(store, length(literals_));
  for (const Image& image : options_.symmetries) post_increasing_nogoods(store, *sequence_, literals_, image, listener);
}

void DynamicBreak::assume(DomainStore& store, Literal decision) {
  decisions_.items[decisions_.size] = id_of(decision);
  store.set(decisions_.size, decisions_.size + 1);
  if (sequence_) sequence_->append(store, {id_of(decision), false});
}

void DynamicBreak::refute(DomainStore& store, Literal decision) { pruned(store, id_of(decision)); }

void DynamicBreak::pruned(DomainStore& store, LiteralId literal) {
  if (options_.recursion == Recursion::full) store.set(marks_[literal], used);
  if (clauses_ || options_.recursion == Recursion::full) {
    refuted_.items[refuted_.size] = literal;
    store.set(refuted_.size, refuted_.size + 1);
    store.raise(due_signal_);  // ahead of incNGs, so that T sees each nogood before it prunes
  }
  if (sequence_) sequence_->append(store, {literal, true});
}

Outcome DynamicBreak::propagate(DomainStore& store, Mask) {
  for (; spread_ < refuted_.size; store.set(spread_, spread_ + 1))
    if (!spread(store, refuted_.items[spread_])) return Outcome::failed;
  return Outcome::waiting;
}

// Builds the nogood of each symmetry, for the clauses or for T.
bool DynamicBreak::spread(DomainStore& store, LiteralId refuted) {
  for (auto i = unbroken_.size; i-- > 0;) {
    const int symmetry = unbroken_.items[i];
    const LiteralId image = options_.symmetries[symmetry][refuted];
    if (!store.possible(literals_[image])) continue;
    if (!collect_open_decisions(store, symmetry)) {
      store.set(unbroken_.size, unbroken_.size - 1);
      std::swap(unbroken_.items[i], unbroken_.items[unbroken_.size]);
      continue;
    }
    if (options_.recursion == Recursion::full) {
      for (LiteralId literal : nogood_) track(store, literal);
      track(store, image);
    }
    if (!clauses_) continue;
    if (!store.holds(literals_[image])) nogood_.push_back(image);
    if (!clauses_->add(store, nogood_)) return false;
  }
  return true;
}

// Puts the images of the decisions that are not yet true in `nogood_`. False if one of them is impossible.
bool DynamicBreak::collect_open_decisions(DomainStore& store, int symmetry) {
  const Image& image = options_.symmetries[symmetry];
  auto first_open = true_prefix_[symmetry];
  nogood_.clear();
  for (auto i = first_open; i < decisions_.size; ++i) {
    const LiteralId literal = image[decisions_.items[i]];
    if (!store.possible(literals_[literal])) return false;
    if (!store.fixed(literals_[literal].variable))
      nogood_.push_back(literal);
    else if (nogood_.empty())
      first_open = i + 1;
  }
  if (first_open != true_prefix_[symmetry]) store.set(true_prefix_[symmetry], first_open);
  return true;
}

void DynamicBreak::track(DomainStore& store, LiteralId literal) {
  if (marks_[literal] != unmarked) return;
  store.set(marks_[literal], tracked);
  tracked_.items[tracked_.size] = literal;
  store.set(tracked_.size, tracked_.size + 1);
}

bool DynamicBreak::settle(DomainStore& store) {
  while (store.propagate()) {
    for (std::int64_t i = 0; i < tracked_.size; ++i) {
      const LiteralId literal = tracked_.items[i];
      if (marks_[literal] == tracked && !store.possible(literals_[literal])) pruned(store, literal);
    }
    if (spread_ == refuted_.size) return true;
  }
  return false;
}

}  // namespace symreduce::search

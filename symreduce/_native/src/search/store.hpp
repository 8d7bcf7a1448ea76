// Finite domains, the trail that undoes changes to them, and the queue that runs propagators to a fixpoint.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>
#include <vector>

#include "mask.hpp"

namespace symreduce::search {

using Var = int;
using Vars = std::vector<Var>;

// A closed interval. It fills one trail entry.
struct Range {
  int low, high;
};

// The values of a range, or only those listed (ascending) if the list is not empty.
struct InitialDomain {
  Range range;
  std::vector<int> values;
};

// The statement `variable = value`.
struct Literal {
  Var variable;
  int value;
};

enum class Event { min, max, fixed, domain };
enum class Outcome { failed, waiting, entailed };
enum class Priority { nogoods, cheap, moderate, costly };  // the queue runs them in this order

class DomainStore;

// A propagator runs when something that it watches changes, its own changes included. So it need not reach a
// fixpoint in one run, and it is exact on fixed variables even if some of them occur twice.
class Propagator {
 public:
  explicit Propagator(Priority priority) : priority_(priority) {}
  virtual ~Propagator() = default;

  // Bit `position % 64` of `changed` is set for each watch that fired since the last run; all are on the first.
  virtual Outcome propagate(DomainStore& store, Mask changed) = 0;

 private:
  friend class DomainStore;
  Mask changed_ = 0;  // not zero exactly while queued
  std::int64_t entailed_ = 0;
  Propagator* next_in_queue_ = nullptr;
  Priority priority_;
};

// Calls `visit` on each position below `count` that `changed` may stand for, until it returns false.
template <class Visit>
bool each_changed(Mask changed, int count, Visit visit) {
  for (; changed; changed &= changed - 1) {
    if (lowest_bit(changed) >= count) break;
    for (int position = lowest_bit(changed); position < count; position += 64)
      if (!visit(position)) return false;
  }
  return true;
}

class DomainStore {
 public:
  explicit DomainStore(const std::vector<InitialDomain>& domains);

  int variable_count() const { return static_cast<int>(domains_.size()); }
  Range range(Var x) const { return domains_[x].range; }
  int min(Var x) const { return domains_[x].range.low; }
  int max(Var x) const { return domains_[x].range.high; }
  bool fixed(Var x) const { return min(x) == max(x); }
  bool holds(Literal literal) const { return min(literal.variable) == literal.value && fixed(literal.variable); }
  bool possible(Literal literal) const { return contains(literal.variable, literal.value); }
  bool contains(Var x, int value) const {
    const Domain& domain = domains_[x];
    if (value < domain.range.low || value > domain.range.high) return false;
    const int index = value - domain.origin;
    return domain.words[index >> 6] >> (index & 63) & 1;
  }
  int size(Var x) const;
  // The least value of `x` above `value`, which lies in its range; max(x) + 1 if there is none.
  int next(Var x, int value) const { return value >= max(x) ? value + 1 : domains_[x].at_or_above(value + 1); }

  // A small variable has values in 0..63, so its domain is one mask. Ask before any propagation.
  bool all_small(const Vars& x) const {
    return std::all_of(x.begin(), x.end(),
                       [this](Var variable) { return domains_[variable].origin == 0 && max(variable) < 64; });
  }
  Mask mask(Var x) const { return domains_[x].words[0] & bits_between(min(x), max(x)); }

  // Each of these returns false, and changes nothing, if it would empty the domain.
  bool set_min(Var x, int value) { return value <= min(x) || raise_min(x, value); }
  bool set_max(Var x, int value) { return value >= max(x) || lower_max(x, value); }
  bool assign(Var x, int value);
  bool remove(Var x, int value) { return !contains(x, value) || remove_present(x, value); }
  bool remove(Literal literal) { return remove(literal.variable, literal.value); }
  bool keep(Var x, Mask allowed);  // small variables only

  // Takes the propagator and schedules its first run.
  template <class P, class... Arguments>
  P& post(Arguments&&... arguments) {
    auto owned = std::make_unique<P>(std::forward<Arguments>(arguments)...);
    P& propagator = *owned;
    propagators_.push_back(std::move(owned));
    schedule(propagator, ~Mask{0});
    return propagator;
  }
  // A watch that is added during search goes on backtracking, so a propagator may widen its view as it advances.
  void watch(Var x, Event event, Propagator& propagator, int position = 0) {
    watch_signal(signal_of(x, event), propagator, position);
  }
  // Wakes when the literal becomes true. Without `add_value_signals`, also when its variable takes another value.
  void watch(Literal literal, Propagator& propagator) {
    const Domain& domain = domains_[literal.variable];
    if (domain.value_signals < 0) return watch(literal.variable, Event::fixed, propagator);
    watch_signal(domain.value_signals + (literal.value - domain.origin), propagator);
  }
  void add_value_signals(Var x) { domains_[x].value_signals = add_signals(max(x) - domains_[x].origin + 1); }
  // Wakes once, when `x` first has at most `size` values. That is fewer than it has, and than `add_size_signals` got.
  void watch_size(Var x, int size, Propagator& propagator, int position) {
    Domain& domain = domains_[x];
    watch_signal(domain.size_signals + size, propagator, position);
    if (size > domain.watched_size) set(domain.watched_size, std::int64_t{size});
  }
  void add_size_signals(Var x, int count);  // before any propagation
  // Signals are watch lists for things other than domains. Returns the first of `count` consecutive ones.
  int add_signals(int count);
  void watch_signal(int signal, Propagator& propagator, int position = 0) {
    watches_[signal].push_back({&propagator, bit(position & 63)});
    watch_trail_.push_back(signal);
  }
  void raise(int signal) {
    for (const Watch& watch : watches_[signal]) schedule(*watch.propagator, watch.position);
  }

  // One counter for each variable, for a propagator to use within a run. It must leave them at 0.
  std::vector<int>& counters() { return counters_; }

  // Runs the queue until it is empty. False if a propagator failed.
  bool propagate();

  // Assigns to a slot so that backtracking restores it. The slot must not move.
  template <class T>
  void set(T& slot, T value) {
    static_assert(sizeof(T) == sizeof(std::uint64_t));
    TrailEntry saved{&slot, 0};
    std::memcpy(&saved.content, &slot, sizeof(T));
    trail_.push_back(saved);
    slot = value;
  }
  struct Checkpoint {
    std::size_t slots, watches;
  };
  Checkpoint checkpoint() const { return {trail_.size(), watch_trail_.size()}; }
  // Returns to a checkpoint that was taken at a fixpoint, and empties the queue.
  void restore(Checkpoint checkpoint);

 private:
  // Bits outside the range mean nothing, so moving a bound writes no word.
  struct Domain {
    Range range;
    int origin;
    int value_signals;  // that of the origin, or -1
    Mask* words;
    int size_signals = 0, size_signal_count = 0;
    std::int64_t watched_size = 0;  // the largest that is watched and not yet reached
    int at_or_above(int value) const;
    int at_or_below(int value) const;
  };
  struct Watch {
    Propagator* propagator;
    Mask position;
  };
  struct TrailEntry {
    void* slot;
    std::uint64_t content;
  };
  struct Queue {
    Propagator *first = nullptr, *last = nullptr;
  };

  static int signal_of(Var x, Event event) { return 4 * x + static_cast<int>(event); }
  bool raise_min(Var x, int value);
  bool lower_max(Var x, int value);
  bool remove_present(Var x, int value);
  void narrow(Var x, Range range);
  void announce(Var x) {
    raise(signal_of(x, Event::domain));
    if (domains_[x].watched_size) announce_size(x);
  }
  void announce_size(Var x);
  Propagator* dequeue();
  void schedule(Propagator& propagator, Mask position) {
    if (propagator.entailed_) return;
    if (!propagator.changed_) {
      Queue& queue = queues_[static_cast<int>(propagator.priority_)];
      propagator.next_in_queue_ = nullptr;
      (queue.first ? queue.last->next_in_queue_ : queue.first) = &propagator;
      queue.last = &propagator;
    }
    propagator.changed_ |= position;
  }

  std::vector<Domain> domains_;
  std::vector<Mask> words_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<TrailEntry> trail_;
  std::vector<int> watch_trail_, counters_;
  std::array<Queue, 4> queues_;
  std::vector<std::unique_ptr<Propagator>> propagators_;
};

// Both scans end because the bounds themselves are always in the domain.
inline int DomainStore::Domain::at_or_above(int value) const {
  int word = (value - origin) >> 6;
  Mask rest = words[word] & (~Mask{0} << ((value - origin) & 63));
  while (!rest) rest = words[++word];
  return origin + 64 * word + lowest_bit(rest);
}

inline int DomainStore::Domain::at_or_below(int value) const {
  int word = (value - origin) >> 6;
  Mask rest = words[word] & (~Mask{0} >> (63 - ((value - origin) & 63)));
  while (!rest) rest = words[--word];
  return origin + 64 * word + highest_bit(rest);
}

inline Outcome waiting_if(bool consistent) { return consistent ? Outcome::waiting : Outcome::failed; }
inline Outcome entailed_if(bool consistent) { return consistent ? Outcome::entailed : Outcome::failed; }

template <class Container>
int length(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace symreduce::search

#include "store.hpp"

namespace symreduce::search {

DomainStore::DomainStore(const std::vector<InitialDomain>& domains)
    : watches_(4 * domains.size()), counters_(domains.size()) {
  std::vector<std::size_t> first_word;
  for (const auto& [range, values] : domains) {
    const bool small = range.low >= 0 && range.high < 64;
    const int origin = small ? 0 : range.low;
    domains_.push_back({range, origin, -1, nullptr});
    first_word.push_back(words_.size());
    words_.resize(words_.size() + (range.high - origin) / 64 + 1, values.empty() ? ~Mask{0} : 0);
    for (int value : values) words_[first_word.back() + (value - origin) / 64] |= bit((value - origin) % 64);
  }
  for (Var x = 0; x < variable_count(); ++x) domains_[x].words = &words_[first_word[x]];
}

int DomainStore::size(Var x) const {
  const Domain& domain = domains_[x];
  const int low = domain.range.low - domain.origin, high = domain.range.high - domain.origin;
  int count = 0;
  for (int word = low >> 6; word <= high >> 6; ++word) {
    const Mask inside = bits_between(std::max(low - 64 * word, 0), std::min(high - 64 * word, 63));
    count += bit_count(domain.words[word] & inside);
  }
  return count;
}

void DomainStore::narrow(Var x, Range range) {
  const Range old = domains_[x].range;
  set(domains_[x].range, range);
  if (range.low != old.low) raise(signal_of(x, Event::min));
  if (range.high != old.high) raise(signal_of(x, Event::max));
  if (range.low == range.high) {
    if (domains_[x].value_signals >= 0) raise(domains_[x].value_signals + (range.low - domains_[x].origin));
    raise(signal_of(x, Event::fixed));
  }
  announce(x);
}

void DomainStore::announce_size(Var x) {
  Domain& domain = domains_[x];
  const int now = size(x);
  if (now > domain.watched_size) return;
  for (int reached = now; reached <= domain.watched_size; ++reached) raise(domain.size_signals + reached);
  set(domain.watched_size, std::int64_t{now - 1});
}

bool DomainStore::raise_min(Var x, int value) {
  if (value > max(x)) return false;
  narrow(x, {domains_[x].at_or_above(value), max(x)});
  return true;
}

bool DomainStore::lower_max(Var x, int value) {
  if (value < min(x)) return false;
  narrow(x, {min(x), domains_[x].at_or_below(value)});
  return true;
}

bool DomainStore::assign(Var x, int value) {
  if (!contains(x, value)) return false;
  if (!fixed(x)) narrow(x, {value, value});
  return true;
}

bool DomainStore::remove_present(Var x, int value) {
  if (value == min(x)) return raise_min(x, value + 1);
  if (value == max(x)) return lower_max(x, value - 1);
  const int index = value - domains_[x].origin;
  Mask& word = domains_[x].words[index >> 6];
  set(word, word & ~bit(index & 63));
  announce(x);
  return true;
}

bool DomainStore::keep(Var x, Mask allowed) {
  const Mask old = mask(x), kept = old & allowed;
  if (kept == old) return true;
  if (!kept) return false;
  const Range bounds{lowest_bit(kept), highest_bit(kept)};
  if ((old & bits_between(bounds.low, bounds.high)) != kept) set(domains_[x].words[0], kept);
  if (bounds.low != min(x) || bounds.high != max(x))
    narrow(x, bounds);
  else
    announce(x);
  return true;
}

int DomainStore::add_signals(int count) {
  const int first = length(watches_);
  watches_.resize(watches_.size() + count);
  return first;
}

void DomainStore::add_size_signals(Var x, int count) {
  if (count <= domains_[x].size_signal_count) return;
  domains_[x].size_signals = add_signals(count);
  domains_[x].size_signal_count = count;
}

Propagator* DomainStore::dequeue() {
  for (Queue& queue : queues_) {
    if (Propagator* first = queue.first) {
      queue.first = first->next_in_queue_;
      return first;
    }
  }
  return nullptr;
}

bool DomainStore::propagate() {
  while (Propagator* propagator = dequeue()) {
    const Mask changed = std::exchange(propagator->changed_, 0);
    if (propagator->entailed_) continue;  // it woke itself in the run that ended it
    const Outcome outcome = propagator->propagate(*this, changed);
    if (outcome == Outcome::failed) return false;
    if (outcome == Outcome::entailed) set(propagator->entailed_, std::int64_t{1});
  }
  return true;
}

void DomainStore::restore(Checkpoint checkpoint) {
  while (Propagator* propagator = dequeue()) propagator->changed_ = 0;
  for (std::size_t i = trail_.size(); i-- > checkpoint.slots;)
    std::memcpy(trail_[i].slot, &trail_[i].content, sizeof(std::uint64_t));
  trail_.resize(checkpoint.slots);
  for (; watch_trail_.size() > checkpoint.watches; watch_trail_.pop_back()) watches_[watch_trail_.back()].pop_back();
}

}  // namespace symreduce::search

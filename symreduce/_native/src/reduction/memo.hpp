// Remembers costly closures by the partition that they started from.
#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#include "common/bits.hpp"
#include "common/mixing.hpp"
#include "common/trie.hpp"

namespace symreduce {

// A partition that k branches of the trie tie on is also reached by about k group elements, so without this the cost
// is quadratic in k. An entry stays true while the trie only grows. It can only speed up a proof, never refute one, so
// answers do not depend on what it holds.
template <class AnyClosure>
class ClosureMemo {
 public:
  // `expected_uses` only sizes the table.
  ClosureMemo(AnyClosure& closure, const Trie& trie, std::uint64_t expected_uses)
      : closure_(closure),
        trie_(trie),
        degree_(closure.order().degree()),
        key_words_((degree_ * sizeof(Name) + 7) / 8),
        entry_words_(key_words_ + 1 + closure.order().stored_words()),
        slots_(std::max<std::uint64_t>(1, std::min<std::uint64_t>(expected_uses, kMaxBytes / (8 * entry_words_)))) {
    entries_.reserve(slots_.size() * entry_words_);
  }

  bool proves(Point a, Point b) {
    const auto is_proved = [&] { return closure_.order().less_equal(a, b); };
    return is_proved() || work_until(is_proved);
  }

  // Finishes the closure, or else recalls one that was finished when the trie was nearly as large.
  void settle() {
    work_until([&] { return finished_at_ > trie_.insertions() - trie_.insertions() / 4; });
  }

 private:
  using Name = typename AnyClosure::Order::Name;
  struct MemoSlot {
    std::uint32_t check, entry;  // counted from 1; a new entry overwrites the one in its slot
  };
  // A partition that the present question has passed through.
  struct Visit {
    std::uint64_t hash, work_before;
  };

  static constexpr std::uint64_t kMaxBytes = 48 << 20;
  // Work is counted in nodes of the trie.
  static constexpr std::uint64_t kWorthKeeping = 48, kRecallWork = 24;

  // False if the closure was finished first.
  template <class Done>
  bool work_until(Done done) {
    visits_.clear();
    finished_at_ = 0;
    bool is_done = false;
    for (unsigned merges = closure_.order().merges() - 1; !is_done; is_done = done()) {
      if (merges != closure_.order().merges()) {
        merges = closure_.order().merges();
        recall();
      } else if (!closure_.advance()) {
        finished_at_ = trie_.insertions() + 1;
        break;
      }
    }
    for (std::size_t k = 0; k < visits_.size() && work() - visits_[k].work_before >= kWorthKeeping; ++k) remember(k);
    return is_done;
  }

  std::uint64_t work() const { return closure_.nodes_visited() + kRecallWork * recalls_; }
  MemoSlot& slot(std::uint64_t hash) { return slots_[(hash >> 32) * slots_.size() >> 32]; }
  // An entry is a key, then `finished_at_`, then the preorder.
  Word* entry(const MemoSlot& slot) { return entries_.data() + (slot.entry - 1) * entry_words_; }

  // The key is the least point of each point's class.
  void recall() {
    if (keys_.size() < (visits_.size() + 1) * key_words_) keys_.resize((visits_.size() + 1) * key_words_);
    Word* key = keys_.data() + visits_.size() * key_words_;
    for (int point = 0; point < degree_; ++point) {
      const Name name = closure_.order().least_equal(point);
      std::memcpy(reinterpret_cast<char*>(key) + point * sizeof name, &name, sizeof name);
    }
    std::uint64_t hash = 0;
    for (std::size_t w = 0; w < key_words_; ++w) hash = mixed(hash ^ key[w]);
    visits_.push_back({hash, work()});
    const MemoSlot& found = slot(hash);
    if (found.entry == 0 || found.check != static_cast<std::uint32_t>(hash)) return;
    const Word* known = entry(found);
    Word differing = 0;
    for (std::size_t w = 0; w < key_words_; ++w) differing |= key[w] ^ known[w];
    if (differing != 0) return;
    ++recalls_;
    finished_at_ = std::max(finished_at_, known[key_words_]);
    closure_.assume_stored(known + key_words_ + 1);
  }

  void remember(std::size_t visit) {
    MemoSlot& target = slot(visits_[visit].hash);
    if (target.entry == 0) {
      entries_.resize(entries_.size() + entry_words_);
      target.entry = static_cast<std::uint32_t>(entries_.size() / entry_words_);
    }
    target.check = static_cast<std::uint32_t>(visits_[visit].hash);
    Word* word = std::copy_n(keys_.data() + visit * key_words_, key_words_, entry(target));
    *word++ = finished_at_;
    closure_.order().store(word);
  }

  AnyClosure& closure_;
  const Trie& trie_;
  int degree_;
  std::size_t key_words_, entry_words_;
  std::vector<MemoSlot> slots_;
  std::vector<Word> entries_;
  std::vector<Visit> visits_;
  std::vector<Word> keys_;         // of the visits
  std::uint64_t finished_at_ = 0;  // 1 + the trie's insertions when the present closure was last finished, or 0
  std::uint64_t recalls_ = 0;
};

}  // namespace symreduce

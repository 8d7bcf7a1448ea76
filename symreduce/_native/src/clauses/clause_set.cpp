#include "clauses/clause_set.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <stdexcept>

#include "common/bits.hpp"
#include "common/mixing.hpp"

namespace symreduce {
namespace {

constexpr std::size_t kPollEvery = 1 << 12;
// Clauses are looked up in batches, so that the processor waits for their table entries side by side.
constexpr std::size_t kBatch = 64;

std::uint64_t hash_of(const Code* clause, std::size_t size) {
  std::uint64_t hash = 0;
  for (std::size_t at = 0; at < size; ++at) hash += mixed(clause[at]);
  return hash;
}

void sort_clause(Code* first, Code* last) {
  if (last - first > 16) return std::sort(first, last);
  for (Code* next = first; next < last; ++next) {
    for (Code* at = next; at > first && at[-1] > at[0]; --at) std::swap(at[-1], at[0]);
  }
}

void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

void check_signed_permutation(const std::vector<std::pair<std::int32_t, std::int32_t>>& moves) {
  std::vector<std::int64_t> sources, targets;
  for (const auto& [variable, image] : moves) {
    sources.push_back(variable);
    targets.push_back(std::abs(std::int64_t(image)));
  }
  std::sort(sources.begin(), sources.end());
  std::sort(targets.begin(), targets.end());
  if (sources != targets || (!sources.empty() && sources[0] == 0) ||
      std::adjacent_find(sources.begin(), sources.end()) != sources.end()) {
    throw std::invalid_argument("not a signed permutation of variables");
  }
}

}  // namespace

ClauseSet::ClauseSet(const std::int32_t* literals, const std::int64_t* bounds, std::size_t count, const Weight* weights,
                     Control& control) {
  if (count >= kNone || bounds[count] - bounds[0] >= kNone) throw std::invalid_argument("too many literals");
  const std::vector<Weight> kept_weights = normalise(literals, bounds, count, weights, control);
  number_variables();
  merge_repeats(kept_weights, control);
}

// Leaves sorted clauses, coded by the variables' own numbers, and returns their weights.
std::vector<Weight> ClauseSet::normalise(const std::int32_t* literals, const std::int64_t* bounds, std::size_t count,
                                         const Weight* weights, Control& control) {
  std::vector<Weight> kept_weights;
  codes.resize(bounds[count] - bounds[0]);
  starts.reserve(count + 1);
  for (std::size_t clause = 0; clause < count; ++clause) {
    if (clause % kPollEvery == 0) control.poll();
    Code* const first = codes.data() + starts.back();
    Code* last = first;
    for (auto at = bounds[clause]; at < bounds[clause + 1]; ++at) {
      if (literals[at] == 0 || literals[at] == INT32_MIN) throw std::invalid_argument("not a literal");
      *last++ = 2 * Code(std::abs(literals[at])) + (literals[at] < 0);
    }
    sort_clause(first, last);
    last = std::unique(first, last);
    if (std::adjacent_find(first, last, [](Code one, Code next) { return (one ^ next) == 1; }) != last) continue;
    starts.push_back(last - codes.data());
    if (weights != nullptr) kept_weights.push_back(weights[clause]);
  }
  codes.resize(starts.back());
  return kept_weights;
}

void ClauseSet::number_variables() {
  used_bits_.resize(codes.empty() ? 0 : *std::max_element(codes.begin(), codes.end()) / 128 + 1);
  for (Code code : codes) used_bits_[code / 128] |= Word(1) << code / 2 % 64;
  for (std::size_t word = 0; word < used_bits_.size(); ++word) {
    used_before_.push_back(variables.size());
    for_each_bit(used_bits_[word], 64 * word, [&](int variable) { variables.push_back(variable); });
  }
  for (Code& code : codes) code = code_of(code / 2) + code % 2;
}

Code ClauseSet::code_of(std::int32_t literal) const {
  const std::size_t variable = std::abs(std::int64_t(literal)), word = variable / 64;
  const Word bit = Word(1) << variable % 64;
  if (word >= used_bits_.size() || (used_bits_[word] & bit) == 0) return kNone;
  return 2 * (used_before_[word] + bit_count(used_bits_[word] & (bit - 1))) + (literal < 0);
}

ClauseSet::Slot& ClauseSet::find(const Code* clause, std::size_t size, std::uint64_t hash) {
  for (std::size_t at = hash;; ++at) {
    Slot& slot = table_[at & (table_.size() - 1)];
    if (slot.clause == kNone) return slot;
    if (slot.fingerprint == hash >> 32 &&
        std::equal(clause, clause + size, codes.data() + starts[slot.clause], codes.data() + starts[slot.clause + 1])) {
      return slot;
    }
  }
}

void ClauseSet::merge_repeats(const std::vector<Weight>& weights, Control& control) {
  const std::vector<std::int64_t> bounds = std::exchange(starts, {0});
  const std::size_t count = bounds.size() - 1;
  starts.reserve(count + 1);
  table_.resize(std::size_t(2) << highest_bit(count + count / 2 + 1));
  std::vector<TotalWeight> totals;
  std::uint64_t hashes[kBatch];
  for (std::size_t clause = 0; clause < count; ++clause) {
    if (clause % kPollEvery == 0) control.poll();
    for (std::size_t next = clause; clause % kBatch == 0 && next < std::min(clause + kBatch, count); ++next) {
      hashes[next % kBatch] = hash_of(codes.data() + bounds[next], bounds[next + 1] - bounds[next]);
      prefetch(&table_[hashes[next % kBatch] & (table_.size() - 1)]);
    }
    const Code* const first = codes.data() + bounds[clause];
    const std::size_t length = bounds[clause + 1] - bounds[clause];
    Slot& slot = find(first, length, hashes[clause % kBatch]);
    if (slot.clause == kNone) {
      slot = {std::uint32_t(size()), std::uint32_t(hashes[clause % kBatch] >> 32)};
      if (starts.back() < bounds[clause]) std::copy(first, first + length, codes.data() + starts.back());
      starts.push_back(starts.back() + length);
      if (!weights.empty()) totals.emplace_back();
    }
    if (!weights.empty()) totals[slot.clause].add(weights[clause]);
  }
  codes.resize(starts.back());
  if (!weights.empty()) classify(totals);
}

void ClauseSet::classify(const std::vector<TotalWeight>& totals) {
  std::vector<std::uint32_t> soft;
  TotalWeight previous;
  previous.add(kHard);
  for (std::uint32_t clause = 0; clause < totals.size(); ++clause) {
    if (totals[clause].key() != previous.key()) soft.push_back(clause);
  }
  std::sort(soft.begin(), soft.end(), [&](auto one, auto other) { return totals[one].key() < totals[other].key(); });
  weight_classes.resize(totals.size());
  std::uint32_t number = 0;
  for (std::uint32_t clause : soft) {
    number += totals[clause].key() != previous.key();
    weight_classes[clause] = number;
    previous = totals[clause];
  }
}

std::vector<std::uint64_t> ClauseSet::refined(const std::uint64_t* colours, Control& control) const {
  // A literal's colour and its sum share a cache line.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> state(2 * variables.size());
  for (Code code = 0; code < state.size(); ++code) state[code].first = mixed(colours[code]);
  for (std::size_t clause = 0; clause < size(); ++clause) {
    if (clause % kPollEvery == 0) control.poll();
    std::uint64_t sum = weight_classes.empty() ? 0 : weight_classes[clause];
    for (auto at = starts[clause]; at < starts[clause + 1]; ++at) sum += state[codes[at]].first;
    sum = mixed(sum);
    for (auto at = starts[clause]; at < starts[clause + 1]; ++at) state[codes[at]].second += sum;
  }
  std::vector<std::uint64_t> result(state.size());
  const auto own = [&](Code code) { return state[code].first + state[code].second; };
  for (Code code = 0; code < state.size(); ++code) result[code] = own(code) + mixed(own(code ^ 1));
  return result;
}

// A formula with no symmetry never needs this index.
void ClauseSet::index_occurrences() {
  if (!occurrence_starts_.empty()) return;
  std::vector<std::uint32_t> ends(2 * variables.size() + 1);
  for (Code code : codes) ++ends[code];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  occurrences_.resize(codes.size());
  for (std::size_t clause = size(); clause-- > 0;) {
    for (auto at = starts[clause]; at < starts[clause + 1]; ++at) occurrences_[--ends[codes[at]]] = clause;
  }
  image_.resize(2 * variables.size());
  std::iota(image_.begin(), image_.end(), 0);
  listed_.resize(size());
  occurrence_starts_ = std::move(ends);
}

std::size_t ClauseSet::occurrences(std::int32_t literal) {
  index_occurrences();
  const Code code = code_of(literal);
  return code == kNone ? 0 : occurrence_starts_[code + 1] - occurrence_starts_[code];
}

bool ClauseSet::preserved_by(const std::vector<std::pair<std::int32_t, std::int32_t>>& moves, Control& control) {
  check_signed_permutation(moves);
  index_occurrences();
  std::vector<std::pair<Code, Code>> coded;
  for (const auto& [variable, image] : moves) {
    const Code from = code_of(variable), to = code_of(image);
    if ((from == kNone) != (to == kNone)) return false;
    if (from != to) coded.emplace_back(from, to);
  }
  std::vector<std::uint32_t> clauses;
  const auto reset = [&] {
    for (const auto& [from, to] : coded) image_[from] = from, image_[from + 1] = from + 1;
    for (std::uint32_t clause : clauses) listed_[clause] = false;
  };
  try {
    for (const auto& [from, to] : coded) {
      image_[from] = to;
      image_[from + 1] = to ^ 1;
      for (auto at = occurrence_starts_[from]; at < occurrence_starts_[from + 2]; ++at) {
        if (listed_[occurrences_[at]]) continue;
        clauses.push_back(occurrences_[at]);
        listed_[occurrences_[at]] = true;
      }
    }
    if (clauses.size() > size() / 16) {  // in the order of memory
      clauses.clear();
      for (std::uint32_t clause = 0; clause < size(); ++clause) {
        if (listed_[clause]) clauses.push_back(clause);
      }
    }
    const auto long_and_kept = [&](std::uint32_t clause) {
      const bool skip = std::size_t(starts[clause + 1] - starts[clause]) > 8 * coded.size() && is_kept(clause, coded);
      listed_[clause] = !skip;
      return skip;
    };
    clauses.erase(std::remove_if(clauses.begin(), clauses.end(), long_and_kept), clauses.end());
    const bool preserved = has_images(clauses, control);
    reset();
    return preserved;
  } catch (...) {
    reset();
    throw;
  }
}

// Whether the clause is its own image, at a cost that hardly depends on its length.
bool ClauseSet::is_kept(std::uint32_t clause, const std::vector<std::pair<Code, Code>>& moves) const {
  const auto holds = [&](Code code) {
    return std::binary_search(codes.begin() + starts[clause], codes.begin() + starts[clause + 1], code);
  };
  return std::all_of(moves.begin(), moves.end(), [&](const auto& move) {
    return holds(move.first) == holds(move.second) && holds(move.first ^ 1) == holds(move.second ^ 1);
  });
}

bool ClauseSet::has_images(const std::vector<std::uint32_t>& clauses, Control& control) {
  std::vector<Code> images;
  std::size_t bounds[kBatch + 1] = {0};
  std::uint64_t hashes[kBatch];
  const auto home = [&](std::size_t item) -> const Slot& { return table_[hashes[item] & (table_.size() - 1)]; };
  for (std::size_t done = 0; done < clauses.size(); done += kBatch) {
    if (done % kPollEvery == 0) control.poll();
    const std::size_t count = std::min(kBatch, clauses.size() - done);
    images.clear();
    for (std::size_t item = 0; item < count; ++item) {
      const std::uint32_t clause = clauses[done + item];
      for (auto at = starts[clause]; at < starts[clause + 1]; ++at) images.push_back(image_[codes[at]]);
      bounds[item + 1] = images.size();
      sort_clause(images.data() + bounds[item], images.data() + images.size());
      hashes[item] = hash_of(images.data() + bounds[item], images.size() - bounds[item]);
      prefetch(&home(item));
    }
    for (std::size_t item = 0; item < count; ++item) {
      if (home(item).clause == kNone) return false;
      prefetch(&starts[home(item).clause]);
    }
    for (std::size_t item = 0; item < count; ++item) prefetch(codes.data() + starts[home(item).clause]);
    for (std::size_t item = 0; item < count; ++item) {
      const auto image = find(images.data() + bounds[item], bounds[item + 1] - bounds[item], hashes[item]).clause;
      if (image == kNone) return false;
      if (!weight_classes.empty() && weight_classes[image] != weight_classes[clauses[done + item]]) return false;
    }
  }
  return true;
}

}  // namespace symreduce

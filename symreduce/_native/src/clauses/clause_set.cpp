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
constexpr std::int64_t kLong = 16;

void sort_clause(Code* first, Code* last) {
  if (last - first > 16) return std::sort(first, last);
  for (Code* next = first; next < last; ++next) {
    for (Code* at = next; at > first && at[-1] > at[0]; --at) std::swap(at[-1], at[0]);
  }
}

void sort_row(Code* codes, Label* labels, std::size_t size) {
  if (std::is_sorted(codes, codes + size)) return;
  thread_local std::vector<std::uint64_t> entries;
  entries.resize(size);
  for (std::size_t at = 0; at < size; ++at) entries[at] = std::uint64_t(codes[at]) << 32 | labels[at];
  std::sort(entries.begin(), entries.end());
  for (std::size_t at = 0; at < size; ++at) codes[at] = entries[at] >> 32, labels[at] = Label(entries[at]);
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

std::uint64_t ClauseSet::View::hash() const {
  std::uint64_t hash = kind * 0x9E3779B97F4A7C15;
  for (std::size_t at = 0; at < size; ++at) hash += mixed(codes[at] | (labels ? std::uint64_t(labels[at]) << 32 : 0));
  return hash;
}

ClauseSet::ClauseSet(const std::int32_t* literals, const std::int64_t* bounds, std::size_t count, const Weight* weights,
                     const Label* entry_labels, Control& control)
    : are_rows_(entry_labels != nullptr) {
  if (count >= kNone || bounds[count] - bounds[0] >= kNone) throw std::invalid_argument("too many literals");
  const std::vector<Weight> kept_weights = normalise(literals, bounds, count, weights, entry_labels, control);
  number_variables();
  merge_repeats(kept_weights, control);
}

// Leaves sorted clauses, coded by the variables' own numbers, and returns their weights.
std::vector<Weight> ClauseSet::normalise(const std::int32_t* literals, const std::int64_t* bounds, std::size_t count,
                                         const Weight* weights, const Label* entry_labels, Control& control) {
  std::vector<Weight> kept_weights;
  if (are_rows_) labels.assign(entry_labels + bounds[0], entry_labels + bounds[count]);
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
    if (are_rows_) {
      sort_row(first, labels.data() + starts.back(), last - first);
    } else {
      sort_clause(first, last);
      last = std::unique(first, last);
    }
    if (std::adjacent_find(first, last, [](Code one, Code next) { return (one ^ next) < 2; }) != last) {
      if (are_rows_) throw std::invalid_argument("a row repeats a variable");
      continue;
    }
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

ClauseSet::Slot& ClauseSet::find(const View& clause, std::uint64_t hash) {
  for (std::size_t at = hash;; ++at) {
    Slot& slot = table_[at & (table_.size() - 1)];
    if (slot.clause == kNone) return slot;
    if (slot.fingerprint != hash >> 32) continue;
    const auto first = starts[slot.clause], last = starts[slot.clause + 1];
    if (std::equal(clause.codes, clause.codes + clause.size, codes.data() + first, codes.data() + last) &&
        (!are_rows_ || (weight_classes[slot.clause] == clause.kind &&
                        std::equal(clause.labels, clause.labels + clause.size, labels.data() + first)))) {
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
  const auto given = [&](std::size_t clause) {
    return View{codes.data() + bounds[clause], are_rows_ ? labels.data() + bounds[clause] : nullptr,
                std::size_t(bounds[clause + 1] - bounds[clause]), are_rows_ ? weights[clause] : 0};
  };
  const bool is_weighted = !are_rows_ && !weights.empty();
  for (std::size_t clause = 0; clause < count; ++clause) {
    if (clause % kPollEvery == 0) control.poll();
    for (std::size_t next = clause; clause % kBatch == 0 && next < std::min(clause + kBatch, count); ++next) {
      hashes[next % kBatch] = given(next).hash();
      prefetch(&table_[hashes[next % kBatch] & (table_.size() - 1)]);
    }
    const View own = given(clause);
    Slot& slot = find(own, hashes[clause % kBatch]);
    if (slot.clause == kNone) {
      slot = {std::uint32_t(size()), std::uint32_t(hashes[clause % kBatch] >> 32)};
      if (starts.back() < bounds[clause]) {
        std::copy(own.codes, own.codes + own.size, codes.data() + starts.back());
        if (are_rows_) std::copy(own.labels, own.labels + own.size, labels.data() + starts.back());
      }
      starts.push_back(starts.back() + own.size);
      if (are_rows_) weight_classes.push_back(own.kind);
      if (is_weighted) totals.emplace_back();
    }
    if (is_weighted) totals[slot.clause].add(weights[clause]);
  }
  codes.resize(starts.back());
  if (are_rows_) labels.resize(starts.back());
  if (is_weighted) classify(totals);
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
  const auto labelled = [&](std::uint64_t hash, std::int64_t at) {
    return are_rows_ ? mixed(hash + labels[at]) : hash;
  };
  for (std::size_t clause = 0; clause < size(); ++clause) {
    if (clause % kPollEvery == 0) control.poll();
    std::uint64_t sum = weight_classes.empty() ? 0 : weight_classes[clause];
    for (auto at = starts[clause]; at < starts[clause + 1]; ++at) sum += labelled(state[codes[at]].first, at);
    sum = mixed(sum);
    for (auto at = starts[clause]; at < starts[clause + 1]; ++at) state[codes[at]].second += labelled(sum, at);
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
    }
    for (const auto& [from, to] : coded) {
      for (Code code : {from, from + 1}) {
        for (auto at = occurrence_starts_[code]; at < occurrence_starts_[code + 1]; ++at) {
          const std::uint32_t clause = occurrences_[at];
          // A long clause that is its own image costs only the literals that move.
          if (listed_[clause] || (starts[clause + 1] - starts[clause] > kLong && holds_image(clause, code))) continue;
          clauses.push_back(clause);
          listed_[clause] = true;
        }
      }
    }
    if (clauses.size() > size() / 16) {  // in the order of memory
      clauses.clear();
      for (std::uint32_t clause = 0; clause < size(); ++clause) {
        if (listed_[clause]) clauses.push_back(clause);
      }
    }
    const bool preserved = has_images(clauses, control);
    reset();
    return preserved;
  } catch (...) {
    reset();
    throw;
  }
}

// Whether a clause that has this literal also has its image, with the same label.
bool ClauseSet::holds_image(std::uint32_t clause, Code code) const {
  const auto first = codes.begin() + starts[clause], last = codes.begin() + starts[clause + 1];
  const auto image = std::lower_bound(first, last, image_[code]);
  if (image == last || *image != image_[code]) return false;
  return !are_rows_ || labels[image - codes.begin()] == labels[std::lower_bound(first, last, code) - codes.begin()];
}

bool ClauseSet::has_images(const std::vector<std::uint32_t>& clauses, Control& control) {
  std::vector<Code> images;
  std::vector<Label> image_labels;
  std::size_t bounds[kBatch + 1] = {0};
  std::uint64_t hashes[kBatch];
  const auto home = [&](std::size_t item) -> const Slot& { return table_[hashes[item] & (table_.size() - 1)]; };
  for (std::size_t done = 0; done < clauses.size(); done += kBatch) {
    if (done % kPollEvery == 0) control.poll();
    const std::size_t count = std::min(kBatch, clauses.size() - done);
    images.clear();
    image_labels.clear();
    const auto view = [&](std::size_t item) {
      return View{images.data() + bounds[item], are_rows_ ? image_labels.data() + bounds[item] : nullptr,
                  bounds[item + 1] - bounds[item], are_rows_ ? weight_classes[clauses[done + item]] : 0};
    };
    for (std::size_t item = 0; item < count; ++item) {
      const std::uint32_t clause = clauses[done + item];
      for (auto at = starts[clause]; at < starts[clause + 1]; ++at) images.push_back(image_[codes[at]]);
      bounds[item + 1] = images.size();
      if (are_rows_) {
        image_labels.insert(image_labels.end(), labels.begin() + starts[clause], labels.begin() + starts[clause + 1]);
        sort_row(images.data() + bounds[item], image_labels.data() + bounds[item], images.size() - bounds[item]);
      } else {
        sort_clause(images.data() + bounds[item], images.data() + images.size());
      }
      hashes[item] = view(item).hash();
      prefetch(&home(item));
    }
    for (std::size_t item = 0; item < count; ++item) {
      if (home(item).clause == kNone) return false;
      prefetch(&starts[home(item).clause]);
    }
    for (std::size_t item = 0; item < count; ++item) prefetch(codes.data() + starts[home(item).clause]);
    for (std::size_t item = 0; item < count; ++item) {
      const auto image = find(view(item), hashes[item]).clause;
      if (image == kNone) return false;
      if (!weight_classes.empty() && weight_classes[image] != weight_classes[clauses[done + item]]) return false;
    }
  }
  return true;
}

}  // namespace symreduce

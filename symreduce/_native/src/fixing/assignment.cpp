#include "fixing/assignment.hpp"

#include <algorithm>
#include <numeric>

namespace symreduce::fixing {

Assignment::Assignment(const std::int32_t* literals, const std::int64_t* starts, const std::int32_t* needs,
                       std::size_t count, const bool* frozen, std::size_t variables)
    : uses_(2 * variables), is_true_(2 * variables), frozen_(frozen, frozen + variables), is_soft_(count) {
  codes_.reserve(starts[count] - starts[0]);
  starts_.reserve(count + 1);
  rows_.reserve(count);
  for (Row row = 0; row < count; ++row) {
    // For the moment, `is_true_` marks the literals of this row.
    const std::size_t first = codes_.size();
    bool is_tautology = false;
    for (auto at = starts[row]; at < starts[row + 1]; ++at) {
      const Code code = code_of(literals[at]);
      is_tautology |= is_true_[code ^ 1];
      if (!is_true_[code]) codes_.push_back(code);
      is_true_[code] = true;
    }
    for (std::size_t at = first; at < codes_.size(); ++at) is_true_[codes_[at]] = false;
    if (is_tautology) codes_.resize(first);
    const std::int32_t need = is_tautology ? 0 : std::max(needs[row], 1);
    rows_.push_back({need, std::int32_t(codes_.size() - first) - need});
    starts_.push_back(codes_.size());
    is_soft_[row] = needs[row] == 0;
    open_rows_ += !is_tautology;
  }
  for (Code code : codes_) ++uses_[code];
  home_starts_.resize(uses_.size() + 1, codes_.size());
  std::partial_sum(uses_.begin(), uses_.end(), home_starts_.begin());
  homes_.resize(codes_.size());
  for (Row row = count; row-- > 0;) {
    for (Code code : this->literals(row)) homes_[--home_starts_[code]] = row;
    examine(row);
  }
  for (Code code = 0; code < uses_.size(); ++code) {
    if (uses_[code] == 0 && uses_[code ^ 1] > 0) unused_.push_back(code);
  }
  propagate();
}

void Assignment::examine(Row row) {
  if (rows_[row].slack > 0 || rows_[row].missing <= 0 || is_soft_[row]) return;
  has_conflict_ |= rows_[row].slack < 0;
  for (Code code : literals(row)) {
    if (is_free(code)) forced_.push_back(code);
  }
}

void Assignment::assign(Code code) {
  is_true_[code] = true;
  trail_.push_back(code);
  for (Row row : rows_with(code)) {
    if (--rows_[row].missing != 0) continue;
    --open_rows_;
    for (Code other : literals(row)) {
      if (--uses_[other] == 0) unused_.push_back(other);
    }
    work += starts_[row + 1] - starts_[row];
  }
  for (Row row : rows_with(code ^ 1)) {
    --rows_[row].slack;
    examine(row);
  }
  work += home_starts_[(code | 1) + 1] - home_starts_[code & ~1u];
}

void Assignment::propagate() {
  for (std::size_t next = 0; next < forced_.size() && !has_conflict_; ++next) {
    if (is_free(forced_[next])) assign(forced_[next]);
  }
  forced_.clear();
}

void Assignment::assume(Code code) {
  has_conflict_ |= is_true_[code ^ 1];
  forced_.push_back(code);
  propagate();
}

bool Assignment::next_pure(Code& pure) {
  while (!unused_.empty() && !has_conflict_) {
    pure = unused_.back() ^ 1;
    unused_.pop_back();
    if (is_useless(pure ^ 1) && uses_[pure] > 0) return true;
  }
  return false;
}

void Assignment::undo(std::size_t assigned) {
  for (; trail_.size() > assigned; trail_.pop_back()) {
    const Code code = trail_.back();
    is_true_[code] = false;
    for (Row row : rows_with(code ^ 1)) ++rows_[row].slack;
    for (Row row : rows_with(code)) {
      if (rows_[row].missing++ != 0) continue;
      ++open_rows_;
      for (Code other : literals(row)) ++uses_[other];
    }
  }
  unused_.clear();
  has_conflict_ = false;
}

}  // namespace symreduce::fixing

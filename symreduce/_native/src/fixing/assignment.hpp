// A partial assignment of a formula, with unit propagation, the detection of pure literals, and undo.
#pragma once

#include <cstdint>
#include <vector>

namespace symreduce::fixing {

// Twice a variable, which counts from 0, plus 1 if it is negated.
using Code = std::uint32_t;
using Row = std::uint32_t;

inline Code code_of(std::int32_t literal) { return literal > 0 ? 2 * (literal - 1) : 2 * (-literal - 1) + 1; }
inline std::int32_t literal_of(Code code) { return std::int32_t(code / 2 + 1) * (code & 1 ? -1 : 1); }

struct Span {
  const std::uint32_t *first, *last;
  const std::uint32_t* begin() const { return first; }
  const std::uint32_t* end() const { return last; }
};

// A row needs some of its literals to be true: one if it is a clause. A soft clause forces nothing.
class Assignment {
 public:
  // A need of 0 marks a soft clause. A `frozen` variable is read by something else too, so it is never pure.
  Assignment(const std::int32_t* literals, const std::int64_t* starts, const std::int32_t* needs, std::size_t count,
             const bool* frozen, std::size_t variables);

  std::size_t variable_count() const { return frozen_.size(); }
  std::size_t row_count() const { return rows_.size(); }
  Span literals(Row row) const { return {codes_.data() + starts_[row], codes_.data() + starts_[row + 1]}; }
  Span rows_with(Code code) const {
    return {homes_.data() + home_starts_[code], homes_.data() + home_starts_[code + 1]};
  }

  bool is_true(Code code) const { return is_true_[code]; }
  bool is_free(Code code) const { return !is_true_[code] && !is_true_[code ^ 1]; }
  bool is_frozen(Code code) const { return frozen_[code / 2]; }
  // Whether the literal's variable is in what is left of the formula.
  bool is_active(Code code) const { return is_free(code) && (uses_[code] || uses_[code ^ 1] || is_frozen(code)); }
  // Whether making the literal false can harm nothing that is left.
  bool is_useless(Code code) const { return is_free(code) && uses_[code] == 0 && !is_frozen(code); }
  // The number of open rows that have the literal. A row is open while it misses true literals.
  std::uint32_t uses(Code code) const { return uses_[code]; }
  std::int32_t missing(Row row) const { return rows_[row].missing; }
  bool is_soft(Row row) const { return is_soft_[row]; }
  std::size_t open_rows() const { return open_rows_; }
  std::size_t assigned() const { return trail_.size(); }
  bool has_conflict() const { return has_conflict_; }

  // Makes the literal true, and propagates.
  void assume(Code code);
  // Finds a literal whose negation has become useless, if there is one.
  bool next_pure(Code& pure);
  // Goes back to a state that had no conflict, nothing to propagate and no pure literal.
  void undo(std::size_t assigned);

  std::uint64_t work = 0;

 private:
  struct RowState {
    std::int32_t missing, slack;  // the slack is the number of further literals that may become false
  };

  void assign(Code code);
  void examine(Row row);
  void propagate();

  std::vector<Code> codes_, trail_, forced_, unused_;
  std::vector<Row> homes_;
  std::vector<std::uint32_t> starts_{0}, home_starts_, uses_;
  std::vector<RowState> rows_;
  std::vector<std::uint8_t> is_true_;
  std::vector<bool> frozen_, is_soft_;
  std::size_t open_rows_ = 0;
  bool has_conflict_ = false;
};

}  // namespace symreduce::fixing

// Lists the assignments that a break allows. `symreduce/breaks/_order_constraints.py` defines the constraints.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "common/chain.hpp"
#include "common/control.hpp"

namespace symreduce::residue {

using Value = std::uint8_t;
using Row = std::vector<Value>;

constexpr int kMaxValues = 256;

enum class Kind { kLex, kReflex, kGray, kMultiset, kAntiMultiset, kAllPerm, kRenaming, kPrecedence };

// A variable seen through a map of its values. Views are numbered after the variables.
using View = std::pair<std::uint32_t, Row>;
using Terms = std::vector<std::uint32_t>;

// `left` holds variables, and `right` variables and views. For a precedence, `left` is the scope and `right` lists the
// values.
struct Constraint {
  Kind kind;
  Terms left;
  Terms right;
  bool strict;
};

struct SurvivorProblem {
  Permutation order;  // In which the variables are assigned. Any is right; that of the break's leaders prunes best.
  Row tops;           // The greatest value of each variable.
  std::vector<View> views;
  std::vector<Constraint> constraints;
};

class Survivors {
 public:
  // The problem must outlive this.
  explicit Survivors(const SurvivorProblem& problem);

  // Calls `visit` on each survivor, always in the same sequence, until it returns false.
  void each(Control& control, const std::function<bool(const Value*)>& visit);

 private:
  enum class Status { kFailed, kOpen, kEntailed };

  // Tests the first `open` entries of `open_`, and moves the entailed ones behind the others.
  bool propagate(Point assigned, std::size_t& open);
  Status status(const Constraint& constraint);
  Status gray_status(const Constraint& constraint) const;
  Status renaming_status(const Constraint& constraint);
  Status precedence_status(const Constraint& constraint) const;
  // Negative, zero or positive, with the left side read from one row and the right side from another.
  int compare(const Constraint& constraint, const Row& for_left, const Row& for_right);
  bool is_fixed(std::size_t term) const { return low_[term] == high_[term]; }
  void assign(Point variable, Value value);
  void release(Point variable);

  const Permutation& order_;
  const Row& tops_;
  const std::vector<View>& views_;
  const std::vector<Constraint>& constraints_;
  std::vector<Terms> views_of_;            // By variable.
  std::vector<std::uint64_t> signatures_;  // Bit v % 64 is set for each variable v of a constraint.
  std::vector<std::size_t> open_;
  Row low_, high_, left_, right_;
};

}  // namespace symreduce::residue

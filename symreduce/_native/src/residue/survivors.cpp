#include "residue/survivors.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace symreduce::residue {
namespace {

constexpr std::uint64_t kWorkBetweenPolls = 1 << 14;

std::uint64_t signature(std::size_t variable) { return std::uint64_t{1} << (variable % 64); }

int compare_lex(const Constraint& constraint, const Row& for_left, const Row& for_right) {
  for (std::size_t i = 0; i < constraint.left.size(); ++i) {
    if (const int gap = for_left[constraint.left[i]] - for_right[constraint.right[i]]) return gap;
  }
  return 0;
}

// Among the positions that differ, the first one that holds their least value decides.
int compare_reflex(const Constraint& constraint, const Row& for_left, const Row& for_right) {
  int least = kMaxValues, gap = 0;
  for (std::size_t i = 0; i < constraint.left.size(); ++i) {
    const int x = for_left[constraint.left[i]], y = for_right[constraint.right[i]];
    if (x != y && std::min(x, y) < least) {
      least = std::min(x, y);
      gap = x - y;
    }
  }
  return gap;
}

void gather(const Terms& variables, const Row& row, Row& values) {
  values.resize(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) values[i] = row[variables[i]];
}

}  // namespace

Survivors::Survivors(const SurvivorProblem& problem)
    : order_(problem.order),
      tops_(problem.tops),
      views_(problem.views),
      constraints_(problem.constraints),
      views_of_(order_.size()),
      open_(constraints_.size()) {
  for (std::size_t view = 0; view < views_.size(); ++view) views_of_[views_[view].first].push_back(view);
  std::iota(open_.begin(), open_.end(), std::size_t{0});
  for (const Constraint& constraint : constraints_) {
    std::uint64_t bits = 0;
    for (Point variable : constraint.left) bits |= signature(variable);
    if (constraint.kind != Kind::kPrecedence) {
      for (const std::size_t term : constraint.right)
        bits |= signature(term < order_.size() ? term : views_[term - order_.size()].first);
    }
    signatures_.push_back(bits);
  }
}

void Survivors::assign(Point variable, Value value) {
  low_[variable] = high_[variable] = value;
  for (const std::size_t view : views_of_[variable]) {
    low_[order_.size() + view] = high_[order_.size() + view] = views_[view].second[value];
  }
}

void Survivors::release(Point variable) {
  low_[variable] = 0;
  high_[variable] = tops_[variable];
  for (const std::size_t view : views_of_[variable]) {
    low_[order_.size() + view] = 0;
    high_[order_.size() + view] = tops_[variable];
  }
}

void Survivors::each(Control& control, const std::function<bool(const Value*)>& visit) {
  const std::size_t degree = order_.size();
  low_.resize(degree + views_.size());
  high_.resize(low_.size());
  for (const Point variable : order_) release(variable);
  std::vector<std::size_t> open(degree + 1, open_.size());
  std::vector<int> next_value(degree + 1, 0);
  std::uint64_t work = 0;
  for (std::size_t depth = 0;;) {
    if (depth == degree && !visit(low_.data())) return;
    if (depth == degree || next_value[depth] > tops_[order_[depth]]) {
      if (depth < degree) release(order_[depth]);
      if (depth-- == 0) return;
      continue;
    }
    if ((work += open[depth] + 1) >= kWorkBetweenPolls) {
      work = 0;
      control.poll();
    }
    const Point variable = order_[depth];
    assign(variable, next_value[depth]++);
    open[depth + 1] = open[depth];
    if (propagate(variable, open[depth + 1])) next_value[++depth] = 0;
  }
}

bool Survivors::propagate(Point assigned, std::size_t& open) {
  for (std::size_t place = open; place-- > 0;) {
    if ((signatures_[open_[place]] & signature(assigned)) == 0) continue;
    const Status found = status(constraints_[open_[place]]);
    if (found == Status::kFailed) return false;
    if (found == Status::kEntailed) std::swap(open_[place], open_[--open]);
  }
  return true;
}

Survivors::Status Survivors::status(const Constraint& constraint) {
  if (constraint.kind == Kind::kGray) return gray_status(constraint);
  if (constraint.kind == Kind::kRenaming) return renaming_status(constraint);
  if (constraint.kind == Kind::kPrecedence) return precedence_status(constraint);
  // The other orderings are monotone in every value, so the bounds give the best case and the worst.
  const int highest_allowed = constraint.strict ? -1 : 0;
  if (compare(constraint, low_, high_) > highest_allowed) return Status::kFailed;
  return compare(constraint, high_, low_) <= highest_allowed ? Status::kEntailed : Status::kOpen;
}

Survivors::Status Survivors::gray_status(const Constraint& constraint) const {
  bool odd = false;
  for (std::size_t i = 0; i < constraint.left.size(); ++i) {
    if (!is_fixed(constraint.left[i]) || !is_fixed(constraint.right[i])) return Status::kOpen;
    const Value x = low_[constraint.left[i]], y = low_[constraint.right[i]];
    if (x != y) return (x < y) != odd ? Status::kEntailed : Status::kFailed;
    odd ^= x % 2 == 1;
  }
  return constraint.strict ? Status::kFailed : Status::kEntailed;
}

// The right side is read with its values renamed 0, 1, ... by their first appearance.
Survivors::Status Survivors::renaming_status(const Constraint& constraint) {
  Row& met = right_;
  met.clear();
  for (std::size_t i = 0; i < constraint.left.size(); ++i) {
    if (!is_fixed(constraint.left[i]) || !is_fixed(constraint.right[i])) return Status::kOpen;
    const std::size_t x = low_[constraint.left[i]];
    const std::size_t y = std::find(met.begin(), met.end(), low_[constraint.right[i]]) - met.begin();
    if (x != y) return x < y ? Status::kEntailed : Status::kFailed;
    if (y == met.size()) met.push_back(low_[constraint.right[i]]);
  }
  return constraint.strict ? Status::kFailed : Status::kEntailed;
}

Survivors::Status Survivors::precedence_status(const Constraint& constraint) const {
  auto due = constraint.right.begin();
  for (Point variable : constraint.left) {
    if (!is_fixed(variable)) return Status::kOpen;
    const auto found = std::find(due, constraint.right.end(), low_[variable]);
    if (found == constraint.right.end()) continue;
    if (found != due) return Status::kFailed;
    if (++due == constraint.right.end()) break;
  }
  return Status::kEntailed;
}

int Survivors::compare(const Constraint& constraint, const Row& for_left, const Row& for_right) {
  if (constraint.kind == Kind::kLex) return compare_lex(constraint, for_left, for_right);
  if (constraint.kind == Kind::kReflex) return compare_reflex(constraint, for_left, for_right);
  gather(constraint.left, for_left, left_);
  gather(constraint.right, for_right, right_);
  if (constraint.kind == Kind::kMultiset) {
    std::sort(left_.rbegin(), left_.rend());
    std::sort(right_.rbegin(), right_.rend());
  } else {
    if (constraint.kind == Kind::kAntiMultiset) std::sort(left_.begin(), left_.end());
    std::sort(right_.begin(), right_.end());
  }
  return left_ < right_ ? -1 : left_ != right_;
}

}  // namespace symreduce::residue

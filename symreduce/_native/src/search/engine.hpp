// What Python holds: a store, then a search on it. Every argument is checked here, so the rest can trust them.
#pragma once

#include <string>
#include <tuple>

#include "search.hpp"

namespace symreduce::search {

// With these, sums and differences of values fit in an int.
constexpr int max_value = 100'000'000;
constexpr int max_sum = 500'000'000;
constexpr int max_span = 1'000'000;
constexpr std::int64_t max_total_span = 100'000'000;
constexpr std::int64_t max_symmetry_table = 20'000'000;

using Rows = std::vector<std::vector<int>>;

// Throws std::invalid_argument with the cause, or std::overflow_error past a limit.
class Engine {
 public:
  // Each domain is (minimum, maximum, values); no values stand for the whole range.
  explicit Engine(const std::vector<std::tuple<int, int, std::vector<int>>>& domains);
  Engine(const Engine&) = delete;

  void order(const std::string& ordering, const Vars& x, const Vars& y, bool strict);
  void precedence(const Vars& x, const std::vector<int>& values);
  void linear(const Vars& x, const std::vector<int>& coefficients, int low, int high);
  void pair_sum(const Vars& x, const Vars& y, const Rows& cost, Var total);
  void all_different(const Vars& x, const std::vector<int>& offsets);
  void cover(const Vars& x, const std::vector<int>& values);
  void table(const Vars& x, const Rows& rows);
  void distance(Var x, Var y, Var result);
  void determinant(const Vars& matrix, int order, Var result);
  void increasing_nogoods(const std::vector<std::tuple<Var, int, bool>>& steps);

  // The domains at the fixpoint, or nothing on failure. No search can follow.
  std::optional<Rows> propagate();

  void start(const Vars& decisions, bool one_completion, const std::string& branching, bool largest_value_first,
             std::optional<Var> objective, bool maximize, Rows symmetries, const std::string& recursion,
             bool decomposed);
  Rows resume(std::int64_t wanted, double seconds, bool keep);
  bool exhausted() const { return search_ && search_->exhausted(); }
  // Solutions, failures and nodes.
  std::tuple<std::int64_t, std::int64_t, std::int64_t> statistics() const;

 private:
  void check_scope(const Vars& x) const;
  void check_symmetries(const Vars& decisions, const Rows& symmetries) const;
  std::int64_t magnitude(Var x) const { return std::max(std::abs(store_.min(x)), std::abs(store_.max(x))); }

  DomainStore store_;
  std::optional<TreeSearch> search_;
  bool open_ = true;  // constraints may still be posted
};

}  // namespace symreduce::search

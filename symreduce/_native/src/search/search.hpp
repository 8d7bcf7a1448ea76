// Depth-first search with binary branching (x = v, then x != v) that can pause and resume.
#pragma once

#include <optional>

#include "dynamic.hpp"
#include "store.hpp"

namespace symreduce::search {

enum class VariableChoice { input_order, smallest_domain, smallest_minimum };

struct SearchOptions {
  Vars decisions;              // distinct
  bool one_completion = true;  // solutions that agree on the decisions count as one
  VariableChoice choice = VariableChoice::input_order;
  bool largest_value_first = false;
  std::optional<Var> objective;  // each solution must then be better than the last
  bool maximize = false;
  std::optional<DynamicOptions> dynamic;
};

struct Statistics {
  std::int64_t solutions = 0, failures = 0, nodes = 0;
};

class TreeSearch {
 public:
  TreeSearch(DomainStore& store, SearchOptions options);

  // Goes on until it has found `wanted` more solutions or used about `seconds`. Appends the values of all
  // variables in each solution to `output`, if given.
  void resume(std::int64_t wanted, double seconds, std::vector<std::vector<int>>* output);

  bool exhausted() const { return exhausted_; }
  const Statistics& statistics() const { return statistics_; }

 private:
  struct ChoicePoint {
    DomainStore::Checkpoint checkpoint;
    Literal literal;
    int first_unfixed;
    bool on_decision;
  };

  bool consistent();
  bool branch();
  Var select_decision() const;
  void record_solution(std::vector<std::vector<int>>* output);
  void backtrack();

  DomainStore& store_;
  SearchOptions options_;
  Vars order_;  // the decisions, then all other variables
  int first_unfixed_ = 0;
  DynamicBreak* dynamic_ = nullptr;
  std::vector<ChoicePoint> path_;
  std::optional<int> best_;
  Statistics statistics_;
  bool exhausted_ = false;
};

}  // namespace symreduce::search

// A user propagator for CaDiCaL, with the methods that PySAT calls. It rejects every assignment: one with a smaller
// image by a clause that no leader violates, and a leader, which it records, by a clause that only that one violates.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <string>
#include <utility>

#include "leaders/leader_test.hpp"

namespace symreduce::leaders {

class Propagator {
 public:
  struct Tuning {
    int period;            // A partial assignment is tested at one decision in so many.
    std::uint64_t effort;  // The nodes that such a test may take.
  };

  // Position k of a row is the value of literals[k]. The test must outlive the propagator.
  Propagator(const LeaderTest& test, std::vector<int> literals, Tuning tuning);

  // A step is one call of the solver, which must assume the unused variable `go`. The propagator ends the call by
  // refuting `go`, once it has `quota` leaders, the seconds have passed, or `progress` has raised.
  void begin(int go, std::size_t quota, double seconds, nanobind::object progress);
  // The step's leaders, each as bits with position 0 lowest, and whether the step was ended early.
  std::pair<std::vector<std::string>, bool> end();

  void on_assignment(int literal, bool fixed);
  void on_new_level() { level_starts_.push_back(trail_.size()); }
  void on_backtrack(std::size_t level);
  bool check_model(const std::vector<int>& model);
  void propagate();
  std::vector<int> take_clause() { return std::exchange(clause_, {}); }

  // The literals of all clauses given to the solver, which keeps them for good.
  std::size_t literals_given() const { return literals_given_; }
  // By position: how often a test has met the rarer of its two values in this step.
  std::vector<std::uint64_t> balance() const;

 private:
  using Clock = std::chrono::steady_clock;

  // The literal's position plus 1, negated if the row holds its negation; 0 if it is not in the row.
  int place(int literal) const;
  void test(const Partial& row, bool is_model);
  void forbid(const Partial& row, std::size_t position);
  void record(const Partial& row);
  bool stop_if_due();

  const LeaderTest& test_;
  const std::vector<int> literals_;
  const Tuning tuning_;
  std::vector<int> places_;  // By variable.

  Partial row_, model_;
  std::vector<char> fixed_;
  std::vector<std::size_t> trail_, level_starts_;
  std::vector<int> clause_;
  std::size_t literals_given_ = 0;
  std::uint64_t calls_ = 0;

  struct Step {
    Step(const LeaderTest& test, nanobind::object callback)
        : progress(std::move(callback)), control(progress), refuter(test, control), seen(2 * test.length()) {}

    nanobind::object progress;
    Control control;
    Refuter refuter;
    std::vector<std::uint64_t> seen;  // By position and value.
    int go = 0;
    std::size_t quota = 0;
    Clock::time_point due;
    std::vector<std::string> leaders;
    bool met_model = false, stopped = false;
    std::exception_ptr failure;
  };
  Step& step() const;
  std::unique_ptr<Step> step_;
};

}  // namespace symreduce::leaders

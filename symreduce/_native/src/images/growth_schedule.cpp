#include "images/growth_schedule.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

namespace symreduce::images {
namespace {

// Sorting a step costs the square of its length.
constexpr std::size_t kLongestStep = 512;
constexpr double kAmpleKindsPerLine = 16;

class Scheduler {
 public:
  explicit Scheduler(const LexProblem& problem)
      : problem_(problem),
        positions_(problem.constraints.size(), 0),
        last_read_(problem.constraints.size(), 0),
        is_due_(problem.variables, false),
        waiting_(problem.variables) {
    for (const Constraint& constraint : problem.constraints) {
      for (const auto& [left, right] : constraint) {
        is_due_[problem.variable(left)] = is_due_[problem.variable(right)] = true;
      }
    }
    for (std::size_t index = 0; index < positions_.size(); ++index) advance(index);
  }

  std::vector<GrowthStep> steps() && {
    for (std::size_t variable = 0; variable < problem_.variables; ++variable) {
      if (is_due_[variable]) add_step(static_cast<Term>(variable));
    }
    return std::move(steps_);
  }

 private:
  Pair next_pair(std::size_t index) const { return problem_.constraints[index][positions_[index]]; }

  void add_step(Term variable) {
    GrowthStep& step = steps_.emplace_back();
    std::size_t known_after = 0;
    for (;;) {
      step.variables.push_back(variable);
      is_due_[variable] = false;
      const auto link = step.variables.size() < kLongestStep ? best_link(variable) : std::nullopt;
      if (!link) break;
      step.links.push_back(*link);
      known_after = std::max(known_after, last_read_[*link]);
      variable = next_pair(*link).second;
    }
    if (!step.links.empty()) {
      steps_[known_after].foreseen.push_back(steps_.size() - 1);
      count_kinds(step);
    }
    for (const Term drawn : step.variables) {
      for (const std::size_t index : std::exchange(waiting_[drawn], {})) advance(index);
    }
  }

  void count_kinds(GrowthStep& step) const {
    std::vector<std::size_t> unread;
    for (const std::size_t link : step.links) unread.push_back(problem_.constraints[link].size() - positions_[link]);
    std::sort(unread.begin(), unread.end());
    const double values = static_cast<double>(problem_.values_of(step.variables[0]));
    const double kinds = std::pow(values, static_cast<double>(unread[unread.size() / 2]));
    if (kinds < kAmpleKindsPerLine * static_cast<double>(step.variables.size())) step.kinds = kinds;
  }

  // The constraint that has read least is tied most often. In a matrix this takes a row and a column in turn.
  std::optional<std::size_t> best_link(Term variable) const {
    const auto standing = [&](std::size_t index) {
      return std::tuple(positions_[index], next_pair(index).second, problem_.constraints[index].size());
    };
    std::optional<std::size_t> best;
    for (const std::size_t index : waiting_[variable]) {
      const auto [left, right] = next_pair(index);
      const bool links = left == variable && right == problem_.variable(right) && is_due_[right] &&
                         problem_.values_of(left) == problem_.values_of(right);
      if (links && (!best || standing(index) < standing(*best))) best = index;
    }
    return best;
  }

  void advance(std::size_t index) {
    const std::size_t start = positions_[index];
    for (; positions_[index] < problem_.constraints[index].size(); ++positions_[index]) {
      const std::size_t left = problem_.variable(next_pair(index).first);
      const std::size_t right = problem_.variable(next_pair(index).second);
      if (!is_due_[left] && !is_due_[right]) continue;
      waiting_[is_due_[left] ? left : right].push_back(index);
      break;
    }
    if (positions_[index] == start) return;
    steps_.back().readings.push_back({index, positions_[index]});
    last_read_[index] = steps_.size() - 1;
  }

  const LexProblem& problem_;
  std::vector<GrowthStep> steps_{1};
  // By constraint: its next pair, and the last step that reads it so far.
  std::vector<std::size_t> positions_, last_read_;
  // By variable: whether it still needs a step, and the constraints whose next pair waits for it.
  std::vector<bool> is_due_;
  std::vector<std::vector<std::size_t>> waiting_;
};

}  // namespace

std::vector<GrowthStep> growth_schedule(const LexProblem& problem) { return Scheduler(problem).steps(); }

}  // namespace symreduce::images

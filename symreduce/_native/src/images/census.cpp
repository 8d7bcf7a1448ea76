#include "images/census.hpp"

#include <algorithm>
#include <utility>

namespace symreduce::images {
namespace {

class CensusTaker {
 public:
  CensusTaker(const least_image::Action& action, Control& control)
      : action_(action), control_(control), path_(action.chain().levels.size() + 1, identity(action.chain().degree)) {}

  Census run() && {
    visit(0);
    return std::move(census_);
  }

 private:
  void visit(std::size_t depth) {
    if (depth + 1 == path_.size()) {
      if (classify(path_[depth])) ++census_[kind_];
      if (++visited_ % 1024 == 0) control_.poll();
      return;
    }
    for (const Permutation& step : action_.chain().levels[depth].transversal) {
      compose(path_[depth], step, path_[depth + 1]);
      visit(depth + 1);
    }
  }

  // Sets `kind_`, unless the element fixes no assignment.
  bool classify(const Permutation& element) {
    const least_image::Literals& literals = action_.literals();
    kind_.clear();
    seen_.assign(action_.variables(), false);
    for (std::size_t variable = 0; variable < seen_.size(); ++variable) {
      if (seen_[variable]) continue;
      Point length = 0, returning = 0;
      for (std::size_t start = literals.first[variable]; start < literals.first[variable + 1]; ++start) {
        std::size_t point = element[start];
        for (length = 1; literals.variable[point] != variable; point = element[point], ++length) {
          seen_[literals.variable[point]] = true;
        }
        returning += point == start;
      }
      if (returning == 0) return false;
      kind_.push_back(action_.maps_values() ? returning : length);
    }
    std::sort(kind_.begin(), kind_.end());
    return true;
  }

  const least_image::Action& action_;
  Control& control_;
  std::vector<Permutation> path_;
  std::vector<Point> kind_;
  std::vector<char> seen_;
  std::uint64_t visited_ = 0;
  Census census_;
};

}  // namespace

Census take_census(const least_image::Action& action, Control& control) { return CensusTaker(action, control).run(); }

}  // namespace symreduce::images

#include "leaders/leader_test.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>

namespace symreduce::leaders {

void LeaderTest::add_factor(const Chain& chain, std::vector<std::size_t> positions, Control& control) {
  const std::size_t count = positions.size(), points = chain.degree;
  const bool ascending = std::is_sorted(positions.begin(), positions.end(), std::less_equal<>());
  if (count == 0 || !ascending || positions.back() >= length_)
    throw std::invalid_argument("the positions must ascend within the row");
  if (points != count && points != 2 * count) throw std::invalid_argument("the chain does not fit the positions");
  const auto sizes = points == count ? std::nullopt : std::optional(least_image::Row(count, 2));
  factors_.emplace_back(new Factor{std::move(positions), least_image::Action(chain, sizes, control)});
}

Refuter::Refuter(const LeaderTest& test, Control& control) : test_(test), passed_(test.factors().size()) {
  searches_.reserve(passed_.size());
  for (const auto& factor : test.factors()) searches_.emplace_back(factor->action, control);
}

std::optional<Refuter::Found> Refuter::refute(const Partial& row, std::uint64_t effort) {
  for (std::size_t number = 0; number < searches_.size(); ++number) {
    const LeaderTest::Factor& factor = *test_.factors()[number];
    part_.clear();
    for (const std::size_t position : factor.positions) part_.push_back(row[position]);
    if (part_ == passed_[number]) continue;
    if (auto refutation = searches_[number].refute(part_, 2, effort)) return Found{factor, std::move(*refutation)};
    passed_[number] = part_;
  }
  return std::nullopt;
}

}  // namespace symreduce::leaders

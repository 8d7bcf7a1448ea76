#include "common/least_image/action.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace symreduce::least_image {
namespace {

constexpr std::size_t kMaxLaidOutLiterals = 1 << 14;

Literals checked_literals(const Chain& chain, const Row& sizes) {
  if (std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) != static_cast<std::size_t>(chain.degree) ||
      std::count(sizes.begin(), sizes.end(), 0) != 0) {
    throw std::invalid_argument("the sizes must be positive and add up to the group's degree");
  }
  Literals literals(sizes);
  const std::vector<Point>& variable = literals.variable;
  for (const Level& level : chain.levels) {
    for (const Permutation& step : level.transversal) {
      for (std::size_t literal = 1; literal < step.size(); ++literal) {
        if ((variable[literal - 1] == variable[literal]) != (variable[step[literal - 1]] == variable[step[literal]])) {
          throw std::invalid_argument("the group does not send variables to variables");
        }
      }
    }
  }
  return literals;
}

}  // namespace

Action::Action(const Chain& chain, const std::optional<Row>& sizes, Control& control)
    : chain_(chain),
      maps_values_(sizes.has_value()),
      literals_(sizes ? checked_literals(chain, *sizes) : Literals(Row(chain.degree, 1))) {
  if (auto product = maps_values_ && chain.order() > 2 ? as_product(chain, literals_, control) : std::nullopt) {
    variable_chain_ = std::move(product->variables);
    renaming_ = std::move(product->renaming);
  }
  find_layout(control);
}

Action::Action(const Chain& chain, Value values, const std::vector<Row>& blocks, Control& control)
    : chain_(chain), maps_values_(!blocks.empty()), literals_(Row(chain.degree, maps_values_ ? values : 1)) {
  if (maps_values_) renaming_.emplace(literals_, std::vector<Point>(chain.degree));
  for (const Row& block : blocks) renaming_->add_block(0, block);
  find_layout(control);
}

void Action::find_layout(Control& control) {
  if (literals_.count() > kMaxLaidOutLiterals) return;
  Factorisation found = factorise(chain_without_renaming(), control);
  if (found.factors.empty()) return;
  if (renaming_) {
    for (Permutation& root : found.roots) root = on_literals(root, literals_);
    for (Factor& factor : found.factors) {
      for (Permutation& swap : factor) swap = on_literals(swap, literals_);
    }
    for (const auto& [scope, values] : renaming_->blocks) {
      Factor& factor = found.factors.emplace_back();
      for (std::size_t k = 1; k < values.size(); ++k)
        factor.push_back(renaming_->swap(scope, values[k - 1], values[k]));
    }
  }
  layout_ = lay_out(found, literals_, maps_values_);
}

}  // namespace symreduce::least_image

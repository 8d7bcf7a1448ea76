#include "images/cosets.hpp"

#include <algorithm>
#include <stdexcept>

#include "images/random.hpp"

namespace symreduce::images {

Permutation CosetTree::element(std::uint64_t number) const {
  std::uint64_t size = chain_.order();
  if (!numbered() || number >= size) throw std::out_of_range("no element has this number");
  Permutation result = identity(chain_.degree);
  for (const Level& level : chain_.levels) {
    size /= level.orbit.size();
    result = product(result, level.transversal[number / size]);
    number %= size;
  }
  return result;
}

std::uint64_t CosetTree::number(const Permutation& element) const {
  require_permutation(element, chain_.degree);
  if (!numbered()) throw std::invalid_argument("the group is too large to number");
  Permutation reached = identity(chain_.degree);
  std::uint64_t number = 0;
  for (const Level& level : chain_.levels) {
    const auto match = std::find_if(level.orbit.begin(), level.orbit.end(),
                                    [&](Point point) { return reached[point] == element[level.base]; });
    if (match == level.orbit.end()) break;
    const std::size_t choice = match - level.orbit.begin();
    number = number * level.orbit.size() + choice;
    reached = product(reached, level.transversal[choice]);
  }
  if (reached != element) throw std::invalid_argument("not an element of the group");
  return number;
}

Permutation CosetTree::random_element(std::uint64_t seed) const {
  Random random(seed);
  Permutation result = identity(chain_.degree);
  for (const Level& level : chain_.levels)
    result = product(result, level.transversal[random.below(level.orbit.size())]);
  return result;
}

}  // namespace symreduce::images

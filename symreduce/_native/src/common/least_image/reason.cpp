#include "common/least_image/reason.hpp"

#include <algorithm>

namespace symreduce::least_image {
namespace {

// Whether a point is the last of its cycle. If the image ties at all the others, it ties there too.
bool closes_cycle(const Permutation& element, std::size_t point) {
  std::size_t next = element[point];
  while (next < point) next = element[next];
  return next == point;
}

}  // namespace

// Each position before the deciding one needs only that the image is not greater there, as a smaller one decides
// sooner.
std::optional<std::vector<Point>> reason(const Action& action, const Permutation& element, const std::vector<int>& row,
                                         int values) {
  const Literals& literals = action.literals();
  std::vector<char> needed(row.size());
  for (std::size_t variable = 0; variable < row.size(); ++variable) {
    const std::size_t first = literals.first[variable], stop = literals.first[variable + 1];
    const std::size_t source = literals.variable[element[first]];
    bool implied = true;
    for (std::size_t point = first; point < std::max(stop - 1, first + 1); ++point)
      implied &= closes_cycle(element, point);
    if (implied) continue;

    const int top = (action.maps_values() ? literals.sizes[variable] : values) - 1;
    int theirs = row[source] < 0 ? top : row[source];
    if (action.maps_values() && row[source] >= 0) {
      theirs = static_cast<int>(std::find(&element[first], element.data() + stop, literals.first[source] + theirs) -
                                &element[first]);
    }
    const int ours = std::max(row[variable], 0);
    if (theirs > ours) return std::nullopt;
    if (theirs < ours) {
      needed[variable] = needed[source] = true;
      std::vector<Point> variables;
      for (std::size_t index = 0; index < row.size(); ++index) {
        if (needed[index]) variables.push_back(static_cast<Point>(index));
      }
      return variables;
    }
    if (ours > 0) needed[variable] = true;
    if (theirs < top) needed[source] = true;
  }
  return std::nullopt;
}

}  // namespace symreduce::least_image

// The variables as entries of tables that the base points of symmetric factors index: a matrix by a row and a column,
// a graph by two vertices. A base point may also name a value, as an element of a magma or a colour does.
#pragma once

#include <optional>
#include <vector>

#include "common/least_image/factors.hpp"
#include "common/least_image/rows.hpp"

namespace symreduce::least_image {

// A code says which value a variable has in a way that does not depend on where the variable is. With `size` values,
// a code below `size` is a value of the first variable of the orbit, and these follow it:
constexpr Value kNoValueCode = 0;
constexpr Value kOpenCode = 1;
constexpr Value kNamedCodes = 2;  // Then one for each base point.

struct TupleLayout {
  struct Coordinate {
    Point point;
    int stride;
  };

  // A tuple of base points, and the variable that it stands for. An edge has two entries.
  struct TupleEntry {
    int index;  // In the tables, which lie one after another.
    Point variable;
    Row codes;  // By value.
  };

  // Consecutive variables whose tuples differ only in the coordinate `axis`, which goes up by one.
  struct AxisRun {
    std::size_t start, stop;
    int offset;  // The index of a tuple is this plus each base point times its stride.
    std::vector<Coordinate> fixed;
    Coordinate axis;  // At `start`.
    Value size;
    Row values;  // By code, and ascending in the named codes of one factor.
  };

  bool maps_values;
  Literals literals;                // One for each variable unless the group maps values.
  std::vector<Point> factor_sizes;  // The base points are numbered factor by factor. One more, in no factor, follows.
  std::size_t points = 0;
  std::size_t first_name = 0, last_name = 0;  // Whole factors, with every base point that names a value; last excluded.
  std::vector<Permutation> roots;             // On literals.
  std::vector<TupleEntry> entries;
  std::vector<int> entry_at;  // By index.
  std::vector<Point> home;    // By index: the variable, if the entry gives its values the codes that its run does.
  std::vector<AxisRun> runs;
};

// The factorisation acts on `literals`. Nothing means that the tables would be too large, or that the values are not
// permuted as base points are.
std::optional<TupleLayout> lay_out(const Factorisation& factorisation, const Literals& literals, bool maps_values);

// The element compose(root, n) on literals, where n permutes the base points as `sources` does.
Permutation element_of(const TupleLayout& layout, std::size_t root, const Point* sources);

}  // namespace symreduce::least_image

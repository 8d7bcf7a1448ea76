// Finds the sets of generators that exchange the rows of a table, in time that is about linear in their size.
#pragma once

#include <cstdint>
#include <vector>

namespace symreduce {

using Literal = std::int32_t;

// Map k sends variables[i] to images[i], for i from starts[k] up to starts[k + 1].
struct SignedMaps {
  const std::int64_t* starts;
  const Literal *variables, *images;
  std::size_t count;
};

// A table's cells are literals of different variables, row by row. The group has every permutation of its rows.
struct Tables {
  std::vector<std::int32_t> heights, widths;
  std::vector<Literal> cells;
  std::vector<std::int32_t> homes;  // for each map, the table in which it exchanges two rows, or -1
};

// `places` has a number for each variable up to `top`. The column with the least comes first, and ascends by them.
Tables find_tables(const SignedMaps& maps, const std::int32_t* places, std::size_t top);

}  // namespace symreduce

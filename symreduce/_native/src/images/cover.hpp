// Set cover with unit costs: choose the fewest columns so that each row holds a chosen one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace symreduce::images {

using Indices = std::vector<std::uint32_t>;
using Labels = std::vector<std::uint64_t>;

// A 0/1 matrix as sorted lists, both ways.
struct Incidence {
  std::vector<Indices> rows;
  std::vector<Indices> columns;

  Incidence(std::vector<Indices> sorted_rows, std::size_t column_count);
  std::size_t entries() const;
};

// What is left of a cover problem once dominated rows and columns are gone. A smallest cover of the kernel's rows, with
// the forced columns, is a smallest cover of the whole.
class Kernel {
 public:
  Kernel(Labels forced, Labels labels, std::vector<Indices> rows);

  const Labels& forced() const { return forced_; }
  std::vector<Labels> rows() const;

  // No cover of the whole problem is smaller. `effort` limits the entries read.
  std::size_t lower_bound(std::uint64_t effort) const;

  // A small cover of the whole problem, by local search from `start`. It stops at `target` columns.
  Labels search(const Labels& start, std::size_t target, std::uint64_t effort, std::uint64_t seed) const;

 private:
  Labels forced_;
  Labels labels_;
  Incidence matrix_;
};

class Cover {
 public:
  void add_row(const Labels& columns);
  std::size_t size() const { return rows_.size(); }
  std::size_t entries() const { return entries_; }

  // Of columns that cover the same rows, a `preferred` one is kept. `effort` limits the search for dominance.
  Kernel kernel(const Labels& preferred, std::uint64_t effort) const;

 private:
  static constexpr std::uint32_t kNoColumn = ~std::uint32_t{0};

  // Columns that lie in the same rows. Most columns have such twins, and a kernel needs only one of them.
  struct Twins {
    std::uint32_t size = 0;
    std::uint32_t last_row = 0;  // Counted from 1: the last row that took columns from here, or made this.
    std::uint32_t moved_to = 0;  // Where that row put them.
  };

  // The place in `slots_` that holds the label's column, or else the free one where it belongs.
  std::size_t slot_of(std::uint64_t label) const;
  std::uint32_t column_for(std::uint64_t label);
  std::uint32_t new_twins(std::uint32_t row);

  std::vector<Indices> rows_;
  Labels labels_;
  Indices slots_ = Indices(16, kNoColumn);  // An open hash table, at most half full.
  Indices twins_of_;                        // By column.
  std::vector<Twins> twins_{1};             // The first holds the columns of no row.
  Indices unused_twins_;
  std::size_t entries_ = 0;
};

}  // namespace symreduce::images

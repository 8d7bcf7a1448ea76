// Finds a graph's automorphisms where that takes little backtracking.
//
// One path individualises the base vertices b(0), b(1), ... until refinement leaves every vertex alone. The levels are
// then settled from the last to the first: at level i the group that fixes b(0) to b(i) is known, and each other vertex
// of the cell of b(i) is either reached by a new automorphism or refuted. The orbits' sizes multiply to the order.
//
// A run is a row of levels that take their base vertices from one cell, as for interchangeable rows. One automorphism
// that shifts those vertices turns the generator of each level, by conjugation, into that of the level before.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "automorphisms/graph.hpp"
#include "automorphisms/partition.hpp"
#include "common/control.hpp"

namespace symreduce {

// With this automorphism, the order of the group generated so far grows by the ratio of the two orbit sizes.
struct Automorphism {
  std::vector<std::pair<Vertex, Vertex>> moves;
  std::uint32_t orbit_before, orbit_after;
};

class AutomorphismSearch {
 public:
  // The graph's colours must be equitable. The search gives up once it has spent `patience` steps on backtracking,
  // unless the group is too large to leave to bliss.
  AutomorphismSearch(const Graph& graph, std::uint64_t patience, Control& control);

  // Nothing once the whole group is generated, or the search has given up. Do not call it again after it has thrown.
  std::optional<Automorphism> next(Control& control);
  bool gave_up() const { return wasted_ > patience_; }

 private:
  struct Level {
    Vertex base;
    Cell cell;
    std::uint32_t cell_size, orbit_size;
    std::size_t splits_before, first_step, end_step, run_start;
  };
  // A level at which the base vertex has been given an image, and the images that are still worth a try.
  struct Choice {
    Vertex first;
    bool listed;
    std::vector<Vertex> others;
  };

  void follow_first_path(Control& control);
  bool conjugate(Control& control);
  void find_shift(std::size_t first, Control& control);
  void return_to(std::size_t depth, Control& control);
  Automorphism accept(Level& level);
  bool extend(Vertex image, Control& control);
  bool retry(std::vector<Choice>& choices, Control& control);
  bool replay(const Level& level, Vertex image, Control& control);
  Vertex likeliest_image(const Level& level) const;
  bool complete_sparsely(const Level& top);
  bool keeps_edges();
  Vertex orbit_of(Vertex vertex);
  void join_orbits(Vertex one, Vertex other);
  std::uint64_t work() const { return partition_.work() + tests_work_; }

  const Graph& graph_;
  Partition partition_;
  std::vector<Level> levels_;
  std::vector<Partition::Step> steps_;
  std::vector<Cell> first_splits_;
  std::vector<Vertex> leaf_;
  std::vector<std::uint32_t> leaf_positions_, base_levels_;
  std::vector<std::uint32_t> settled_at_;  // the split of the first path that left each vertex alone

  std::size_t open_levels_;
  std::size_t agreed_levels_;  // for which the partition is that of the first path
  std::uint32_t tried_ = 0;    // vertices of the cell at the last open level
  std::vector<Vertex> parents_;
  std::vector<std::uint32_t> orbit_sizes_, refuted_at_;

  std::vector<std::pair<Vertex, Vertex>> moves_, latest_, shift_moves_;
  std::vector<Vertex> shift_;
  std::optional<std::size_t> shifted_run_;
  std::vector<Vertex> image_, preimage_;  // the identity between tests
  std::vector<std::uint64_t> marks_;
  std::uint64_t mark_ = 0, tests_work_ = 0, wasted_ = 0, patience_;
};

}  // namespace symreduce

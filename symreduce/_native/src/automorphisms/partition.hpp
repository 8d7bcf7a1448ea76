// An ordered partition of a graph's vertices, with colour refinement and undo.
#pragma once

#include <cstdint>
#include <vector>

#include "automorphisms/graph.hpp"
#include "common/control.hpp"

namespace symreduce {

// The vertices stand in a row, and a cell is a run of them, named by its first position.
using Cell = std::uint32_t;

// Which cells are split, and where, depends only on the graph and not on the numbers of its vertices.
class Partition {
 public:
  // One use of a cell to split the others. An isomorphic partition gives the same signature and the same splits.
  struct Step {
    Cell splitter;
    std::uint32_t splits_after;
    std::uint64_t signature;
  };

  // Starts with a cell for each colour.
  explicit Partition(const Graph& graph);

  Vertex at(std::uint32_t position) const { return row_[position]; }
  std::uint32_t position(Vertex vertex) const { return vertices_[vertex].position; }
  Cell cell(Vertex vertex) const { return vertices_[vertex].cell; }
  std::uint32_t size(Cell cell) const { return cells_[cell].size; }
  bool alone(Vertex vertex) const { return size(cell(vertex)) == 1; }
  std::vector<Cell> cells() const;
  // The cells that were split off so far, in order. Each came from the cell just before it.
  const std::vector<Cell>& splits() const { return splits_; }
  // The number of edges and vertices visited so far.
  std::uint64_t work() const { return work_; }

  // Gives the vertex a cell of its own, at the end of its old one, and returns that cell.
  Cell individualise(Vertex vertex);
  // Splits each cell by the number of neighbours that its vertices have in the splitter. Returns the signature.
  std::uint64_t split_by(Cell splitter, Control& control);
  // Splits until the partition is equitable, given that only these cells may split others. Lists the useful steps.
  void refine(const std::vector<Cell>& splitters, std::vector<Step>* steps, Control& control);
  // Merges cells until only this many splits remain.
  void undo(std::size_t splits);

 private:
  struct VertexState {
    Cell cell;
    std::uint32_t position, count;
  };
  struct CellState {
    std::uint32_t size, touched;
  };

  void move(Vertex vertex, std::uint32_t position);
  std::uint64_t split_by_counts(Cell cell);
  void split_off(Cell parent, Cell cell);

  const Graph& graph_;
  std::vector<Vertex> row_;
  std::vector<VertexState> vertices_;
  std::vector<CellState> cells_;
  std::vector<Cell> splits_;
  std::vector<Vertex> touched_;
  std::vector<Cell> touched_cells_;
  // For each cell that the last step split, the cell and the end of its pieces.
  std::vector<std::pair<Cell, std::uint32_t>> broken_;
  std::vector<bool> waiting_;
  std::uint64_t work_ = 0, next_poll_ = 0;
};

}  // namespace symreduce

#include "automorphisms/partition.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "common/mixing.hpp"

namespace symreduce {

Partition::Partition(const Graph& graph)
    : graph_(graph), row_(graph.size()), vertices_(graph.size()), cells_(graph.size()), waiting_(graph.size()) {
  std::vector<Cell> first(graph.size() + 1);
  for (std::uint32_t colour : graph.colours) ++first[colour + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    const Cell cell = first[graph.colours[vertex]];
    vertices_[vertex] = {cell, cell + cells_[cell].size++, 0};
    row_[position(vertex)] = vertex;
  }
}

std::vector<Cell> Partition::cells() const {
  std::vector<Cell> result;
  for (Cell cell = 0; cell < row_.size(); cell += size(cell)) result.push_back(cell);
  return result;
}

void Partition::move(Vertex vertex, std::uint32_t to) {
  const std::uint32_t from = position(vertex);
  vertices_[row_[from] = row_[to]].position = from;
  vertices_[row_[to] = vertex].position = to;
}

// The tail of the parent becomes a cell, at a cost in proportion to the tail alone.
void Partition::split_off(Cell parent, Cell cell) {
  const std::uint32_t end = parent + size(parent);
  for (std::uint32_t at = cell; at < end; ++at) vertices_[row_[at]].cell = cell;
  cells_[cell].size = end - cell;
  cells_[parent].size = cell - parent;
  splits_.push_back(cell);
}

Cell Partition::individualise(Vertex vertex) {
  const Cell parent = cell(vertex), last = parent + size(parent) - 1;
  move(vertex, last);
  split_off(parent, last);
  ++work_;
  return last;
}

void Partition::undo(std::size_t splits) {
  for (; splits_.size() > splits; splits_.pop_back()) {
    const Cell child = splits_.back(), parent = cell(row_[child - 1]);
    for (std::uint32_t at = child; at < child + size(child); ++at) vertices_[row_[at]].cell = parent;
    cells_[parent].size += size(child);
  }
}

std::uint64_t Partition::split_by(Cell splitter, Control& control) {
  if (work_ >= next_poll_) {
    control.poll();
    next_poll_ = work_ + (1 << 14);
  }
  touched_.clear();
  touched_cells_.clear();
  broken_.clear();
  for (std::uint32_t at = splitter; at < splitter + size(splitter); ++at) {
    const Graph::Neighbours neighbours = graph_.neighbours(row_[at]);
    work_ += neighbours.size() + 1;
    for (Vertex neighbour : neighbours) {
      if (vertices_[neighbour].count++ == 0) touched_.push_back(neighbour);
    }
  }
  // The touched vertices gather at the ends of their cells.
  for (Vertex vertex : touched_) {
    const Cell home = cell(vertex);
    if (size(home) == 1) continue;
    if (cells_[home].touched++ == 0) touched_cells_.push_back(home);
    move(vertex, home + size(home) - cells_[home].touched);
  }
  std::sort(touched_cells_.begin(), touched_cells_.end());
  std::uint64_t signature = touched_.size();
  for (Cell touched : touched_cells_) signature = mixed(signature + split_by_counts(touched));
  for (Vertex vertex : touched_) vertices_[vertex].count = 0;
  return signature;
}

std::uint64_t Partition::split_by_counts(Cell cell) {
  const std::uint32_t end = cell + size(cell), first = end - std::exchange(cells_[cell].touched, 0);
  const auto fewer = [&](Vertex one, Vertex other) { return vertices_[one].count < vertices_[other].count; };
  if (!std::is_sorted(row_.begin() + first, row_.begin() + end, fewer)) {
    std::sort(row_.begin() + first, row_.begin() + end, fewer);
    for (std::uint32_t at = first; at < end; ++at) vertices_[row_[at]].position = at;
  }
  std::uint64_t signature = cell;
  for (std::uint32_t at = end; at-- > first;) {
    if (at > cell && !fewer(row_[at - 1], row_[at])) continue;
    signature = mixed(signature + vertices_[row_[at]].count);
    if (at > cell) split_off(cell, at);
  }
  if (cell + size(cell) < end) broken_.emplace_back(cell, end);
  return signature;
}

void Partition::refine(const std::vector<Cell>& splitters, std::vector<Step>* steps, Control& control) {
  std::deque<Cell> queue;
  const auto enqueue = [&](Cell cell) {
    if (waiting_[cell]) return;
    waiting_[cell] = true;
    size(cell) == 1 ? queue.push_front(cell) : queue.push_back(cell);
  };
  for (Cell cell : splitters) enqueue(cell);
  while (!queue.empty()) {
    const Cell splitter = queue.front();
    queue.pop_front();
    waiting_[splitter] = false;
    const std::uint64_t signature = split_by(splitter, control);
    if (steps != nullptr && !broken_.empty()) steps->push_back({splitter, std::uint32_t(splits_.size()), signature});
    for (const auto& [cell, end] : broken_) {
      // Hopcroft's rule: once a cell has been used, the counts for one of its pieces follow from the others'.
      Cell skipped = cell;
      for (Cell piece = cell; !waiting_[cell] && piece < end; piece += size(piece)) {
        if (size(piece) > size(skipped)) skipped = piece;
      }
      for (Cell piece = cell; piece < end; piece += size(piece)) {
        if (piece != skipped) enqueue(piece);
      }
    }
  }
}

}  // namespace symreduce

// An undirected graph with coloured vertices, and no loops or parallel edges.
#pragma once

#include <cstdint>
#include <vector>

namespace symreduce {

using Vertex = std::uint32_t;

struct Graph {
  struct Neighbours {
    const Vertex *first, *last;
    const Vertex* begin() const { return first; }
    const Vertex* end() const { return last; }
    std::size_t size() const { return last - first; }
  };

  Vertex size() const { return Vertex(colours.size()); }
  Neighbours neighbours(Vertex vertex) const {
    return {adjacent.data() + starts[vertex], adjacent.data() + starts[vertex + 1]};
  }

  std::vector<std::uint32_t> colours;  // each is less than the number of vertices
  std::vector<std::uint32_t> starts{0};
  std::vector<Vertex> adjacent;
};

}  // namespace symreduce

// Splits a graph into parts whose automorphism groups multiply to the graph's.
#pragma once

#include <vector>

#include "automorphisms/graph.hpp"
#include "common/control.hpp"

namespace symreduce {

struct Part {
  Graph graph;                // its colours are an equitable partition
  std::vector<Vertex> names;  // of its vertices in the whole graph
};

// After colour refinement, a vertex alone in its cell is fixed, and edges that join two cells completely say nothing.
// A part is a set of cells that the other edges connect. The largest comes first.
std::vector<Part> independent_parts(const Graph& graph, Control& control);

}  // namespace symreduce

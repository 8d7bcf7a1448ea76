#include "automorphisms/parts.hpp"

#include <algorithm>

#include "automorphisms/partition.hpp"

namespace symreduce {
namespace {

constexpr Vertex kUnseen = UINT32_MAX;

class Splitter {
 public:
  Splitter(const Graph& graph, Control& control)
      : graph_(graph), control_(control), partition_(graph), numbers_(graph.size(), kUnseen), degrees_(graph.size()) {
    partition_.refine(partition_.cells(), nullptr, control);
  }

  std::vector<Part> parts() {
    std::vector<Part> result;
    for (Cell cell : partition_.cells()) {
      if (partition_.size(cell) > 1 && numbers_[partition_.at(cell)] == kUnseen) result.push_back(part_around(cell));
    }
    std::stable_sort(result.begin(), result.end(),
                     [](const Part& one, const Part& other) { return one.names.size() > other.names.size(); });
    return result;
  }

 private:
  Part part_around(Cell seed) {
    Part part;
    admit(seed, part);
    for (Vertex done = 0; done < part.names.size();) {
      const Cell cell = partition_.cell(part.names[done]);
      // The partition is equitable, so one vertex speaks for its cell.
      const Graph::Neighbours sample = graph_.neighbours(part.names[done]);
      for (Vertex neighbour : sample) ++degrees_[partition_.cell(neighbour)];
      for (const Vertex end = done + partition_.size(cell); done < end; ++done) {
        if (done % 256 == 0) control_.poll();
        add_edges(part.names[done], cell, part);
      }
      for (Vertex neighbour : sample) degrees_[partition_.cell(neighbour)] = 0;
    }
    return part;
  }

  void add_edges(Vertex vertex, Cell cell, Part& part) {
    for (Vertex neighbour : graph_.neighbours(vertex)) {
      const Cell other = partition_.cell(neighbour);
      if (degrees_[other] == partition_.size(other) - (other == cell)) continue;
      if (numbers_[neighbour] == kUnseen) admit(other, part);
      part.graph.adjacent.push_back(numbers_[neighbour]);
    }
    part.graph.starts.push_back(part.graph.adjacent.size());
  }

  void admit(Cell cell, Part& part) {
    const std::uint32_t colour = part.names.size();
    for (std::uint32_t at = cell; at < cell + partition_.size(cell); ++at) part.names.push_back(partition_.at(at));
    std::sort(part.names.begin() + colour, part.names.end());
    for (Vertex vertex = colour; vertex < part.names.size(); ++vertex) numbers_[part.names[vertex]] = vertex;
    part.graph.colours.resize(part.names.size(), colour);
  }

  const Graph& graph_;
  Control& control_;
  Partition partition_;
  std::vector<Vertex> numbers_;
  std::vector<std::uint32_t> degrees_;
};

}  // namespace

std::vector<Part> independent_parts(const Graph& graph, Control& control) { return Splitter(graph, control).parts(); }

}  // namespace symreduce

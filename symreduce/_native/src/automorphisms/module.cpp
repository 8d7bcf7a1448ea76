#include <nanobind/nanobind.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <numeric>

#include "automorphisms/parts.hpp"
#include "automorphisms/search.hpp"
#include "common/arrays.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

Graph make_graph(const ArrayIn<std::uint32_t>& colours, const ArrayIn<Vertex>& tails, const ArrayIn<Vertex>& heads,
                 Control& control) {
  const std::size_t size = colours.size(), edges = tails.size();
  if (size > INT32_MAX || edges > INT32_MAX) throw std::invalid_argument("the graph is too large");
  if (heads.size() != edges) throw std::invalid_argument("each edge needs two ends");
  Graph graph{{colours.data(), colours.data() + size}, std::vector<std::uint32_t>(size + 1), {}};
  if (std::any_of(graph.colours.begin(), graph.colours.end(), [&](auto colour) { return colour >= size; })) {
    throw std::invalid_argument("colours must be less than the number of vertices");
  }
  for (std::size_t edge = 0; edge < edges; ++edge) {
    if (tails(edge) >= size || heads(edge) >= size) throw std::invalid_argument("an edge ends at no vertex");
    ++graph.starts[tails(edge)];
    ++graph.starts[heads(edge)];
  }
  std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
  graph.adjacent.resize(2 * edges);
  for (std::size_t edge = edges; edge-- > 0;) {
    if (edge % 65536 == 0) control.poll();
    graph.adjacent[--graph.starts[tails(edge)]] = heads(edge);
    graph.adjacent[--graph.starts[heads(edge)]] = tails(edge);
  }
  std::vector<Vertex> seen_from(size, UINT32_MAX);
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    for (Vertex neighbour : graph.neighbours(vertex)) {
      if (std::exchange(seen_from[neighbour], vertex) == vertex) throw std::invalid_argument("a loop or a double edge");
    }
  }
  return graph;
}

// Automorphisms that wait to be taken. Each has its moves, and its part's number with an orbit's size before and after.
struct Batch {
  std::vector<std::int64_t> starts{0};
  std::vector<Vertex> vertices, images;
  std::vector<std::uint32_t> growths;
};

// Searches the parts of a graph one after another, the smallest first.
class PartSearches {
 public:
  PartSearches(ArrayIn<std::uint32_t> colours, ArrayIn<Vertex> tails, ArrayIn<Vertex> heads, std::uint64_t patience,
               nb::handle progress)
      : patience_(patience) {
    Control control(progress);
    control.begin("refining colours", 0);
    nb::gil_scoped_release release;
    parts_ = independent_parts(make_graph(colours, tails, heads, control), control);
  }

  bool advance(Vertex telling, nb::handle progress) {
    // The flag stays set if the search throws, since its state is then of no use.
    if (std::exchange(running_, true)) throw std::runtime_error("the search is running, or was stopped");
    Control control(progress);
    control.begin("finding symmetries", 0);
    control.advance(found_);
    {
      nb::gil_scoped_release release;
      const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
      while (!parts_.empty() && batch_.vertices.size() < kBatchMoves && std::chrono::steady_clock::now() < end) {
        if (const auto found = next_in_last_part(control)) {
          keep(*found, telling);
        } else {
          close_last_part();
        }
      }
    }
    running_ = false;
    return !parts_.empty();
  }

  nb::object take() {
    Batch batch = std::exchange(batch_, {});
    return nb::make_tuple(to_array(std::move(batch.starts)), to_array(std::move(batch.vertices)),
                          to_array(std::move(batch.images)), to_array(std::move(batch.growths)));
  }

  nb::list abandoned() const {
    if (running_) throw std::runtime_error("the search is running, or was stopped");
    nb::list result;
    for (const auto& [number, part] : abandoned_) {
      std::vector<Vertex> tails, heads;
      for (Vertex vertex = 0; vertex < part.graph.size(); ++vertex) {
        for (Vertex neighbour : part.graph.neighbours(vertex)) {
          if (neighbour < vertex) continue;
          tails.push_back(vertex);
          heads.push_back(neighbour);
        }
      }
      result.append(nb::make_tuple(number, to_array(part.names), to_array(part.graph.colours),
                                   to_array(std::move(tails)), to_array(std::move(heads))));
    }
    return result;
  }

 private:
  static constexpr std::size_t kBatchMoves = 1 << 18;

  void keep(const Automorphism& found, Vertex telling) {
    const std::vector<Vertex>& names = parts_.back().names;
    for (const auto& [vertex, image] : found.moves) {
      if (names[vertex] >= telling) continue;
      batch_.vertices.push_back(names[vertex]);
      batch_.images.push_back(names[image]);
    }
    batch_.starts.push_back(batch_.vertices.size());
    batch_.growths.insert(batch_.growths.end(), {std::uint32_t(parts_.size()), found.orbit_before, found.orbit_after});
    ++found_;
  }

  std::optional<Automorphism> next_in_last_part(Control& control) {
    if (!search_) search_ = std::make_unique<AutomorphismSearch>(parts_.back().graph, patience_, control);
    return search_->next(control);
  }

  void close_last_part() {
    if (search_->gave_up()) abandoned_.emplace_back(parts_.size(), std::move(parts_.back()));
    search_.reset();
    parts_.pop_back();
  }

  Batch batch_;
  std::vector<Part> parts_;
  std::vector<std::pair<std::size_t, Part>> abandoned_;
  std::unique_ptr<AutomorphismSearch> search_;
  std::uint64_t patience_, found_ = 0;
  bool running_ = false;
};

}  // namespace
}  // namespace symreduce

NB_MODULE(_automorphisms, module) {
  using namespace symreduce;
  nb::set_leak_warnings(false);
  nb::class_<PartSearches>(module, "PartSearches")
      .def(nb::init<ArrayIn<std::uint32_t>, ArrayIn<Vertex>, ArrayIn<Vertex>, std::uint64_t, nb::handle>(), "colours"_a,
           "tails"_a, "heads"_a, "patience"_a, "progress"_a.none())
      .def("advance", &PartSearches::advance, "telling"_a, "progress"_a.none())
      .def("take", &PartSearches::take)
      .def("abandoned", &PartSearches::abandoned);
}

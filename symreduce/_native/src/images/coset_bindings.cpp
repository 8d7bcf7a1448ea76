#include "images/coset_bindings.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>

#include "common/least_image/search.hpp"
#include "common/parallel.hpp"
#include "images/block_leaders.hpp"
#include "images/census.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::images {
namespace {

using least_image::Search;
using Halves = std::pair<Assignments, Assignments>;

std::optional<Halves> split_leaders(const CosetTree& tree, const Assignments& table, std::uint64_t effort, int threads,
                                    nb::handle progress) {
  if (table.variables() != tree.action().variables()) throw std::invalid_argument("an assignment has the wrong length");
  Control control(progress);
  control.begin("", table.size());
  const Assignments rows = table;  // Another thread may change the caller's table once the GIL is released.
  nb::gil_scoped_release release;
  Mask leading(rows.blocks());
  std::atomic<bool> gave_up{false};
  parallel_for(rows.blocks(), std::min(threads, 256), control, [&](int, std::size_t block) {
    if (const std::size_t count = rows.live(block).count(); BlockLeaders::suits(tree.action(), count)) {
      leading[block] = BlockLeaders(tree.action(), rows).find(block);
      return control.advance(count);
    }
    Search search(tree.action(), control);
    rows.live(block).for_each([&](std::size_t lane) {
      if (gave_up) return;
      const std::optional<bool> leads = search.is_leader(rows.row(block * Lanes::kWidth + lane), effort);
      if (!leads) gave_up = true;
      if (leads == true) leading[block].set(lane);
      control.advance(1);
    });
  });
  if (gave_up) return std::nullopt;
  return Halves{rows.select(leading), rows.select(rows.others(leading))};
}

std::optional<std::vector<Permutation>> improving(const CosetTree& tree, const Row& row, std::size_t count,
                                                  std::uint64_t effort) {
  Control control;
  return Search(tree.action(), control).improving(row, count, effort);
}

std::pair<Row, Permutation> least(const CosetTree& tree, const Row& row, nb::handle progress) {
  Control control(progress);
  control.begin("searching for the least image", 0);
  nb::gil_scoped_release release;
  Search search(tree.action(), control);
  Row image = search.least(row);
  return {std::move(image), search.least_element()};
}

std::optional<std::pair<Permutation, std::vector<Point>>> refute(const CosetTree& tree, const std::vector<int>& row,
                                                                 int values, std::uint64_t effort) {
  Control control;
  nb::gil_scoped_release release;
  auto found = Search(tree.action(), control).refute(row, values, effort);
  if (!found) return std::nullopt;
  return std::pair(std::move(found->element), std::move(found->variables));
}

std::vector<std::pair<std::vector<Point>, std::uint64_t>> census(const CosetTree& tree) {
  Control control;
  nb::gil_scoped_release release;
  const Census kinds = take_census(tree.action(), control);
  return {kinds.begin(), kinds.end()};
}

void construct(CosetTree* tree, const Chain& chain, const std::optional<Row>& sizes) {
  Control control;
  nb::gil_scoped_release release;
  new (tree) CosetTree(chain, sizes, control);
}

std::vector<Point> factors(const CosetTree& tree) {
  const auto& layout = tree.action().layout();
  return layout ? layout->factor_sizes : std::vector<Point>{};
}

}  // namespace

bool add_improving(Cover& cover, const CosetTree& tree, const Row& row, std::uint64_t limit) {
  Control control;
  if (!tree.numbered()) return false;
  const auto numbers = Search(tree.action(), control).all_improving(row, limit);
  if (numbers) cover.add_row(*numbers);
  return numbers.has_value();
}

void bind_cosets(nb::module_& module) {
  nb::class_<CosetTree>(module, "CosetTree")
      .def("__init__", &construct, "chain"_a, "sizes"_a = nb::none(), nb::keep_alive<1, 2>())
      .def_prop_ro("factors", &factors)
      .def_prop_ro("numbered", &CosetTree::numbered)
      .def("element", &CosetTree::element, "number"_a)
      .def("number", &CosetTree::number, "element"_a)
      .def("random_element", &CosetTree::random_element, "seed"_a)
      .def("census", &census)
      .def("split", &split_leaders, "table"_a, "effort"_a, "threads"_a, "progress"_a.none())
      .def("improving", &improving, "row"_a, "count"_a, "effort"_a)
      .def("least", &least, "row"_a, "progress"_a = nb::none())
      .def("refute", &refute, "row"_a, "values"_a, "effort"_a);
}

}  // namespace symreduce::images

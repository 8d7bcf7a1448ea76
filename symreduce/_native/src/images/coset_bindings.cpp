#include "images/coset_bindings.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <atomic>

#include "common/parallel.hpp"
#include "images/image_search.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::images {
namespace {

using Halves = std::pair<Assignments, Assignments>;

std::optional<Halves> split_leaders(const CosetTree& tree, const Assignments& table, std::uint64_t effort, int threads,
                                    nb::handle progress) {
  Control control(progress);
  control.begin("", table.size());
  const Assignments rows = table;  // Another thread may change the caller's table once the GIL is released.
  nb::gil_scoped_release release;
  Mask leading(rows.blocks());
  std::atomic<bool> gave_up{false};
  parallel_for(rows.blocks(), std::min(threads, 256), control, [&](int, std::size_t block) {
    ImageSearch search(tree, control);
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

}  // namespace

bool add_improving(Cover& cover, const CosetTree& tree, const Row& row, std::uint64_t limit) {
  Control control;
  const auto numbers = ImageSearch(tree, control).all_improving(row, limit);
  if (numbers) cover.add_row(*numbers);
  return numbers.has_value();
}

void bind_cosets(nb::module_& module) {
  nb::class_<CosetTree>(module, "CosetTree")
      .def(nb::init<const Chain&>(), "chain"_a, nb::keep_alive<1, 2>())
      .def_prop_ro("numbered", &CosetTree::numbered)
      .def("element", &CosetTree::element, "number"_a)
      .def("number", &CosetTree::number, "element"_a)
      .def("random_element", &CosetTree::random_element, "seed"_a)
      .def("split", &split_leaders, "table"_a, "effort"_a, "threads"_a, "progress"_a.none())
      .def(
          "improving",
          [](const CosetTree& self, const Row& row, std::size_t count, std::uint64_t effort) {
            Control control;
            return ImageSearch(self, control).improving(row, count, effort);
          },
          "row"_a, "count"_a, "effort"_a);
}

}  // namespace symreduce::images

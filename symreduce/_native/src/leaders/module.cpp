#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "leaders/propagator.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::leaders {
namespace {

void add_factor(LeaderTest& test, const Chain& chain, std::vector<std::size_t> positions) {
  Control control;
  test.add_factor(chain, std::move(positions), control);
}

// Each position that the element moves, plus 1, with the position that it reads, plus 1 and negated if it is negated.
std::optional<std::vector<std::pair<long, long>>> smaller(const LeaderTest& test, const Partial& row,
                                                          nb::handle progress) {
  const auto is_boolean = [](int value) { return value == 0 || value == 1; };
  if (row.size() != test.length() || !std::all_of(row.begin(), row.end(), is_boolean))
    throw std::invalid_argument("a row has a 0 or a 1 at each position");
  Control control(progress);
  control.begin("searching for a smaller image", 0);
  nb::gil_scoped_release release;
  const auto found = Refuter(test, control).refute(row, 0);
  if (!found) return std::nullopt;
  const auto& positions = found->factor.positions;
  const std::size_t width = found->factor.action.maps_values() ? 2 : 1;
  std::vector<std::pair<long, long>> images;
  for (std::size_t variable = 0; variable < positions.size(); ++variable) {
    const std::size_t image = found->refutation.element[width * variable];
    const long source = positions[image / width] + 1;
    if (image != width * variable) images.emplace_back(positions[variable] + 1, image % width ? -source : source);
  }
  return images;
}

nb::tuple end_step(Propagator& propagator) {
  const auto [leaders, stopped] = propagator.end();
  nb::list rows;
  for (const std::string& bits : leaders) rows.append(nb::bytes(bits.data(), bits.size()));
  return nb::make_tuple(rows, stopped);
}

}  // namespace

NB_MODULE(_leaders, module) {
  nb::module_::import_("symreduce._native._groups");
  nb::class_<LeaderTest>(module, "LeaderTest")
      .def(nb::init<std::size_t>(), "length"_a)
      .def("add_factor", &add_factor, "chain"_a, "positions"_a, nb::keep_alive<1, 2>())
      .def("smaller", &smaller, "row"_a, "progress"_a = nb::none());

  nb::class_<Propagator>(module, "Propagator")
      .def(
          "__init__",
          [](Propagator* self, const LeaderTest& test, std::vector<int> literals, int period, std::uint64_t effort) {
            new (self) Propagator(test, std::move(literals), {period, effort});
          },
          "test"_a, "literals"_a, "period"_a, "effort"_a, nb::keep_alive<1, 2>())
      .def("begin", &Propagator::begin, "go"_a, "quota"_a, "seconds"_a, "progress"_a.none())
      .def("end", &end_step)
      .def("balance", &Propagator::balance)
      .def_prop_ro("literals_given", &Propagator::literals_given)
      .def_prop_ro("is_lazy", [](const Propagator&) { return false; })
      .def("on_assignment", [](Propagator& self, int literal,
                               nb::handle fixed) { self.on_assignment(literal, PyObject_IsTrue(fixed.ptr()) == 1); })
      .def("on_new_level", &Propagator::on_new_level)
      .def("on_backtrack", &Propagator::on_backtrack)
      .def("check_model", &Propagator::check_model)
      .def("decide", [](const Propagator&) { return 0; })
      .def("propagate",
           [](Propagator& self) {
             self.propagate();
             return nb::list();
           })
      .def("provide_reason", [](const Propagator&, int) { return nb::list(); })
      .def("add_clause", &Propagator::take_clause);
}

}  // namespace symreduce::leaders

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "images/budget_bindings.hpp"
#include "images/coset_bindings.hpp"
#include "images/cover.hpp"
#include "images/scoring.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::images {
namespace {

using Halves = std::pair<Assignments, Assignments>;

Halves halves(const Assignments& table, const Mask& first) {
  return {table.select(first), table.select(table.others(first))};
}

void bind_constraints(nb::module_& module) {
  nb::class_<Literals>(module, "Literals")
      .def(nb::init<std::vector<Point>>(), "sizes"_a)
      .def_prop_ro("sizes", &Literals::sizes)
      .def("term", &Literals::term, "variable"_a, "images"_a)
      .def(
          "meaning",
          [](const Literals& self, Term term) {
            if (!self.knows(term)) throw std::invalid_argument("no such term");
            return std::pair(variable_of(term), self.map(term));
          },
          "term"_a);
  nb::class_<Constraints>(module, "Constraints")
      .def(nb::init<std::size_t, std::vector<Constraint>, SharedLiterals>(), "variables"_a, "constraints"_a,
           "literals"_a = nb::none())
      .def("__len__", &Constraints::size)
      .def("pairs", &Constraints::at, "index"_a)
      .def("decided_by", &Constraints::decided_by, "variable"_a)
      .def(
          "violated_by", [](const Constraints& self, const Row& row) { return violated_by(row, self); }, "row"_a);
  nb::class_<Elements, Constraints>(module, "Elements")
      .def(nb::init<std::size_t, std::vector<Permutation>, const SharedLiterals&>(), "variables"_a, "elements"_a,
           "literals"_a = nb::none())
      .def("element", &Elements::element, "index"_a);
}

void bind_assignments(nb::module_& module) {
  nb::class_<Assignments>(module, "Assignments")
      .def(nb::init<std::size_t, std::size_t, SharedLiterals>(), "variables"_a, "values"_a, "literals"_a = nb::none())
      .def_prop_ro("literals", &Assignments::literals)
      .def_prop_ro("variables", &Assignments::variables)
      .def_prop_ro("values", &Assignments::values)
      .def("__len__", &Assignments::size)
      .def("row", &Assignments::row, "index"_a)
      .def(
          "append", [](Assignments& self, const Row& row) { self.append(row); }, "row"_a)
      .def(
          "extend", [](Assignments& self, const Assignments& other) { self.append(other, other.all()); }, "other"_a)
      .def("fill", &Assignments::fill, "variable"_a, "value"_a)
      .def("slice", &Assignments::slice, "start"_a, "stop"_a)
      .def("padded", &Assignments::padded, "values"_a)
      .def("halved", &Assignments::halved, "seed"_a)
      .def("sample", &Assignments::sample, "count"_a, "seed"_a)
      .def(
          "satisfying",
          [](const Assignments& self, const Constraints& constraints) {
            return self.select(satisfying(self, constraints));
          },
          "constraints"_a)
      .def(
          "split",
          [](const Assignments& self, const Constraints& constraints) {
            return halves(self, satisfying(self, constraints));
          },
          "constraints"_a)
      .def("violated_somewhere", &violated_somewhere, "constraints"_a)
      .def("strongest", &strongest, "candidates"_a)
      .def("shortest_prefixes", &shortest_prefixes, "constraints"_a, "all_or_nothing"_a)
      .def("wander", &wander, "constraints"_a, "sweeps"_a, "seed"_a);
}

void bind_cover(nb::module_& module) {
  nb::class_<Kernel>(module, "Kernel")
      .def_prop_ro("forced", &Kernel::forced)
      .def("rows", &Kernel::rows)
      .def("lower_bound", &Kernel::lower_bound, "effort"_a)
      .def("search", &Kernel::search, "start"_a, "target"_a, "effort"_a, "seed"_a);
  nb::class_<Cover>(module, "Cover")
      .def(nb::init<>())
      .def("__len__", &Cover::size)
      .def_prop_ro("entries", &Cover::entries)
      .def("add_row", &Cover::add_row, "columns"_a)
      .def("add_improving", &add_improving, "tree"_a, "row"_a, "limit"_a)
      .def("kernel", &Cover::kernel, "preferred"_a, "effort"_a);
}

}  // namespace
}  // namespace symreduce::images

NB_MODULE(_images, module) {
  using namespace symreduce::images;
  nb::module_::import_("symreduce._native._groups");
  bind_constraints(module);
  bind_assignments(module);
  bind_budget(module);
  bind_cosets(module);
  bind_cover(module);
}

#include "images/budget_bindings.hpp"

#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "images/climbing.hpp"
#include "images/growth.hpp"

namespace symreduce::images {

void bind_budget(nanobind::module_& module) {
  namespace nb = nanobind;
  using namespace nb::literals;
  nb::class_<Growth>(module, "Growth")
      .def(
          "__init__",
          [](Growth* self, std::size_t variables, std::size_t values, std::vector<Constraint> constraints,
             SharedLiterals literals) {
            new (self) Growth({variables, values, std::move(constraints), std::move(literals)});
          },
          "variables"_a, "values"_a, "constraints"_a, "literals"_a = nb::none())
      .def(
          "log_share",
          [](const Growth& self, std::size_t size, std::uint64_t seed) {
            Control control;
            nb::gil_scoped_release release;
            return self.log_share(size, seed, control);
          },
          "size"_a, "seed"_a)
      .def(
          "sample",
          [](const Growth& self, std::size_t size, std::uint64_t seed) {
            Control control;
            return self.sample(size, seed, control);
          },
          "size"_a, "seed"_a);
  nb::class_<Climber>(module, "Climber")
      .def(nb::init<Elements, const Elements&>(), "steps"_a, "pool"_a)
      .def("best", &Climber::best, "rows"_a, "starts"_a, "climbs"_a);
}

}  // namespace symreduce::images

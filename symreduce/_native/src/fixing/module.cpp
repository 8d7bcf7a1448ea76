#include <nanobind/nanobind.h>

#include <algorithm>
#include <cstdlib>

#include "common/arrays.hpp"
#include "fixing/fixer.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::fixing {
namespace {

void check_literals(const ArrayIn<std::int32_t>& literals, std::size_t variables) {
  for (std::size_t at = 0; at < literals.size(); ++at) {
    if (literals(at) == 0 || std::size_t(std::llabs(literals(at))) > variables) {
      throw std::invalid_argument("a literal has no variable");
    }
  }
}

void create(Fixer* fixer, ArrayIn<std::int32_t> literals, ArrayIn<std::int64_t> starts, ArrayIn<std::int32_t> needs,
            ArrayIn<bool> frozen, bool with_moves) {
  if (std::max({literals.size(), needs.size(), frozen.size()}) >= INT32_MAX) throw std::invalid_argument("too large");
  check_rows(starts, 0, needs.size(), literals.size());
  check_literals(literals, frozen.size());
  nb::gil_scoped_release release;
  new (fixer)
      Fixer({literals.data(), starts.data(), needs.data(), needs.size(), frozen.data(), frozen.size()}, with_moves);
}

bool fix(Fixer& fixer, ArrayIn<std::int64_t> starts, ArrayIn<std::int32_t> variables, ArrayIn<std::int32_t> images,
         double price, std::uint64_t effort, std::uint64_t spare_effort, bool only_orders, nb::handle progress) {
  const std::size_t count = fixer.formula().variable_count();
  check_rows(starts, 0, starts.size() - 1, std::min(variables.size(), images.size()));
  check_literals(variables, count);
  check_literals(images, count);
  std::vector<Moves> generators(starts.size() - 1);
  std::vector<std::uint8_t> is_moved(count);
  for (std::size_t number = 0; number < generators.size(); ++number) {
    Moves& moves = generators[number];
    bool is_valid = starts(number) < starts(number + 1);
    for (auto at = starts(number); at < starts(number + 1); ++at) {
      moves.emplace_back(code_of(variables(at)), code_of(images(at)));
      is_valid &= variables(at) > 0 && !std::exchange(is_moved[moves.back().first / 2], true);
    }
    for (const auto& move : moves) is_valid &= std::exchange(is_moved[move.second / 2], false);
    if (!is_valid) throw std::invalid_argument("a map is no permutation of the variables that it moves");
  }
  Control control(progress);
  control.begin("fixing variables", 0);
  nb::gil_scoped_release release;
  return fixer.fix(std::move(generators), {price, effort, spare_effort, only_orders}, control);
}

void undo(Fixer& fixer, std::size_t assigned, std::size_t steps) {
  if (steps > fixer.mark().steps) throw std::invalid_argument("there are fewer steps");
  fixer.undo({assigned, steps});
}

nb::object rest(const Fixer& fixer) {
  const Assignment& formula = fixer.formula();
  std::vector<std::int32_t> literals, missing;
  std::vector<std::int64_t> starts{0};
  std::vector<Row> rows;
  for (Row row = 0; row < formula.row_count(); ++row) {
    if (formula.missing(row) <= 0) continue;
    for (Code code : formula.literals(row)) {
      if (formula.is_free(code)) literals.push_back(literal_of(code));
    }
    starts.push_back(literals.size());
    missing.push_back(formula.missing(row));
    rows.push_back(row);
  }
  return nb::make_tuple(to_array(std::move(literals)), to_array(std::move(starts)), to_array(std::move(missing)),
                        to_array(std::move(rows)));
}

nb::object values(const Fixer& fixer) {
  const Assignment& formula = fixer.formula();
  std::vector<std::int8_t> signs(formula.variable_count());
  std::vector<std::uint8_t> is_active(signs.size());
  for (Code code = 0; code < 2 * signs.size(); code += 2) {
    signs[code / 2] = formula.is_true(code) - formula.is_true(code + 1);
    is_active[code / 2] = formula.is_active(code);
  }
  return nb::make_tuple(to_array(std::move(signs)), to_array(std::move(is_active)));
}

nb::object steps(const Fixer& fixer) {
  const Log& log = fixer.log();
  return nb::make_tuple(to_array(log.literals), to_array(log.starts), to_array(log.grounds), to_array(log.move_starts),
                        to_array(log.variables), to_array(log.images));
}

}  // namespace
}  // namespace symreduce::fixing

NB_MODULE(_fixing, module) {
  using namespace symreduce::fixing;
  nb::set_leak_warnings(false);
  nb::class_<Fixer>(module, "Fixer")
      .def("__init__", &create, "literals"_a, "starts"_a, "needs"_a, "frozen"_a, "with_moves"_a)
      .def("fix", &fix, "starts"_a, "variables"_a, "images"_a, "price"_a, "effort"_a, "spare_effort"_a, "only_orders"_a,
           "progress"_a.none())
      .def("mark", [](const Fixer& fixer) { return nb::make_tuple(fixer.mark().assigned, fixer.mark().steps); })
      .def("undo", &undo, "assigned"_a, "steps"_a)
      .def("rest", &rest)
      .def("values", &values)
      .def("steps", &steps)
      .def_prop_ro("has_conflict", [](const Fixer& fixer) { return fixer.formula().has_conflict(); })
      .def_prop_ro("open_rows", [](const Fixer& fixer) { return fixer.formula().open_rows(); });
}

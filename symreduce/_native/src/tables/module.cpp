#include <nanobind/nanobind.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "common/arrays.hpp"
#include "tables/tables.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

void check_literals(const ArrayIn<Literal>& literals, std::int64_t lowest, std::int64_t top) {
  const auto is_wrong = [&](Literal literal) { return literal == 0 || literal < lowest || literal > top; };
  if (std::any_of(literals.data(), literals.data() + literals.size(), is_wrong)) {
    throw std::invalid_argument("a literal is out of range");
  }
}

nb::object tables(ArrayIn<std::int64_t> starts, ArrayIn<Literal> variables, ArrayIn<Literal> images,
                  ArrayIn<std::int32_t> places) {
  const std::int64_t top = std::int64_t(places.size()) - 1;
  if (top < 0 || top >= INT32_MAX) throw std::invalid_argument("each variable needs a place");
  check_rows(starts, 0, starts.size() - 1, std::min(variables.size(), images.size()));
  check_literals(variables, 1, top);
  check_literals(images, -top, top);
  Tables found;
  {
    nb::gil_scoped_release release;
    found = find_tables({starts.data(), variables.data(), images.data(), starts.size() - 1}, places.data(), top);
  }
  return nb::make_tuple(to_array(std::move(found.heights)), to_array(std::move(found.widths)),
                        to_array(std::move(found.cells)), to_array(std::move(found.homes)));
}

nb::object least_joined(ArrayIn<Literal> left, ArrayIn<Literal> right, std::int32_t top) {
  if (left.size() != right.size() || top < 0) throw std::invalid_argument("each pair needs two literals");
  check_literals(left, -top, top);
  check_literals(right, -top, top);
  std::vector<Literal> parents(std::size_t(top) + 1);
  std::iota(parents.begin(), parents.end(), 0);
  const auto parent = [&](Literal literal) { return literal < 0 ? -parents[-literal] : parents[literal]; };
  const auto link = [&](Literal literal, Literal to) { parents[std::abs(literal)] = literal < 0 ? -to : to; };
  const auto root = [&](Literal literal) {
    for (; parent(literal) != literal; literal = parent(literal)) link(literal, parent(parent(literal)));
    return literal;
  };
  for (std::size_t at = 0; at < left.size(); ++at) {
    const Literal one = root(left(at)), other = root(right(at));
    if (std::abs(one) < std::abs(other)) link(other, one);
    if (std::abs(other) < std::abs(one)) link(one, other);
  }
  for (Literal& each : parents) each = parent(each);  // a parent has the lower number, and so is done
  return to_array(std::move(parents));
}

}  // namespace
}  // namespace symreduce

NB_MODULE(_tables, module) {
  using namespace symreduce;
  module.def("tables", &tables, "starts"_a, "variables"_a, "images"_a, "places"_a);
  module.def("least_joined", &least_joined, "left"_a, "right"_a, "top"_a);
}

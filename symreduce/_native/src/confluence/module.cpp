#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

#include "confluence/level_closure.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

using Bytes = LevelClosure::Bytes;

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

const Constraint& checked_pairs(const Constraint& pairs, int degree) {
  for (const auto& [left, right] : pairs) require(left < degree && right < degree, "variable out of range");
  return pairs;
}

Bytes view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
nb::bytes copy_of(const std::string& bytes) { return nb::bytes(bytes.data(), bytes.size()); }

Bytes checked_level(const LevelClosure& closure, const nb::bytes& level) {
  require(level.size() == closure.degree(), "the level has another degree");
  for (const unsigned char name : view_of(level)) require(name < closure.degree(), "variable out of range");
  return view_of(level);
}

Bytes checked_row(const LevelClosure& closure, const nb::bytes& bytes) {
  const Bytes row = view_of(bytes);
  require(row.size() >= closure.order_size() && (row.size() - closure.order_size()) % 3 == 0, "malformed row");
  for (std::size_t at = closure.order_size(); at < row.size(); at += 3) {
    const unsigned char left = row[at], right = row[at + 1];
    require(left < closure.degree() && right < closure.degree(), "variable out of range");
  }
  return row;
}

void construct(LevelClosure* self, int degree, std::vector<Constraint> constraints) {
  require(degree >= 0 && degree <= LevelClosure::kMaxVariables, "degree out of range");
  for (const Constraint& constraint : constraints) checked_pairs(constraint, degree);
  new (self) LevelClosure(degree, std::move(constraints));
}

void cut(LevelClosure& self, std::vector<std::pair<std::size_t, std::size_t>> lengths) {
  std::size_t least = 0;
  for (const auto& [index, length] : lengths) {
    require(index >= least, "the indices must ascend");
    require(length <= self.constraints().at(index).size(), "length out of range");
    least = index + 1;
  }
  self.cut(std::move(lengths));
}

nb::bytes above(LevelClosure& self, const nb::bytes& level, const Constraint& equal) {
  return copy_of(self.above(checked_level(self, level), checked_pairs(equal, self.degree())));
}

nb::bytes order_of(LevelClosure& self, const nb::bytes& level) {
  return copy_of(self.order_of(checked_level(self, level)));
}

nb::bytes close_within(LevelClosure& self, const nb::bytes& level, const nb::bytes& order, const Constraint& equal,
                       const std::vector<nb::bytes>& rows, std::optional<Pair> goal) {
  require(order.size() == self.order_size(), "the order has another degree");
  if (goal) checked_pairs({*goal}, self.degree());
  std::vector<Bytes> views;
  views.reserve(rows.size());
  for (const nb::bytes& row : rows) views.push_back(checked_row(self, row));
  return copy_of(self.close(checked_level(self, level), view_of(order), checked_pairs(equal, self.degree()), views,
                            goal ? &*goal : nullptr));
}

}  // namespace
}  // namespace symreduce

// Each call is one closure, so Python sees Ctrl-C and the deadline between them.
NB_MODULE(_confluence, module) {
  using namespace symreduce;
  nb::class_<LevelClosure>(module, "LevelClosure")
      .def("__init__", &construct, "degree"_a, "constraints"_a)
      .def("cut", &cut, "lengths"_a)
      .def("above", &above, "level"_a, "equal"_a)
      .def("order_of", &order_of, "level"_a)
      .def("close", &close_within, "level"_a, "order"_a, "equal"_a, "rows"_a, "goal"_a.none());
}

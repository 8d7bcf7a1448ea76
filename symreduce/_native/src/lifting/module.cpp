#include <nanobind/nanobind.h>

#include "common/arrays.hpp"
#include "lifting/passes.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::lifting {
namespace {

// Holds the arrays that the clauses point into.
struct HeldClauses {
  ArrayIn<Code> codes;
  ArrayIn<std::int64_t> starts;
  ArrayIn<bool> kept;
  Clauses clauses;
};

void create(HeldClauses* held, ArrayIn<Code> codes, ArrayIn<std::int64_t> starts, ArrayIn<bool> kept) {
  const std::size_t count = starts.size() - 1;
  check_rows(starts, 0, count, codes.size());
  if (std::max({codes.size(), count, kept.size()}) >= INT32_MAX) throw std::invalid_argument("too many literals");
  for (std::size_t clause = 0; clause < count; ++clause) {
    for (auto at = starts(clause); at < starts(clause + 1); ++at) {
      if (codes(at) / 2 >= kept.size() || (at > starts(clause) && codes(at) / 2 <= codes(at - 1) / 2))
        throw std::invalid_argument("the variables of a clause must ascend, and each needs an entry in kept");
    }
  }
  Clauses clauses = [&] {
    nb::gil_scoped_release release;
    return Clauses(codes.data(), starts.data(), count, kept.data(), kept.size());
  }();
  new (held) HeldClauses{codes, starts, kept, std::move(clauses)};
}

template <typename Work>
auto released(nb::handle progress, const char* stage, Work work) {
  Control control(progress);
  control.begin(stage, 0);
  nb::gil_scoped_release release;
  return work(control);
}

nb::object counters(const HeldClauses& held, nb::handle progress) {
  const Clauses& clauses = held.clauses;
  bool has_pieces = false;
  const auto found = released(progress, "looking for counters", [&](Control& control) {
    auto known = exclusions(clauses, control);
    auto circuits = evaluated(guessed_circuits(clauses, control), clauses, has_pieces, control);
    for (const auto& more : {trees_of_triples(clauses, control), std::move(circuits)})
      known.insert(known.end(), more.begin(), more.end());
    return disjoint(grown_counters(clauses, std::move(known), has_pieces, control), clauses, control);
  });
  nb::list listed;
  std::vector<Code> inputs;
  std::vector<std::uint8_t> is_taken(clauses.count);
  const auto bytes = [](const auto& items) { return nb::bytes(items.data(), items.size() * sizeof items[0]); };
  for (const Counter& counter : found) {
    inputs.insert(inputs.end(), counter.inputs.begin(), counter.inputs.end());
    nb::list ranks;
    for (std::uint32_t rank : counter.ranks) ranks.append(rank);
    const auto meaning = counter.ranks.empty() ? bytes(counter.allowed) : bytes(counter.diagram);
    listed.append(nb::make_tuple(inputs.size(), meaning, ranks));
    for (ClauseId clause : counter.others) is_taken[clause] = true;
    for (Variable variable : counter.inner) {
      for (ClauseId clause : clauses.around(variable)) is_taken[clause] = true;
    }
  }
  return nb::make_tuple(to_array(std::move(inputs)), listed, to_array(std::move(is_taken)), has_pieces);
}

nb::object without_nesting(const HeldClauses& held, nb::handle progress) {
  auto result = released(progress, "simplifying", [&](Control& control) { return flattened(held.clauses, control); });
  return nb::make_tuple(to_array(std::move(result.is_dropped)), to_array(std::move(result.codes)),
                        to_array(std::move(result.lengths)));
}

bool shows_gates(ArrayIn<Code> codes, ArrayIn<std::int64_t> starts) {
  check_rows(starts, 0, starts.size() - 1, codes.size());
  nb::gil_scoped_release release;
  return may_have_gates(codes.data(), starts.data(), starts.size() - 1);
}

template <auto pass, typename... Options>
nb::object flags(const HeldClauses& held, Options... options, nb::handle progress) {
  return to_array(
      released(progress, "simplifying", [&](Control& control) { return pass(held.clauses, options..., control); }));
}

}  // namespace
}  // namespace symreduce::lifting

NB_MODULE(_lifting, module) {
  using namespace symreduce::lifting;
  nb::set_leak_warnings(false);
  module.def("may_have_gates", &shows_gates, "codes"_a, "starts"_a);
  nb::class_<HeldClauses>(module, "Occurrences")
      .def("__init__", &create, "codes"_a, "starts"_a, "kept"_a)
      .def("counters", &counters, "progress"_a.none())
      .def("flattened", &without_nesting, "progress"_a.none())
      .def("equivalents", &flags<equivalents>, "progress"_a.none())
      .def("true_literals", &flags<true_literals, int>, "settling"_a, "progress"_a.none())
      .def("subsumed", &flags<subsumed>, "progress"_a.none())
      .def("reporting", &flags<reporting>, "progress"_a.none());
}

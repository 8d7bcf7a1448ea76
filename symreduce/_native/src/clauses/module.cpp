#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>

#include <mutex>

#include "clauses/clause_set.hpp"
#include "common/arrays.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

// Tests share the set's scratch space, and run without the GIL.
struct SharedClauseSet : ClauseSet {
  using ClauseSet::ClauseSet;
  std::mutex scratch;
};

void create(SharedClauseSet* clauses, ArrayIn<std::int32_t> literals, ArrayIn<std::int64_t> starts,
            std::optional<ArrayIn<Weight>> weights, nb::handle progress) {
  const std::size_t count = starts.size() - 1;
  check_rows(starts, 0, count, literals.size());
  if (weights && weights->size() != count) throw std::invalid_argument("each clause needs one weight");
  Control control(progress);
  control.begin("indexing the clauses", 0);
  nb::gil_scoped_release release;
  new (clauses) SharedClauseSet(literals.data(), starts.data(), count, weights ? weights->data() : nullptr, control);
}

bool preserved_by(SharedClauseSet& clauses, const nb::dict& images, nb::handle progress) {
  std::vector<std::pair<std::int32_t, std::int32_t>> moves(images.size());
  auto move = moves.begin();
  for (const auto [variable, image] : images) {
    if (!nb::try_cast(variable, move->first) || !nb::try_cast(image, move->second)) {
      throw std::invalid_argument("not a signed permutation of variables");
    }
    ++move;
  }
  Control control(progress);
  control.begin("checking a symmetry", 0);
  nb::gil_scoped_release release;
  const std::lock_guard lock(clauses.scratch);
  return clauses.preserved_by(moves, control);
}

std::size_t occurrences(SharedClauseSet& clauses, std::int32_t literal) {
  nb::gil_scoped_release release;
  const std::lock_guard lock(clauses.scratch);
  return clauses.occurrences(literal);
}

nb::object refined(const SharedClauseSet& clauses, ArrayIn<std::uint64_t> colours, nb::handle progress) {
  if (colours.size() != 2 * clauses.variables.size()) throw std::invalid_argument("each literal needs one colour");
  Control control(progress);
  control.begin("telling literals apart", 0);
  std::vector<std::uint64_t> result;
  {
    nb::gil_scoped_release release;
    result = clauses.refined(colours.data(), control);
  }
  return to_array(std::move(result));
}

nb::object literals(const SharedClauseSet& clauses) {
  std::vector<std::int32_t> result;
  result.reserve(clauses.codes.size());
  for (Code code : clauses.codes)
    result.push_back(code % 2 ? -clauses.variables[code / 2] : clauses.variables[code / 2]);
  return to_array(std::move(result));
}

// The getter of a property that shows a vector of the set, and keeps the set alive.
template <typename Item>
auto view(std::vector<Item> ClauseSet::*member) {
  return [member](const SharedClauseSet& clauses) {
    const std::vector<Item>& items = clauses.*member;
    if (items.empty()) return to_array(items);
    return nb::cast(ArrayOut<Item>(items.data(), {items.size()}, nb::find(clauses)));
  };
}

}  // namespace
}  // namespace symreduce

NB_MODULE(_clauses, module) {
  using namespace symreduce;
  nb::set_leak_warnings(false);
  nb::class_<SharedClauseSet>(module, "ClauseSet")
      .def("__init__", &create, "literals"_a, "starts"_a, "weights"_a.none(), "progress"_a.none() = nb::none())
      .def("preserved_by", &preserved_by, "images"_a, "progress"_a.none() = nb::none())
      .def("occurrences", &occurrences, "literal"_a)
      .def("refined", &refined, "colours"_a, "progress"_a.none() = nb::none())
      .def_prop_ro("literals", &literals)
      .def_prop_ro("variables", view(&ClauseSet::variables))
      .def_prop_ro("codes", view(&ClauseSet::codes))
      .def_prop_ro("starts", view(&ClauseSet::starts))
      .def_prop_ro("weight_classes", view(&ClauseSet::weight_classes));
}

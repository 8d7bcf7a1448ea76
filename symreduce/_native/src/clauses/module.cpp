#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>

#include <algorithm>
#include <mutex>

#include "clauses/clause_set.hpp"
#include "clauses/lex.hpp"
#include "clauses/step_lines.hpp"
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
            std::optional<ArrayIn<Weight>> weights, nb::handle progress, std::optional<ArrayIn<Label>> labels) {
  const std::size_t count = starts.size() - 1;
  check_rows(starts, 0, count, literals.size());
  if (weights && weights->size() != count) throw std::invalid_argument("each clause needs one weight");
  if (labels && (labels->size() != literals.size() || !weights))
    throw std::invalid_argument("rows need labels and kinds");
  static const Label no_label = 0;
  const Label* const entry_labels = !labels ? nullptr : labels->size() ? labels->data() : &no_label;
  Control control(progress);
  control.begin("indexing the clauses", 0);
  nb::gil_scoped_release release;
  new (clauses) SharedClauseSet(literals.data(), starts.data(), count, weights ? weights->data() : nullptr,
                                entry_labels, control);
}

bool preserved_by(SharedClauseSet& clauses, ArrayIn<std::int64_t> starts, ArrayIn<std::int32_t> variables,
                  ArrayIn<std::int32_t> images, nb::handle progress) {
  check_rows(starts, 0, starts.size() - 1, std::min(variables.size(), images.size()));
  Control control(progress);
  control.begin("checking symmetries", 0);
  nb::gil_scoped_release release;
  const std::lock_guard lock(clauses.scratch);
  std::vector<std::pair<std::int32_t, std::int32_t>> moves;
  for (std::size_t map = 0; map + 1 < starts.size(); ++map) {
    moves.clear();
    for (auto at = starts(map); at < starts(map + 1); ++at) moves.emplace_back(variables(at), images(at));
    if (!clauses.preserved_by(moves, control)) return false;
  }
  return true;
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

nb::object lex_clauses(ArrayIn<std::int64_t> starts, ArrayIn<std::int32_t> left, ArrayIn<std::int32_t> right,
                       ArrayIn<bool> is_number, std::int32_t top) {
  check_rows(starts, 0, starts.size() - 1, std::min({left.size(), right.size(), is_number.size()}));
  if (top < 0 || top + 3 * std::int64_t(left.size()) > INT32_MAX) throw std::invalid_argument("too many variables");
  for (std::size_t at = 0; at < std::min(left.size(), right.size()); ++at) {
    if (left(at) == INT32_MIN || right(at) == INT32_MIN) throw std::invalid_argument("not a literal");
  }
  LexEncoder encoder(top);
  for (std::size_t row = 0; row + 1 < starts.size(); ++row) {
    const auto first = starts(row);
    encoder.add(left.data() + first, right.data() + first, is_number.data() + first, starts(row + 1) - first);
  }
  return nb::make_tuple(to_array(std::move(encoder.literals)), to_array(std::move(encoder.starts)), encoder.top,
                        to_array(std::move(encoder.comparisons)), to_array(std::move(encoder.ties)),
                        to_array(std::move(encoder.guards)), to_array(std::move(encoder.stating)));
}

nb::str step_lines(ArrayIn<std::int32_t> literals, ArrayIn<std::int64_t> starts, ArrayIn<bool> has_witness,
                   ArrayIn<std::int64_t> move_starts, ArrayIn<std::int32_t> variables, ArrayIn<std::int32_t> images,
                   std::size_t first, std::size_t last, bool for_veripb) {
  check_rows(starts, first, last, literals.size());
  check_rows(move_starts, first, last, std::min(variables.size(), images.size()));
  if (has_witness.size() < last) throw std::invalid_argument("too few steps");
  StepWriter writer;
  {
    nb::gil_scoped_release release;
    for (std::size_t row = first; row < last; ++row) {
      const auto move = move_starts(row);
      const StepWriter::Step step{literals.data() + starts(row),
                                  literals.data() + starts(row + 1),
                                  has_witness(row) && starts(row) < starts(row + 1),
                                  variables.data() + move,
                                  images.data() + move,
                                  std::size_t(move_starts(row + 1) - move)};
      for_veripb ? writer.add_veripb(step) : writer.add_dsr(step);
    }
  }
  return nb::str(writer.text.data(), writer.text.size());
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
  module.def("lex_clauses", &lex_clauses, "starts"_a, "left"_a, "right"_a, "is_number"_a, "top"_a);
  module.def("step_lines", &step_lines, "literals"_a, "starts"_a, "has_witness"_a, "move_starts"_a, "variables"_a,
             "images"_a, "first"_a, "last"_a, "for_veripb"_a);
  nb::class_<SharedClauseSet>(module, "ClauseSet")
      .def("__init__", &create, "literals"_a, "starts"_a, "weights"_a.none(), "progress"_a.none() = nb::none(),
           "labels"_a.none() = nb::none())
      .def("preserved_by", &preserved_by, "starts"_a, "variables"_a, "images"_a, "progress"_a.none() = nb::none())
      .def("refined", &refined, "colours"_a, "progress"_a.none() = nb::none())
      .def_prop_ro("literals", &literals)
      .def_prop_ro("variables", view(&ClauseSet::variables))
      .def_prop_ro("codes", view(&ClauseSet::codes))
      .def_prop_ro("labels", view(&ClauseSet::labels))
      .def_prop_ro("starts", view(&ClauseSet::starts))
      .def_prop_ro("weight_classes", view(&ClauseSet::weight_classes));
}

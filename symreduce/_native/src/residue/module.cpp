// Counts the survivors of a break and sorts them into symmetry classes.
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <variant>

#include "common/least_image/search.hpp"
#include "common/parallel.hpp"
#include "residue/classes.hpp"
#include "residue/survivors.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::residue {
namespace {

using Description = std::tuple<std::string, Terms, Terms, bool>;
// How many classes keep each number of survivors, and survivors of the first class that keeps the most.
using Tally = std::pair<std::map<std::uint32_t, std::uint64_t>, std::vector<Row>>;

constexpr std::size_t kBatchBytes = 1 << 20;
constexpr std::size_t kRowsPerTask = 64;
constexpr int kMaxThreads = 256;

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

template <class Item>
bool all_below(const std::vector<Item>& items, std::size_t bound) {
  return std::all_of(items.begin(), items.end(), [&](Item item) { return item < bound; });
}

Constraint checked(const Description& description, std::size_t degree, std::size_t terms) {
  static const std::map<std::string, Kind> kinds = {
      {"lex", Kind::kLex},           {"reflex", Kind::kReflex},        {"gray", Kind::kGray},
      {"multiset", Kind::kMultiset}, {"allperm", Kind::kAllPerm},      {"antimultiset", Kind::kAntiMultiset},
      {"renaming", Kind::kRenaming}, {"precedence", Kind::kPrecedence}};
  const auto& [name, left, right, strict] = description;
  require(kinds.count(name) == 1, "unknown kind of constraint");
  const Kind kind = kinds.at(name);
  require(!left.empty() && all_below(left, degree), "a constraint needs variables that exist");
  if (kind != Kind::kPrecedence) {
    require(all_below(right, terms), "a constraint needs variables that exist");
    require(kind == Kind::kAllPerm || left.size() == right.size(), "the sides differ in length");
  }
  return {kind, left, right, strict};
}

class Census {
 public:
  Census(const Permutation& order, const std::variant<int, std::vector<int>>& values,
         const std::vector<Description>& descriptions, const std::vector<View>& views)
      : problem_{order, {}, views, {}}, degree_(order.size()) {
    require(!order.empty() && order.size() <= kMaxDegree, "there must be 1 to 4096 variables");
    require(std::is_permutation(order.begin(), order.end(), identity(order.size()).begin()), "not a permutation");
    const int* shared = std::get_if<int>(&values);
    for (const int size : shared ? std::vector<int>(degree_, *shared) : std::get<std::vector<int>>(values)) {
      require(size >= 1 && size <= kMaxValues, "there must be 1 to 256 values");
      problem_.tops.push_back(size - 1);
      values_ = std::max(values_, size);
    }
    require(problem_.tops.size() == degree_, "each variable needs one size");
    for (const auto& [variable, images] : views) {
      require(variable < degree_ && images.size() == problem_.tops[variable] + 1u && all_below(images, images.size()),
              "not a map of a variable's values");
    }
    for (const Description& each : descriptions)
      problem_.constraints.push_back(checked(each, degree_, degree_ + views.size()));
  }

  std::uint64_t count(std::uint64_t limit, nb::handle progress) const {
    Control control(progress);
    nb::gil_scoped_release release;
    control.begin("counting survivors", 0);
    std::uint64_t found = 0;
    Survivors(problem_).each(control, [&](const Value*) {
      control.advance(1);
      return ++found <= limit;
    });
    return found;
  }

  std::optional<Tally> tally(const Chain& chain, const std::vector<Row>& blocks, std::uint32_t survivors,
                             std::size_t shown, int threads, nb::handle progress, bool on_literals) const {
    require(on_literals ? blocks.empty() : chain.degree == static_cast<int>(degree_), "the group has other points");
    require(threads >= 1 && threads <= kMaxThreads, "there must be 1 to 256 threads");
    std::vector<bool> taken(kMaxValues);
    for (const Row& block : blocks) {
      require(std::is_sorted(block.begin(), block.end()) && all_below(block, values_), "not a block of values");
      for (Value value : block) {
        require(!taken[value], "the blocks of values overlap");
        taken[value] = true;
      }
    }
    Control control(progress);
    nb::gil_scoped_release release;
    try {
      Classes classes(degree_, values_);
      control.begin("sorting survivors into classes", survivors);
      const std::vector<std::uint32_t> class_of =
          classify(action(chain, blocks, on_literals, control), survivors, threads, classes, control);
      return summary(classes.sizes(), class_of, shown, control);
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  }

 private:
  least_image::Action action(const Chain& chain, const std::vector<Row>& blocks, bool on_literals,
                             Control& control) const {
    least_image::Row sizes;
    for (const Value top : problem_.tops) sizes.push_back(top + 1);
    if (on_literals) return {chain, sizes, control};
    std::vector<least_image::Row> wide_blocks;
    for (const Row& block : blocks) wide_blocks.emplace_back(block.begin(), block.end());
    return {chain, static_cast<least_image::Value>(values_), wide_blocks, control};
  }

  std::vector<std::uint32_t> classify(const least_image::Action& action, std::uint32_t survivors, int threads,
                                      Classes& classes, Control& control) const {
    const std::size_t degree = degree_;
    std::vector<least_image::Search> workers;
    for (int worker = 0; worker < threads; ++worker) workers.emplace_back(action, control);
    std::vector<std::uint32_t> class_of;
    Row batch;
    const auto flush = [&] {
      const std::size_t rows = batch.size() / degree;
      require(class_of.size() + rows <= survivors, "there are more survivors than stated");
      parallel_for((rows + kRowsPerTask - 1) / kRowsPerTask, threads, control, [&](int worker, std::size_t task) {
        const std::size_t first = task * kRowsPerTask, last = std::min(rows, first + kRowsPerTask);
        least_image::Row wide;
        for (Value* row = &batch[first * degree]; row < batch.data() + last * degree; row += degree) {
          wide.assign(row, row + degree);
          std::copy_n(workers[worker].least(wide).begin(), degree, row);
        }
        control.advance(last - first);
      });
      classes.add(batch, class_of);
      batch.clear();
    };
    Survivors(problem_).each(control, [&](const Value* row) {
      batch.insert(batch.end(), row, row + degree);
      if (batch.size() >= kBatchBytes) flush();
      return true;
    });
    flush();
    return class_of;
  }

  // Survivors are not stored: those of the worst class are found by listing them once more.
  Tally summary(const std::vector<std::uint32_t>& sizes, const std::vector<std::uint32_t>& class_of, std::size_t shown,
                Control& control) const {
    Tally result;
    if (sizes.empty()) return result;
    for (std::uint32_t size : sizes) ++result.first[size];
    const std::size_t worst = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    const std::size_t wanted = std::min<std::size_t>(shown, sizes[worst]);
    auto number = class_of.begin();
    Survivors(problem_).each(control, [&](const Value* row) {
      if (result.second.size() < wanted && *number++ == worst) result.second.emplace_back(row, row + degree_);
      return result.second.size() < wanted;
    });
    return result;
  }

  SurvivorProblem problem_;
  std::size_t degree_;
  int values_ = 1;  // Of the largest domain.
};

}  // namespace

NB_MODULE(_residue, module) {
  nb::class_<Census>(module, "Census")
      .def(nb::init<const Permutation&, const std::variant<int, std::vector<int>>&, const std::vector<Description>&,
                    const std::vector<View>&>(),
           "order"_a, "values"_a, "constraints"_a, "views"_a = std::vector<View>{})
      .def("count", &Census::count, "limit"_a, "progress"_a.none())
      .def("tally", &Census::tally, "chain"_a, "blocks"_a, "survivors"_a, "shown"_a, "threads"_a, "progress"_a.none(),
           "on_literals"_a = false);
}

}  // namespace symreduce::residue

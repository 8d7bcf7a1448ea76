// Counts the survivors of a break and sorts them into symmetry classes.
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>

#include "common/least_image/search.hpp"
#include "common/parallel.hpp"
#include "residue/classes.hpp"
#include "residue/survivors.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce::residue {
namespace {

using Description = std::tuple<std::string, std::vector<Point>, std::vector<Point>, bool>;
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

Constraint checked(const Description& description, std::size_t degree) {
  static const std::map<std::string, Kind> kinds = {{"lex", Kind::kLex},
                                                    {"reflex", Kind::kReflex},
                                                    {"gray", Kind::kGray},
                                                    {"multiset", Kind::kMultiset},
                                                    {"allperm", Kind::kAllPerm},
                                                    {"antimultiset", Kind::kAntiMultiset},
                                                    {"precedence", Kind::kPrecedence}};
  const auto& [name, left, right, strict] = description;
  require(kinds.count(name) == 1, "unknown kind of constraint");
  const Kind kind = kinds.at(name);
  require(!left.empty() && all_below(left, degree), "a constraint needs variables that exist");
  if (kind != Kind::kPrecedence) {
    require(all_below(right, degree), "a constraint needs variables that exist");
    require(kind == Kind::kAllPerm || left.size() == right.size(), "the sides differ in length");
  }
  return {kind, left, right, strict};
}

class Census {
 public:
  Census(const Permutation& order, int values, const std::vector<Description>& descriptions)
      : order_(order), values_(values) {
    require(!order.empty() && order.size() <= kMaxDegree, "there must be 1 to 4096 variables");
    require(std::is_permutation(order.begin(), order.end(), identity(order.size()).begin()), "not a permutation");
    require(values >= 1 && values <= kMaxValues, "there must be 1 to 256 values");
    for (const Description& description : descriptions) constraints_.push_back(checked(description, order.size()));
  }

  std::uint64_t count(std::uint64_t limit, nb::handle progress) const {
    Control control(progress);
    nb::gil_scoped_release release;
    control.begin("counting survivors", 0);
    std::uint64_t found = 0;
    Survivors(order_, values_, constraints_).each(control, [&](const Row&) {
      control.advance(1);
      return ++found <= limit;
    });
    return found;
  }

  std::optional<Tally> tally(const Chain& chain, const std::vector<Row>& blocks, std::uint32_t survivors,
                             std::size_t shown, int threads, nb::handle progress) const {
    require(chain.degree == static_cast<int>(order_.size()), "the group has another degree");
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
      Classes classes(order_.size(), values_);
      control.begin("sorting survivors into classes", survivors);
      const std::vector<std::uint32_t> class_of = classify(chain, blocks, survivors, threads, classes, control);
      return summary(classes.sizes(), class_of, shown, control);
    } catch (const TooLarge&) {
      return std::nullopt;
    }
  }

 private:
  std::vector<std::uint32_t> classify(const Chain& chain, const std::vector<Row>& blocks, std::uint32_t survivors,
                                      int threads, Classes& classes, Control& control) const {
    const std::size_t degree = order_.size();
    std::vector<least_image::Row> wide_blocks;
    for (const Row& block : blocks) wide_blocks.emplace_back(block.begin(), block.end());
    const least_image::Action action(chain, values_, wide_blocks, control);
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
      for (std::size_t row = 0; row < rows; ++row) class_of.push_back(classes.add(&batch[row * degree]));
      batch.clear();
    };
    Survivors(order_, values_, constraints_).each(control, [&](const Row& row) {
      batch.insert(batch.end(), row.begin(), row.end());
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
    Survivors(order_, values_, constraints_).each(control, [&](const Row& row) {
      if (result.second.size() < wanted && *number++ == worst) result.second.push_back(row);
      return result.second.size() < wanted;
    });
    return result;
  }

  Permutation order_;
  int values_;
  std::vector<Constraint> constraints_;
};

}  // namespace

NB_MODULE(_residue, module) {
  nb::class_<Census>(module, "Census")
      .def(nb::init<const Permutation&, int, const std::vector<Description>&>(), "order"_a, "values"_a, "constraints"_a)
      .def("count", &Census::count, "limit"_a, "progress"_a.none())
      .def("tally", &Census::tally, "chain"_a, "blocks"_a, "survivors"_a, "shown"_a, "threads"_a, "progress"_a.none());
}

}  // namespace symreduce::residue

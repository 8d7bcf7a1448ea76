#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <stdexcept>

#include "common/schreier_sims.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

void check_permutation(const Permutation& permutation, int degree) {
  Permutation sorted = permutation;
  std::sort(sorted.begin(), sorted.end());
  if (sorted != identity(degree)) throw std::invalid_argument("not a permutation of the group's points");
}

std::optional<Chain> build_chain(int degree, const std::vector<Permutation>& generators, double log_order_bound,
                                 std::size_t max_entries) {
  if (degree < 0 || degree > kMaxDegree) throw std::invalid_argument("degree out of range");
  for (const Permutation& generator : generators) check_permutation(generator, degree);
  Control control;
  nb::gil_scoped_release release;
  return schreier_sims(degree, generators, log_order_bound, max_entries, control);
}

bool contains(const Chain& chain, const Permutation& element) {
  check_permutation(element, chain.degree);
  Permutation prefix = identity(chain.degree), product;
  for (const Level& level : chain.levels) {
    const auto match = std::find_if(level.orbit.begin(), level.orbit.end(),
                                    [&](Point point) { return prefix[point] == element[level.base]; });
    if (match == level.orbit.end()) return false;
    compose(prefix, level.transversal[match - level.orbit.begin()], product);
    prefix.swap(product);
  }
  return prefix == element;
}

class CycleCounter {
 public:
  CycleCounter(const Chain& chain, Control& control)
      : chain_(chain),
        control_(control),
        prefixes_(chain.levels.size() + 1, identity(chain.degree)),
        counts_(chain.degree + 1) {}

  std::vector<std::uint64_t> count() {
    visit(0);
    return counts_;
  }

 private:
  void visit(std::size_t level) {
    if (level == chain_.levels.size()) {
      ++counts_[cycles(prefixes_[level])];
      if (++visited_ % 1024 == 0) control_.poll();
      return;
    }
    for (const Permutation& step : chain_.levels[level].transversal) {
      compose(prefixes_[level], step, prefixes_[level + 1]);
      visit(level + 1);
    }
  }

  // Destroys the element, which saves a separate record of the points seen.
  static int cycles(Permutation& element) {
    constexpr Point kSeen = kMaxDegree;
    int count = 0;
    for (std::size_t start = 0; start < element.size(); ++start) {
      count += element[start] != kSeen;
      for (std::size_t point = start; element[point] != kSeen;) point = std::exchange(element[point], kSeen);
    }
    return count;
  }

  const Chain& chain_;
  Control& control_;
  std::vector<Permutation> prefixes_;
  std::vector<std::uint64_t> counts_;
  std::uint64_t visited_ = 0;
};

std::vector<std::uint64_t> cycle_counts(const Chain& chain) {
  Control control;
  nb::gil_scoped_release release;
  return CycleCounter(chain, control).count();
}

std::vector<std::vector<Point>> orbits(const Chain& chain) {
  std::vector<std::vector<Point>> result;
  for (const Level& level : chain.levels) result.push_back(level.orbit);
  return result;
}

}  // namespace
}  // namespace symreduce

NB_MODULE(_groups, module) {
  using namespace symreduce;
  nb::set_leak_warnings(false);  // a group may well be alive when Python exits
  nb::class_<Chain>(module, "Chain")
      .def_ro("degree", &Chain::degree)
      .def("orbits", &orbits)
      .def(
          "transversal", [](const Chain& chain, std::size_t level) { return chain.levels.at(level).transversal; },
          "level"_a)
      .def(
          "representative",
          [](const Chain& chain, std::size_t level, std::size_t position) {
            return chain.levels.at(level).transversal.at(position);
          },
          "level"_a, "position"_a)
      .def("contains", &contains, "element"_a)
      .def("cycle_counts", &cycle_counts);
  module.def("build_chain", &build_chain, "degree"_a, "generators"_a, "log_order_bound"_a, "max_entries"_a);
}

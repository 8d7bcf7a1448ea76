#include "common/least_image/search.hpp"

#include <algorithm>
#include <stdexcept>

#include "common/least_image/cell_tree.hpp"
#include "common/least_image/chain_tree.hpp"
#include "common/least_image/reason.hpp"
#include "common/least_image/walk.hpp"

namespace symreduce::least_image {

// A search for smaller images: those of `upper` are compared with `lower`. They differ at the open variables.
struct Question {
  Row upper, lower;
  std::vector<char> open;  // Empty if there are none.
};

namespace {

constexpr std::uint64_t kNodesPerElement = 256;
constexpr std::uint64_t kSmallOrder = 200;
constexpr std::uint64_t kSmallOrderWithRoots = 20000;

template <class Tree, class Found>
bool ask(Walk<Tree>& walk, const Question& question, std::uint64_t effort, bool pruning, Found found) {
  const bool partial = !question.open.empty();
  const Row& bound = partial ? question.lower : question.upper;
  const Assignment row{question.upper.data(), partial ? question.open.data() : nullptr};
  return walk.find_smaller(row, bound.data(), bound.size(), effort, pruning, found);
}

// Whether random dives suggest that listing the improving elements would pass a limit by far.
bool looks_too_long(Walk<ChainTree>& walk, const Row& row, const std::vector<std::uint64_t>& coset_sizes,
                    double max_elements, double max_nodes) {
  constexpr int kDives = 32;
  constexpr double kMargin = 2;
  double elements = 0, nodes = 0;
  for (int dive = 0; dive < kDives; ++dive) {
    nodes += walk.dive({row.data(), nullptr}, row.data(), row.size(),
                       [&](std::size_t depth, double weight) { elements += weight * coset_sizes[depth]; });
  }
  return elements > kDives * kMargin * max_elements || nodes > kDives * kMargin * max_nodes;
}

}  // namespace

// The walks of an action, each made when it is first needed, and the row in the form that each takes.
class Search::Walks {
 public:
  Walks(const Action& action, Control& control) : action_(action), control_(control) {}

  void set(const Row& row) {
    if (row.size() != action_.variables()) throw std::invalid_argument("an assignment has the wrong length");
    by_variable_.upper = row;
    by_variable_.open.clear();
    for (std::size_t variable = 0; action_.maps_values() && variable < row.size(); ++variable) {
      by_variable_.upper[variable] = std::min(row[variable], action_.literals().sizes[variable]);
    }
  }

  // Returns whether every variable is assigned.
  bool set(const std::vector<int>& row, int values) {
    if (row.size() != action_.variables()) throw std::invalid_argument("an assignment has the wrong length");
    if (!action_.maps_values() && (values < 1 || values > kNone))
      throw std::invalid_argument("there must be 1 to 65535 values");
    auto& [upper, lower, open] = by_variable_;
    upper.resize(row.size());
    lower.resize(row.size());
    open.resize(row.size());
    for (std::size_t variable = 0; variable < row.size(); ++variable) {
      const int size = action_.maps_values() ? action_.literals().sizes[variable] : values;
      if (row[variable] >= size) throw std::invalid_argument("a value is out of range");
      open[variable] = row[variable] < 0;
      upper[variable] = open[variable] ? size - 1 : row[variable];
      lower[variable] = open[variable] ? 0 : row[variable];
    }
    if (std::count(open.begin(), open.end(), true) == 0) open.clear();
    return open.empty();
  }

  // Calls `use` with a walk and the question for it. This one goes down the whole chain, whatever is known of it.
  template <class Use>
  auto with_cosets(Use use) {
    if (!action_.maps_values()) return use(made(cosets_, action_.chain(), nullptr, nullptr), by_variable_);
    spell_out();
    return use(made(cosets_, action_.chain(), nullptr, last_of_variable_.data()), by_literal_);
  }

  template <class Use>
  auto with_chain(Use use) {
    if (!action_.renaming()) return with_cosets(use);
    return use(made(renaming_, action_.chain_without_renaming(), &*action_.renaming(), nullptr), by_variable_);
  }

  template <class Use>
  auto with_best(Use use) {
    if (!action_.layout()) return with_chain(use);
    if (!cells_) cells_.emplace(CellTree(*action_.layout()), control_);
    return use(*cells_, by_variable_);
  }

  const Row& least() {
    return *with_best([&](auto& walk, const Question& question) {
      const Row& image = walk.least(question.upper.data(), question.upper.size());
      return &question == &by_literal_ ? &gathered(image) : &image;
    });
  }

 private:
  Walk<ChainTree>& made(std::optional<Walk<ChainTree>>& walk, const Chain& chain, const Renaming* renaming,
                        const char* implied) {
    if (!walk) walk.emplace(ChainTree(chain, renaming, implied), control_);
    return *walk;
  }

  // With 0 for each literal that holds and 1 for the others, rows keep their order, and elements only move entries.
  void spell_out() {
    const Literals& literals = action_.literals();
    const bool partial = !by_variable_.open.empty();
    auto& [upper, lower, open] = by_literal_;
    upper.assign(literals.count(), 1);
    open.assign(partial ? literals.count() : 0, false);
    last_of_variable_.resize(literals.count());
    for (std::size_t variable = 0; variable < literals.sizes.size(); ++variable) {
      const Value value = by_variable_.upper[variable], size = literals.sizes[variable];
      last_of_variable_[literals.first[variable] + size - 1] = true;
      if (partial && by_variable_.open[variable]) {
        std::fill_n(&open[literals.first[variable]], size, true);
      } else if (value < size) {
        upper[literals.first[variable] + value] = 0;
      }
    }
    lower.resize(open.size());
    for (std::size_t literal = 0; literal < open.size(); ++literal) lower[literal] = open[literal] ? 0 : upper[literal];
  }

  const Row& gathered(const Row& spelt) {
    const Literals& literals = action_.literals();
    image_ = literals.sizes;
    for (std::size_t literal = 0; literal < spelt.size(); ++literal) {
      if (spelt[literal] == 0) image_[literals.variable[literal]] = literals.value(literal);
    }
    return image_;
  }

  const Action& action_;
  Control& control_;
  Question by_variable_, by_literal_;
  std::vector<char> last_of_variable_;
  Row image_;
  std::optional<Walk<ChainTree>> cosets_, renaming_;
  std::optional<Walk<CellTree>> cells_;
};

Search::Search(const Action& action, Control& control)
    : action_(action), walks_(std::make_unique<Walks>(action, control)) {}
Search::Search(Search&&) noexcept = default;
Search::~Search() = default;

const Row& Search::least(const Row& row) {
  walks_->set(row);
  return walks_->least();
}

Permutation Search::least_element() const {
  return walks_->with_best([](auto& walk, const Question&) { return walk.least_element(); });
}

std::optional<bool> Search::is_leader(const Row& row, std::uint64_t effort) {
  walks_->set(row);
  const auto test = [&](auto& walk, const Question& question) -> std::optional<bool> {
    bool beaten = false;
    if (ask(walk, question, effort, true, [&] { return !(beaten = true); })) return true;
    return beaten ? std::optional<bool>(false) : std::nullopt;
  };
  // In a small group, cosets settle this sooner than the tables are filled, the more so if that is done for each root.
  const bool has_roots = action_.layout() && action_.layout()->roots.size() > 1;
  const bool is_small = action_.chain_without_renaming().order() <= (has_roots ? kSmallOrderWithRoots : kSmallOrder);
  return is_small ? walks_->with_chain(test) : walks_->with_best(test);
}

std::optional<std::vector<Permutation>> Search::improving(const Row& row, std::size_t count, std::uint64_t effort) {
  walks_->set(row);
  std::vector<Permutation> elements;
  if (count == 0) return elements;
  const auto within = [&](std::uint64_t nodes) {
    return [&, nodes](auto& walk, const Question& question) {
      const bool finished = ask(walk, question, nodes, true, [&] {
        elements.push_back(walk.found_element());
        // Further elements are a luxury, and must not cost a whole search.
        if (elements.size() == 1) walk.limit(kNodesPerElement * count);
        return elements.size() < count;
      });
      return finished || !elements.empty();
    };
  };
  // Cosets come first, since they offer many elements where a sorted cell offers one.
  const std::uint64_t brief = std::min(effort, kNodesPerElement * (count + 16));
  if (action_.layout() && walks_->with_chain(within(brief))) return elements;
  if (walks_->with_best(within(effort))) return elements;
  return std::nullopt;
}

std::optional<std::vector<std::uint64_t>> Search::all_improving(const Row& row, std::uint64_t limit) {
  walks_->set(row);
  limit = std::min<std::uint64_t>(limit, 1 << 28);
  const Chain& chain = action_.chain();
  std::vector<std::uint64_t> numbers, coset_sizes;
  for (std::size_t depth = 0; depth <= chain.levels.size(); ++depth) coset_sizes.push_back(chain.order(depth));
  const bool finished = walks_->with_cosets([&](Walk<ChainTree>& walk, const Question& question) {
    const std::uint64_t effort = 2 * limit + 16384;
    if (chain.order() > effort && looks_too_long(walk, question.upper, coset_sizes, limit, effort)) return false;
    return ask(walk, question, effort, false, [&] {
      const std::uint64_t size = coset_sizes[walk.found_depth()];
      if (size > limit - numbers.size()) return false;
      std::uint64_t first = 0;
      for (std::size_t depth = 0; depth < walk.found_depth(); ++depth)
        first += walk.choice(depth) * coset_sizes[depth + 1];
      for (std::uint64_t offset = 0; offset < size; ++offset) numbers.push_back(first + offset);
      return true;
    });
  });
  if (!finished) return std::nullopt;
  return numbers;
}

std::optional<Refutation> Search::refute(const std::vector<int>& row, int values, std::uint64_t effort) {
  if (walks_->set(row, values)) effort = kUnlimited;
  std::optional<Refutation> refutation;
  walks_->with_best([&](auto& walk, const Question& question) {
    return ask(walk, question, effort, true, [&] {
      Permutation element = walk.found_element();
      if (auto variables = reason(action_, element, row, values))
        refutation = {std::move(element), std::move(*variables)};
      return !refutation;
    });
  });
  return refutation;
}

}  // namespace symreduce::least_image

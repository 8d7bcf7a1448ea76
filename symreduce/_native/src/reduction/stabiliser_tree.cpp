#include "reduction/stabiliser_tree.hpp"

#include "common/schreier_sims.hpp"

namespace symreduce {
namespace {

// Of all the permutations that the tree holds.
constexpr std::size_t kMaxTreeEntries = 8 << 20;

// `swap` must be its own inverse.
Permutation renamed(const Permutation& element, const Permutation& swap) {
  return product(swap, product(element, swap));
}

}  // namespace

StabiliserTree::StabiliserTree(const Chain& chain, Control& control)
    : degree_(chain.degree), control_(control), root_(make_node(chain, 0, identity(degree_))), to_node_(degree_) {}

void StabiliserTree::restart() {
  node_ = root_.get();
  std::iota(to_node_.begin(), to_node_.end(), Point{0});
}

bool StabiliserTree::fix(Point point) {
  if (node_ == nullptr) return false;
  const Point image = to_node_[point], least = node_->least[image];
  if (!node_->is_moved[least]) return true;
  if (!node_->is_explored[least]) {
    node_->children[least] = stabiliser(*node_, least);
    node_->is_explored[least] = true;
  }
  const Permutation& to_least = node_->to_least[image];
  node_ = node_->children[least].get();
  if (node_ != nullptr && image != least) compose(to_least, to_node_, to_node_);
  return node_ != nullptr;
}

bool StabiliserTree::can_lower(Point point) const {
  if (node_ == nullptr) return false;
  const Point orbit = node_->least[to_node_[point]];
  return std::any_of(to_node_.begin(), to_node_.begin() + point,
                     [&](Point image) { return node_->least[image] == orbit; });
}

// The node of the chain's subgroup at a level, with two points swapped back.
std::unique_ptr<StabiliserTree::Stabiliser> StabiliserTree::make_node(const Chain& chain, std::size_t level,
                                                                      const Permutation& swap) {
  std::size_t count = degree_;
  for (std::size_t k = level; k < chain.levels.size(); ++k) count += chain.levels[k].orbit.size();
  if (level == chain.levels.size() || (entries_ += count * degree_) > kMaxTreeEntries) return nullptr;
  auto node = std::make_unique<Stabiliser>();
  node->log_order = 0;
  for (; level < chain.levels.size(); ++level) {
    const std::vector<Permutation>& transversal = chain.levels[level].transversal;
    node->log_order += std::log(static_cast<double>(transversal.size()));
    for (std::size_t k = 1; k < transversal.size(); ++k) node->generators.push_back(renamed(transversal[k], swap));
  }
  node->least = identity(degree_);
  node->to_least.resize(degree_);
  node->is_moved.resize(degree_);
  node->is_explored.resize(degree_);
  node->children.resize(degree_);
  for (int least = 0; least < degree_; ++least) {
    if (node->least[least] != least) continue;
    std::vector<Point> orbit{static_cast<Point>(least)};
    for (std::size_t k = 0; k < orbit.size(); ++k) {
      for (const Permutation& generator : node->generators) {
        const Point image = generator[orbit[k]];
        if (node->least[image] == least) continue;
        node->least[image] = least;
        node->to_least[image] = k == 0 ? inverse(generator) : product(node->to_least[orbit[k]], inverse(generator));
        orbit.push_back(image);
      }
    }
    node->is_moved[least] = orbit.size() > 1;
  }
  return node;
}

// A chain's first base is point 0, so the point takes that name for a while.
std::unique_ptr<StabiliserTree::Stabiliser> StabiliserTree::stabiliser(const Stabiliser& node, Point point) {
  if (entries_ > kMaxTreeEntries) return nullptr;
  Permutation swap = identity(degree_);
  std::swap(swap[0], swap[point]);
  std::vector<Permutation> generators;
  for (const Permutation& generator : node.generators) generators.push_back(renamed(generator, swap));
  const std::optional<Chain> chain = schreier_sims(degree_, generators, node.log_order, kMaxTreeEntries, control_);
  return chain ? make_node(*chain, 1, swap) : nullptr;
}

}  // namespace symreduce

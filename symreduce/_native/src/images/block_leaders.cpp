#include "images/block_leaders.hpp"

namespace symreduce::images {

BlockLeaders::BlockLeaders(const least_image::Action& action, const Assignments& table)
    : action_(action),
      table_(table),
      bits_(action.maps_values() ? 1 : table.bits()),
      path_(action.chain().levels.size(), identity(action.chain().degree)) {}

bool BlockLeaders::suits(const least_image::Action& action, std::size_t rows) {
  constexpr std::uint64_t kElementsPerRow = 128;
  return action.chain().order() <= kElementsPerRow * rows;
}

Lanes BlockLeaders::find(std::size_t block) {
  if (action_.maps_values()) spell_out(block);
  planes_ = action_.maps_values() ? spelt_.data() : table_.planes(block, 0);
  leading_ = table_.live(block);
  if (!path_.empty()) visit(0, ~Lanes{}, true);
  return leading_;
}

// As in the search, a literal is 0 where it holds, so that elements only move entries.
void BlockLeaders::spell_out(std::size_t block) {
  const least_image::Literals& literals = action_.literals();
  spelt_.resize(literals.count());
  for (std::size_t literal = 0; literal < spelt_.size(); ++literal) {
    spelt_[literal] = ~table_.taking(block, literals.variable[literal], literals.value(literal));
  }
}

void BlockLeaders::visit(std::size_t depth, const Lanes& tied_above, bool on_identity) {
  const Chain& chain = action_.chain();
  const Level& level = chain.levels[depth];
  const bool is_last = depth + 1 == path_.size();
  const std::size_t stop = is_last ? chain.degree : chain.levels[depth + 1].base;
  const Point* above = path_[depth].data();
  // Every row ties with the identity to the end, and there is nothing to learn from that.
  for (std::size_t choice = is_last && on_identity; choice < level.orbit.size(); ++choice) {
    const Point* below = level.transversal[choice].data();
    Lanes tied = tied_above & leading_, improved;
    for (std::size_t point = level.base; point < stop && tied.any(); ++point) {
      const Lanes *own = planes_ + point * bits_, *image = planes_ + above[below[point]] * bits_;
      improved |= bits_ == 1 ? greater_lanes(own, image, 1, tied) : greater_lanes(own, image, bits_, tied);
    }
    leading_ &= ~improved;
    if (is_last || !tied.any()) continue;
    Point* child = path_[depth + 1].data();
    for (std::size_t point = stop; point < chain.degree; ++point) child[point] = above[below[point]];
    visit(depth + 1, tied, on_identity && choice == 0);
  }
}

}  // namespace symreduce::images

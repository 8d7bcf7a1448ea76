// A group acting on assignments, with whatever structure makes its images quick to search.
#pragma once

#include <optional>
#include <vector>

#include "common/control.hpp"
#include "common/least_image/layout.hpp"
#include "common/least_image/renaming.hpp"

namespace symreduce::least_image {

// The image of x under g has the point p exactly when x has g(p). The chain must outlive the action.
class Action {
 public:
  // The chain's points are the variables or, with `sizes`, their literals. A variable then has no value if its entry
  // is its size or more. That is the same under every element, and sorts last.
  Action(const Chain& chain, const std::optional<Row>& sizes, Control& control);

  // The chain's points are variables of `values` values. All permutations within each ascending block of values join
  // it.
  Action(const Chain& chain, Value values, const std::vector<Row>& blocks, Control& control);

  const Chain& chain() const { return chain_; }
  bool maps_values() const { return maps_values_; }
  std::size_t variables() const { return literals_.sizes.size(); }
  // One for each variable unless the group maps values.
  const Literals& literals() const { return literals_; }

  // With interchangeable values, their renaming and the chain of what the group does to the variables.
  const std::optional<Renaming>& renaming() const { return renaming_; }
  const Chain& chain_without_renaming() const { return variable_chain_ ? *variable_chain_ : chain_; }

  const std::optional<TupleLayout>& layout() const { return layout_; }

 private:
  void find_layout(Control& control);

  const Chain& chain_;
  bool maps_values_;
  Literals literals_;
  std::optional<Chain> variable_chain_;
  std::optional<Renaming> renaming_;
  std::optional<TupleLayout> layout_;
};

}  // namespace symreduce::least_image

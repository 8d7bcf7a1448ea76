// Lists of lex constraints, and of group elements with their lex-leader constraints.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "images/literals.hpp"

namespace symreduce::images {

using Pair = std::pair<Term, Term>;
using Constraint = std::vector<Pair>;

// The constraint x <=lex x[element], less the pairs that earlier pairs make equal (Rule 1).
Constraint lex_leader(const Permutation& element);

// The same for a permutation of the literals. It ends at a pair that cannot be equal.
Constraint lex_leader(const Permutation& element, Literals& literals);

void require_permutation(const Permutation& element, std::size_t degree);

class Constraints {
 public:
  Constraints(std::size_t variables, std::vector<Constraint> constraints, SharedLiterals literals = nullptr);

  std::size_t variables() const { return variables_; }
  const SharedLiterals& literals() const { return literals_; }
  std::size_t size() const { return constraints_.size(); }
  const Constraint& operator[](std::size_t index) const { return constraints_[index]; }
  const Constraint& at(std::size_t index) const { return constraints_.at(index); }
  auto begin() const { return constraints_.begin(); }
  auto end() const { return constraints_.end(); }

  // The longest prefixes that need no variable after `variable`, of those that do need `variable` itself.
  Constraints decided_by(std::size_t variable) const;

 private:
  std::size_t variables_;
  std::vector<Constraint> constraints_;
  SharedLiterals literals_;
};

class Elements : public Constraints {
 public:
  // With `literals`, the elements permute those.
  Elements(std::size_t variables, std::vector<Permutation> elements, const SharedLiterals& literals = nullptr);

  const Permutation& element(std::size_t index) const { return elements_.at(index); }

 private:
  std::vector<Permutation> elements_;
};

}  // namespace symreduce::images

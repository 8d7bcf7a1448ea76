#include "images/constraints.hpp"

#include <algorithm>
#include <stdexcept>

namespace symreduce::images {
namespace {

std::size_t point_count(std::size_t variables, const SharedLiterals& literals) {
  if (literals && literals->sizes().size() != variables) throw std::invalid_argument("the sizes do not fit");
  return literals ? literals->first(variables) : variables;
}

std::vector<Constraint> lex_leaders(std::size_t variables, const std::vector<Permutation>& elements,
                                    const SharedLiterals& literals) {
  const std::size_t degree = point_count(variables, literals);
  std::vector<Constraint> constraints;
  constraints.reserve(elements.size());
  for (const Permutation& element : elements) {
    require_permutation(element, degree);
    constraints.push_back(literals ? lex_leader(element, *literals) : lex_leader(element));
  }
  return constraints;
}

}  // namespace

Constraint lex_leader(const Permutation& element) {
  // The one pair of a cycle that the others imply is its last: the pair of its largest point.
  Constraint pairs(element.size());
  std::vector<char> seen(element.size(), false);
  std::size_t first = element.size();
  for (std::size_t point = element.size(); point-- > 0;) {
    if (seen[point]) {
      pairs[--first] = {static_cast<Point>(point), element[point]};
    }
    for (std::size_t next = point; !seen[next]; next = element[next]) seen[next] = true;
  }
  pairs.erase(pairs.begin(), pairs.begin() + static_cast<std::ptrdiff_t>(first));
  return pairs;
}

Constraint lex_leader(const Permutation& element, Literals& literals) {
  const std::vector<Point>& sizes = literals.sizes();
  std::vector<std::size_t> owner, image(sizes.size());
  for (std::size_t variable = 0; variable < sizes.size(); ++variable)
    owner.resize(owner.size() + sizes[variable], variable);
  for (std::size_t variable = 0; variable < sizes.size(); ++variable) {
    image[variable] = owner[element[literals.first(variable)]];
  }
  for (std::size_t point = 0; point < owner.size(); ++point) {
    if (owner[element[point]] != image[owner[point]]) throw std::invalid_argument("an element splits a variable");
  }
  // For the last variable of each cycle, how many values one trip around the cycle brings back; -1 for the others.
  std::vector<int> returning(sizes.size(), -1);
  std::vector<char> seen(sizes.size(), false);
  for (std::size_t variable = sizes.size(); variable-- > 0;) {
    if (seen[variable]) continue;
    for (std::size_t next = variable; !seen[next]; next = image[next]) seen[next] = true;
    returning[variable] = 0;
    for (std::size_t start = literals.first(variable); start < literals.first(variable + 1); ++start) {
      std::size_t point = element[start];
      while (owner[point] != variable) point = element[point];
      returning[variable] += point == start;
    }
  }
  Constraint pairs;
  Permutation undo;
  for (std::size_t variable = 0; variable < sizes.size(); ++variable) {
    if (returning[variable] == sizes[variable] || sizes[variable] == 1) continue;
    undo.resize(sizes[variable]);
    for (Point value = 0; value < sizes[variable]; ++value) {
      undo[element[literals.first(variable) + value] - literals.first(image[variable])] = value;
    }
    pairs.emplace_back(static_cast<Term>(variable), literals.term(image[variable], undo));
    if (returning[variable] == 0) break;
  }
  return pairs;
}

void require_permutation(const Permutation& element, std::size_t degree) {
  if (element.size() != degree) throw std::invalid_argument("a permutation has the wrong degree");
  std::vector<char> seen(degree, false);
  for (const Point image : element) {
    if (image >= degree || seen[image]) throw std::invalid_argument("not a permutation");
    seen[image] = true;
  }
}

Constraints::Constraints(std::size_t variables, std::vector<Constraint> constraints, SharedLiterals literals)
    : variables_(variables), constraints_(std::move(constraints)), literals_(std::move(literals)) {
  point_count(variables, literals_);
  const auto is_known = [&](Term term) { return literals_ ? literals_->knows(term) : term < variables; };
  if (variables > kMaxDegree) throw std::invalid_argument("too many variables");
  for (const Constraint& constraint : constraints_) {
    for (const auto& [left, right] : constraint) {
      if (!is_known(left) || !is_known(right)) throw std::invalid_argument("a variable is out of range");
    }
  }
}

Constraints Constraints::decided_by(std::size_t variable) const {
  const auto last = [](Pair pair) { return std::max(variable_of(pair.first), variable_of(pair.second)); };
  std::vector<Constraint> prefixes;
  for (const Constraint& constraint : constraints_) {
    const auto is_later = [&](Pair pair) { return last(pair) > variable; };
    const auto is_new = [&](Pair pair) { return last(pair) == variable; };
    const auto stop = std::find_if(constraint.begin(), constraint.end(), is_later);
    if (std::any_of(constraint.begin(), stop, is_new)) prefixes.emplace_back(constraint.begin(), stop);
  }
  return Constraints(variables_, std::move(prefixes), literals_);
}

Elements::Elements(std::size_t variables, std::vector<Permutation> elements, const SharedLiterals& literals)
    : Constraints(variables, lex_leaders(variables, elements, literals), literals), elements_(std::move(elements)) {}

}  // namespace symreduce::images

// Finds "at most one" in variables that only clauses of two literals have, whatever code or grid they spell.
#include <map>

#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::uint64_t kExcludingSteps = 200;

// The connected sets of such variables, by the outside literals that imply some of theirs.
std::map<std::vector<Code>, std::vector<Variable>> by_inputs(const Clauses& clauses, const std::vector<bool>& is_link) {
  std::map<std::vector<Code>, std::vector<Variable>> parts;
  std::vector<bool> is_seen(clauses.variables);
  for (Variable start = 0; start < clauses.variables; ++start) {
    if (!is_link[start] || is_seen[start]) continue;
    std::vector<Variable> part{start};
    std::vector<Code> inputs;
    is_seen[start] = true;
    for (std::size_t at = 0; at < part.size(); ++at) {
      for (ClauseId clause : clauses.around(part[at])) {
        for (Code code : clauses[clause]) {
          if (!is_link[code / 2]) inputs.push_back(code ^ 1);
          if (is_link[code / 2] && !is_seen[code / 2]) is_seen[code / 2] = true, part.push_back(code / 2);
        }
      }
    }
    std::sort(inputs.begin(), inputs.end());
    inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
    const auto are_opposite = [](Code one, Code two) { return one / 2 == two / 2; };
    if (inputs.size() < 3 || std::adjacent_find(inputs.begin(), inputs.end(), are_opposite) != inputs.end()) continue;
    auto& inner = parts[inputs];
    inner.insert(inner.end(), part.begin(), part.end());
  }
  return parts;
}

}  // namespace

std::vector<Counter> exclusions(const Clauses& clauses, Control& control) {
  Effort effort(control, kLeastSteps + kExcludingSteps * clauses.length());
  std::vector<bool> is_link(clauses.variables);
  for (Variable variable = 0; variable < clauses.variables; ++variable) {
    const Span own = clauses.around(variable);
    is_link[variable] =
        !clauses.kept[variable] && clauses.with(2 * variable).size() && clauses.with(2 * variable + 1).size() &&
        std::all_of(own.begin(), own.end(), [&](ClauseId clause) { return clauses[clause].size() == 2; });
  }
  std::vector<Counter> counters;
  Stamps is_inner(clauses.variables), is_input(2 * clauses.variables), is_true(2 * clauses.variables);
  std::vector<Code> reached;
  // Propagates one literal through the inner variables. Returns the number of inputs made false, or -1 on a conflict.
  const auto propagate = [&](Code start) {
    std::ptrdiff_t excluded = 0;
    is_true.add(start);
    reached = {start};
    for (std::size_t at = 0; at < reached.size(); ++at) {
      effort.spend(clauses.with(reached[at] ^ 1).size());
      for (ClauseId clause : clauses.with(reached[at] ^ 1)) {
        if (clauses[clause].size() != 2) continue;
        const Code next = clauses.beside(clause, reached[at] ^ 1);
        if (!is_inner.has(next / 2) && !is_input.has(next ^ 1)) continue;
        if (is_true.has(next ^ 1)) return std::ptrdiff_t{-1};
        if (!is_true.add(next)) continue;
        is_inner.has(next / 2) ? reached.push_back(next) : void(++excluded);
      }
    }
    return excluded;
  };
  for (const auto& [inputs, inner] : by_inputs(clauses, is_link)) {
    is_inner.clear(), is_input.clear();
    for (Variable variable : inner) is_inner.add(variable);
    for (Code input : inputs) is_input.add(input);
    const std::ptrdiff_t rest = inputs.size() - 1;
    bool holds = std::all_of(inputs.begin(), inputs.end(), [&](Code input) {
      is_true.clear();
      return effort.is_left() && propagate(input) == rest;
    });
    // With every input false, the inner variables need values too. Then so they do after any propagation.
    is_true.clear();
    for (Variable variable : inner) {
      if (!holds || is_true.has(2 * variable) || is_true.has(2 * variable + 1) || propagate(2 * variable) >= 0)
        continue;
      for (Code code : reached) is_true.remove(code);
      holds = propagate(2 * variable + 1) >= 0 && effort.is_left();
    }
    if (!holds) continue;
    Counter counter{inputs, std::vector<std::uint8_t>(inputs.size() + 1), inner, {}};
    counter.allowed[0] = counter.allowed[1] = true;
    for (Code input : inputs) {
      for (ClauseId clause : clauses.with(input ^ 1)) {
        if (clauses[clause].size() == 2 && is_input.has(clauses.beside(clause, input ^ 1) ^ 1))
          counter.others.push_back(clause);
      }
    }
    // If clauses on the inputs say it all, the other variables are something else.
    if (counter.others.size() < inputs.size() * rest) counters.push_back(std::move(counter));
  }
  return counters;
}

}  // namespace symreduce::lifting

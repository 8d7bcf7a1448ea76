// Finds trees of XOR gates, whether or not their outputs are asserted.
#include <array>
#include <optional>

#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

struct Parity {
  std::array<Variable, 3> variables;
  bool is_odd;
};

// The two parities of three variables that are all the clauses of this one, if there are such.
std::optional<std::array<Parity, 2>> linked_by(const Clauses& clauses, Variable variable) {
  if (clauses.kept[variable] || clauses.with(2 * variable).size() != 4 || clauses.with(2 * variable + 1).size() != 4)
    return {};
  std::array<Parity, 2> found;
  std::size_t count = 0, sizes[2] = {0, 0};
  for (ClauseId clause : clauses.around(variable)) {
    const Span codes = clauses[clause];
    if (codes.size() != 3) return {};
    const Parity own{{codes[0] / 2, codes[1] / 2, codes[2] / 2}, (codes[0] ^ codes[1] ^ codes[2]) % 2 == 0};
    std::size_t at = 0;
    while (at < count && (found[at].variables != own.variables || found[at].is_odd != own.is_odd)) ++at;
    if (at == 2) return {};
    if (at == count) found[count++] = own;
    ++sizes[at];
  }
  // No clause is there twice, so four make a parity.
  return sizes[0] == 4 && sizes[1] == 4 && found[0].variables != found[1].variables ? std::optional{found}
                                                                                    : std::nullopt;
}

}  // namespace

std::vector<Counter> parity_trees(const Clauses& clauses, Control& control) {
  Effort effort(control, UINT64_MAX);
  std::vector<Counter> counters;
  std::vector<bool> is_passed(clauses.variables);
  Stamps seen(clauses.variables);
  for (Variable start = 0; start < clauses.variables; ++start) {
    effort.spend(1);
    const auto first = is_passed[start] ? std::nullopt : linked_by(clauses, start);
    if (!first) continue;
    Counter counter;
    bool is_tree = true, is_odd = false;
    // Each parity with the variable through which it was reached.
    std::vector<std::pair<Parity, Variable>> waiting{{(*first)[0], start}, {(*first)[1], start}};
    seen.clear(), seen.add(start), counter.inner = {start};
    while (!waiting.empty()) {
      const auto [parity, from] = waiting.back();
      waiting.pop_back(), effort.spend(10);
      is_odd ^= parity.is_odd;
      for (Variable variable : parity.variables) {
        if (variable == from) continue;
        if (!seen.add(variable)) {
          is_tree = false;
        } else if (const auto both = linked_by(clauses, variable)) {
          counter.inner.push_back(variable), is_passed[variable] = true;
          waiting.emplace_back((*both)[(*both)[0].variables == parity.variables], variable);
        } else {
          counter.inputs.push_back(2 * variable);
        }
      }
    }
    for (std::size_t total = 0; total <= counter.inputs.size(); ++total) counter.allowed.push_back(total % 2 == is_odd);
    if (is_tree) counters.push_back(std::move(counter));
  }
  return counters;
}

}  // namespace symreduce::lifting

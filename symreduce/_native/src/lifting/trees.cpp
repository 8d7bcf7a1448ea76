// Finds trees of constraints on three variables: of XOR gates, and of "exactly one", which is what a ladder is.
#include <array>
#include <optional>

#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

// Exactly one of the literals is true, or an odd number of them is.
using Triple = std::array<Code, 3>;
// The two triples that are all the clauses of a variable.
using Link = std::optional<std::array<Triple, 2>>;

Link parity_link(const Clauses& clauses, Variable variable) {
  if (clauses.with(2 * variable).size() != 4 || clauses.with(2 * variable + 1).size() != 4) return {};
  std::array<Triple, 2> found;
  std::size_t count = 0, sizes[2] = {0, 0};
  for (ClauseId clause : clauses.around(variable)) {
    const Span codes = clauses[clause];
    if (codes.size() != 3) return {};
    const Triple own{(codes[0] & ~1u) | ((codes[0] ^ codes[1] ^ codes[2]) & 1), codes[1] & ~1u, codes[2] & ~1u};
    const std::size_t at = std::find(found.begin(), found.begin() + count, own) - found.begin();
    if (at == 2) return {};
    if (at == count) found[count++] = own;
    ++sizes[at];
  }
  // No clause is there twice, so four make a parity.
  return sizes[0] == 4 && sizes[1] == 4 ? Link{found} : std::nullopt;
}

// The variable must have opposite signs in the two.
Link ladder_link(const Clauses& clauses, Variable variable) {
  if (clauses.with(2 * variable).size() != 3 || clauses.with(2 * variable + 1).size() != 3) return {};
  std::array<Triple, 2> found;
  for (unsigned sign : {0, 1}) {
    const Span own = clauses.with(2 * variable + sign);
    const auto is_triple = [&](ClauseId clause) { return clauses[clause].size() == 3; };
    if (std::count_if(own.begin(), own.end(), is_triple) != 1) return {};
    const Span codes = clauses[*std::find_if(own.begin(), own.end(), is_triple)];
    found[sign] = {codes[0], codes[1], codes[2]};
    for (std::size_t at = 0; at < 3; ++at) {
      if (!clauses.has_pair(codes[at] ^ 1, codes[(at + 1) % 3] ^ 1)) return {};
    }
  }
  return found;
}

void add_trees(const Clauses& clauses, bool is_parity, Effort& effort, std::vector<Counter>& counters) {
  const auto link = [&](Variable variable) {
    return clauses.kept[variable] ? std::nullopt : (is_parity ? parity_link : ladder_link)(clauses, variable);
  };
  std::vector<bool> is_passed(clauses.variables);
  Stamps seen(clauses.variables);
  for (Variable start = 0; start < clauses.variables; ++start) {
    effort.spend(1);
    const Link first = is_passed[start] ? std::nullopt : link(start);
    if (!first) continue;
    Counter counter;
    bool is_tree = true, is_odd = false;
    // Each triple with the variable through which it was reached.
    std::vector<std::pair<Triple, Variable>> waiting{{(*first)[0], start}, {(*first)[1], start}};
    seen.clear(), seen.add(start), counter.inner = {start};
    while (!waiting.empty()) {
      const auto [triple, from] = waiting.back();
      waiting.pop_back(), effort.spend(10);
      is_odd ^= triple[0] % 2 == 0;
      for (Code code : triple) {
        if (code / 2 == from) continue;
        if (!seen.add(code / 2)) {
          is_tree = false;
        } else if (const Link both = link(code / 2)) {
          counter.inner.push_back(code / 2), is_passed[code / 2] = true;
          waiting.emplace_back((*both)[(*both)[0] == triple], code / 2);
        } else {
          counter.inputs.push_back(is_parity ? code & ~1u : code);
        }
      }
      // The clause that keeps the two inputs at an end apart has no inner variable.
      for (std::size_t at = 0; at < 3 && !is_parity; ++at) {
        const Code one = triple[at] ^ 1, two = triple[(at + 1) % 3] ^ 1;
        if (link(one / 2) || link(two / 2)) continue;
        for (ClauseId clause : clauses.with(one)) {
          if (clauses[clause].size() == 2 && clauses.beside(clause, one) == two) counter.others.push_back(clause);
        }
      }
    }
    for (std::size_t total = 0; total <= counter.inputs.size(); ++total)
      counter.allowed.push_back(is_parity ? total % 2 == is_odd : total == 1);
    if (is_tree) counters.push_back(std::move(counter));
  }
}

}  // namespace

std::vector<Counter> trees_of_triples(const Clauses& clauses, Control& control) {
  Effort effort(control, UINT64_MAX);
  std::vector<Counter> counters;
  for (bool is_parity : {true, false}) add_trees(clauses, is_parity, effort, counters);
  return counters;
}

}  // namespace symreduce::lifting

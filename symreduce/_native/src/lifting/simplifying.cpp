// Units, subsumed clauses, and gates that nothing reads.
#include "common/mixing.hpp"
#include "lifting/gates.hpp"
#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::uint64_t kSimplifyingSteps = 20;

// Whether the clauses are an AND of any width: one long clause, and for each input a clause with both signs the other
// way.
bool is_wide_gate(const Clauses& clauses, const std::vector<ClauseId>& own) {
  const auto is_long = [&](ClauseId clause) { return clauses[clause].size() != 2; };
  const auto longest = std::find_if(own.begin(), own.end(), is_long);
  if (longest == own.end() || clauses[*longest].size() != own.size() || own.size() < 3) return false;
  const Span all = clauses[*longest];
  const auto is_opposed = [&](Code code) { return std::binary_search(all.begin(), all.end(), code ^ 1); };
  return std::all_of(own.begin(), own.end(), [&](ClauseId clause) {
    return clause == *longest || (!is_long(clause) && is_opposed(clauses[clause][0]) && is_opposed(clauses[clause][1]));
  });
}

}  // namespace

bool may_have_gates(const Code* codes, const std::int64_t* starts, std::size_t count) {
  for (std::size_t clause = 0; clause < count; ++clause) {
    if (starts[clause + 1] - starts[clause] < 3) return true;
  }
  std::size_t slots = 2;
  while (2 * slots < 3 * count) slots *= 2;
  std::vector<std::uint32_t> scopes(slots);
  for (std::size_t clause = 0; clause < count; ++clause) {
    std::uint64_t scope = 0;
    for (auto at = starts[clause]; at < starts[clause + 1]; ++at) scope = scope * 0x100000001B3 + codes[at] / 2 + 1;
    scope = mixed(scope);
    const std::uint32_t tag = scope >> 32 | 1;
    std::size_t at = scope & (slots - 1);
    while (scopes[at] && scopes[at] != tag) at = (at + 1) & (slots - 1);
    if (std::exchange(scopes[at], tag)) return true;
  }
  return false;
}

std::vector<std::uint8_t> true_literals(const Clauses& clauses, int settling, Control& control) {
  Effort effort(control, UINT64_MAX);
  std::vector<std::uint8_t> is_true(2 * clauses.variables), is_satisfied(clauses.count);
  std::vector<std::uint32_t> open(clauses.count), uses(2 * clauses.variables);
  std::vector<Code> units, pure;
  for (Code code = 0; code < uses.size(); ++code) {
    uses[code] = clauses.with(code).size();
    if (uses[code] == 0 && settling == kAllPure && !clauses.kept[code / 2]) pure.push_back(code ^ 1);
  }
  for (ClauseId clause = 0; clause < clauses.count; ++clause) {
    if ((open[clause] = clauses[clause].size()) == 0) return {};
    if (open[clause] == 1) units.push_back(clauses[clause][0]);
  }
  while (!units.empty() || !pure.empty()) {
    const bool is_unit = !units.empty();
    auto& waiting = is_unit ? units : pure;
    const Code literal = waiting.back();
    waiting.pop_back();
    if (is_unit && is_true[literal ^ 1]) return {};
    if (is_true[literal] || is_true[literal ^ 1]) continue;
    is_true[literal] = true;
    effort.spend(clauses.around(literal / 2).size());
    for (ClauseId clause : clauses.with(literal)) {
      if (std::exchange(is_satisfied[clause], true)) continue;
      for (Code code : clauses[clause]) {
        if (--uses[code] == 0 && settling != kNone && !clauses.kept[code / 2]) pure.push_back(code ^ 1);
      }
    }
    for (ClauseId clause : clauses.with(literal ^ 1)) {
      if (is_satisfied[clause] || --open[clause] > 1) continue;
      if (open[clause] == 0) return {};
      for (Code code : clauses[clause]) {
        if (!is_true[code ^ 1]) units.push_back(code);
      }
    }
  }
  return is_true;
}

// Tarjan's strongly connected components of the implications, without recursion.
std::vector<Code> equivalents(const Clauses& clauses, Control& control) {
  Effort effort(control, UINT64_MAX);
  const std::size_t literals = 2 * clauses.variables;
  std::vector<Code> least(literals), open;
  std::iota(least.begin(), least.end(), 0);
  // A literal on a cycle is implied by another and implies one.
  std::vector<std::uint8_t> in_pair(literals);
  for (ClauseId clause = 0; clause < clauses.count; ++clause) {
    if (clauses[clause].size() == 2) in_pair[clauses[clause][0]] = in_pair[clauses[clause][1]] = true;
  }
  constexpr std::uint32_t kDone = UINT32_MAX;
  std::vector<std::uint32_t> lows(literals);
  for (Code code = 0; code < literals; ++code) lows[code] = in_pair[code] && in_pair[code ^ 1] ? 0 : kDone;
  struct Visit {
    Code literal;
    std::uint32_t place, next;
  };
  std::vector<Visit> path;
  const auto visit = [&](Code literal) {
    open.push_back(literal);
    path.push_back({literal, lows[literal] = open.size(), 0});
  };
  for (Code start = 0; start < literals; ++start) {
    if (!lows[start]) visit(start);
    while (!path.empty()) {
      effort.spend(1);
      auto& [literal, place, next] = path.back();
      if (const Span own = clauses.with(literal ^ 1); next < own.size()) {
        const Code implied = clauses[own[next]].size() == 2 ? clauses.beside(own[next], literal ^ 1) : literal;
        if (lows[implied]) {
          lows[literal] = std::min(lows[literal], lows[implied]), ++next;
        } else {
          visit(implied);
        }
        continue;
      }
      if (lows[literal] == place) {
        const Code leader = *std::min_element(open.begin() + place - 1, open.end());
        for (; open.size() >= place; open.pop_back()) least[open.back()] = leader, lows[open.back()] = kDone;
      }
      path.pop_back();
    }
  }
  return least;
}

std::vector<std::uint8_t> subsumed(const Clauses& clauses, Control& control) {
  Effort effort(control, kLeastSteps + kSimplifyingSteps * clauses.length());
  std::vector<std::uint8_t> is_subsumed(clauses.count);
  // Each literal's clauses that are longer than the shortest of all, the longest first.
  std::size_t shortest = SIZE_MAX;
  for (ClauseId clause = 0; clause < clauses.count; ++clause) shortest = std::min(shortest, clauses[clause].size());
  std::vector<std::vector<std::pair<std::uint32_t, ClauseId>>> longer(2 * clauses.variables);
  std::vector<std::uint64_t> signatures(clauses.count);
  for (ClauseId clause = 0; clause < clauses.count; ++clause) {
    for (Code code : clauses[clause]) {
      signatures[clause] |= std::uint64_t{1} << code % 61;
      if (clauses[clause].size() > shortest) longer[code].emplace_back(clauses[clause].size(), clause);
    }
  }
  for (auto& own : longer) std::sort(own.rbegin(), own.rend());
  for (ClauseId clause = 0; clause < clauses.count && effort.is_left(); ++clause) {
    const Span codes = clauses[clause];
    if (codes.size() == 0) continue;
    const auto rarer = [&](Code one, Code two) { return longer[one].size() < longer[two].size(); };
    for (auto [size, other] : longer[*std::min_element(codes.begin(), codes.end(), rarer)]) {
      if (size <= codes.size()) break;
      effort.spend(1);
      if (signatures[clause] & ~signatures[other]) continue;
      is_subsumed[other] |= std::includes(clauses[other].begin(), clauses[other].end(), codes.begin(), codes.end());
    }
  }
  // Half of the work would treat alike clauses differently.
  return effort.is_left() ? is_subsumed : std::vector<std::uint8_t>(clauses.count);
}

std::vector<std::uint8_t> reporting(const Clauses& clauses, Control& control) {
  Effort effort(control, kLeastSteps + kSimplifyingSteps * clauses.length());
  std::vector<std::uint8_t> is_reporting(clauses.variables), is_gone(clauses.count);
  std::vector<Variable> layer(clauses.variables), outputs;
  std::iota(layer.begin(), layer.end(), 0);
  std::vector<ClauseId> own;
  Stamps claimed(clauses.count), contested(clauses.count), listed(clauses.variables);
  while (!layer.empty() && effort.is_left()) {
    outputs.clear(), claimed.clear(), contested.clear(), listed.clear();
    for (Variable variable : layer) {
      if (clauses.kept[variable] || !clauses.with(2 * variable).size() || !clauses.with(2 * variable + 1).size())
        continue;
      own.clear();
      for (ClauseId clause : clauses.around(variable)) {
        if (!is_gone[clause]) own.push_back(clause);
      }
      effort.spend(clauses.around(variable).size());
      if (own.empty() || !(is_gate(clauses, own, variable) || is_wide_gate(clauses, own))) continue;
      outputs.push_back(variable);
      for (ClauseId clause : own) claimed.add(clause) || contested.add(clause);
    }
    layer.clear();
    // A gate with two possible outputs, such as a parity, is a constraint on both.
    for (Variable output : outputs) {
      const Span all = clauses.around(output);
      if (std::any_of(all.begin(), all.end(), [&](ClauseId clause) { return contested.has(clause); })) continue;
      is_reporting[output] = true;
      for (ClauseId clause : all) {
        if (std::exchange(is_gone[clause], true)) continue;
        for (Code code : clauses[clause]) {
          if (listed.add(code / 2)) layer.push_back(code / 2);
        }
      }
    }
  }
  return is_reporting;
}

}  // namespace symreduce::lifting

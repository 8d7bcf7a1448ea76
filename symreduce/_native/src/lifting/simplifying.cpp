// Units, subsumed clauses, and gates that nothing reads.
#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::uint64_t kSimplifyingSteps = 20;

// Whether the clauses force the variable one way, and only one, under all values of their other variables.
bool is_gate(const Clauses& clauses, const std::vector<ClauseId>& own, Variable output) {
  constexpr std::uint64_t kColumns[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                        0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  std::vector<Variable> inputs;
  std::uint64_t forced[2] = {0, 0};
  for (ClauseId clause : own) {
    std::uint64_t fails = UINT64_MAX;
    unsigned sign = 0;
    for (Code code : clauses[clause]) {
      if (code / 2 == output) {
        sign = code & 1;
        continue;
      }
      const std::size_t place = std::find(inputs.begin(), inputs.end(), code / 2) - inputs.begin();
      if (place == 6) return false;
      if (place == inputs.size()) inputs.push_back(code / 2);
      fails &= code & 1 ? kColumns[place] : ~kColumns[place];
    }
    forced[sign] |= fails;
  }
  return forced[0] == ~forced[1];
}

// Whether they are an AND of any width: one long clause, and for each input a clause with both signs the other way.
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

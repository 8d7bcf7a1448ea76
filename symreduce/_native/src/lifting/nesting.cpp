// Takes out the gates that only bracket a wider AND or OR, by resolution.
#include <iterator>

#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::size_t kMostUses = 16;
// A variable that is defined only one way may be the problem's own. A few such are likely to be chance.
constexpr std::size_t kFewestOneWay = 8;
constexpr std::uint64_t kResolvingSteps = 200;

struct Exhausted {};

class Flattener {
 public:
  Flattener(const Clauses& clauses, Control& control)
      : clauses_(clauses),
        effort_(control, kLeastSteps + kResolvingSteps * clauses.length()),
        marks_(2 * clauses.variables),
        is_gone_(clauses.count) {}

  Rewriting run() {
    std::vector<Variable> gates, one_way;
    for (Variable variable = 0; variable < clauses_.variables; ++variable) {
      if (clauses_.kept[variable] || !may_fit(variable)) continue;
      gather(variable);
      if (split_at_gate(variable)) {
        gates.push_back(variable);
      } else if (is_one_way()) {
        one_way.push_back(variable);
      }
    }
    if (one_way.size() >= kFewestOneWay) gates.insert(gates.end(), one_way.begin(), one_way.end());
    if (gates.empty()) return {};
    added_with_.resize(2 * clauses_.variables);
    for (Variable variable : gates) {
      gather(variable);
      const bool is_defined = split_at_gate(variable);
      for (unsigned sign : {0, 1}) {
        if (is_defined || sign == 0) resolve(is_defined ? defining_[sign] : uses_[sign], uses_[!sign], variable);
      }
      for (const auto& own : {defining_[0], defining_[1], uses_[0], uses_[1]}) {
        for (ClauseId clause : own) is_gone_[clause] = true;
      }
    }
    Rewriting result;
    for (std::size_t at = 0; at < added_.size(); ++at) {
      if (is_gone_[clauses_.count + at]) continue;
      result.codes.insert(result.codes.end(), added_[at].begin(), added_[at].end());
      result.lengths.push_back(added_[at].size());
    }
    result.is_dropped.assign(is_gone_.begin(), is_gone_.begin() + clauses_.count);
    return result;
  }

 private:
  Span codes(ClauseId clause) const {
    if (clause < clauses_.count) return clauses_[clause];
    const auto& own = added_[clause - clauses_.count];
    return {own.data(), own.data() + own.size()};
  }

  bool may_fit(Variable variable) const {
    const std::size_t one = clauses_.with(2 * variable).size(), two = clauses_.with(2 * variable + 1).size();
    return one && two && std::min(one, two) <= kMostUses;
  }

  void gather(Variable variable) {
    for (unsigned sign : {0, 1}) {
      auto& own = uses_[sign];
      const Code literal = 2 * variable + sign;
      own.assign(clauses_.with(literal).begin(), clauses_.with(literal).end());
      if (!added_with_.empty()) own.insert(own.end(), added_with_[literal].begin(), added_with_[literal].end());
      effort_.spend(own.size());
      own.erase(std::remove_if(own.begin(), own.end(), [&](ClauseId clause) { return is_gone_[clause]; }), own.end());
      defining_[sign].clear();
    }
  }

  bool is_pair(ClauseId clause) const { return codes(clause).size() == 2; }

  // Moves the clauses of an AND from the uses to the definition, if its output is true only in clauses of two.
  bool split_at_gate(Variable variable) {
    const auto is_long = [&](ClauseId clause) { return !is_pair(clause); };
    for (unsigned sign : {0, 1}) {
      auto &own = uses_[sign], &opposite = uses_[!sign];
      if (std::count_if(own.begin(), own.end(), is_long) != 1) continue;
      const auto longest = std::find_if(own.begin(), own.end(), is_long);
      const Span all = codes(*longest);
      if (all.size() < 3 || opposite.size() + 1 < all.size() || opposite.size() > all.size() + kMostUses) continue;
      // In "exactly one", each literal looks like the output.
      const Code one = all[all[0] / 2 == variable], two = all[all[2] / 2 == variable ? 1 : 2];
      if (clauses_.has_pair(one ^ 1, two ^ 1)) continue;
      marks_.clear();
      for (Code code : all) marks_.add(code ^ 1);
      std::vector<ClauseId> pairs, rest;
      for (ClauseId clause : opposite) {
        const Code other = is_pair(clause) ? codes(clause)[codes(clause)[0] / 2 == variable] : 0;
        const bool defines = is_pair(clause) && marks_.has(other);
        if (defines) marks_.remove(other);
        (defines ? pairs : rest).push_back(clause);
      }
      if (pairs.size() + 1 != all.size()) continue;
      defining_[sign] = {*longest}, own.erase(longest);
      defining_[!sign] = std::move(pairs), opposite = std::move(rest);
      return true;
    }
    return false;
  }

  // Whether the variable only links two parts of a clause, or passes on what one literal implies.
  bool is_one_way() const {
    for (unsigned sign : {0, 1}) {
      const auto &own = uses_[sign], &opposite = uses_[!sign];
      if (own.size() != 1 || codes(own[0]).size() < 2) continue;
      if (opposite.size() == 1 && codes(opposite[0]).size() > 2) return true;
      if (is_pair(own[0]) && opposite.size() > 1 &&
          std::all_of(opposite.begin(), opposite.end(), [&](ClauseId clause) { return is_pair(clause); }))
        return true;
    }
    return false;
  }

  void resolve(const std::vector<ClauseId>& some, const std::vector<ClauseId>& others, Variable variable) {
    for (ClauseId one : some) {
      for (ClauseId two : others) {
        if (!effort_.is_left()) throw Exhausted{};
        std::vector<Code> own;
        std::set_union(codes(one).begin(), codes(one).end(), codes(two).begin(), codes(two).end(),
                       std::back_inserter(own));
        effort_.spend(10 + own.size());
        own.erase(std::remove_if(own.begin(), own.end(), [&](Code code) { return code / 2 == variable; }), own.end());
        if (std::adjacent_find(own.begin(), own.end(), [](Code a, Code b) { return a / 2 == b / 2; }) != own.end())
          continue;
        for (Code code : own) added_with_[code].push_back(is_gone_.size());
        is_gone_.push_back(false), added_.push_back(std::move(own));
      }
    }
  }

  const Clauses& clauses_;
  Effort effort_;
  Stamps marks_;
  std::vector<bool> is_gone_;
  std::vector<std::vector<Code>> added_;
  std::vector<std::vector<ClauseId>> added_with_;
  // By the sign of the variable at hand.
  std::vector<ClauseId> defining_[2], uses_[2];
};

}  // namespace

Rewriting flattened(const Clauses& clauses, Control& control) {
  try {
    return Flattener(clauses, control).run();
  } catch (const Exhausted&) {
    return {};  // half of the work would treat alike gates differently
  }
}

}  // namespace symreduce::lifting

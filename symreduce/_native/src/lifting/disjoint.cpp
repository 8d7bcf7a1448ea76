// Chooses among counters that overlap.
#include <tuple>

#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::uint32_t kFree = UINT32_MAX;

class Chooser {
 public:
  explicit Chooser(const Clauses& clauses)
      : clauses_(clauses), owners_(clauses.count, kFree), readers_(clauses.variables), is_gone_(clauses.variables) {}

  void offer(Counter counter) {
    const auto any = [](const auto& items, auto test) { return std::any_of(items.begin(), items.end(), test); };
    const auto is_used = [&](Variable variable) {
      return readers_[variable] ||
             any(clauses_.around(variable), [&](ClauseId clause) { return owners_[clause] != kFree; });
    };
    if (any(counter.inner, is_used) || any(counter.inputs, [&](Code input) { return is_gone_[input / 2]; })) return;
    for (Code input : counter.inputs) ++readers_[input / 2];
    for (ClauseId clause : counter.others) owners_[clause] = chosen.size();
    for (Variable variable : counter.inner) take(variable, chosen.size());
    chosen.push_back(std::move(counter));
  }

  // Moves an input one step back if it only passes on a literal, as s does in "x implies s" if s is best false.
  bool extend(std::uint32_t number, Code& input, bool wants_true, Stamps& inputs) {
    const Code harmful = input ^ wants_true;
    const Span causes = clauses_.with(harmful), uses = clauses_.with(harmful ^ 1);
    if (clauses_.kept[input / 2] || readers_[input / 2] > 1 || causes.size() != 1) return false;
    if (owners_[causes[0]] != kFree || clauses_[causes[0]].size() != 2) return false;
    if (!std::all_of(uses.begin(), uses.end(), [&](ClauseId clause) { return owners_[clause] == number; }))
      return false;
    const Code cause = clauses_.beside(causes[0], harmful) ^ 1;
    if (!inputs.add(cause / 2)) return false;
    take(input / 2, number);
    chosen[number].inner.push_back(input / 2);
    ++readers_[cause / 2];
    input = cause ^ wants_true;
    return true;
  }

  std::vector<Counter> chosen;

 private:
  void take(Variable variable, std::uint32_t number) {
    is_gone_[variable] = true;
    for (ClauseId clause : clauses_.around(variable)) owners_[clause] = number;
  }

  const Clauses& clauses_;
  std::vector<std::uint32_t> owners_, readers_;
  std::vector<bool> is_gone_;
};

}  // namespace

std::vector<Counter> disjoint(std::vector<Counter> counters, const Clauses& clauses, Control& control) {
  // The end of a chain can be read in several ways, of which some reach into a neighbour. The others outvote those.
  std::vector<std::int64_t> votes(clauses.variables);
  for (const Counter& counter : counters) {
    for (Code input : counter.inputs) ++votes[input / 2];
    for (Variable variable : counter.inner) --votes[variable];
  }
  std::vector<std::tuple<std::int64_t, std::int64_t, std::size_t>> ranking;
  for (const Counter& counter : counters) {
    std::int64_t support = 0;
    for (Code input : counter.inputs) support += votes[input / 2];
    ranking.emplace_back(-std::int64_t(counter.inputs.size()), -support, ranking.size());
  }
  std::sort(ranking.begin(), ranking.end());
  Effort effort(control, UINT64_MAX);
  Chooser chooser(clauses);
  for (auto [size, support, number] : ranking) {
    effort.spend(counters[number].inner.size());
    chooser.offer(std::move(counters[number]));
  }
  // Counters take turns, so that two which follow a chain from its ends meet in its middle.
  std::vector<std::uint32_t> turns(chooser.chosen.size());
  std::iota(turns.begin(), turns.end(), 0);
  Stamps inputs(clauses.variables);
  for (std::size_t turn = 0; turn < turns.size(); ++turn) {
    Counter& counter = chooser.chosen[turns[turn]];
    if (counter.allowed.empty()) continue;
    const bool wants_true = std::is_sorted(counter.allowed.begin(), counter.allowed.end());
    if (!wants_true && !std::is_sorted(counter.allowed.rbegin(), counter.allowed.rend())) continue;
    effort.spend(counter.inputs.size());
    inputs.clear();
    for (Code input : counter.inputs) inputs.add(input / 2);
    bool has_moved = false;
    for (Code& input : counter.inputs) has_moved |= chooser.extend(turns[turn], input, wants_true, inputs);
    if (has_moved) turns.push_back(turns[turn]);
  }
  return std::move(chooser.chosen);
}

}  // namespace symreduce::lifting

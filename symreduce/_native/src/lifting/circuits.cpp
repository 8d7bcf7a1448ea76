// Works out exactly what a guessed circuit says about its inputs. docs/theory/encodings.md has the argument.
#include <cmath>
#include <optional>

#include "lifting/diagrams.hpp"
#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::size_t kLongestOther = 4, kMostChoices = 4;
constexpr std::uint64_t kStepsPerClause = 3000, kAllowancePerLiteral = 4;
constexpr Edge kNoEdge = UINT32_MAX;

// Gives each inner variable the value, as a function of the inputs, that the clauses force or that is best for them.
class Evaluator {
 public:
  Evaluator(const Clauses& clauses, Diagrams& diagrams, Effort& effort)
      : clauses_(clauses),
        diagrams_(diagrams),
        effort_(effort),
        wires_(clauses.variables),
        unknown_(clauses.count),
        is_input_(clauses.variables),
        is_head_(2 * clauses.variables) {}

  // The inputs on which the clauses can be satisfied. Inner variables that nothing leads to get both values.
  // If they are many, they are taken for inputs.
  std::optional<Edge> function(Circuit& circuit) {
    inputs.assign(1, 0), ready_.clear(), touched_.clear(), is_input_.clear();
    for (Variable variable : circuit.inputs) wires_[variable] = {}, is_input_.add(variable);
    for (Variable variable : circuit.inner) wires_[variable] = {};
    for (ClauseId clause : circuit.clauses) {
      const Span codes = clauses_[clause];
      unknown_[clause] = 1 + std::count_if(codes.begin(), codes.end(), [&](Code code) { return is_open(code / 2); });
      count_down(clause);
    }
    Edge holds = kTrue;
    std::vector<Variable> chosen;
    bool may_be_horn = true;
    for (std::size_t left = circuit.inner.size(); left > 0;) {
      if (ready_.empty() && touched_.empty()) {
        if (const auto heads = std::exchange(may_be_horn, false) ? horn_heads(circuit) : std::nullopt) {
          holds = diagrams_.both(holds, settle_least(*heads, circuit));
          break;
        }
        // Variables that showed no sign of being wires are last, and are chosen first.
        const auto open =
            std::find_if(circuit.inner.rbegin(), circuit.inner.rend(), [&](auto each) { return is_open(each); });
        if (circuit.inner.rend() - open <= circuit.sure && chosen.size() >= kMostChoices) return {};
        const Variable variable = *open;
        chosen.push_back(variable), is_input_.add(variable), --left;
        holds = diagrams_.both(holds, settle(variable, value(2 * variable)));
        continue;
      }
      const bool is_ready = !ready_.empty();
      auto& waiting = is_ready ? ready_ : touched_;
      const Code literal = waiting.back();
      waiting.pop_back();
      if (!is_open(literal / 2)) continue;
      const Edge forces = forced(literal);
      if (!is_ready && diagrams_.either(forces, forced(literal ^ 1)) != kTrue) continue;
      holds = diagrams_.both(holds, settle(literal / 2, forces ^ (literal & 1))), --left;
    }
    if (chosen.size() <= circuit.inputs.size() / 2) {
      for (Variable variable : circuit.inputs) value(2 * variable);
      for (Variable variable : chosen) holds = for_some_value(holds, variable), is_input_.remove(variable);
      return holds;
    }
    circuit.inputs.insert(circuit.inputs.end(), chosen.begin(), chosen.end());
    auto& inner = circuit.inner;
    inner.erase(std::remove_if(inner.begin(), inner.end(), [&](Variable each) { return is_input_.has(each); }),
                inner.end());
    for (Variable variable : circuit.inputs) value(2 * variable);
    return holds;
  }

  // The short clauses that are on a circuit's inputs alone.
  std::vector<ClauseId> others() const {
    std::vector<ClauseId> found;
    for (std::size_t level = 1; level < inputs.size(); ++level) {
      effort_.spend(clauses_.around(inputs[level]).size());
      for (ClauseId clause : clauses_.around(inputs[level])) {
        const Span codes = clauses_[clause];
        if (codes[0] / 2 == inputs[level] && codes.size() > 1 && codes.size() <= kLongestOther &&
            std::all_of(codes.begin(), codes.end(), [&](Code code) { return is_input_.has(code / 2); }))
          found.push_back(clause);
      }
    }
    return found;
  }

  // Where all literals of a clause are false, but for one variable's.
  Edge failures(ClauseId clause, Variable but = UINT32_MAX) {
    Edge fails = kTrue;
    for (Code code : clauses_[clause]) {
      if (code / 2 != but) fails = diagrams_.both(fails, value(code ^ 1));
    }
    return fails;
  }

  // The variable of each level. An input gets its level when it is first read, so that a chain only adds to the top.
  std::vector<Variable> inputs;

 private:
  struct Wire {
    Edge value = kNoEdge;
    // For each sign: the number of its clauses with no other unknown variable, and where those that were read force it.
    std::uint32_t known[2] = {0, 0};
    Edge forced[2] = {kFalse, kFalse};
  };
  static constexpr std::uint32_t kRead = 0;

  bool is_open(Variable variable) const { return !is_input_.has(variable) && wires_[variable].value == kNoEdge; }

  Edge value(Code code) {
    Edge& own = wires_[code / 2].value;
    if (own == kNoEdge) own = diagrams_.variable(inputs.size()), inputs.push_back(code / 2);
    return own ^ (code & 1);
  }

  void count_down(ClauseId clause) {
    if (--unknown_[clause] != 1) return;
    const Span codes = clauses_[clause];
    const Code last = *std::find_if(codes.begin(), codes.end(), [&](Code code) { return is_open(code / 2); });
    Wire& wire = wires_[last / 2];
    if (++wire.known[last & 1] == clauses_.with(last).size()) {
      ready_.push_back(last);
    } else if (wire.known[0] && wire.known[1]) {
      touched_.push_back(last);
    } else if (clauses_.with(last ^ 1).size() == 0) {
      ready_.push_back(last ^ 1);
    }
  }

  Edge forced(Code literal) {
    effort_.spend(clauses_.with(literal).size());
    Edge& own = wires_[literal / 2].forced[literal & 1];
    for (ClauseId clause : clauses_.with(literal)) {
      if (unknown_[clause] == 1) own = diagrams_.either(own, failures(clause, literal / 2)), unknown_[clause] = kRead;
    }
    return own;
  }

  // Fixes a variable's function. Returns where the clauses hold of which it was the last unknown one.
  Edge settle(Variable variable, Edge function) {
    const Edge lacks = diagrams_.both(forced(2 * variable), function ^ 1);
    const Edge exceeds = diagrams_.both(forced(2 * variable + 1), function);
    wires_[variable].value = function;
    for (ClauseId clause : clauses_.around(variable)) {
      if (unknown_[clause] != kRead) count_down(clause);
    }
    return diagrams_.either(lacks, exceeds) ^ 1;
  }

  // Quantifies a variable, and moves the inputs above it down a level.
  Edge for_some_value(Edge function, Variable variable) {
    const std::size_t level = std::find(inputs.begin() + 1, inputs.end(), variable) - inputs.begin();
    inputs.erase(inputs.begin() + level);
    std::vector<Edge> by_level(1);
    for (std::size_t at = 1; at < inputs.size(); ++at)
      by_level.push_back(wires_[inputs[at]].value = diagrams_.variable(at));
    by_level.insert(by_level.begin() + level, kFalse);
    const Edge low = diagrams_.composed(function, by_level);
    by_level[level] = kTrue;
    return diagrams_.either(low, diagrams_.composed(function, by_level));
  }

  // A literal of each open variable, such that no clause has two of them. Those that force one mostly come before it.
  std::optional<std::vector<Code>> horn_heads(const Circuit& circuit) {
    std::vector<Code> heads, added, waiting;
    is_head_.clear();
    const auto choose = [&](Code first) {
      added.clear(), waiting = {2 * first};
      // An entry is twice a literal, plus 1 once its causes are waiting.
      while (!waiting.empty()) {
        const Code entry = waiting.back(), head = entry / 2;
        waiting.pop_back();
        if (entry & 1) heads.push_back(head);
        if (is_head_.has(head ^ 1)) return false;
        if (!is_head_.add(head)) continue;
        added.push_back(head), waiting.push_back(entry + 1);
        effort_.spend(clauses_.with(head).size());
        for (ClauseId clause : clauses_.with(head)) {
          for (Code code : clauses_[clause]) {
            if (code != head && is_open(code / 2)) waiting.push_back(2 * (code ^ 1));
          }
        }
      }
      return true;
    };
    for (Variable variable : circuit.inner) {
      if (!is_open(variable) || is_head_.has(2 * variable) || is_head_.has(2 * variable + 1)) continue;
      const std::size_t before = heads.size();
      if (choose(2 * variable)) continue;
      for (Code head : added) is_head_.remove(head);
      heads.resize(before);
      if (!choose(2 * variable + 1)) return {};
    }
    return heads;
  }

  // Makes the heads true only where the clauses force them, through cycles too. Returns where their clauses hold.
  Edge settle_least(const std::vector<Code>& heads, const Circuit& circuit) {
    for (Code head : heads) wires_[head / 2].value = kFalse ^ (head & 1);
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (Code head : heads) {
        Edge forces = kFalse;
        for (ClauseId clause : clauses_.with(head)) forces = diagrams_.either(forces, failures(clause, head / 2));
        effort_.spend(clauses_.with(head).size());
        has_grown |= std::exchange(wires_[head / 2].value, forces ^ (head & 1)) != (forces ^ (head & 1));
      }
    }
    Edge holds = kTrue;
    for (ClauseId clause : circuit.clauses) {
      const Span codes = clauses_[clause];
      const auto has = [&](unsigned flip) {
        return std::any_of(codes.begin(), codes.end(), [&](Code code) { return is_head_.has(code ^ flip); });
      };
      if (has(1) && !has(0)) holds = diagrams_.both(holds, failures(clause) ^ 1);
    }
    return holds;
  }

  const Clauses& clauses_;
  Diagrams& diagrams_;
  Effort& effort_;
  std::vector<Wire> wires_;
  std::vector<std::uint32_t> unknown_;
  Stamps is_input_, is_head_;
  std::vector<Code> ready_, touched_;
};

// How the variables of two neighbouring levels relate. The upper one outweighs the lower if its truth rules out more.
enum Relation : std::uint8_t { kAlike = 1, kOpposite = 2, kOutweighs = 4 };

// Describes a function of some inputs in a form that does not depend on their order or signs.
class Describer {
 public:
  Describer(Diagrams& diagrams, const std::vector<Variable>& inputs)
      : diagrams_(diagrams), inputs_(inputs), size_(inputs.size() - 1) {}

  std::optional<Counter> count(Edge function) {
    const auto related = relations(function, false);
    Counter counter;
    std::vector<bool> is_negated(size_ + 1);
    for (std::uint32_t level = 1; level <= size_; ++level) {
      if (level > 1 && !related[level]) return {};
      is_negated[level] = level > 1 && is_negated[level - 1] != !(related[level] & kAlike);
      counter.inputs.push_back(2 * inputs_[level] + is_negated[level]);
    }
    for (std::uint32_t total = 0; total <= size_; ++total) {
      Edge edge = function;
      while (const auto level = diagrams_.level(edge))
        edge = diagrams_.branch(edge, level, (level <= total) != is_negated[level]);
      counter.allowed.push_back(edge == kTrue);
    }
    return counter;
  }

  // Sorts the inputs by how much they matter. Fails if that leaves their order open, or, unless the function
  // `may_be_equation`, if some input does not outweigh the next, as it does in every bound on a weighted sum.
  std::optional<Counter> weighted(Edge function, bool may_be_equation) {
    const std::vector<double> leans = leanings(function);
    std::vector<std::uint32_t> order(size_);
    std::iota(order.begin(), order.end(), 1);
    std::sort(order.begin(), order.end(), [&](auto a, auto b) { return std::abs(leans[a]) < std::abs(leans[b]); });
    Counter counter;
    std::vector<Edge> by_level(size_ + 1);
    for (std::uint32_t level : order) {
      counter.inputs.push_back(2 * inputs_[level] + (leans[level] > 0));
      by_level[level] = diagrams_.variable(counter.inputs.size()) ^ (leans[level] > 0);
    }
    const Edge sorted = diagrams_.composed(function, by_level);
    const auto related = relations(sorted, !may_be_equation);
    counter.ranks.assign(1, 1);
    for (std::uint32_t level = 2; level <= size_; ++level) {
      const bool is_alike = related[level] & kAlike;
      const bool is_apart = std::abs(leans[order[level - 2]]) < (1 - 1e-9) * std::abs(leans[order[level - 1]]);
      if (!is_alike && !(may_be_equation ? is_apart : related[level] & kOutweighs)) return {};
      counter.ranks.push_back(counter.ranks.back() + !is_alike);
    }
    // The order in which edges are reached depends only on the function.
    const std::vector<Edge> edges = diagrams_.reached(sorted);
    std::vector<std::uint32_t> numbers(2 * diagrams_.size());
    numbers[kFalse] = 1;
    for (std::size_t at = 0; at < edges.size(); ++at) numbers[edges[at]] = at + 2;
    counter.diagram = counter.ranks;
    counter.diagram.insert(counter.diagram.begin(), size_);
    for (Edge edge : edges) {
      counter.diagram.push_back(diagrams_.level(edge));
      for (bool value : {false, true})
        counter.diagram.push_back(numbers[diagrams_.branch(edge, diagrams_.level(edge), value)]);
    }
    return counter;
  }

 private:
  // For each level from 2, how its variable relates to the one below.
  std::vector<std::uint8_t> relations(Edge root, bool compares) {
    std::vector<std::uint8_t> related(size_ + 2, kAlike | kOpposite | (compares ? kOutweighs : 0));
    const auto test = [&](Edge edge, std::uint32_t level) {
      const auto at = [&](bool upper, bool lower) {
        return diagrams_.branch(diagrams_.branch(edge, level, upper), level - 1, lower);
      };
      if (at(false, false) != at(true, true)) related[level] &= ~kOpposite;
      if (at(true, false) == at(false, true)) return;
      related[level] &= ~kAlike;
      if (related[level] & kOutweighs && diagrams_.both(at(true, false), at(false, true) ^ 1) != kFalse)
        related[level] &= ~kOutweighs;
    };
    // A path that skips the level above a node gives a function of the lower variable alone.
    const auto enter = [&](Edge edge, std::uint32_t from) {
      if (diagrams_.level(edge) && diagrams_.level(edge) + 1 < from) test(edge, diagrams_.level(edge) + 1);
    };
    enter(root, size_ + 1);
    for (Edge edge : diagrams_.reached(root)) {
      const std::uint32_t level = diagrams_.level(edge);
      if (level > 1) test(edge, level);
      for (bool value : {false, true}) enter(diagrams_.branch(edge, level, value), level);
    }
    return related;
  }

  // For each level, by how much the truth of its variable raises the share of assignments that are allowed.
  std::vector<double> leanings(Edge root) {
    const std::vector<Edge> edges = diagrams_.reached(root);
    // The shares of both outcomes are kept, since only the smaller is precise.
    std::vector<double> shares(2 * diagrams_.size()), paths(shares.size()), leans(size_ + 1);
    shares[kTrue] = paths[root] = 1;
    const auto below = [&](Edge edge, bool value) { return diagrams_.branch(edge, diagrams_.level(edge), value); };
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
      for (Edge own : {*edge, *edge ^ 1}) shares[own] = (shares[below(own, false)] + shares[below(own, true)]) / 2;
    }
    for (Edge edge : edges) {
      const Edge low = below(edge, false), high = below(edge, true);
      const double gain = shares[edge] < 0.5 ? shares[high] - shares[low] : shares[low ^ 1] - shares[high ^ 1];
      leans[diagrams_.level(edge)] += paths[edge] * gain;
      paths[low] += paths[edge] / 2, paths[high] += paths[edge] / 2;
    }
    return leans;
  }

  Diagrams& diagrams_;
  const std::vector<Variable>& inputs_;
  const std::uint32_t size_;
};

std::optional<Counter> described(Circuit& circuit, Evaluator& evaluator, Diagrams& diagrams) {
  const auto alone = evaluator.function(circuit);
  if (!alone || !diagrams.level(*alone) || circuit.inputs.size() > kMostInputs) return {};
  Describer describer(diagrams, evaluator.inputs);
  if (auto counter = describer.count(*alone)) return counter;
  // Where an encoding needs no wire, it leaves a clause on its inputs. But the problem may have such clauses too.
  Edge whole = *alone;
  const std::vector<ClauseId> others = evaluator.others();
  for (ClauseId clause : others) whole = diagrams.both(whole, evaluator.failures(clause) ^ 1);
  std::optional<Counter> counter;
  if (diagrams.level(whole) && !(counter = describer.count(whole))) counter = describer.weighted(whole, circuit.adds);
  if (counter) counter->others = others;
  if (whole == *alone || (counter && counter->ranks.empty())) return counter;
  auto without = describer.weighted(*alone, circuit.adds);
  return without && (!counter || without->ranks.back() < counter->ranks.back()) ? without : counter;
}

}  // namespace

std::vector<Counter> evaluated(std::vector<Circuit> circuits, const Clauses& clauses, bool& has_pieces,
                               Control& control) {
  std::vector<Counter> counters;
  if (circuits.empty()) return counters;
  Effort effort(control, kLeastSteps / 40 + kAllowancePerLiteral * clauses.length());
  Diagrams diagrams(effort);
  Evaluator evaluator(clauses, diagrams, effort);
  for (Circuit& circuit : circuits) {
    if (!effort.is_left()) break;
    // An encoding has about as many wires as inputs, or more.
    if (circuit.inner.size() < 2 || 4 * circuit.inner.size() < 3 * circuit.inputs.size() ||
        circuit.inputs.size() > kMostInputs)
      continue;
    const std::uint64_t before = effort.spent();
    diagrams.restart(kStepsPerClause * circuit.clauses.size());
    try {
      auto counter = described(circuit, evaluator, diagrams);
      // A few clauses on the problem's own variables can form a small sum by chance.
      const std::size_t fewest = counter && counter->ranks.empty() ? 3 : 4;
      if (!counter || counter->inputs.size() < fewest || circuit.inner.size() + 1 < fewest) continue;
      counter->inner = std::move(circuit.inner);
      counters.push_back(std::move(*counter));
      // Only work in vain counts against the allowance.
      effort.allow(effort.spent() - before);
    } catch (const TooLarge&) {
    }
  }
  has_pieces |= counters.size() < std::count_if(
                                      circuits.begin(), circuits.end(), [](auto& each) { return each.sure; });
  return counters;
}

}  // namespace symreduce::lifting

// Guesses which variables are the inner wires of encodings. A wrong guess costs time, and cannot make a result wrong.
#include <array>

#include "lifting/gates.hpp"
#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::size_t kMostClausesOfGate = 48, kMostClausesOfInput = 2000, kLongestOfWire = 8;
constexpr std::size_t kSampledClauses = 4;

class Signs {
 public:
  Signs(const Clauses& clauses, Effort& effort)
      : clauses_(clauses),
        effort_(effort),
        roles_(clauses.variables),
        inputs_(clauses.variables),
        is_read_(clauses.variables) {}

  std::vector<Role> run() {
    for (Variable variable = 0; variable < clauses_.variables; ++variable) {
      effort_.spend(1);
      if (may_be_wire(variable) && clauses_.around(variable).size() <= kMostClausesOfGate) find_gate(variable);
    }
    drop_backward_gates();
    std::vector<std::uint32_t> readers(clauses_.variables);
    for (const Inputs& inputs : inputs_) {
      for (Variable input : inputs) ++readers[input];
    }
    const auto is_shared = [&](Variable variable) { return inputs_[variable].count && readers[variable] > 1; };
    for (Variable variable = 0; variable < clauses_.variables; ++variable) {
      const Inputs& inputs = inputs_[variable];
      if (inputs.count == 3 || (is_shared(variable) && std::any_of(inputs.begin(), inputs.end(), is_shared)))
        mark(variable, kWire);
      for (Variable input : inputs) is_read_[input] = is_read_[input] || inputs.count == 3;
      if (inputs.count) mark_siblings(variable);
      for (Code output : {2 * variable, 2 * variable + 1}) mark_comparator(output);
    }
    follow();
    mark_twins();
    return std::move(roles_);
  }

 private:
  struct Inputs {
    std::array<Variable, 3> variables{};
    std::uint32_t count = 0;

    const Variable* begin() const { return variables.data(); }
    const Variable* end() const { return begin() + count; }
    bool has(Variable variable) const { return std::find(begin(), end(), variable) != end(); }
  };

  bool may_be_wire(Variable variable) const { return !clauses_.kept[variable] && !clauses_.is_pure(variable); }

  bool are_at_most(Span some, std::size_t length) const {
    return std::all_of(some.begin(), some.end(), [&](ClauseId clause) { return clauses_[clause].size() <= length; });
  }

  void mark(Variable variable, Role role) {
    if (clauses_.kept[variable]) return;
    if (roles_[variable] == kUnknown) marked_.push_back(variable);
    roles_[variable] = std::max(roles_[variable], role);
  }

  // The other two literals of a clause of three.
  std::array<Code, 2> others(ClauseId clause, Code code) const {
    const Span codes = clauses_[clause];
    return {codes[codes[0] == code], codes[codes[2] == code ? 1 : 2]};
  }

  bool is_function_of(Variable output, const Inputs& inputs) {
    own_.clear();
    const auto is_near = [&](Code code) { return code / 2 == output || inputs.has(code / 2); };
    for (ClauseId clause : clauses_.around(output)) {
      if (std::all_of(clauses_[clause].begin(), clauses_[clause].end(), is_near)) own_.push_back(clause);
    }
    effort_.spend(clauses_.around(output).size());
    return is_gate(clauses_, own_, output, true);
  }

  // Looks for two or three inputs that define the variable, where they could not as well be its outputs.
  void find_gate(Variable output) {
    std::vector<std::array<Code, 2>>(&pairs)[2] = pairs_;
    for (unsigned sign : {0, 1}) {
      pairs[sign].clear(), implied_[sign].clear();
      for (ClauseId clause : clauses_.with(2 * output + sign)) {
        if (clauses_[clause].size() == 2) implied_[sign].push_back(clauses_.beside(clause, 2 * output + sign));
        if (clauses_[clause].size() == 3) pairs[sign].push_back(others(clause, 2 * output + sign));
      }
    }
    effort_.spend(clauses_.around(output).size() + pairs[0].size() * pairs[1].size());
    for (unsigned sign : {0, 1}) {
      const auto is_implied = [&](Code code) {
        return std::count(implied_[!sign].begin(), implied_[!sign].end(), code);
      };
      for (auto [one, two] : pairs[sign]) {
        if (!is_implied(one ^ 1) || !is_implied(two ^ 1) || clauses_.has_pair(one ^ 1, two ^ 1)) continue;
        if (are_at_most(clauses_.around(output), kLongestOfWire)) inputs_[output] = {{one / 2, two / 2}, 2};
        return;
      }
    }
    for (const auto& one : pairs[0]) {
      for (const auto& two : pairs[1]) {
        for (unsigned places = 0; places < 4; ++places) {
          const Inputs inputs{{one[0] / 2, one[1] / 2, two[!(places / 2)] / 2}, 3};
          if (one[places % 2] != (two[places / 2] ^ 1) || one[!(places % 2)] / 2 == inputs.variables[2]) continue;
          if (is_function_of(output, inputs) && are_at_most({own_.data(), own_.data() + own_.size()}, 3) &&
              !has_two_inputs(output, inputs)) {
            inputs_[output] = inputs;
            return;
          }
        }
      }
    }
  }

  // An input can look like the output of the gates that read it. But several do, or it is in more clauses than they.
  void drop_backward_gates() {
    std::vector<Variable> backward;
    for (Variable variable = 0; variable < clauses_.variables; ++variable) {
      std::size_t reading = 0, rarer = 0;
      for (Variable input : inputs_[variable]) {
        reading += inputs_[input].has(variable);
        rarer += 3 * clauses_.around(input).size() < 2 * clauses_.around(variable).size();
      }
      if (reading > 1 || (reading && rarer == inputs_[variable].count)) backward.push_back(variable);
    }
    for (Variable variable : backward) inputs_[variable] = {};
  }

  // Whether the variable seems to be in a clause whose literals exclude each other, as only the problem's own are.
  bool is_one_of(Variable variable) const {
    const Span own = clauses_.around(variable);
    return own.size() <= kMostClausesOfGate && std::any_of(own.begin(), own.end(), [&](ClauseId clause) {
             const Span codes = clauses_[clause];
             const auto exclude = [&](std::size_t one, std::size_t two) {
               return clauses_.has_pair(codes[one] ^ 1, codes[two] ^ 1);
             };
             return codes.size() > 2 && exclude(0, 1) && exclude(0, 2) && exclude(1, 2);
           });
  }

  bool has_two_inputs(Variable output, const Inputs& inputs) {
    const auto [a, b, c] = inputs.variables;
    return is_function_of(output, {{a, b}, 2}) || is_function_of(output, {{a, c}, 2}) ||
           is_function_of(output, {{b, c}, 2});
  }

  // Gates that read the same inputs, as a sum and its carry do.
  void mark_siblings(Variable output) {
    const Inputs& inputs = inputs_[output];
    for (const Variable* input = inputs.begin(); input + 1 < inputs.end(); ++input) {
      if (clauses_.around(*input).size() > kMostClausesOfInput) continue;
      effort_.spend(clauses_.around(*input).size());
      for (ClauseId clause : clauses_.with(2 * *input)) consider_sibling(output, clause);
      for (ClauseId clause : clauses_.with(2 * *input + 1)) consider_sibling(output, clause);
    }
  }

  void consider_sibling(Variable output, ClauseId clause) {
    const Span codes = clauses_[clause];
    if (codes.size() < 3 || codes.size() > 4) return;
    Variable other = output;
    std::size_t outside = 0;
    for (Code code : codes) {
      if (!inputs_[output].has(code / 2)) other = code / 2, ++outside;
    }
    if (outside != 1 || other == output || clauses_.around(other).size() > kMostClausesOfGate) return;
    if (roles_[output] == kCarry && roles_[other] != kUnknown) return;
    if (!is_function_of(other, inputs_[output])) return;
    mark(output, inputs_[other].count ? kWire : kCarry);
    // Where clauses tie a sum to its carry, it looks just like an input.
    const auto has_other = [&](ClauseId each) {
      return std::any_of(clauses_[each].begin(), clauses_[each].end(), [&](Code code) { return code / 2 == other; });
    };
    if (std::none_of(clauses_.around(output).begin(), clauses_.around(output).end(), has_other)) mark(other, kWire);
  }

  // The OR and the AND of two literals, each of which is only forced one way.
  void mark_comparator(Code output) {
    const Span causes = clauses_.with(output);
    if (causes.size() != 2 || !are_at_most(causes, 2) || clauses_[causes[0]].size() + clauses_[causes[1]].size() != 4)
      return;
    const Code one = clauses_.beside(causes[0], output), two = clauses_.beside(causes[1], output);
    if (clauses_.with(one).size() > kMostClausesOfInput) return;
    effort_.spend(clauses_.with(one).size());
    for (ClauseId clause : clauses_.with(one)) {
      if (clauses_[clause].size() != 3) continue;
      const auto [a, b] = others(clause, one);
      const Code both = a ^ b ^ two;
      if ((a == two || b == two) && clauses_.with(both).size() == 1) mark(output / 2, kWire), mark(both / 2, kWire);
    }
  }

  // A gate that reads a wire gives a wire.
  void follow() {
    for (std::size_t at = 0; at < marked_.size(); ++at) {
      const Variable wire = marked_[at];
      effort_.spend(clauses_.around(wire).size());
      for (ClauseId clause : clauses_.around(wire)) {
        if (clauses_[clause].size() > 3) continue;
        for (Code code : clauses_[clause]) {
          if (roles_[code / 2] == kUnknown && inputs_[code / 2].has(wire)) mark(code / 2, kWire);
        }
      }
    }
  }

  // Two variables that meet the same literals with both of their signs, and never stand side by side, are likely to be
  // wires of one bundle: two nodes on one level of a diagram, or two digits of a unary number.
  void mark_twins() {
    std::vector<std::uint8_t> shares(2 * clauses_.variables);
    std::vector<bool> is_twin(clauses_.variables);
    Stamps near(2 * clauses_.variables), beside(2 * clauses_.variables), met(2 * clauses_.variables);
    std::vector<Code> mates[2];
    // Finds the literals that stand beside the same ones as this, in half of some of its clauses.
    const auto find_mates = [&](Code own, std::vector<Code>& found) {
      const Span all = clauses_.with(own);
      const std::size_t samples = std::min(all.size(), kSampledClauses);
      found.clear(), beside.clear();
      for (ClauseId clause : all) {
        for (Code code : clauses_[clause]) beside.add(code);
      }
      for (std::size_t sample = 0; sample < samples; ++sample) {
        met.clear();
        for (Code pivot : clauses_[all[sample * all.size() / samples]]) {
          // A wire is in no more clauses than what it meets, while an input is in many more.
          const std::size_t degree = clauses_.with(pivot).size();
          if (pivot == own || near.has(pivot ^ 1) || degree > kMostClausesOfInput || 3 * degree < 2 * all.size())
            continue;
          effort_.spend(3 * clauses_.with(pivot).size());
          for (ClauseId clause : clauses_.with(pivot)) {
            if (clauses_[clause].size() > 4) continue;
            for (Code mate : clauses_[clause]) {
              if (!beside.has(mate) && met.add(mate) && !shares[mate]++) found.push_back(mate);
            }
          }
        }
      }
      const auto is_rare = [&](Code mate) { return 2u * std::exchange(shares[mate], 0) < samples; };
      found.erase(std::remove_if(found.begin(), found.end(), is_rare), found.end());
      return !found.empty();
    };
    const auto is_candidate = [&](Variable variable) {
      const Span own = clauses_.around(variable);
      return !is_twin[variable] && !is_read_[variable] && may_be_wire(variable) && are_at_most(own, 4) &&
             !are_at_most(own, 2);
    };
    for (Variable variable = 0; variable < clauses_.variables && effort_.is_left(); ++variable) {
      if (roles_[variable] != kUnknown || !is_candidate(variable)) continue;
      near.clear();
      for (ClauseId clause : clauses_.around(variable)) {
        for (Code code : clauses_[clause]) near.add(code);
      }
      effort_.spend(clauses_.around(variable).size());
      const Code first = 2 * variable + (clauses_.with(2 * variable).size() > clauses_.with(2 * variable + 1).size());
      if (!find_mates(first, mates[0]) || !find_mates(first ^ 1, mates[1])) continue;
      met.clear();
      for (Code mate : mates[0]) met.add(mate);
      for (Code mate : mates[1]) {
        if (!met.has(mate ^ 1) || !(is_twin[mate / 2] || is_candidate(mate / 2))) continue;
        if (!is_twin[variable] && is_one_of(variable)) break;
        for (Variable twin : {variable, mate / 2}) is_twin[twin] = true, mark(twin, kWire);
      }
    }
  }

  const Clauses& clauses_;
  Effort& effort_;
  std::vector<Role> roles_;
  std::vector<Inputs> inputs_;
  std::vector<bool> is_read_;  // by a gate of three inputs
  std::vector<Variable> marked_;
  std::vector<ClauseId> own_;
  std::vector<std::array<Code, 2>> pairs_[2];
  std::vector<Code> implied_[2];
};

}  // namespace

std::vector<Role> guessed_roles(const Clauses& clauses, Effort& effort) { return Signs(clauses, effort).run(); }

}  // namespace symreduce::lifting

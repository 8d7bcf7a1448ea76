// Gathers the guessed wires into circuits, and adds the variables among them that show no sign of their own.
#include <map>

#include "lifting/gates.hpp"
#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

constexpr std::uint32_t kLoose = UINT32_MAX;
constexpr std::size_t kRounds = 8, kMostLooseClauses = 4, kMostAlikeEnds = 2, kMostNeighbours = 2,
                      kMostWiresOfScrap = 4;
constexpr std::size_t kDeepest = 6, kLongestLoose = 16, kMostClausesOfWire = 200;
constexpr std::uint64_t kGuessingSteps = 200;

class Network {
 public:
  static constexpr std::uint32_t kSource = 0, kSink = 1, kAny = UINT32_MAX / 2;

  std::uint32_t add_node() { return arcs_at_.emplace_back(), arcs_at_.size() - 1; }
  void add_arc(std::uint32_t from, std::uint32_t to, std::uint32_t room) {
    arcs_at_[from].push_back(arcs_.size()), arcs_.push_back({to, room});
    arcs_at_[to].push_back(arcs_.size()), arcs_.push_back({from, 0});
  }

  // For each node, whether it is beyond that least cut which is nearest to the sink.
  std::vector<bool> beyond_cut(Effort& effort) {
    Stamps seen(arcs_at_.size());
    std::vector<std::uint32_t> entered(arcs_at_.size()), nodes;
    // An arc from the source carries one unit at most, and what a search has seen in vain stays in vain.
    std::vector<bool> is_dead(arcs_at_.size());
    for (std::uint32_t first : arcs_at_[kSource]) {
      seen.clear(), seen.add(kSource), seen.add(arcs_[first].to);
      nodes = {arcs_[first].to}, entered[nodes[0]] = first;
      for (std::size_t at = 0; at < nodes.size() && !seen.has(kSink); ++at) {
        effort.spend(arcs_at_[nodes[at]].size());
        for (std::uint32_t arc : arcs_at_[nodes[at]]) {
          const auto [to, room] = arcs_[arc];
          if (room && !is_dead[to] && seen.add(to)) entered[to] = arc, nodes.push_back(to);
        }
      }
      for (std::uint32_t node : nodes) is_dead[node] = !seen.has(kSink);
      for (std::uint32_t node = kSink; seen.has(kSink) && node != kSource; node = arcs_[entered[node] ^ 1].to)
        --arcs_[entered[node]].room, ++arcs_[entered[node] ^ 1].room;
    }
    std::vector<bool> is_beyond(arcs_at_.size());
    nodes = {kSink}, is_beyond[kSink] = true;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      for (std::uint32_t arc : arcs_at_[nodes[at]]) {
        if (arcs_[arc ^ 1].room && !is_beyond[arcs_[arc].to])
          is_beyond[arcs_[arc].to] = true, nodes.push_back(arcs_[arc].to);
      }
    }
    return is_beyond;
  }

 private:
  struct Arc {
    std::uint32_t to, room;
  };
  std::vector<Arc> arcs_;
  std::vector<std::vector<std::uint32_t>> arcs_at_{2};
};

class Gatherer {
 public:
  Gatherer(const Clauses& clauses, std::vector<Role> roles, Effort& effort)
      : clauses_(clauses),
        effort_(effort),
        roles_(std::move(roles)),
        is_inner_(clauses.variables),
        homes_(clauses.count, kLoose),
        seen_(clauses.variables),
        listed_(clauses.count),
        entries_(clauses.variables),
        nodes_(clauses.count) {}

  std::vector<Circuit> run() {
    for (Variable start = 0; start < clauses_.variables; ++start) {
      if (roles_[start] == kUnknown || is_inner_[start]) continue;
      Circuit& circuit = circuits_.emplace_back();
      take(start, circuits_.size() - 1);
      for (std::size_t at = 0; at < circuit.clauses.size(); ++at) {
        for (Code code : clauses_[circuit.clauses[at]]) {
          if (roles_[code / 2] != kUnknown && !is_inner_[code / 2]) take(code / 2, circuits_.size() - 1);
        }
      }
    }
    std::vector<std::uint32_t> all(circuits_.size());
    std::iota(all.begin(), all.end(), 0);
    extend(all);
    std::stable_sort(all.begin(), all.end(),
                     [&](auto one, auto two) { return circuits_[one].clauses.size() > circuits_[two].clauses.size(); });
    for (std::size_t round = 0; round < kRounds && !all.empty(); ++round) {
      for (std::uint32_t number : all) {
        do {
          widen(number);
        } while (effort_.is_left() && join_neighbours(number));
      }
      all = extend(all);
    }
    for (Circuit& circuit : circuits_) {
      list_inputs(circuit);
      const auto is_sure = [&](Variable variable) { return roles_[variable] != kUnknown; };
      circuit.sure = std::stable_partition(circuit.inner.begin(), circuit.inner.end(), is_sure) - circuit.inner.begin();
    }
    return std::move(circuits_);
  }

 private:
  // The variable must have no clause in another circuit.
  void take(Variable variable, std::uint32_t number) {
    Circuit& circuit = circuits_[number];
    is_inner_[variable] = true;
    circuit.inner.push_back(variable);
    circuit.adds |= roles_[variable] == kCarry;
    effort_.spend(clauses_.around(variable).size());
    for (ClauseId clause : clauses_.around(variable)) {
      if (std::exchange(homes_[clause], number) == kLoose) circuit.clauses.push_back(clause);
    }
  }

  void list_inputs(Circuit& circuit) {
    circuit.inputs.clear(), seen_.clear();
    effort_.spend(circuit.clauses.size());
    for (ClauseId clause : circuit.clauses) {
      for (Code code : clauses_[clause]) {
        if (!is_inner_[code / 2] && seen_.add(code / 2)) circuit.inputs.push_back(code / 2);
      }
    }
  }

  // Lists a variable's clauses outside a circuit. Returns whether the circuit could take them.
  bool list_outside(Variable variable, std::uint32_t number) {
    outside_.clear();
    if (clauses_.kept[variable] || clauses_.around(variable).size() > kMostClausesOfWire) return false;
    effort_.spend(clauses_.around(variable).size());
    for (ClauseId clause : clauses_.around(variable)) {
      if (homes_[clause] != number) outside_.push_back(clause);
    }
    return std::all_of(outside_.begin(), outside_.end(), [&](ClauseId clause) {
      return homes_[clause] == kLoose && clauses_[clause].size() <= kLongestLoose;
    });
  }

  // Whether a clause only leads from a variable that has been seen to one that has not.
  bool is_bridge(ClauseId clause) const {
    const Span codes = clauses_[clause];
    return codes.size() == 2 && !(seen_.has(codes[0] / 2) && seen_.has(codes[1] / 2));
  }

  // Whether a loose clause says that one of the listed inputs implies another which the circuit has with the same sign.
  // Such a clause keeps a bundle of wires in order.
  bool is_ordering(ClauseId clause, std::uint32_t number) const {
    const Span codes = clauses_[clause];
    const auto is_used = [&](Code code) {
      const Span own = clauses_.with(code);
      return std::any_of(own.begin(), own.end(), [&](ClauseId each) { return homes_[each] == number; });
    };
    return homes_[clause] == kLoose && codes.size() == 2 && !is_bridge(clause) &&
           is_used(codes[0]) != is_used(codes[1]);
  }

  // Whether the listed clauses are the problem's by their look: some are long, or three literals exclude each other.
  bool look_own(Variable variable, const Circuit& circuit) const {
    Code last[2] = {kLoose, kLoose};
    bool has_four = false;
    for (ClauseId clause : outside_) {
      const Span codes = clauses_[clause];
      if (codes.size() > 3 && !circuit.adds && (codes.size() > 4 || std::exchange(has_four, true))) return true;
      if (codes.size() != 2) continue;
      const bool is_first = codes[0] / 2 == variable;
      const Code other = codes[is_first], before = std::exchange(last[codes[!is_first] & 1], other);
      if (before != kLoose && clauses_.has_pair(before, other)) return true;
    }
    return false;
  }

  // Moves a circuit's border outwards to where it is narrowest, since an encoding has more wires than inputs.
  void widen(std::uint32_t number) {
    Circuit& circuit = circuits_[number];
    list_inputs(circuit);
    if (circuit.inputs.size() > kMostInputs || !effort_.is_left()) return;
    // To pass one clause of two literals never widens the border, but if most inputs have one, it is the problem's.
    const auto is_copy = [&] { return outside_.size() == 1 && clauses_[outside_[0]].size() == 2; };
    const auto is_copied = [&](Variable input) {
      return list_outside(input, number) && is_copy() && is_bridge(outside_[0]);
    };
    const bool has_copies =
        2 * std::count_if(circuit.inputs.begin(), circuit.inputs.end(), is_copied) > circuit.inputs.size();
    // A variable with one sign is an output that nothing reads, unless most inputs are such.
    const auto is_pure = [&](Variable variable) { return clauses_.is_pure(variable); };
    const bool has_pure =
        3 * std::count_if(circuit.inputs.begin(), circuit.inputs.end(), is_pure) > 2 * circuit.inputs.size();
    Network network;
    std::vector<std::pair<Variable, std::size_t>> region;
    const auto enter = [&](Variable variable, std::size_t depth) {
      const std::uint32_t entry = entries_[variable] = network.add_node();
      network.add_arc(entry, network.add_node(), 1);
      region.emplace_back(variable, depth);
    };
    for (Variable input : circuit.inputs)
      enter(input, 0), network.add_arc(Network::kSource, entries_[input], Network::kAny);
    listed_.clear();
    for (std::size_t at = 0; at < region.size(); ++at) {
      const auto [variable, depth] = region[at];
      const std::uint32_t exit = entries_[variable] + 1;
      if (depth == kDeepest || !effort_.is_left() || !list_outside(variable, number) || (has_copies && is_copy()) ||
          (has_pure && is_pure(variable)) || look_own(variable, circuit)) {
        network.add_arc(exit, Network::kSink, Network::kAny);
        continue;
      }
      for (ClauseId clause : outside_) {
        if (listed_.add(clause)) {
          nodes_[clause] = network.add_node();
          effort_.spend(20 * clauses_[clause].size());
          for (Code code : clauses_[clause]) {
            if (seen_.add(code / 2)) enter(code / 2, depth + 1);
            network.add_arc(nodes_[clause], entries_[code / 2], Network::kAny);
          }
        }
        network.add_arc(exit, nodes_[clause], Network::kAny);
      }
    }
    const std::vector<bool> is_beyond = network.beyond_cut(effort_);
    std::vector<Variable> reached = circuit.inputs, within;
    seen_.clear();
    for (Variable input : reached) seen_.add(input);
    for (std::size_t at = 0; at < reached.size(); ++at) {
      if (is_beyond[entries_[reached[at]] + 1]) continue;
      within.push_back(reached[at]), list_outside(reached[at], number);
      for (ClauseId clause : outside_) {
        for (Code code : clauses_[clause]) {
          if (seen_.add(code / 2)) reached.push_back(code / 2);
        }
      }
    }
    // If next to nothing lies beyond, the rest of the formula is on this circuit's inputs.
    const bool is_alone = reached.size() - within.size() < 3;
    for (Variable variable : within) {
      if (!is_alone || (list_outside(variable, number) && outside_.empty())) take(variable, number);
    }
  }

  // Joins the circuits that share some inputs with this one and with nothing else, unless it shares all.
  // A circuit with many such neighbours is more likely to be a row that crosses columns.
  bool join_neighbours(std::uint32_t number) {
    Circuit& circuit = circuits_[number];
    list_inputs(circuit);
    if (circuit.inputs.size() > kMostInputs) return false;
    std::map<std::uint32_t, std::size_t> shared, led;
    for (Variable input : circuit.inputs) {
      if (list_outside(input, number) || outside_.empty()) continue;
      std::uint32_t home = kLoose;
      bool is_led = false;
      const auto is_there = [&](ClauseId clause) {
        if (homes_[clause] == kLoose) {
          is_led = is_led || is_bridge(clause);
          return clauses_[clause].size() == 4 || is_bridge(clause) || is_ordering(clause, number);
        }
        return (home = home == kLoose ? homes_[clause] : home) == homes_[clause];
      };
      if (std::all_of(outside_.begin(), outside_.end(), is_there)) ++(is_led ? led : shared)[home];
    }
    std::vector<std::uint32_t> neighbours;
    // A few may have a clause of two literals that leads elsewhere. If many do, those are the problem's.
    for (auto [home, count] : led) {
      if (count <= kMostAlikeEnds) shared[home] += count;
    }
    shared.erase(kLoose);
    for (auto [home, count] : shared) {
      const bool is_slight = std::min(circuit.inner.size(), circuits_[home].inner.size()) <= kMostWiresOfScrap;
      if ((count > 1 || (is_slight && shared.size() <= kMostNeighbours)) && count < circuit.inputs.size())
        neighbours.push_back(home);
    }
    if (neighbours.size() > kMostNeighbours) return false;
    for (std::uint32_t home : neighbours) {
      const Circuit other = std::exchange(circuits_[home], {});
      for (ClauseId clause : other.clauses) homes_[clause] = kLoose;
      for (Variable variable : other.inner) take(variable, number);
    }
    return !neighbours.empty();
  }

  // Takes in each input that a few loose clauses define, unless many are defined in that way, as the problem's own
  // may be, or another circuit has as good a claim. Returns the circuits that have grown.
  std::vector<std::uint32_t> extend(const std::vector<std::uint32_t>& growing) {
    std::vector<std::pair<Variable, std::uint32_t>> ends;
    // For each clause, the fewest clauses with which it would be taken, and by whom.
    std::map<ClauseId, std::pair<std::size_t, std::uint32_t>> claims;
    for (std::uint32_t number : growing) {
      std::map<std::uint32_t, std::vector<Variable>> by_shape;
      list_inputs(circuits_[number]);
      for (Variable input : circuits_[number].inputs) {
        if (clauses_.is_pure(input) || !list_outside(input, number) || outside_.size() > kMostLooseClauses) continue;
        std::uint32_t shape = 0, signs = 0;
        for (ClauseId clause : outside_) {
          shape += 1 << 4 * std::min<std::size_t>(clauses_[clause].size(), 4);
          signs |= std::binary_search(clauses_[clause].begin(), clauses_[clause].end(), 2 * input) ? 1 : 2;
        }
        if (!shape || shape >= 1 << 16 || !(signs == 3 ? is_gate(clauses_, outside_, input) : outside_.size() <= 2))
          continue;
        by_shape[shape].push_back(input);
        for (ClauseId clause : outside_) {
          auto& [fewest, taker] = claims.try_emplace(clause, outside_.size(), number).first->second;
          if (outside_.size() == fewest && taker != number) taker = kLoose;
          if (outside_.size() < fewest) fewest = outside_.size(), taker = number;
        }
      }
      for (const auto& [shape, alike] : by_shape) {
        for (Variable end : alike) {
          if (alike.size() <= kMostAlikeEnds) ends.emplace_back(end, number);
        }
      }
    }
    std::vector<std::uint32_t> grown;
    for (auto [end, taker] : ends) {
      const std::uint32_t number = taker;
      const auto is_won = [&](ClauseId clause) { return claims[clause].second == number; };
      if (!list_outside(end, number) || !std::all_of(outside_.begin(), outside_.end(), is_won)) continue;
      take(end, number);
      if (grown.empty() || grown.back() != number) grown.push_back(number);
    }
    return grown;
  }

  const Clauses& clauses_;
  Effort& effort_;
  std::vector<Role> roles_;
  std::vector<bool> is_inner_;
  std::vector<std::uint32_t> homes_;
  Stamps seen_, listed_;
  // What the step at hand notes for a variable that it has seen, and for a clause that it has listed.
  std::vector<std::uint32_t> entries_, nodes_;
  std::vector<Circuit> circuits_;
  std::vector<ClauseId> outside_;
};

}  // namespace

std::vector<Circuit> guessed_circuits(const Clauses& clauses, Control& control) {
  Effort effort(control, kLeastSteps / 20 + kGuessingSteps * clauses.length());
  std::vector<Role> roles = guessed_roles(clauses, effort);
  if (std::count(roles.begin(), roles.end(), kUnknown) == roles.size()) return {};
  return Gatherer(clauses, std::move(roles), effort).run();
}

}  // namespace symreduce::lifting

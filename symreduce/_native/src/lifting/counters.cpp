// Grows counters from pairs of literals. A block is only a hypothesis, so nothing needs to tell inputs from wires.
#include <deque>
#include <queue>
#include <unordered_map>
#include <unordered_set>

#include "common/mixing.hpp"
#include "lifting/block.hpp"
#include "lifting/passes.hpp"

namespace symreduce::lifting {
namespace {

// Of the blocks with the same wires and pending clauses, only the largest grow on.
constexpr std::size_t kMostRivals = 2;
constexpr std::size_t kMostLiteralPartners = 6, kMostBlockPartners = 8;
constexpr std::size_t kMostBlocksAtWire = 12;
constexpr std::size_t kMostGatesOnPair = 6;
// The output of a gate on two literals that is in more clauses is no wire.
constexpr std::size_t kMostPendingOfSeed = 40;
constexpr std::uint64_t kGrowingSteps = 10, kRewardSteps = 3000;

struct Seed {
  std::uint64_t place;
  Code one, two;
  Variable output;
};

class Grower {
 public:
  Grower(const Clauses& clauses, Control& control)
      : clauses_(clauses),
        effort_(control, std::min<std::uint64_t>(kLeastSteps, kLeastSteps / 20 + 1500 * clauses.length()) +
                             kGrowingSteps * clauses.length()),
        joiner_(clauses, effort_),
        marks_(clauses.variables),
        is_lifted_(clauses.variables),
        is_rewarded_(clauses.variables),
        at_wire_(clauses.variables) {}

  std::vector<Counter> run(std::vector<Counter> known, bool& has_pieces) {
    counters_ = std::move(known);
    for (const Counter& counter : counters_) {
      // An inner variable with one sign may be an input, which a larger counter would show.
      const auto is_pure = [&](Variable variable) { return clauses_.is_pure(variable); };
      if (counter.ranks.empty() && std::any_of(counter.inner.begin(), counter.inner.end(), is_pure)) continue;
      // And a small sum may be a piece of one.
      if (!counter.ranks.empty() && counter.inner.size() < 2 * counter.inputs.size()) continue;
      for (Variable variable : counter.inner) is_lifted_[variable] = true;
    }
    std::uint64_t sown = UINT64_MAX;
    for (auto [place, one, two, output] : seeds()) {
      if (!effort_.is_left()) break;
      if (is_lifted_[output] || is_lifted_[one / 2] || is_lifted_[two / 2] || std::exchange(sown, place) == place)
        continue;
      sow(literal(one), literal(two));
      while (!waiting_.empty() && effort_.is_left()) {
        const Block& block = blocks_[waiting_.top().second];
        waiting_.pop();
        if (!displaced_.count(&block)) grow(block);
      }
    }
    for (const Block& block : blocks_) {
      has_pieces |= !is_lifted_[block.wires[0]];
    }
    return std::move(counters_);
  }

 private:
  // Pairs of literals that some gate may read, those first that look least like the outputs of other gates.
  std::vector<Seed> seeds() {
    std::vector<Seed> seeds;
    std::vector<bool> is_output(2 * clauses_.variables);
    // No block can take in a long clause.
    std::vector<bool> is_closed = is_lifted_;
    for (ClauseId clause = 0; clause < clauses_.count; ++clause) {
      if (clauses_[clause].size() < kLongestClause) continue;
      for (Code code : clauses_[clause]) is_closed[code / 2] = true;
    }
    const auto add_pairs = [&](const auto& codes, Code head) {
      is_output[head] = true;
      if (is_closed[head / 2]) return;
      for (std::size_t one = 0; one < codes.size(); ++one) {
        for (std::size_t two = 0; two < one; ++two) {
          if (codes[one] != head && codes[two] != head)
            seeds.push_back({0, std::min(codes[one], codes[two]) ^ 1, std::max(codes[one], codes[two]) ^ 1, head / 2});
        }
      }
    };
    std::vector<Code> read;
    for (Code head = 0; head < 2 * clauses_.variables; ++head) {
      if (clauses_.kept[head / 2] || clauses_.with(head).size() > 4) continue;
      read.clear();
      for (ClauseId clause : clauses_.with(head)) {
        for (Code code : clauses_[clause]) {
          if (read.size() < 4 && code != head && !std::count(read.begin(), read.end(), code)) read.push_back(code);
        }
      }
      if (read.size() == 2 || (read.size() == 3 && clauses_.with(head).size() > 1)) add_pairs(read, head);
    }
    // A gate that is defined both ways has a clause of three literals, and two more clauses on their variables.
    std::vector<bool> has_pair(2 * clauses_.variables);
    std::vector<std::uint8_t> tally(2 * clauses_.count + 1);
    const auto on_scope = [&](Span codes) -> std::uint8_t& {
      return tally[mixed(mixed(std::uint64_t{codes[0] / 2} << 32 | codes[1] / 2) + codes[2] / 2) % tally.size()];
    };
    for (ClauseId clause = 0; clause < clauses_.count; ++clause) {
      const Span codes = clauses_[clause];
      if (codes.size() == 2) has_pair[codes[0]] = has_pair[codes[1]] = true;
      // A parity has one clause for each two signs of its first variables.
      if (codes.size() == 3) on_scope(codes) |= 1 << (codes[0] % 2 * 2 + codes[1] % 2);
    }
    for (ClauseId clause = 0; clause < clauses_.count; ++clause) {
      effort_.spend(1);
      const Span codes = clauses_[clause];
      if (codes.size() != 3) continue;
      const bool is_parity = codes[0] % 2 == 0 && codes[1] % 2 == 0 && on_scope(codes) == 15;
      for (std::size_t head = 0; head < 3; ++head) {
        const Code one = codes[(head + 1) % 3], two = codes[(head + 2) % 3];
        const auto implies = [&](Code input) {
          return has_pair[input ^ 1] && clauses_.with(codes[head] ^ 1).size() <= kMostPendingOfSeed &&
                 clauses_.has_pair(codes[head] ^ 1, input ^ 1);
        };
        if (!clauses_.kept[codes[head] / 2] && (is_parity || (implies(one) && implies(two))))
          add_pairs(codes, codes[head]);
      }
    }
    // In the order of a chain, each seed could displace all that the one before has grown.
    for (Seed& seed : seeds) {
      const std::uint64_t outputs = is_output[seed.one] + is_output[seed.two];
      seed.place = outputs << 62 | mixed(std::uint64_t{seed.one} << 32 | seed.two) >> 2;
    }
    std::sort(seeds.begin(), seeds.end(), [](const Seed& one, const Seed& two) { return one.place < two.place; });
    return seeds;
  }

  const Block& literal(Code code) {
    const auto found = literals_.find(code);
    return found != literals_.end() ? found->second : literals_.emplace(code, Block::of(code)).first->second;
  }

  void sow(const Block& one, const Block& two) {
    sow_as(one, two, {});
    sow_as(one, two, {true});
    if (const auto choice = joiner_.choice(one, two)) sow_as(one, two, {false, {}, choice});
  }

  // Two literals may feed other gates and counters too. A counter has two wires for them, or one and a clause.
  void sow_as(const Block& one, const Block& two, Variant variant) {
    auto block = joiner_.joined(one, &two, variant);
    if (!block) return;
    const std::vector<Variable> wires = block->wires;
    offer(std::move(block));
    for (unsigned subset = 1; wires.size() <= kMostGatesOnPair && subset + 1 < 1u << wires.size(); ++subset) {
      variant.skipped.clear();
      for (std::size_t at = 0; at < wires.size(); ++at) {
        if (!(subset >> at & 1)) variant.skipped.push_back(wires[at]);
      }
      if (wires.size() - variant.skipped.size() + variant.takes_others == 2) offer(joiner_.joined(one, &two, variant));
    }
  }

  void grow(const Block& block) {
    offer(joiner_.joined(block, nullptr, {}));
    std::vector<const Block*> partners;
    std::size_t literals = 0, blocks = 0;
    for (Code code : beside(block)) {
      if (literals++ < kMostLiteralPartners) partners.push_back(&literal(code ^ 1));
      for (const Block* other : at_wire_[code / 2]) {
        if (blocks == kMostBlockPartners || displaced_.count(other) ||
            std::count(partners.begin(), partners.end(), other))
          continue;
        partners.push_back(other), ++blocks;
      }
    }
    for (const Block* partner : partners) {
      offer(joiner_.joined(block, partner, {}));
      if (const auto choice = joiner_.choice(block, *partner))
        offer(joiner_.joined(block, partner, {false, {}, choice}));
    }
  }

  // The literals that are read together with a block's wires, the most frequent first.
  std::vector<Code> beside(const Block& block) {
    marks_.clear();
    for (Variable wire : block.wires) marks_.add(wire);
    std::vector<Code> codes;
    const auto add = [&](ClauseId clause, Code but) {
      for (Code code : clauses_[clause]) {
        if (clauses_[clause].size() <= 5 && code != but && !marks_.has(code / 2)) codes.push_back(code);
      }
    };
    for (ClauseId clause : block.pending) {
      add(clause, UINT32_MAX);
      for (Code head : clauses_[clause]) {
        if (clauses_[clause].size() > 2 || marks_.has(head / 2) || clauses_.with(head).size() > 3) continue;
        for (ClauseId other : clauses_.with(head)) add(other, head);
      }
    }
    effort_.spend(4 * codes.size() + block.pending.size());
    std::sort(codes.begin(), codes.end());
    std::vector<std::pair<std::ptrdiff_t, Code>> counted;
    for (Code code : codes) {
      if (counted.empty() || counted.back().second != code) counted.emplace_back(0, code);
      --counted.back().first;
    }
    std::sort(counted.begin(), counted.end());
    codes.clear();
    for (auto [count, code] : counted) codes.push_back(code);
    return codes;
  }

  void offer(std::optional<Block> block) {
    if (!block || block->size > clauses_.variables) return;
    if (block->size == 2 && block->pending.size() > kMostPendingOfSeed) return;
    if (block->wires.empty()) return finish(*block);
    std::uint64_t outside = 0;
    for (ClauseId clause : block->pending) outside += mixed(clause);
    for (Variable wire : block->wires) outside += mixed(~std::uint64_t{wire});
    if (!offered_.insert(mixed(outside + block->weight) + block->inputs_hash).second) return;
    auto& rivals = rivals_[outside];
    if (block->size > 2 && rivals.size() == kMostRivals) {
      const auto weakest =
          std::min_element(rivals.begin(), rivals.end(), [](auto a, auto b) { return a->weight < b->weight; });
      if ((*weakest)->weight >= block->weight) return;
      displaced_.insert(*weakest);
      rivals.erase(weakest);
    }
    waiting_.emplace(block->weight, blocks_.size());
    const Block& stored = blocks_.emplace_back(std::move(*block));
    if (stored.size > 3 && stored.wires.size() > 2) reward(stored.inner);
    if (stored.size > 2) rivals.push_back(&stored);
    for (Variable wire : stored.wires) {
      auto& own = at_wire_[wire];
      own.erase(std::remove_if(own.begin(), own.end(), [&](auto each) { return displaced_.count(each); }), own.end());
      if (own.size() < kMostBlocksAtWire) own.push_back(&stored);
    }
  }

  // A formula in which counters grow is worth more work.
  void reward(const std::vector<Variable>& inner) {
    for (Variable variable : inner) {
      if (!is_rewarded_[variable]) effort_.allow(kRewardSteps * clauses_.around(variable).size());
      is_rewarded_[variable] = true;
    }
  }

  // Whether a counter is so slight that a few clauses on the problem's own variables could form it.
  bool is_chance(const Counter& counter) const {
    std::size_t pure = 0, occurrences = 0;
    for (Variable variable : counter.inner) {
      pure += clauses_.is_pure(variable);
      occurrences += clauses_.around(variable).size();
    }
    const auto& allowed = counter.allowed;
    const bool is_clause = std::count(allowed.begin(), allowed.end(), 0) == 1 && !(allowed.front() && allowed.back());
    const bool is_one_gate = counter.inner.size() == 1 && occurrences >= 4;
    return pure == counter.inner.size() || (is_clause && (pure > 0 || (counter.inputs.size() < 4 && !is_one_gate)));
  }

  // Keeps a block without wires as a counter, if it meets no variable twice.
  void finish(const Block& whole) {
    if (whole.size < 3 || whole.counts.size() == whole.size + 1) return;
    Counter counter;
    std::vector<std::pair<const Block*, bool>> parts{{&whole, false}};
    marks_.clear();
    while (!parts.empty()) {
      const auto [block, is_negated] = parts.back();
      parts.pop_back();
      effort_.spend(1 + block->inner.size());
      if (block->is_literal()) {
        if (!marks_.add(block->literal / 2)) return;
        counter.inputs.push_back(block->literal ^ is_negated);
        continue;
      }
      for (Variable variable : block->inner) {
        if (!marks_.add(variable)) return;
        counter.inner.push_back(variable);
      }
      counter.others.insert(counter.others.end(), block->others.begin(), block->others.end());
      parts.emplace_back(block->left, is_negated);
      if (block->right) parts.emplace_back(block->right, is_negated != block->negates_right);
    }
    counter.allowed.resize(whole.size + 1);
    for (std::uint32_t count : whole.counts) counter.allowed[count] = true;
    if (is_chance(counter)) return;
    reward(counter.inner);
    for (Variable variable : counter.inner) is_lifted_[variable] = true;
    counters_.push_back(std::move(counter));
  }

  const Clauses& clauses_;
  Effort effort_;
  Joiner joiner_;
  Stamps marks_;
  std::vector<bool> is_lifted_, is_rewarded_;
  std::deque<Block> blocks_;
  std::unordered_map<Code, Block> literals_;
  std::priority_queue<std::pair<std::uint32_t, std::size_t>> waiting_;
  std::vector<std::vector<const Block*>> at_wire_;
  std::unordered_map<std::uint64_t, std::vector<const Block*>> rivals_;
  std::unordered_set<const Block*> displaced_;
  std::unordered_set<std::uint64_t> offered_;
  std::vector<Counter> counters_;
};

}  // namespace

std::vector<Counter> grown_counters(const Clauses& clauses, std::vector<Counter> known, bool& has_pieces,
                                    Control& control) {
  return Grower(clauses, control).run(std::move(known), has_pieces);
}

}  // namespace symreduce::lifting

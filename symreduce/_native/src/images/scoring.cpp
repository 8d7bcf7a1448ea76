#include "images/scoring.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "images/random.hpp"

namespace symreduce::images {
namespace {

// Draws a value for each lane into `planes`, and returns the lanes whose draw is a value of the domain.
Lanes draw_values(const Assignments& table, std::size_t values, Lanes* planes, Random& random) {
  Lanes too_large;
  for (std::size_t bit = 0; bit < table.bits(); ++bit) {
    for (std::uint64_t& word : planes[bit].words) word = random.next();
    too_large = ((values - 1) >> bit) & 1 ? too_large & planes[bit] : too_large | planes[bit];
  }
  return ~too_large;
}

struct Occurrence {
  std::size_t constraint;
  std::size_t position;  // Of the first pair that holds the variable.
};

std::vector<std::vector<Occurrence>> occurrences(const Constraints& constraints) {
  std::vector<std::vector<Occurrence>> found(constraints.variables());
  for (std::size_t index = 0; index < constraints.size(); ++index) {
    for (std::size_t position = 0; position < constraints[index].size(); ++position) {
      const auto [left, right] = constraints[index][position];
      for (const std::size_t variable : {variable_of(left), variable_of(right)}) {
        auto& list = found[variable];
        if (list.empty() || list.back().constraint != index) list.push_back({index, position});
      }
    }
  }
  return found;
}

}  // namespace

Mask satisfying(const Assignments& table, const Constraints& constraints) {
  table.require_same_variables(constraints);
  Mask alive = table.all();
  for (std::size_t block = 0; block < table.blocks(); ++block) {
    for (const Constraint& constraint : constraints) {
      alive[block] ^= table.violations(block, constraint, alive[block]);
      if (!alive[block].any()) break;
    }
  }
  return alive;
}

std::vector<std::size_t> violated_by(const Row& row, const Constraints& constraints) {
  if (row.size() != constraints.variables()) throw std::invalid_argument("an assignment has the wrong length");
  const auto value = [&](Term term) {
    if (term < kMaxDegree) return row[term];
    const Permutation& map = constraints.literals()->map(term);
    const Value own = row[variable_of(term)];
    return own < map.size() ? map[own] : own;
  };
  const auto differs = [&](const Pair& pair) { return value(pair.first) != value(pair.second); };
  std::vector<std::size_t> violated;
  for (std::size_t index = 0; index < constraints.size(); ++index) {
    const auto pair = std::find_if(constraints[index].begin(), constraints[index].end(), differs);
    if (pair != constraints[index].end() && value(pair->first) > value(pair->second)) violated.push_back(index);
  }
  return violated;
}

std::vector<bool> violated_somewhere(const Assignments& table, const Constraints& constraints) {
  table.require_same_variables(constraints);
  std::vector<bool> violated(constraints.size(), false);
  std::vector<std::size_t> open(constraints.size());
  std::iota(open.begin(), open.end(), std::size_t{0});
  for (std::size_t block = 0; block < table.blocks() && !open.empty(); ++block) {
    const Lanes live = table.live(block);
    for (const std::size_t index : open) violated[index] = table.violations(block, constraints[index], live).any();
    open.erase(std::remove_if(open.begin(), open.end(), [&](std::size_t index) { return violated[index]; }),
               open.end());
  }
  return violated;
}

std::vector<Score> race(std::size_t candidates, std::size_t blocks, const Scorer& scorer, std::size_t first_blocks) {
  constexpr std::size_t kFinalists = 16;
  std::vector<Score> running;
  for (std::size_t index = 0; index < candidates; ++index) running.emplace_back(index, 0);
  const auto ahead = [](Score a, Score b) { return a.second != b.second ? a.second > b.second : a.first < b.first; };
  for (std::size_t done = 0, stop = first_blocks; done < blocks && candidates > 0; done = stop, stop *= 4) {
    stop = std::min(stop, blocks);
    for (auto& [index, rejected] : running) rejected += scorer(index, done, stop);
    const std::size_t kept = std::min(running.size(), std::max(kFinalists, running.size() / 6));
    std::nth_element(running.begin(), running.begin() + static_cast<std::ptrdiff_t>(kept - 1), running.end(), ahead);
    if (std::min_element(running.begin(), running.end(), ahead)->second > 0) running.resize(kept);
  }
  std::sort(running.begin(), running.end(), ahead);
  return running;
}

std::size_t rejected_rows(const Assignments& table, const Constraint& constraint, std::size_t start, std::size_t stop) {
  std::size_t count = 0;
  for (std::size_t block = start; block < stop; ++block) {
    count += table.violations(block, constraint, table.live(block)).count();
  }
  return count;
}

Score strongest(const Assignments& table, const Constraints& candidates) {
  table.require_same_variables(candidates);
  if (candidates.size() == 0) throw std::invalid_argument("there are no candidates");
  const auto scorer = [&](std::size_t index, std::size_t start, std::size_t stop) {
    return rejected_rows(table, candidates[index], start, stop);
  };
  return race(candidates.size(), table.blocks(), scorer).front();
}

std::vector<Cut> shortest_prefixes(const Assignments& table, const Constraints& constraints, bool all_or_nothing) {
  table.require_same_variables(constraints);
  // How many constraints reject each row, as a binary number across `digits` planes.
  std::size_t digits = 1;
  while ((constraints.size() >> digits) != 0) ++digits;
  std::vector<Lanes> counts(table.blocks() * digits);
  const auto tally = [&](std::size_t block, Lanes carry, bool add) {
    for (Lanes* digit = &counts[block * digits]; carry.any(); ++digit) {
      *digit ^= carry;
      carry &= add ? ~*digit : *digit;
    }
  };
  for (std::size_t block = 0; block < table.blocks(); ++block) {
    const Lanes live = table.live(block);
    for (const Constraint& constraint : constraints) tally(block, table.violations(block, constraint, live), true);
  }

  std::vector<Cut> cuts;
  for (const Constraint& constraint : constraints) {
    Cut& cut = cuts.emplace_back();
    const std::size_t& length = cut.first;
    for (std::size_t block = 0; block < table.blocks() && length < constraint.size(); ++block) {
      Lanes tied = counts[block * digits];
      for (std::size_t digit = 1; digit < digits; ++digit) tied &= ~counts[block * digits + digit];
      for (std::size_t position = 0; position < constraint.size() && tied.any(); ++position) {
        const Lanes only_here = table.compare(block, constraint[position], tied);
        if (position < length) continue;
        only_here.for_each([&](std::size_t lane) {
          cut = {all_or_nothing ? constraint.size() : position + 1, block * Lanes::kWidth + lane};
        });
      }
    }
    for (std::size_t block = 0; block < table.blocks() && length < constraint.size(); ++block) {
      Lanes tied = table.live(block), released;
      for (std::size_t position = 0; position < constraint.size() && tied.any(); ++position) {
        const Lanes rejected = table.compare(block, constraint[position], tied);
        if (position >= length) released |= rejected;
      }
      tally(block, released, false);
    }
  }
  return cuts;
}

void wander(Assignments& table, const Constraints& constraints, std::size_t sweeps, std::uint64_t seed) {
  table.require_same_variables(constraints);
  const auto watching = occurrences(constraints);
  Random random(seed);
  std::vector<Lanes> before(table.bits());
  std::vector<std::size_t> reach(constraints.size());  // No lane reads a constraint past this many pairs.
  for (std::size_t block = 0; block < table.blocks(); ++block) {
    const Lanes live = table.live(block);
    for (std::size_t sweep = 0; sweep < sweeps; ++sweep) {
      for (std::size_t index = 0; index < constraints.size(); ++index) {
        table.violations(block, constraints[index], live, reach[index]);
      }
      for (std::size_t variable = 0; variable < table.variables(); ++variable) {
        Lanes* planes = table.planes(block, variable);
        std::copy(planes, planes + table.bits(), before.begin());
        Lanes moved = live & draw_values(table, table.values_of(variable), planes, random), changed;
        for (std::size_t bit = 0; bit < table.bits(); ++bit) changed |= planes[bit] ^ before[bit];
        moved &= changed;
        for (const auto [index, position] : watching[variable]) {
          if (position >= reach[index]) continue;
          std::size_t depth = 0;
          moved ^= table.violations(block, constraints[index], moved, depth);
          reach[index] = std::max(reach[index], depth);
        }
        for (std::size_t bit = 0; bit < table.bits(); ++bit) {
          planes[bit] = (planes[bit] & moved) | (before[bit] & ~moved);
        }
      }
    }
  }
}

}  // namespace symreduce::images

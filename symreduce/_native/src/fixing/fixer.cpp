#include "fixing/fixer.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace symreduce::fixing {

// Propagating from a leader costs far more than reading its clauses, so only the most promising orbits get that.
constexpr std::size_t kMostProbed = 16;
constexpr std::uint64_t kMostDescents = 64;
// The spare effort may be overdrawn so many times for a second descent.
constexpr std::uint64_t kSecondDescent = 8;
constexpr double kDecisive = std::numeric_limits<double>::infinity();

Fixer::Fixer(Assignment formula, bool with_moves)
    : formula_(std::move(formula)), with_moves_(with_moves), places_(formula_.variable_count()) {
  settle();
}

void Fixer::record(std::initializer_list<Code> clause, Ground ground, const Moves& moves) {
  for (Code code : clause) log_.literals.push_back(literal_of(code));
  for (const auto& [from, to] : moves) {
    log_.variables.push_back(literal_of(from));
    log_.images.push_back(literal_of(to));
  }
  log_.starts.push_back(log_.literals.size());
  log_.move_starts.push_back(log_.variables.size());
  log_.grounds.push_back(std::uint8_t(ground));
}

void Fixer::settle() {
  for (Code pure; formula_.next_pure(pure);) {
    record({pure}, Ground::kPure);
    formula_.assume(pure);
  }
}

void Fixer::undo(Mark mark) {
  formula_.undo(mark.assigned);
  log_.grounds.resize(mark.steps);
  log_.starts.resize(mark.steps + 1);
  log_.move_starts.resize(mark.steps + 1);
  log_.literals.resize(log_.starts.back());
  log_.variables.resize(log_.move_starts.back());
  log_.images.resize(log_.move_starts.back());
}

bool Fixer::fix(std::vector<Moves> generators, const Policy& policy, Control& control) {
  last_work_ = formula_.work + policy.effort;
  last_spare_work_ = formula_.work + policy.spare_effort;
  bool leaves_symmetry = false;
  for (const auto& component : components(std::move(generators))) {
    if (formula_.has_conflict() || formula_.work > last_work_) break;
    leaves_symmetry |= fix_component(component, policy, control);
  }
  return leaves_symmetry;
}

// Generators that move common variables stay together. The component with the most moves comes first.
std::vector<std::vector<Moves>> Fixer::components(std::vector<Moves> generators) const {
  std::vector<std::uint32_t> parents(formula_.variable_count());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](Code code) {
    std::uint32_t variable = code / 2;
    while (parents[variable] != variable) variable = parents[variable] = parents[parents[variable]];
    return variable;
  };
  for (const Moves& moves : generators) {
    for (const auto& move : moves) parents[root(move.first)] = root(moves[0].first);
  }
  std::vector<std::size_t> sizes(parents.size());
  for (const Moves& moves : generators) sizes[root(moves[0].first)] += moves.size();
  std::stable_sort(generators.begin(), generators.end(), [&](const Moves& one, const Moves& other) {
    const std::uint32_t left = root(one[0].first), right = root(other[0].first);
    return std::pair(sizes[left], right) > std::pair(sizes[right], left);
  });
  std::vector<std::vector<Moves>> result;
  for (Moves& moves : generators) {
    if (result.empty() || root(result.back()[0][0].first) != root(moves[0].first)) result.emplace_back();
    result.back().push_back(std::move(moves));
  }
  return result;
}

// Descends several times while that is cheap, and keeps the most gainful start of any descent.
bool Fixer::fix_component(const std::vector<Moves>& generators, const Policy& policy, Control& control) {
  const Mark start = mark();
  Outcome best = descend(generators, policy, 0, std::nullopt, control);
  std::uint64_t best_seed = 0, seed = 0;
  // The second descent ranks the offers in another way, and later ones only break ties differently.
  const auto is_due = [&] {
    if (seed == 0) return best.had_offer && formula_.work < last_spare_work_ + kSecondDescent * policy.spare_effort;
    return best.had_choice && formula_.work < last_spare_work_ && seed < kMostDescents;
  };
  while (best.gain != kDecisive && !policy.only_orders && is_due()) {
    undo(start);
    const Outcome other = descend(generators, policy, ++seed, std::nullopt, control);
    if (other.gain > best.gain) best = other, best_seed = seed;
  }
  if (best_seed != seed || with_moves_) {
    undo(start);
    if (best.levels > 0) descend(generators, policy, best_seed, best.levels, control);
  } else if (best.gain != kDecisive) {
    undo(best.mark);
  }
  return best.leaves_symmetry;
}

// Takes the best offer of the group, then that of the stabiliser, and so on. With `levels`, it repeats a descent so
// far.
Fixer::Outcome Fixer::descend(const std::vector<Moves>& generators, const Policy& policy, std::uint64_t seed,
                              std::optional<std::size_t> levels, Control& control) {
  Random random(seed);
  Stabiliser group(generators, formula_, places_, random, with_moves_ && levels);
  Outcome best{0, 0, mark()};
  const Manner manner{policy.price > 0, seed % 2 == 1};
  double gain = 0;
  for (std::size_t level = 1;; ++level) {
    control.poll();
    group.find_orbits();
    if (best.levels + 1 == level) best.leaves_symmetry = level > 1 && group.orbit_count() > 0;
    if (levels && level > *levels) break;
    const std::optional<Offer> offer = policy.only_orders
                                           ? ordering_offer(group)
                                           : best_offer(group, manner, seed > 1 ? &random : nullptr, best.had_choice);
    if (!offer || (!levels && formula_.work > last_work_)) break;
    best.had_offer = true;
    const std::size_t before = formula_.assigned();
    take(*offer, group, with_moves_ && levels);
    if (formula_.has_conflict() || formula_.open_rows() == 0) return {kDecisive, level, mark()};
    const auto is_open = [&](Code follower) { return formula_.is_active(follower); };
    if (manner.is_sparing && std::any_of(offer->followers.begin(), offer->followers.end(), is_open)) break;
    gain += double(formula_.assigned() - before);
    if (offer->kind != Offer::Kind::kLeaderTrue) group.keep_orbit(offer->orbit);
    if (offer->kind != Offer::Kind::kOrbitFalse) {
      gain += policy.price * std::log2(offer->share);
      group.fix(*group.orbit(offer->orbit).begin());
    }
    if (gain > best.gain || policy.only_orders) best = {gain, level, mark(), true, best.had_choice};
  }
  return best;
}

std::optional<Fixer::Offer> Fixer::best_offer(const Stabiliser& group, Manner manner, Random* noise, bool& had_choice) {
  std::vector<Offer> best;
  const auto rank = [&](const Offer& offer) { return manner.by_share ? offer.share : offer.followers.size(); };
  const auto consider = [&](std::optional<Offer> offer) {
    if (!offer || (!best.empty() && rank(*offer) < rank(best[0]))) return;
    if (!best.empty() && rank(*offer) > rank(best[0])) best.clear();
    if (best.empty() || offer->kind == best[0].kind) best.push_back(std::move(*offer));
  };
  for (std::uint32_t orbit = 0; orbit < group.orbit_count(); ++orbit) {
    std::optional<Offer> offer = covering_offer(group, orbit, manner.is_sparing);
    // A negation or a clause of two literals halves the search. In a larger orbit, that gives up far more symmetry.
    if (!manner.is_sparing || (offer && (offer->followers.size() > 1 || offer->share == 1))) {
      consider(std::move(offer));
    }
  }
  if (!manner.is_sparing && (best.empty() || (manner.by_share && best[0].share < 1))) {
    std::vector<std::uint32_t> orbits(group.orbit_count());
    std::iota(orbits.begin(), orbits.end(), 0);
    const auto promise = [&](std::uint32_t orbit) {
      const Code leader = *group.orbit(orbit).begin();
      return std::pair(double(formula_.uses(leader ^ 1)) / (formula_.uses(leader) + 1) / group.orbit_size(orbit),
                       ~orbit);
    };
    const auto end = orbits.begin() + std::min(orbits.size(), kMostProbed);
    std::partial_sort(orbits.begin(), end, orbits.end(), [&](auto a, auto b) { return promise(a) > promise(b); });
    for (auto orbit = orbits.begin(); orbit != end; ++orbit) consider(excluding_offer(group, *orbit));
  }
  if (best.size() < 2) return best.empty() ? std::nullopt : std::optional(std::move(best[0]));

  had_choice = true;
  std::vector<bool> is_rival(group.orbit_count());
  for (const Offer& offer : best) is_rival[offer.orbit] = true;
  std::pair<double, Offer*> tightest{-1, nullptr};
  for (Offer& offer : best) {
    const double factor = noise ? 1 + noise->below(1000) / 2000.0 : 1;
    const double own = factor * tightness(group, *group.orbit(offer.orbit).begin(), is_rival);
    if (own > tightest.first) tightest = {own, &offer};
  }
  return std::move(*tightest.second);
}

// How much a true leader constrains the leaders that are as good. In a colouring, following this grows a clique.
double Fixer::tightness(const Stabiliser& group, Code leader, const std::vector<bool>& is_rival) {
  double ties = 0;
  for (Row row : formula_.rows_with(leader ^ 1)) {
    ++formula_.work;
    if (formula_.missing(row) <= 0) continue;
    for (Code code : formula_.literals(row)) {
      const std::uint32_t orbit = group.orbit_of(code ^ 1);
      ties += code != (leader ^ 1) && orbit != Stabiliser::kAlone && is_rival[orbit];
      ++formula_.work;
    }
  }
  return ties + 1 - 1 / (2.0 + formula_.uses(leader ^ 1));
}

// Some literal of the orbit is true, since it holds a literal with its negation, or a row cannot do without it.
std::optional<Fixer::Offer> Fixer::covering_offer(const Stabiliser& group, std::uint32_t orbit, bool only_clauses) {
  const Code leader = *group.orbit(orbit).begin();
  std::vector<Code> followers, longest;
  if (group.orbit_of(leader ^ 1) == orbit) {
    return Offer{Offer::Kind::kLeaderTrue, orbit, {leader ^ 1}, 2.0 / group.orbit_size(orbit)};
  }
  for (Row row : formula_.rows_with(leader)) {
    ++formula_.work;
    std::int32_t missing = formula_.missing(row);
    if (missing <= 0 || formula_.is_soft(row) || (only_clauses && missing > 1)) continue;
    followers.clear();
    for (Code code : formula_.literals(row)) {
      ++formula_.work;
      if (code == leader || !formula_.is_free(code)) continue;
      if (group.orbit_of(code) == orbit) {
        followers.push_back(code);
      } else if (--missing == 0) {
        break;
      }
    }
    // Of a row that needs k more from the orbit, any k - 1 can be left out.
    if (missing > 0 && followers.size() >= longest.size() + missing) {
      longest.assign(followers.begin(), followers.end() - (missing - 1));
    }
  }
  if (longest.empty()) return std::nullopt;
  const double share = (longest.size() + 1.0) / group.orbit_size(orbit);
  return Offer{Offer::Kind::kLeaderTrue, orbit, std::move(longest), share};
}

// Beside a true leader, other literals of the orbit are false or of no use.
std::optional<Fixer::Offer> Fixer::excluding_offer(const Stabiliser& group, std::uint32_t orbit) {
  const Code leader = *group.orbit(orbit).begin();
  if (group.orbit_of(leader ^ 1) == orbit) return std::nullopt;
  const std::size_t before = formula_.assigned();
  formula_.assume(leader);
  Offer offer{formula_.has_conflict() ? Offer::Kind::kOrbitFalse : Offer::Kind::kFollowersFalse, orbit, {}, 0};
  for (Code code : group.orbit(orbit)) {
    if (formula_.has_conflict() || formula_.is_true(code ^ 1) || formula_.is_useless(code)) {
      offer.followers.push_back(code);
    }
  }
  formula_.undo(before);
  offer.share = (offer.followers.size() + 1.0) / group.orbit_size(orbit);
  return offer.followers.empty() ? std::nullopt : std::optional(std::move(offer));
}

// The whole orbit of the literal from which most follows.
std::optional<Fixer::Offer> Fixer::ordering_offer(const Stabiliser& group) {
  if (group.orbit_count() == 0) return std::nullopt;
  const auto force = [&](std::uint32_t orbit) { return formula_.uses(*group.orbit(orbit).begin() ^ 1); };
  std::uint32_t best = 0;
  for (std::uint32_t orbit = 1; orbit < group.orbit_count(); ++orbit) {
    if (force(orbit) > force(best)) best = orbit;
  }
  const Span members = group.orbit(best);
  const Code negation = *members.begin() ^ 1;
  if (group.orbit_of(negation) == best) return Offer{Offer::Kind::kNothing, best, {negation}, 1};
  // Each clause has a witness that may move every variable.
  formula_.work +=
      std::uint64_t(group.orbit_size(best)) * (group.orbit(group.orbit_count() - 1).end() - group.orbit(0).begin());
  return Offer{Offer::Kind::kNothing, best, {members.begin() + 1, members.end()}, 1};
}

void Fixer::take(const Offer& offer, const Stabiliser& group, bool with_moves) {
  const Code leader = *group.orbit(offer.orbit).begin();
  if (offer.kind != Offer::Kind::kOrbitFalse) {
    const auto moves = with_moves ? group.elements_to(offer.followers) : std::vector<Moves>(offer.followers.size());
    for (std::size_t at = 0; at < moves.size(); ++at) {
      if (offer.followers[at] == (leader ^ 1)) {
        record({leader}, Ground::kSymmetric, moves[at]);
      } else {
        record({leader, offer.followers[at] ^ 1}, Ground::kSymmetric, moves[at]);
      }
    }
  }
  if (offer.kind == Offer::Kind::kNothing) return;
  if (offer.kind == Offer::Kind::kLeaderTrue) {
    if (offer.followers[0] != (leader ^ 1)) record({leader}, Ground::kImplied);
    formula_.assume(leader);
  } else {
    // A follower that the leader makes false is false outright, and any other is of no use once it is true.
    const std::size_t before = formula_.assigned();
    formula_.assume(leader);
    for (Code follower : offer.followers) {
      const bool is_implied = formula_.has_conflict() || formula_.is_true(follower ^ 1);
      record({follower ^ 1}, is_implied ? Ground::kImplied : Ground::kPure);
    }
    formula_.undo(before);
    for (Code follower : offer.followers) formula_.assume(follower ^ 1);
  }
  settle();
}

}  // namespace symreduce::fixing

// Fixes variables by a formula's symmetry, and records each step. docs/theory/fixing.md shows the steps sound.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/control.hpp"
#include "fixing/assignment.hpp"
#include "fixing/stabiliser.hpp"

namespace symreduce::fixing {

// Why a clause may be added. A witness makes the clause's first literal true, and a symmetric one has moves too.
enum class Ground : std::uint8_t { kImplied, kPure, kSymmetric };

struct Log {
  std::vector<std::int32_t> literals, variables, images;
  std::vector<std::int64_t> starts{0}, move_starts{0};
  std::vector<std::uint8_t> grounds;
};

struct Policy {
  // At 0, every step is taken. Otherwise symmetry is spared for lex constraints: a step must decide all of its
  // followers, and so many variables must get values for each halving of its share.
  double price;
  // Work after which no further literal is stabilised, and after which no further order of them is tried.
  std::uint64_t effort, spare_effort;
  // Add only clauses of two literals, along a stabiliser chain. Nothing may be fixed after that.
  bool only_orders;
};

class Fixer {
 public:
  struct Mark {
    std::size_t assigned, steps;
  };

  // The moves of a witness are worked out only `with_moves`.
  Fixer(Assignment formula, bool with_moves);

  // The generators must be symmetries of what is left of the formula.
  // The result says whether some of those that it used still move what is left now.
  bool fix(std::vector<Moves> generators, const Policy& policy, Control& control);
  Mark mark() const { return {formula_.assigned(), log_.grounds.size()}; }
  void undo(Mark mark);
  const Assignment& formula() const { return formula_; }
  const Log& log() const { return log_; }

 private:
  // What follows if an orbit's first literal, its leader, is true whenever one of the `followers` is.
  struct Offer {
    enum class Kind { kLeaderTrue, kFollowersFalse, kOrbitFalse, kNothing } kind;
    std::uint32_t orbit;
    std::vector<Code> followers;
    // The share of the orbit that the step speaks of. At 1, no symmetry is given up unused.
    double share;
  };
  // Offers compete by their shares, or else by their numbers of followers, with those that fix a leader first.
  struct Manner {
    bool is_sparing, by_share;
  };
  struct Outcome {
    double gain;
    std::size_t levels;
    Mark mark;
    bool had_offer = false, had_choice = false, leaves_symmetry = false;
  };

  std::vector<std::vector<Moves>> components(std::vector<Moves> generators) const;
  bool fix_component(const std::vector<Moves>& generators, const Policy& policy, Control& control);
  Outcome descend(const std::vector<Moves>& generators, const Policy& policy, std::uint64_t seed,
                  std::optional<std::size_t> levels, Control& control);
  std::optional<Offer> best_offer(const Stabiliser& group, Manner manner, Random* noise, bool& had_choice);
  std::optional<Offer> covering_offer(const Stabiliser& group, std::uint32_t orbit, bool only_clauses);
  std::optional<Offer> excluding_offer(const Stabiliser& group, std::uint32_t orbit);
  std::optional<Offer> ordering_offer(const Stabiliser& group);
  double tightness(const Stabiliser& group, Code leader, const std::vector<bool>& is_rival);
  void take(const Offer& offer, const Stabiliser& group, bool with_moves);
  void record(std::initializer_list<Code> clause, Ground ground, const Moves& moves = {});
  void settle();

  Assignment formula_;
  bool with_moves_;
  Log log_;
  std::vector<std::uint32_t> places_;
  std::uint64_t last_work_ = 0, last_spare_work_ = 0;
};

}  // namespace symreduce::fixing

// Symmetry breaking during search: SBDS and its recursive forms.
//
// Once every solution with the decisions A and the literal l has a symmetric one among those found, the same holds
// for the image of A and l under any symmetry. That image is a nogood. The methods differ in which l they use.
#pragma once

#include "nogoods.hpp"

namespace symreduce::search {

enum class Recursion {
  none,   // SBDS and ParSBDS: only the decision that the search has just refuted
  full,   // ReSBDS: also each literal of an earlier nogood, once anything removes it
  light,  // LReSBDS: also each literal that a nogood removes
};

struct DynamicOptions {
  // Permutations of the literals: for each variable in turn, each value from its minimum to its maximum.
  std::vector<Image> symmetries;
  Recursion recursion = Recursion::none;
  bool decomposed = false;
};

class DynamicBreak final : public Propagator, PruningListener {
 public:
  // To be posted before any propagation, while the variables have the ranges that number the literals.
  DynamicBreak(DomainStore& store, const Vars& variables, DynamicOptions options);

  // The search calls these as it takes the left and the right branch.
  void assume(DomainStore& store, Literal decision);
  void refute(DomainStore& store, Literal decision);
  // Propagates the store, and the nogoods that this gives rise to, until nothing changes.
  bool settle(DomainStore& store);

  Outcome propagate(DomainStore& store, Mask changed) override;

 private:
  // A set that only shrinks along a branch, or only grows, needs just its size on the trail.
  struct Stack {
    std::vector<int> items;
    std::int64_t size = 0;
  };
  enum Mark : std::int64_t { unmarked, tracked, used };

  LiteralId id_of(Literal literal) const { return zero_ids_[literal.variable] + literal.value; }
  void pruned(DomainStore& store, LiteralId literal) override;
  bool spread(DomainStore& store, LiteralId refuted);
  bool collect_open_decisions(DomainStore& store, int symmetry);
  void track(DomainStore& store, LiteralId literal);

  DynamicOptions options_;
  std::vector<Literal> literals_;
  std::vector<int> zero_ids_;                 // by variable: the number that its value 0 has, or would have
  std::vector<Mark> marks_;                   // by literal
  std::unique_ptr<NogoodSequence> sequence_;  // the global form only
  Clauses* clauses_ = nullptr;                // the decomposed form only
  Stack decisions_;
  Stack refuted_;  // literals whose nogoods are due; the first `spread_` are done
  std::int64_t spread_ = 0;
  Stack tracked_;                          // ReSBDS's T
  Stack unbroken_;                         // symmetries under which the decisions can still all hold
  std::vector<std::int64_t> true_prefix_;  // by symmetry: how many leading decisions are true under it
  std::vector<LiteralId> nogood_;
  int due_signal_;
};

}  // namespace symreduce::search

// Two ways to enforce nogoods that arrive during search: the incNGs global constraint, and one clause for each.
#pragma once

#include "store.hpp"

namespace symreduce::search {

// Literals are numbered, so that a symmetry is a permutation of numbers.
using LiteralId = int;
using Image = std::vector<LiteralId>;

// Told of each value that a nogood removes.
class PruningListener {
 public:
  virtual void pruned(DomainStore& store, LiteralId literal) = 0;

 protected:
  ~PruningListener() = default;
};

// Increasing nogoods, as the paper's lists I, E and N: each refuted literal is false if all the assumed literals
// before it are true. No literal occurs twice. The sequence grows along a branch and shrinks on backtracking.
class NogoodSequence {
 public:
  struct NogoodStep {
    LiteralId literal;
    bool refuted;
  };

  NogoodSequence(DomainStore& store, int literal_count);

  void append(DomainStore& store, NogoodStep step);
  NogoodStep operator[](int index) const { return steps_[index]; }
  // Assumptions after the last refutation belong to no nogood yet, and do not count.
  int size() const { return sizes_.low; }
  // Raised when the sequence outgrows its present size.
  int growth_signal() const { return first_signal_ + size(); }

 private:
  std::vector<NogoodStep> steps_;
  Range sizes_{0, 0};  // without and with the last assumptions
  int first_signal_;
};

// incNGs on the image of a sequence. All symmetries share one sequence, so a decision costs them nothing.
// The arguments must outlive the search.
void post_increasing_nogoods(DomainStore& store, const NogoodSequence& sequence, const std::vector<Literal>& literals,
                             const Image& image, PruningListener* listener);

// incNGs alone, on distinct literals.
void post_increasing_nogoods(DomainStore& store, const std::vector<Literal>& literals,
                             const std::vector<bool>& refuted);

// Clauses "not all of these literals hold", with two watched literals each. A clause goes on backtracking.
class Clauses final : public Propagator {
 public:
  // The literals of variables[i] are numbered zero_ids[i] + value.
  Clauses(DomainStore& store, const std::vector<Literal>& literals, Vars variables, std::vector<int> zero_ids,
          PruningListener* listener);

  // Each of the literals is still open. False if there is none.
  bool add(DomainStore& store, const std::vector<LiteralId>& nogood);
  Outcome propagate(DomainStore& store, Mask changed) override;

 private:
  struct Watcher {
    int clause;
    LiteralId blocker;  // another literal of the clause: if it is impossible, the clause need not be read
  };

  void drop_undone();
  bool visit(DomainStore& store, LiteralId now_true);
  bool refute(DomainStore& store, LiteralId literal);

  const std::vector<Literal>& literals_;
  Vars variables_;
  std::vector<int> zero_ids_;
  PruningListener* listener_;
  std::vector<LiteralId> pool_;  // all clauses end to end; the first two literals of each are watched
  std::vector<std::size_t> starts_{0};
  std::int64_t count_ = 0;  // on the trail; clauses past it are dropped at the next use
  std::vector<std::vector<Watcher>> watchers_;
};

}  // namespace symreduce::search

// A set of clauses or of rows, indexed to test symmetries. A row is a clause with a kind, whose literals have labels.
#pragma once

#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "common/clause_weights.hpp"
#include "common/control.hpp"

namespace symreduce {

// Twice the position of a variable among those in use, plus 1 if it is negated.
using Code = std::uint32_t;
using Label = std::uint32_t;

// The weight of all the copies of a clause. The sum of the soft ones can exceed 64 bits.
struct TotalWeight {
  std::uint64_t hard = 0, high = 0, low = 0;

  void add(Weight weight) {
    hard |= weight == kHard;
    if (weight != kHard) high += (low += weight) < weight;
  }
  auto key() const { return std::make_tuple(!hard, high, low); }
};

class ClauseSet {
 public:
  // `weights` is null for a CNF. Tautologies are dropped, and repeated literals and clauses are merged.
  // With `entry_labels` these are rows, which may not repeat a variable, and `weights` numbers their kinds.
  ClauseSet(const std::int32_t* literals, const std::int64_t* bounds, std::size_t count, const Weight* weights,
            const Label* entry_labels, Control& control);

  // Whether the signed permutation, given as (variable, image) pairs, keeps the clauses and their weights.
  bool preserved_by(const std::vector<std::pair<std::int32_t, std::int32_t>>& moves, Control& control);
  // One round of colour refinement by hashing. A symmetry that keeps the literals' `colours` keeps the result.
  std::vector<std::uint64_t> refined(const std::uint64_t* colours, Control& control) const;
  std::size_t size() const { return starts.size() - 1; }

  std::vector<std::int32_t> variables;  // those in use, ascending
  std::vector<Code> codes;              // ascending within each clause
  std::vector<std::int64_t> starts{0};
  std::vector<std::uint32_t> weight_classes;  // 0 for a clause that is only hard; empty for a CNF; a row's kind
  std::vector<Label> labels;                  // beside the codes of rows

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;
  struct Slot {
    std::uint32_t clause = kNone, fingerprint = 0;
  };

  // A sorted clause or row. Only a row has labels and a kind.
  struct View {
    const Code* codes;
    const Label* labels;
    std::size_t size;
    Weight kind;

    std::uint64_t hash() const;
  };

  // The slot that holds this clause, or else the free one where it belongs.
  Slot& find(const View& clause, std::uint64_t hash);
  std::vector<Weight> normalise(const std::int32_t* literals, const std::int64_t* bounds, std::size_t count,
                                const Weight* weights, const Label* entry_labels, Control& control);
  void number_variables();
  void merge_repeats(const std::vector<Weight>& weights, Control& control);
  void classify(const std::vector<TotalWeight>& totals);
  void index_occurrences();
  Code code_of(std::int32_t literal) const;
  bool holds_image(std::uint32_t clause, Code code) const;
  bool has_images(const std::vector<std::uint32_t>& clauses, Control& control);

  bool are_rows_;
  std::vector<Slot> table_;
  std::vector<std::uint64_t> used_bits_;
  std::vector<std::uint32_t> used_before_;
  std::vector<std::uint32_t> occurrence_starts_, occurrences_;
  std::vector<Code> image_;   // the identity between tests
  std::vector<bool> listed_;  // all false between tests
};

}  // namespace symreduce

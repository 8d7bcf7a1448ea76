// Pieces of counters, and the step that joins two of them. docs/theory/encodings.md has the argument.
#pragma once

#include <optional>

#include "lifting/clauses.hpp"

namespace symreduce::lifting {

constexpr std::size_t kLongestClause = 8;

// Clauses of which the rest of the formula sees only the wires, whose values depend only on how many inputs are true.
// The smallest block is one literal, which has no clauses and is its own wire.
struct Block {
  const Block *left = nullptr, *right = nullptr;
  bool negates_right = false;
  Code literal = 0;
  std::uint32_t size = 1;    // the number of inputs
  std::uint32_t weight = 0;  // the number of other variables, and of `others`
  std::uint64_t inputs_hash = 0;

  std::vector<Variable> wires;
  // A loose wire is a gate on two inputs that no other clause of the block reads. It may belong to something else.
  std::vector<bool> is_loose;
  std::vector<ClauseId> pending;  // the clauses of the wires that are outside the block
  bool meets_choice = false;      // whether one of them has a variable that may be a choice
  std::vector<Variable> inner;    // the variables whose last clause this step took in
  std::vector<ClauseId> others;   // the clauses on inputs alone that it took in

  // The states: each is a count of true inputs, ascending, with a row of bits for the wires.
  std::vector<std::uint32_t> counts;
  std::vector<std::uint64_t> bits;

  static Block of(Code literal);
  bool is_literal() const { return left == nullptr; }
  std::size_t width() const { return wires.size() / 64 + 1; }
};

struct Variant {
  bool takes_others = false;            // clauses on two literals alone are part of the counter
  std::vector<Variable> skipped = {};   // gates on two literals that are not
  std::optional<Variable> choice = {};  // a variable that nothing forces, such as a carry, to try with both values
};

class Joiner {
 public:
  Joiner(const Clauses& clauses, Effort& effort);

  // Evaluates the variables that follow from the wires of both blocks, layer by layer, until they form a block.
  // The result is right only if no variable is twice among its inputs and inner variables, which is not checked here.
  std::optional<Block> joined(const Block& left, const Block* right, const Variant& variant);
  // A variable that would be ready in that step, but for others that are ready once it is known.
  std::optional<Variable> choice(const Block& left, const Block& right);

 private:
  using Word = std::uint64_t;
  struct Slot {
    Variable variable;
    bool is_input, is_loose, is_read = false;
    unsigned signs = 0;  // a bit for each sign in the pending clauses
  };

  bool begin(const Block& left, const Block* right);
  void know(Variable variable, bool is_input, bool is_loose);
  const std::vector<Code>& neighbours(std::size_t unknown);
  bool is_known(ClauseId clause, Variable but) const;
  bool is_ready(Code literal) const;
  bool combines(Span clauses) const;
  void fill_columns(std::optional<Variable> choice);
  Word* column(std::size_t slot) { return columns_.data() + slot * words_; }
  void add_failures(ClauseId clause, Variable but, std::vector<Word>& rows);
  bool evaluate_layer(const std::vector<Variable>& skipped);
  void take_in();
  std::optional<Block> result();
  bool find_states(Block& block, const std::vector<std::size_t>& live);

  const Clauses& clauses_;
  Effort& effort_;
  Stamps known_, seen_, listed_;
  std::vector<std::uint32_t> slots_;
  // Whether a literal is in every clause of some other one, as a carry is.
  std::vector<bool> may_be_chosen_;

  const Block *left_, *right_;
  // A seed is a step on two literals.
  bool is_seed_, is_first_;
  std::vector<Slot> known_list_;
  std::vector<ClauseId> pending_, others_, causes_;
  // A row is a state of each block and a value of the choice. A column has a known variable's value in each row.
  std::size_t rows_, words_, choices_;
  std::vector<Word> columns_, alive_, forced_[2], failed_;
  std::vector<Code> neighbours_;
};

}  // namespace symreduce::lifting

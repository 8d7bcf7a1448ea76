// The leader test for 256 rows at once. It follows a coset while any row ties, so it suits small groups.
#pragma once

#include <cstddef>
#include <vector>

#include "common/least_image/action.hpp"
#include "images/assignments.hpp"

namespace symreduce::images {

// Holds scratch space, so each thread needs its own.
class BlockLeaders {
 public:
  // The table must have the action's variables.
  BlockLeaders(const least_image::Action& action, const Assignments& table);

  // Whether this is likely to beat a search for each of so many rows.
  static bool suits(const least_image::Action& action, std::size_t rows);

  // The rows of a block that no element improves.
  Lanes find(std::size_t block);

 private:
  void spell_out(std::size_t block);
  void visit(std::size_t depth, const Lanes& tied, bool on_identity);

  const least_image::Action& action_;
  const Assignments& table_;
  const std::size_t bits_;
  std::vector<Permutation> path_;  // An element of each coset above.
  std::vector<Lanes> spelt_;
  const Lanes* planes_ = nullptr;  // `bits_` for each point of the chain.
  Lanes leading_;
};

}  // namespace symreduce::images

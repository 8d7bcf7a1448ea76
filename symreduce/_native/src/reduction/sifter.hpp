// One thread's share of the first pass.
#pragma once

#include <memory>
#include <vector>

#include "common/control.hpp"
#include "common/trie.hpp"

namespace symreduce {

struct Candidate {
  Constraint origin;  // as it was offered; for a group element, all its pairs
  Constraint form;    // what the rules left of it
};

// The inputs `first` to `last - 1`. The kept constraints entail all those before `entailed`.
struct Share {
  std::uint64_t entailed, first, last;
};

// Finds what the kept constraints do not entail. They must not change during a call, and only grow between calls.
class Sifter {
 public:
  virtual ~Sifter() = default;

  // The elements are counted in lexicographic order.
  virtual std::vector<Candidate> sift(const Chain& chain, const Share& share) = 0;
  virtual std::vector<Candidate> sift(const std::vector<Constraint>& constraints, const Share& share) = 0;
};

std::unique_ptr<Sifter> make_sifter(int degree, const Trie& kept, std::uint64_t expected_work, Control& control);

}  // namespace symreduce

// The first pass: keep of each constraint only what those kept before do not entail.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "common/control.hpp"
#include "reduction/sifter.hpp"

namespace symreduce {

// Works through its input in batches. Within a batch the threads sift against the same kept set, and the batches'
// bounds depend only on what was found, so the result is the same for any number of threads.
class Sieve {
 public:
  Sieve(int degree, int threads, std::uint64_t expected_work, Control& control);

  // Throws std::overflow_error as soon as it is on course to keep more than `max_kept` of the group's constraints.
  void offer(const Chain& chain, std::uint64_t max_kept);
  void offer(const std::vector<Constraint>& constraints);

  // Takes constraints as they are, without sifting or recording them.
  void assume(const std::vector<Constraint>& constraints);
  // The first of these that the kept constraints do not entail, cut after its last such pair.
  std::optional<Constraint> first_unentailed(const std::vector<Constraint>& constraints);

  std::vector<Candidate> take_kept() { return std::move(kept_); }

 private:
  template <class Input>
  void run(const Input& input, std::uint64_t first, std::uint64_t last, std::uint64_t max_kept);
  template <class Input>
  std::vector<Candidate> sift_batch(const Input& input, std::uint64_t first, std::uint64_t last);

  int degree_;
  std::uint64_t expected_work_;
  Control& control_;
  Trie trie_;
  std::vector<Candidate> kept_;
  std::vector<std::unique_ptr<Sifter>> sifters_;  // by thread, made when first needed
};

}  // namespace symreduce

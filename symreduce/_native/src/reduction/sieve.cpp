#include "reduction/sieve.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>

#include "common/parallel.hpp"
#include "reduction/forecast.hpp"

namespace symreduce {
namespace {

// Candidates of one batch cannot remove each other, so a batch should yield few beside the number kept so far.
constexpr std::uint64_t kKeptPerCandidate = 64;
constexpr std::uint64_t kMaxBatch = 1 << 16;
constexpr std::uint64_t kMaxTasks = 64;
constexpr std::uint64_t kTasksPerThread = 8;
constexpr std::uint64_t kMinTaskSize = 24;

}  // namespace

Sieve::Sieve(int degree, int threads, std::uint64_t expected_work, Control& control)
    : degree_(degree),
      expected_work_(expected_work),
      control_(control),
      sifters_(std::min<std::uint64_t>(threads, kMaxTasks)) {}

void Sieve::offer(const Chain& chain, std::uint64_t max_kept) { run(chain, 1, chain.order(), max_kept); }

void Sieve::offer(const std::vector<Constraint>& constraints) { run(constraints, 0, constraints.size(), UINT64_MAX); }

void Sieve::assume(const std::vector<Constraint>& constraints) {
  for (const Constraint& constraint : constraints) trie_.insert(constraint);
}

std::optional<Constraint> Sieve::first_unentailed(const std::vector<Constraint>& constraints) {
  constexpr std::uint64_t kBatch = kMaxTasks * kMinTaskSize;
  for (std::uint64_t first = 0; first < constraints.size(); first += kBatch) {
    auto candidates = sift_batch(constraints, first, std::min<std::uint64_t>(first + kBatch, constraints.size()));
    if (!candidates.empty()) return std::move(candidates.front().form);
  }
  return std::nullopt;
}

template <class Input>
void Sieve::run(const Input& input, std::uint64_t first, std::uint64_t last, std::uint64_t max_kept) {
  const std::size_t kept_earlier = kept_.size();
  Forecast forecast(last, max_kept);
  for (std::uint64_t batch = 1; first < last;) {
    const std::uint64_t end = std::min(first + batch, last);
    const std::size_t before = kept_.size();
    for (Candidate& candidate : sift_batch(input, first, end)) {
      if (trie_.covers(candidate.form)) continue;
      trie_.insert(candidate.form);
      kept_.push_back(std::move(candidate));
    }
    if (forecast.is_past_limit(end, kept_.size() - kept_earlier)) {
      throw std::overflow_error("too many constraints to keep");
    }
    const bool too_many = kept_.size() - before > before / kKeptPerCandidate;
    batch = too_many ? (batch + 1) / 2 : std::min({batch + batch / 4 + 1, end / 16 + 1, kMaxBatch});
    first = end;
  }
}

template <class Input>
std::vector<Candidate> Sieve::sift_batch(const Input& input, std::uint64_t first, std::uint64_t last) {
  const std::uint64_t size = last - first;
  const std::uint64_t tasks =
      std::clamp<std::uint64_t>(size / kMinTaskSize, 1, 1 + kTasksPerThread * (sifters_.size() - 1));
  std::vector<std::vector<Candidate>> results(tasks);
  parallel_for(tasks, static_cast<int>(sifters_.size()), control_, [&](int worker, std::size_t task) {
    if (!sifters_[worker]) sifters_[worker] = make_sifter(degree_, trie_, expected_work_ / sifters_.size(), control_);
    const std::uint64_t begin = first + size * task / tasks, end = first + size * (task + 1) / tasks;
    results[task] = sifters_[worker]->sift(input, {first, begin, end});
    control_.advance(end - begin);
  });
  std::vector<Candidate> candidates;
  for (std::vector<Candidate>& result : results)
    std::move(result.begin(), result.end(), std::back_inserter(candidates));
  return candidates;
}

}  // namespace symreduce

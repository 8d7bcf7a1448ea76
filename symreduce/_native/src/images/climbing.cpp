#include "images/climbing.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace symreduce::images {
namespace {

constexpr std::size_t kRemembered = 600;
constexpr std::size_t kKeptNeighbours = 6;

// Three neighbours for each step. Their images are worked out one by one, since the first few decide nearly all rows.
struct Neighbourhood {
  const Permutation& centre;
  const Elements& steps;
  const std::vector<Permutation>& inverses;

  template <class Use>
  auto with(std::size_t index, Use use) const {
    const Point *own = centre.data(), *step = steps.element(index / 3).data(), *undo = inverses[index / 3].data();
    if (index % 3 == 0) return use([=](std::size_t point) { return own[step[point]]; });
    if (index % 3 == 1) return use([=](std::size_t point) { return step[own[point]]; });
    return use([=](std::size_t point) { return step[own[undo[point]]]; });
  }

  Permutation element(std::size_t index) const {
    return with(index, [&](auto image) {
      Permutation images(centre.size());
      for (std::size_t point = 0; point < images.size(); ++point) images[point] = image(point);
      return images;
    });
  }
};

// The pairs of a constraint, made a few at a time as the rows ask for them.
class LazyPrefix {
 public:
  explicit LazyPrefix(std::size_t degree) : degree_(degree), pairs_(degree + kBatch) {}

  template <class Image>
  std::size_t rejected(const Assignments& rows, Image image, std::size_t start, std::size_t stop) {
    std::size_t count = 0, point = 0, size = 0;
    for (std::size_t block = start; block < stop; ++block) {
      Lanes tied = rows.live(block), violated;
      for (std::size_t position = 0; tied.any() && (position < size || point < degree_); position += kBatch) {
        for (; size < position + kBatch && point < degree_; ++point) {
          const Term other = image(point);
          pairs_[size] = {static_cast<Term>(point), other};
          size += other != point;
        }
        // Pairs of a variable with itself fill the last batch.
        while (size < position + kBatch) pairs_[size++] = {0, 0};
        violated |= compare_batch(rows, block, &pairs_[position], tied);
      }
      count += violated.count();
    }
    return count;
  }

 private:
  static constexpr std::size_t kBatch = 8;

  static Lanes compare_batch(const Assignments& rows, std::size_t block, const Pair* pairs, Lanes& tied) {
    Lanes violated;
    if (rows.bits() > 1) {
      for (std::size_t k = 0; k < kBatch; ++k) violated |= rows.compare(block, pairs[k], tied);
      return violated;
    }
    const Lanes* plane = rows.planes(block, 0);
    Lanes open = tied;
    for (std::size_t k = 0; k < kBatch; ++k) {
      violated |= greater_lanes(plane + pairs[k].first, plane + pairs[k].second, 1, open);
    }
    tied = open;
    return violated;
  }

  std::size_t degree_;
  Constraint pairs_;
};

}  // namespace

Climber::Climber(Elements steps, const Elements& pool) : steps_(std::move(steps)), pool_size_(pool.size()) {
  for (std::size_t index = 0; index < steps_.size(); ++index) inverses_.push_back(inverse(steps_.element(index)));
  remember(pool);
}

Elements Climber::best(const Assignments& rows, const Elements& starts, std::size_t climbs) {
  rows.require_same_variables(steps_);
  if (known_.size() > pool_size_ + kRemembered) {
    known_.erase(known_.begin() + static_cast<std::ptrdiff_t>(pool_size_), known_.end() - kRemembered);
  }
  remember(starts);
  std::vector<Score> met = race(known_.size(), rows.blocks(), [&](std::size_t index, std::size_t from, std::size_t to) {
    return rejected_rows(rows, known_[index].constraint, from, to);
  });
  // Elements with one score nearly always reject the same rows, so only one of them is explored.
  std::set<std::size_t> explored;
  const auto ahead = [&](Score a, Score b) {
    return std::pair(b.second, known_[a.first].constraint.size()) <
           std::pair(a.second, known_[b.first].constraint.size());
  };
  for (std::size_t climb = 0; climb < climbs; ++climb) {
    const auto next = std::find_if(met.begin(), met.end(), [&](Score score) { return !explored.count(score.second); });
    if (next == met.end()) break;
    explored.insert(next->second);
    for (const Score& score : explore(rows, known_[next->first].element)) met.push_back(score);
    std::stable_sort(met.begin(), met.end(), ahead);
  }
  std::vector<Permutation> found;
  if (!met.empty()) found.push_back(known_[met.front().first].element);
  return Elements(steps_.variables(), std::move(found), steps_.literals());
}

void Climber::remember(const Elements& elements) {
  if (elements.variables() != steps_.variables() || elements.literals() != steps_.literals()) {
    throw std::invalid_argument("the elements have other variables");
  }
  for (std::size_t index = 0; index < elements.size(); ++index) {
    known_.push_back({elements.element(index), elements[index]});
  }
}

std::vector<Score> Climber::explore(const Assignments& rows, const Permutation& centre) {
  const Neighbourhood around{centre, steps_, inverses_};
  const auto leader = [&](const Permutation& element) {
    return rows.literals() ? lex_leader(element, *rows.literals()) : lex_leader(element);
  };
  LazyPrefix prefix(centre.size());
  const auto scorer = [&](std::size_t index, std::size_t start, std::size_t stop) {
    if (rows.literals()) return rejected_rows(rows, leader(around.element(index)), start, stop);
    return around.with(index, [&](auto image) { return prefix.rejected(rows, image, start, stop); });
  };
  std::vector<Score> kept;
  for (const auto& [index, rejected] : race(3 * steps_.size(), rows.blocks(), scorer, 1)) {
    if (kept.size() == kKeptNeighbours || rejected == 0) break;
    if (!kept.empty() && kept.back().second == rejected) continue;
    kept.emplace_back(known_.size(), rejected);
    const Permutation element = around.element(index);
    known_.push_back({element, leader(element)});
  }
  return kept;
}

}  // namespace symreduce::images

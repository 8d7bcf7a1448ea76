#include "automorphisms/search.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace symreduce {

// A shift costs as much as a few generators.
constexpr std::size_t kShortestRun = 3;
// igraph returns about one generator a level, each as the images of all vertices. Past this, they fill the memory.
constexpr std::uint64_t kMostImagesFromBliss = 30'000'000;

AutomorphismSearch::AutomorphismSearch(const Graph& graph, std::uint64_t patience, Control& control)
    : graph_(graph),
      partition_(graph),
      leaf_(graph.size()),
      leaf_positions_(graph.size()),
      base_levels_(graph.size(), UINT32_MAX),
      settled_at_(graph.size()),
      parents_(graph.size()),
      orbit_sizes_(graph.size(), 1),
      refuted_at_(graph.size()),
      marks_(graph.size()),
      patience_(patience) {
  std::iota(parents_.begin(), parents_.end(), 0);
  image_ = preimage_ = shift_ = parents_;
  follow_first_path(control);
  if (std::uint64_t(graph.size()) * levels_.size() > kMostImagesFromBliss) patience_ = UINT64_MAX;
  open_levels_ = agreed_levels_ = levels_.size();
  first_splits_ = partition_.splits();
  for (std::uint32_t position = 0; position < graph.size(); ++position) {
    leaf_[position] = partition_.at(position);
    leaf_positions_[leaf_[position]] = position;
  }
  for (std::uint32_t split = 0; split < first_splits_.size(); ++split) {
    settled_at_[leaf_[first_splits_[split] - 1]] = settled_at_[leaf_[first_splits_[split]]] = split;
  }
}

// Each level continues a run, or else takes the smallest cell that the last one changed. The path then finishes one
// region of the graph before it enters the next, so an automorphism that moves little is found after few levels.
void AutomorphismSearch::follow_first_path(Control& control) {
  std::vector<Cell> pending, changed = partition_.cells();
  while (true) {
    changed.erase(std::remove_if(changed.begin(), changed.end(), [&](Cell cell) { return partition_.size(cell) == 1; }),
                  changed.end());
    std::sort(changed.begin(), changed.end(), [&](Cell one, Cell other) {
      return std::pair(partition_.size(one), one) > std::pair(partition_.size(other), other);
    });
    pending.insert(pending.end(), changed.begin(), std::unique(changed.begin(), changed.end()));
    while (!pending.empty() && partition_.size(pending.back()) == 1) pending.pop_back();
    if (pending.empty()) return;

    Cell cell = pending.back();
    std::size_t run_start = levels_.size();
    if (!levels_.empty()) {
      const Level& last = levels_.back();
      const std::uint32_t left = partition_.size(last.cell);
      if (left > 1 && left + 1 == last.cell_size) run_start = last.run_start;
      if (run_start == last.run_start || left == partition_.size(cell)) cell = last.cell;
    }
    const std::uint32_t size = partition_.size(cell);
    Level level{partition_.at(cell + size - 1), cell, size, 1, partition_.splits().size(), steps_.size(), 0, run_start};
    base_levels_[level.base] = levels_.size();
    partition_.refine({partition_.individualise(level.base)}, &steps_, control);
    level.end_step = steps_.size();
    levels_.push_back(level);

    changed.clear();
    for (std::size_t split = level.splits_before; split < partition_.splits().size(); ++split) {
      const Cell child = partition_.splits()[split];
      changed.insert(changed.end(), {child, partition_.cell(partition_.at(child - 1))});
    }
  }
}

std::optional<Automorphism> AutomorphismSearch::next(Control& control) {
  for (; open_levels_ > 0; --open_levels_, tried_ = 0) {
    Level& level = levels_[open_levels_ - 1];
    if (tried_ == 0) {
      tried_ = 1;  // the base vertex itself
      if (conjugate(control)) return accept(level);
    }
    while (level.orbit_size < level.cell_size && tried_ < level.cell_size) {
      const Vertex image = leaf_[level.cell + level.cell_size - ++tried_], orbit = orbit_of(image);
      if (tried_ % 4096 == 0) control.poll();
      if (orbit == orbit_of(level.base) || refuted_at_[orbit] == open_levels_) continue;
      if (extend(image, control)) return accept(level);
      if (gave_up()) return std::nullopt;
      refuted_at_[orbit] = open_levels_;
    }
  }
  return std::nullopt;
}

Automorphism AutomorphismSearch::accept(Level& level) {
  latest_ = moves_;
  for (const auto& [from, to] : moves_) join_orbits(from, to);
  const std::uint32_t before = std::exchange(level.orbit_size, orbit_sizes_[orbit_of(level.base)]);
  return {moves_, before, level.orbit_size};
}

// Whether the conjugate of the latest generator under the run's shift is a first generator for the last open level.
bool AutomorphismSearch::conjugate(Control& control) {
  const std::size_t depth = open_levels_ - 1, first = levels_[depth].run_start;
  if (open_levels_ == levels_.size() || levels_[depth + 1].run_start != first) return false;
  if (shifted_run_ != first) {
    if (depth - first < kShortestRun || levels_[depth + 1].orbit_size < levels_[depth + 1].cell_size) return false;
    find_shift(first, control);
  }
  moves_.clear();
  std::uint32_t first_moved = UINT32_MAX;
  for (const auto& [from, to] : latest_) {
    moves_.emplace_back(shift_[from], shift_[to]);
    first_moved = std::min(first_moved, base_levels_[shift_[from]]);
  }
  return first_moved == depth;
}

// Tries once for an automorphism that takes each base vertex of a run to the one before it. Else the shift is trivial.
void AutomorphismSearch::find_shift(std::size_t first, Control& control) {
  shifted_run_ = first;
  for (const auto& [from, to] : std::exchange(shift_moves_, {})) shift_[from] = from;
  return_to(first, control);
  const Level& top = levels_[first];
  for (std::uint64_t depth = first, next_test = 0; depth < levels_.size(); ++depth) {
    const Level& level = levels_[depth];
    const bool in_run = level.run_start == first;
    const Vertex image = depth == first ? leaf_[top.cell] : in_run ? levels_[depth - 1].base : likeliest_image(level);
    if (partition_.cell(image) != level.cell || !replay(level, image, control)) return;
    const bool last = depth + 1 == levels_.size();
    if (last || (levels_[depth + 1].run_start != first && work() >= next_test)) {
      const std::uint64_t before = work();
      if (complete_sparsely(top)) {
        shift_moves_ = moves_;
        for (const auto& [from, to] : moves_) shift_[from] = to;
        return;
      }
      next_test = 2 * work() - before;
    }
  }
}

// Makes the partition that of the first path just before this level.
void AutomorphismSearch::return_to(std::size_t depth, Control& control) {
  agreed_levels_ = std::min(agreed_levels_, depth);
  partition_.undo(levels_[agreed_levels_].splits_before);
  for (; agreed_levels_ < depth; ++agreed_levels_)
    replay(levels_[agreed_levels_], levels_[agreed_levels_].base, control);
}

// Looks for an automorphism that fixes the earlier base vertices and takes that of the last open level to the image.
bool AutomorphismSearch::extend(Vertex image, Control& control) {
  const Level& top = levels_[open_levels_ - 1];
  return_to(open_levels_ - 1, control);
  if (!replay(top, image, control)) return false;
  std::vector<Choice> choices;
  std::optional<std::uint64_t> charged;  // the work at the last charge, from the first backtrack on
  for (std::uint64_t next_test = 0;;) {
    const std::size_t depth = open_levels_ + choices.size();
    if (depth == levels_.size() || work() >= next_test) {
      const std::uint64_t before = work();
      if (complete_sparsely(top)) return true;
      next_test = 2 * work() - before;  // tests take at most half of the time
    }
    if (depth < levels_.size()) {
      choices.push_back({likeliest_image(levels_[depth]), false, {}});
      if (replay(levels_[depth], choices.back().first, control)) continue;
    }
    if (charged) wasted_ += work() - *charged;
    if (!retry(choices, control)) return false;
    charged = work();
  }
}

// Replaces the latest choice that has an alternative. If any image of a base vertex leads to an automorphism, then as
// many do as the vertex has in its orbit. So a level whose cell is one orbit needs no second try.
bool AutomorphismSearch::retry(std::vector<Choice>& choices, Control& control) {
  for (; !choices.empty(); choices.pop_back()) {
    const Level& level = levels_[open_levels_ + choices.size() - 1];
    Choice& choice = choices.back();
    if (!std::exchange(choice.listed, true)) {
      partition_.undo(level.splits_before);
      for (std::uint32_t at = level.cell; choice.others.size() < level.cell_size - level.orbit_size; ++at) {
        if (partition_.at(at) != choice.first) choice.others.push_back(partition_.at(at));
      }
      wasted_ += choice.others.size();
    }
    while (!choice.others.empty()) {
      if (gave_up()) return false;
      const std::uint64_t before = work();
      partition_.undo(level.splits_before);
      const bool alike = replay(level, choice.others.back(), control);
      choice.others.pop_back();
      wasted_ += work() - before;
      if (alike) return true;
    }
  }
  return false;
}

// Repeats a level of the first path with another vertex. No automorphism matches the two if a step turns out otherwise.
bool AutomorphismSearch::replay(const Level& level, Vertex image, Control& control) {
  if (level.first_step == level.end_step) control.poll();
  partition_.individualise(image);
  const std::vector<Cell>& splits = partition_.splits();
  for (std::size_t index = level.first_step; index < level.end_step; ++index) {
    const Partition::Step& step = steps_[index];
    const std::size_t before = splits.size();
    if (partition_.split_by(step.splitter, control) != step.signature || splits.size() != step.splits_after ||
        !std::equal(splits.begin() + before, splits.end(), first_splits_.begin() + before)) {
      return false;
    }
  }
  return true;
}

// The image that moves the least: the base vertex itself, or the one that closes its cycle, or one that moves anyway.
// Of those, the one that the first path settled soonest is closest to the base vertex, such as in the same row.
Vertex AutomorphismSearch::likeliest_image(const Level& level) const {
  Vertex vertex = level.base;
  while (partition_.alone(vertex)) vertex = leaf_[partition_.position(vertex)];
  if (partition_.cell(vertex) == level.cell) return vertex;
  const auto rank = [&](Vertex other) {
    const std::uint32_t position = leaf_positions_[other];  // refinement puts the base vertex's neighbours last
    return std::tuple(position - level.cell < level.cell_size, settled_at_[other], ~position);
  };
  vertex = partition_.at(level.cell);
  for (std::uint32_t at = level.cell + 1; at < level.cell + level.cell_size; ++at) {
    if (rank(partition_.at(at)) < rank(vertex)) vertex = partition_.at(at);
  }
  return vertex;
}

// Takes the images that the cells of one vertex dictate, closes each chain of them into a cycle, and fixes all other
// vertices. If that is an automorphism, it is left in `moves_`.
bool AutomorphismSearch::complete_sparsely(const Level& top) {
  moves_.clear();
  const auto assign = [&](Vertex from, Vertex to) {
    if (image_[from] == to) return;
    moves_.emplace_back(from, to);
    image_[from] = to;
    preimage_[to] = from;
  };
  const std::vector<Cell>& splits = partition_.splits();
  const std::size_t first = top.splits_before;
  for (std::size_t split = first; split < splits.size(); ++split) {
    for (std::uint32_t position : {splits[split] - 1, splits[split]}) {
      if (partition_.alone(partition_.at(position))) assign(leaf_[position], partition_.at(position));
    }
  }
  tests_work_ += splits.size() - first;
  for (std::size_t move = 0, dictated = moves_.size(); move < dictated; ++move) {
    const Vertex start = moves_[move].first;
    if (preimage_[start] != start) continue;
    Vertex end = start;
    while (image_[end] != end) end = image_[end];
    assign(end, start);
  }
  const bool found = keeps_edges();
  for (const auto& [from, to] : moves_) image_[from] = preimage_[from] = from;
  return found;
}

bool AutomorphismSearch::keeps_edges() {
  // The latest moves are guesses, and so the likeliest to fail.
  return std::all_of(moves_.rbegin(), moves_.rend(), [&](const auto& move) {
    const Graph::Neighbours from = graph_.neighbours(move.first), to = graph_.neighbours(move.second);
    tests_work_ += to.size() + 1;
    ++mark_;
    for (Vertex neighbour : to) marks_[neighbour] = mark_;
    return std::all_of(from.begin(), from.end(), [&](Vertex neighbour) { return marks_[image_[neighbour]] == mark_; });
  });
}

Vertex AutomorphismSearch::orbit_of(Vertex vertex) {
  while (parents_[vertex] != vertex) vertex = parents_[vertex] = parents_[parents_[vertex]];
  return vertex;
}

void AutomorphismSearch::join_orbits(Vertex one, Vertex other) {
  one = orbit_of(one);
  other = orbit_of(other);
  if (one == other) return;
  if (orbit_sizes_[one] < orbit_sizes_[other]) std::swap(one, other);
  parents_[other] = one;
  orbit_sizes_[one] += orbit_sizes_[other];
  if (refuted_at_[other] == open_levels_) refuted_at_[one] = open_levels_;
}

}  // namespace symreduce

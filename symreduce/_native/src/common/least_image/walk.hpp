// Walks a ChainTree or a CellTree for images that are smaller than a bound. `docs/theory/images.md` has the argument.
//
// A branch is followed only while its image ties with the bound. Two leaves that tie give an automorphism of the
// assignment, which cuts the walk in two ways: the branch of the second leaf repeats that of the first, and siblings
// that known automorphisms join repeat each other.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <random>
#include <tuple>
#include <vector>

#include "common/control.hpp"
#include "common/least_image/rows.hpp"

namespace symreduce::least_image {

constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

template <class Tree>
class Walk {
 public:
  Walk(Tree tree, Control& control)
      : tree_(std::move(tree)),
        control_(control),
        stride_(tree_.stride()),
        points_(tree_.points()),
        width_(std::clamp<std::size_t>(kSweepEntries / stride_, 32, 128)),
        nodes_((tree_.height() + 2) * stride_),
        frames_(tree_.height() + 1),
        identity_(identity(points_)),
        rank_(points_, kNone) {}

  // Calls `found` at each smaller node until it returns false, visiting at most `effort` nodes off the identity's path.
  // Returns whether the walk came to its end. Without `pruning`, the nodes hold every element with a smaller image.
  template <class Found>
  bool find_smaller(Assignment row, const Value* bound, std::size_t length, std::uint64_t effort, bool pruning,
                    Found found) {
    bound_.set(bound, length);
    found_ = std::ref(found);
    pruning_ = pruning;
    last_allowed_ = kUnlimited;
    limit(effort);
    guide_ = identity_.data();
    reference_root_ = kNone;
    for (root_ = 0; root_ < tree_.roots(); ++root_) {
      tree_.load(row, root_);
      found_depth_ = 0;
      const Order order = tree_.start(node(0), bound_);
      if (order == Order::kSmaller && !found()) return false;
      if (order != Order::kTied) continue;
      const bool is_plain = root_ == 0 || row.open != nullptr || !pruning;
      if (!(is_plain ? explore_root(root_ == 0) : try_root(bound, length))) return false;
    }
    return true;
  }

  // Knuth's estimate of the nodes that `find_smaller` visits without pruning, from one random dive under the first
  // root. Calls `smaller(depth, weight)` at each smaller node that it meets, which stands for `weight` of its kind.
  template <class Smaller>
  double dive(Assignment row, const Value* bound, std::size_t length, Smaller smaller) {
    bound_.set(bound, length);
    tree_.load(row, 0);
    if (tree_.start(node(0), bound_) != Order::kTied) return 0;
    double nodes = 0, weight = 1;
    for (std::size_t depth = 0; !tree_.is_leaf(node(depth)); ++depth) {
      nodes += weight;
      std::vector<Point>& tied = frames_[depth].tied;
      tied.clear();
      for (std::size_t choice = 0; choice < tree_.choices(node(depth)); ++choice) {
        const Order order = tree_.probe(node(depth), choice, node(depth + 1), bound_);
        if (order == Order::kSmaller) smaller(depth + 1, weight);
        if (order == Order::kTied) tied.push_back(static_cast<Point>(choice));
      }
      if (tied.empty()) break;
      weight *= tied.size();
      tree_.revisit(node(depth), tied[random_() % tied.size()], node(depth + 1), bound_);
    }
    return nodes;
  }

  // Allows at most so many further nodes.
  void limit(std::uint64_t effort) { last_allowed_ = std::min(last_allowed_, visited_ + std::min(effort, ~visited_)); }

  // For `found`: an element of the smaller node, and the choices that lead to it.
  Permutation found_element() const { return tree_.element(&nodes_[found_depth_ * stride_], root_); }
  std::size_t found_depth() const { return found_depth_; }
  std::size_t choice(std::size_t depth) const { return frames_[depth].choice; }

  const Row& least(const Value* row, std::size_t length) {
    found_ = nullptr;
    pruning_ = true;
    last_allowed_ = kUnlimited;
    tree_.load({row, nullptr}, root_ = 0);
    minimise_root(length);
    for (root_ = 1; root_ < tree_.roots(); ++root_) {
      tree_.load({row, nullptr}, root_);
      bound_.lowering = true;
      if (tree_.start(node(0), bound_) != Order::kTied || sweep(node(0))) continue;
      auto earlier = std::tuple(bound_, best_, best_root_);
      minimise_root(length);
      if (std::get<Bound>(earlier).values < bound_.values) std::tie(bound_, best_, best_root_) = earlier;
    }
    return bound_.values;
  }

  // An element that gives the result of `least`.
  Permutation least_element() const { return tree_.element(best_.data(), best_root_); }

 private:
  static constexpr int kStop = -2;
  static constexpr std::uint64_t kNodesBetweenPolls = 1 << 10;
  static constexpr std::uint64_t kPatience = 1 << 10;
  static constexpr std::size_t kSweepEntries = 1 << 12;

  struct Frame {
    std::vector<Point> tied;                 // The choices to explore, in order.
    std::vector<Point> joined;               // Union-find on their ranks. A root is the first of its orbit.
    std::vector<std::uint32_t> stabilising;  // The automorphisms that fix the sources chosen above.
    Point choice = 0, source = 0;            // What is being explored.
    Point reference = 0;                     // The source on the way to the reference leaf.
  };

  Point* node(std::size_t depth) { return &nodes_[depth * stride_]; }

  void keep_best(const Point* leaf) {
    std::copy_n(leaf, stride_, best_.begin());
    best_root_ = root_;
  }

  // Lowers the bound breadth first, from a tied node. Past its width it goes on with a sample, and returns false.
  bool sweep(const Point* start) {
    front_.resize((width_ + 1) * stride_);
    next_.resize(front_.size());
    std::copy_n(start, stride_, front_.begin());
    std::size_t size = 1, dropped = kNone;  // The least position of a dropped node that may still tie.
    if (tree_.is_leaf(start)) keep_best(start), size = 0;
    reference_root_ = kNone;
    for (; size != 0; front_.swap(next_)) {
      const std::size_t parents = std::exchange(size, 0);
      std::size_t valid = kNone, offered = 0;
      for (const Point* parent = front_.data(); parent < &front_[parents * stride_]; parent += stride_) {
        if (tree_.position(parent) > valid) continue;
        if (++visited_ % kNodesBetweenPolls == 0) control_.poll();
        for (std::size_t choice = 0, choices = tree_.choices(parent); choice < choices; ++choice) {
          Point* child = &next_[size * stride_];
          bound_.lowered = kNone;
          if (tree_.step(parent, choice, child, bound_) != Order::kTied) continue;
          if (bound_.lowered != kNone) {
            valid = std::min(valid, bound_.lowered);
            if (dropped > valid) dropped = kNone;
            offered = size = drop_beaten(size);
            child = &next_[size * stride_];
          }
          if (tree_.is_leaf(child)) {
            keep_best(child);
          } else if (++offered; size < width_) {
            ++size;
          } else {
            Point* loser = &next_[std::min<std::size_t>(random_() % offered, size) * stride_];
            dropped = std::min(dropped, tree_.position(loser));
            if (loser != child) std::copy_n(child, stride_, loser);
          }
        }
      }
    }
    bound_.lowering = false;
    return dropped == kNone;
  }

  // Removes those of the first `size` next nodes that have passed the lowered position. The one after them moves up.
  std::size_t drop_beaten(std::size_t size) {
    std::size_t kept = 0;
    for (std::size_t index = 0; index <= size; ++index) {
      const Point* each = &next_[index * stride_];
      if (index < size && tree_.position(each) > bound_.lowered) continue;
      if (kept != index) std::copy_n(each, stride_, &next_[kept * stride_]);
      ++kept;
    }
    return kept - 1;
  }

  // Finds the least image under one root. Against the bound of a better root the walk would meet no leaf, and so no
  // automorphism, however many branches tie for most of the way. Returns false if the effort runs out.
  bool minimise_root(std::size_t length) {
    best_.resize(stride_);
    guide_ = tree_.permutation(best_.data());
    bound_.clear(length);
    tree_.start(node(0), bound_);
    return sweep(node(0)) || explore_root(false);
  }

  // Explores a root for a while, and then turns to its least image. Returns whether the walk goes on.
  bool try_root(const Value* bound, std::size_t length) {
    const std::uint64_t allowed = last_allowed_;
    limit(kPatience);
    const bool finished = explore_root(false), impatient = visited_ > last_allowed_ && visited_ <= allowed;
    last_allowed_ = allowed;
    return impatient ? compare_root(bound, length) : finished;
  }

  // Reports the least image under a root if it is below the bound, and returns whether the walk goes on.
  bool compare_root(const Value* bound, std::size_t length) {
    const std::function<bool()> found = std::exchange(found_, nullptr);
    if (!minimise_root(length)) return false;
    const bool smaller =
        std::lexicographical_compare(bound_.values.begin(), bound_.values.end(), bound, bound + length);
    bound_.set(bound, length);
    found_ = found;
    guide_ = identity_.data();
    reference_root_ = kNone;
    std::copy(best_.begin(), best_.end(), node(found_depth_ = 0));
    return !smaller || found();
  }

  bool explore_root(bool on_identity) {
    automorphisms_.clear();
    frames_[0].stabilising.clear();
    return explore(0, on_identity) != kStop;
  }

  // Deals with the smaller child of a node, and returns whether the walk goes on. When the least image is wanted, the
  // bound is lowered and the child ties afterwards.
  bool meet_smaller(std::size_t depth, std::size_t choice) {
    frames_[depth].choice = static_cast<Point>(choice);
    found_depth_ = depth + 1;
    if (found_) return found_();
    bound_.lowering = true;
    tree_.step(node(depth), choice, node(depth + 1), bound_);
    sweep(node(depth + 1));
    return true;
  }

  // Lists the children to explore. Off the identity's path all are compared first, as a smaller one ends the walk
  // early.
  bool list_children(std::size_t depth, bool on_identity) {
    const Point* parent = node(depth);
    std::vector<Point>& tied = frames_[depth].tied;
    const std::size_t choices = tree_.choices(parent);
    if (on_identity) {
      tied.assign(identity_.begin(), identity_.begin() + choices);
    } else {
      if (++visited_ % kNodesBetweenPolls == 0) control_.poll();
      if (visited_ > last_allowed_) return false;
      tied.clear();
      for (std::size_t choice = 0; choice < choices; ++choice) {
        const Order order = tree_.probe(parent, choice, node(depth + 1), bound_);
        if (order == Order::kGreater) continue;
        if (order == Order::kSmaller) {
          tree_.step(parent, choice, node(depth + 1), bound_);
          if (!meet_smaller(depth, choice)) return false;
          if (found_) continue;
        }
        tied.push_back(static_cast<Point>(choice));
      }
    }
    if (tied.size() < 2) return true;
    // Following a known leaf first yields automorphisms early, and ones that move little and so serve other branches.
    const Point wanted = guide_[tree_.target(parent)];
    const auto first =
        std::find_if(tied.begin(), tied.end(), [&](Point each) { return tree_.source(parent, each) == wanted; });
    if (first != tied.end() && first != tied.begin()) std::rotate(tied.begin(), first, first + 1);
    return true;
  }

  static Point first_of_orbit(std::vector<Point>& joined, Point rank) {
    while (joined[rank] != rank) rank = joined[rank] = joined[joined[rank]];
    return rank;
  }

  // Joins the children that the stabilising automorphisms from number `from` on take to each other.
  void join(std::size_t depth, std::size_t from) {
    Frame& frame = frames_[depth];
    const std::size_t count = frame.tied.size();
    if (from == 0) frame.joined.assign(identity_.begin(), identity_.begin() + count);
    sources_.resize(count);
    for (Point rank = 0; rank < count; ++rank)
      rank_[sources_[rank] = tree_.source(node(depth), frame.tied[rank])] = rank;
    for (; from < frame.stabilising.size(); ++from) {
      const Point* images = &automorphisms_[frame.stabilising[from]];
      for (Point rank = 0; rank < count; ++rank) {
        const Point other = rank_[images[sources_[rank]]];
        if (other == rank || other == kNone) continue;
        const Point a = first_of_orbit(frame.joined, rank), b = first_of_orbit(frame.joined, other);
        frame.joined[std::max(a, b)] = std::min(a, b);
      }
    }
    for (const Point source : sources_) rank_[source] = kNone;
  }

  // Returns the depth at which the walk goes on, which is -1 for the next root, or kStop.
  int explore(int depth, bool on_identity) {
    const Point* parent = node(depth);
    if (tree_.is_leaf(parent)) return meet_leaf(depth);
    if (!list_children(depth, on_identity)) return kStop;
    Frame& frame = frames_[depth];
    std::size_t joined = 0, seen = automorphisms_.size();
    for (Point rank = 0; rank < frame.tied.size(); ++rank) {
      if (rank != 0) {
        // An automorphism found below fixes the way here, or the walk would have gone on higher up.
        for (; seen < automorphisms_.size(); seen += points_) frame.stabilising.push_back(seen);
        if (joined < frame.stabilising.size()) join(depth, std::exchange(joined, frame.stabilising.size()));
        if (joined != 0 && frame.joined[rank] != rank) continue;
      }
      const Point choice = frame.tied[rank];
      // Only the search for the least image lowers the bound after the children have been compared.
      const bool compared = found_ && (!on_identity || rank == 0);
      const Order order = compared ? tree_.revisit(parent, choice, node(depth + 1), bound_)
                                   : tree_.step(parent, choice, node(depth + 1), bound_);
      if (order == Order::kGreater) continue;
      if (order == Order::kSmaller) {
        if (!meet_smaller(depth, choice)) return kStop;
        if (found_) continue;
      }
      frame.choice = choice;
      frame.source = tree_.source(parent, choice);
      std::vector<std::uint32_t>& inherited = frames_[depth + 1].stabilising;
      inherited.clear();
      for (const std::uint32_t start : frame.stabilising) {
        if (automorphisms_[start + frame.source] == frame.source) inherited.push_back(start);
      }
      const int resume = explore(depth + 1, on_identity && frame.source == tree_.target(parent));
      if (resume < depth) return resume;
    }
    return depth - 1;
  }

  int meet_leaf(int depth) {
    if (!pruning_) return depth - 1;
    const Point* sources = tree_.permutation(node(depth));
    if (reference_root_ == kNone) {
      reference_root_ = root_;
      reference_.assign(sources, sources + points_);
      for (int above = 0; above < depth; ++above) frames_[above].reference = frames_[above].source;
      if (!found_) keep_best(node(depth));
      return depth - 1;
    }
    if (reference_root_ != root_) return -1;
    const std::size_t start = automorphisms_.size();
    automorphisms_.resize(start + points_);
    for (std::size_t point = 0; point < points_; ++point) automorphisms_[start + reference_[point]] = sources[point];
    int parting = 0;
    while (frames_[parting].source == frames_[parting].reference) ++parting;
    return parting;
  }

  Tree tree_;
  Control& control_;
  const std::size_t stride_, points_;
  const std::size_t width_;   // Of a sweep.
  std::vector<Point> nodes_;  // The current path.
  std::vector<Frame> frames_;
  const Permutation identity_;
  Bound bound_;
  std::size_t root_ = 0;
  std::uint64_t visited_ = 0, last_allowed_ = 0;

  std::function<bool()> found_;  // Empty while the least image is sought.
  std::size_t found_depth_ = 0;

  bool pruning_ = true;
  const Point* guide_ = nullptr;
  Permutation reference_;  // The first leaf that the depth-first walk met under the present bound.
  std::size_t reference_root_ = kNone;
  std::vector<Point> automorphisms_;  // One after another.
  std::vector<Point> rank_, sources_;

  std::vector<Point> front_, next_, best_;
  std::size_t best_root_ = 0;
  std::minstd_rand random_;
};

}  // namespace symreduce::least_image

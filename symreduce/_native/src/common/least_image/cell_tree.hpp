// The search tree of a product of symmetric groups. A node cuts the base points into cells that nothing has told apart
// yet, and stands for every permutation that takes each cell's sources to its targets.
//
// The targets of a cell are consecutive. A node's state is: the source of each target; the width of the cell at its
// first target, and 0 at the others; then the fields below.
#pragma once

#include <algorithm>
#include <cstring>

#include "common/least_image/layout.hpp"

namespace symreduce::least_image {

class CellTree {
 public:
  explicit CellTree(const Layout& layout)
      : layout_(layout), points_(layout.points + 1), codes_(layout.entry_at.size()), keys_(points_), first_(stride()) {
    std::iota(first_.begin(), first_.begin() + points_, Point{0});
    Point* width = &first_[points_];
    for (const Point size : layout.factor_sizes) width += (*width = size);
    *width = 1;
  }

  std::size_t points() const { return points_; }
  std::size_t stride() const { return 2 * points_ + kFields; }
  std::size_t height() const { return points_; }
  std::size_t roots() const { return layout_.roots.size(); }

  // Fills the tables with the image of an assignment under a root.
  void load(Assignment row, std::size_t root) {
    open_ = row.open;
    root_ = layout_.roots[root].data();
    if (!layout_.maps_values) {
      for (const Layout::Entry& entry : layout_.entries) codes_[entry.index] = row.values[root_[entry.variable]];
      return;
    }
    const Literals& literals = layout_.literals;
    for (const Layout::Entry& entry : layout_.entries) {
      const Point* images = root_ + literals.first[entry.variable];
      const Point source = literals.variable[*images];
      const Value size = literals.sizes[source], value = row.values[source];
      if (open_ != nullptr && open_[source]) {
        codes_[entry.index] = size + kOpenCode;
      } else if (value >= size) {
        codes_[entry.index] = size + kNoValueCode;
      } else {
        const std::size_t held = literals.first[source] + value;
        codes_[entry.index] = entry.codes[root == 0 ? value : std::find(images, images + size, held) - images];
      }
    }
  }

  Order start(Point* node, Bound& bound) {
    std::copy(first_.begin(), first_.end(), node);
    return advance(node, bound);
  }

  bool is_leaf(const Point* node) const { return fields(node)[kRun] == layout_.runs.size(); }
  std::size_t position(const Point* node) const { return fields(node)[kPosition]; }
  std::size_t choices(const Point* node) const { return fields(node)[kChoices]; }
  Point target(const Point* node) const { return fields(node)[kTarget]; }
  Point source(const Point* node, std::size_t choice) const { return node[target(node) + choice]; }
  const Point* permutation(const Point* node) const { return node; }

  // Makes the child. If it is smaller, so is the image under each of its permutations.
  Order step(const Point* node, std::size_t choice, Point* child, Bound& bound) {
    std::memcpy(child, node, stride() * sizeof(Point));
    single_out(child, target(node), target(node) + choice);
    return advance(child, bound);
  }

  Order probe(const Point* node, std::size_t choice, Point* scratch, Bound& bound) {
    return step(node, choice, scratch, bound);
  }

  // An element of a node that moves few points.
  Permutation element(const Point* node, std::size_t root) const {
    Permutation sources(node, node + points_), cell_of(points_);
    const Point* width = node + points_;
    for (std::size_t cell = 0; cell < points_; cell += width[cell]) {
      for (std::size_t target = cell; target < cell + width[cell]; ++target) cell_of[node[target]] = cell;
    }
    Permutation target_of(points_, kNone);
    std::fill(sources.begin(), sources.end(), kNone);
    const auto join = [&](Point target, Point source) { target_of[sources[target] = source] = target; };
    const auto fits = [&](Point target, Point source) {
      return cell_of[source] <= target && target < cell_of[source] + width[cell_of[source]] &&
             target_of[source] == kNone;
    };
    // Best is a fixed point, and next a transposition.
    for (Point point = 0; point < points_; ++point) {
      if (fits(point, point)) join(point, point);
    }
    for (const bool closing : {true, false}) {
      for (Point target = 0; target < points_; ++target) {
        for (Point source = 0; source < points_ && sources[target] == kNone; ++source) {
          if (!fits(target, source) || (closing && (sources[source] != kNone || !fits(source, target)))) continue;
          join(target, source);
          if (closing) join(source, target);
        }
      }
    }
    return element_of(layout_, root, sources.data());
  }

 private:
  // The node has compared the positions before kPosition. Its children give kTarget one of the first kChoices sources
  // of that cell.
  enum Field { kRun, kPosition, kTarget, kChoices, kFields };

  static constexpr std::uint32_t kPinned = ~std::uint32_t{0};

  Point* fields(Point* node) const { return node + 2 * points_; }
  const Point* fields(const Point* node) const { return node + 2 * points_; }

  std::size_t cell_at(const Point* node, std::size_t target) const {
    while (node[points_ + target] == 0) --target;
    return target;
  }

  std::size_t place_of(const Point* node, std::size_t source) const {
    return std::find(node, node + points_, source) - node;
  }

  // Cuts the first `count` targets off a cell.
  void cut(Point* node, std::size_t cell, std::size_t count) const {
    Point* width = node + points_ + cell;
    if (count < *width) width[count] = *width - count;
    *width = count;
  }

  void single_out(Point* node, std::size_t cell, std::size_t place) const {
    std::swap(node[cell], node[place]);
    cut(node, cell, 1);
  }

  // Twice the least value that a code can still become, plus 1 if it has yet to be settled.
  std::uint32_t key(const Point* node, const Layout::Run& run, Value code) const {
    if (!layout_.maps_values) return 2u * code;
    const std::size_t named = run.size + kNamedCodes;
    if (code < named) return 2u * run.values[code];
    const std::size_t cell = cell_at(node, place_of(node, code - named));
    return 2u * run.values[named + cell] + (node[points_ + cell] > 1);
  }

  // Whether an entry is the open variable at `position` itself, with its values as they are.
  bool stays(int index, std::size_t position) const {
    if (!open_[position] || layout_.home[index] != position) return false;
    const Literals& literals = layout_.literals;
    for (std::size_t literal = literals.first[position]; literal < literals.first[position + 1]; ++literal) {
      if (root_[literal] != literal) return false;
    }
    return true;
  }

  // Narrows a node to the permutations that fix the base points which name the values of a run, if it has any.
  bool fix_names(Point* node, const Layout::Run& run) const {
    const std::size_t named = run.size + kNamedCodes;
    for (std::size_t point = 0; named + point < run.values.size(); ++point) {
      if (run.values[named + point] == kNone) continue;
      const std::size_t place = place_of(node, point);
      if (cell_at(node, place) != point) return false;
      single_out(node, point, place);
    }
    return true;
  }

  Order meet_one(Point* node, const Layout::Run& run, int index, std::size_t position, Bound& bound) const {
    if (open_ != nullptr && stays(index, position) && fix_names(node, run)) return Order::kTied;
    const Value code = codes_[index];
    const std::uint32_t found = key(node, run, code);
    if (found % 2 == 1) {
      const std::size_t place = place_of(node, code - run.size - kNamedCodes);
      single_out(node, cell_at(node, place), place);
    }
    return bound.meet(position, found / 2);
  }

  // Keeps the open variables of a cell that can stay in place out of the sorting, and returns the first one's target.
  std::size_t pin(const Point* node, const Layout::Run& run, int row, std::size_t cell, std::size_t position) {
    const std::size_t stop = cell + node[points_ + cell];
    std::size_t first = stop;
    for (std::size_t place = cell; place < stop; ++place) {
      const std::size_t source = node[place];
      if (source < cell || source >= stop || !stays(row + source * run.axis.stride, position + source - cell)) continue;
      keys_[place] = kPinned;
      first = std::min(first, source);
    }
    return first;
  }

  // The least key of a cell is a value that has no name yet. It goes to one of the most frequent, which this brings to
  // the front of their own cell. Returns that cell, and how many they are.
  std::pair<std::size_t, std::size_t> most_frequent(Point* node, const Layout::Run& run, int row, std::size_t cell,
                                                    std::uint32_t least) {
    counts_.assign(points_, 0);
    std::size_t name = 0, most = 0;
    for (std::size_t place = cell; place < cell + node[points_ + cell]; ++place) {
      if (keys_[place] != least) continue;
      name = codes_[row + node[place] * run.axis.stride] - run.size - kNamedCodes;
      most = std::max<std::size_t>(most, ++counts_[name]);
    }
    const std::size_t names = cell_at(node, place_of(node, name));
    Point* first = node + names;
    return {names,
            std::partition(first, first + first[points_], [&](Point each) { return counts_[each] == most; }) - first};
  }

  // Compares positions, and splits the cells that they tell apart, until there is a choice to make.
  Order advance(Point* node, Bound& bound) {
    const Point* width = node + points_;
    Point* field = fields(node);
    std::size_t position = field[kPosition];
    const auto branch = [&](std::size_t cell, std::size_t choices) {
      field[kPosition] = static_cast<Point>(position);
      field[kTarget] = static_cast<Point>(cell);
      field[kChoices] = static_cast<Point>(choices);
      return Order::kTied;
    };
    const auto branch_at = [&](std::size_t target) {
      const std::size_t cell = cell_at(node, target);
      return branch(cell, width[cell]);
    };
    const bool plain = !layout_.maps_values && open_ == nullptr;
    for (const std::size_t runs = layout_.runs.size(); field[kRun] < runs; ++field[kRun]) {
      const Layout::Run& run = layout_.runs[field[kRun]];
      int row = run.offset;
      for (const Layout::Coordinate& fixed : run.fixed) {
        if (width[fixed.point] != 1) return branch_at(fixed.point);
        row += node[fixed.point] * fixed.stride;
      }
      const int stride = run.axis.stride;
      while (position < run.stop) {
        const std::size_t cell = run.axis.point + position - run.start, stop = cell + width[cell];
        if (stop == cell + 1) {
          const int index = row + node[cell] * stride;
          const Order order = plain ? bound.meet(position, codes_[index]) : meet_one(node, run, index, position, bound);
          if (order != Order::kTied) return order;
          ++position;
          continue;
        }
        if (stop == cell || position + width[cell] > run.stop) return branch_at(cell);

        // The run reads the whole cell next, so the sources with the least value come first, in any order.
        for (std::size_t place = cell; place < stop; ++place)
          keys_[place] = key(node, run, codes_[row + node[place] * stride]);
        const std::size_t pinned = open_ == nullptr ? stop : pin(node, run, row, cell, position);
        if (pinned == cell) {
          single_out(node, cell, place_of(node, cell));
          continue;
        }
        std::uint32_t least = kPinned;
        for (std::size_t place = cell; place < stop; ++place) least = std::min(least, keys_[place]);
        if (least % 2 == 1) {
          const auto [names, choices] = most_frequent(node, run, row, cell, least);
          if (choices > 1) return branch(names, choices);
          cut(node, names, 1);
          continue;
        }
        std::size_t end = cell;
        for (std::size_t place = cell; place < stop; ++place) {
          std::swap(node[end], node[place]);
          end += keys_[place] == least;
        }
        end = std::min(end, pinned);
        cut(node, cell, end - cell);
        for (const std::size_t last = position + end - cell; position < last; ++position) {
          if (const Order order = bound.meet(position, least / 2); order != Order::kTied) return order;
        }
      }
    }
    field[kPosition] = static_cast<Point>(position);
    return Order::kTied;
  }

  const Layout& layout_;
  const std::size_t points_;
  Row codes_;  // The tables.
  const char* open_ = nullptr;
  const Point* root_ = nullptr;
  std::vector<std::uint32_t> keys_;
  std::vector<Point> counts_;
  std::vector<Point> first_;  // The node above all others.
};

}  // namespace symreduce::least_image

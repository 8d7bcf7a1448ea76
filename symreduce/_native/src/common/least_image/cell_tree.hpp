// The search tree of a product of symmetric groups. A node cuts the base points into cells that nothing has told apart
// yet, and stands for every permutation that takes each cell's sources to its targets.
//
// The targets of a cell are consecutive. A node's state is: the source of each target; the width of the cell at its
// first target, and 0 at the others; then the fields below.
#pragma once

#include <algorithm>
#include <cstring>
#include <utility>

#include "common/least_image/layout.hpp"

namespace symreduce::least_image {

class CellTree {
 public:
  explicit CellTree(const TupleLayout& layout)
      : layout_(layout),
        points_(layout.points + 1),
        codes_(layout.entry_at.size()),
        keys_(points_),
        name_cells_(points_),
        first_(stride()) {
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
      for (const TupleLayout::TupleEntry& entry : layout_.entries)
        codes_[entry.index] = row.values[root_[entry.variable]];
      return;
    }
    const Literals& literals = layout_.literals;
    for (const TupleLayout::TupleEntry& entry : layout_.entries) {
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
    locate_names(node, layout_.first_name, layout_.last_name);
    return advance<false>(node, bound);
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
    locate_names(child, layout_.first_name, layout_.last_name);
    single_out(child, target(node), target(node) + choice);
    return layout_.maps_values || open_ != nullptr ? advance<false>(child, bound) : advance<true>(child, bound);
  }

  Order probe(const Point* node, std::size_t choice, Point* scratch, Bound& bound) {
    return step(node, choice, scratch, bound);
  }

  Order revisit(const Point* node, std::size_t choice, Point* child, Bound& bound) {
    return step(node, choice, child, bound);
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

  // A key is twice the least value that an entry can still get, plus 1 if that value has yet to be named. To sort a
  // cell, each key is shifted over its source.
  static constexpr int kShift = 14;
  static constexpr std::int32_t kSource = (1 << kShift) - 1;
  static constexpr std::int32_t kPinned = 0x7FFFFFFF - kSource;

  Point* fields(Point* node) const { return node + 2 * points_; }
  const Point* fields(const Point* node) const { return node + 2 * points_; }

  std::size_t cell_at(const Point* node, std::size_t target) const {
    while (node[points_ + target] == 0) --target;
    return target;
  }

  static std::size_t place_of(const Point* node, std::size_t cell, std::size_t source) {
    while (node[cell] != source) ++cell;
    return cell;
  }

  // Cuts the first `count` targets off a cell.
  void cut(Point* node, std::size_t cell, std::size_t count) {
    Point* width = node + points_ + cell;
    if (count < *width) width[count] = *width - count;
    *width = count;
    if (cell < layout_.last_name && cell >= layout_.first_name) locate_names(node, cell, cell + count + 1);
  }

  void single_out(Point* node, std::size_t cell, std::size_t place) {
    std::swap(node[cell], node[place]);
    cut(node, cell, 1);
  }

  // Notes the cell of each source, for the cells that start in a range of targets.
  void locate_names(const Point* node, std::size_t cell, std::size_t stop) {
    for (const Point* width = node + points_; cell < stop; cell += width[cell]) {
      for (std::size_t place = cell; place < cell + width[cell]; ++place) name_cells_[node[place]] = cell;
    }
  }

  std::int32_t key(const Point* node, const TupleLayout::AxisRun& run, Value code) const {
    if (!layout_.maps_values) return 2 * code;
    const std::size_t named = run.size + kNamedCodes;
    if (code < named) return 2 * run.values[code];
    const std::size_t cell = name_cells_[code - named];
    return 2 * run.values[named + cell] + (node[points_ + cell] > 1);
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
  bool fix_names(Point* node, const TupleLayout::AxisRun& run) {
    const std::size_t named = run.size + kNamedCodes;
    for (std::size_t point = 0; named + point < run.values.size(); ++point) {
      if (run.values[named + point] == kNone) continue;
      if (name_cells_[point] != point) return false;
      single_out(node, point, place_of(node, point, point));
    }
    return true;
  }

  Order meet_one(Point* node, const TupleLayout::AxisRun& run, int index, std::size_t position, Bound& bound) {
    if (open_ != nullptr && stays(index, position) && fix_names(node, run)) return Order::kTied;
    const Value code = codes_[index];
    const std::int32_t found = key(node, run, code);
    if (found % 2 == 1) {
      const std::size_t name = code - run.size - kNamedCodes;
      single_out(node, name_cells_[name], place_of(node, name_cells_[name], name));
    }
    return bound.meet(position, found / 2);
  }

  // Keeps the open variables of a cell that can stay in place out of the sorting, and returns the first one's target.
  std::size_t pin(const Point* node, const TupleLayout::AxisRun& run, int row, std::size_t cell, std::size_t position) {
    const std::size_t stop = cell + node[points_ + cell];
    std::size_t first = stop;
    for (std::size_t place = cell; place < stop; ++place) {
      const std::size_t source = node[place];
      if (source < cell || source >= stop || !stays(row + source * run.axis.stride, position + source - cell)) continue;
      keys_[place] = kPinned | source;
      first = std::min(first, source);
    }
    return first;
  }

  // The least key of a cell is a value that has no name yet. It goes to one of the most frequent, which this brings to
  // the front of their own cell. Returns that cell, and how many they are.
  std::pair<std::size_t, std::size_t> most_frequent(Point* node, const TupleLayout::AxisRun& run, int row,
                                                    std::size_t cell, std::int32_t least) {
    counts_.resize(points_);
    std::fill(&counts_[layout_.first_name], &counts_[layout_.last_name], 0);
    std::size_t name = 0, most = 0;
    for (std::size_t place = cell; place < cell + node[points_ + cell]; ++place) {
      if (keys_[place] >> kShift != least) continue;
      name = codes_[row + node[place] * run.axis.stride] - run.size - kNamedCodes;
      most = std::max<std::size_t>(most, ++counts_[name]);
    }
    const std::size_t names = name_cells_[name];
    Point* first = node + names;
    return {names,
            std::partition(first, first + first[points_], [&](Point each) { return counts_[each] == most; }) - first};
  }

  // Whether a cell of `width` positions is greater than the bound if its least value comes `count` times.
  static bool loses(std::size_t position, Value value, std::size_t count, std::size_t width, Bound& bound) {
    for (std::size_t k = 0; k < count; ++k) {
      if (const Order order = bound.meet(position + k, value); order != Order::kTied) return order == Order::kGreater;
    }
    return count < width && bound.values[position + count] <= value;
  }

  // Makes a cell of the sources with the least key, as far as the target `limit`, and compares its positions.
  Order split_off(Point* node, std::size_t cell, std::size_t limit, std::int32_t least, std::size_t position,
                  Bound& bound) {
    const std::size_t stop = cell + node[points_ + cell];
    const std::int32_t greatest = least << kShift | kSource;
    std::int32_t* keys = keys_.data();
    std::uint32_t found = 0;
    for (std::size_t place = cell; place < stop; ++place) found += keys[place] <= greatest;
    const std::size_t count = std::min<std::size_t>(found, limit - cell);
    Order order = Order::kTied;
    for (std::size_t k = 0; k < count && order == Order::kTied; ++k) order = bound.meet(position + k, least / 2);
    // Most nodes end here, with too few of the value, before anything has been moved.
    if (order == Order::kTied && cell + count < limit && bound.values[position + count] <= least / 2)
      return Order::kGreater;
    if (order == Order::kGreater || cell + count == stop) return order;
    for (std::size_t place = cell, end = cell; place < stop; ++place) {
      const std::int32_t each = std::exchange(keys[place], keys[end]);
      keys[end] = each;
      end += each <= greatest;
    }
    for (std::size_t place = cell; place < stop; ++place) node[place] = keys[place] & kSource;
    cut(node, cell, count);
    return order;
  }

  // Compares positions, and splits the cells that they tell apart, until there is a choice to make.
  template <bool kPlain>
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

    for (const std::size_t runs = layout_.runs.size(); field[kRun] < runs; ++field[kRun]) {
      const TupleLayout::AxisRun& run = layout_.runs[field[kRun]];
      int row = run.offset;
      for (const TupleLayout::Coordinate& fixed : run.fixed) {
        if (width[fixed.point] != 1) return branch_at(fixed.point);
        row += node[fixed.point] * fixed.stride;
      }
      const int stride = run.axis.stride;
      while (position < run.stop) {
        const std::size_t cell = run.axis.point + position - run.start, stop = cell + width[cell];
        if (stop == cell + 1) {
          const int index = row + node[cell] * stride;
          const Order order =
              kPlain ? bound.meet(position, codes_[index]) : meet_one(node, run, index, position, bound);
          if (order != Order::kTied) return order;
          ++position;
          continue;
        }
        if (stop == cell || position + width[cell] > run.stop) return branch_at(cell);

        // The run reads the whole cell next, so its sources are sorted by value, and those of one value stay a cell.
        for (std::size_t place = cell; place < stop; ++place) {
          const Value code = codes_[row + node[place] * stride];
          keys_[place] = (kPlain ? 2 * code : key(node, run, code)) << kShift | node[place];
        }
        const std::size_t pinned = kPlain || open_ == nullptr ? stop : pin(node, run, row, cell, position);
        if (pinned == cell) single_out(node, cell, place_of(node, cell, cell));
        for (std::size_t rest = cell; rest < pinned && rest + 1 < stop;) {
          const std::int32_t least = *std::min_element(&keys_[rest], &keys_[stop]) >> kShift;
          if (!kPlain && least % 2 == 1) {
            const auto [names, choices] = most_frequent(node, run, row, rest, least);
            if (choices > 1) {
              const bool beaten =
                  pinned == stop && loses(position, least / 2, counts_[node[names]], width[rest], bound);
              return beaten ? Order::kGreater : branch(names, choices);
            }
            cut(node, names, 1);
            break;
          }
          const Order order = split_off(node, rest, pinned, least, position, bound);
          if (order != Order::kTied) return order;
          position += width[rest];
          rest += width[rest];
        }
      }
    }
    field[kPosition] = static_cast<Point>(position);
    return Order::kTied;
  }

  const TupleLayout& layout_;
  const std::size_t points_;
  Row codes_;  // The tables.
  const char* open_ = nullptr;
  const Point* root_ = nullptr;
  std::vector<std::int32_t> keys_;
  std::vector<Point> name_cells_;  // By source, for the node that is being made.
  std::vector<Point> counts_;
  std::vector<Point> first_;  // The node above all others.
};

}  // namespace symreduce::least_image

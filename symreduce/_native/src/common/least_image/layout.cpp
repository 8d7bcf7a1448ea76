#include "common/least_image/layout.hpp"

#include <algorithm>
#include <numeric>

namespace symreduce::least_image {
namespace {

constexpr std::size_t kMaxTableCells = std::size_t{1} << 18;

using Tuple = std::vector<Point>;

// The variables of one orbit.
struct OrbitTable {
  int offset;
  std::vector<int> strides;

  int index(const Tuple& tuple) const {
    return std::inner_product(tuple.begin(), tuple.end(), strides.begin(), offset);
  }
};

struct Placed {
  std::size_t table;
  Tuple tuple;
  Point variable;
  Row codes;
};

class LayoutBuilder {
 public:
  LayoutBuilder(const Factorisation& factorisation, const Literals& literals, bool maps_values)
      : factors_(factorisation.factors),
        literals_(literals),
        layout_{maps_values, literals, {}, 0, 0, 0, factorisation.roots, {}, {}, {}, {}},
        entries_of_(literals.sizes.size()) {
    for (std::size_t factor = 0; factor < factors_.size(); ++factor) {
      first_.push_back(static_cast<Point>(factor_of_.size()));
      layout_.factor_sizes.push_back(static_cast<Point>(factors_[factor].size() + 1));
      factor_of_.insert(factor_of_.end(), layout_.factor_sizes.back(), factor);
    }
    layout_.points = factor_of_.size();
  }

  std::optional<TupleLayout> build() {
    for (std::size_t variable = 0; variable < entries_of_.size(); ++variable) {
      if (entries_of_[variable].empty() && !add_orbit(static_cast<Point>(variable))) return std::nullopt;
    }
    renumber();
    layout_.entry_at.assign(cells_, -1);
    layout_.home.assign(cells_, kNone);
    for (const Placed& placed : placed_) {
      const int index = tables_[placed.table].index(placed.tuple);
      layout_.entry_at[index] = static_cast<int>(layout_.entries.size());
      layout_.entries.push_back({index, placed.variable, placed.codes});
    }
    for (std::size_t variable = 0; variable < entries_of_.size(); ++variable) {
      if (!place(variable)) return std::nullopt;
    }
    find_names();
    return std::move(layout_);
  }

 private:
  // The image of a literal when two base points of one factor change places.
  Point swapped(Point a, Point b, Point literal) const {
    const Factor& factor = factors_[factor_of_[a]];
    const int low = std::min(a, b) - first_[factor_of_[a]], high = std::max(a, b) - first_[factor_of_[a]];
    for (int k = low; k < high; ++k) literal = factor[k][literal];
    for (int k = high - 2; k >= low; --k) literal = factor[k][literal];
    return literal;
  }

  // "Swapping them changes nothing" is an equivalence on base points. Its largest class comes last.
  template <class Same>
  static std::vector<Tuple> classes(const Tuple& points, Same same) {
    std::vector<Tuple> found;
    for (const Point point : points) {
      const auto match =
          std::find_if(found.begin(), found.end(), [&](Tuple& each) { return same(each.back(), point); });
      (match == found.end() ? found.emplace_back() : *match).push_back(point);
    }
    std::stable_sort(found.begin(), found.end(), [](const Tuple& a, const Tuple& b) { return a.size() < b.size(); });
    return found;
  }

  // Gives the code of a base point to each value that the permutations of `free` move.
  bool name_values(const Tuple& free, Placed& placed) const {
    const Value size = literals_.sizes[placed.variable];
    for (Value value = 0; value < size; ++value) {
      const Point literal = static_cast<Point>(literals_.first[placed.variable] + value);
      const auto parts = classes(free, [&](Point a, Point b) { return swapped(a, b, literal) == literal; });
      if (parts.size() == 1) continue;
      if (parts.size() > 2 || parts[0].size() > 1 || placed.codes[value] != value) return false;
      const bool second = free.size() == 2 && swapped(free[0], free[1], literal) < literal;
      const Value code = size + kNamedCodes + parts[second][0];
      if (std::count(placed.codes.begin(), placed.codes.end(), code) != 0) return false;
      placed.codes[value] = code;
    }
    return true;
  }

  bool add_orbit(Point variable) {
    Placed start{tables_.size(), {}, variable, identity(literals_.sizes[variable])};
    const Point literal = static_cast<Point>(literals_.first[variable]);
    for (std::size_t factor = 0; factor < factors_.size(); ++factor) {
      Tuple points(layout_.factor_sizes[factor]);
      std::iota(points.begin(), points.end(), first_[factor]);
      const auto parts =
          classes(points, [&](Point a, Point b) { return literals_.variable[swapped(a, b, literal)] == variable; });
      for (auto part = parts.begin(); part + 1 != parts.end(); ++part) {
        start.tuple.insert(start.tuple.end(), part->begin(), part->end());
      }
      if (!name_values(parts.back(), start)) return false;
    }
    OrbitTable table{static_cast<int>(cells_), std::vector<int>(start.tuple.size())};
    std::size_t cells = 1;
    for (std::size_t k = start.tuple.size(); k-- > 0;) {
      const std::size_t factor = factor_of_[start.tuple[k]];
      table.strides[k] = static_cast<int>(cells);
      table.offset -= table.strides[k] * first_[factor];
      cells *= layout_.factor_sizes[factor];
      if (cells_ + cells > kMaxTableCells) return false;
    }
    cells_ += cells;
    tables_.push_back(std::move(table));
    spread(std::move(start));
    return true;
  }

  // Fills a table from one entry, by swapping neighbouring base points.
  void spread(Placed start) {
    const OrbitTable& table = tables_.back();
    reached_.resize(cells_);
    const auto keep = [&](Placed placed) {
      reached_[table.index(placed.tuple)] = true;
      entries_of_[placed.variable].push_back(placed_.size());
      placed_.push_back(std::move(placed));
    };
    std::size_t next = placed_.size();
    keep(std::move(start));
    for (Tuple tuple; next < placed_.size(); ++next) {
      for (Point low = 0; low + 1u < layout_.points; ++low) {
        if (factor_of_[low] != factor_of_[low + 1]) continue;
        const auto moved = [&](int point) { return point == low ? low + 1 : point == low + 1 ? low : point; };
        const Placed& from = placed_[next];
        tuple = from.tuple;
        for (Point& point : tuple) point = moved(point);
        if (reached_[table.index(tuple)]) continue;
        Placed to{from.table, tuple, 0, from.codes};
        const int named = static_cast<int>(from.codes.size()) + kNamedCodes;
        for (std::size_t value = 0; value < from.codes.size(); ++value) {
          const Point literal = swapped(low, low + 1, static_cast<Point>(literals_.first[from.variable] + value));
          to.variable = literals_.variable[literal];
          to.codes[literals_.value(literal)] = named + moved(from.codes[value] - named);
        }
        keep(std::move(to));
      }
    }
  }

  // Numbers the base points of each factor by the values that they name, or else as the variables meet them.
  void renumber() {
    std::vector<std::pair<Value, Tuple>> keys(layout_.points, {kNone, {}});
    for (std::size_t variable = 0; variable < entries_of_.size(); ++variable) {
      const Placed& placed = placed_[entries_of_[variable].front()];
      for (const Point point : placed.tuple) keys[point].second.push_back(static_cast<Point>(variable));
      for (std::size_t value = 0; value < placed.codes.size(); ++value) {
        const int point = placed.codes[value] - static_cast<int>(placed.codes.size()) - kNamedCodes;
        if (point >= 0 && keys[point].first == kNone) keys[point].first = static_cast<Value>(value);
      }
    }
    Permutation order = identity(layout_.points);
    std::stable_sort(order.begin(), order.end(), [&](Point a, Point b) {
      return factor_of_[a] != factor_of_[b] ? factor_of_[a] < factor_of_[b] : keys[a] < keys[b];
    });
    const Permutation number = inverse(order);
    for (Placed& placed : placed_) {
      const std::size_t named = placed.codes.size() + kNamedCodes;
      for (Point& point : placed.tuple) point = number[point];
      for (Value& code : placed.codes) code = code < named ? code : named + number[code - named];
    }
  }

  // The coordinate in which `next` is one more than `last`, if they agree in all else.
  static std::optional<std::size_t> step_between(const Placed& last, const Placed& next) {
    if (last.table != next.table || last.codes != next.codes) return std::nullopt;
    const auto [a, b] = std::mismatch(last.tuple.begin(), last.tuple.end(), next.tuple.begin());
    if (*a + 1 != *b || !std::equal(a + 1, last.tuple.end(), b + 1)) return std::nullopt;
    return a - last.tuple.begin();
  }

  // Chooses the tuple of a variable, so that it lengthens the last run if it can.
  bool place(std::size_t variable) {
    const std::vector<std::size_t>& own = entries_of_[variable];
    const auto continues = [&](std::size_t entry) {
      const auto axis = last_ == nullptr ? std::nullopt : step_between(*last_, placed_[entry]);
      return axis && (axis == axis_ || layout_.runs.back().start + 1 == variable);
    };
    if (const auto next = std::find_if(own.begin(), own.end(), continues); next != own.end()) {
      if (layout_.runs.back().start + 1 == variable) aim(*last_, *step_between(*last_, placed_[*next]));
      ++layout_.runs.back().stop;
      last_ = &placed_[*next];
    } else {
      const auto before = [&](std::size_t a, std::size_t b) { return placed_[a].tuple < placed_[b].tuple; };
      last_ = &placed_[*std::min_element(own.begin(), own.end(), before)];
      if (!start_run(*last_)) return false;
    }
    for (const std::size_t entry : own) {
      if (placed_[entry].codes == last_->codes) layout_.home[layout_.entries[entry].index] = last_->variable;
    }
    return true;
  }

  bool start_run(const Placed& placed) {
    const Value size = literals_.sizes[placed.variable];
    const bool named = *std::max_element(placed.codes.begin(), placed.codes.end()) >= size;
    Row values(size + kNamedCodes + (named ? layout_.points : 0), kNone);
    for (Value value = 0; value < size; ++value) values[placed.codes[value]] = value;
    values[size + kNoValueCode] = size;
    values[size + kOpenCode] = size - 1;
    std::vector<int> greatest(factors_.size(), -1);
    for (std::size_t point = 0; named && point < layout_.points; ++point) {
      const Value value = values[size + kNamedCodes + point];
      if (value != kNone && std::exchange(greatest[factor_of_[point]], value) > value) return false;
    }
    const TupleLayout::Coordinate spare{static_cast<Point>(layout_.points), 0};
    layout_.runs.push_back(
        {placed.variable, placed.variable + 1u, tables_[placed.table].offset, {}, spare, size, values});
    if (!placed.tuple.empty()) aim(placed, placed.tuple.size() - 1);
    return true;
  }

  void find_names() {
    layout_.first_name = layout_.points;
    for (const TupleLayout::AxisRun& run : layout_.runs) {
      for (std::size_t point = 0; run.size + kNamedCodes + point < run.values.size(); ++point) {
        if (run.values[run.size + kNamedCodes + point] == kNone) continue;
        const std::size_t factor = factor_of_[point];
        layout_.first_name = std::min<std::size_t>(layout_.first_name, first_[factor]);
        layout_.last_name = std::max<std::size_t>(layout_.last_name, first_[factor] + layout_.factor_sizes[factor]);
      }
    }
  }

  void aim(const Placed& start, std::size_t axis) {
    TupleLayout::AxisRun& run = layout_.runs.back();
    axis_ = axis;
    run.fixed.clear();
    for (std::size_t k = 0; k < start.tuple.size(); ++k) {
      (k == axis ? run.axis : run.fixed.emplace_back()) = {start.tuple[k], tables_[start.table].strides[k]};
    }
  }

  const std::vector<Factor>& factors_;
  const Literals& literals_;
  TupleLayout layout_;
  std::vector<Point> first_;            // By factor.
  std::vector<std::size_t> factor_of_;  // By base point.
  std::vector<OrbitTable> tables_;
  std::size_t cells_ = 0;
  std::vector<char> reached_;
  std::vector<Placed> placed_;
  std::vector<std::vector<std::size_t>> entries_of_;  // By variable.
  const Placed* last_ = nullptr;
  std::size_t axis_ = 0;
};

}  // namespace

std::optional<TupleLayout> lay_out(const Factorisation& factorisation, const Literals& literals, bool maps_values) {
  return LayoutBuilder(factorisation, literals, maps_values).build();
}

Permutation element_of(const TupleLayout& layout, std::size_t root, const Point* sources) {
  const Literals& literals = layout.literals;
  Permutation element(literals.count());
  for (const TupleLayout::AxisRun& run : layout.runs) {
    int index = run.offset;
    for (const TupleLayout::Coordinate& fixed : run.fixed) index += sources[fixed.point] * fixed.stride;
    const std::size_t named = run.size + kNamedCodes;
    for (std::size_t variable = run.start, target = run.axis.point; variable < run.stop; ++variable, ++target) {
      const TupleLayout::TupleEntry& entry = layout.entries[layout.entry_at[index + sources[target] * run.axis.stride]];
      for (Value value = 0; value < run.size; ++value) {
        std::size_t code = entry.codes[value];
        if (code >= named) code = named + (std::find(sources, sources + layout.points, code - named) - sources);
        element[literals.first[variable] + run.values[code]] =
            layout.roots[root][literals.first[entry.variable] + value];
      }
    }
  }
  return element;
}

}  // namespace symreduce::least_image

#include "tables/tables.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace symreduce {
namespace {

class Finder {
 public:
  Finder(const SignedMaps& maps, const std::int32_t* places, std::size_t top)
      : maps_(maps), places_(places), image_(top + 1), row_of_(top + 1, -1), first_mover_(top + 2) {
    result_.homes.assign(maps.count, -1);
    for (auto at = maps.starts[0]; at < maps.starts[maps.count]; ++at) ++first_mover_[maps.variables[at]];
    std::partial_sum(first_mover_.begin(), first_mover_.end(), first_mover_.begin());
    movers_.resize(first_mover_.back());
    for (std::size_t map = maps.count; map-- > 0;) {
      for (auto at = maps.starts[map]; at < maps.starts[map + 1]; ++at)
        movers_[--first_mover_[maps.variables[at]]] = map;
    }
  }

  Tables run() {
    for (std::size_t map = 0; map < maps_.count; ++map) {
      if (result_.homes[map] >= 0 || !start_from(map)) continue;
      for (std::size_t row = 0; row < height(); ++row) {
        const Literal variable = std::abs(cells_[row * width_]);
        for (auto at = first_mover_[variable]; at < first_mover_[variable + 1]; ++at) extend(row, movers_[at]);
      }
      finish();
    }
    return std::move(result_);
  }

 private:
  static constexpr std::size_t kMostNeighboursTried = 16;

  // Keeps a map in `image_` for as long as it lives.
  struct Loaded {
    Loaded(Finder& owner, std::size_t number) : finder(owner), map(number) { fill(true); }
    ~Loaded() { fill(false); }
    void fill(bool is_set) {
      const SignedMaps& maps = finder.maps_;
      for (auto at = maps.starts[map]; at < maps.starts[map + 1]; ++at) {
        finder.image_[maps.variables[at]] = is_set ? maps.images[at] : 0;
      }
    }
    // 0 for a literal that it fixes.
    Literal operator()(Literal literal) const {
      return literal < 0 ? -finder.image_[-literal] : finder.image_[literal];
    }

    Finder& finder;
    std::size_t map;
  };

  std::size_t size(std::size_t map) const { return maps_.starts[map + 1] - maps_.starts[map]; }
  std::size_t height() const { return cells_.size() / width_; }
  bool is_candidate(std::size_t map) const { return result_.homes[map] < 0 && size(map) == 2 * width_; }

  // Makes the two rows that a map exchanges.
  bool start_from(std::size_t map) {
    std::vector<Literal> second;
    cells_.clear();
    {
      const Loaded image(*this, map);
      for (auto at = maps_.starts[map]; at < maps_.starts[map + 1]; ++at) {
        const Literal variable = maps_.variables[at], other = image(variable);
        if (std::abs(other) == variable || image(other) != variable) return false;
        if (places_[variable] < places_[std::abs(other)] ||
            (places_[variable] == places_[std::abs(other)] && variable < std::abs(other))) {
          cells_.push_back(variable);
          second.push_back(other);
        }
      }
    }
    if ((width_ = cells_.size()) == 0) return false;
    result_.homes[map] = result_.heights.size();
    align(second);
    cells_.insert(cells_.end(), second.begin(), second.end());
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) row_of_[std::abs(cells_[cell])] = cell / width_;
    return true;
  }

  // One swap does not tell which end of each pair is in which row. A second one that shares a row does.
  void align(std::vector<Literal>& second) {
    for (Literal end : {std::abs(cells_[0]), std::abs(second[0])}) {
      std::size_t tried = 0;
      for (auto at = first_mover_[end]; at < first_mover_[end + 1] && tried < kMostNeighboursTried; ++at) {
        if (!is_candidate(movers_[at])) continue;
        ++tried;
        const Loaded image(*this, movers_[at]);
        std::size_t column = 0;
        while (column < width_ && (image(cells_[column]) == 0) != (image(second[column]) == 0)) ++column;
        if (column < width_) continue;
        for (column = 0; column < width_; ++column) {
          if (image(cells_[column]) == 0) std::swap(cells_[column], second[column]);
        }
        return;
      }
    }
  }

  // Takes in a map that exchanges this row with another, which may be new.
  void extend(std::size_t row, std::size_t map) {
    if (!is_candidate(map)) return;
    const Loaded image(*this, map);
    const Literal first = image(cells_[row * width_]);
    const std::int32_t target = row_of_[std::abs(first)];
    if (target == std::int32_t(row)) return;
    for (std::size_t column = 0; column < width_; ++column) {
      const Literal own = cells_[row * width_ + column], other = image(own);
      if (other == 0 || image(other) != own) return;
      if (target < 0 ? row_of_[std::abs(other)] >= 0 : other != cells_[target * width_ + column]) return;
    }
    result_.homes[map] = result_.heights.size();
    const std::int32_t new_row = height();
    for (std::size_t column = 0; target < 0 && column < width_; ++column) {
      cells_.push_back(image(cells_[row * width_ + column]));
      row_of_[std::abs(cells_.back())] = new_row;
    }
  }

  void finish() {
    const auto place = [&](std::size_t cell) { return places_[std::abs(cells_[cell])]; };
    std::size_t least = 0;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      row_of_[std::abs(cells_[cell])] = -1;
      if (place(cell) < place(least)) least = cell;
    }
    const std::size_t lead = least % width_;
    std::vector<std::size_t> rows(height()), columns(width_);
    std::iota(rows.begin(), rows.end(), 0);
    std::iota(columns.begin(), columns.end(), 0);
    std::sort(rows.begin(), rows.end(),
              [&](auto a, auto b) { return place(a * width_ + lead) < place(b * width_ + lead); });
    const std::size_t top_row = rows[0] * width_;
    std::sort(columns.begin(), columns.end(), [&](auto a, auto b) { return place(top_row + a) < place(top_row + b); });
    for (std::size_t row : rows) {
      for (std::size_t column : columns) result_.cells.push_back(cells_[row * width_ + column]);
    }
    result_.heights.push_back(rows.size());
    result_.widths.push_back(width_);
  }

  const SignedMaps& maps_;
  const std::int32_t* places_;
  std::vector<Literal> image_, cells_;
  std::vector<std::int32_t> row_of_;
  std::vector<std::int64_t> first_mover_;
  std::vector<std::uint32_t> movers_;
  std::size_t width_ = 1;
  Tables result_;
};

}  // namespace

Tables find_tables(const SignedMaps& maps, const std::int32_t* places, std::size_t top) {
  return Finder(maps, places, top).run();
}

}  // namespace symreduce

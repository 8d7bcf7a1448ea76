#include "images/cover.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "images/random.hpp"

namespace symreduce::images {
namespace {

using Flags = std::vector<char>;

// A 64-bit summary of a set: a subset has no bit that its superset lacks.
std::uint64_t signature(const Indices& set) {
  std::uint64_t bits = 0;
  for (const std::uint32_t member : set) bits |= std::uint64_t{1} << ((member * 0x9e3779b9U) >> 26);
  return bits;
}

// Calls `visit(inner, outer)` for the sets that `dropped` spares, wherever one lies inside another, until `visit` drops
// the inner one. `holders` lists the sets that hold each member.
template <class Visit>
void for_each_inclusion(const std::vector<Indices>& sets, const std::vector<Indices>& holders, const Flags& dropped,
                        std::uint64_t effort, Visit visit) {
  std::vector<std::uint64_t> signatures(sets.size());
  std::transform(sets.begin(), sets.end(), signatures.begin(), signature);
  const auto rarer = [&](std::uint32_t a, std::uint32_t b) { return holders[a].size() < holders[b].size(); };
  std::uint64_t spent = 0;
  for (std::size_t inner = 0; inner < sets.size() && spent < effort; ++inner) {
    const Indices& members = sets[inner];
    if (members.empty() || dropped[inner]) continue;
    for (const std::uint32_t outer : holders[*std::min_element(members.begin(), members.end(), rarer)]) {
      ++spent;
      if ((signatures[inner] & ~signatures[outer]) != 0 || outer == inner || dropped[outer]) continue;
      if (sets[outer].size() < members.size()) continue;
      spent += 4;
      if (std::includes(sets[outer].begin(), sets[outer].end(), members.begin(), members.end())) visit(inner, outer);
      if (dropped[inner]) break;
    }
  }
}

// Shrinks a problem by the rules that keep the size of a smallest cover. Columns stand in order of preference.
class Shrinker {
 public:
  Shrinker(std::vector<Indices> rows, Labels labels, std::uint64_t effort)
      : labels_(std::move(labels)), matrix_(std::move(rows), labels_.size()), effort_(effort) {}

  Kernel run() && {
    for (bool changed = true; changed;) {
      changed = take_forced_columns();
      changed |= drop_duplicate_columns();
      changed |= drop_easy_rows();
      changed |= drop_weak_columns();
    }
    return Kernel(std::move(forced_), std::move(labels_), std::move(matrix_.rows));
  }

 private:
  bool take_forced_columns() {
    Flags covered(matrix_.rows.size(), false);
    for (std::size_t row = 0; row < matrix_.rows.size(); ++row) {
      if (covered[row] || matrix_.rows[row].size() != 1) continue;
      forced_.push_back(labels_[matrix_.rows[row][0]]);
      for (const std::uint32_t other : matrix_.columns[matrix_.rows[row][0]]) covered[other] = true;
    }
    return drop(covered, Flags(labels_.size(), false));
  }

  bool drop_duplicate_columns() {
    std::unordered_map<std::uint64_t, std::size_t> first_with_hash;
    Flags duplicate(labels_.size(), false);
    for (std::size_t column = 0; column < labels_.size(); ++column) {
      std::uint64_t hash = 0;
      for (const std::uint32_t row : matrix_.columns[column]) hash = Random(hash + row).next();
      const std::size_t first = first_with_hash.try_emplace(hash, column).first->second;
      duplicate[column] = first != column && matrix_.columns[first] == matrix_.columns[column];
    }
    return drop(Flags(matrix_.rows.size(), false), duplicate);
  }

  bool drop_easy_rows() {
    Flags easy(matrix_.rows.size(), false);
    for_each_inclusion(matrix_.rows, matrix_.columns, easy, effort_,
                       [&](std::size_t, std::size_t outer) { easy[outer] = true; });
    return drop(easy, Flags(labels_.size(), false));
  }

  bool drop_weak_columns() {
    Flags weak(labels_.size(), false);
    for_each_inclusion(matrix_.columns, matrix_.rows, weak, effort_, [&](std::size_t inner, std::size_t outer) {
      weak[inner] = outer < inner || matrix_.columns[inner].size() < matrix_.columns[outer].size();
    });
    return drop(Flags(matrix_.rows.size(), false), weak);
  }

  // Removes the flagged rows and columns, and the columns left without a row. Returns whether any was flagged.
  bool drop(const Flags& rows, const Flags& columns) {
    const auto any = [](const Flags& flags) { return std::find(flags.begin(), flags.end(), true) != flags.end(); };
    if (!any(rows) && !any(columns)) return false;
    std::vector<Indices> kept(rows.size());
    Labels labels;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      if (columns[column]) continue;
      bool used = false;
      for (const std::uint32_t row : matrix_.columns[column]) {
        if (rows[row]) continue;
        kept[row].push_back(static_cast<std::uint32_t>(labels.size()));
        used = true;
      }
      if (used) labels.push_back(labels_[column]);
    }
    kept.erase(std::remove(kept.begin(), kept.end(), Indices{}), kept.end());
    labels_ = std::move(labels);
    matrix_ = Incidence(std::move(kept), labels_.size());
    return true;
  }

  Labels forced_;
  Labels labels_;
  Incidence matrix_;
  std::uint64_t effort_;
};

}  // namespace

Incidence::Incidence(std::vector<Indices> sorted_rows, std::size_t column_count)
    : rows(std::move(sorted_rows)), columns(column_count) {
  Indices lengths(column_count, 0);
  for (const Indices& row : rows) {
    for (const std::uint32_t column : row) ++lengths[column];
  }
  for (std::size_t column = 0; column < column_count; ++column) columns[column].reserve(lengths[column]);
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const std::uint32_t column : rows[row]) columns[column].push_back(row);
  }
}

std::size_t Incidence::entries() const {
  std::size_t total = 0;
  for (const Indices& row : rows) total += row.size();
  return total;
}

std::size_t Cover::slot_of(std::uint64_t label) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = Random(label).next() & mask;
  while (slots_[slot] != kNoColumn && labels_[slots_[slot]] != label) slot = (slot + 1) & mask;
  return slot;
}

std::uint32_t Cover::column_for(std::uint64_t label) {
  if (2 * labels_.size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), kNoColumn);
    for (std::uint32_t column = 0; column < labels_.size(); ++column) slots_[slot_of(labels_[column])] = column;
  }
  std::uint32_t& column = slots_[slot_of(label)];
  if (column == kNoColumn) {
    column = static_cast<std::uint32_t>(labels_.size());
    labels_.push_back(label);
    twins_of_.push_back(0);
  }
  return column;
}

std::uint32_t Cover::new_twins(std::uint32_t row) {
  if (unused_twins_.empty()) {
    unused_twins_.push_back(static_cast<std::uint32_t>(twins_.size()));
    twins_.emplace_back();
  }
  const std::uint32_t index = unused_twins_.back();
  unused_twins_.pop_back();
  twins_[index] = {0, row, index};
  return index;
}

void Cover::add_row(const Labels& columns) {
  if (columns.empty()) throw std::invalid_argument("nothing covers an empty row");
  Indices& row = rows_.emplace_back();
  row.reserve(columns.size());
  const auto number = static_cast<std::uint32_t>(rows_.size());
  for (const std::uint64_t label : columns) {
    const std::uint32_t column = column_for(label), from = twins_of_[column];
    if (twins_[from].last_row != number) {
      const std::uint32_t made = new_twins(number);
      twins_[from].last_row = number;
      twins_[from].moved_to = made;
    }
    const std::uint32_t to = twins_[from].moved_to;
    if (to == from) continue;  // The row names this column twice.
    twins_of_[column] = to;
    ++twins_[to].size;
    if (from != 0 && --twins_[from].size == 0) unused_twins_.push_back(from);
    row.push_back(column);
  }
  entries_ += row.size();
}

Kernel Cover::kernel(const Labels& preferred, std::uint64_t effort) const {
  Indices order;
  for (const std::uint64_t label : preferred) {
    if (const std::uint32_t column = slots_[slot_of(label)]; column != kNoColumn) order.push_back(column);
  }
  std::sort(order.begin(), order.end());
  Labels labels;
  Indices place(labels_.size(), kNoColumn);
  Flags has_column(twins_.size(), false);
  const auto offer = [&](std::uint32_t column) {
    if (std::exchange(has_column[twins_of_[column]], true)) return;
    place[column] = static_cast<std::uint32_t>(labels.size());
    labels.push_back(labels_[column]);
  };
  for (const std::uint32_t column : order) offer(column);
  for (std::uint32_t column = 0; column < labels_.size(); ++column) offer(column);
  std::vector<Indices> rows(rows_.size());
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for (const std::uint32_t column : rows_[row]) {
      if (place[column] != kNoColumn) rows[row].push_back(place[column]);
    }
    std::sort(rows[row].begin(), rows[row].end());
  }
  std::stable_sort(rows.begin(), rows.end(), [](const Indices& a, const Indices& b) { return a.size() < b.size(); });
  return Shrinker(std::move(rows), std::move(labels), effort).run();
}

}  // namespace symreduce::images

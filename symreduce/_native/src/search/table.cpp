// A relation given by its rows.
#include <map>

#include "constraints.hpp"

namespace symreduce::search {
namespace {

// Compact table: one bit for each row that is still possible. A value stays while one of its rows does.
class Table final : public Propagator {
 public:
  Table(Vars x, const std::vector<std::vector<int>>& rows)
      : Propagator(Priority::moderate),
        x_(std::move(x)),
        columns_(x_.size()),
        live_(rows.size() / 64 + 1),
        scratch_(live_.size()) {
    for (int row = 0; row < length(rows); ++row) live_[row / 64] |= bit(row % 64);
    for (int i = 0; i < length(x_); ++i) {
      std::map<int, std::vector<RowWord>> rows_of;
      for (int row = 0; row < length(rows); ++row) {
        std::vector<RowWord>& blocks = rows_of[rows[row][i]];
        if (blocks.empty() || blocks.back().index != row / 64) blocks.push_back({row / 64, 0});
        blocks.back().rows |= bit(row % 64);
      }
      for (auto& [value, blocks] : rows_of) columns_[i].push_back({value, std::move(blocks)});
    }
  }

  Outcome propagate(DomainStore& store, Mask changed) override {
    bool lost_rows = false;
    each_changed(changed, length(x_), [&](int i) {
      lost_rows |= drop_rows(store, i);
      return true;
    });
    if (!lost_rows && changed != ~Mask{0}) return Outcome::waiting;
    if (std::none_of(live_.begin(), live_.end(), [](Mask rows) { return rows; })) return Outcome::failed;
    for (int i = 0; i < length(x_); ++i)
      if (!store.fixed(x_[i]) && !prune(store, i)) return Outcome::failed;
    return Outcome::waiting;
  }

 private:
  struct RowWord {
    int index;
    Mask rows;
  };
  struct ValueRows {
    int value;
    std::vector<RowWord> blocks;
  };

  bool drop_rows(DomainStore& store, int i) {
    std::fill(scratch_.begin(), scratch_.end(), 0);
    for (const ValueRows& entry : columns_[i])
      if (store.contains(x_[i], entry.value))
        for (const RowWord& block : entry.blocks) scratch_[block.index] |= block.rows;
    bool lost_rows = false;
    for (int index = 0; index < length(live_); ++index) {
      if (!(live_[index] & ~scratch_[index])) continue;
      store.set(live_[index], live_[index] & scratch_[index]);
      lost_rows = true;
    }
    return lost_rows;
  }

  bool prune(DomainStore& store, int i) const {
    const Var x = x_[i];
    const auto live = [&](const RowWord& block) { return block.rows & live_[block.index]; };
    auto entry = columns_[i].begin();
    for (int value = store.min(x); value <= store.max(x); value = store.next(x, value)) {
      while (entry != columns_[i].end() && entry->value < value) ++entry;
      const bool supported = entry != columns_[i].end() && entry->value == value &&
                             std::any_of(entry->blocks.begin(), entry->blocks.end(), live);
      if (!supported && !store.remove(x, value)) return false;
    }
    return true;
  }

  Vars x_;
  std::vector<std::vector<ValueRows>> columns_;
  std::vector<Mask> live_, scratch_;
};

// With small variables and at most 64 rows, the live rows are one mask, cheaper to find again than to keep.
class SmallTable final : public Propagator {
 public:
  SmallTable(const DomainStore& store, Vars x, const std::vector<std::vector<int>>& rows)
      : Propagator(Priority::moderate), x_(std::move(x)) {
    for (Var variable : x_) {
      starts_.push_back(length(rows_of_));
      rows_of_.resize(rows_of_.size() + store.max(variable) + 1);
    }
    for (int row = 0; row < length(rows); ++row) {
      all_rows_ |= bit(row);
      for (int i = 0; i < length(x_); ++i)
        if (store.contains(x_[i], rows[row][i])) rows_of_[starts_[i] + rows[row][i]] |= bit(row);
    }
  }

  Outcome propagate(DomainStore& store, Mask) override {
    Mask live = all_rows_;
    for (int i = 0; i < length(x_); ++i) {
      Mask rows = 0;
      for_each_bit(store.mask(x_[i]), starts_[i], [&](int entry) { rows |= rows_of_[entry]; });
      live &= rows;
    }
    if (!live) return Outcome::failed;
    for (int i = 0; i < length(x_); ++i) {
      Mask kept = 0;
      for_each_bit(store.mask(x_[i]), 0,
                   [&](int value) { kept |= Mask{(rows_of_[starts_[i] + value] & live) != 0} << value; });
      if (!store.keep(x_[i], kept)) return Outcome::failed;
    }
    return live == lowest_only(live) ? Outcome::entailed : Outcome::waiting;
  }

 private:
  Vars x_;
  std::vector<int> starts_;
  std::vector<Mask> rows_of_;  // by variable, then value
  Mask all_rows_ = 0;
};

}  // namespace

void post_table(DomainStore& store, const Vars& x, const std::vector<std::vector<int>>& rows) {
  Propagator* table = nullptr;
  if (rows.size() <= 64 && store.all_small(x))
    table = &store.post<SmallTable>(store, x, rows);
  else
    table = &store.post<Table>(x, rows);
  for (int i = 0; i < length(x); ++i) store.watch(x[i], Event::domain, *table, i);
}

}  // namespace symreduce::search

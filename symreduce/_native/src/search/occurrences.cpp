// Constraints on how often a value occurs: at most once (all different) and at least once (cover).
#include "constraints.hpp"

namespace symreduce::search {
namespace {

class AllDifferent final : public Propagator {
 public:
  AllDifferent(Vars x, std::vector<int> offsets)
      : Propagator(Priority::cheap), x_(std::move(x)), offsets_(std::move(offsets)) {}

  Outcome propagate(DomainStore& store, Mask changed) override {
    return waiting_if(each_changed(changed, length(x_), [&](int i) {
      if (!store.fixed(x_[i])) return true;
      const int taken = store.min(x_[i]) + offsets_[i];
      for (int j = 0; j < length(x_); ++j)
        if (j != i && !store.remove(x_[j], taken - offsets_[j])) return false;
      return true;
    }));
  }

 private:
  Vars x_;
  std::vector<int> offsets_;
};

// Two rules. A missing value that only one variable can take goes there. If there are just as many free variables as
// missing values, they take nothing else.
class TakesEach final : public Propagator {
 public:
  TakesEach(Vars x, std::vector<int> values)
      : Propagator(Priority::costly), x_(std::move(x)), values_(std::move(values)) {
    std::sort(values_.begin(), values_.end());
  }

  Outcome propagate(DomainStore& store, Mask) override {
    find_free_and_missing(store);
    if (missing_.empty()) return Outcome::entailed;
    if (free_.size() < missing_.size()) return Outcome::failed;
    if (free_.size() == missing_.size()) {
      for (Var x : free_)
        for (int value = store.min(x); value <= store.max(x); value = store.next(x, value))
          if (!std::binary_search(missing_.begin(), missing_.end(), value) && !store.remove(x, value))
            return Outcome::failed;
    }
    for (int value : missing_) {
      const auto can_take = [&](Var x) { return store.contains(x, value); };
      const auto first = std::find_if(free_.begin(), free_.end(), can_take);
      if (first == free_.end()) return Outcome::failed;
      if (std::none_of(first + 1, free_.end(), can_take)) store.assign(*first, value);
    }
    return Outcome::waiting;
  }

 private:
  void find_free_and_missing(const DomainStore& store) {
    free_.clear();
    taken_.assign(values_.size(), false);
    for (Var x : x_) {
      if (!store.fixed(x)) {
        free_.push_back(x);
        continue;
      }
      const auto found = std::lower_bound(values_.begin(), values_.end(), store.min(x));
      if (found != values_.end() && *found == store.min(x)) taken_[found - values_.begin()] = true;
    }
    missing_.clear();
    for (int i = 0; i < length(values_); ++i)
      if (!taken_[i]) missing_.push_back(values_[i]);
  }

  Vars x_, free_;
  std::vector<int> values_, missing_;
  std::vector<char> taken_;
};

// The same rules in one pass, where the domains are masks.
class SmallCover final : public Propagator {
 public:
  SmallCover(Vars x, Mask values) : Propagator(Priority::costly), x_(std::move(x)), values_(values) {}

  Outcome propagate(DomainStore& store, Mask) override {
    Mask missing = values_, offered = 0, offered_twice = 0;
    int free = 0;
    for (Var x : x_) {
      const Mask values = store.mask(x);
      missing &= ~(store.fixed(x) ? values : 0);
      free += !store.fixed(x);
      offered_twice |= offered & values;
      offered |= values;
    }
    if (!missing) return Outcome::entailed;
    if ((missing & ~offered) || free < bit_count(missing)) return Outcome::failed;
    const Mask forced = missing & ~offered_twice, allowed = free == bit_count(missing) ? missing : offered;
    if (!forced && allowed == offered) return Outcome::waiting;
    for (Var x : x_) {
      const Mask own = store.mask(x) & forced;
      if (!store.fixed(x) && !store.keep(x, own ? lowest_only(own) : allowed)) return Outcome::failed;
    }
    return Outcome::waiting;
  }

 private:
  Vars x_;
  Mask values_;
};

Propagator& new_cover(DomainStore& store, const Vars& x, const std::vector<int>& values) {
  const bool small = store.all_small(x) &&
                     std::all_of(values.begin(), values.end(), [](int value) { return value >= 0 && value < 64; });
  if (!small) return store.post<TakesEach>(x, values);
  Mask wanted = 0;
  for (int value : values) wanted |= bit(value);
  return store.post<SmallCover>(x, wanted);
}

}  // namespace

void post_all_different(DomainStore& store, const Vars& x, const std::vector<int>& offsets) {
  Propagator& different = store.post<AllDifferent>(x, offsets);
  for (int i = 0; i < length(x); ++i) store.watch(x[i], Event::fixed, different, i);
}

void post_cover(DomainStore& store, const Vars& x, const std::vector<int>& values) {
  Propagator& cover = new_cover(store, x, values);
  for (Var variable : x) store.watch(variable, Event::domain, cover);
}

}  // namespace symreduce::search

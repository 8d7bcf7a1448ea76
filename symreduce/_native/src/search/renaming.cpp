// The renaming order: x is lex-below y with its values renamed 0, 1, ... as they first appear.
#include "constraints.hpp"

namespace symreduce::search {
namespace {

// The fixed and tied prefix gives each value of y its name, or the next unused one. The first position after that
// prefix is kept GAC as a plain comparison with the name, and nothing past it is watched.
class RenamedLex final : public Propagator {
 public:
  RenamedLex(Vars x, Vars y, bool strict)
      : Propagator(Priority::cheap), x_(std::move(x)), y_(std::move(y)), named_(x_.size()), strict_(strict) {}

  Outcome propagate(DomainStore& store, Mask) override {
    for (; tied_ < length(x_); store.set(tied_, tied_ + 1)) {
      const Var x = x_[tied_], y = y_[tied_];
      Range names{length(x_), 0};
      for (int value = store.min(y); value <= store.max(y); value = store.next(y, value)) {
        const int its_name = name(value);
        if (its_name >= (x == y ? value : store.min(x)))
          names = {std::min(names.low, its_name), std::max(names.high, its_name)};
        else if (!store.remove(y, value))
          return Outcome::failed;
      }
      if (!store.set_max(x, names.high)) return Outcome::failed;
      if (store.max(x) < names.low) return Outcome::entailed;
      if (!store.fixed(x) || !store.fixed(y)) return watch_front(store);
      if (names.low == name_count_) {
        named_[name_count_] = store.min(y);
        store.set(name_count_, name_count_ + 1);
      }
    }
    return entailed_if(!strict_);
  }

 private:
  int name(int value) const {
    return static_cast<int>(std::find(named_.begin(), named_.begin() + name_count_, value) - named_.begin());
  }

  Outcome watch_front(DomainStore& store) {
    if (watched_ != tied_) {
      store.watch(x_[tied_], Event::domain, *this);
      store.watch(y_[tied_], Event::domain, *this);
      store.set(watched_, tied_);
    }
    return Outcome::waiting;
  }

  Vars x_, y_;
  std::vector<int> named_;  // the value that has each name; entries from `name_count_` on mean nothing
  std::int64_t name_count_ = 0, tied_ = 0, watched_ = -1;
  bool strict_;
};

}  // namespace

void post_renaming(DomainStore& store, const Vars& x, const Vars& y, bool strict) {
  store.post<RenamedLex>(x, y, strict);
}

}  // namespace symreduce::search

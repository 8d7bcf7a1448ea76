// The absolute difference (graceful graphs) and the determinant (Molnar's problem).
#include <numeric>

#include "constraints.hpp"

namespace symreduce::search {
namespace {

class Distance final : public Propagator {
 public:
  Distance(Var x, Var y, Var distance) : Propagator(Priority::moderate), x_(x), y_(y), distance_(distance) {}

  Outcome propagate(DomainStore& store, Mask) override {
    const Mask x = store.mask(x_), y = store.mask(y_);
    Mask near_x = 0, near_y = 0, distances = 0;
    for (Mask rest = store.mask(distance_); rest; rest &= rest - 1) {
      const int distance = lowest_bit(rest);
      const Mask shifted_x = x << distance | x >> distance;
      near_x |= shifted_x;
      near_y |= y << distance | y >> distance;
      distances |= Mask{(shifted_x & y) != 0} << distance;
    }
    return waiting_if(store.keep(distance_, distances) && store.keep(x_, near_y) && store.keep(y_, near_x));
  }

 private:
  Var x_, y_, distance_;
};

// Waits until every row but one is fixed. The determinant is then linear in that row, with the cofactors as
// coefficients: their common divisor and the row's bounds prune.
class Determinant final : public Propagator {
 public:
  Determinant(Vars matrix, int order, Var result)
      : Propagator(Priority::costly), matrix_(std::move(matrix)), order_(order), result_(result), minors_(bit(order)) {}

  Outcome propagate(DomainStore& store, Mask) override {
    int open_row = -1;
    for (int cell = 0; cell < length(matrix_); ++cell) {
      if (store.fixed(matrix_[cell])) continue;
      if (open_row >= 0 && open_row != cell / order_) return Outcome::waiting;
      open_row = cell / order_;
    }
    if (open_row < 0) open_row = order_ - 1;
    expand_without(store, open_row);

    // The terms, with minus the result as the last, add up to 0.
    std::array<Term, max_determinant_order + 1> terms;
    for (int column = 0; column < order_; ++column) {
      const std::int64_t minor = minors_[(bit(order_) - 1) ^ bit(column)];
      terms[column] = {(open_row + column) % 2 ? -minor : minor, matrix_[open_row * order_ + column]};
    }
    terms[order_] = {-1, result_};
    return waiting_if(divisible(store, terms.data()) && narrow(store, terms.data()));
  }

 private:
  struct Term {
    std::int64_t coefficient;
    Var variable;
    std::int64_t low(const DomainStore& store) const {
      return coefficient * (coefficient > 0 ? store.min(variable) : store.max(variable));
    }
    std::int64_t high(const DomainStore& store) const {
      return coefficient * (coefficient > 0 ? store.max(variable) : store.min(variable));
    }
  };

  // minors_[columns] becomes the minor on those columns and the first as many rows other than `skipped`.
  void expand_without(const DomainStore& store, int skipped) {
    minors_[0] = 1;
    for (Mask columns = 1; columns + 1 < bit(order_); ++columns) {
      const int last = bit_count(columns) - 1;
      const Var* row = &matrix_[(last + (last >= skipped)) * order_];
      std::int64_t minor = 0;
      for (Mask rest = columns; rest; rest &= rest - 1)  // signs alternate, and the last is positive
        minor = store.min(row[lowest_bit(rest)]) * minors_[columns ^ lowest_only(rest)] - minor;
      minors_[columns] = minor;
    }
  }

  // What the free cells add is a multiple of their common divisor, and must bring the total within the result.
  bool divisible(const DomainStore& store, const Term* terms) const {
    std::int64_t divisor = 0, constant = 0;
    for (int i = 0; i < order_; ++i) {
      if (store.fixed(terms[i].variable))
        constant += terms[i].low(store);
      else
        divisor = std::gcd(divisor, terms[i].coefficient);
    }
    if (divisor <= 1) return true;
    std::int64_t value = store.min(result_) + ((constant - store.min(result_)) % divisor + divisor) % divisor;
    for (; value <= store.max(result_); value += divisor)
      if (store.contains(result_, static_cast<int>(value))) return true;
    return false;
  }

  bool narrow(DomainStore& store, const Term* terms) const {
    std::array<std::int64_t, max_determinant_order + 1> widths;
    std::array<Range, max_determinant_order + 1> ranges;
    std::int64_t low = 0, high = 0;
    for (int i = 0; i <= order_; ++i) {
      low += terms[i].low(store);
      high += terms[i].high(store);
      widths[i] = terms[i].high(store) - terms[i].low(store);
      ranges[i] = store.range(terms[i].variable);
    }
    if (low > 0 || high < 0) return false;
    for (int i = 0; i <= order_; ++i) {
      const auto [coefficient, x] = terms[i];
      const std::int64_t rise = coefficient > 0 ? -low : high, fall = coefficient > 0 ? high : -low;
      const auto steps = [weight = std::abs(coefficient)](std::int64_t room) {
        return static_cast<int>(room / weight);
      };
      if (rise < widths[i] && !store.set_max(x, ranges[i].low + steps(rise))) return false;
      if (fall < widths[i] && !store.set_min(x, ranges[i].high - steps(fall))) return false;
    }
    return true;
  }

  Vars matrix_;
  int order_;
  Var result_;
  std::vector<std::int64_t> minors_;
};

}  // namespace

void post_distance(DomainStore& store, Var x, Var y, Var distance) {
  Propagator& propagator = store.post<Distance>(x, y, distance);
  for (Var variable : {x, y, distance}) store.watch(variable, Event::domain, propagator);
}

void post_determinant(DomainStore& store, const Vars& matrix, int order, Var result) {
  Propagator& determinant = store.post<Determinant>(matrix, order, result);
  for (Var variable : matrix) store.watch(variable, Event::domain, determinant);
  store.watch(result, Event::domain, determinant);
}

}  // namespace symreduce::search

// Clauses with their occurrences, as the passes over a formula read them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "common/control.hpp"

namespace symreduce::lifting {

// A literal is twice its variable, plus 1 if it is negated.
using Code = std::uint32_t;
using Variable = std::uint32_t;
using ClauseId = std::uint32_t;

struct Span {
  const std::uint32_t *first, *last;

  const std::uint32_t* begin() const { return first; }
  const std::uint32_t* end() const { return last; }
  std::size_t size() const { return last - first; }
  std::uint32_t operator[](std::size_t at) const { return first[at]; }
};

// The literals of each clause ascend, and no clause has a variable twice. The arrays must outlive this.
class Clauses {
 public:
  Clauses(const Code* codes, const std::int64_t* starts, std::size_t count, const bool* kept, std::size_t variables)
      : count(count), variables(variables), kept(kept), codes_(codes), starts_(starts), firsts_(2 * variables + 2) {
    for (auto at = starts[0]; at < starts[count]; ++at) ++firsts_[codes[at] + 2];
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    occurrences_.resize(firsts_.back());
    for (ClauseId clause = 0; clause < count; ++clause) {
      for (Code code : (*this)[clause]) occurrences_[firsts_[code + 1]++] = clause;
    }
  }

  Span operator[](ClauseId clause) const { return {codes_ + starts_[clause], codes_ + starts_[clause + 1]}; }
  Span with(Code code) const { return between(code, code + 1); }
  Span around(Variable variable) const { return between(2 * variable, 2 * variable + 2); }
  bool is_pure(Variable variable) const { return !with(2 * variable).size() || !with(2 * variable + 1).size(); }
  std::size_t length() const { return occurrences_.size(); }
  // The other literal of a clause of two.
  Code beside(ClauseId clause, Code code) const { return (*this)[clause][0] ^ (*this)[clause][1] ^ code; }
  // Whether there is a clause of these two literals. It is not looked for among very many.
  bool has_pair(Code one, Code two) const {
    if (with(two).size() < with(one).size()) std::swap(one, two);
    const Span own = with(one);
    return own.size() <= 1000 && std::any_of(own.begin(), own.end(), [&](ClauseId clause) {
             return (*this)[clause].size() == 2 && beside(clause, one) == two;
           });
  }

  const std::size_t count, variables;
  const bool* const kept;  // whether each variable must stay

 private:
  Span between(Code first, Code last) const {
    return {occurrences_.data() + firsts_[first], occurrences_.data() + firsts_[last]};
  }

  const Code* codes_;
  const std::int64_t* starts_;
  std::vector<std::uint32_t> firsts_, occurrences_;
};

// A set of numbers below some bound that is emptied in one step.
class Stamps {
 public:
  explicit Stamps(std::size_t bound) : stamps_(bound) {}

  void clear() { ++now_; }
  bool has(std::size_t item) const { return stamps_[item] == now_; }
  bool add(std::size_t item) { return !has(item) && (stamps_[item] = now_, true); }
  void remove(std::size_t item) { stamps_[item] = 0; }

 private:
  std::vector<std::uint64_t> stamps_;
  std::uint64_t now_ = 1;
};

// A pass may take so many steps, and some more for each literal of the formula.
constexpr std::uint64_t kLeastSteps = 20'000'000;

// Counts steps, so that a pass ends at the same point on every machine, and polls now and then.
class Effort {
 public:
  Effort(Control& control, std::uint64_t most) : control_(control), most_(most) {}

  void spend(std::uint64_t steps) {
    if ((spent_ += steps) < next_poll_) return;
    next_poll_ = spent_ + (1 << 16);
    control_.poll();
  }
  void allow(std::uint64_t steps) { most_ += steps; }
  std::uint64_t spent() const { return spent_; }
  bool is_left() const { return spent_ < most_; }

 private:
  Control& control_;
  std::uint64_t most_, spent_ = 0, next_poll_ = 0;
};

// Clauses that can be satisfied, by a choice of the `inner` variables, just when an allowed number of inputs is true.
// They are all the clauses of the inner variables, and the `others`.
struct Counter {
  std::vector<Code> inputs;
  std::vector<std::uint8_t> allowed;
  std::vector<Variable> inner;
  std::vector<ClauseId> others;
  // Where inputs have weights, these replace `allowed`. Inputs of one rank can change places, and two counters have
  // the same diagram only if they say the same of their inputs in order.
  std::vector<std::uint32_t> ranks = {}, diagram = {};
};

}  // namespace symreduce::lifting

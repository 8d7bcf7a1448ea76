#include "leaders/propagator.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <stdexcept>

namespace symreduce::leaders {

Propagator::Propagator(const LeaderTest& test, std::vector<int> literals, Tuning tuning)
    : test_(test), literals_(std::move(literals)), tuning_(tuning), row_(test.length(), kOpen), fixed_(test.length()) {
  if (literals_.size() != test.length()) throw std::invalid_argument("each position needs one literal");
  if (tuning.period < 1) throw std::invalid_argument("the period must be positive");
  for (std::size_t position = 0; position < literals_.size(); ++position) {
    const int literal = literals_[position];
    if (literal == 0 || literal == INT_MIN || place(literal) != 0)
      throw std::invalid_argument("the literals must be of different variables");
    places_.resize(std::max<std::size_t>(places_.size(), std::abs(literal) + std::size_t{1}));
    places_[std::abs(literal)] = static_cast<int>(position + 1) * (literal > 0 ? 1 : -1);
  }
}

void Propagator::begin(int go, std::size_t quota, double seconds, nanobind::object progress) {
  if (go <= 0 || !(seconds >= 0 && seconds < 1e9)) throw std::invalid_argument("a step needs a variable and a time");
  step_ = std::make_unique<Step>(test_, std::move(progress));
  step_->control.begin("", 0);
  step_->go = go;
  step_->quota = quota;
  step_->due = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

std::pair<std::vector<std::string>, bool> Propagator::end() {
  step().progress.reset();
  const std::unique_ptr<Step> ended = std::move(step_);
  if (ended->failure) std::rethrow_exception(ended->failure);
  return {std::move(ended->leaders), ended->stopped};
}

Propagator::Step& Propagator::step() const {
  if (!step_) throw std::invalid_argument("no step has begun");
  return *step_;
}

int Propagator::place(int literal) const {
  const std::size_t variable = std::llabs(literal);
  return variable >= places_.size() ? 0 : literal > 0 ? places_[variable] : -places_[variable];
}

void Propagator::on_assignment(int literal, bool fixed) {
  const int where = place(literal);
  if (where == 0) return;
  const std::size_t position = std::abs(where) - 1;
  row_[position] = where > 0;
  fixed_[position] |= fixed;
  if (!fixed) trail_.push_back(position);
}

void Propagator::on_backtrack(std::size_t level) {
  if (level >= level_starts_.size()) return;
  for (; trail_.size() > level_starts_[level]; trail_.pop_back()) {
    if (!fixed_[trail_.back()]) row_[trail_.back()] = kOpen;
  }
  level_starts_.resize(level);
}

void Propagator::propagate() {
  if (!step_ || !clause_.empty() || ++calls_ % tuning_.period != 0 || stop_if_due()) return;
  for (std::size_t position = 0; position < row_.size(); ++position) {
    if (row_[position] != kOpen) ++step_->seen[2 * position + row_[position]];
  }
  test(row_, false);
}

// Only the model itself is trusted here. The row that the notifications build serves for pruning alone.
bool Propagator::check_model(const std::vector<int>& model) {
  model_.assign(row_.size(), kOpen);
  for (const int literal : model) {
    if (const int where = place(literal)) model_[std::abs(where) - 1] = where > 0;
  }
  if (std::count(model_.begin(), model_.end(), kOpen) != 0 && !step().failure)
    step().failure = std::make_exception_ptr(std::invalid_argument("the solver does not observe every variable"));
  // A step that is late still deals with one model, so that even the shortest steps add up to the whole search.
  const bool is_first = !std::exchange(step().met_model, true) && !step().failure;
  if (clause_.empty() && (is_first || !stop_if_due())) test(model_, true);
  return false;
}

bool Propagator::stop_if_due() {
  Step& current = step();
  current.stopped |= current.failure || current.leaders.size() >= current.quota || Clock::now() >= current.due;
  if (current.stopped) clause_ = {-current.go};
  return current.stopped;
}

void Propagator::test(const Partial& row, bool is_model) {
  try {
    nanobind::gil_scoped_release release;
    step_->control.poll();
    if (const auto found = step_->refuter.refute(row, tuning_.effort)) {
      for (const Point variable : found->refutation.variables) forbid(row, found->factor.positions[variable]);
    } else if (is_model) {
      record(row);
    }
    literals_given_ += clause_.size();
  } catch (...) {  // It must not unwind the solver.
    step_->failure = std::current_exception();
    stop_if_due();
  }
}

void Propagator::forbid(const Partial& row, std::size_t position) {
  clause_.push_back(row[position] ? -literals_[position] : literals_[position]);
}

void Propagator::record(const Partial& row) {
  std::string& bits = step_->leaders.emplace_back((row.size() + 7) / 8, '\0');
  for (std::size_t position = 0; position < row.size(); ++position) {
    bits[position / 8] |= static_cast<char>(row[position] << position % 8);
    forbid(row, position);
  }
  if (row.empty()) clause_ = {-step_->go};  // PySAT takes an empty clause for none.
}

std::vector<std::uint64_t> Propagator::balance() const {
  const auto& seen = step().seen;
  std::vector<std::uint64_t> rarer(row_.size());
  for (std::size_t position = 0; position < rarer.size(); ++position)
    rarer[position] = std::min(seen[2 * position], seen[2 * position + 1]);
  return rarer;
}

}  // namespace symreduce::leaders

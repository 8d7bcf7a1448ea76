#include "search.hpp"

#include <chrono>

namespace symreduce::search {

TreeSearch::TreeSearch(DomainStore& store, SearchOptions options)
    : store_(store), options_(std::move(options)), order_(options_.decisions) {
  std::vector<bool> listed(store.variable_count());
  for (Var x : order_) listed[x] = true;
  for (Var x = 0; x < store.variable_count(); ++x)
    if (!listed[x]) order_.push_back(x);
  if (options_.dynamic) dynamic_ = &store.post<DynamicBreak>(store, options_.decisions, std::move(*options_.dynamic));
}

void TreeSearch::resume(std::int64_t wanted, double seconds, std::vector<std::vector<int>>* output) {
  using Clock = std::chrono::steady_clock;
  constexpr int nodes_between_clock_readings = 64;
  const Clock::time_point start = Clock::now();
  while (!exhausted_ && wanted > 0) {
    ++statistics_.nodes;
    if (!consistent()) {
      ++statistics_.failures;
      backtrack();
    } else if (!branch()) {
      --wanted;
      record_solution(output);
      backtrack();
    }
    if (statistics_.nodes % nodes_between_clock_readings == 0 &&
        std::chrono::duration<double>(Clock::now() - start).count() >= seconds)
      return;
  }
}

bool TreeSearch::consistent() {
  if (best_) {
    const Var objective = *options_.objective;
    if (!(options_.maximize ? store_.set_min(objective, *best_ + 1) : store_.set_max(objective, *best_ - 1)))
      return false;
  }
  return dynamic_ ? dynamic_->settle(store_) : store_.propagate();
}

// Takes the left branch of a new choice. False if every variable is fixed.
bool TreeSearch::branch() {
  while (first_unfixed_ < length(order_) && store_.fixed(order_[first_unfixed_])) ++first_unfixed_;
  if (first_unfixed_ == length(order_)) return false;
  const bool on_decision = first_unfixed_ < length(options_.decisions);
  const Var x = on_decision ? select_decision() : order_[first_unfixed_];
  const bool largest = x == options_.objective && !on_decision ? options_.maximize : options_.largest_value_first;
  const Literal literal{x, largest ? store_.max(x) : store_.min(x)};
  path_.push_back({store_.checkpoint(), literal, first_unfixed_, on_decision});
  store_.assign(x, literal.value);
  if (dynamic_ && on_decision) dynamic_->assume(store_, literal);
  return true;
}

Var TreeSearch::select_decision() const {
  Var best = order_[first_unfixed_];
  if (options_.choice == VariableChoice::input_order) return best;
  const auto key = [&](Var x) {
    return options_.choice == VariableChoice::smallest_domain ? store_.size(x) : store_.min(x);
  };
  int best_key = key(best);
  for (int i = first_unfixed_ + 1; i < length(options_.decisions); ++i) {
    if (store_.fixed(order_[i])) continue;
    if (const int candidate = key(order_[i]); candidate < best_key) {
      best = order_[i];
      best_key = candidate;
    }
  }
  return best;
}

void TreeSearch::record_solution(std::vector<std::vector<int>>* output) {
  ++statistics_.solutions;
  if (output) {
    std::vector<int>& values = output->emplace_back(store_.variable_count());
    for (Var x = 0; x < store_.variable_count(); ++x) values[x] = store_.min(x);
  }
  if (options_.objective)
    best_ = store_.min(*options_.objective);
  else if (options_.one_completion)
    while (!path_.empty() && !path_.back().on_decision) path_.pop_back();
}

// Takes the right branch of the last choice. It needs no checkpoint, so the path is never longer than the variables.
void TreeSearch::backtrack() {
  exhausted_ = path_.empty();
  if (exhausted_) return;
  const ChoicePoint& choice = path_.back();
  store_.restore(choice.checkpoint);
  first_unfixed_ = choice.first_unfixed;
  store_.remove(choice.literal);
  if (dynamic_ && choice.on_decision) dynamic_->refute(store_, choice.literal);
  path_.pop_back();
}

}  // namespace symreduce::search

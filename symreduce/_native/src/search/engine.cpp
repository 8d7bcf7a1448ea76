#include "engine.hpp"

#include <cmath>
#include <map>
#include <stdexcept>

#include "constraints.hpp"

namespace symreduce::search {
namespace {

void require(bool condition, const char* cause) {
  if (!condition) throw std::invalid_argument(cause);
}

void limit(bool condition, const char* cause) {
  if (!condition) throw std::overflow_error(cause);
}

void check_values(const std::vector<int>& values) {
  for (int value : values) limit(value >= -max_value && value <= max_value, "a value is beyond 100,000,000 in size");
}

template <class T>
bool distinct(std::vector<T> items) {
  std::sort(items.begin(), items.end());
  return std::adjacent_find(items.begin(), items.end()) == items.end();
}

template <class T>
T named(const std::map<std::string, T>& choices, const std::string& name) {
  const auto found = choices.find(name);
  if (found == choices.end()) throw std::invalid_argument("unknown name: " + name);
  return found->second;
}

std::vector<InitialDomain> checked_domains(const std::vector<std::tuple<int, int, std::vector<int>>>& domains) {
  std::vector<InitialDomain> checked;
  std::int64_t total_span = 0;
  for (const auto& [low, high, values] : domains) {
    check_values({low, high});
    require(low <= high, "a domain is empty");
    limit(high - low < max_span, "a domain spans more than 1,000,000 values");
    limit((total_span += high - low + 1) <= max_total_span, "the domains span more than 100,000,000 values in all");
    require(values.empty() ||
                (std::is_sorted(values.begin(), values.end()) && values.front() == low && values.back() == high),
            "the values of a domain must ascend from its minimum to its maximum");
    checked.push_back({{low, high}, values});
  }
  return checked;
}

}  // namespace

Engine::Engine(const std::vector<std::tuple<int, int, std::vector<int>>>& domains) : store_(checked_domains(domains)) {}

void Engine::check_scope(const Vars& x) const {
  require(open_, "propagation has begun");
  for (Var variable : x) require(variable >= 0 && variable < store_.variable_count(), "there is no such variable");
}

void Engine::order(const std::string& ordering, const Vars& x, const Vars& y, bool strict) {
  static const std::map<std::string, decltype(&post_lex)> posters{
      {"lex", post_lex},           {"reflex", post_reflex},   {"gray", post_gray},
      {"multiset", post_multiset}, {"allperm", post_allperm}, {"antimultiset", post_antimultiset},
      {"renaming", post_renaming}};
  check_scope(x);
  check_scope(y);
  require(x.size() == y.size() || ordering == "allperm", "the two vectors differ in length");
  named(posters, ordering)(store_, x, y, strict);
}

void Engine::precedence(const Vars& x, const std::vector<int>& values) {
  check_scope(x);
  require(distinct(values), "a value is listed twice");
  post_precedence(store_, x, values);
}

void Engine::linear(const Vars& x, const std::vector<int>& coefficients, int low, int high) {
  check_scope(x);
  check_values(coefficients);
  require(x.size() == coefficients.size(), "each variable needs one coefficient");
  std::int64_t reach = 0;
  for (int i = 0; i < length(x); ++i) {
    require(coefficients[i] != 0, "a coefficient is 0");
    limit((reach += std::abs(coefficients[i]) * magnitude(x[i])) <= max_sum, "a sum can pass 500,000,000 in size");
  }
  const auto within_reach = [](int bound) { return std::clamp(bound, -max_sum - 1, max_sum + 1); };
  post_linear(store_, x, coefficients, {within_reach(low), within_reach(high)});
}

void Engine::pair_sum(const Vars& x, const Vars& y, const Rows& cost, Var total) {
  check_scope({total});
  require(x.size() == y.size(), "the two vectors differ in length");
  limit(length(cost) <= max_pair_values, "the cost table has more than 6 rows");
  for (const std::vector<int>& row : cost) {
    require(row.size() == cost.size(), "the cost table is not square");
    for (std::int64_t entry : row)
      limit(std::abs(entry) * (length(x) + 1) + magnitude(total) <= max_sum, "a sum can pass 500,000,000 in size");
  }
  for (const Vars* side : {&x, &y}) {
    check_scope(*side);
    for (Var variable : *side)
      require(store_.min(variable) >= 0 && store_.max(variable) < length(cost), "a value is outside the cost table");
  }
  post_pair_sum(store_, x, y, cost, total);
}

void Engine::all_different(const Vars& x, const std::vector<int>& offsets) {
  check_scope(x);
  check_values(offsets);
  require(x.size() == offsets.size(), "each variable needs one offset");
  post_all_different(store_, x, offsets);
}

void Engine::cover(const Vars& x, const std::vector<int>& values) {
  check_scope(x);
  require(distinct(values), "a value is listed twice");
  post_cover(store_, x, values);
}

void Engine::table(const Vars& x, const Rows& rows) {
  check_scope(x);
  for (const std::vector<int>& row : rows) require(row.size() == x.size(), "a row needs one value for each variable");
  post_table(store_, x, rows);
}

void Engine::distance(Var x, Var y, Var result) {
  check_scope({x, y, result});
  require(store_.all_small({x, y, result}), "a distance needs values from 0 to 63");
  post_distance(store_, x, y, result);
}

void Engine::determinant(const Vars& matrix, int order, Var result) {
  check_scope(matrix);
  check_scope({result});
  require(order >= 1 && order <= max_determinant_order, "a determinant needs an order from 1 to 6");
  require(length(matrix) == order * order, "the matrix is not square");
  std::int64_t largest = 1;
  for (Var variable : matrix) largest = std::max(largest, magnitude(variable));
  limit(std::tgamma(order + 1) * std::pow(largest, order) < 1e18, "the determinant can pass 10^18 in size");
  post_determinant(store_, matrix, order, result);
}

void Engine::increasing_nogoods(const std::vector<std::tuple<Var, int, bool>>& steps) {
  std::vector<Literal> literals;
  std::vector<std::pair<Var, int>> pairs;
  std::vector<bool> refuted;
  for (const auto& [x, value, is_refuted] : steps) {
    check_scope({x});
    literals.push_back({x, value});
    pairs.emplace_back(x, value);
    refuted.push_back(is_refuted);
  }
  check_scope({});
  require(distinct(pairs), "a (variable, value) pair occurs twice");
  post_increasing_nogoods(store_, literals, refuted);
}

std::optional<Rows> Engine::propagate() {
  check_scope({});
  open_ = false;
  if (!store_.propagate()) return std::nullopt;
  Rows domains(store_.variable_count());
  for (Var x = 0; x < store_.variable_count(); ++x)
    for (int value = store_.min(x); value <= store_.max(x); value = store_.next(x, value)) domains[x].push_back(value);
  return domains;
}

void Engine::check_symmetries(const Vars& decisions, const Rows& symmetries) const {
  std::int64_t literals = 0;
  for (Var x : decisions) literals += store_.max(x) - store_.min(x) + 1;
  limit(literals * length(symmetries) <= max_symmetry_table, "the symmetries map more than 20,000,000 pairs in all");
  for (const Image& image : symmetries) {
    require(length(image) == literals, "a symmetry needs one image for each pair");
    std::vector<bool> hit(image.size());
    for (LiteralId id : image) {
      require(id >= 0 && id < literals && !hit[id], "a symmetry is not a permutation");
      hit[id] = true;
    }
  }
}

void Engine::start(const Vars& decisions, bool one_completion, const std::string& branching, bool largest_value_first,
                   std::optional<Var> objective, bool maximize, Rows symmetries, const std::string& recursion,
                   bool decomposed) {
  static const std::map<std::string, VariableChoice> choices{{"input-order", VariableChoice::input_order},
                                                             {"smallest-domain", VariableChoice::smallest_domain},
                                                             {"minmin", VariableChoice::smallest_minimum}};
  static const std::map<std::string, Recursion> recursions{
      {"none", Recursion::none}, {"full", Recursion::full}, {"light", Recursion::light}};
  check_scope(decisions);
  if (objective) check_scope({*objective});
  require(distinct(decisions), "a decision variable is listed twice");
  check_symmetries(decisions, symmetries);
  const VariableChoice choice = named(choices, branching);
  SearchOptions options{decisions, one_completion, choice, largest_value_first, objective, maximize, std::nullopt};
  if (!symmetries.empty()) options.dynamic = {std::move(symmetries), named(recursions, recursion), decomposed};
  open_ = false;
  search_.emplace(store_, std::move(options));
}

Rows Engine::resume(std::int64_t wanted, double seconds, bool keep) {
  require(search_.has_value(), "the search has not been started");
  Rows solutions;
  search_->resume(wanted, seconds, keep ? &solutions : nullptr);
  return solutions;
}

std::tuple<std::int64_t, std::int64_t, std::int64_t> Engine::statistics() const {
  const Statistics counts = search_ ? search_->statistics() : Statistics{};
  return {counts.solutions, counts.failures, counts.nodes};
}

}  // namespace symreduce::search

#include "common/least_image/renaming.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <set>

#include "common/schreier_sims.hpp"

namespace symreduce::least_image {
namespace {

constexpr std::size_t kMaxChainEntries = std::size_t{1} << 26;
constexpr int kGenerators = 12;

bool contains(const Chain& chain, const Permutation& element) {
  return least_in_coset(element, chain) == identity(chain.degree);
}

// For each point, the least of its orbit.
std::vector<Point> orbits(std::size_t degree, const std::vector<Permutation>& generators) {
  std::vector<Point> least(degree, kNone), open;
  for (std::size_t start = 0; start < degree; ++start) {
    if (least[start] == kNone) open.push_back(least[start] = static_cast<Point>(start));
    while (!open.empty()) {
      const Point point = open.back();
      open.pop_back();
      for (const Permutation& generator : generators) {
        if (std::exchange(least[generator[point]], least[point]) == kNone) open.push_back(generator[point]);
      }
    }
  }
  return least;
}

// The blocks of the given scopes whose permutations the group holds, and the logarithm of their number.
std::pair<Renaming, double> blocks_within(const Chain& chain, const Literals& literals,
                                          const std::vector<Point>& scopes, const std::vector<Point>& orbit_of,
                                          Control& control) {
  Renaming renaming(literals, scopes);
  double log_order = 0;
  std::set<std::size_t> done;
  for (std::size_t variable = 0; variable < scopes.size(); ++variable) {
    const std::size_t scope = renaming.scope_of[variable];
    if (!done.insert(scope).second) continue;
    std::map<Point, Row> by_orbit;
    for (Value value = 0; value < literals.sizes[variable]; ++value) {
      control.poll();
      Row& block = by_orbit[orbit_of[literals.first[variable] + value]];
      if (!block.empty() && !contains(chain, renaming.swap(scope, block.back(), value))) continue;
      block.push_back(value);
      log_order += std::log(static_cast<double>(block.size()));
    }
    for (const auto& [orbit, block] : by_orbit) renaming.add_block(scope, block);
  }
  return {std::move(renaming), log_order};
}

}  // namespace

Renaming::Renaming(const Literals& given, const std::vector<Point>& scopes) : literals(given) {
  std::map<Point, std::size_t> first_names;
  for (std::size_t variable = 0; variable < scopes.size(); ++variable) {
    const auto [scope, is_new] = first_names.emplace(scopes[variable], value_of.size());
    for (Value value = 0; is_new && value < literals.sizes[variable]; ++value) value_of.push_back(value);
    scope_of.push_back(scope->second);
  }
  block_of.assign(value_of.size(), kNone);
}

void Renaming::add_block(std::size_t scope, const Row& values) {
  if (values.size() < 2) return;
  for (const Value value : values) block_of[scope + value] = static_cast<Point>(blocks.size());
  blocks.push_back({scope, values});
}

void Renaming::reset(Point* state) const {
  for (std::size_t name = 0; name < block_of.size(); ++name)
    state[name] = block_of[name] == kNone ? value_of[name] : kNone;
  std::fill_n(state + block_of.size(), blocks.size(), 0);
}

bool Renaming::fix(Point* state) const {
  const auto unchanged = [](Value value, Value given) { return given == kNone || given == value; };
  if (!std::equal(value_of.begin(), value_of.end(), state, unchanged)) return false;
  std::copy(value_of.begin(), value_of.end(), state);
  return true;
}

Permutation Renaming::element(const Permutation& variables, const Point* state) const {
  Row given(state, state + block_of.size());
  for (const ValueBlock& block : blocks) {
    std::set<Value> free(block.values.begin(), block.values.end());
    for (const Value value : block.values) free.erase(given[block.scope + value]);
    for (const Value value : block.values) {
      if (given[block.scope + value] == kNone && free.erase(value) == 1) given[block.scope + value] = value;
    }
    for (const Value value : block.values) {
      if (given[block.scope + value] == kNone) given[block.scope + value] = free.extract(free.begin()).value();
    }
  }
  Permutation result(literals.count());
  for (std::size_t variable = 0; variable < variables.size(); ++variable) {
    for (Value value = 0; value < literals.sizes[variable]; ++value) {
      result[literals.first[variable] + given[scope_of[variable] + value]] =
          literals.first[variables[variable]] + value;
    }
  }
  return result;
}

Permutation Renaming::swap(std::size_t scope, Value a, Value b) const {
  Permutation result = identity(literals.count());
  for (std::size_t variable = 0; variable < scope_of.size(); ++variable) {
    if (scope_of[variable] == scope)
      std::swap(result[literals.first[variable] + a], result[literals.first[variable] + b]);
  }
  return result;
}

Permutation on_literals(const Permutation& variables, const Literals& literals) {
  Permutation result(literals.count());
  for (std::size_t literal = 0; literal < result.size(); ++literal) {
    result[literal] = literals.first[variables[literals.variable[literal]]] + literals.value(literal);
  }
  return result;
}

// Random elements propose the two parts. Each is tested to lie in the group, and their orders prove that they fill it.
std::optional<Product> as_product(const Chain& chain, const Literals& literals, Control& control) {
  const std::size_t count = literals.sizes.size();
  std::mt19937 random;
  std::vector<Permutation> elements, generators;
  // An elementary abelian group needs as many generators as it has levels.
  for (std::size_t drawn = 0; drawn < kGenerators + chain.levels.size(); ++drawn) {
    control.poll();
    Permutation element = identity(chain.degree), variables(count);
    for (auto level = chain.levels.rbegin(); level != chain.levels.rend(); ++level) {
      compose(level->transversal[random() % level->orbit.size()], element, element);
    }
    for (std::size_t index = 0; index < count; ++index)
      variables[index] = literals.variable[element[literals.first[index]]];
    if (!contains(chain, on_literals(variables, literals))) return std::nullopt;
    elements.push_back(std::move(element));
    generators.push_back(std::move(variables));
  }
  const std::vector<Point> orbit_of = orbits(chain.degree, elements);
  for (const std::vector<Point>& scopes : {literals.sizes, orbits(count, generators)}) {
    auto [renaming, log_order] = blocks_within(chain, literals, scopes, orbit_of, control);
    // One swap of two values is cheaper to try than to track.
    if (log_order < 1) continue;
    const double wanted = chain.log_order() - log_order;
    auto variables = schreier_sims(static_cast<int>(count), generators, wanted, kMaxChainEntries, control);
    if (variables && variables->log_order() > wanted - 0.5 / chain.degree) {
      return Product{std::move(*variables), std::move(renaming)};
    }
  }
  return std::nullopt;
}

}  // namespace symreduce::least_image

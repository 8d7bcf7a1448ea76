#include "common/least_image/factors.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <string_view>
#include <unordered_set>

#include "common/schreier_sims.hpp"

namespace symreduce::least_image {
namespace {

constexpr std::size_t kMaxRoots = 24;
constexpr std::size_t kMaxClassEntries = std::size_t{1} << 24;
constexpr std::size_t kSampledElements = 600;
constexpr int kConjugators = 5;
constexpr int kTriesPerSupport = 3;

bool commute(const Permutation& a, const Permutation& b) {
  for (std::size_t point = 0; point < a.size(); ++point) {
    if (a[b[point]] != b[a[point]]) return false;
  }
  return true;
}

// Whether the product of two involutions has order 3, as that of two transpositions with a common point has.
bool braid(const Permutation& a, const Permutation& b) {
  for (std::size_t point = 0; point < a.size(); ++point) {
    if (a[b[a[point]]] != b[a[b[point]]]) return false;
  }
  return a != b;
}

Permutation conjugate(const Permutation& element, const Permutation& by) {
  Permutation result(element.size());
  for (std::size_t point = 0; point < element.size(); ++point) result[by[point]] = by[element[point]];
  return result;
}

std::size_t support(const Permutation& element) {
  std::size_t moved = 0;
  for (std::size_t point = 0; point < element.size(); ++point) moved += element[point] != point;
  return moved;
}

// The power of order 2, or the identity if the order is odd. It turns the cycles with most factors 2 halfway round.
Permutation involution_of(const Permutation& element) {
  Permutation result = identity(element.size()), cycle;
  std::vector<char> seen(element.size());
  std::size_t most = 2;
  for (std::size_t start = 0; start < element.size(); ++start) {
    cycle.clear();
    for (Point point = start; !seen[point]; point = element[point]) {
      seen[point] = true;
      cycle.push_back(point);
    }
    const std::size_t length = cycle.size(), twos = length & (~length + 1);
    if (twos < most) continue;
    if (twos > most) std::iota(result.begin(), result.end(), Point{0});
    most = twos;
    for (std::size_t k = 0; k < length; ++k) result[cycle[k]] = cycle[(k + length / 2) % length];
  }
  return result;
}

struct Hash {
  std::size_t operator()(const Permutation& element) const {
    return std::hash<std::string_view>{}({reinterpret_cast<const char*>(element.data()), 2 * element.size()});
  }
};

// Coxeter's relations. With them, sending the transposition (k, k + 1) to entry k is a homomorphism.
bool is_symmetric(const Factor& factor) {
  for (std::size_t i = 0; i < factor.size(); ++i) {
    for (std::size_t j = i + 1; j < factor.size(); ++j) {
      if (!(j == i + 1 ? braid(factor[i], factor[j]) : commute(factor[i], factor[j]))) return false;
    }
  }
  // The only quotient in which neighbours stay apart is that of S4 onto S3.
  return factor.size() >= 2 && (factor.size() == 2 || factor[0] != factor[2]);
}

// Picks the transpositions (0 1), (0 2), ... from a class, with `first` as (0 1), and makes neighbouring ones of them.
Factor factor_through(const Permutation& first, const std::vector<Permutation>& conjugates) {
  std::vector<const Permutation*> star{&first};
  Factor factor{first};
  for (const Permutation& other : conjugates) {
    if (!std::all_of(star.begin(), star.end(), [&](const Permutation* known) { return braid(*known, other); }))
      continue;
    if (star.size() >= 2 && (other == factor[1] || !commute(other, factor[1]))) continue;
    factor.push_back(conjugate(other, *star.back()));
    star.push_back(&other);
  }
  return factor;
}

class Finder {
 public:
  Finder(const Chain& chain, Control& control) : chain_(chain), control_(control) {
    for (int count = 0; count < kConjugators; ++count) conjugators_.push_back(random_element());
  }

  Factorisation run() {
    std::map<std::size_t, int> tries;
    for (const auto& [moved, candidate] : involutions()) {
      if (index() < 3) break;
      if (!commutes_with_factors(candidate) || ++tries[moved] > kTriesPerSupport) continue;
      const std::vector<Permutation> conjugates = transposition_class(candidate);
      // A group that exchanges two factors has the transpositions of both in one class.
      for (const Permutation& member : conjugates) {
        control_.poll();
        if (commutes_with_factors(member) && !add(factor_through(member, conjugates))) break;
      }
    }
    // Each root is a search of its own, which pays only beside factors that are much larger.
    if (factors_.empty() || index() > kMaxRoots || 3 * std::log(index()) > log_order_ + 0.4) return {};
    std::vector<Permutation> found = roots();
    if (found.empty()) return {};
    return {std::move(factors_), std::move(found)};
  }

 private:
  // Symmetric groups of degree 3 and more have no centre, so those that commute form a direct product.
  double index() const { return std::round(std::exp(std::min(chain_.log_order() - log_order_, 100.0))); }

  const Permutation& random_step(const Level& level) { return level.transversal[random_() % level.orbit.size()]; }

  Permutation random_element() {
    Permutation element = identity(chain_.degree);
    for (auto level = chain_.levels.rbegin(); level != chain_.levels.rend(); ++level) {
      compose(random_step(*level), element, element);
    }
    return element;
  }

  // Involutions from the subgroups of all levels. A transposition moves few points, so those come first.
  std::set<std::pair<std::size_t, Permutation>> involutions() {
    std::set<std::pair<std::size_t, Permutation>> found;
    const auto keep = [&](const Permutation& element) {
      control_.poll();
      Permutation involution = involution_of(element);
      if (const std::size_t moved = support(involution)) found.emplace(moved, std::move(involution));
    };
    for (const Level& level : chain_.levels) keep(level.transversal[1]);
    const std::size_t passes = std::clamp<std::size_t>(kSampledElements / chain_.levels.size(), 2, 32);
    for (std::size_t pass = 0; pass < passes; ++pass) {
      Permutation element = identity(chain_.degree);
      for (auto level = chain_.levels.rbegin(); level != chain_.levels.rend(); ++level) {
        compose(random_step(*level), element, element);
        keep(element);
      }
    }
    return found;
  }

  // The conjugates of an involution, or none if they do not behave as transpositions.
  std::vector<Permutation> transposition_class(const Permutation& first) {
    std::vector<Permutation> members{first};
    std::unordered_set<Permutation, Hash> seen{first};
    for (std::size_t next = 0; next < members.size(); ++next) {
      control_.poll();
      for (const Permutation& by : conjugators_) {
        Permutation other = conjugate(members[next], by);
        if (!seen.insert(other).second) continue;
        if (!commute(first, other) && !braid(first, other)) return {};
        if (members.size() * first.size() > kMaxClassEntries) return {};
        members.push_back(std::move(other));
      }
    }
    return members;
  }

  bool commutes_with_factors(const Permutation& element) const {
    return std::all_of(generators_.begin(), generators_.end(),
                       [&](const Permutation& each) { return commute(each, element); });
  }

  bool add(Factor factor) {
    const auto commutes = [&](const Permutation& swap) { return commutes_with_factors(swap); };
    if (!is_symmetric(factor) || !std::all_of(factor.begin(), factor.end(), commutes)) return false;
    for (std::size_t size = 2; size <= factor.size() + 1; ++size) log_order_ += std::log(static_cast<double>(size));
    generators_.push_back(factor.front());
    generators_.push_back(std::accumulate(factor.begin(), factor.end(), identity(chain_.degree), product));
    factors_.push_back(std::move(factor));
    return true;
  }

  // Draws elements until every coset has come, as the index tells.
  std::vector<Permutation> roots() {
    std::set<Permutation> found{identity(chain_.degree)};
    const std::size_t wanted = static_cast<std::size_t>(index());
    if (wanted > 1) {
      const auto subgroup = schreier_sims(chain_.degree, generators_, log_order_, 4 * kMaxClassEntries, control_);
      if (!subgroup) return {};
      while (found.size() < wanted) {
        control_.poll();
        found.insert(least_in_coset(random_element(), *subgroup));
      }
    }
    return {found.begin(), found.end()};
  }

  const Chain& chain_;
  Control& control_;
  std::mt19937 random_;
  std::vector<Permutation> conjugators_;
  std::vector<Factor> factors_;
  std::vector<Permutation> generators_;  // A swap and a full cycle of each factor.
  double log_order_ = 0;                 // Of the product of the factors.
};

}  // namespace

Factorisation factorise(const Chain& chain, Control& control) {
  if (chain.order() < 6) return {};
  return Finder(chain, control).run();
}

}  // namespace symreduce::least_image

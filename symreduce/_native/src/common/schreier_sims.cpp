#include "common/schreier_sims.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace symreduce {
namespace {

struct ChainTooLarge {};

class ChainBuilder {
 public:
  ChainBuilder(int degree, double log_order_bound, std::size_t max_entries, Control& control)
      : degree_(degree),
        log_order_bound_(log_order_bound),
        entries_left_(max_entries),
        control_(control),
        orbits_(degree) {}

  // Random elements find nearly all of the chain quickly. They never decide that it is finished.
  void absorb_random_elements(const std::vector<Permutation>& generators) {
    for (const Permutation& generator : generators) absorb(generator);
    if (strong_.empty()) return;
    std::vector<Permutation> pool;
    for (std::size_t i = 0; i < std::max<std::size_t>(10, strong_.size()); ++i) {
      pool.push_back(strong_[i % strong_.size()].forward);
    }
    std::mt19937 random;
    Permutation element = identity(degree_);
    for (int misses = 0; misses < 40 && !reached_bound();) {
      for (int step = 0; step < 5; ++step) {
        const std::size_t changed = random() % pool.size();
        const std::size_t other = (changed + 1 + random() % (pool.size() - 1)) % pool.size();
        compose(pool[other], pool[changed], pool[changed]);
        compose(pool[changed], element, element);
      }
      misses = absorb(element) ? 0 : misses + 1;
    }
  }

  // Schreier's lemma: the chain is finished when every Schreier generator sifts to the identity.
  void complete() {
    for (int base = degree_ - 1; base >= 0 && !reached_bound(); --base) {
      if (absorb_schreier_generator(base)) base = strong_.back().base + 1;
    }
  }

  // Consumes the builder. Deeper levels come first, since they make the shallower transversals least.
  Chain finish() {
    Chain chain{degree_, {}};
    for (int base = degree_ - 1; base >= 0; --base) {
      Orbit orbit = std::move(orbits_[base]);
      if (orbit.points.empty()) continue;
      Level level{static_cast<Point>(base), orbit.points, {}};
      std::sort(level.orbit.begin(), level.orbit.end());
      for (const Point point : level.orbit) {
        control_.poll();
        level.transversal.push_back(least_in_coset(inverse(orbit.to_base[orbit.index[point]]), chain));
      }
      chain.levels.insert(chain.levels.begin(), std::move(level));
    }
    return chain;
  }

 private:
  struct Generator {
    int base;  // the first point that it moves
    Permutation forward, backward;
  };
  struct Orbit {
    std::vector<Point> points;
    std::vector<int> index;            // by point; -1 outside the orbit
    std::vector<Permutation> to_base;  // takes points[k] to the base
  };

  // An unfinished chain is short of the order by a factor of at least 1 + 1 / degree.
  bool reached_bound() const { return log_order_ > log_order_bound_ - 0.25 / (degree_ + 1); }

  // Sifts the element. What is left of it, if anything, becomes a strong generator.
  bool absorb(Permutation element) {
    control_.poll();
    for (int base = 0; base < degree_; ++base) {
      if (element[base] == base) continue;
      const Orbit& orbit = orbits_[base];
      if (orbit.points.empty() || orbit.index[element[base]] < 0) {
        add_strong_generator(base, std::move(element));
        return true;
      }
      compose(orbit.to_base[orbit.index[element[base]]], element, element);
    }
    return false;
  }

  bool absorb_schreier_generator(int base) {
    const Orbit& orbit = orbits_[base];
    Permutation product;
    for (std::size_t k = 0; k < orbit.points.size(); ++k) {
      const Permutation from_base = inverse(orbit.to_base[k]);
      for (const Generator& generator : strong_) {
        if (generator.base < base) continue;
        compose(generator.forward, from_base, product);
        if (absorb(product)) return true;
      }
    }
    return false;
  }

  void add_strong_generator(int base, Permutation element) {
    Permutation backward = inverse(element);
    strong_.push_back({base, std::move(element), std::move(backward)});
    if (orbits_[base].points.empty()) {
      orbits_[base].index.assign(degree_, -1);
      add_point(orbits_[base], static_cast<Point>(base), identity(degree_));
    }
    for (int level = 0; level <= base; ++level) extend_orbit(level);
  }

  // Applies the newest generator to the known points, and every generator to the points that this finds.
  void extend_orbit(int base) {
    Orbit& orbit = orbits_[base];
    const std::size_t known = orbit.points.size();
    for (std::size_t k = 0; k < orbit.points.size(); ++k) {
      for (std::size_t g = k < known ? strong_.size() - 1 : 0; g < strong_.size(); ++g) {
        const Point image = strong_[g].forward[orbit.points[k]];
        if (strong_[g].base < base || orbit.index[image] >= 0) continue;
        Permutation to_base;
        compose(orbit.to_base[k], strong_[g].backward, to_base);
        add_point(orbit, image, std::move(to_base));
      }
    }
    if (known > 0) log_order_ += std::log(static_cast<double>(orbit.points.size()) / static_cast<double>(known));
  }

  void add_point(Orbit& orbit, Point point, Permutation to_base) {
    if (entries_left_ < to_base.size()) throw ChainTooLarge{};
    entries_left_ -= to_base.size();
    orbit.index[point] = static_cast<int>(orbit.points.size());
    orbit.points.push_back(point);
    orbit.to_base.push_back(std::move(to_base));
  }

  int degree_;
  double log_order_bound_;
  double log_order_ = 0;
  std::size_t entries_left_;
  Control& control_;
  std::vector<Orbit> orbits_;  // by base point; empty where the subgroup fixes it
  std::vector<Generator> strong_;
};

}  // namespace

std::optional<Chain> schreier_sims(int degree, const std::vector<Permutation>& generators, double log_order_bound,
                                   std::size_t max_entries, Control& control) {
  try {
    ChainBuilder builder(degree, log_order_bound, max_entries, control);
    builder.absorb_random_elements(generators);
    builder.complete();
    return builder.finish();
  } catch (const ChainTooLarge&) {
    return std::nullopt;
  }
}

}  // namespace symreduce

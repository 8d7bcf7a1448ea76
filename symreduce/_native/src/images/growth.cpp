#include "images/growth.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "images/growth_weights.hpp"

namespace symreduce::images {
namespace {

std::size_t bits_for(std::size_t values) { return values > 1 ? highest_bit(values - 1) + 1 : 1; }

// One population. A variable has a plane for each bit of its value, least significant first.
class GrowthRun {
 public:
  GrowthRun(const LexProblem& problem, std::size_t words, bool keeps_values, std::uint64_t seed)
      : problem_(problem),
        words_(words),
        bits_(bits_for(problem.values)),
        keeps_values_(keeps_values),
        random_(seed),
        weights_(words, random_),
        tied_(problem.constraints.size()),
        positions_(problem.constraints.size(), 0),
        values_(problem.variables),
        uses_(problem.variables, 0) {
    for (const Constraint& constraint : problem.constraints) {
      for (const auto& [left, right] : constraint) ++uses_[problem.variable(left)], ++uses_[problem.variable(right)];
    }
  }

  double log_share(const std::vector<GrowthStep>& steps, Control& control) {
    for (const GrowthStep& step : steps) {
      const auto is_read = [&](Term variable) { return uses_[variable] > 0; };
      if (std::any_of(step.variables.begin(), step.variables.end(), is_read)) {
        for (const Term variable : step.variables) draw(variable);
        sort(step);
      } else if (step.foreseen.empty()) {
        continue;
      }
      control.poll();
      for (const auto [index, stop] : step.readings) read(index, stop);
      if (weights_.living() == 0) break;
      for (const std::size_t later : step.foreseen) divide_by_orders(steps[later]);
      weights_.balance([&](const LaneCopy& copy) { apply(copy); });
    }
    return weights_.log_mean();
  }

  // Ends the run. Variables that no constraint came to read are drawn only now.
  void write(Assignments& rows) {
    weights_.level([&](const LaneCopy& copy) { apply(copy); });
    Assignments all(rows.variables(), rows.values(), rows.literals());
    all.resize(64 * words_);
    Mask living(all.blocks());
    for (std::size_t w = 0; w < words_; ++w) living[w / Lanes::kWords].words[w % Lanes::kWords] = alive_[w];
    for (std::size_t variable = 0; variable < problem_.variables; ++variable) {
      if (values_[variable].empty()) draw(variable);
      const Plane planes = std::move(values_[variable]);
      for (std::size_t bit = 0; bit < bits_; ++bit) {
        for (std::size_t w = 0; w < words_; ++w) {
          all.planes(w / Lanes::kWords, variable)[bit].words[w % Lanes::kWords] = planes[bit * words_ + w];
        }
      }
    }
    rows.append(all, living);
  }

 private:
  void draw(std::size_t variable) {
    const std::size_t bits = bits_, largest = problem_.values_of(variable) - 1, words = words_;
    Plane& planes = values_[variable] = Plane(bits * words);
    for (std::size_t w = 0; w < words; ++w) {
      for (Word open = ~Word{0}; open != 0;) {
        Word too_large = 0;
        for (std::size_t bit = 0; largest >> bit != 0; ++bit) {
          Word& word = planes[bit * words + w];
          word ^= random_.next() & open;
          too_large = largest >> bit & 1 ? too_large & word : too_large | word;
        }
        open = too_large;
      }
    }
    held_.push_back(variable);
  }

  // The living assignments of one word in which a constraint is tied so far.
  Word tied_in(std::size_t index, std::size_t w) const {
    return positions_[index] == 0 ? alive_[w] : tied_[index].empty() ? 0 : tied_[index][w] & alive_[w];
  }

  // A cell is a run of variables that tied links join. Sorting its m values draws each result m! / (k1! k2! ...) times
  // too often, where the k count equal values. The m! is charged as soon as the cells are known, since it nearly
  // cancels the k! of the step before: so the weights stay even.
  void divide_by_orders(const GrowthStep& step) {
    tabulate_orders(step, step.kinds, -1);
    for (std::size_t w = 0; w < words_; ++w) {
      if (load_links(step, w)) weigh_runs(w);
    }
  }

  // With few kinds of line, solutions repeat lines far more often than independent draws do. So in each cell a value
  // may repeat an earlier one, as in Polya's urn.
  void repeat_values(const GrowthStep& step) {
    std::array<std::size_t, 64> starts{};
    for (std::size_t k = 1; k < step.variables.size(); ++k) {
      for_each_bit(links_[k - 1], 0, [&](int lane) {
        if (k == 1 || !(links_[k - 2] >> lane & 1)) starts[lane] = k - 1;
        const std::size_t earlier =
            starts[lane] + random_.below(k - starts[lane] + static_cast<std::size_t>(step.kinds));
        for (std::size_t bit = 0; bit < bits_ && earlier < k; ++bit) {
          line_[k * bits_ + bit] ^= (line_[k * bits_ + bit] ^ line_[earlier * bits_ + bit]) & Word{1} << lane;
        }
      });
    }
  }

  void sort(const GrowthStep& step) {
    const std::size_t count = step.variables.size(), bits = bits_;
    if (count == 1) return;
    line_.resize(count * bits);
    tabulate_orders(step, step.kinds / static_cast<double>(problem_.values_of(step.variables[0])), 1);
    for (std::size_t w = 0; w < words_; ++w) {
      if (!load_links(step, w)) continue;
      for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t bit = 0; bit < bits; ++bit)
          line_[k * bits + bit] = values_[step.variables[k]][bit * words_ + w];
      }
      if (std::isfinite(step.kinds)) repeat_values(step);
      for (std::size_t end = 1; end < count; ++end) {
        Word moving = ~Word{0};
        for (std::size_t k = end; k-- > 0 && moving != 0;) moving = exchange(&line_[k * bits], moving & links_[k]);
      }
      for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t bit = 0; bit < bits; ++bit) {
          values_[step.variables[k]][bit * words_ + w] = line_[k * bits + bit];
          if (k > 0) links_[k - 1] &= ~(line_[k * bits + bit] ^ line_[(k - 1) * bits + bit]);
        }
      }
      weigh_runs(w);
    }
  }

  // Exchanges a value with the next in those of the lanes where it is greater, and returns them.
  Word exchange(Word* left, Word lanes) const {
    const std::size_t bits = bits_;
    Word greater = 0, *right = left + bits;
    for (std::size_t bit = bits; bit-- > 0;) {
      greater |= lanes & left[bit] & ~right[bit];
      lanes &= ~(left[bit] ^ right[bit]);
    }
    for (std::size_t bit = 0; bit < bits; ++bit) {
      const Word change = (left[bit] ^ right[bit]) & greater;
      left[bit] ^= change;
      right[bit] ^= change;
    }
    return greater;
  }

  // Fills `links_`, with an empty one at the end. Returns whether any is tied.
  bool load_links(const GrowthStep& step, std::size_t w) {
    links_.assign(step.variables.size(), 0);
    Word any = 0;
    for (std::size_t k = 0; k < step.links.size(); ++k) any |= links_[k] = tied_in(step.links[k], w);
    return any != 0;
  }

  // For each m, a power of the number of sequences of m lines over the number of multisets. With ample kinds it is m!.
  void tabulate_orders(const GrowthStep& step, double kinds, double power) {
    log_orders_.assign(1, 0);
    for (double m = 0; log_orders_.size() <= step.variables.size(); ++m) {
      log_orders_.push_back(log_orders_.back() + power * std::log((m + 1) / (1 + m / kinds)));
    }
  }

  // Multiplies each weight by that table's entry for every run of variables that `links_` join.
  void weigh_runs(std::size_t w) {
    std::array<std::size_t, 64> starts{};
    Word before = 0;
    for (std::size_t k = 0; k < links_.size(); before = links_[k++]) {
      for_each_bit(links_[k] & ~before, 0, [&](int bit) { starts[bit] = k; });
      for_each_bit(before & ~links_[k], 0,
                   [&](int bit) { weights_.multiply(64 * w + bit, log_orders_[k + 1 - starts[bit]]); });
    }
  }

  // Drops the assignments that break a constraint before `stop`. Once none ties it, the rest of it is skipped.
  void read(std::size_t index, std::size_t stop) {
    const Constraint& pairs = problem_.constraints[index];
    if (positions_[index] == 0) tied_[index] = alive_;
    bool is_open = true;
    for (std::size_t& position = positions_[index]; position < (is_open ? stop : pairs.size()); ++position) {
      is_open = is_open && compare(pairs[position], tied_[index].data());
      for (const Term term : {pairs[position].first, pairs[position].second}) {
        if (--uses_[problem_.variable(term)] == 0 && !keeps_values_) values_[problem_.variable(term)] = Plane();
      }
    }
    if (positions_[index] == pairs.size()) tied_[index] = Plane();
  }

  // Returns whether some living assignment is still tied.
  bool compare(Pair pair, Word* tied) {
    const Word* left = planes_of(pair.first, mapped_left_);
    const Word* right = planes_of(pair.second, mapped_right_);
    const std::size_t words = words_;
    Word* alive = alive_.data();
    Word still_tied = 0;
    for (std::size_t bit = bits_; bit-- > 0;) {
      const Word *ours = left + bit * words, *theirs = right + bit * words;
      still_tied = 0;
      for (std::size_t w = 0; w < words; ++w) {
        const Word differ = (ours[w] ^ theirs[w]) & tied[w], lives = alive[w] & ~(differ & ours[w]);
        alive[w] = lives;
        still_tied |= (tied[w] ^= differ) & lives;
      }
    }
    return still_tied != 0;
  }

  const Word* planes_of(Term term, Plane& mapped) const {
    const Plane& own = values_[problem_.variable(term)];
    if (term == problem_.variable(term)) return own.data();
    const Permutation& map = problem_.literals->map(term);
    const std::size_t bits = bits_, words = words_;
    mapped.assign(own.size(), 0);
    Plane equal;
    for (std::size_t value = 0; value < map.size(); ++value) {
      if (map[value] == 0) continue;
      equal.assign(words, ~Word{0});
      for (std::size_t bit = 0; bit < bits; ++bit) {
        const Word flip = value >> bit & 1 ? 0 : ~Word{0};
        for (std::size_t w = 0; w < words; ++w) equal[w] &= own[bit * words + w] ^ flip;
      }
      for (std::size_t bit = 0; bit < bits; ++bit) {
        for (std::size_t w = 0; w < words && (map[value] >> bit & 1); ++w) mapped[bit * words + w] |= equal[w];
      }
    }
    return mapped.data();
  }

  void apply(const LaneCopy& copy) {
    const auto is_released = [&](std::size_t variable) { return values_[variable].empty(); };
    held_.erase(std::remove_if(held_.begin(), held_.end(), is_released), held_.end());
    for (const std::size_t variable : held_) copy.apply(values_[variable]);
    for (Plane& tied : tied_) copy.apply(tied);
  }

  const LexProblem& problem_;
  const std::size_t words_, bits_;
  const bool keeps_values_;
  Random random_;
  GrowthWeights weights_;
  Plane& alive_ = weights_.alive();

  // By constraint. `tied_` is empty before the first pair and after the last that matters.
  std::vector<Plane> tied_;
  std::vector<std::size_t> positions_;
  // By variable: its planes, and the number of pairs that have yet to read it.
  std::vector<Plane> values_;
  std::vector<std::size_t> uses_;
  std::vector<std::size_t> held_;
  std::vector<double> log_orders_;
  Plane line_, links_, mapped_left_, mapped_right_;
};

}  // namespace

Growth::Growth(LexProblem problem) : problem_(std::move(problem)) {
  constexpr std::size_t kMostVariables = 1 << 24;
  if (problem_.variables > kMostVariables) throw std::invalid_argument("too many variables");
  // A table checks the number of values, and that the literals fit.
  Assignments(problem_.literals ? problem_.variables : 0, problem_.values, problem_.literals);
  const auto is_known = [&](Term term) {
    return problem_.literals ? problem_.literals->knows(term) : term < problem_.variables;
  };
  for (const Constraint& constraint : problem_.constraints) {
    for (const auto& [left, right] : constraint) {
      if (!is_known(left) || !is_known(right)) throw std::invalid_argument("a variable is out of range");
    }
  }
  steps_ = growth_schedule(problem_);
}

double Growth::log_share(std::size_t size, std::uint64_t seed, Control& control) const {
  return GrowthRun(problem_, words_for(size), false, seed).log_share(steps_, control);
}

std::pair<double, Assignments> Growth::sample(std::size_t size, std::uint64_t seed, Control& control) const {
  Assignments rows(problem_.variables, problem_.values, problem_.literals);
  GrowthRun run(problem_, words_for(size), true, seed);
  const double log_share = run.log_share(steps_, control);
  run.write(rows);
  return {log_share, std::move(rows)};
}

std::size_t Growth::words_for(std::size_t size) const {
  constexpr std::uint64_t kMostBits = std::uint64_t{1} << 34;
  const std::size_t bits = 128 + problem_.variables * bits_for(problem_.values) + problem_.constraints.size();
  if (size == 0 || size > kMostBits / bits) throw std::invalid_argument("the number of assignments is out of range");
  return (size + Lanes::kWidth - 1) / Lanes::kWidth * Lanes::kWords;
}

}  // namespace symreduce::images

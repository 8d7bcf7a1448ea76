#include "images/assignments.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>

#include "images/random.hpp"

namespace symreduce::images {
namespace {

constexpr std::size_t kMaxValues = 65536;
constexpr std::size_t kMappedBits = 9;
constexpr std::size_t kMaxBytes = std::size_t{1} << 32;

// Moves the bits of a word that a mask selects to its low end, in six shifts that are worked out once for the mask.
class Packer {
 public:
  explicit Packer(std::uint64_t mask) : mask_(mask) {
    std::uint64_t gaps = ~mask << 1;
    for (unsigned step = 0; step < moved_.size(); ++step) {
      std::uint64_t odd = gaps;
      for (unsigned shift = 1; shift < 64; shift *= 2) odd ^= odd << shift;
      moved_[step] = odd & mask;
      mask = (mask ^ moved_[step]) | (moved_[step] >> (1U << step));
      gaps &= ~odd;
    }
  }

  std::uint64_t operator()(std::uint64_t word) const {
    word &= mask_;
    for (unsigned step = 0; step < moved_.size(); ++step) {
      const std::uint64_t moving = word & moved_[step];
      word = (word ^ moving) | (moving >> (1U << step));
    }
    return word;
  }

 private:
  std::uint64_t mask_;
  std::array<std::uint64_t, 6> moved_{};
};

}  // namespace

Assignments::Assignments(std::size_t variables, std::size_t values, SharedLiterals literals)
    : variables_(variables), values_(values), literals_(std::move(literals)) {
  if (variables > kMaxDegree) throw std::invalid_argument("too many variables");
  if (values < 1 || values > kMaxValues) throw std::invalid_argument("the number of values is out of range");
  if (literals_) {
    const auto& sizes = literals_->sizes();
    const bool fit = std::all_of(sizes.begin(), sizes.end(), [&](std::size_t size) { return size <= values; });
    if (sizes.size() != variables || !fit || values > 1 << kMappedBits)
      throw std::invalid_argument("the sizes do not fit");
  }
  while ((std::size_t{1} << bits_) < values) ++bits_;
}

void Assignments::require_same_variables(const Constraints& constraints) const {
  if (constraints.variables() != variables_ || constraints.literals() != literals_)
    throw std::invalid_argument("the constraints have other variables");
}

const Lanes* Assignments::mapped_planes(std::size_t block, Term term, Lanes* scratch) const {
  const Lanes* own = planes(block, variable_of(term));
  const Permutation& map = literals_->map(term);
  if (map.empty()) return own;
  std::copy_n(own, bits_, scratch);
  for (std::size_t value = 0; value < map.size(); ++value) {
    const Lanes takes = taking(block, variable_of(term), value);
    for (std::size_t bit = 0; bit < bits_; ++bit) {
      if (((value ^ map[value]) >> bit) & 1) scratch[bit] ^= takes;
    }
  }
  return scratch;
}

Lanes Assignments::compare_mapped(std::size_t block, Pair pair, Lanes& tied) const {
  if (bits_ == 1) {
    const Lanes left = boolean_plane(planes(block, 0), pair.first),
                right = boolean_plane(planes(block, 0), pair.second);
    return greater_lanes(&left, &right, 1, tied);
  }
  thread_local Lanes left[kMappedBits], right[kMappedBits];
  return greater_lanes(mapped_planes(block, pair.first, left), mapped_planes(block, pair.second, right), bits_, tied);
}

void Assignments::resize(std::size_t size) {
  if (size / 8 > kMaxBytes / std::max<std::size_t>(variables_ * bits_, 64)) {
    throw std::length_error("too many assignments");
  }
  planes_.resize((size + Lanes::kWidth - 1) / Lanes::kWidth * variables_ * bits_);
  size_ = size;
}

std::uint64_t& Assignments::word(std::size_t row, std::size_t plane) {
  return planes(row / Lanes::kWidth, 0)[plane].words[row % Lanes::kWidth / 64];
}

Row Assignments::row(std::size_t index) const {
  if (index >= size_) throw std::out_of_range("no such row");
  Row values(variables_, 0);
  const Lanes* plane = planes(index / Lanes::kWidth, 0);
  for (Value& value : values) {
    for (std::size_t bit = 0; bit < bits_; ++bit) {
      value |= static_cast<Value>(plane++->test(index % Lanes::kWidth) << bit);
    }
  }
  return values;
}

void Assignments::append(const Row& row) {
  if (row.size() != variables_) throw std::invalid_argument("an assignment has the wrong length");
  if (std::any_of(row.begin(), row.end(), [&](Value value) { return value >= values_; })) {
    throw std::invalid_argument("a value is out of range");
  }
  const std::size_t index = size_;
  resize(size_ + 1);
  for (std::size_t variable = 0; variable < variables_; ++variable) {
    for (std::size_t bit = 0; bit < bits_; ++bit) {
      word(index, variable * bits_ + bit) |= std::uint64_t{(row[variable] >> bit) & 1U} << (index % 64);
    }
  }
}

void Assignments::append(const Assignments& other, const Mask& rows) {
  if (other.variables_ != variables_ || other.values_ != values_) {
    throw std::invalid_argument("the tables have different shapes");
  }
  std::size_t next = size_, added = 0;
  for (const Lanes& lanes : rows) added += lanes.count();
  resize(size_ + added);
  for (std::size_t block = 0; block < rows.size(); ++block) {
    for (std::size_t w = 0; w < Lanes::kWords; ++w) {
      const std::size_t count = bit_count(rows[block].words[w]), offset = next % 64;
      if (count == 0) continue;
      const Packer pack(rows[block].words[w]);
      for (std::size_t plane = 0; plane < variables_ * bits_; ++plane) {
        const std::uint64_t packed = pack(other.planes(block, 0)[plane].words[w]);
        word(next, plane) |= packed << offset;
        if (offset + count > 64) word(next + 64 - offset, plane) |= packed >> (64 - offset);
      }
      next += count;
    }
  }
}

void Assignments::fill(std::size_t variable, Value value) {
  if (variable >= variables_ || value >= values_) throw std::invalid_argument("no such variable or value");
  for (std::size_t block = 0; block < blocks(); ++block) {
    for (std::size_t bit = 0; bit < bits_; ++bit) {
      planes(block, variable)[bit] = (value >> bit) & 1U ? live(block) : Lanes{};
    }
  }
}

Mask Assignments::all() const { return others(Mask(blocks())); }

Mask Assignments::others(const Mask& rows) const {
  Mask rest(blocks());
  for (std::size_t block = 0; block < blocks(); ++block) rest[block] = live(block) & ~rows[block];
  return rest;
}

Assignments Assignments::select(const Mask& rows) const {
  Assignments selected(variables_, values_, literals_);
  selected.append(*this, rows);
  return selected;
}

Assignments Assignments::slice(std::size_t start, std::size_t stop) const {
  stop = std::min(stop, size_);
  Mask rows(blocks());
  for (std::size_t block = start / Lanes::kWidth; start < stop && block * Lanes::kWidth < stop; ++block) {
    const std::size_t base = block * Lanes::kWidth;
    rows[block] = Lanes::first(stop - base) & ~Lanes::first(start > base ? start - base : 0);
  }
  return select(rows);
}

Assignments Assignments::padded(std::size_t values) const {
  if (values > values_) throw std::invalid_argument("the table has fewer values");
  Assignments result(variables_, values, literals_);
  result.resize(size_);
  std::vector<Lanes> largest(bits_);
  for (std::size_t variable = 0; variable < variables_; ++variable) {
    for (std::size_t bit = 0; bit < bits_; ++bit) {
      largest[bit] = ((result.values_of(variable) - 1) >> bit) & 1 ? ~Lanes{} : Lanes{};
    }
    for (std::size_t block = 0; block < blocks(); ++block) {
      const Lanes* own = planes(block, variable);
      Lanes tied = ~Lanes{};
      const Lanes missing = greater_lanes(own, largest.data(), bits_, tied);
      for (std::size_t bit = 0; bit < result.bits_; ++bit) {
        result.planes(block, variable)[bit] = (own[bit] & ~missing) | (largest[bit] & missing);
      }
    }
  }
  return result;
}

Assignments Assignments::halved(std::uint64_t seed) const {
  Random random(seed);
  Mask rows = all();
  for (Lanes& lanes : rows) {
    for (std::uint64_t& word : lanes.words) word &= random.next();
  }
  return select(rows);
}

Assignments Assignments::sample(std::size_t count, std::uint64_t seed) const {
  Assignments chosen(variables_, values_, literals_);
  if (size_ == 0) return chosen;
  chosen.resize(count);
  Random random(seed);
  std::vector<std::uint32_t> order(size_);
  std::iota(order.begin(), order.end(), 0U);
  for (std::size_t index = 0; index < count; ++index) {
    const std::size_t slot = index % size_;
    std::swap(order[slot], order[slot + random.below(size_ - slot)]);
    const Lanes* source = planes(order[slot] / Lanes::kWidth, 0);
    for (std::size_t plane = 0; plane < variables_ * bits_; ++plane) {
      chosen.word(index, plane) |= std::uint64_t{source[plane].test(order[slot] % Lanes::kWidth)} << (index % 64);
    }
  }
  return chosen;
}

}  // namespace symreduce::images

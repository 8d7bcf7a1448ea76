// A reflexive and transitive relation on variables that grows and can be rolled back.
#pragma once

#include <algorithm>
#include <vector>

#include "common/bits.hpp"
#include "common/chain.hpp"

namespace symreduce {

class Preorder {
 public:
  using Name = Point;  // holds any variable's number

  explicit Preorder(int degree) : degree_(degree), words_((degree + 63) / 64), rows_(2 * degree * words_) {
    for (int point = 0; point < degree; ++point) {
      rows_[above(point) + point / 64] = rows_[below(point) + point / 64] = Word{1} << point % 64;
    }
  }

  int degree() const { return degree_; }
  bool less_equal(unsigned a, unsigned b) const { return rows_[above(a) + b / 64] >> b % 64 & 1; }
  bool equal(unsigned a, unsigned b) const { return less_equal(a, b) && less_equal(b, a); }

  // Grows whenever points become equal.
  unsigned merges() const { return merges_; }

  Name least_equal(unsigned point) const {
    unsigned w = 0;
    while (equals(point, w) == 0) ++w;
    return 64 * w + lowest_bit(equals(point, w));
  }

  // Word w of the set of points that are at least, or at most, this one.
  unsigned words() const { return words_; }
  Word at_least(unsigned point, unsigned w) const { return rows_[above(point) + w]; }
  Word at_most(unsigned point, unsigned w) const { return rows_[below(point) + w]; }

  // Adds a <= b, which must be new, and calls on_equal(x, y) once for each two points that this makes equal.
  template <class OnEqual>
  void add(Point a, Point b, OnEqual on_equal) {
    Points lower, upper;
    for (unsigned w = 0; w < words_; ++w) {
      lower.append(w, rows_[below(a) + w] & ~rows_[below(b) + w]);
      upper.append(w, rows_[above(b) + w] & ~rows_[above(a) + w]);
    }
    if (less_equal(b, a)) report_equalities(a, b, on_equal);
    lower.for_each([&](int x) { include(above(x), upper); });
    upper.for_each([&](int y) { include(below(y), lower); });
  }

  // The size of what `store` writes and `add_stored` reads.
  std::size_t stored_words() const { return degree_ * words_; }

  void store(Word* rows) const {
    for (int point = 0; point < degree_; ++point) rows = std::copy_n(&rows_[above(point)], words_, rows);
  }

  template <class OnEqual>
  void add_stored(const Word* rows, OnEqual on_equal) {
    for (int point = 0; point < degree_; ++point) {
      for (unsigned w = 0; w < words_; ++w, ++rows) {
        while (const Word missing = *rows & ~at_least(point, w)) add(point, 64 * w + lowest_bit(missing), on_equal);
      }
    }
  }

  std::size_t mark() const { return trail_.size(); }

  void undo(std::size_t mark) {
    for (std::size_t i = trail_.size(); i-- > mark;) rows_[trail_[i].index] = trail_[i].before;
    trail_.resize(mark);
  }

 private:
  struct Change {
    std::size_t index;
    Word before;
  };

  // A set of points, as those of its words that are not zero.
  struct Points {
    Word words[kMaxDegree / 64];
    unsigned places[kMaxDegree / 64], count = 0;

    void append(unsigned place, Word word) {
      words[count] = word;
      places[count] = place;
      count += word != 0;
    }

    template <class Visit>
    void for_each(Visit visit) const {
      for (unsigned k = 0; k < count; ++k) for_each_bit(words[k], 64 * places[k], visit);
    }
  };

  std::size_t above(unsigned point) const { return 2 * point * words_; }
  std::size_t below(unsigned point) const { return (2 * point + 1) * words_; }
  Word equals(unsigned point, unsigned w) const { return at_least(point, w) & at_most(point, w); }

  void include(std::size_t row, const Points& points) {
    for (unsigned k = 0; k < points.count; ++k) {
      const std::size_t index = row + points.places[k];
      if ((points.words[k] & ~rows_[index]) == 0) continue;
      trail_.push_back({index, rows_[index]});
      rows_[index] |= points.words[k];
    }
  }

  // With b <= a known, a <= b merges every point between them.
  template <class OnEqual>
  void report_equalities(Point a, Point b, OnEqual on_equal) {
    auto between = [&](unsigned w) { return rows_[above(b) + w] & rows_[below(a) + w]; };
    ++merges_;
    for (unsigned v = 0; v < words_; ++v) {
      for_each_bit(between(v), 64 * v, [&](int x) {
        for (unsigned w = 0; w <= v; ++w) {
          const Word earlier = w < v ? ~Word{0} : (Word{1} << x % 64) - 1;
          for_each_bit(between(w) & ~equals(x, w) & earlier, 64 * w, [&](int y) { on_equal(x, y); });
        }
      });
    }
  }

  int degree_;
  unsigned words_, merges_ = 0;
  std::vector<Word> rows_;  // for each point, the points above it and then those below it
  std::vector<Change> trail_;
};

}  // namespace symreduce

// A group of signed permutations that shrinks to the stabiliser of one literal after another.
//
// It is held as a few random elements. They may generate less than the whole stabiliser, which loses steps but is
// sound.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/mixing.hpp"
#include "fixing/assignment.hpp"

namespace symreduce::fixing {

// The positive literals that a symmetry moves, each with its image.
using Moves = std::vector<std::pair<Code, Code>>;

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mixed(seed)) {}
  std::uint32_t below(std::uint32_t bound) { return mixed(++state_) % bound; }

 private:
  std::uint64_t state_;
};

class Stabiliser {
 public:
  // `places` has an entry for each of the formula's variables. It is scratch space, which others may use afterwards.
  // If it `keeps_small` elements, `elements_to` mostly gives ones that move little. That changes nothing else.
  Stabiliser(const std::vector<Moves>& generators, Assignment& formula, std::vector<std::uint32_t>& places,
             Random& random, bool keeps_small);

  // Forgets the variables that have left the formula, and finds the orbits of more than one literal.
  void find_orbits();
  std::size_t orbit_count() const { return orbit_starts_.size() - 1; }
  Span orbit(std::size_t number) const {
    return {members_.data() + orbit_starts_[number], members_.data() + orbit_starts_[number + 1]};
  }
  std::uint32_t orbit_size(std::size_t number) const { return orbit_starts_[number + 1] - orbit_starts_[number]; }
  // The number of the orbit, or kAlone.
  std::uint32_t orbit_of(Code code) const { return has(code) ? orbit_numbers_[local(code)] : kAlone; }
  // For each of these literals of one orbit, an element that takes the orbit's first literal to it.
  std::vector<Moves> elements_to(const std::vector<Code>& images) const;
  // Drops the negations and small elements that leave an orbit, as they may if the random elements miss some.
  void keep_orbit(std::size_t number);
  // Goes on to the stabiliser of the first literal of an orbit. The orbits must then be found again.
  void fix(Code first);

  static constexpr std::uint32_t kAlone = UINT32_MAX;

 private:
  static constexpr std::size_t kElements = 6;
  // The image of each positive literal. Here the variables are numbered by their places in `variables_`.
  using Element = std::vector<Code>;
  using Elements = std::array<Element, kElements>;

  static Code image(const Element& element, Code code) { return element[code / 2] ^ (code & 1); }
  bool has(Code code) const {
    return places_[code / 2] < variables_.size() && variables_[places_[code / 2]] == code / 2;
  }
  Code local(Code code) const { return 2 * places_[code / 2] + (code & 1); }
  Code global(Code code) const { return 2 * variables_[code / 2] + (code & 1); }
  Element identity() const;
  void follow(Element& element, const Element& next) const;
  void stir(Elements& elements, std::size_t rounds);
  void drop_inactive();
  Code pulled_back(Code code, Code from) const;
  Moves dense_element_to(Code image) const;
  void fix_in_small(Code first);

  Assignment& formula_;
  std::vector<std::uint32_t>& places_;
  Random& random_;
  std::vector<std::uint32_t> variables_;
  Elements elements_, inverses_;
  // Conjugates of the generators, in the numbering of `elements_`, the smallest first.
  std::vector<Moves> small_;
  // Generators that only negate, as ascending variables. They are kept exactly, since few elements cannot span them.
  std::vector<std::vector<std::uint32_t>> negations_;
  std::vector<Code> members_;
  std::vector<std::uint32_t> orbit_starts_, orbit_numbers_;
  // Each orbit is a tree. The element with this number takes a literal's parent to it.
  std::vector<Code> parents_;
  std::vector<std::uint8_t> edges_;
};

}  // namespace symreduce::fixing

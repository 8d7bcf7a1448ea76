#include "fixing/stabiliser.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <unordered_map>

namespace symreduce::fixing {

// Products of neighbouring swaps move each point only a little. So many rounds of stirring make the trees shallow.
constexpr std::size_t kFirstRounds = 8;
// A product that is no longer than the trees are deep may be one of their paths, and then sifts to the identity.
constexpr std::size_t kLaterRounds = 4;

Stabiliser::Stabiliser(const std::vector<Moves>& generators, Assignment& formula, std::vector<std::uint32_t>& places,
                       Random& random, bool keeps_small)
    : formula_(formula), places_(places), random_(random) {
  for (const Moves& moves : generators) {
    for (const auto& [from, to] : moves) {
      if (has(from)) continue;
      places_[from / 2] = variables_.size();
      variables_.push_back(from / 2);
    }
    if (std::all_of(moves.begin(), moves.end(), [](auto move) { return move.second == (move.first ^ 1); })) {
      auto& negated = negations_.emplace_back();
      for (const auto& move : moves) negated.push_back(move.first / 2);
      std::sort(negated.begin(), negated.end());
    }
    formula_.work += kElements * moves.size();
  }
  // Element k has every generator whose number is k modulo their count, and each later one by chance. The first has
  // all.
  std::vector<Code> images;
  for (std::size_t slot = 0; slot < kElements; ++slot) {
    Element& element = elements_[slot] = identity();
    for (std::size_t number = slot; number < generators.size(); ++number) {
      if (slot > 0 && number % kElements != slot && random_.below(2)) continue;
      images.clear();
      for (const auto& move : generators[number]) images.push_back(image(element, local(move.second)));
      for (std::size_t at = 0; at < images.size(); ++at) element[local(generators[number][at].first) / 2] = images[at];
    }
  }
  stir(elements_, kFirstRounds);
  if (keeps_small) small_ = generators;
  for (Moves& moves : small_) {
    for (auto& [from, to] : moves) from = local(from), to = local(to);
  }
  std::stable_sort(small_.begin(), small_.end(), [](const Moves& a, const Moves& b) { return a.size() < b.size(); });
}

Stabiliser::Element Stabiliser::identity() const {
  Element element(variables_.size());
  for (std::size_t place = 0; place < element.size(); ++place) element[place] = 2 * place;
  return element;
}

void Stabiliser::follow(Element& element, const Element& next) const {
  for (Code& code : element) code = image(next, code);
}

// Product replacement, which keeps the group that the elements generate.
void Stabiliser::stir(Elements& elements, std::size_t rounds) {
  for (std::size_t step = 0; step < rounds * kElements; ++step) {
    follow(elements[step % kElements], elements[(step + 1 + random_.below(kElements - 1)) % kElements]);
  }
  formula_.work += rounds * kElements * variables_.size();
}

void Stabiliser::drop_inactive() {
  const std::vector<std::uint32_t> names = variables_;
  std::vector<std::uint32_t> kept, renumbered(names.size());
  for (std::uint32_t place = 0; place < variables_.size(); ++place) {
    renumbered[place] = kept.size();
    if (formula_.is_active(2 * variables_[place])) kept.push_back(place);
  }
  for (std::uint32_t place = 0; place < kept.size(); ++place) {
    for (Element& element : elements_) {
      const Code old = element[kept[place]];
      if (!formula_.is_active(names[old / 2] * 2)) throw std::invalid_argument("a map is no symmetry of the formula");
      element[place] = 2 * renumbered[old / 2] + (old & 1);
    }
    places_[variables_[place] = variables_[kept[place]]] = place;
  }
  for (Moves& moves : small_) {
    const auto is_gone = [&](auto move) {
      return !formula_.is_active(2 * names[move.first / 2]) || !formula_.is_active(2 * names[move.second / 2]);
    };
    moves.erase(std::remove_if(moves.begin(), moves.end(), is_gone), moves.end());
    for (auto& [from, to] : moves) from = 2 * renumbered[from / 2], to = 2 * renumbered[to / 2] + (to & 1);
  }
  variables_.resize(kept.size());
  for (Element& element : elements_) element.resize(kept.size());
}

void Stabiliser::find_orbits() {
  drop_inactive();
  const std::size_t size = 2 * variables_.size();
  orbit_numbers_.assign(size, kAlone);
  parents_.resize(size);
  edges_.resize(size);
  members_.clear();
  orbit_starts_.assign(1, 0);
  for (Code root = 0; root < size; ++root) {
    if (orbit_numbers_[root] != kAlone) continue;
    const std::uint32_t number = orbit_numbers_[root] = orbit_count();
    members_.push_back(parents_[root] = root);
    for (std::size_t next = orbit_starts_.back(); next < members_.size(); ++next) {
      for (std::uint8_t edge = 0; edge < kElements; ++edge) {
        const Code reached = image(elements_[edge], members_[next]);
        if (std::exchange(orbit_numbers_[reached], number) == number) continue;
        parents_[reached] = members_[next];
        edges_[reached] = edge;
        members_.push_back(reached);
      }
    }
    if (members_.size() > orbit_starts_.back() + 1) {
      orbit_starts_.push_back(members_.size());
    } else {
      members_.pop_back();
      orbit_numbers_[root] = kAlone;
    }
  }
  for (Code& member : members_) member = global(member);
  for (std::size_t slot = 0; slot < kElements; ++slot) {
    inverses_[slot].resize(variables_.size());
    for (Code place = 0; place < variables_.size(); ++place) {
      inverses_[slot][elements_[slot][place] / 2] = 2 * place + (elements_[slot][place] & 1);
    }
  }
  formula_.work += 2 * kElements * size;
}

// The image of a literal under the element that takes `from` up its tree to the root.
Code Stabiliser::pulled_back(Code code, Code from) const {
  for (; parents_[from] != from; from = parents_[from]) code = image(inverses_[edges_[from]], code);
  return code;
}

// A small element that moves any literal of the orbit has a conjugate of the same size that moves the root.
std::vector<Moves> Stabiliser::elements_to(const std::vector<Code>& images) const {
  std::vector<Moves> result(images.size());
  std::unordered_map<Code, std::size_t> wanted;
  for (std::size_t at = 0; at < images.size(); ++at) wanted[local(images[at])] = at;
  const std::uint32_t orbit = orbit_of(images[0]);
  for (auto moves = small_.begin(); moves != small_.end() && !wanted.empty(); ++moves) {
    for (std::size_t at = 0; at < 2 * moves->size(); ++at) {
      const Code start = (*moves)[at / 2].first ^ (at & 1), end = (*moves)[at / 2].second ^ (at & 1);
      const auto found = orbit_numbers_[start] == orbit ? wanted.find(pulled_back(end, start)) : wanted.end();
      if (found == wanted.end()) continue;
      for (const auto& move : *moves) {
        const Code from = global(pulled_back(move.first, start)), to = global(pulled_back(move.second, start));
        result[found->second].emplace_back(from & ~1u, to ^ (from & 1));
      }
      wanted.erase(found);
    }
  }
  for (const auto& [code, at] : wanted) result[at] = dense_element_to(global(code));
  return result;
}

Moves Stabiliser::dense_element_to(Code target) const {
  std::vector<std::uint8_t> path;
  for (Code code = local(target); parents_[code] != code; code = parents_[code]) path.push_back(edges_[code]);
  Element element = identity();
  for (auto edge = path.rbegin(); edge != path.rend(); ++edge) follow(element, elements_[*edge]);
  Moves moves;
  for (Code code = 0; code < 2 * element.size(); code += 2) {
    if (element[code / 2] != code) moves.emplace_back(global(code), global(element[code / 2]));
  }
  return moves;
}

void Stabiliser::keep_orbit(std::size_t number) {
  for (auto& negated : negations_) {
    const auto leaves = [&](auto x) { return (orbit_of(2 * x) == number) != (orbit_of(2 * x + 1) == number); };
    if (std::any_of(negated.begin(), negated.end(), leaves)) negated.clear();
  }
  for (Moves& moves : small_) {
    const auto differs = [&](Code from, Code to) {
      return (orbit_numbers_[from] == number) != (orbit_numbers_[to] == number);
    };
    const auto leaves = [&](auto move) {
      return differs(move.first, move.second) || differs(move.first ^ 1, move.second ^ 1);
    };
    if (std::any_of(moves.begin(), moves.end(), leaves)) moves.clear();
  }
}

// An element that moves the literal gives way to a conjugate that does not, if one of the random elements makes one.
void Stabiliser::fix_in_small(Code first) {
  for (Moves& moves : small_) {
    const auto fixes = [&](Code code) {
      return std::none_of(moves.begin(), moves.end(), [&](auto move) { return move.first / 2 == code / 2; });
    };
    if (fixes(first)) continue;
    std::size_t slot = 0;
    while (slot < kElements && !fixes(image(inverses_[slot], first))) ++slot;
    if (slot == kElements) moves.clear();
    for (auto& move : moves) {
      const Code from = image(elements_[slot], move.first), to = image(elements_[slot], move.second);
      move = {from & ~1u, to ^ (from & 1)};
    }
  }
}

void Stabiliser::fix(Code first) {
  fix_in_small(local(first));
  Elements next = elements_;
  stir(next, kLaterRounds);
  for (Element& element : next) {
    for (Code code = image(element, local(first)); parents_[code] != code; code = parents_[code]) {
      follow(element, inverses_[edges_[code]]);
      formula_.work += variables_.size();
    }
  }
  elements_ = std::move(next);

  std::vector<std::uint32_t> pivot, sum;
  for (auto& negated : negations_) {
    if (std::binary_search(negated.begin(), negated.end(), first / 2)) {
      if (pivot.empty()) pivot = negated;
      sum.clear();
      std::set_symmetric_difference(negated.begin(), negated.end(), pivot.begin(), pivot.end(),
                                    std::back_inserter(sum));
      negated.swap(sum);
    }
    Element& element = elements_[random_.below(kElements)];
    for (std::uint32_t variable : negated) {
      if (has(2 * variable)) element[places_[variable]] ^= 1;
    }
    formula_.work += negated.size() + 1;
  }
}

}  // namespace symreduce::fixing

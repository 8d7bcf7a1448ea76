#include "lifting/block.hpp"

#include <tuple>

#include "common/mixing.hpp"

namespace symreduce::lifting {
namespace {

constexpr Variable kNoVariable = UINT32_MAX;
constexpr std::size_t kMostRows = 1 << 18;
constexpr std::size_t kMostLayers = 200;
// A variable in more clauses is no gate's output.
constexpr std::size_t kMostOccurrences = 1000;

bool bit(const std::uint64_t* words, std::size_t at) { return words[at / 64] >> at % 64 & 1; }
void set_bit(std::uint64_t* words, std::size_t at) { words[at / 64] |= std::uint64_t{1} << at % 64; }

}  // namespace

Block Block::of(Code literal) {
  Block block;
  block.literal = literal;
  block.inputs_hash = mixed(literal / 2);
  block.wires = {literal / 2};
  block.is_loose = {false};
  block.counts = {0, 1};
  block.bits = {literal & 1, ~literal & 1};
  return block;
}

Joiner::Joiner(const Clauses& clauses, Effort& effort)
    : clauses_(clauses),
      effort_(effort),
      known_(clauses.variables),
      seen_(2 * clauses.variables),
      listed_(clauses.count),
      slots_(clauses.variables),
      may_be_chosen_(2 * clauses.variables) {
  for (Code literal = 0; literal < 2 * clauses.variables; ++literal) {
    const Span own = clauses.with(literal);
    if (own.size() < 2 || clauses[own[0]].size() > kLongestClause) continue;
    for (Code other : clauses[own[0]]) {
      const auto has_other = [&](ClauseId clause) {
        return std::binary_search(clauses[clause].begin(), clauses[clause].end(), other);
      };
      if (other != literal && std::all_of(own.begin() + 1, own.end(), has_other)) may_be_chosen_[other] = true;
    }
  }
}

std::optional<Block> Joiner::joined(const Block& left, const Block* right, const Variant& variant) {
  if (!begin(left, right)) return {};
  if (variant.takes_others) {
    for (ClauseId clause : clauses_.around(left.literal / 2)) {
      if (is_known(clause, kNoVariable) && clauses_[clause].size() == 2) others_.push_back(clause);
    }
    effort_.spend(clauses_.around(left.literal / 2).size());
    if (others_.empty()) return {};
    pending_ = others_;
  }
  choices_ = variant.choice ? 2 : 1;
  rows_ = left.counts.size() * (right ? right->counts.size() : 1) * choices_;
  if (rows_ == 0 || rows_ > kMostRows) return {};
  fill_columns(variant.choice);
  take_in();
  for (std::size_t layer = 0; layer < kMostLayers; ++layer) {
    const bool has_grown = evaluate_layer(variant.skipped);
    if (!has_grown && (layer > 0 || !right || is_seed_)) break;
    take_in();
    if (auto block = result()) return block;
    if (!has_grown) break;
  }
  return {};
}

bool Joiner::begin(const Block& left, const Block* right) {
  left_ = &left, right_ = right, is_first_ = is_seed_ = left.is_literal();
  known_.clear(), listed_.clear();
  known_list_.clear(), pending_.clear(), others_.clear();
  for (const Block* block : {left_, right_}) {
    if (block == nullptr) continue;
    for (std::size_t at = 0; at < block->wires.size(); ++at) {
      if (!known_.add(block->wires[at])) return false;
      slots_[block->wires[at]] = known_list_.size();
      known_list_.push_back({block->wires[at], block->is_literal(), block->is_loose[at]});
    }
    for (ClauseId clause : block->pending) {
      if (listed_.add(clause)) pending_.push_back(clause);
    }
  }
  effort_.spend(20 + pending_.size());
  if (right == nullptr || right->is_literal()) return true;
  // A clause with wires of both is pending in both, or else the blocks overlap.
  const auto has_both = [&](ClauseId clause) {
    unsigned sides = 0;
    for (Code code : clauses_[clause])
      sides |= !known_.has(code / 2) ? 0 : slots_[code / 2] < left.wires.size() ? 1 : 2;
    return sides == 3;
  };
  return std::count_if(pending_.begin(), pending_.end(), has_both) + pending_.size() ==
         left.pending.size() + right->pending.size();
}

void Joiner::know(Variable variable, bool is_input, bool is_loose) {
  known_.add(variable);
  slots_[variable] = known_list_.size();
  known_list_.push_back({variable, is_input, is_loose});
  for (ClauseId clause : clauses_.around(variable)) {
    if (listed_.add(clause)) pending_.push_back(clause);
  }
  effort_.spend(clauses_.around(variable).size());
}

// The variables that are unknown in clauses with just so many, each as one of the literals that are then `seen_`.
// Two literals have no pending clauses to start from.
const std::vector<Code>& Joiner::neighbours(std::size_t unknown) {
  neighbours_.clear(), seen_.clear();
  Span clauses{pending_.data(), pending_.data() + pending_.size()};
  if (is_first_) {
    const Span one = clauses_.around(left_->literal / 2), two = clauses_.around(right_->literal / 2);
    clauses = one.size() < two.size() ? one : two;
  }
  effort_.spend(3 * clauses.size());
  for (ClauseId clause : clauses) {
    const Span codes = clauses_[clause];
    const auto is_unknown = [&](Code code) { return !known_.has(code / 2); };
    if (codes.size() > kLongestClause || std::count_if(codes.begin(), codes.end(), is_unknown) != unknown) continue;
    for (Code code : codes) {
      if (is_unknown(code) && !clauses_.kept[code / 2] && seen_.add(code) && !seen_.has(code ^ 1))
        neighbours_.push_back(code);
    }
  }
  return neighbours_;
}

bool Joiner::is_known(ClauseId clause, Variable but) const {
  const Span codes = clauses_[clause];
  return std::all_of(codes.begin(), codes.end(), [&](Code code) { return code / 2 == but || known_.has(code / 2); });
}

// Whether all that can force this literal is known, so that it is best left false unless it is forced.
bool Joiner::is_ready(Code literal) const {
  for (ClauseId clause : clauses_.with(literal)) {
    if (!is_known(clause, literal / 2)) return false;
    // The counters for an upper and a lower bound start from the same variables, with opposite signs.
    for (Code code : clauses_[clause]) {
      if (is_seed_ && (code == left_->literal || code == right_->literal)) return false;
    }
  }
  return clauses_.with(literal).size() > 0;
}

// Whether these clauses have a known variable that is no input, or both inputs. What follows from one is its copy.
bool Joiner::combines(Span clauses) const {
  unsigned read = 0;
  for (ClauseId clause : clauses) {
    for (Code code : clauses_[clause]) {
      if (known_.has(code / 2)) read |= !known_list_[slots_[code / 2]].is_input ? 3 : slots_[code / 2] ? 2 : 1;
    }
    if (read == 3) return true;
  }
  return false;
}

std::optional<Variable> Joiner::choice(const Block& left, const Block& right) {
  if (!(left.is_literal() || left.meets_choice) || !begin(left, &right)) return {};
  for (Code neighbour : neighbours(2)) {
    for (Code literal : {neighbour, neighbour ^ 1}) {
      if (!may_be_chosen_[literal] || clauses_.with(literal).size() > kMostOccurrences) continue;
      known_.add(literal / 2);
      bool waits = false, fits = true;
      for (ClauseId clause : clauses_.with(literal)) {
        std::size_t unknown = 0;
        for (Code code : clauses_[clause]) {
          if (!known_.has(code / 2)) fits = fits && ++unknown == 1 && is_ready(code);
        }
        waits |= unknown > 0;
        fits = fits && clauses_[clause].size() > unknown + 1;
        effort_.spend(4);
        if (!fits) break;
      }
      known_.remove(literal / 2);
      if (waits && fits) return literal / 2;
    }
  }
  return {};
}

void Joiner::fill_columns(std::optional<Variable> choice) {
  if (choice) know(*choice, false, false);
  words_ = (rows_ + 63) / 64;
  columns_.assign(known_list_.size() * words_, 0);
  alive_.assign(words_, 0);
  const std::size_t lefts = left_->wires.size(), rights = right_ ? right_->counts.size() : 1;
  for (std::size_t row = 0; row < rows_; ++row) {
    set_bit(alive_.data(), row);
    const auto copy = [&](const Block& block, std::size_t state, std::size_t first) {
      for (std::size_t wire = 0; wire < block.wires.size(); ++wire) {
        if (bit(&block.bits[state * block.width()], wire)) set_bit(column(first + wire), row);
      }
    };
    copy(*left_, row / choices_ / rights, 0);
    if (right_) copy(*right_, row / choices_ % rights, lefts);
    if (row % choices_) set_bit(column(known_list_.size() - 1), row);
  }
  effort_.spend(rows_ * known_list_.size() / 2);
}

// Adds the rows in which all literals of the clause are false, but for one variable's.
void Joiner::add_failures(ClauseId clause, Variable but, std::vector<Word>& rows) {
  for (std::size_t word = 0; word < words_; ++word) {
    Word fails = alive_[word];
    for (Code code : clauses_[clause]) {
      if (code / 2 != but) fails &= code & 1 ? column(slots_[code / 2])[word] : ~column(slots_[code / 2])[word];
    }
    rows[word] |= fails;
  }
  effort_.spend(words_);
}

bool Joiner::evaluate_layer(const std::vector<Variable>& skipped) {
  std::vector<std::pair<Variable, bool>> layer;
  for (Code neighbour : neighbours(1)) {
    const Variable variable = neighbour / 2;
    if (clauses_.around(variable).size() > kMostOccurrences || std::count(skipped.begin(), skipped.end(), variable))
      continue;
    if (!seen_.has(neighbour ^ 1) && !is_ready(neighbour)) continue;
    effort_.spend(clauses_.around(variable).size());
    bool is_read[2];
    for (unsigned sign : {0, 1}) {
      causes_.clear();
      forced_[sign].assign(words_, 0);
      for (ClauseId clause : clauses_.with(2 * variable + sign)) {
        if (is_known(clause, variable)) causes_.push_back(clause), add_failures(clause, variable, forced_[sign]);
      }
      is_read[sign] = combines({causes_.data(), causes_.data() + causes_.size()});
    }
    if (!is_read[0] && !is_read[1]) continue;
    bool is_determined = true, is_total = true;
    for (std::size_t word = 0; word < words_; ++word) {
      is_determined &= (forced_[0][word] | forced_[1][word]) == alive_[word];
      is_total &= (forced_[0][word] & forced_[1][word]) == 0;
    }
    const bool is_least = is_determined || (is_read[0] && is_ready(2 * variable));
    if (!is_least && !(is_read[1] && is_ready(2 * variable + 1))) continue;
    for (std::size_t word = 0; word < words_; ++word)
      columns_.push_back(is_least ? forced_[0][word] : ~forced_[1][word]);
    layer.emplace_back(variable, is_first_ && is_total);
  }
  for (auto [variable, is_loose] : layer) know(variable, false, is_loose);
  is_first_ = false;
  return !layer.empty();
}

// Takes in the pending clauses whose variables are all known, and drops the rows that violate them.
void Joiner::take_in() {
  failed_.assign(words_, 0);
  const auto is_taken = [&](ClauseId clause) {
    if (!is_known(clause, kNoVariable)) return false;
    add_failures(clause, kNoVariable, failed_);
    std::size_t wires = 0;
    for (Code code : clauses_[clause]) wires += !known_list_[slots_[code / 2]].is_input;
    for (Code code : clauses_[clause]) {
      Slot& slot = known_list_[slots_[code / 2]];
      slot.is_read = true;
      slot.is_loose &= is_seed_ && wires == 1;
    }
    return true;
  };
  effort_.spend(pending_.size());
  pending_.erase(std::remove_if(pending_.begin(), pending_.end(), is_taken), pending_.end());
  for (std::size_t word = 0; word < words_; ++word) alive_[word] &= ~failed_[word];
}

std::optional<Block> Joiner::result() {
  const auto is_read = [&](std::size_t first, const Block* block) {
    const auto slots = known_list_.begin() + first;
    return !block || std::any_of(slots, slots + block->wires.size(), [](const Slot& slot) { return slot.is_read; });
  };
  if (!is_read(0, left_) || !is_read(left_->wires.size(), right_)) return {};
  const auto stays = [&](const Slot& slot) { return !slot.is_input && (!slot.is_loose || is_seed_ || !right_); };
  Block block;
  for (Slot& slot : known_list_) slot.signs = 0;
  for (ClauseId clause : pending_) {
    bool is_pending = false;
    for (Code code : clauses_[clause]) {
      if (!known_.has(code / 2) || !stays(known_list_[slots_[code / 2]])) continue;
      known_list_[slots_[code / 2]].signs |= 1 << (code & 1);
      is_pending = true;
    }
    if (!is_pending) continue;
    block.pending.push_back(clause);
    for (Code code : clauses_[clause]) block.meets_choice |= may_be_chosen_[code] && !known_.has(code / 2);
  }
  std::vector<std::size_t> live;
  for (std::size_t at = 0; at < known_list_.size(); ++at) {
    const Slot& slot = known_list_[at];
    if (!stays(slot)) continue;
    (slot.signs ? block.wires : block.inner).push_back(slot.variable);
    if (slot.signs) live.push_back(at), block.is_loose.push_back(slot.is_loose);
  }
  block.left = left_, block.right = right_, block.others = others_, block.size = 0;
  block.weight = block.wires.size() + block.inner.size() + others_.size();
  for (const Block* part : {left_, right_}) {
    if (part == nullptr) continue;
    block.size += part->size, block.inputs_hash += part->inputs_hash;
    if (!part->is_literal()) block.weight += part->weight - part->wires.size();
  }
  if (find_states(block, live)) return block;
  block.negates_right = true;
  if (right_ && find_states(block, live)) return block;
  return {};
}

// Fails unless every way to split a count between the two blocks gives the same best values of the wires.
bool Joiner::find_states(Block& block, const std::vector<std::size_t>& live) {
  const std::size_t width = block.width(), rights = right_ ? right_->counts.size() : 1;
  const std::uint32_t most_right = right_ ? right_->size : 0;
  std::vector<Word> values(rows_ * width), harms_true(width), harms_false(width);
  for (std::size_t wire = 0; wire < live.size(); ++wire) {
    if (known_list_[live[wire]].signs & 2) set_bit(harms_true.data(), wire);
    if (known_list_[live[wire]].signs & 1) set_bit(harms_false.data(), wire);
    for (std::size_t row = 0; row < rows_; ++row) {
      if (bit(column(live[wire]), row)) set_bit(&values[row * width], wire);
    }
  }
  effort_.spend(rows_ * (8 + live.size() / 2));
  std::vector<std::tuple<std::uint32_t, std::uint32_t, const Word*>> rows;
  for (std::size_t row = 0; row < rows_; ++row) {
    if (!bit(alive_.data(), row)) continue;
    const std::uint32_t one = left_->counts[row / choices_ / rights];
    const std::uint32_t two = right_ ? right_->counts[row / choices_ % rights] : 0;
    rows.emplace_back(one + (block.negates_right ? most_right - two : two), one, &values[row * width]);
  }
  std::sort(rows.begin(), rows.end());
  const auto is_as_good = [&](const Word* one, const Word* two) {
    for (std::size_t at = 0; at < width; ++at) {
      if ((one[at] & ~two[at] & harms_true[at]) | (~one[at] & two[at] & harms_false[at])) return false;
    }
    return true;
  };
  const auto covers = [&](const std::vector<const Word*>& states, const Word* state) {
    return std::any_of(states.begin(), states.end(), [&](const Word* each) { return is_as_good(each, state); });
  };
  block.counts.clear(), block.bits.clear();
  std::vector<const Word*> best, first;
  for (std::size_t at = 0; at < rows.size();) {
    const std::uint32_t total = std::get<0>(rows[at]);
    for (std::uint32_t one = total - std::min(total, most_right), splits = 0; one <= std::min(total, left_->size);
         ++one) {
      best.clear();
      for (; at < rows.size() && std::get<0>(rows[at]) == total && std::get<1>(rows[at]) == one; ++at) {
        const Word* state = std::get<2>(rows[at]);
        effort_.spend(best.size());
        if (covers(best, state)) continue;
        best.erase(std::remove_if(best.begin(), best.end(), [&](const Word* each) { return is_as_good(state, each); }),
                   best.end());
        best.push_back(state);
      }
      if (splits++ == 0) first = best;
      const auto within = [&](const auto& some, const auto& all) {
        return std::all_of(some.begin(), some.end(), [&](const Word* state) { return covers(all, state); });
      };
      if (!within(best, first) || !within(first, best)) return false;
    }
    for (const Word* state : first) {
      block.counts.push_back(total);
      block.bits.insert(block.bits.end(), state, state + width);
    }
  }
  return true;
}

}  // namespace symreduce::lifting

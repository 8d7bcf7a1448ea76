// Whether a few clauses define a variable.
#pragma once

#include "lifting/clauses.hpp"

namespace symreduce::lifting {

// Whether the clauses force the variable one way, and only one, under all values of their other variables.
// With `may_conflict`, they may force it both ways.
inline bool is_gate(const Clauses& clauses, const std::vector<ClauseId>& own, Variable output,
                    bool may_conflict = false) {
  constexpr std::uint64_t kColumns[] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                        0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  Variable inputs[6];
  std::size_t count = 0;
  std::uint64_t forced[2] = {0, 0};
  for (ClauseId clause : own) {
    std::uint64_t fails = UINT64_MAX;
    unsigned sign = 0;
    for (Code code : clauses[clause]) {
      if (code / 2 == output) {
        sign = code & 1;
        continue;
      }
      const std::size_t place = std::find(inputs, inputs + count, code / 2) - inputs;
      if (place == 6) return false;
      if (place == count) inputs[count++] = code / 2;
      fails &= code & 1 ? kColumns[place] : ~kColumns[place];
    }
    forced[sign] |= fails;
  }
  return may_conflict ? (forced[0] | forced[1]) == UINT64_MAX : forced[0] == ~forced[1];
}

}  // namespace symreduce::lifting

// A hash function for words.
#pragma once

#include <cstdint>

namespace symreduce {

// The finaliser of SplitMix64: each bit of the word changes half of the result's.
inline std::uint64_t mixed(std::uint64_t word) {
  word += 0x9E3779B97F4A7C15;
  word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9;
  word = (word ^ word >> 27) * 0x94D049BB133111EB;
  return word ^ word >> 31;
}

}  // namespace symreduce

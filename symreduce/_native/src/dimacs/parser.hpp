// Reads DIMACS CNF and WCNF piece by piece, so that a fault is reported before the rest is unpacked.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/clause_weights.hpp"

namespace symreduce {

struct DimacsLimits {
  std::uint64_t variables, clauses, comment_bytes;
};

// What is wrong, as a key for the caller's messages, and the word at fault.
struct DimacsFault {
  const char* kind;
  std::string word;
};

struct DimacsHeader {
  bool weighted;
  std::uint64_t variables, clauses;
  std::optional<Weight> top;
  std::uint64_t line;
};

struct DimacsContent {
  std::optional<DimacsHeader> header;
  std::vector<std::int32_t> literals;
  std::vector<std::int64_t> starts{0};
  std::vector<Weight> weights;
  std::int32_t greatest_variable = 0;
  bool projected = false;
  std::vector<std::int32_t> projection;
  // Whole lines, and for each the number of clauses before it, or -1 before the header.
  std::string comments;
  std::vector<std::int64_t> comment_places;
  bool last_clause_open = false;
  std::uint64_t first_clause_line = 0, last_clause_line = 0;
};

// Clauses that follow no header are read as the WCNF format of 2022. Both methods throw DimacsFault.
class DimacsParser {
 public:
  explicit DimacsParser(DimacsLimits limits) : limits_(limits) {}

  void feed(std::string_view text);
  DimacsContent finish();
  std::uint64_t line() const { return line_; }

 private:
  enum class Line { kBlank, kWords, kComment, kHeader, kIgnored };

  const char* take_word(const char* at, const char* end);
  const char* take_rest_of_line(const char* at, const char* end);
  void end_word();
  void end_line();
  void read_word(std::string_view word);
  void read_weight(std::string_view word);
  void read_literal(std::uint64_t variable, bool negated, std::string_view word);
  void end_clause();
  void read_header();
  void read_comment();
  bool expects_weight() const { return weighted_ && !in_clause_; }

  DimacsLimits limits_;
  DimacsContent content_;
  std::string word_, rest_;
  Line kind_ = Line::kBlank;
  std::uint64_t line_ = 1;
  bool weighted_ = true, in_clause_ = false, after_return_ = false, ended_ = false;
};

}  // namespace symreduce

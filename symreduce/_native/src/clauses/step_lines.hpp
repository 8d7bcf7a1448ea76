// Clauses with their witnesses as lines of a proof. A refutation by fixing can have hundreds of megabytes of them.
#pragma once

#include <charconv>
#include <cstdint>
#include <string>

namespace symreduce {

class StepWriter {
 public:
  using Literal = std::int32_t;

  struct Step {
    const Literal *clause, *clause_end;
    // Without a witness, the clause follows by propagation. A witness makes the first literal true, and gives each
    // other one of the `variables` the value of its image.
    bool has_witness;
    const Literal *variables, *images;
    std::size_t moves;
  };

  // The clause, its first literal again as what the witness sets, and a third time before what it maps.
  void add_dsr(const Step& step) {
    for (const Literal* literal = step.clause; literal != step.clause_end; ++literal) number(*literal);
    if (step.has_witness) {
      number(*step.clause);
      bool has_begun = false;
      for (std::size_t at = 0; at < step.moves; ++at) {
        if (!is_mapped(step, at)) continue;
        if (!has_begun) number(*step.clause);
        has_begun = true;
        number(step.variables[at]);
        number(step.images[at]);
      }
    }
    text += "0\n";
  }

  void add_veripb(const Step& step) {
    text += step.has_witness ? "red " : "rup ";
    for (const Literal* literal = step.clause; literal != step.clause_end; ++literal) {
      text += "1 ";
      name(*literal);
    }
    text += ">= 1 ; ";
    if (step.has_witness) {
      name(magnitude(*step.clause));
      text += *step.clause > 0 ? "1 " : "0 ";
      for (std::size_t at = 0; at < step.moves; ++at) {
        if (!is_mapped(step, at)) continue;
        name(step.variables[at]);
        name(step.images[at]);
      }
    }
    text.back() = '\n';
  }

  std::string text;

 private:
  static std::int64_t magnitude(std::int64_t literal) { return literal < 0 ? -literal : literal; }

  static bool is_mapped(const Step& step, std::size_t at) {
    return step.variables[at] != magnitude(*step.clause) && step.variables[at] != step.images[at];
  }

  void number(std::int64_t value) {
    char digits[24];
    char* end = std::to_chars(digits, digits + sizeof digits - 1, value).ptr;
    *end++ = ' ';
    text.append(digits, end - digits);
  }

  void name(std::int64_t literal) {
    if (literal < 0) text += '~';
    text += 'x';
    number(magnitude(literal));
  }
};

}  // namespace symreduce

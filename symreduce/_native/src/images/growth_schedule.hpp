// The order in which random assignments grow. It depends on the constraints alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "images/constraints.hpp"

namespace symreduce::images {

// Lex constraints on any number of variables. Only with `literals` is a term more than a variable.
struct LexProblem {
  std::size_t variables;
  std::size_t values;
  std::vector<Constraint> constraints;
  SharedLiterals literals;

  std::size_t variable(Term term) const { return literals ? variable_of(term) : term; }
  std::size_t values_of(std::size_t variable) const { return literals ? literals->sizes()[variable] : values; }
};

// Variables that get their values together.
struct GrowthStep {
  struct Reading {
    std::size_t constraint, stop;
  };

  std::vector<Term> variables;
  // The next pair of the constraint links[k] is (variables[k], variables[k + 1]). Where it is tied, those must ascend.
  std::vector<std::size_t> links;
  // The number of kinds of line that the links tell apart from here on, or infinity if lines seldom repeat.
  double kinds = std::numeric_limits<double>::infinity();
  // How far each constraint can be read once the variables have their values.
  std::vector<Reading> readings;
  // The later steps of whose links it is then known where they are tied.
  std::vector<std::size_t> foreseen;
};

// The first step has no variables. A variable that no constraint reads is in no step.
std::vector<GrowthStep> growth_schedule(const LexProblem& problem);

}  // namespace symreduce::images

// Every constraint that can be posted to a store. Arguments are checked once, in engine.cpp.
#pragma once

#include "store.hpp"

namespace symreduce::search {

// Orderings: `x` comes before `y`, or ties with it unless `strict`. Lengths are equal, except for allperm.
// Each is GAC if no variable occurs twice. Otherwise it is sound, and exact once the variables are fixed.
void post_lex(DomainStore& store, const Vars& x, const Vars& y, bool strict);
void post_reflex(DomainStore& store, const Vars& x, const Vars& y, bool strict);
void post_gray(DomainStore& store, const Vars& x, const Vars& y, bool strict);
void post_multiset(DomainStore& store, const Vars& x, const Vars& y, bool strict);
void post_antimultiset(DomainStore& store, const Vars& x, const Vars& y, bool strict);
void post_allperm(DomainStore& store, const Vars& x, const Vars& y, bool strict);
// This one is sound and exact on fixed variables, but not GAC.
void post_renaming(DomainStore& store, const Vars& x, const Vars& y, bool strict);

// Along `x`, each of the distinct `values` occurs only after the one before it. GAC.
void post_precedence(DomainStore& store, const Vars& x, const std::vector<int>& values);

// The sum of coefficients[i] * x[i] lies in `bounds`. Bounds consistent. No coefficient is 0.
void post_linear(DomainStore& store, const Vars& x, const std::vector<int>& coefficients, Range bounds);

// The sum of cost[x[i]][y[i]] equals `total`. The values of x and y index the square table.
constexpr int max_pair_values = 6;
void post_pair_sum(DomainStore& store, const Vars& x, const Vars& y, const std::vector<std::vector<int>>& cost,
                   Var total);

// The values x[i] + offsets[i] differ. A fixed variable's value is removed from the others.
void post_all_different(DomainStore& store, const Vars& x, const std::vector<int>& offsets);

// Each of the distinct `values` is taken by some variable.
void post_cover(DomainStore& store, const Vars& x, const std::vector<int>& values);

// `x` is one of the rows. GAC.
void post_table(DomainStore& store, const Vars& x, const std::vector<std::vector<int>>& rows);

// |x - y| = distance, on small variables. GAC.
void post_distance(DomainStore& store, Var x, Var y, Var distance);

// The determinant of a square matrix, given row by row, equals `result`.
constexpr int max_determinant_order = 6;
void post_determinant(DomainStore& store, const Vars& matrix, int order, Var result);

// Lex, reflex, the multiset orders and allperm only get easier as x falls and y rises. So all that their
// propagators read is the floor of x (each variable at its minimum) and the ceiling of y.
inline void watch_floor_and_ceiling(DomainStore& store, const Vars& x, const Vars& y, Propagator& propagator) {
  for (Var variable : x) store.watch(variable, Event::min, propagator);
  for (Var variable : y) store.watch(variable, Event::max, propagator);
}

}  // namespace symreduce::search

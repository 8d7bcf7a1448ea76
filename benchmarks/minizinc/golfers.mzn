% Golfers play in groups each week, and no two meet twice.
include "lex_lesseq.mzn";
include "seq_precede_chain.mzn";
int: groups;
int: size;
int: weeks;
bool: by_hand;
set of int: PLAYER = 1..groups * size;
array[1..weeks, PLAYER] of var 1..groups: group;

constraint forall(w in 1..weeks, g in 1..groups)(sum(p in PLAYER)(group[w, p] = g) = size);
constraint forall(p, q in PLAYER where p < q)(sum(w in 1..weeks)(group[w, p] = group[w, q]) <= 1);

constraint by_hand -> (
  forall(p in PLAYER)(group[1, p] = (p - 1) div size + 1) /\
  forall(w in 2..weeks, p in 1..size)(group[w, p] = p) /\
  forall(w in 2..weeks)(seq_precede_chain(row(group, w))) /\
  forall(w in 3..weeks)(lex_lesseq(row(group, w - 1), row(group, w))));
solve satisfy;

% Neighbours have different colours.
include "seq_precede_chain.mzn";
int: n;
int: colours;
array[int, 1..2] of int: edges;
bool: by_hand;
array[1..n] of var 1..colours: colour;

constraint forall(e in index_set_1of2(edges))(colour[edges[e, 1]] != colour[edges[e, 2]]);

constraint by_hand -> seq_precede_chain(colour);
solve satisfy;

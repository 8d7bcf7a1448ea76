% The fewest bins that hold all items.
include "seq_precede_chain.mzn";
array[int] of int: weight;
int: capacity;
int: bins;
bool: by_hand;
set of int: ITEM = index_set(weight);
array[ITEM] of var 1..bins: bin;
var 0..bins: objective;

constraint forall(b in 1..bins)(sum(i in ITEM)(weight[i] * (bin[i] = b)) <= capacity);
constraint objective = sum(b in 1..bins)(exists(i in ITEM)(bin[i] = b));

constraint by_hand -> seq_precede_chain(bin);
solve :: int_search(bin, first_fail, indomain_min) minimize objective;

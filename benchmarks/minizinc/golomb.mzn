% The shortest ruler on which all distances between marks differ.
include "alldifferent.mzn";
int: n;
bool: by_hand;
array[1..n] of var 0..n * n: mark;
var 0..n * n: objective;

constraint mark[1] = 0 /\ mark[n] = objective;
constraint forall(i in 2..n)(mark[i - 1] < mark[i]);
constraint alldifferent([mark[j] - mark[i] | i, j in 1..n where i < j]);

constraint by_hand -> mark[2] - mark[1] < mark[n] - mark[n - 1];
solve :: int_search(mark, input_order, indomain_min) minimize objective;

% The most cells of a grid of which no four are the corners of a rectangle.
include "double_lex.mzn";
int: n;
bool: by_hand;
array[1..n, 1..n] of var bool: x;
var 0..n * n: objective;

constraint forall(a, b, c, d in 1..n where a < b /\ c < d)(not (x[a, c] /\ x[a, d] /\ x[b, c] /\ x[b, d]));
constraint objective = sum(x);

constraint by_hand -> descending(x);
solve :: bool_search(array1d(x), input_order, indomain_max) maximize objective;

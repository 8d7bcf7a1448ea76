% The incidence matrix of a balanced incomplete block design.
include "double_lex.mzn";
int: v;
int: b;
int: r;
int: k;
int: together;
bool: by_hand;
array[1..v, 1..b] of var bool: x;

constraint forall(i in 1..v)(sum(row(x, i)) = r);
constraint forall(j in 1..b)(sum(col(x, j)) = k);
constraint forall(p, q in 1..v where p < q)(sum(j in 1..b)(x[p, j] /\ x[q, j]) = together);

constraint by_hand -> descending(x);
solve :: bool_search(array1d(x), input_order, indomain_max) satisfy;

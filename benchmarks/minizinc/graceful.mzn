% A labelling of the complete graph in which the differences along the edges are 1, 2, 3 and so on.
include "alldifferent.mzn";
int: n;
bool: by_hand;
int: edges = n * (n - 1) div 2;
array[1..n] of var 0..edges: label;

constraint alldifferent(label);
constraint alldifferent([abs(label[a] - label[b]) | a, b in 1..n where a < b]);

constraint by_hand -> forall(a in 2..n)(label[a - 1] < label[a]);
solve satisfy;

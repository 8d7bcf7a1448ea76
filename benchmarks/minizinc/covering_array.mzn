% Every two columns show all four pairs of values.
include "double_lex.mzn";
int: rows;
int: columns;
bool: by_hand;
array[1..rows, 1..columns] of var bool: x;

constraint forall(a, b in 1..columns where a < b, u, v in [false, true])(
  exists(r in 1..rows)(x[r, a] = u /\ x[r, b] = v));

constraint by_hand -> (ascending(x) /\ forall(cell in row(x, 1))(not cell));
solve satisfy;

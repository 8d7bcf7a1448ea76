% Binary words of which every two differ in enough places.
include "double_lex.mzn";
int: words;
int: length;
int: distance;
bool: by_hand;
array[1..words, 1..length] of var bool: x;

constraint forall(a, b in 1..words where a < b)(sum(j in 1..length)(x[a, j] != x[b, j]) >= distance);

constraint by_hand -> (ascending(x) /\ forall(cell in row(x, 1))(not cell));
solve satisfy;

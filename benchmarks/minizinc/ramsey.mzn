% A graph with no triangle and no five independent vertices.
include "lex_lesseq.mzn";
int: n;
bool: by_hand;
array[1..n, 1..n] of var bool: edge;

constraint forall(a in 1..n)(not edge[a, a]);
constraint forall(a in 1..n, b in a + 1..n)(edge[a, b] = edge[b, a]);
constraint forall(a in 1..n, b in a + 1..n, c in b + 1..n)(not (edge[a, b] /\ edge[a, c] /\ edge[b, c]));
constraint forall(a in 1..n, b in a + 1..n, c in b + 1..n, d in c + 1..n, e in d + 1..n)(
  exists(u, v in [a, b, c, d, e] where u < v)(edge[u, v]));

constraint by_hand -> forall(a in 1..n, b in a + 1..n)(
  lex_lesseq([edge[a, c] | c in 1..n diff {a, b}], [edge[b, c] | c in 1..n diff {a, b}]));
solve satisfy;

% Neighbours have different colours, and each vertex has its own list to choose from.
array[int, int] of int: allowed;
array[int, 1..2] of int: edges;
array[index_set_1of2(allowed)] of var min(allowed)..max(allowed): colour;

constraint forall(v in index_set(colour))(colour[v] in {c | c in row(allowed, v)});
constraint forall(e in index_set_1of2(edges))(colour[edges[e, 1]] != colour[edges[e, 2]]);
solve satisfy;

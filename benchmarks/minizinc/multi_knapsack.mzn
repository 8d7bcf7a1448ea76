% The most profitable items that fit in every dimension.
array[int] of int: profit;
array[int, int] of int: weight;
array[int] of int: capacity;
set of int: ITEM = index_set(profit);
array[ITEM] of var bool: taken;
var 0..sum(profit): objective;

constraint forall(d in index_set(capacity))(sum(i in ITEM)(weight[d, i] * taken[i]) <= capacity[d]);
constraint objective = sum(i in ITEM)(profit[i] * taken[i]);
solve maximize objective;

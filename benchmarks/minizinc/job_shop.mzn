% Each job visits the machines in its own order, and a machine does one task at a time.
array[int, int] of int: machine;
array[int, int] of int: duration;
set of int: JOB = index_set_1of2(machine);
int: steps = max(index_set_2of2(machine));
array[JOB, 1..steps] of var 0..sum(duration): start;
var 0..sum(duration): objective;

constraint forall(j in JOB, t in 1..steps)(
  start[j, t] + duration[j, t] <= if t < steps then start[j, t + 1] else objective endif);
constraint forall(j, k in JOB where j < k, s, t in 1..steps where machine[j, s] = machine[k, t])(
  start[j, s] + duration[j, s] <= start[k, t] \/ start[k, t] + duration[k, t] <= start[j, s]);
solve minimize objective;

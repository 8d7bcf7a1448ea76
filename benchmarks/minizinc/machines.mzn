% Jobs are shared among identical machines so that the last ends early.
include "seq_precede_chain.mzn";
array[int] of int: duration;
int: count;
bool: by_hand;
set of int: JOB = index_set(duration);
array[JOB] of var 1..count: machine;
var 0..sum(duration): objective;

constraint forall(m in 1..count)(sum(j in JOB)(duration[j] * (machine[j] = m)) <= objective);

constraint by_hand -> seq_precede_chain(machine);
solve :: seq_search([int_search(machine, first_fail, indomain_min), int_search([objective], input_order, indomain_min)])
  minimize objective;

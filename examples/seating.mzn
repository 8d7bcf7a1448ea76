% Two dinners at a round table, at which no guests are neighbours twice.
include "globals.mzn";

enum Guest = {Ann, Bo, Cy, Di, Ed};
enum Day = {Fri, Sat};
array[Day, 0..4] of var Guest: seat;

constraint forall(day in Day)(alldifferent(seat[day, ..]));
constraint forall(i, j in 0..4, step in {1, 4})(
  seat[Fri, i] != seat[Sat, j] \/ seat[Fri, (i + 1) mod 5] != seat[Sat, (j + step) mod 5]
);

output ["\(day): \([seat[day, i] | i in 0..4])\n" | day in Day];

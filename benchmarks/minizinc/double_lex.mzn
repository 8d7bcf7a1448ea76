% The rows are in lexicographic order, and so are the columns.
include "lex_lesseq.mzn";

predicate ascending(array[int, int] of var bool: x) =
  forall(i in 2..max(index_set_1of2(x)))(lex_lesseq(row(x, i - 1), row(x, i))) /\
  forall(j in 2..max(index_set_2of2(x)))(lex_lesseq(col(x, j - 1), col(x, j)));

predicate descending(array[int, int] of var bool: x) =
  forall(i in 2..max(index_set_1of2(x)))(lex_lesseq(row(x, i), row(x, i - 1))) /\
  forall(j in 2..max(index_set_2of2(x)))(lex_lesseq(col(x, j), col(x, j - 1)));

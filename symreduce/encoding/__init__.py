"""A break as clauses."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.encoding._chains import Chains, LexClauses, LiteralPairs
    from symreduce.encoding._circuit import FALSE, MAX_CLAUSES, TRUE, Circuit, Clause, simplify, too_many_clauses
    from symreduce.encoding._domains import MAX_LISTED_VALUES, Domain
    from symreduce.encoding._integers import EncodedVariables, OrderEncoded
    from symreduce.encoding._lowering import Comparable, lower, lower_lex, requirements
    from symreduce.encoding._ranking import RankEncoded
    from symreduce.encoding._values import Scales, matched_values
else:
    offered_lazily(__name__)

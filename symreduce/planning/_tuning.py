"""The planner's tuned constants, each with its reason. None of them bears on soundness."""

# How long constraints are.

# A lex constraint is mostly decided within its first positions.
LONGEST = 64
# Elements beyond the generators get a short prefix, and share so many pairs.
LONGEST_SPARE = 8
SPARE_PAIRS = 500
# Value precedence is not decided within its first few variables. It is kept long for as many values as fit.
MOST_PRECEDING = 256
MOST_PRECEDING_IN_ALL = 4000
# Each pair after a constraint's first costs a variable and four clauses, so a break stays near its model's size.
PAIRS_ALWAYS_ALLOWED = 1500
CONSTRAINTS_PER_PAIR = 4

# Rosters of 700 variables are solved several times slower with long constraints. Designs of 256 need them.
SEARCHABLE_VARIABLES = 500
# Far fewer assignments are partitions. Colourings of 1,000 variables need long constraints; packings of 5,000 suffer.
SEARCHABLE_IN_PARTITIONS = 2000
# Fixing so many lines of an orbitope takes a few milliseconds. Later lines are fixed in ever fewer places.
MOST_FIXED_LINES = 256

# Which elements are posted.

# A group this small is posted whole, unless listing it would write more literals than this.
MOST_LISTED = 64
MOST_LISTED_LITERALS = 500_000
# Long constraints from a small group cost more than they prune, so their elements move only so many variables in all.
MOST_LONG_VARIABLES = 2000
# A comparison of integers costs a solver more than one of Booleans, so fewer elements of a small group pay.
MOST_ELEMENTS_PER_GENERATOR = 4
# On a few vertices every swap pays. On more, those of neighbours and of the first vertex refute as fast.
ALL_SWAPS_UP_TO = 10
# Two such swaps at once halve the conflicts: those that start at these points, with each of the next few.
DOUBLE_SWAP_STARTS = range(1, 8)
DOUBLE_SWAP_PARTNERS = 3
# The late levels of a stabiliser chain concern variables that a solver seldom reaches undecided.
MOST_FROM_CHAIN = 600

# The order of variables.

# Only so many factors, the largest, get the steps that cost milliseconds whatever their size.
CAREFULLY_ORDERED = 8
# A lex constraint decides within its first few positions, so only the first cells are placed with care.
CAREFULLY_PLACED = 48
# This keeps the search for a clique to start from to a few hundredths of a second.
STARTS_TIMES_HEIGHT = 1000

# What is handed to the reduction.

# These sizes keep a complete break of one factor to about a tenth of a second.
SMALL_CLASSES = 30_000
SMALL_ORDER_TIMES_VARIABLES = 2_000_000
# No factor on more variables meets both bounds, so its order need not be worked out.
SMALL_VARIABLES = (SMALL_CLASSES * SMALL_ORDER_TIMES_VARIABLES).bit_length()
# On so few variables, every assignment can be tried whatever the order.
ALWAYS_SMALL_VARIABLES = 12
# The rules take about as long on so many pairs.
SHORTENED_PAIRS = 1500
# Scoring elements on samples takes about a second, which pays only for a formula of this many clauses.
WORTH_SCORING = 50_000
SCORED_VARIABLES = 100
SCORED_GRAPH_VARIABLES = 500
CONSTRAINTS_PER_VERTEX = 3
# A model with many factors must not pay for a reduction of each.
MOST_REDUCED = 16
REDUCTION_SECONDS = 3.0

# What is planned in arrays.

# A group with no more moves than this is planned element by element in about a tenth of a second.
FEW_MOVES = 8000
# Beyond it, structure that tables do not explain is recovered at about this pace, for so many moves and components.
MOVES_PER_SECOND = 20_000
MOST_MOVES = 2_000_000
MOST_COMPONENTS = 200
# So few generators beside a large table, such as a transposition, hide no further axis.
FEW_STRAYS = 3

# Dominance, which is planned element by element, at about the pace above.

MOST_DOMINANCE_MOVES = 100_000
# Swapping two graded things changes each weight by one ratio or step, up or down, or not at all. Two grades may go
# together, such as a rent and a price for each unit.
MOST_PRICE_STEPS = 5
# Where recovering would be slow, variables are left out that others outweigh so many times, as inputs do their gates.
BUSIER = 4

# Completion that nobody asked for.

# On a tiny formula a few solutions cost a moment, and show which elements matter for this model and not just its group.
TINY_CLAUSES = 2500
TINY_VARIABLES = 250

# Fixing, where only the answer is kept.

# Lex constraints use a symmetry in full, and a unit may use only a share. Each halving of that share must fix so many.
PRICE = 4.0
# The steps of work, of a few nanoseconds, that one round may take.
FIXING_EFFORT = 100_000_000
FIXING_EFFORT_PER_LITERAL = 50
# Until this much is spent, other choices are tried, which find larger cliques.
SPARE_EFFORT = 5_000_000
# Detection is repeated on so many literals in all, which takes about as long as starting Python. A round adds some.
REDETECTED_LITERALS = 200_000
LITERALS_PER_ROUND = 5_000

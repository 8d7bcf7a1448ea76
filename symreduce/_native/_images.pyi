from collections.abc import Callable, Sequence

from symreduce._native._groups import Chain

class Literals:
    """Variables whose values matter. A term is a variable, or a number that stands for one through a value map."""

    def __init__(self, sizes: Sequence[int]) -> None: ...
    @property
    def sizes(self) -> list[int]: ...
    def term(self, variable: int, images: Sequence[int]) -> int: ...
    def meaning(self, term: int) -> tuple[int, list[int]]: ...

class Constraints:
    """A list of lex constraints, over terms if there are `literals`."""

    def __init__(
        self, variables: int, constraints: Sequence[Sequence[tuple[int, int]]], literals: Literals | None = None
    ) -> None: ...
    def __len__(self) -> int: ...
    def pairs(self, index: int) -> list[tuple[int, int]]: ...
    def decided_by(self, variable: int) -> Constraints:
        """The longest prefixes that need no later variable, of those that do need this one."""

    def violated_by(self, row: Sequence[int]) -> list[int]: ...

class Elements(Constraints):
    """A list of permutations, of the `literals` if there are any, which stand for their lex-leader constraints."""

    def __init__(self, variables: int, elements: Sequence[Sequence[int]], literals: Literals | None = None) -> None: ...
    def element(self, index: int) -> list[int]: ...

class Assignments:
    """A table with one assignment a row, stored so that a constraint tests 256 rows at once."""

    def __init__(self, variables: int, values: int, literals: Literals | None = None) -> None: ...
    @property
    def literals(self) -> Literals | None: ...
    @property
    def variables(self) -> int: ...
    @property
    def values(self) -> int: ...
    def __len__(self) -> int: ...
    def row(self, index: int) -> list[int]: ...
    def append(self, row: Sequence[int]) -> None: ...
    def extend(self, other: Assignments) -> None: ...
    def fill(self, variable: int, value: int) -> None: ...
    def slice(self, start: int, stop: int) -> Assignments: ...
    def halved(self, seed: int) -> Assignments:
        """Each row with a chance of one half."""

    def padded(self, values: int) -> Assignments:
        """The rows in a table of fewer values. An entry that is none of its variable's values becomes the largest."""

    def sample(self, count: int, seed: int) -> Assignments:
        """Rows in random order. One comes again only after every row has come."""

    def satisfying(self, constraints: Constraints) -> Assignments: ...
    def split(self, constraints: Constraints) -> tuple[Assignments, Assignments]:
        """The rows that satisfy every constraint, and the rest."""

    def violated_somewhere(self, constraints: Constraints) -> list[bool]: ...
    def strongest(self, candidates: Constraints) -> tuple[int, int]:
        """The candidate that most rows violate, and their number. Weak ones drop out early, so shuffle the rows."""

    def shortest_prefixes(self, constraints: Constraints, all_or_nothing: bool) -> list[tuple[int, int]]:
        """Cut each in turn while the list rejects the same rows: its length, and a row that only it rejects."""

    def wander(self, constraints: Constraints, sweeps: int, seed: int) -> None:
        """Walk each row at random among the solutions, keeping the uniform distribution on them."""

class Growth:
    """Grows random solutions of lex constraints. Only `sample` limits the number of variables as a table does."""

    def __init__(
        self,
        variables: int,
        values: int,
        constraints: Sequence[Sequence[tuple[int, int]]],
        literals: Literals | None = None,
    ) -> None: ...
    def log_share(self, size: int, seed: int) -> float:
        """The logarithm of an unbiased estimate of the share of solutions, from about `size` assignments."""

    def sample(self, size: int, seed: int) -> tuple[float, Assignments]:
        """The same, and usually a third to a half as many solutions, in random order."""

class Climber:
    """Searches from the `pool`, and from what it met before, through products with the `steps` and conjugates."""

    def __init__(self, steps: Elements, pool: Elements) -> None: ...
    def best(self, rows: Assignments, starts: Elements, climbs: int) -> Elements:
        """The element that rejects the most of some shuffled rows, of those around `climbs` good ones."""

class CosetTree:
    """A group, searched for elements that improve a row: that send it to a lexicographically smaller one."""

    def __init__(self, chain: Chain, sizes: Sequence[int] | None = None) -> None:
        """With `sizes` the chain's points are literals, and a row's entry of that size or more means no value."""

    @property
    def factors(self) -> list[int]:
        """The degrees of the symmetric factors that the search has recognised and uses."""

    def least(
        self, row: Sequence[int], progress: Callable[[str, int, int | None], None] | None = None
    ) -> tuple[list[int], list[int]]:
        """The least image of a row, and an element that gives it."""

    def refute(self, row: Sequence[int], values: int, effort: int) -> tuple[list[int], list[int]] | None:
        """An element, and variables whose values alone let it improve a row in which -1 means unassigned.

        None proves that a complete row is least. For a partial row it says only that `effort` nodes found nothing.
        """

    @property
    def numbered(self) -> bool:
        """Whether the order is below 2**63, so that `element` and `number` work."""

    def element(self, number: int) -> list[int]: ...
    def number(self, element: Sequence[int]) -> int: ...
    def random_element(self, seed: int) -> list[int]: ...
    def census(self) -> list[tuple[list[int], int]]:
        """Each kind of element that fixes some assignment, with its count. It visits the whole group.

        A kind has a number for each cycle of variables: its length, or with `sizes` the values that it brings back.
        """

    def split(
        self, table: Assignments, effort: int, threads: int, progress: Callable[[str, int, int | None], None] | None
    ) -> tuple[Assignments, Assignments] | None:
        """The rows that nothing improves, and the rest; None if `effort` nodes do not settle some row."""

    def improving(self, row: Sequence[int], count: int, effort: int) -> list[list[int]] | None:
        """Up to `count` improving elements that move few points; None if `effort` nodes do not settle it."""

class Kernel:
    """A set cover problem without its dominated rows and columns. `effort` counts the entries read."""

    @property
    def forced(self) -> list[int]: ...
    def rows(self) -> list[list[int]]: ...
    def lower_bound(self, effort: int) -> int: ...
    def search(self, start: Sequence[int], target: int, effort: int, seed: int) -> list[int]:
        """A small cover of the whole problem, by a local search that stops at `target` columns."""

class Cover:
    """A set cover problem: each row lists the columns that cover it."""

    def __init__(self) -> None: ...
    def __len__(self) -> int: ...
    @property
    def entries(self) -> int: ...
    def add_row(self, columns: Sequence[int]) -> None: ...
    def add_improving(self, tree: CosetTree, row: Sequence[int], limit: int) -> bool:
        """Add the numbers of the elements that improve an assignment as a row, unless they are more than `limit`."""

    def kernel(self, preferred: Sequence[int], effort: int) -> Kernel: ...

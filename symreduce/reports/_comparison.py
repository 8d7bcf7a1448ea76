"""A comparison of breaks as text."""

from symreduce._core import InputError, excerpt, text_table
from symreduce.schemes import HEADINGS, Comparison, advise, assignment_text, cells, notes, title

_LISTED_SURVIVORS = 24


def comparison_report(comparison: Comparison, *, worst: bool = False) -> str:
    """The table of a comparison, the reasons for its gaps, and for a matrix the advice of `schemes.advise`.

    Parameters
    ----------
    comparison : Comparison
        From `schemes.compare`.
    worst : bool
        Also list the survivors of each break's worst class, up to 24 of them.

    Examples
    --------
    >>> from symreduce.schemes import compare
    >>> print(comparison_report(compare("cyclic:4", 2, schemes=["generators"])))
    cyclic:4, 2 values: 6 classes
    break       constraints  pairs  survivors  classes  per class  max residue  a worst class
    generators            1      3          9        6       1.50            3  0001
    """
    if not isinstance(comparison, Comparison):
        raise InputError(f"expected the result of schemes.compare, not {excerpt(comparison)}")
    rows = [cells(comparison, row) for row in comparison.breaks]
    parts = [f"{title(comparison)}\n{text_table(HEADINGS, rows, align='lrrrrrrl')}", "\n".join(notes(comparison))]
    for row in comparison.breaks if worst else ():
        if (found := row.measurement) and found.maximum_residue > 1:
            lines = [assignment_text(comparison, values) for values in found.worst_class[:_LISTED_SURVIVORS]]
            if found.maximum_residue > len(lines):
                lines.append(f"and {found.maximum_residue - len(lines):,} more")
            parts.append("\n  ".join([f"{row.name} leaves {found.maximum_residue:,} of one class:", *lines]))
    if comparison.shape is not None and len(comparison.shape) == 2:
        advice = advise(comparison.shape)
        parts.append(f"Of doublelex, swapnext and swapany, try {advice.method} first: {advice.reason}.")
    return "\n\n".join(filter(None, parts))

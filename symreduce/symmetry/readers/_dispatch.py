"""Tell which notation a text is in. The notation, and nothing else, says whether points count from 0 or from 1."""

from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._breakid import is_breakid, read_breakid
from symreduce.symmetry.readers._literals import is_signed, read_signed

_NOTATIONS = (
    (is_breakid, read_breakid),
    (is_signed, read_signed),
)


def parse_marked(text: str) -> Group | None:
    """The group of a text that bears the marks of one notation, or None. GAP's is the notation without marks."""
    return next((read(text) for recognises, read in _NOTATIONS if recognises(text)), None)

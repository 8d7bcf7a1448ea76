"""Tell which notation a text is in. The notation, and nothing else, says whether points count from 0 or from 1."""

from symreduce.symmetry._group import Group
from symreduce.symmetry.readers._bliss import is_bliss, read_bliss
from symreduce.symmetry.readers._breakid import is_breakid, read_breakid
from symreduce.symmetry.readers._detected import detected_from_text, is_detected_text
from symreduce.symmetry.readers._dreadnaut import is_dreadnaut, read_dreadnaut
from symreduce.symmetry.readers._literals import is_signed, read_signed
from symreduce.symmetry.readers._magma import is_magma, read_magma
from symreduce.symmetry.readers._mathematica import is_mathematica, read_mathematica
from symreduce.symmetry.readers._sage import is_sage, read_sage
from symreduce.symmetry.readers._scanner import plain
from symreduce.symmetry.readers._sympy_text import is_sympy, read_sympy
from symreduce.symmetry.readers.gap._text import parse_group
from symreduce.symmetry.readers.gap._tokens import has_prompts

# A copy of GAP's terminal comes before the other tools, since it may show anything.
_NOTATIONS = (
    (is_detected_text, detected_from_text),
    (has_prompts, parse_group),
    (is_bliss, read_bliss),
    (is_dreadnaut, read_dreadnaut),
    (is_breakid, read_breakid),
    (is_magma, read_magma),
    (is_mathematica, read_mathematica),
    (is_sympy, read_sympy),
    (is_sage, read_sage),
    (is_signed, read_signed),
)


def parse_marked(text: str) -> Group | None:
    """The group of a text that bears the marks of one notation, or None. Cycles without any marks are GAP's."""
    text = plain(text)
    return next((read(text) for recognises, read in _NOTATIONS if recognises(text)), None)

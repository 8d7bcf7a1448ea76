"""From a neutral model to its checked group."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.detection._any_model import find_group
    from symreduce.detection._detect import MAX_UNUSED_VARIABLES, Detection, detect
    from symreduce.detection._extension import Extensions, direct_symmetry
    from symreduce.detection._formulas import under_lifting
    from symreduce.detection._guesses import Guess, guesses
else:
    offered_lazily(__name__)

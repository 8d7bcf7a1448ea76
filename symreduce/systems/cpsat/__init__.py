"""OR-Tools CP-SAT."""

from symreduce.systems._signpost import Signpost, comes_from


def _owns(model: object) -> bool:
    return comes_from(model, "ortools") and hasattr(model, "add_bool_or")


TEXT_SUFFIXES = ("pb.txt", "pbtxt", "textproto")
TEXT_OPENING = rb'(?:\s|#[^\n]*+|name\s*:\s*"[^\n]*?(?<!\\)")*+(?:variables|constraints)\s*:?\s*[{<]'
SIGNPOST = Signpost(
    ("cpsat", "cp-sat", "ortools"), f"{__name__}._system.CpSat", _owns, ("pb", *TEXT_SUFFIXES), TEXT_OPENING, "cpsat"
)

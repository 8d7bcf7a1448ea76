"""MiniZinc and FlatZinc."""

from symreduce.systems._signpost import Signpost

SIGNPOST = Signpost(
    ("minizinc", "gecode"),
    f"{__name__}._system.MiniZinc",
    lambda model: type(model).__name__ == "MiniZincModel",
    ("fzn", "mzn", "dzn"),
    rb"(?:\s|%[^\n]*+)*+(?:(?:predicate|var|array|set|solve)\b|(?:int|bool|float)\s*:)",
    "flatzinc",
)

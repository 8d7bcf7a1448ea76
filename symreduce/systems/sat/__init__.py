"""DIMACS files and PySAT."""

from symreduce.systems._signpost import Signpost, comes_from


def _owns(model: object) -> bool:
    return isinstance(model, list | tuple) or comes_from(model, "pysat")


SIGNPOST = Signpost(
    ("sat", "pysat"), f"{__name__}._system.Sat", _owns, ("cnf", "wcnf"), rb"(?:\s|c[^\n]*+)*+p\s+w?cnf\b", "dimacs"
)

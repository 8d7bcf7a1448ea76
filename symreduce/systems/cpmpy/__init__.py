"""CPMpy."""

from symreduce.systems._signpost import Signpost, comes_from


def _owns(model: object) -> bool:
    return comes_from(model, "cpmpy") and hasattr(model, "solveAll")


SIGNPOST = Signpost(("cpmpy",), f"{__name__}._system.Cpmpy", _owns)

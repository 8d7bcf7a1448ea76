"""The warnings that symreduce gives."""

import warnings

from symreduce._core._limits import rough


class SymreduceWarning(UserWarning):
    """Base of every warning that symreduce gives, so that one filter can silence them all or make them errors."""


class NotASymmetryWarning(SymreduceWarning):
    """There is evidence that a posted break loses solutions: its group is no symmetry of the model.

    The message shows the evidence, which is usually a solution whose image is none.
    """


class IncompleteBreakWarning(SymreduceWarning):
    """A break that records a domain size is used on variables with more values.

    It is still sound: every symmetry class keeps a solution. It may no longer be complete, so a class can keep
    several. Reduce again for the larger domain, or for none.
    """


def warn_if_wider(recorded: int | None, values: int, *, stacklevel: int) -> None:
    """Warn when a break made for `recorded` values meets more; `stacklevel` counts from the caller."""
    if recorded is not None and values > recorded:
        warnings.warn(
            f"this break was made for at most {recorded} values and the variables take {rough(values)}: it is sound "
            "but not complete, so every class keeps a solution and some may keep several",
            IncompleteBreakWarning,
            stacklevel=stacklevel + 1,
        )

"""Marking: which cells to refine."""

import numpy as np

from .._support.arguments import instance, number_between, one_of
from .._support.arrays import Floats, Mask
from .estimate import Indicators

TIE = 1e-6  # values this close count as equal, so that rounding does not choose the cells


def mark(indicators: Indicators, threshold: float = 0.5, strategy: str = "maximum") -> Mask:
    """A boolean mask of the cells to refine.

    `threshold` runs from 0 to 1, and what it means depends on the `strategy`:

    - "maximum": the cells with η_K ≥ threshold · max η_K, so that 0 marks them all.
    - "doerfler": the fewest cells that hold the share `threshold` of η².

    >>> zero = np.zeros(4)
    >>> indicators = Indicators(zero, zero, jump2=np.array([9.0, 1.0, 16.0, 4.0]))
    >>> mark(indicators, 0.5), mark(indicators, 0.5, "doerfler")
    (array([ True, False,  True,  True]), array([False, False,  True, False]))
    """
    instance("indicators", indicators, Indicators, "estimate(solution)")
    threshold = check_marking(threshold, strategy)
    if strategy == "maximum":
        return mark_maximum(np.sqrt(indicators.eta2), threshold)
    return mark_doerfler(indicators.eta2, threshold)


def check_marking(threshold: float, strategy: str) -> float:
    """The threshold, if it suits the strategy."""
    one_of("strategy", strategy, ("maximum", "doerfler"))
    threshold = number_between("threshold", threshold, 0, 1)
    if strategy == "doerfler" and threshold == 0:
        raise ValueError(
            "With Dörfler marking, threshold 0 marks no cell: choose a share above 0 and up to 1."
        )
    return threshold


def mark_maximum(eta: Floats, threshold: float) -> Mask:
    """Cells with η_K ≥ threshold · max η_K."""
    return eta >= threshold * eta.max() * (1 - TIE)


def mark_doerfler(eta2: Floats, threshold: float) -> Mask:
    """The fewest cells with Σ η_K² ≥ threshold · η²; among equals, the lowest numbers."""
    if threshold == 1:  # a running sum would lose the smallest values
        return eta2 > 0
    descending = np.sort(eta2)[::-1]
    held = np.cumsum(descending)
    count = np.searchsorted(held, threshold * held[-1] * (1 - 1e-12)) + 1
    last = descending[count - 1]  # the smallest value needed; we may not need all its ties
    marked = eta2 > last * (1 + TIE)
    tied = np.flatnonzero(~marked & (eta2 >= last * (1 - TIE)))
    missing = count - marked.sum()
    marked[tied[:missing]] = True
    return marked

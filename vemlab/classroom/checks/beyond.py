"""Checks on what goes beyond the paper: lesson 11."""

import numpy as np

from ...numerics.mark import mark_doerfler
from .adaptivity import flagged
from .marker import Answer, Wrong, call, exercise


@exercise
def doerfler_marking(answer: Answer) -> str:
    eta2 = np.array([3.0, 16.0, 1.0, 9.0, 5.0, 2.0])
    for share in (0.6, 0.3, 0.85):
        got = flagged(call(answer, eta2, share), len(eta2))
        fewest = mark_doerfler(eta2, share)
        if got == np.flatnonzero(fewest).tolist():
            continue
        held = eta2[got].sum() / eta2.sum()
        if held < share:
            hint = f"They hold only {held:.0%}: include the cell that crosses the line."
        else:
            hint = f"{fewest.sum()} would do: take the largest η_K² first, and stop at the share."
        raise Wrong(f"For η_K² = {eta2.tolist()} and share {share} you mark cells {got}. {hint}")
    return "It marks the fewest cells that hold the share."


@exercise
def true_corners(answer: Answer) -> str:
    P = np.array([(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (1, 1.5), (1, 2), (0, 2)])
    turned = P @ np.array([(0.6, 0.8), (-0.8, 0.6)]) / 3 + 0.1
    expected = [0, 2, 3, 4, 6, 7]
    for corners, hint in [
        (P, "A vertex is a corner if the cross product of its two edges is not zero."),
        (turned, "After a rotation, rounding spoils an exact test: allow a tolerance."),
        (1e-7 * turned, "On a tiny cell, a fixed tolerance fails: scale it with the edges."),
    ]:
        got = flagged(call(answer, corners), len(P))
        if got == [0, 2, 3, 6, 7]:
            hint = "A re-entrant corner is a corner too: test the absolute value."
        if got != expected:
            raise Wrong(f"On an L-shaped cell you find corners {got}, not {expected}. {hint}")
    return "It finds them whatever the cell's size and position."

"""The checks of the code exercises. Importing a module of checks registers them."""

from . import adaptivity, beyond, element, estimator, problem, rates, solver
from .marker import EXERCISES, Verdict, check

__all__ = [
    "EXERCISES",
    "Verdict",
    "adaptivity",
    "beyond",
    "check",
    "element",
    "estimator",
    "problem",
    "rates",
    "solver",
]

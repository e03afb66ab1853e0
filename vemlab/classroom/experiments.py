"""The instruments that the lessons use to look inside the method."""

from ..accuracy.fine import FineSpace
from ..accuracy.measurements import (
    Comparison,
    edge_bubble,
    interior_bubble,
    one_cell,
    stability_constants,
    true_stiffness,
)
from ..accuracy.projection import ReferenceMode
from ..numerics.assembly import mass_matrix, stiffness_matrix
from ..tanks.models import SteklovSquare
from .given import local_matrices, quadratic_elements

__all__ = [
    "Comparison",
    "FineSpace",
    "ReferenceMode",
    "SteklovSquare",
    "edge_bubble",
    "interior_bubble",
    "local_matrices",
    "mass_matrix",
    "one_cell",
    "quadratic_elements",
    "stability_constants",
    "stiffness_matrix",
    "true_stiffness",
]

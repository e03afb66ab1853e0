"""The adaptive virtual element method for the Steklov (sloshing) eigenvalue problem.

>>> import vemlab as vl
>>> history = vl.adapt(vl.notched_tank().mesh(), k=2, rule="corners")
>>> round(history[-1].eigenvalue, 4)
1.9287

Pictures are in `vemlab.pictures`; explorers and exercise checks are in `vemlab.classroom`.
"""

from .numerics.adapt import adapt
from .numerics.domain import Domain
from .numerics.estimate import Indicators, estimate
from .numerics.exact import errors
from .numerics.files import read_mesh, write_csv, write_vtu
from .numerics.history import History, Step
from .numerics.limits import size_limit
from .numerics.mark import mark
from .numerics.mesh import Mesh
from .numerics.quality import quality
from .numerics.rates import fit_limit, fit_rate
from .numerics.refinement import refine
from .numerics.refinement.subdivision import subdivide
from .numerics.solve import Solution, solve
from .numerics.tanks import notched_tank, rectangular_tank, square_tank

__all__ = [
    "Domain",
    "History",
    "Indicators",
    "Mesh",
    "Solution",
    "Step",
    "adapt",
    "errors",
    "estimate",
    "fit_limit",
    "fit_rate",
    "mark",
    "notched_tank",
    "quality",
    "read_mesh",
    "rectangular_tank",
    "refine",
    "size_limit",
    "solve",
    "square_tank",
    "subdivide",
    "write_csv",
    "write_vtu",
]

"""Π_h w_h: the part of a computed mode that can be evaluated inside the cells."""

from functools import cached_property

import numpy as np
import shapely

from .._support.arrays import Floats, Ints
from ..numerics.monomials import derivatives, monomials
from ..numerics.solve import Solution


class ProjectedMode:
    """Π_h w_h for mode n. Its methods take a row of points for each of some cells."""

    def __init__(self, solution: Solution, n: int = 1) -> None:
        self.n, self._space = n, solution.space
        self.eigenvalue, w_h = solution.eigenpair(n)
        self._p = self._space.project(w_h)

    def values_in(self, points: Floats, cells: Ints) -> Floats:
        m = monomials(*self._space.scaled(points, cells), self._space.k)
        return np.einsum("cqa,ca->cq", m, self._p[cells])

    def gradients_in(self, points: Floats, cells: Ints) -> Floats:
        """The two derivatives, along a new last axis."""
        space, p = self._space, self._p[cells]
        m = monomials(*space.scaled(points, cells), space.k - 1)
        p_xi, p_zeta = (np.einsum("cqa,ca->cq", m, p @ d) for d in derivatives(space.k))
        # The chain rule: scale as the frame does, and turn back.
        gradient = (p_xi + 1j * p_zeta) * space.frames[cells, None].conj()
        return np.stack([gradient.real, gradient.imag], axis=-1)

    @cached_property
    def tree(self) -> shapely.STRtree:
        """The cells, for finding which one holds a point."""
        mesh = self._space.mesh
        rings = shapely.linearrings(mesh.vertices[mesh.cells.tails], indices=mesh.cells.owner)
        return shapely.STRtree(shapely.polygons(rings))


class ReferenceMode(ProjectedMode):
    """Π_h w_h of a far more accurate solution, in the place of a mode that has no formula."""

    def __call__(self, x: Floats, y: Floats) -> Floats:
        points = np.stack([x, y], axis=-1).reshape(-1, 2)
        rounding = 1e-12 * abs(self._space.mesh.vertices).max()
        found, cells = self.tree.query(shapely.points(points), "dwithin", rounding)
        found, first = np.unique(found, return_index=True)  # a point on an edge is in two cells
        if len(found) < len(points):
            raise ValueError("A point is outside the reference's mesh: solve both on one tank.")
        return self.values_in(points[:, None], cells[first]).reshape(np.shape(x))

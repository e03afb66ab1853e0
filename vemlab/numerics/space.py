"""The global space V_h: the numbering of its degrees of freedom, and its local elements."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints, frozen
from .element import Element, element
from .mesh import Mesh
from .monomials import derivatives, dimension, monomials
from .quadrature import cell_rule, lobatto

BATCH_ENTRIES = 100_000  # local matrices are made this many entries at a time, to stay in cache


class Batch(NamedTuple):
    """Cells with the same number of vertices."""

    cells: Ints
    dofs: Ints  # the global number of each local degree of freedom, a row for each cell
    element: Element


@dataclass(frozen=True, eq=False)
class Space:
    """V_h of degree k. Unknowns are numbered: vertices, then edge nodes, then moments."""

    mesh: Mesh
    k: int

    @property
    def n_nodes(self) -> int:
        return len(self.mesh.vertices) + (self.k - 1) * len(self.mesh.topology.first)

    @property
    def n_dofs(self) -> int:
        return self.n_nodes + dimension(self.k - 2) * len(self.mesh.cells)

    def nodes(self, half_edges: Ints) -> Ints:
        """The k + 1 unknowns on each half-edge, from tail to head, along a new last axis."""
        cells, (twin, edge, _), k = self.mesh.cells, self.mesh.topology, self.k
        h = half_edges[..., None]
        inner = np.arange(k - 1)
        along = np.where(twin[h] >= h, inner, inner[::-1])  # the twin meets them backwards
        on_edge = len(self.mesh.vertices) + (k - 1) * edge[h] + along
        return np.concatenate([cells.tails[h], on_edge, cells.heads[h]], axis=-1)

    @cached_property
    def gamma0_nodes(self) -> Ints:
        """The k + 1 unknowns on each edge of Γ0."""
        return frozen(self.nodes(np.flatnonzero(self.mesh.on_gamma0)))

    @cached_property
    def batches(self) -> list[Batch]:
        """Every cell's element."""
        batches = []
        for group in self.mesh.cells.by_size:
            n_local = self.k * self.mesh.cells.sizes[group[0]] + dimension(self.k - 2)
            step = max(1, BATCH_ENTRIES // n_local**2)
            batches += [self._batch(group[i : i + step]) for i in range(0, len(group), step)]
        return batches

    def _batch(self, cells: Ints) -> Batch:
        half_edges = self.mesh.cells.half_edges(cells)
        nodes = self.nodes(half_edges)[..., :-1].reshape(len(cells), -1)
        n_moments = dimension(self.k - 2)
        moments = self.n_nodes + n_moments * cells[:, None] + np.arange(n_moments)
        corners = self.mesh.vertices.take(nodes[:, :: self.k], axis=0)
        local = element(*self.scaled(corners, cells), self.k)
        return Batch(cells, frozen(np.hstack([nodes, moments])), local)

    def scaled(self, points: Floats, cells: Ints) -> tuple[Floats, Floats]:
        """(ξ, ζ) = (x − x_K) / h_K, for a row of points in each of these cells."""
        centre, h = self.mesh.barycentres.take(cells, axis=0), self.mesh.diameters[cells, None]
        return (points[..., 0] - centre[:, :1]) / h, (points[..., 1] - centre[:, 1:]) / h

    def project(self, v: Floats) -> Floats:
        """Π_h v: for each cell, the coefficients of Π v in its scaled monomials."""
        p = np.empty((len(self.mesh.cells), dimension(self.k)))
        for cells, dofs, local in self.batches:
            p[cells] = np.einsum("cai,ci->ca", local.Pi, v[dofs])
        return p

    def values(self, p: Floats, points: Floats, cells: Ints) -> Floats:
        """The piecewise polynomial `p`, at a row of points in each of these cells."""
        return np.einsum("cqa,ca->cq", monomials(*self.scaled(points, cells), self.k), p[cells])

    def gradients(self, p: Floats, points: Floats, cells: Ints) -> Floats:
        """∇p at a row of points in each of these cells, along a new last axis."""
        m = monomials(*self.scaled(points, cells), self.k - 1)
        p = p[cells] / self.mesh.diameters[cells, None]
        return np.stack([np.einsum("cqa,ca->cq", m, p @ d) for d in derivatives(self.k)], axis=-1)

    def interpolate(self, f: Callable[[Floats, Floats], Floats]) -> Floats:
        """The degrees of freedom of a smooth function f(x, y)."""
        mesh, k = self.mesh, self.k
        start, end = mesh.vertices[mesh.edges.T, None]
        on_edges = start + (end - start) * lobatto(k)[0][1:-1, None]
        nodes = np.vstack([mesh.vertices, on_edges.reshape(-1, 2)])
        points, weights, cells = cell_rule(mesh, k + 3)
        m = monomials(*self.scaled(points, cells), k)[..., : dimension(k - 2)]
        integrals = np.einsum("cq,cqa->ca", weights * f(points[..., 0], points[..., 1]), m)
        moments = mesh.cells.total(integrals) / mesh.areas[:, None]
        return np.concatenate([f(nodes[:, 0], nodes[:, 1]), moments.ravel()])

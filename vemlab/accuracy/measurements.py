"""What the theorems speak of and the method cannot compute, measured with the fine solve."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh, null_space

from .._support.arrays import Floats, Ints
from ..meshes.mesh import Mesh
from ..numerics.estimate import edge_residuals
from ..numerics.monomials import laplacian
from ..numerics.solve import Solution
from ..tanks.modes import SloshingMode
from .fine import FineSpace
from .projection import ReferenceMode


def one_cell(polygon: ArrayLike) -> Mesh:
    """The mesh whose only cell has these vertices. Its unknowns for k = 1 are the cell's."""
    return Mesh(polygon, [np.arange(len(np.asarray(polygon)))])


def true_stiffness(fine: FineSpace) -> Floats:
    """a^K(φ_i, φ_j) on a mesh of one cell, in the element's order of degrees of freedom."""
    dofs = fine.space.batches[0].dofs[0]
    basis = [fine.virtual(unit) for unit in np.eye(fine.space.n_dofs)[dofs]]
    return fine.energies(np.array(basis))


def stability_constants(polygon: ArrayLike, k: int = 1, n: int = 8) -> tuple[float, float]:
    """The best c0 and c1 with c0 a^K(v, v) ≤ S^K(v, v) ≤ c1 a^K(v, v) whenever Π v = 0.

    >>> np.round(stability_constants([(0, 0), (1, 0), (1, 1), (0, 1)]), 6)
    array([1.5, 1.5])
    """
    fine = FineSpace(one_cell(polygon), k, n)
    return stability_of(true_stiffness(fine), fine.space.batches[0].element.Pi[0])


def stability_of(true: Floats, Pi: Floats) -> tuple[float, float]:
    """c0 and c1, from a cell's true stiffness matrix and its projector."""
    Z = null_space(Pi)
    if not Z.size:
        raise ValueError("On a triangle with k = 1, Π v = v: S^K has nothing to act on.")
    # Z has orthonormal columns, so S^K is the identity on them.
    energies = eigh(Z.T @ true @ Z, eigvals_only=True)
    return float(1 / energies[-1]), float(1 / energies[0])


class ErrorEquation(NamedTuple):
    """a(e, v), and the terms that the error equation says add up to it."""

    left: float  # a(e, v)
    surface: float  # λ b(w, v) − λ_h b(w_h, v)
    virtual: float  # −Σ a^K(w_h − Π w_h, v)
    volume: float  # Σ ∫_K Δ(Π w_h) v
    inner_edges: float  # Σ ∫_ℓ J_ℓ v over inner edges, with J_ℓ = −½ [[∂Π w_h/∂n]]
    boundary_edges: float  # the same over Γ0 and Γ1

    @property
    def right(self) -> float:
        return sum(self[1:])

    @property
    def right_as_printed(self) -> float:
        """The right-hand side with the paper's +½ on inner edges."""
        return self.right - 2 * self.inner_edges


class Comparison:
    """A computed mode beside the exact one, both as fine functions.

    Attributes
    ----------
    w, w_h, Pi_w_h, e
        The exact mode, the virtual one with the matching sign, its projection, and w − w_h.
    """

    def __init__(self, solution: Solution, exact: SloshingMode | ReferenceMode, n: int = 4) -> None:
        self.solution, self.fine = solution, FineSpace(solution.mesh, solution.k, n)
        self.lam, (self.lam_h, dofs) = exact.eigenvalue, solution.eigenpair(exact.n)
        self.w, w_h = self.fine.sample(exact), self.fine.virtual(dofs)
        sign = 1.0 if self.fine.b(self.w, w_h) >= 0 else -1.0
        self.dofs, self.w_h = sign * dofs, sign * w_h
        self.Pi_w_h, self.e = self.fine.projected(self.dofs), self.w - self.w_h

    @property
    def error2(self) -> Floats:
        """|w − w_h|²_{1,K}, the true error, for each cell."""
        return self.fine.a(self.e, self.e)

    @property
    def projected_error2(self) -> Floats:
        """|w − Π w_h|²_{1,K} for each cell."""
        return self.fine.a(self.w - self.Pi_w_h, self.w - self.Pi_w_h)

    @property
    def laplacian(self) -> Floats:
        """Δ(Π w_h), as a fine function."""
        p = self.fine.space.project(self.dofs) @ laplacian(self.solution.k)
        return self.fine.polynomial(p / self.solution.mesh.diameters[:, None] ** 2)

    @property
    def J(self) -> Floats:
        """J_ℓ on each half-edge, given like `FineSpace.trace`."""
        space = self.fine.space
        p = space.project(self.dofs)
        return edge_residuals(space, self.lam_h, self.dofs, p, self.fine.reference.t)[0]

    def error_equation(self, v: Floats) -> ErrorEquation:
        """Both sides of the error equation, for a continuous fine function v."""
        fine, on_boundary = self.fine, self.solution.mesh.on_boundary
        edges = fine.edge_integral(self.J * fine.trace(v))
        return ErrorEquation(
            left=float(fine.a(self.e, v).sum()),
            surface=self.lam * fine.b(self.w, v) - self.lam_h * fine.b(self.w_h, v),
            virtual=-float(fine.a(self.w_h - self.Pi_w_h, v).sum()),
            volume=float(fine.integral(self.laplacian, v).sum()),
            inner_edges=float(edges[~on_boundary].sum()),
            boundary_edges=float(edges[on_boundary].sum()),
        )

    def patch_error2(self) -> Floats:
        """The right-hand side of the local efficiency theorem, without its C, for each cell."""
        fine, mesh = self.fine, self.solution.mesh
        own = self.error2 + self.projected_error2
        pairs: Ints = np.unique([fine.owner, fine.owner[mesh.topology.twin]], axis=1)
        cell, neighbour = pairs[:, pairs[0] != pairs[1]]
        surface = fine.edge_integral(fine.trace(self.lam * self.w - self.lam_h * self.w_h) ** 2)
        on_gamma0 = mesh.diameters * mesh.cells.total(surface * mesh.on_gamma0)
        return own + np.bincount(cell, own[neighbour], len(own)) + on_gamma0


def interior_bubble(fine: FineSpace) -> Floats:
    """ψ_K on every cell: on each triangle, the cubic that is 1 at its barycentre."""
    return np.tile(27 * fine.reference.barycentric.prod(axis=1), (len(fine.owner), 1))


def edge_bubble(fine: FineSpace, half_edge: int) -> Floats:
    """ψ_ℓ: the quadratic that is 1 at the midpoint of ℓ, on the triangles that contain ℓ."""
    psi = np.zeros(fine.points.shape[:2])
    both = [half_edge, fine.mesh.topology.twin[half_edge]]
    psi[both] = 4 * fine.reference.barycentric[:, :2].prod(axis=1)
    return psi

"""The global matrices: A for a_h, and M for b."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array, csc_array

from .._support.arrays import Floats, Ints
from .quadrature import edge_basis, gauss
from .space import Space


def stiffness_matrix(space: Space, stabilization: float = 1.0) -> csc_array:
    """A[i, j] = a_h(φ_i, φ_j) = Σ_K a_h^K(φ_i, φ_j)."""
    blocks = [batch.element.stiffness(stabilization) for batch in space.batches]
    return add_up(blocks, [batch.dofs for batch in space.batches], space.n_dofs)


def mass_matrix(space: Space) -> csc_array:
    """M[i, j] = ∫_Γ0 φ_i φ_j. It is exact, because on an edge φ_i is a known polynomial."""
    t, weights = gauss(space.k + 1)
    phi = edge_basis(space.k, t)
    blocks = space.mesh.gamma0_lengths[:, None, None] * (phi.T @ np.diag(weights) @ phi)
    return add_up([blocks], [space.gamma0_nodes], space.n_dofs)


def add_up(blocks: Sequence[Floats], dofs: Sequence[Ints], n: int) -> csc_array:
    """The n × n matrix with each local block added at the rows and columns of its unknowns."""
    dofs = [d.astype(np.int32) for d in dofs]  # the index type that SuperLU works in
    rows = np.concatenate([np.repeat(d, d.shape[1], axis=1).ravel() for d in dofs])
    columns = np.concatenate([np.tile(d, d.shape[1]).ravel() for d in dofs])
    values = np.concatenate([block.ravel() for block in blocks])
    return coo_array((values, (rows, columns)), shape=(n, n)).tocsc()  # repeats are summed

"""The adaptive loop on Test 2, written with scikit-fem and with NGSolve.

Both start from vemlab's first mesh, mark at half the largest η_K, and use vemlab's own ARPACK
set-up, so the tolerance and the number of triangular solves are the same for all. Each loop
yields N and λ_h, and does the rest of a step only when the next one is asked for.
"""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csc_array, diags_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

import vemlab as vl
from vemlab._support.arrays import Floats
from vemlab.numerics.eigen import Operator, factorise, largest_mu, lowest_eigenpairs, square_root
from vemlab.numerics.mark import mark_maximum

Steps = Iterator[tuple[int, float]]


def scikit_fem(order: int, presort: bool) -> Steps:
    """Residual estimator, red–green–blue refinement, and SuperLU tuned as in vemlab.

    `presort` numbers the unknowns by reverse Cuthill–McKee before minimum degree sees them.
    """
    import skfem
    from skfem.models import laplace, mass

    first = vl.notched_tank().mesh()
    mesh = skfem.MeshTri(first.vertices.T.copy(), np.array(first.cells).T.copy())
    element = {1: skfem.ElementTriP1, 2: skfem.ElementTriP2}[order]()
    while True:
        basis = skfem.Basis(mesh, element, intorder=max(1, 2 * order - 2))
        top = mesh.facets_satisfying(lambda x: x[1] == 1, boundaries_only=True)
        A = csc_array(laplace.assemble(basis))
        M = csc_array(mass.assemble(skfem.FacetBasis(mesh, element, facets=top)))
        surface = basis.get_dofs(top).all()
        if presort:
            new = reverse_cuthill_mckee(A, symmetric_mode=True)
            old = np.argsort(new)
            eigenvalues, w = lowest_eigenpairs(A[:, new][new], M[:, new][new], old[surface], 1)
            w = w[:, old]
        else:
            eigenvalues, w = lowest_eigenpairs(A, M, surface, 1)
        yield int(basis.N), eigenvalues[0]
        eta2 = _residuals(mesh, element, basis, eigenvalues[0], w[0])
        mesh = mesh.refined(np.flatnonzero(mark_maximum(np.sqrt(eta2), 0.5)))


def _residuals(mesh: Any, element: Any, basis: Any, lambda_h: float, w: Floats) -> Floats:
    import skfem
    from skfem.helpers import dot

    order = element.maxdeg
    inner = [
        skfem.InteriorFacetBasis(mesh, element, side=side, intorder=2 * order - 2)
        for side in (0, 1)
    ]
    outer = skfem.FacetBasis(mesh, element)
    jump = skfem.Functional(lambda q: q.h * dot(q.u.grad - q.other.grad, q.n) ** 2 / 4)
    flux = skfem.Functional(
        lambda q: q.h * (lambda_h * q.u * (q.x[1] > 1 - 1e-13) - dot(q.u.grad, q.n)) ** 2
    )
    on_edges = np.zeros(mesh.facets.shape[1])
    u, v = (side.interpolate(w) for side in inner)
    on_edges[inner[0].find] = jump.elemental(inner[0], u=u, other=v)
    on_edges[outer.find] = flux.elemental(outer, u=outer.interpolate(w))
    eta2 = on_edges[mesh.t2f].sum(axis=0)
    if order == 2:
        # ∇w_h is linear, so its values at three quadrature points give Δw_h.
        gradient, x = basis.interpolate(w).grad, np.asarray(basis.global_coordinates())
        (a, b), (c, d) = np.moveaxis(x[..., 1:3] - x[..., :1], -1, 1)
        (p, q), (r, s) = np.moveaxis(gradient[..., 1:3] - gradient[..., :1], -1, 1)
        laplacian = (p * d - q * c + s * a - r * b) / (a * d - b * c)
        area = basis.dx.sum(axis=1)
        eta2 += 2 * area**2 * laplacian**2
    return eta2


def ngsolve(order: int, threads: bool, superlu: bool) -> Steps:
    """The loop for λ_1 alone."""
    return ((N, eigenvalues[0]) for N, eigenvalues in ngsolve_modes(order, threads, superlu, 1))


def ngsolve_modes(
    order: int, threads: bool, superlu: bool, count: int
) -> Iterator[tuple[int, Floats]]:
    """Flux-recovery estimator and bisection; its own sparse Cholesky, or vemlab's SuperLU."""
    import ngsolve as ng

    ng.ngsglobals.msg_level = 0
    mesh = ng.Mesh(_netgen_mesh())
    with ng.TaskManager() if threads else nullcontext():
        while True:
            space = ng.H1(mesh, order=order)
            u, v = space.TnT()
            shifted = ng.grad(u) * ng.grad(v) * ng.dx + u * v * ng.ds("top")
            matrix = ng.BilinearForm(shifted, symmetric=True).Assemble().mat
            mass = ng.BilinearForm(u * v * ng.ds("top"), check_unused=False).Assemble().mat
            w = ng.GridFunction(space)
            inverse = _superlu(matrix) if superlu else _cholesky(matrix, w)
            eigenvalues, modes = _eigenpairs(inverse, _to_scipy(mass), mesh.nv, count)
            yield space.ndof, eigenvalues

            flux = ng.GridFunction(ng.HDiv(mesh, order=max(order - 1, 0)))
            eta2 = np.zeros(mesh.ne)
            for eigenvalue, mode in zip(eigenvalues, modes, strict=True):
                w.vec.FV().NumPy()[:] = mode
                flux.Set(ng.grad(w))
                difference = ng.grad(w) - flux
                parts = ng.Integrate(
                    difference * difference, mesh, order=2 * order, element_wise=True
                )
                eta2 += parts.NumPy() / eigenvalue
            mesh.ngmesh.Elements2D().NumPy()["refine"] = mark_maximum(np.sqrt(eta2), 0.5)
            mesh.Refine()


def _eigenpairs(
    inverse: Operator, M: csc_array, vertices: int, count: int
) -> tuple[Floats, Floats]:
    """`lowest_eigenpairs` for |Γ0| = 1, with NGSolve's basis and any solver for A + M."""
    surface = np.flatnonzero(M.diagonal() > 0)
    L = square_root(M[:, surface][surface])
    Lt = L.T

    def extend(y: Floats) -> Floats:
        load = np.zeros((M.shape[0], *y.shape[1:]), order="F")
        load[surface] = L @ y
        return inverse(load)

    one = (surface < vertices).astype(float)  # the basis is hierarchical
    mu, y = largest_mu(lambda y: Lt @ extend(y)[surface], Lt @ one[:, None], count)
    return 1 / mu - 1, (extend(y) / mu).T


def _to_scipy(matrix: Any) -> csc_array:
    values, columns, starts = (np.asarray(part) for part in matrix.CSR())
    return csc_array((values, columns, starts.astype(np.int32)), shape=matrix.shape)


def _superlu(matrix: Any) -> Operator:
    shifted = _to_scipy(matrix)
    is_unused = shifted.diagonal() == 0  # edges that have been split keep their numbers
    if is_unused.any():
        shifted = csc_array(shifted + diags_array(is_unused.astype(float)))
    return partial(factorise(shifted).solve, trans="T")


def _cholesky(matrix: Any, w: Any) -> Operator:
    inverse = matrix.Inverse(w.space.FreeDofs(), inverse="sparsecholesky")
    load = w.vec.CreateVector()

    def apply(f: Floats) -> Floats:
        if f.ndim == 2:
            return np.column_stack([apply(column) for column in f.T])
        load.FV().NumPy()[:] = f
        w.vec.data = inverse * load
        return w.vec.FV().NumPy().copy()

    return apply


def _netgen_mesh() -> Any:
    from netgen import meshing

    first, mesh = vl.notched_tank().mesh(), meshing.Mesh(dim=2)
    mesh.AddPoints(np.pad(first.vertices, [(0, 0), (0, 1)]))
    for name, dim, rows in [
        ("water", 2, np.array(first.cells)),
        ("top", 1, first.gamma0_edges),
        ("wall", 1, first.ends(first.on_boundary & ~first.on_gamma0)),
    ]:
        mesh.AddElements(dim=dim, index=mesh.AddRegion(name, dim=dim), data=rows.astype(np.int32))
    return mesh

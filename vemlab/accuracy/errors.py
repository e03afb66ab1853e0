"""The errors of w_h against a known mode."""

from typing import NamedTuple, Protocol

import numpy as np

from .._support.arguments import instance
from .._support.arrays import Floats, frozen
from ..numerics.quadrature import cell_rule, edge_basis, gauss
from ..numerics.solve import Solution
from .projection import ProjectedMode


class ExactMode(Protocol):
    """An eigenfunction with norm 1 in L²(Γ0)."""

    def __call__(self, x: Floats, y: Floats) -> Floats: ...

    def gradient(self, x: Floats, y: Floats) -> Floats:
        """∇w, along a new last axis."""


class Errors(NamedTuple):
    """How far w_h is from w."""

    h1: float  # |w − Π_h w_h|_{1,h}
    gamma0: float  # ‖w − w_h‖ in L²(Γ0)
    h1_cells: Floats  # |w − Π w_h|_{1,K} for each cell
    sign: float  # the ±1 that w_h was multiplied by, to match w


def errors(solution: Solution, w: ExactMode, mode: int = 1) -> Errors:
    """The computable errors of one mode against the exact mode `w`.

    Examples
    --------
    >>> import vemlab as vl
    >>> tank = vl.square_tank()
    >>> error = errors(vl.solve(tank.mesh(), k=4), tank.mode(1))
    >>> error.gamma0 < error.h1 < 1e-3
    True
    """
    instance("solution", solution, Solution, "solve(mesh)")
    if not (callable(w) and hasattr(w, "gradient")):
        raise TypeError("w must be an exact mode, such as square_tank().mode(1).")
    space, mesh = solution.space, solution.mesh
    w_h = solution.eigenpair(mode)[1]

    t, weights = gauss(space.k + 4)
    points = mesh.along(mesh.gamma0_edges, t)
    exact = w(points[..., 0], points[..., 1])
    trace = w_h[space.gamma0_nodes] @ edge_basis(space.k, t).T
    sign = 1.0 if mesh.gamma0_lengths @ (exact * trace) @ weights >= 0 else -1.0
    on_gamma0 = mesh.gamma0_lengths @ (exact - sign * trace) ** 2 @ weights

    points, weights, cells = cell_rule(mesh, space.k + 3)
    discrete = sign * ProjectedMode(solution, mode).gradients_in(points, cells)
    difference = w.gradient(points[..., 0], points[..., 1]) - discrete
    squares = mesh.cells.total(np.einsum("cq,cqx,cqx->c", weights, difference, difference))
    squares = np.maximum(squares, 0)  # the rule's weights are signed
    h1 = float(np.sqrt(squares.sum()))
    return Errors(h1, float(np.sqrt(on_gamma0)), frozen(np.sqrt(squares)), sign)

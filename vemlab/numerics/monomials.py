"""The scaled monomials m_α = ξ^α1 ζ^α2, with (ξ, ζ) = (x − x_K, y − y_K) / h_K: a basis of P_k(K).

A polynomial is a row of coefficients, in the order 1, ξ, ζ, ξ², ξζ, ζ², ... On a thin cell
the axes may also be turned: see `frames` in `space.py`.
"""

from functools import cache

import numpy as np

from .._support.arrays import Floats, Ints, frozen


def dimension(k: int) -> int:
    """dim P_k, which is 0 for k = −1."""
    return (k + 1) * (k + 2) // 2


@cache
def exponents(k: int) -> Ints:
    """The pairs α, by increasing degree.

    >>> exponents(2).tolist()
    [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]
    """
    return frozen(np.array([(d - j, j) for d in range(k + 1) for j in range(d + 1)]))


def monomials(xi: Floats, zeta: Floats, k: int) -> Floats:
    """Every m_α of degree up to k at these points, along a new last axis."""
    values = [np.ones_like(xi)]
    for degree in range(1, k + 1):
        previous = values[-degree:]  # one degree lower: each times ξ, and the last times ζ too
        values += [m * xi for m in previous] + [previous[-1] * zeta]
    return np.stack(values, axis=-1)


@cache
def derivatives(k: int) -> tuple[Floats, Floats]:
    """Two matrices whose rows α are ∂m_α/∂ξ and ∂m_α/∂ζ, as polynomials of degree k − 1."""
    alpha, lower = exponents(k).tolist(), exponents(k - 1).tolist()
    d_xi = [[a if beta == [a - 1, b] else 0 for beta in lower] for a, b in alpha]
    d_zeta = [[b if beta == [a, b - 1] else 0 for beta in lower] for a, b in alpha]
    return frozen(np.array(d_xi, dtype=float)), frozen(np.array(d_zeta, dtype=float))


@cache
def laplacian(k: int) -> Floats:
    """The matrix whose row α is Δm_α in (ξ, ζ), as a polynomial of degree k − 2."""
    (d_xi, d_zeta), (again_xi, again_zeta) = derivatives(k), derivatives(k - 1)
    return frozen(d_xi @ again_xi + d_zeta @ again_zeta)
